"""The parser of a method's declarations and statements."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import lru_cache

from fbconfig.library.methods.arithmetic import CType, unsigned
from fbconfig.library.methods.expressions import TYPE_WORDS, ExpressionParser
from fbconfig.library.methods.lexer import END, Tokens
from fbconfig.library.methods.syntax import Assignment, Cell, Constant, Expression, Program, Step, Variable

MAX_CELLS = 100_000
"""Of all a method's variables together."""
MAX_TEXT = 4096
"""The room in a DD_STRING."""
_MAX_DIMENSIONS = 4


@lru_cache(maxsize=256)
def parse(text: str) -> Program:
    """Parse a method's definition. Raise MethodError, with the line, for a fault."""
    return _Parser(Tokens(text)).program()


@dataclass
class _Enclosing:
    """A loop or a switch that is being read, with the jumps that wait for its end."""

    switch: Step | None = None
    cases: dict[int, int] = field(default_factory=dict)
    breaks: list[Step] = field(default_factory=list)
    continues: list[Step] = field(default_factory=list)


class _Parser(ExpressionParser):
    def __init__(self, tokens: Tokens) -> None:
        super().__init__(tokens)
        self._steps: list[Step] = []
        self._variables: list[Variable] = []
        self._cells = 0
        self._returns: list[Step] = []
        self._enclosing: list[_Enclosing] = []
        self._by_word: dict[str, Callable[[], None]] = {
            "{": self._block,
            ";": lambda: None,
            "if": self._if,
            "while": self._while,
            "do": self._do,
            "for": self._for,
            "switch": self._switch,
            "break": self._break,
            "continue": self._continue,
            "return": self._return,
        }

    def program(self) -> Program:
        while self.tokens.peek() != END:
            self._statement()
        self._land(self._returns)
        return Program(tuple(self._steps), tuple(self._variables), self.tokens.deepest)

    def _add(self, read: Callable[[], Expression] | None = None) -> Step:
        line = self.tokens.line
        self._steps.append(step := Step(line, read() if read else None))
        return step

    def _land(self, jumps: list[Step], at: int | None = None) -> None:
        for jump in jumps:
            jump.next = len(self._steps) if at is None else at

    def _statement(self) -> None:
        tokens = self.tokens
        with tokens.nested():
            is_labelled = self._labels()
            if tokens.peek() in self._by_word:
                self._by_word[tokens.take()]()
            elif not (is_labelled and tokens.peek() == "}"):
                self._simple()

    def _simple(self) -> None:
        if self.tokens.peek() in TYPE_WORDS:
            self._declarations()
        else:
            self._add(self.expression)
        self.tokens.expect(";")

    @contextmanager
    def _inner_scope(self) -> Iterator[None]:
        self.scope = self.scope.new_child()
        yield
        self.scope = self.scope.parents

    def _block(self) -> None:
        with self._inner_scope():
            while not self.tokens.accept("}"):
                self._statement()

    def _declarations(self) -> None:
        declared = self.type()
        self._declare(declared)
        while self.tokens.accept(","):
            self._declare(declared)

    def _declare(self, declared: CType) -> None:
        name, sizes = self.tokens.name(), self._sizes()
        values = self._initial_values() if self.tokens.accept("=") else []
        text = values[0].value if len(values) == 1 and isinstance(values[0], Constant) else None
        is_text = declared.is_char and len(sizes) == 1 and isinstance(text, str)
        if sizes == [0] and values:
            sizes = [len(str(text).encode()) + 1 if is_text else len(values)]
        variable = self._allocated(Variable(name, declared, tuple(sizes)))
        if len(values) > variable.cells or (values and len(sizes) > 1):
            raise self.tokens.error(f"these initial values do not fit {name}")
        for number, value in enumerate(values):
            place = Cell(variable, (Constant(number),) if sizes and not is_text else ())
            self._add().expression = Assignment(place, "", value)

    def _sizes(self) -> list[int]:
        sizes = []
        while self.tokens.accept("["):
            sizes.append(0 if self.tokens.peek() == "]" else self.constant())
            self.tokens.expect("]")
        return sizes

    def _initial_values(self) -> list[Expression]:
        if not self.tokens.accept("{"):
            return [self.assignment()]
        values = [self.assignment()]
        while self.tokens.accept(",") and self.tokens.peek() != "}":
            values.append(self.assignment())
        self.tokens.expect("}")
        return values

    def _allocated(self, variable: Variable) -> Variable:
        if len(variable.sizes) > _MAX_DIMENSIONS or any(size < 1 for size in variable.sizes):
            raise self.tokens.error(f"the array {variable.name} has no usable size")
        self._cells += variable.cells * (MAX_TEXT // 16 if variable.type is CType.TEXT else 1)
        if self._cells > MAX_CELLS:
            raise self.tokens.error(f"its variables are over the limit of {MAX_CELLS} numbers")
        self.scope[variable.name] = variable
        self._variables.append(variable)
        self._add().declares = variable
        return variable

    def _condition(self) -> Step:
        self.tokens.expect("(")
        step = self._add(self.expression)
        self.tokens.expect(")")
        return step

    def _if(self) -> None:
        """Read a whole chain of `else if`, which may be longer than the limit of nesting."""
        ends: list[Step] = []
        while True:
            test = self._condition()
            self._statement()
            if has_else := self.tokens.accept("else"):
                ends.append(self._add())
            test.if_false = len(self._steps)
            if not (has_else and self.tokens.accept("if")):
                break
        if has_else:
            self._statement()
        self._land(ends)

    def _body(self, switch: Step | None = None) -> _Enclosing:
        self._enclosing.append(_Enclosing(switch))
        self._statement()
        return self._enclosing.pop()

    def _while(self) -> None:
        start = len(self._steps)
        test = self._condition()
        loop = self._body()
        self._land([*loop.continues, self._add()], start)
        self._land(loop.breaks)
        test.if_false = len(self._steps)

    def _do(self) -> None:
        start = len(self._steps)
        loop = self._body()
        self._land(loop.continues)
        self.tokens.expect("while")
        test = self._condition()
        test.next, test.if_false = start, len(self._steps)
        self._land(loop.breaks)
        self.tokens.expect(";")

    def _for(self) -> None:
        tokens = self.tokens
        with self._inner_scope():
            tokens.expect("(")
            if not tokens.accept(";"):
                self._simple()
            start = len(self._steps)
            test = self._add(lambda: Constant(1) if tokens.peek() == ";" else self.expression())
            tokens.expect(";")
            advance = Step(tokens.line, None if tokens.peek() == ")" else self.expression(), next=start)
            tokens.expect(")")
            loop = self._body()
        self._land(loop.continues)
        self._steps.append(advance)
        self._land(loop.breaks)
        test.if_false = len(self._steps)

    def _switch(self) -> None:
        step = self._condition()
        switch = self._body(step)
        step.cases = switch.cases
        self._land(switch.breaks if step.next is not None else [*switch.breaks, step])

    def _labels(self) -> bool:
        """Read the `case` and `default` labels that stand here, and tell whether there were any."""
        found = False
        while self.tokens.peek() in ("case", "default"):
            owner = next((each for each in reversed(self._enclosing) if each.switch), None)
            if owner is None or owner.switch is None:
                raise self.tokens.error(f"'{self.tokens.peek()}' stands outside a switch")
            if self.tokens.take() == "case":
                owner.cases.setdefault(unsigned(self.constant()), len(self._steps))
            else:
                self._land([owner.switch])
            self.tokens.expect(":")
            found = True
        return found

    def _break(self) -> None:
        if not self._enclosing:
            raise self.tokens.error("'break' stands outside a loop or a switch")
        self._enclosing[-1].breaks.append(self._add())
        self.tokens.expect(";")

    def _continue(self) -> None:
        loop = next((each for each in reversed(self._enclosing) if not each.switch), None)
        if loop is None:
            raise self.tokens.error("'continue' stands outside a loop")
        loop.continues.append(self._add())
        self.tokens.expect(";")

    def _return(self) -> None:
        self._returns.append(self._add(None if self.tokens.peek() == ";" else self.expression))
        self.tokens.expect(";")
