"""The parser of a method's expressions."""

from collections import ChainMap
from math import prod

from fbconfig.library.methods import arithmetic
from fbconfig.library.methods.arithmetic import CType, Number
from fbconfig.library.methods.builtins import CONSTANTS
from fbconfig.library.methods.lexer import Tokens, number_of, text_of
from fbconfig.library.methods.syntax import (
    Assignment,
    Call,
    Cast,
    Cell,
    Chain,
    Choice,
    Constant,
    Expression,
    Named,
    Unary,
    Variable,
)

TYPE_WORDS = frozenset(
    ["char", "short", "int", "long", "float", "double", "signed", "unsigned", "const", "DD_STRING"]
)
_RESERVED = TYPE_WORDS | {"if", "else", "for", "do", "while", "switch", "case", "default"}
_NOT_OFFERED = frozenset(["goto", "struct", "union", "enum", "typedef", "static"])
_LEVELS = ("||", "&&", "|", "^", "&", "== !=", "< > <= >=", "<< >>", "+ -", "* / %")
_PRECEDENCE = {sign: level for level, signs in enumerate(_LEVELS) for sign in signs.split()}
_ASSIGNING = frozenset(f"{sign}=" for sign in ("", "+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>"))


class ExpressionParser:
    def __init__(self, tokens: Tokens) -> None:
        self.tokens = tokens
        self.scope: ChainMap[str, Variable] = ChainMap()

    def expression(self) -> Expression:
        first, rest = self.assignment(), []
        while self.tokens.accept(","):
            rest.append((",", self.assignment()))
        return Chain(first, tuple(rest)) if rest else first

    def assignment(self) -> Expression:
        with self.tokens.nested():
            left = self._binary(0)
            if self.tokens.accept("?"):
                then = self.expression()
                self.tokens.expect(":")
                return Choice(left, then, self.assignment())
            if self.tokens.peek() in _ASSIGNING:
                return Assignment(self._target(left), self.tokens.take()[:-1], self.assignment())
            return left

    def constant(self) -> int:
        """Read a whole number that is known before the method runs."""
        value = constant_value(self._binary(0))
        if not isinstance(value, int):
            raise self.tokens.error("a constant whole number is needed here")
        return value

    def type(self) -> CType:
        words = set()
        while self.tokens.peek() in TYPE_WORDS:
            words.add(self.tokens.take())
        for word in ("DD_STRING", "double", "float"):
            if word in words:
                return CType(word)
        size = next((word for word in ("char", "short") if word in words), "long")
        return CType(f"unsigned {size}" if "unsigned" in words else size)

    def _target(self, node: Expression) -> Cell | Named:
        if not isinstance(node, Cell | Named):
            raise self.tokens.error("only a variable can be given a value")
        return node

    def _binary(self, lowest: int) -> Expression:
        first, rest = self._unary(), []
        while (level := _PRECEDENCE.get(self.tokens.peek(), -1)) >= lowest:
            with self.tokens.nested():
                rest.append((self.tokens.take(), self._binary(level + 1)))
        return Chain(first, tuple(rest)) if rest else first

    def _unary(self) -> Expression:
        tokens = self.tokens
        if tokens.peek() in ("-", "+", "!", "~", "&", "++", "--"):
            with tokens.nested():
                sign, operand = tokens.take(), self._unary()
            if len(sign) == 2:
                return Assignment(self._target(operand), sign[0], Constant(1))
            return Unary(sign, operand)
        if tokens.peek() == "(" and (tokens.peek(1) in TYPE_WORDS or tokens.peek(1) == "void"):
            return self._cast()
        if tokens.accept("sizeof"):
            return Constant(self._size())
        node = self._primary()
        if tokens.peek() in ("++", "--"):
            return Assignment(self._target(node), tokens.take()[0], Constant(1), gives_old=True)
        return node

    def _size(self) -> int:
        """Read what follows `sizeof`, and return its size in bytes."""
        if self.tokens.peek(1) in TYPE_WORDS and self.tokens.accept("("):
            size = self.type().size
            self.tokens.expect(")")
            return size
        if not isinstance(node := self._primary(), Cell):
            raise self.tokens.error("sizeof takes a variable or a type")
        return node.variable.type.size * prod(node.variable.sizes[len(node.indices) :])

    def _cast(self) -> Expression:
        """Read a cast. One to `void` or to a pointer changes nothing."""
        self.tokens.expect("(")
        wanted = None if self.tokens.accept("void") else self.type()
        is_pointer = self.tokens.accept("*")
        self.tokens.expect(")")
        with self.tokens.nested():
            operand = self._unary()
        return operand if wanted is None or wanted is CType.TEXT or is_pointer else Cast(wanted, operand)

    def _primary(self) -> Expression:
        tokens, token = self.tokens, self.tokens.peek()
        if tokens.accept("("):
            inner = self.expression()
            tokens.expect(")")
            return inner
        if token == "[":
            raise tokens.error(f"the dictionary text [{tokens.peek(1)[:40]}] is in a form that is not known")
        if token.startswith('"'):
            return self._text()
        if token[:1].isdigit() or (token[:1] in ".'" and len(token) > 1):
            return self._number()
        if token in _NOT_OFFERED:
            raise tokens.error(f"'{token}' is not part of the language of methods")
        if not token.isidentifier() or token in _RESERVED:
            raise tokens.expected("a value")
        return self._named(tokens.take())

    def _text(self) -> Constant:
        pieces = []
        while self.tokens.peek().startswith('"'):
            pieces.append(text_of(self.tokens.take()))
        return Constant("".join(pieces))

    def _number(self) -> Constant:
        try:
            value = number_of(self.tokens.peek())
        except ValueError:
            raise self.tokens.expected("a number") from None
        self.tokens.take()
        return Constant(value)

    def _named(self, name: str) -> Expression:
        if self.tokens.accept("("):
            return Call(name, self._arguments(name))
        if name in self.scope:
            indices = []
            while self.tokens.peek() == "[":
                indices.append(self._index())
            return Cell(self.scope[name], tuple(indices))
        return Constant(CONSTANTS[name]) if name in CONSTANTS else self._reference(name)

    def _reference(self, name: str) -> Named:
        steps: list[str | Expression] = [name]
        while self.tokens.peek() in (".", "["):
            steps.append(self.tokens.name() if self.tokens.accept(".") else self._index())
        return Named(tuple(steps))

    def _index(self) -> Expression:
        self.tokens.expect("[")
        index = self.expression()
        self.tokens.expect("]")
        return index

    def _arguments(self, called: str) -> tuple[Expression, ...]:
        """Read up to the closing bracket. An id is of the DD's name, even if a variable has that name too."""
        arguments: list[Expression] = []
        while not self.tokens.accept(")"):
            if arguments:
                self.tokens.expect(",")
            is_id = called in ("ITEM_ID", "MEMBER_ID")
            arguments.append(self._reference(self.tokens.name()) if is_id else self.assignment())
        return tuple(arguments)


def constant_value(node: Expression) -> Number | None:
    """Work out an expression of numbers alone. Return None for any other, and for one without a value."""
    try:
        match node:
            case Constant(value) if not isinstance(value, str):
                return value
            case Unary(sign, operand) if sign != "&" and (inner := constant_value(operand)) is not None:
                return arithmetic.unary(sign, inner)
            case Cast(wanted, operand) if (inner := constant_value(operand)) is not None:
                return arithmetic.converted(inner, wanted)
            case Chain():
                return _constant_chain(node)
    except ArithmeticError:
        return None
    return None


def _constant_chain(chain: Chain) -> Number | None:
    value = constant_value(chain.first)
    for sign, operand in chain.rest:
        if value is None or sign == "," or (right := constant_value(operand)) is None:
            return None
        value = arithmetic.binary(sign, value, right)
    return value
