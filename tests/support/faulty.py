"""A simulated bus that fails on request, and that can pass for real hardware."""

import threading

from fbconfig.errors import BusError, NoAnswerError
from fbconfig_drivers.simulator import SimBus


class FaultyBus(SimBus):
    """`fault(number, is_write)` is asked before each request, and may name what goes wrong with it."""

    fault = None

    def __init__(self, *arguments, **keywords):
        super().__init__(*arguments, **keywords)
        self.count, self.written = 0, []
        self._count_lock, self._local, self._late = threading.Lock(), threading.local(), {}

    def write(self, address, vfd, index, data, sub_index=None):
        self.written.append((address, vfd, index, sub_index, bytes(data)))
        super().write(address, vfd, index, data, sub_index)

    def _change(self, address, data_bytes, action):
        self._local.is_write = True
        try:
            super()._change(address, data_bytes, action)
        finally:
            self._local.is_write = False

    def _request(self, address, request_bytes, action):
        with self._count_lock:
            self.count += 1
            fault = self.fault and self.fault(self.count, getattr(self._local, "is_write", False))
        serve = super()._request
        if fault == "cut":
            raise BusError("The cable is cut.")
        if fault == "lost request":
            raise NoAnswerError("No answer.")
        if fault == "late request":
            self._late[address] = action
            raise NoAnswerError("No answer.")
        if fault == "restart":
            next(
                device
                for device in (*self.segment.devices, self.segment.interface)
                if device.address == address
            ).restart()
        answer = serve(address, request_bytes, action)
        if late := self._late.pop(address, None):
            serve(address, request_bytes, late)
        if fault == "duplicate":
            serve(address, request_bytes, action)
        if fault == "cut after":
            raise BusError("The cable is cut.")
        if fault == "lost answer":
            raise NoAnswerError("No answer.")
        return answer

    def cut_at(self, number):
        """Request `number` from now arrives, its answer does not, and nothing after it passes."""
        at = self.count + number
        self.fault = lambda n, _: "cut after" if n == at else "cut" if n > at else None


class PretendingBus(FaultyBus):
    url = "tcp://127.0.0.1:1"
    simulated = False
