"""Checks a method whole before it starts, so that it cannot stop half way with the device changed."""

from enum import Enum

from fbconfig.library.menus import LOCAL, PARAM, Elsewhere, Method, Place, written
from fbconfig.library.methods import names
from fbconfig.library.methods.arithmetic import CType
from fbconfig.library.methods.builtins import SIGNATURES
from fbconfig.library.methods.expressions import constant_value
from fbconfig.library.methods.parser import parse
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
    Unary,
    parts,
)
from fbconfig.library.model import BlockType
from fbconfig.protocol.datatypes import Kind, Simple
from fbconfig.words import counted

TEXT_KINDS = (Kind.VISIBLE_STRING, Kind.OCTET_STRING, Kind.DATE)
"""The values that are texts where a method names them directly."""


class _Sort(Enum):
    NUMBER = "a number"
    TEXT = "a text"
    ADDRESS = "an array or an address"
    OPEN = "a value whose type only the run can tell"


def program_of(method: Method) -> Program:
    if method.has_signature:
        raise MethodError("it takes arguments or returns a value, which no method of this bus may do")
    if not method.source.strip():
        raise MethodError("its text could not be read")
    return parse(method.source)


def checked(block: BlockType, method: Method) -> Program:
    """Return one method's program. Raise MethodError if its syntax, builtins, types or names are faulty."""
    program = program_of(method)
    checker = _Checker(block)
    for step in program.steps:
        try:
            if step.expression is not None and step.cases is not None:
                checker.require(step.expression, _Sort.NUMBER)
            elif step.expression is not None:
                checker.sort(step.expression)
        except MethodError as error:
            raise MethodError(f"line {step.line}: {error}") from None
    return program


class _Checker:
    def __init__(self, block: BlockType) -> None:
        self._block = block

    def require(self, node: Expression, wanted: _Sort) -> None:
        _match(self.sort(node), wanted)

    def sort(self, node: Expression) -> _Sort:
        match node:
            case Constant(value):
                return _Sort.TEXT if isinstance(value, str) else _Sort.NUMBER
            case Cell():
                return self._cell(node)
            case Unary("&", operand):
                if not isinstance(operand, Cell):
                    raise MethodError("only a variable of the method has an address")
                is_text = self.sort(operand) is _Sort.TEXT or (
                    operand.indices and operand.variable.type.is_char
                )
                return _Sort.TEXT if is_text else _Sort.ADDRESS
            case Unary() | Cast():
                self.require(node.operand, _Sort.NUMBER)
                return _Sort.NUMBER
            case Chain():
                sort = self.sort(node.first)
                for sign, operand in node.rest:
                    sort = _combined(sign, sort, self.sort(operand))
                return sort
            case Choice():
                _, then, otherwise = map(self.sort, parts(node))
                return _match(otherwise, then)
            case Assignment():
                return self._assignment(node)
            case Call():
                return self._call(node)
        return self._named(node)

    def _cell(self, cell: Cell) -> _Sort:
        variable = cell.variable
        if len(cell.indices) > len(variable.sizes):
            raise MethodError(f"{variable.name} is given more indices than it has")
        for index, size in zip(cell.indices, variable.sizes, strict=False):
            self.require(index, _Sort.NUMBER)
            if (number := constant_value(index)) is not None and not 0 <= number < size:
                raise MethodError(f"{variable.name} has {size} elements, and none numbered {number}")
        if cell.is_array:
            return _Sort.TEXT if variable.type.is_char else _Sort.ADDRESS
        return _Sort.TEXT if variable.type is CType.TEXT else _Sort.NUMBER

    def _assignment(self, node: Assignment) -> _Sort:
        wanted, given = self.sort(node.target), self.sort(node.value)
        if wanted is _Sort.ADDRESS:
            raise MethodError("an array cannot be given a value as a whole")
        return _match(_combined(node.operator, wanted, given) if node.operator else given, wanted)

    def _named(self, node: Named) -> _Sort:
        for index in parts(node):
            self.require(index, _Sort.NUMBER)
        path = node.outline
        found = names.named(self._block, path)
        if target := isinstance(found, Place) and names.target_at(self._block, found):
            if not isinstance(data_type := target.part.data_type, Simple):
                raise MethodError(f"{written(path)} is not a single value")
            return _Sort.TEXT if data_type.kind in TEXT_KINDS else _Sort.NUMBER
        is_listed = len(path) > 1 and names.list_named(self._block, path[0])
        is_picked = (
            parts(node) and path[0] in self._block.items.catalog.items and not isinstance(found, Place)
        )
        if is_listed or is_picked or (isinstance(found, Elsewhere) and names.id_of(self._block, found.block)):
            return _Sort.OPEN
        if len(path) == 1 and found is None:
            raise MethodError(f"{path[0]} is not declared")
        raise MethodError(f"the block has no value {written(path)}")

    def _call(self, call: Call) -> _Sort:
        if call.name in ("ITEM_ID", "MEMBER_ID"):
            self._id(call)
            return _Sort.NUMBER
        signature = SIGNATURES.get(call.name)
        if signature is None and not self._block.items.catalog.get(call.name, Method):
            raise MethodError(f"it calls {call.name}, which is not a builtin of FOUNDATION Fieldbus")
        letters = signature.arguments if signature else ""
        if len(call.arguments) != len(letters):
            raise MethodError(
                f"{call.name} takes {counted(len(letters), 'argument')}, not {len(call.arguments)}"
            )
        for number, (letter, argument) in enumerate(zip(letters, call.arguments, strict=True), 1):
            try:
                self._argument(letter, argument)
            except MethodError as error:
                raise MethodError(f"argument {number} of {call.name}: {error}") from None
        return _Sort.NUMBER

    def _argument(self, letter: str, node: Expression) -> None:
        sort = self.sort(node)
        if letter in "nt":
            _match(sort, _Sort.NUMBER if letter == "n" else _Sort.TEXT)
        variable = node.operand if isinstance(node, Unary) and node.operator == "&" else node
        holds_text = isinstance(variable, Cell) and variable.variable.type is CType.TEXT
        if letter in "rb" and not isinstance(variable, Cell):
            raise MethodError("a variable for the result is needed")
        if letter in "rsa" and (
            holds_text or (letter == "s" and isinstance(node, Constant) and sort is _Sort.TEXT)
        ):
            _match(_Sort.TEXT, _Sort.NUMBER)

    def _id(self, call: Call) -> None:
        if len(call.arguments) != 1 or not isinstance(node := call.arguments[0], Named):
            raise MethodError(f"{call.name} takes one name")
        for index in parts(node):
            self.require(index, _Sort.NUMBER)
        path = node.outline
        steps = (
            path[-1:] if call.name == "MEMBER_ID" else path[1:2] if path[0] in (PARAM, LOCAL) else path[:1]
        )
        if path[0] != "BLOCK" and not (steps and names.id_of(self._block, steps[0])):
            raise MethodError(f"the description has no {written(path)}")


def _match(given: _Sort, wanted: _Sort) -> _Sort:
    if given is not wanted and _Sort.OPEN not in (given, wanted):
        raise MethodError(f"{given.value} stands where {wanted.value} is needed")
    return given if wanted is _Sort.OPEN else wanted


def _combined(sign: str, left: _Sort, right: _Sort) -> _Sort:
    if sign == ",":
        return right
    if sign in ("&&", "||"):
        return _Sort.NUMBER
    if sign in ("+", "==", "!=") and _Sort.ADDRESS not in (left, right):
        sort = _match(right, left)
        return sort if sign == "+" else _Sort.NUMBER
    return _match(left, _match(right, _Sort.NUMBER))
