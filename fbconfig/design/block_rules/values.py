"""A block's values as the rules see them, wherever they come from."""

import logging
import math
from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping

from fbconfig.library.values.scale import Scale
from fbconfig.protocol.datatypes import Value
from fbconfig.protocol.errors import DecodeError
from fbconfig.protocol.standard import Linearization

_log = logging.getLogger(__name__)


class BlockValues(ABC):
    """A path is `PARAMETER` or `PARAMETER.MEMBER`.

    A vendor's DD may give a standard name another type. The typed getters then treat the value as absent,
    and tell `note_misfit`.
    """

    kind: str

    @abstractmethod
    def has(self, name: str) -> bool: ...

    @abstractmethod
    def whole(self, name: str) -> Value:
        """Return the value of a parameter that the block has."""

    def knows(self, name: str) -> bool:
        """Tell whether the block has this parameter, and its value is known."""
        return self.has(name)

    def sets(self, *names: str) -> bool:
        """Tell whether the engineer is known to have set one of these."""
        return False

    def note_misfit(self, path: str) -> None:
        """Take note of a value that does not have the standard's type."""
        _log.info("%s of a %s block does not have the standard's type, and is passed over", path, self.kind)

    def get(self, path: str) -> Value | None:
        """Return a value, or None if the block lacks it."""
        name, _, member = path.partition(".")
        value = self.whole(name) if self.has(name) else None
        if not member:
            return value
        return value.get(member) if isinstance(value, Mapping) else None

    def number(self, path: str) -> float:
        """Return a number. One that is absent is NaN, which is neither below, above nor equal to any."""
        value = self.get(path)
        if isinstance(value, int | float):
            return value
        if value is not None:
            self.note_misfit(path)
        return math.nan

    def integer(self, path: str) -> int:
        """Return a choice, a count or a set of bits. One that is absent is 0."""
        number = self.number(path)
        return int(number) if math.isfinite(number) else 0

    def numbers(self, name: str) -> list[float] | None:
        """Return the elements of an array of numbers, or None if it is absent."""
        value = self.get(name)
        if isinstance(value, list | tuple):
            numbers = [each for each in value if isinstance(each, int | float)]
            if len(numbers) == len(value):
                return numbers
        if value is not None:
            self.note_misfit(name)
        return None

    def scale(self, name: str) -> Scale | None:
        """Return a scale, or None if the parameter is absent, unknown or no scale."""
        try:
            return Scale.if_whole(self.whole(name)) if self.knows(name) else None
        except DecodeError:
            self.note_misfit(name)
            return None

    @property
    def is_direct(self) -> bool:
        """Tell whether its output is the transducer's value, in the unit of XD_SCALE."""
        return self.get("L_TYPE") == Linearization.DIRECT


class GivenValues(BlockValues):
    """A block's kind and whole raw values, with no project or device behind them."""

    def __init__(self, kind: str, values: Mapping[str, Value], set_names: Collection[str] = ()) -> None:
        self.kind, self._values, self._set_names = kind, values, set_names

    def has(self, name: str) -> bool:
        return name in self._values

    def whole(self, name: str) -> Value:
        return self._values[name]

    def sets(self, *names: str) -> bool:
        return any(name in self._set_names for name in names)
