"""A variable item as a Parameter. An attribute that is not understood is noted, and costs only itself."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TypeVar

from fbconfig.library.conditions import Conditional, Expression, possible
from fbconfig.library.description import Class, Rules, variable
from fbconfig.library.formats.binary import grammar
from fbconfig.library.formats.binary.container import Item
from fbconfig.library.formats.binary.cursor import Cursor, NotUnderstoodError
from fbconfig.library.formats.binary.grammar import Resolver
from fbconfig.library.formats.binary.texts import UNKNOWN, Texts
from fbconfig.library.model import Parameter
from fbconfig.protocol.datatypes import Kind

T = TypeVar("T")
Ranges = dict[int, Conditional[Expression]]

_CLASS, _HANDLING, _UNIT, _LABEL, _TYPE, _MINIMUM, _MAXIMUM, _CHOICES = 0, 1, 2, 3, 15, 18, 19, 21
_MINIMUM_TAG, _MAXIMUM_TAG, _CHOICES_TAG = 37, 36, 76
_WRITE = 2
_ALWAYS: Conditional[bool] = True
_NEVER: Conditional[bool] = False
_KNOWN_CLASSES = sum(Class)


@dataclass
class VariableReader:
    item: Item
    texts: Texts
    resolve: Resolver
    note: Callable[[str], None]
    _has_units: bool = False

    def read(self, name: str, offset: int) -> Parameter:
        data_type, sure = grammar.variable_type(self.item.require(_TYPE, "type"))
        minima: Ranges = self._decode(_MINIMUM, "minimum", lambda at: self._ranges(at, _MINIMUM_TAG), {}, {})
        maxima: Ranges = self._decode(_MAXIMUM, "maximum", lambda at: self._ranges(at, _MAXIMUM_TAG), {}, {})
        writable: Conditional[bool] = self._decode(
            _HANDLING, "handling, so it is never written", self._handling, _ALWAYS, _NEVER
        )
        bits = data_type.kind is Kind.BIT_STRING
        rules = Rules(
            writable=writable,
            unit=self._decode(_UNIT, "unit", self._unit, None, None),
            ranges=tuple((minima.get(number), maxima.get(number)) for number in sorted({*minima, *maxima})),
            choices=self._decode(_CHOICES, "choices", lambda at: self._choices(at, bits), (), ()),
        )
        fields = self.texts.of(self.item, _LABEL)
        if self._has_units:
            fields["is_unit"] = True
        if not sure:
            fields["assumed"] = "how its type is encoded"
        classes = self._decode(_CLASS, "class", self._classes, Class.NONE, Class.NONE)
        return variable(name, offset, data_type, classes, rules, **fields)

    def _decode(self, number: int, what: str, decode: Callable[[Cursor], T], absent: T, lost: T) -> T:
        try:
            cursor = self.item.get(number)
            return absent if cursor is None else decode(cursor)
        except NotUnderstoodError as error:
            self.note(f"its {what}: passed over for {error}")
            return lost

    def _classes(self, cursor: Cursor) -> Class:
        bits = 0
        for each in possible(grammar.conditional(cursor, Cursor.bit_set, self.resolve), {}):
            bits |= each or 0
        return Class(bits & _KNOWN_CLASSES)

    def _handling(self, cursor: Cursor) -> Conditional[bool]:
        return grammar.conditional(cursor, lambda body: bool(body.bit_set() & _WRITE), self.resolve)

    def _unit(self, cursor: Cursor) -> Conditional[str]:
        return grammar.conditional(
            cursor, lambda at: self.texts.english(at).strip(UNKNOWN + " "), self.resolve
        )

    def _ranges(self, cursor: Cursor, tag: int) -> Ranges:
        found: Ranges = {}
        while cursor.more:
            body = cursor.sized(tag)
            number = body.integer()
            found.setdefault(number, grammar.conditional(body, self._limit, self.resolve))
        return found

    def _limit(self, cursor: Cursor) -> Expression:
        limit = grammar.expression(cursor, self.resolve)
        if limit is None:
            self.note("a limit: passed over, for its expression is not understood")
        return limit

    def _choices(self, cursor: Cursor, bits: bool) -> tuple[Conditional[Mapping[int, str]], ...]:
        def run(body: Cursor) -> Mapping[int, str]:
            texts, are_units, problem = self.texts.choices(body, bits)
            self._has_units |= are_units
            if problem:
                self.note(f"some choices: passed over for {problem}")
            return texts

        found: list[Conditional[Mapping[int, str]]] = []
        try:
            for each in grammar.runs(cursor, _CHOICES_TAG, run, self.resolve):
                found.append(each)
        except NotUnderstoodError as error:
            self.note(f"some choices: passed over for {error}")
        return tuple(found)
