"""Variables, records and arrays of DD source as Parameters."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from fbconfig.errors import InputError
from fbconfig.library import description, manufacturers
from fbconfig.library.conditions import Reference, evaluate, mapped, possible, redirected, settled
from fbconfig.library.description import Class, ConditionalParameter, Rules
from fbconfig.library.formats.dictionary import languages
from fbconfig.library.formats.eddl.expressions import Text, joined
from fbconfig.library.formats.eddl.items import Attributes, Item, Run, Runs
from fbconfig.library.formats.eddl.module import Module
from fbconfig.library.formats.eddl.statements import ENTRIES, LIMIT, UNUSABLE
from fbconfig.library.formats.eddl.types import UnusableError, default_value, simple_type
from fbconfig.library.model import Group, Nature, Parameter
from fbconfig.protocol.datatypes import Kind, Mode

MAX_MEMBERS = 255
MAX_PARAMETER_BYTES = 4096

_WRITE_MODES = {"ANY": None, "MAN": Mode.Man, "OOS": Mode.OOS}


def fixed_entries(runs: Runs) -> tuple[Run, bool]:
    """Return a list's entries as far as their positions are certain, and whether that is all of them."""
    entries: list[tuple[Any, Any]] = []
    for run in runs:
        first, *others = possible(run, {})
        if any(other != first for other in others):
            return tuple(entries), False
        entries += first or ()
    return tuple(entries), True


