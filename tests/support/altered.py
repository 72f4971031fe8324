"""A simulated bus whose devices differ from what the host assumes."""

from fbconfig.online.live.guard import GuardedBus
from fbconfig.online.live.session import Session
from fbconfig.protocol.errors import DeviceError
from fbconfig_drivers.simulator import SimBus
from tests.support.rig import bundled


class AlteredBus(SimBus):
    """It passes for hardware behind an FDA interface."""

    url = "tcp://127.0.0.1:1"
    simulated = False
    speaks_fda = True

    def __init__(self, *arguments, **keywords):
        super().__init__(*arguments, **keywords)
        self._changes = []

    def alter(self, address, vfd, index, change):
        """`change` takes an object's bytes, and gives others or raises. An index of None is every index."""
        self._changes.append((address, vfd, index, change))

    def refuse(self, address, vfd, index, reason):
        def refuse(_):
            raise DeviceError.of(reason)

        self.alter(address, vfd, index, refuse)

    def read(self, address, vfd, index, sub_index=None):
        changes = [c for a, v, i, c in self._changes if (a, v) == (address, vfd) and i in (index, None)]
        try:
            data = super().read(address, vfd, index, sub_index)
        except DeviceError:
            if not changes:
                raise
            data = b""
        for change in changes:
            data = change(data)
        return data

    def session(self):
        return Session(GuardedBus(self), bundled())


def patched(start, new):
    """Return a change that puts these bytes at a position."""
    return lambda data: data[:start] + bytes(new) + data[start + len(new) :]
