"""Finds the arrays of a block that form a curve."""

import re
from collections.abc import Sequence

from fbconfig.library.model import BlockType, Parameter
from fbconfig.protocol.datatypes import NUMBER_KINDS, Array, Simple

_PAIRS = (("X", "Y"), ("IN", "OUT"), ("INPUT", "OUTPUT"), ("LEVEL", "VOLUME"), ("LEVELS", "VOLUMES"))
_LEAST_POINTS = 3


def curve_of(block: BlockType, name: str) -> list[Parameter]:
    """Return the arrays across and up, or one that goes by its index, or nothing if this is no curve."""
    parameter = block.by_name.get(name)
    if parameter is None or not (count := _points(parameter)):
        return []
    for across, up in _PAIRS:
        for mine, theirs in ((across, up), (up, across)):
            other = block.by_name.get(re.sub(rf"(?<![A-Z]){mine}(?![A-Z])", theirs, name))
            if other and other is not parameter and _points(other) == count:
                return [parameter, other] if mine == across else [other, parameter]
    return [parameter] if count >= _LEAST_POINTS else []


def ends_at_infinity(names: Sequence[str]) -> bool:
    """Tell whether these arrays are the standard's curve, whose unused points are infinite."""
    return list(names) == ["CURVE_X", "CURVE_Y"]


def _points(parameter: Parameter) -> int:
    data_type = parameter.data_type
    if not isinstance(data_type, Array) or (parameter.element and parameter.element.choices):
        return 0
    is_number = isinstance(data_type.element, Simple) and data_type.element.kind in NUMBER_KINDS
    return data_type.count if is_number else 0
