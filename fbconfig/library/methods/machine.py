"""The interpreter of a method's C. All that lies outside the method, it asks of a `Host`."""

from collections.abc import Mapping, Sequence
from typing import Protocol, TypeAlias

from fbconfig.library.formats.dictionary import languages
from fbconfig.library.menus import Path
from fbconfig.library.methods import arithmetic
from fbconfig.library.methods.builtins import SIGNATURES
from fbconfig.library.methods.memory import Address, Operand, number, text
from fbconfig.library.methods.parser import MAX_TEXT
from fbconfig.library.methods.syntax import (
    Assignment,
    Call,
    Cast,
    Cell,
    Chain,
    Choice,
    Constant,
    Expression,
    MethodError,
    Named,
    Program,
    Step,
    Unary,
)

Variables: TypeAlias = Mapping[str, Address]


class Host(Protocol):
    def spend(self, steps: int) -> None:
        """Count work that was done, and raise if the method must stop."""

    def call(self, name: str, arguments: Sequence[Operand], variables: Variables) -> Operand: ...

    def item_id(self, path: Path) -> int: ...

    def member_id(self, name: str) -> int: ...

    def load(self, path: Path) -> Operand: ...

    def store(self, path: Path, value: Operand) -> None: ...


class Machine:
    """One run of one program. Every variable starts at zero."""

    def __init__(self, program: Program, host: Host) -> None:
        self._program, self._host = program, host
        self._memory = {variable: Address.new(variable) for variable in program.variables}
        self.variables = {variable.name: self._memory[variable] for variable in reversed(program.variables)}
        self._work = sum(variable.cells for variable in program.variables) // 100

    def run(self) -> None:
        """Run to the end. Raise MethodError, with the line, where C has no result."""
        steps, position = self._program.steps, 0
        while position < len(steps):
            step = steps[position]
            try:
                self._host.spend(self._work + 1)
                self._work = 0
                following = self._perform(step)
            except (MethodError, ArithmeticError) as error:
                raise MethodError(f"line {step.line}: {error}") from None
            position = position + 1 if following is None else following

    def _perform(self, step: Step) -> int | None:
        if step.declares:
            self.variables[step.declares.name] = self._memory[step.declares]
        if step.expression is None:
            return step.next
        value = self._value(step.expression)
        if step.cases is not None:
            return step.cases.get(arithmetic.unsigned(number(value)), step.next)
        return step.if_false if step.if_false is not None and not value else step.next

    def _value(self, node: Expression) -> Operand:
        self._work += 1
        match node:
            case Constant(value):
                return self._measured(languages(value)[0], len(value)) if isinstance(value, str) else value
            case Cell():
                address = self._address(node)
                return address if node.is_array else address.get()
            case Chain():
                return self._chain(node)
            case Assignment():
                return self._assign(node)
            case Call():
                return self._call(node)
            case Unary("&", Cell() as place):
                return self._address(place)
            case Unary(sign, operand):
                return arithmetic.unary(sign, self._number(operand))
            case Cast(wanted, operand):
                return arithmetic.converted(self._number(operand), wanted)
            case Choice(test, then, otherwise):
                return self._value(then if self._value(test) else otherwise)
        return self._host.load(self._path(node))

    def _measured(self, value: Operand, size: int) -> Operand:
        """Count the handling of something long as many steps."""
        self._work += size // 8
        return value

    def _number(self, node: Expression) -> arithmetic.Number:
        return number(self._value(node))

    def _address(self, place: Cell) -> Address:
        whole = self._memory[place.variable]
        if not place.indices:
            return whole
        return whole.element([arithmetic.whole(self._number(index)) for index in place.indices])

    def _path(self, reference: Named) -> Path:
        return tuple(
            step if isinstance(step, str) else arithmetic.whole(self._number(step))
            for step in reference.steps
        )

    def _chain(self, chain: Chain) -> Operand:
        value = self._value(chain.first)
        for sign, operand in chain.rest:
            if sign == ",":
                value = self._value(operand)
            elif sign == "&&":
                value = int(bool(value and self._value(operand)))
            elif sign == "||":
                value = int(bool(value or self._value(operand)))
            else:
                value = self._combined(sign, value, self._value(operand))
        return value

    def _combined(self, sign: str, left: Operand, right: Operand) -> Operand:
        if not isinstance(left, str | Address) or sign not in ("+", "==", "!="):
            return arithmetic.binary(sign, number(left), number(right))
        one, other = text(left), text(right)
        result = (one + other)[:MAX_TEXT] if sign == "+" else int((one == other) == (sign == "=="))
        return self._measured(result, MAX_TEXT)

    def _assign(self, node: Assignment) -> Operand:
        target, value = node.target, self._value(node.value)
        if isinstance(target, Named):
            path = self._path(target)
            old = self._host.load(path) if node.operator else value
            self._host.store(path, self._combined(node.operator, old, value) if node.operator else value)
            return old if node.gives_old else self._host.load(path)
        address = self._address(target)
        old = address if target.is_array else address.get()
        value = self._combined(node.operator, old, value) if node.operator else value
        if target.is_array:
            return self._measured(address, address.set_text(text(value)))
        address.set(value)
        return old if node.gives_old else address.get()

    def _call(self, call: Call) -> Operand:
        if call.name in ("ITEM_ID", "MEMBER_ID") and isinstance(named := call.arguments[0], Named):
            path = self._path(named)
            found = (
                self._host.item_id(path) if call.name == "ITEM_ID" else self._host.member_id(str(path[-1]))
            )
            return arithmetic.unsigned(found)
        letters = SIGNATURES[call.name].arguments if call.name in SIGNATURES else ""
        arguments = [self._argument(*each) for each in zip(letters, call.arguments, strict=True)]
        return self._host.call(call.name, arguments, self.variables)

    def _argument(self, letter: str, node: Expression) -> Operand:
        """Work an argument out. A variable for a result may stand without its `&`, as later EDDL has it."""
        value = self._address(node) if letter in "rb" and isinstance(node, Cell) else self._value(node)
        return self._measured(value, value.end - value.start) if isinstance(value, Address) else value
