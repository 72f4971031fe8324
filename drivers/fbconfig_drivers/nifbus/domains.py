"""Domain downloads. NI's library takes a whole file in one call, so the segments are collected first."""

from pathlib import Path

from fbconfig.errors import BusError
from fbconfig.protocol.bus import Vfd
from fbconfig.protocol.errors import BUSY, DeviceError, Refusal
from fbconfig.system.held_files import scratch_folder
from fbconfig_drivers.nifbus import codes
from fbconfig_drivers.nifbus.card import Card
from fbconfig_drivers.nifbus.tree import Tree

_SLOWEST_BYTES_PER_SECOND = 100
"""One segment a second, as on a link with little unscheduled time."""


class Domains:
    def __init__(self, card: Card) -> None:
        self._card = card
        self._open: dict[tuple[int, int], bytearray] = {}
        self._whole: dict[tuple[int, int], bytearray] = {}

    def start(self, address: int, index: int) -> None:
        self._card.ask(address, lambda tree: tree.vfd(address, Vfd.MANAGEMENT))
        self._whole.pop((address, index), None)
        self._open[address, index] = bytearray()

    def write(self, address: int, index: int, data: bytes, more: bool) -> None:
        if (address, index) not in self._open:
            raise DeviceError.of(Refusal.STATE_CONFLICT, "no download is open")
        self._open[address, index] += data
        if not more:
            self._whole[address, index] = self._open.pop((address, index))

    def end(self, address: int, index: int) -> None:
        """Send what was collected. A download that lacks its last segment never reaches the device."""
        self._open.pop((address, index), None)
        if (data := self._whole.pop((address, index), None)) is None:
            raise DeviceError.of(Refusal.STATE_CONFLICT, "the download is not complete")
        try:
            with scratch_folder() as folder:
                path = Path(folder, "domain.ffd")
                path.write_bytes(data)
                seconds = len(data) / _SLOWEST_BYTES_PER_SECOND
                self._card.call(lambda tree: _download(tree, address, index, path), seconds)
        except DeviceError as error:
            if error.reason in BUSY:  # The caller waits, and ends the download again.
                self._whole[address, index] = data
            raise
        except OSError as error:
            raise BusError(
                f"NI's library needs the download as a temporary file, and none can be written: {error}. "
                "Nothing of it was sent."
            ) from error


def _download(tree: Tree, address: int, index: int, path: Path) -> None:
    mib = tree.ask(address, lambda: tree.vfd(address, Vfd.MANAGEMENT))
    try:
        mib.DownloadDomain(index, str(path))
    except Exception as error:
        raise tree.failure(error, address) or codes.denied(error) from error
