"""A method's C after parsing: expressions as trees, and statements as a flat list with jumps.

The list is flat because a binary DD puts the labels of a `switch` inside an inner block.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from math import prod
from typing import TypeAlias

from fbconfig.errors import InputError
from fbconfig.library.methods.arithmetic import CType, Number


class MethodError(InputError):
    """A method's text is faulty, or passes a limit."""


@dataclass(frozen=True, eq=False)
class Variable:
    """One declaration. Two of the same name, in different blocks, are different variables."""

    name: str
    type: CType
    sizes: tuple[int, ...] = ()
    """Of an array's dimensions."""

    @property
    def cells(self) -> int:
        return prod(self.sizes)


@dataclass(frozen=True, slots=True)
class Constant:
    value: Number | str
    """A text still has its language marks."""


@dataclass(frozen=True, slots=True)
class Cell:
    """A variable of the method, or an element of one."""

    variable: Variable
    indices: tuple["Expression", ...] = ()

    @property
    def is_array(self) -> bool:
        return len(self.indices) < len(self.variable.sizes)


@dataclass(frozen=True, slots=True)
class Named:
    """Something of the DD by its name, such as `PARAM.X.VALUE`. Only DD source has these."""

    steps: tuple["str | Expression", ...]

    @property
    def outline(self) -> tuple[str | int, ...]:
        """Return its path with each constant index, and 1 for a computed one."""
        values = (step.value if isinstance(step, Constant) else step for step in self.steps)
        return tuple(value if isinstance(value, str | int) else 1 for value in values)


@dataclass(frozen=True, slots=True)
class Unary:
    operator: str
    """`&` takes an address."""
    operand: "Expression"


@dataclass(frozen=True, slots=True)
class Cast:
    type: CType
    operand: "Expression"


@dataclass(frozen=True, slots=True)
class Chain:
    """Operators that apply from left to right, the comma among them."""

    first: "Expression"
    rest: tuple[tuple[str, "Expression"], ...]


@dataclass(frozen=True, slots=True)
class Choice:
    test: "Expression"
    then: "Expression"
    otherwise: "Expression"


@dataclass(frozen=True, slots=True)
class Assignment:
    target: Cell | Named
    operator: str
    """What stands before the equals sign: `+` for `+=` and `++`, and nothing for `=`."""
    value: "Expression"
    gives_old: bool = False


@dataclass(frozen=True, slots=True)
class Call:
    name: str
    arguments: tuple["Expression", ...]


Expression: TypeAlias = Constant | Cell | Named | Unary | Cast | Chain | Choice | Assignment | Call


@dataclass(slots=True)
class Step:
    """Works its expression out, if it has one, and says where to go on."""

    line: int
    expression: Expression | None = None
    cases: Mapping[int, int] | None = None
    """The next step by the expression's value, as 32 bits without a sign."""
    if_false: int | None = None
    next: int | None = None
    """Where nothing else applies. None is the step that follows."""
    declares: Variable | None = None

    def successors(self, position: int) -> set[int]:
        usual = position + 1 if self.next is None else self.next
        return {usual, *(self.cases or {}).values(), *([] if self.if_false is None else [self.if_false])}


@dataclass(frozen=True, eq=False)
class Program:
    steps: tuple[Step, ...]
    variables: tuple[Variable, ...]
    depth: int
    """How deeply its text is nested."""

    def nodes(self) -> Iterator[Expression]:
        for step in self.steps:
            yield from walk(step.expression)

    def calls(self) -> list[Call]:
        return [node for node in self.nodes() if isinstance(node, Call)]


def parts(node: Expression) -> tuple[Expression, ...]:
    """Return the expressions that one is made of."""
    match node:
        case Cell():
            return node.indices
        case Named():
            return tuple(step for step in node.steps if not isinstance(step, str))
        case Unary() | Cast():
            return (node.operand,)
        case Chain():
            return (node.first, *(operand for _, operand in node.rest))
        case Choice():
            return (node.test, node.then, node.otherwise)
        case Assignment():
            return (node.target, node.value)
        case Call():
            return node.arguments
    return ()


def walk(node: Expression | None) -> Iterator[Expression]:
    """Yield an expression and all that it is made of."""
    waiting = [] if node is None else [node]
    while waiting:
        yield (found := waiting.pop())
        waiting += reversed(parts(found))
