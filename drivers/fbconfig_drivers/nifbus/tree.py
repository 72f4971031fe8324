"""The library's tree of session, link, devices, VFDs and blocks. Only the worker's thread may use it."""

import logging
from collections.abc import Callable
from typing import Any, TypeVar

from fbconfig.errors import BusError, FbconfigError
from fbconfig.protocol.bus import Vfd
from fbconfig.protocol.errors import silence
from fbconfig_drivers.nifbus import codes
from fbconfig_drivers.nifbus.runtime import Runtime, message_of

_log = logging.getLogger(__name__)

_Result = TypeVar("_Result")
_BLOCK_VFD = 0
"""The ordinal number by which NI's examples find the blocks."""


class Tree:
    def __init__(self, runtime: Runtime, link_tag: str) -> None:
        try:
            self._session = runtime.new_session()
            self._session.Open()
        except FbconfigError:
            raise
        except Exception as error:
            raise BusError(
                f"NI's library opens no session: {message_of(error)}. "
                "Start the NI-FBUS Communications Manager (nifb.exe)."
            ) from error
        links = {str(link.Tag): link for link in self._session.Links}
        if link_tag not in links:
            self.close()
            raise BusError(f"NI's library has no interface {link_tag}. It has: {', '.join(links) or 'none'}.")
        self.link = links[link_tag]
        self.devices: dict[int, Any] = {}
        self._vfds: dict[tuple[int, Vfd], Any] = {}
        self._blocks: dict[int, dict[int, Any]] = {}
        self.refresh()

    def _forget(self) -> None:
        self.devices, self._vfds, self._blocks = {}, {}, {}

    def refresh(self) -> None:
        """List the devices again, as NI's examples do: by reopening the link, which spoils all below it."""
        self._forget()
        _try(self.link.Close, "The link did not close")
        self.link.Open()
        self.devices = {int(device.NodeAddress): device for device in self.link.Devices}

    def device(self, address: int) -> Any:
        if address not in self.devices:
            self.refresh()
        if address not in self.devices:
            raise silence(address)
        return self.devices[address]

    def vfd(self, address: int, vfd: Vfd) -> Any:
        """Return the library's open Mib or Vfd. Whether a Mib needs opening, or allows it, is not known."""
        if (address, vfd) not in self._vfds:
            device = self.device(address)
            device.Open()
            if vfd is Vfd.MANAGEMENT:
                opened = device.Mib
                _try(opened.Open, "The management VFD is used unopened")
            else:
                opened = device.GetVfdByOrdinalNumber(_BLOCK_VFD)
                opened.Open()
            self._vfds[address, vfd] = opened
        return self._vfds[address, vfd]

    def blocks(self, address: int) -> dict[int, Any]:
        """Return the device's open blocks, by index."""
        if address not in self._blocks:
            blocks = list(self.vfd(address, Vfd.FUNCTION_BLOCKS).Blocks)
            for block in blocks:
                block.Open()
            self._blocks[address] = dict(sorted({int(block.StartIndex): block for block in blocks}.items()))
        return self._blocks[address]

    def ask(self, address: int, question: Callable[[], _Result], again: bool = True) -> _Result:
        """Run calls that change nothing. After a stale handle they run once more, with new handles."""
        try:
            return question()
        except FbconfigError:
            raise
        except Exception as error:
            known = self.failure(error, address)
            if again and codes.is_stale(error):
                _log.info("The link is opened again: %s", message_of(error))
                return self.ask(address, question, again=False)
            if not known and codes.code_of(error) is None:
                raise
            raise known or codes.denied(error) from error

    def failure(self, error: Exception, address: int) -> FbconfigError | None:
        """Translate an exception of the library's, and drop all handles if one was stale."""
        if codes.is_stale(error):
            self._forget()
        return codes.translated(error, address)

    def close(self) -> None:
        self._session.Close()


def text_of(tag: Any) -> str:
    """Return a tag or an id of the library's without its padding."""
    return str(tag or "").rstrip(" \0")


def _try(call: Callable[[], object], otherwise: str) -> None:
    try:
        call()
    except Exception as error:
        _log.info("%s: %s", otherwise, message_of(error))
