"""What everything that polls shares: the clock, and which devices are worth asking."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

from fbconfig.errors import NoAnswerError
from fbconfig.online.live.device import LiveDevice
from fbconfig.online.live.session import FIRST_FIELD_NODE, Session
from fbconfig.protocol.bus import SmState
from fbconfig.protocol.errors import DecodeError, DeviceError
from fbconfig.words import address_text

DEVICE_TROUBLE = (NoAnswerError, DeviceError, DecodeError)
"""What goes wrong with one device, while the bus and the others carry on."""
RETRY_SECONDS = 5
"""A silent device costs three time-outs, so it is asked no more often than this."""


class Watch:
    def __init__(self, session: Session) -> None:
        self.session = session
        self._epoch = time.time() - session.bus.now()
        self._silent: dict[int, tuple[float, str]] = {}
        self._looked = self.now()

    def now(self) -> float:
        """Return a unix time that runs with the bus's clock."""
        return self._epoch + self.session.bus.now()

    def running(self) -> list[LiveDevice]:
        """Return the devices whose blocks can be reached."""
        return [device for device in self.session.devices() if device.identity.state is SmState.OPERATIONAL]

    def absent(self) -> dict[str, str]:
        """Say why each missing device is missing.

        These are the project's devices that do not run on the bus, and nodes that will not say who they are.
        """
        session, tags = self.session, {device.tag for device in self.running()}
        planned = session.segment.segment.devices if session.segment else ()
        nameless = set(session.silent) - {device.address for device in session.devices()}
        return {d.tag: f"{d.tag} is not running on the bus." for d in planned if d.tag not in tags} | {
            f"node {address_text(node)}": f"Node {address_text(node)} does not answer."
            for node in sorted(nameless)
        }

    @contextmanager
    def asking(self, device: LiveDevice) -> Iterator[None]:
        """Wrap around requests to a device.

        For one that fell silent it raises at once, until it may be back.
        """
        if silent := self._silent.get(device.address):
            since, message = silent
            if self.now() < since + RETRY_SECONDS or device.address not in self.session.bus.live_list():
                raise NoAnswerError(message)
            del self._silent[device.address]
        try:
            yield
        except NoAnswerError as error:
            self._silent[device.address] = self.now(), str(error)
            raise

    def look_again(self) -> None:
        """Let the session find devices that have joined, or that answer again."""
        session = self.session
        if self.now() >= self._looked + RETRY_SECONDS:
            self._looked = self.now()
            present = {address for address in session.bus.live_list() if address >= FIRST_FIELD_NODE}
            if present - {device.address for device in session.devices()} or present & set(session.silent):
                session.forget()

    def every(self, interval: float, count: int | None = None) -> Iterator[None]:
        """Wait before each round but the first. A round that took too long is not made up for."""
        done, due = 0, self.now()
        while count is None or done < count:
            self.session.bus.sleep(max(0.0, due - self.now()))
            due = max(due, self.now() - interval / 2) + interval
            done += 1
            yield