class ParameterReader:
    """Reads the parameters of one block. Raises UnusableError for one whose size cannot be settled."""

    def __init__(
        self, module: Module, dictionary: Mapping[str, str], redirect: Callable[[Reference], Reference]
    ) -> None:
        self._module = module
        self._dictionary = dictionary
        self._redirect = redirect

    def parameter(self, name: str, offset: int, target: Reference) -> Parameter:
        item = self._item(target, ("VARIABLE", "RECORD", "ARRAY"))
        if item.kind == "VARIABLE":
            return self._variable(name, offset, item)
        parameter = (
            self._record(name, offset, item) if item.kind == "RECORD" else self._array(name, offset, item)
        )
        if parameter.size > MAX_PARAMETER_BYTES:
            raise UnusableError(f"{item.name} is over the limit of {MAX_PARAMETER_BYTES} bytes")
        return parameter

    def text(self, attributes: Attributes, name: str) -> str:
        return self._languages(settled(attributes.get(name), {}))[0]

    def _languages(self, text: Text | None) -> tuple[str, dict[str, str]]:
        return languages(joined(text or (), self._dictionary))

    def _item(self, target: Reference, kinds: tuple[str, ...]) -> Item:
        item = self._module.find(str(target.path[0])) if len(target.path) == 1 else None
        if item is None or item.kind not in kinds:
            raise UnusableError(f"there is no {' or '.join(kinds)} {'.'.join(map(str, target.path))}")
        if cause := item.attributes().get(UNUSABLE):
            raise UnusableError(f"{item.name} {cause}")
        return item

    def _variable(self, name: str, offset: int, item: Item) -> Parameter:
        attributes = item.attributes()
        data_type = simple_type(item.name, attributes.get("TYPE"))
        fields = self._texts(attributes) | self._marks(attributes)
        if name == "MANUFAC_ID" and not attributes[ENTRIES]:
            fields["choices"] = manufacturers.all_names()
        default = self._default(attributes)
        if default is not None:
            fields["default"] = default_value(item, data_type, default)
        rules = self._rules(attributes, bits=data_type.kind is Kind.BIT_STRING)
        return description.variable(name, offset, data_type, _classes(attributes), rules, **fields)

    def _rules(self, attributes: Attributes, bits: bool) -> Rules:
        def choices(run: Run) -> dict[int, str]:
            if bits:
                run = tuple(
                    (mask.bit_length() - 1, text) for mask, text in run if mask > 0 and mask.bit_count() == 1
                )
            texts: dict[int, str] = {}
            for value, text in run:
                texts.setdefault(value, self._languages(text)[0])
            return texts

        ranges: dict[int, dict[str, Any]] = {}
        for limit in filter(None, map(LIMIT.fullmatch, attributes)):
            ranges.setdefault(int(limit[2] or 1), {})[limit[1]] = attributes[limit[0]]
        return Rules(
            *redirected(
                (
                    mapped(attributes.get("HANDLING"), lambda words: "WRITE" in words),
                    mapped(attributes.get("CONSTANT_UNIT"), lambda text: self._languages(text)[0]),
                    tuple((ends.get("MIN"), ends.get("MAX")) for ends in ranges.values()),
                    tuple(mapped(run, choices) for run in attributes[ENTRIES]),
                ),
                self._redirect,
            )
        )

    def _record(self, name: str, offset: int, item: Item) -> Parameter:
        attributes = item.attributes()
        entries, complete = fixed_entries(attributes.get("MEMBERS", ()))
        if not complete or not 0 < len(entries) <= MAX_MEMBERS or len(dict(entries)) < len(entries):
            raise UnusableError(f"the members of {item.name} are conditional, missing, repeated or too many")
        members = [self._member(member, number, target) for number, (member, target) in enumerate(entries, 1)]
        return description.record(name, offset, self._parts(item, members), **self._whole(attributes))

    def _array(self, name: str, offset: int, item: Item) -> Parameter:
        attributes = item.attributes()
        count = evaluate(settled(attributes.get("NUMBER_OF_ELEMENTS"), {}), {})
        if not isinstance(count, int) or not 0 < count <= MAX_PARAMETER_BYTES or "TYPE" not in attributes:
            raise UnusableError(f"{item.name} has no usable TYPE and NUMBER_OF_ELEMENTS")
        (element,) = self._parts(item, [self._member(name, 1, Reference((attributes["TYPE"][0],)))], count)
        fields = self._whole(attributes)
        if isinstance(default := self._default(attributes), list) and len(default) == count:
            fields["default"] = [default_value(item, element.data_type, each) for each in default]
        return description.array(name, offset, element, count, **fields)

    def _member(self, name: str, number: int, target: Reference) -> Parameter:
        item = self._item(target, ("VARIABLE",))
        member = item.built.get((name, number)) or self._variable(name, number, item)
        if not isinstance(member, ConditionalParameter):  # whose references are this block's alone
            item.built[name, number] = member
        return member

    def _parts(self, item: Item, parts: list[Parameter], count: int = 0) -> list[Parameter]:
        """The members or the element, with what the record or array says for all of them."""
        attributes = item.attributes()
        fields = self._marks(attributes)
        if classes := _classes(attributes):
            fields |= {"dynamic": Class.DYNAMIC in classes, "role": description.role_of(classes)}
        if settled(attributes.get("HANDLING"), {}) == ("READ",):
            fields["writable"] = False
        parts = [replace(part, **fields) for part in parts] if fields else parts
        defaults = self._default(attributes)
        if defaults is None or count:
            return parts
        if not isinstance(defaults, list) or len(defaults) != len(parts):
            raise InputError(f"{item.place}: {item.name} needs a DEFAULT_VALUE for each member.")
        return [
            replace(part, default=default_value(item, part.data_type, default))
            for part, default in zip(parts, defaults, strict=True)
        ]

    def _whole(self, attributes: Attributes) -> dict[str, Any]:
        return self._texts(attributes) | self._marks(attributes)

    def _default(self, attributes: Attributes) -> Any:
        """None where there is none, or it depends on the device."""
        default = settled(attributes.get("DEFAULT_VALUE"), {})
        if isinstance(default, tuple):
            return self._languages(default)[0]
        return default if isinstance(default, list) else evaluate(default, {})

    def _texts(self, attributes: Attributes) -> dict[str, Any]:
        label, labels = self._languages(settled(attributes.get("LABEL"), {}))
        return {"label": label, "labels": labels, "help": self.text(attributes, "HELP")}

    def _marks(self, attributes: Attributes) -> dict[str, Any]:
        """The fields that our own attributes set."""
        fields: dict[str, Any] = {}
        if (group := word(attributes, "GROUP")) in Group.__members__:
            fields["group"] = Group[group]
        if (mode := word(attributes, "WRITE_MODE")) in _WRITE_MODES:
            fields["write_mode"] = _WRITE_MODES[mode]
        for nature in (Nature.COMMAND, Nature.CALIBRATION):
            if nature.name in attributes:
                fields["nature"] = fields.get("nature", Nature.SETTING) | nature
        if "ASSUMED" in attributes:
            fields["assumed"] = self.text(attributes, "ASSUMED")
        return fields


def word(attributes: Attributes, name: str) -> str:
    return " ".join(settled(attributes.get(name), {}) or ())


def _classes(attributes: Attributes) -> Class:
    classes = Class.NONE
    for name in settled(attributes.get("CLASS"), {}) or ():
        classes |= Class.__members__.get(name, Class.NONE)
    return classes
