"""The base of a Bus that stands in front of another."""

from collections.abc import Mapping
from contextlib import AbstractContextManager
from pathlib import Path

from fbconfig.protocol.bus import Bus


class BusWrapper(Bus):
    """It passes on all that is no request to a device."""

    def __init__(self, inner: Bus) -> None:
        self._inner = inner
        self.url, self.simulated = inner.url, inner.simulated
        self.capabilities, self.limitation = inner.capabilities, inner.limitation

    def block_list(self, address: int) -> list[tuple[int, int]] | None:
        return self._inner.block_list(address)

    def name_parameters(self, address: int, index: int, names: Mapping[int, str]) -> None:
        self._inner.name_parameters(address, index, names)

    def capturing(self, path: Path) -> AbstractContextManager[None]:
        return self._inner.capturing(path)

    @property
    def driver(self) -> Bus:
        return self._inner.driver

    def now(self) -> float:
        return self._inner.now()

    def sleep(self, seconds: float) -> None:
        self._inner.sleep(seconds)

    def close(self) -> None:
        self._inner.close()
