"""Our standard definitions, laid under a description's parameters.

The description rules on types, access, limits and which choices there are. The standard adds what no
binary description says (write modes, defaults, groups) and the texts that are not at hand. Standard
choices keep their standard names, so that a project means the same with any vendor's files.
"""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cache
from typing import Any

from fbconfig.library import manufacturers
from fbconfig.library.assemble import standard
from fbconfig.library.assemble.transducer_texts import transducer_parameter
from fbconfig.library.conditions import mapped
from fbconfig.library.description import ConditionalParameter
from fbconfig.library.model import Group, Parameter
from fbconfig.library.values import units
from fbconfig.library.values.choices import placeholder
from fbconfig.protocol.datatypes import DataType, Kind, Record, Simple

Choices = Mapping[int, str]

_TYPICAL = ("TB", "AI", "PID", "DI", standard.FIELD_DIAGNOSTICS)
"""Between them, these have every standard record."""
_LONGEST_TYPE_NAME = 24
_TYPE_NAME = re.compile(
    r"((un)?signed|u?int(eger)?|float(ing point)?|double|real|long|short|byte|char|bool(ean)?|enum(erated)?"
    r"|(bit|octet|visible)?[ _-]?(string|enumerated)|ascii|[usif](?=[0-9])|var(iable)?|label|[0-9 _-])*",
    re.IGNORECASE,
)
"""A label that only names a data type, or is blank."""


def overlay(parameters: Iterable[Parameter], known: Mapping[str, Parameter], unknown: str) -> list[Parameter]:
    """Complete a description's parameters from `known`, the block's standard parameters.

    `unknown` is how the reader spells a missing text.
    """
    result = []
    for parameter in parameters:
        if (base := known.get(parameter.name)) and _alike(parameter.data_type, base.data_type):
            result.append(_Overlay(unknown, same=True).apply(parameter, base))
        else:
            relative = base or _relative(parameter)
            result.append(_Overlay(unknown, same=False).apply(_with_profile(parameter, unknown), relative))
    return result


def _with_profile(own: Parameter, unknown: str) -> Parameter:
    """No binary description marks calibration data, and a download must know them."""
    usual = transducer_parameter(own.name)
    if usual is None or not unknown:
        return own
    return replace(
        own,
        label=usual.label if own.label == unknown else own.label,
        help=usual.help if own.help == unknown else own.help,
        choices={
            n: usual.choices.get(n, text) if text == unknown else text for n, text in own.choices.items()
        },
        group=usual.group,
        write_mode=own.write_mode or (usual.write_mode if own.writable else None),
        nature=usual.nature,
    )


def _alike(one: DataType, other: DataType) -> bool:
    if isinstance(one, Record) and isinstance(other, Record):
        return [(n, t.size) for n, t in one.members] == [(n, t.size) for n, t in other.members]
    return one == other


@cache
def _everywhere() -> Mapping[str | DataType, Parameter]:
    """The parameters of the typical blocks by name, and one of each standard record, without its texts."""
    found: dict[str | DataType, Parameter] = {}
    for kind in _TYPICAL:
        for parameter in standard.standard_block(kind).parameters:
            found.setdefault(parameter.name, parameter)
            if parameter.members and parameter.data_type not in found:
                found[parameter.data_type] = Parameter("", 0, parameter.data_type, members=parameter.members)
    return found


def _relative(parameter: Parameter) -> Parameter | None:
    namesake = _everywhere().get(parameter.name)
    if namesake and _alike(parameter.data_type, namesake.data_type):
        return namesake
    return _everywhere().get(parameter.data_type)


class _Overlay:
    def __init__(self, unknown: str, same: bool) -> None:
        self._unknown = unknown
        self._same = same
        """The base is this very parameter. Otherwise it is only like it, and gives nothing but texts."""

    def apply(self, own: Parameter, base: Parameter | None) -> Parameter:
        fields: dict[str, Any] = {}
        if own.label == self._unknown or _says_nothing(own.label):
            fields["label"] = base.label if base and base.label else own.name
            fields["labels"] = own.labels or (base.labels if base else {})
        if own.help == self._unknown or (self._same and not own.help.strip()):
            fields["help"] = base.help if base else ""
        if own.members:
            fields["members"] = _told_apart(
                [self.apply(m, base and base.member(m.name)) for m in own.members]
            )
        if own.element:
            fields["element"] = self.apply(own.element, base and base.element)
        if base and self._same and not _derived(own, base):
            fields |= _behaviour(own, base)
        if own.choices or (base and base.choices and self._same):
            fields |= self._choices(own, base)
        if isinstance(own, ConditionalParameter) and own.rules:
            runs = tuple(
                mapped(run, lambda texts: self._named(own, base, texts)) for run in own.rules.choices
            )
            fields["rules"] = replace(own.rules, choices=runs, unit=own.rules.unit or fields.get("unit"))
        return replace(own, **fields)

    def _choices(self, own: Parameter, base: Parameter | None) -> dict[str, Choices]:
        theirs = {number: text for number, text in own.choices.items() if text != self._unknown}
        named = self._named(own, base, own.choices)
        if base and (not own.choices or _is_status(base)):
            named = {**named, **base.choices}
        elif own.name == "CHANNEL" and list(named) == [0]:
            return {"choices": {}, "choice_texts": named}  # the standard library's placeholder
        return {"choices": named, "choice_texts": {n: text for n, text in theirs.items() if text != named[n]}}

    def _named(self, own: Parameter, base: Parameter | None, texts: Choices) -> Choices:
        standard_names = base.choices if base else {}
        bits = isinstance(own.data_type, Simple) and own.data_type.kind is Kind.BIT_STRING
        named = {}
        for number, text in texts.items():
            if number in standard_names and (text == self._unknown or self._same):
                text = standard_names[number]
            elif text == self._unknown:
                text = _looked_up(own, number) or placeholder(number, bits)
            named[number] = text
        return named


def _says_nothing(label: str) -> bool:
    """Vendors use one item, with a label such as "float", for many members."""
    return (
        len(label) <= _LONGEST_TYPE_NAME and not label.strip().isdigit() and bool(_TYPE_NAME.fullmatch(label))
    )


def _told_apart(members: list[Parameter]) -> tuple[Parameter, ...]:
    """Members that share a label go by their names."""
    counts = Counter(member.label for member in members)
    return tuple(replace(m, label=m.name) if counts[m.label] > 1 else m for m in members)


def _derived(own: Parameter, base: Parameter) -> bool:
    """Source that imports our definition has it already, and what it changed, it meant to."""
    return bool(base.help) and own.help == base.help


def _is_status(parameter: Parameter) -> bool:
    """A status means the same in every device, whatever part of the list a description holds."""
    return parameter.name in ("STATUS", "SIMULATE_STATUS", "TRANSDUCER_STATUS") and bool(parameter.choices)


def _looked_up(parameter: Parameter, number: int) -> str:
    if parameter.is_unit:
        return units.symbol(number)
    return manufacturers.all_names().get(number, "") if parameter.name == "MANUFAC_ID" else ""


def _behaviour(own: Parameter, base: Parameter) -> dict[str, Any]:
    return {
        "role": base.role,
        "group": own.group if base.group is Group.OTHER else base.group,
        "dynamic": own.dynamic or base.dynamic,
        "write_mode": own.write_mode or base.write_mode,
        "is_unit": own.is_unit or base.is_unit,
        "unit": own.unit or ("" if own.unit_from else base.unit),
        "unit_from": own.unit_from or ("" if own.unit else base.unit_from),
        "default": base.default if own.default is None else own.default,
        "nature": own.nature | base.nature,
    }
