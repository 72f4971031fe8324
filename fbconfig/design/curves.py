"""Tank shapes, the level polynomial that fits one, and a characterizer's points."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from fbconfig.errors import InputError
from fbconfig.library.values.literals import parse_number

Points = Sequence[tuple[float, float]]

DEGREE = 5
MOST_POINTS = 10_000
FIT_POINTS = 101
"""Taken from a shape, to fit its polynomial."""
_END_WEIGHT = 1000.0
"""So that an empty tank reads empty, and a full one full."""
SHAPES: Mapping[str, Callable[[float], float]] = {
    "upright-cylinder": lambda level: level,
    "lying-cylinder": lambda level: (
        (math.acos(1 - 2 * level) - (1 - 2 * level) * 2 * math.sqrt(level - level**2)) / math.pi
    ),
    "sphere": lambda level: level**2 * (3 - 2 * level),
    "cone": lambda level: level**3,
}
"""The share of the volume at a share of the height. A lying cylinder has flat ends; a cone points down."""


def shape_points(shape: str, count: int) -> Points:
    """Return a shape's level and volume in percent, at even steps."""
    if shape not in SHAPES:
        raise InputError(f"{shape} is not a tank shape. There are: {', '.join(SHAPES)}.")
    levels = (step / (count - 1) for step in range(count))
    return [(round(100 * level, 9), 100 * SHAPES[shape](level)) for level in levels]


def parse_points(text: str, name: str) -> Points:
    """Read two numbers a line, typed or from a spreadsheet, with x rising. Headings above are skipped."""
    points: list[tuple[float, float]] = []
    for number, line in enumerate(text.split("\n"), 1):
        fields = _fields(line)
        if not fields or (not points and _is_heading(fields)):
            continue
        try:
            points.append(_point(fields, points))
        except ValueError as error:
            raise InputError(f"{name}, line {number}: {error}") from None
    if not 2 <= len(points) <= MOST_POINTS:
        raise InputError(f"{name}: a curve needs from 2 to {MOST_POINTS} points, not {len(points)}.")
    return points


def _fields(line: str) -> list[str]:
    """A comma parts the two numbers only where nothing else does, for it may be a decimal comma."""
    line = line.strip()
    if quoted := re.fullmatch(r'"([^"]*)"\s*,\s*"?([^"]*)"?,*|([^",]*),\s*"([^"]*)",*', line):
        return [field for field in quoted.groups() if field]
    pattern = next((each for each in (r"[;\t:]", r"\s*,\s+", r"\s+") if re.search(each, line)), ",")
    return [field for each in re.split(pattern, line) if (field := each.strip().strip('"'))]


def _is_heading(fields: Sequence[str]) -> bool:
    """A mistyped first point is none: it must not be dropped."""
    return bool(re.match(r"[^\W\d_]{2}|#", fields[0])) or not re.search(r"\d", "".join(fields))


def _point(fields: Sequence[str], earlier: Points) -> tuple[float, float]:
    if len(fields) != 2:
        raise ValueError(
            f"two numbers are needed, not {len(fields)}. With decimal commas, part them by a semicolon."
        )
    x, y = (float(parse_number(field)) for field in fields)
    if not (abs(x) < 1e38 and abs(y) < 1e38):
        raise ValueError("the numbers must be finite.")
    if earlier and x <= earlier[-1][0]:
        raise ValueError(f"the first column must rise, but {x:g} follows {earlier[-1][0]:g}.")
    return x, y


def is_monotonic(values: Sequence[float]) -> bool:
    return all(a < b for a, b in pairwise(values)) or all(a > b for a, b in pairwise(values))


@dataclass(frozen=True)
class LevelFit:
    """Volume % = 100 * (C0 + C1 H + ... + C5 H^5), where H is the level from 0 to 1."""

    coefficients: tuple[float, ...]
    points: Points
    """What was fitted: level and volume in percent."""

    def volume(self, level: float) -> float:
        """Return the volume at a level, both in percent."""
        return 100 * sum(factor * (level / 100) ** power for power, factor in enumerate(self.coefficients))

    @property
    def curve(self) -> Points:
        return [(float(level), self.volume(level)) for level in range(101)]

    @property
    def worst_error(self) -> float:
        """Return the fit's largest error, in percent of the full volume."""
        return max(abs(self.volume(level) - volume) for level, volume in self.points)

    @property
    def rises(self) -> bool:
        return all(later >= earlier - 1e-3 for (_, earlier), (_, later) in pairwise(self.curve))


def fit_level(table: Points) -> LevelFit:
    """Fit the level polynomial to a table by least squares.

    The table may be in any units: the first and last level are 0 and 100 %, the last volume 100 %.
    """
    from numpy.polynomial import polynomial

    (low, empty), (high, full) = table[0], table[-1]
    if full <= empty or any(later < earlier for (_, earlier), (_, later) in pairwise(table)):
        raise InputError("A tank's volume must rise with its level. Check the second column.")
    shares = [((level - low) / (high - low), volume / full) for level, volume in table]
    if empty < 0:
        raise InputError("A tank's volume cannot be negative. Check the second column.")
    levels, volumes = [level for level, _ in shares], [volume for _, volume in shares]
    weights = [_END_WEIGHT, *[1.0] * (len(shares) - 2), _END_WEIGHT]
    fitted = polynomial.polyfit(levels, volumes, min(DEGREE, len(shares) - 1), full=True, w=weights)[0]
    coefficients = [round(float(factor), 6) + 0.0 for factor in fitted]
    padded = (*coefficients, *[0.0] * (DEGREE + 1 - len(coefficients)))
    return LevelFit(padded, [(100 * level, 100 * volume) for level, volume in shares])
