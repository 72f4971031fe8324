"""The library's tree of session, link, devices and blocks. Only the worker's thread may use it."""

from typing import Any

from fbconfig.errors import BusError, FbconfigError, NoAnswerError
from fbconfig.protocol.application import BlockHeader
from fbconfig.words import address_text
from fbconfig_drivers.nifbus.runtime import Runtime, message_of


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
        self.link.Open()
        self.devices = self._list_devices()
        self._blocks: dict[int, dict[int, Any]] = {}

    def _list_devices(self) -> dict[int, Any]:
        return {int(device.NodeAddress): device for device in self.link.Devices}

    def refresh(self) -> None:
        """List the devices again.

        The library lists devices anew only when their link is reopened, which spoils all below it.
        """
        self._blocks, self.devices = {}, {}
        self.link.Close()
        self.link.Open()
        self.devices = self._list_devices()

    def device(self, address: int) -> Any:
        if address not in self.devices:
            raise NoAnswerError(f"The device at address {address_text(address)} did not answer.")
        return self.devices[address]

    def blocks(self, address: int) -> dict[int, Any]:
        """Return the device's open blocks, by index."""
        if address not in self._blocks:
            device = self.device(address)
            try:
                device.Open()
                vfd = device.GetVfdByOrdinalNumber(0)
                vfd.Open()
                blocks = {int(block.StartIndex): block for block in vfd.Blocks}
                for block in blocks.values():
                    block.Open()
            except Exception as error:
                raise no_answer(address, error) from error
            self._blocks[address] = dict(sorted(blocks.items()))
        return self._blocks[address]

    def close(self) -> None:
        self._session.Close()


def no_answer(address: int, error: Exception) -> NoAnswerError:
    return NoAnswerError(
        f"The device at address {address_text(address)} did not answer (NI: {message_of(error)})."
    )


def header_of(block: Any) -> bytes:
    """Return a block's header, with no views, because the library cannot read them.

    Its times are assumed to be in 1/32 ms.
    """
    return BlockHeader(
        tag=str(block.Tag).rstrip(),
        dd_item=int(block.DDItem) & 0xFFFFFFFF,
        dd_revision=int(block.DDRevision),
        profile=int(block.Profile) & 0xFFFF,
        profile_revision=int(block.ProfileRevision),
        execution_time=int(block.ExecutionTime),
        period=int(block.PeriodExecution),
        object_count=int(block.NumberOfParameters),
        view_3_count=0,
        view_4_count=0,
    ).pack()
