"""A pyusb backend with cards that follow docs/internals/usb-card.md and lead to any Bus."""

import errno
import threading
from collections import deque
from types import SimpleNamespace

import usb.backend
from usb.core import USBError, USBTimeoutError

from fbconfig.project.bus_options import BusOptions
from fbconfig_drivers.fda.codec import Framer
from fbconfig_drivers.fda.recorder import Recorder
from fbconfig_drivers.fda.responder import Peer, Responder

IN, OUT = 0x81, 0x02


class Descriptor(SimpleNamespace):
    def __getattr__(self, name):
        return 0


class Card:
    """`faults[endpoint]` lists what the next transfers meet: an errno, or None for nothing."""

    def __init__(self, bus=None, ids=(0x1209, 0x0001), serial="A1", kind=(0xFF, 0x46, 0x44), packet=16):
        self.ids, self.serial, self.kind, self.packet = ids, serial, kind, packet
        self.open_error = None
        self.plugged, self.claimed, self.opened, self.configuration = True, False, 0, 0
        self.faults, self.halted = {IN: deque(), OUT: deque()}, set()
        self.zero_length_packets, self.most_per_write, self.most_per_read = 0, 10**6, 10**6
        self.outgoing = deque()
        self.responder = Responder([bus] if bus else [], Recorder(BusOptions()))
        self._peer = Peer(self._queue, self.unplug)
        self._transfer, self._framer = b"", Framer()
        self._changed = threading.Condition()

    def unplug(self):
        with self._changed:
            self.plugged = self.claimed = False
            self._changed.notify_all()

    def _queue(self, message):
        packets = [message[at : at + self.packet] for at in range(0, len(message) + 1, self.packet)]
        with self._changed:
            self.outgoing.extend(packets)
            self._changed.notify_all()

    def _check(self, endpoint):
        if not self.claimed:
            raise USBError("No such device", -4, errno.ENODEV)
        assert self.configuration
        fault = self.faults[endpoint].popleft() if self.faults[endpoint] else None
        if fault == errno.ETIMEDOUT:
            raise USBTimeoutError("Operation timed out", -7, fault)
        if fault == errno.EPIPE or endpoint in self.halted:
            self.halted.add(endpoint)
            raise USBError("Pipe error", -9, errno.EPIPE)

    def write(self, data):
        """Like a card that receives by DMA, it sees nothing until a short packet ends the transfer."""
        try:
            self._check(OUT)
        except USBError:
            self._take_transfer()
            self._framer = Framer()
            raise
        data = data[: self.most_per_write]
        self.zero_length_packets += not data
        self._transfer += data
        if len(data) % self.packet or not data:
            self._take_transfer()
        return len(data)

    def _take_transfer(self):
        arrived, self._transfer = [self._transfer], b""
        while message := self._framer.next(lambda: arrived.pop() if arrived else b""):
            self.responder.receive(self._peer, message)

    def read(self, size, seconds):
        assert size % self.packet == 0, "a buffer that is no multiple of the packet size can overflow"
        self.responder.pass_on_reports()
        with self._changed:
            self._changed.wait_for(lambda: self.outgoing or not self.plugged, seconds)
            self._check(IN)
            if not self.outgoing:
                raise USBTimeoutError("Operation timed out", -7, errno.ETIMEDOUT)
            data = b""
            while self.outgoing and len(data) + self.packet <= min(size, self.most_per_read):
                data += (packet := self.outgoing.popleft())
                if len(packet) < self.packet:
                    break
            return data


class Backend(usb.backend.IBackend):
    def __init__(self, *cards):
        self.cards = list(cards)

    def enumerate_devices(self):
        return [card for card in self.cards if card.plugged]

    def get_device_descriptor(self, card):
        vendor, product = card.ids
        serial, address = 3 * bool(card.serial), self.cards.index(card) + 1
        return Descriptor(
            idVendor=vendor, idProduct=product, iSerialNumber=serial, bNumConfigurations=1, address=address
        )

    def get_configuration_descriptor(self, card, config):
        return Descriptor(bNumInterfaces=1, bConfigurationValue=1)

    def get_interface_descriptor(self, card, intf, alt, config):
        if intf or alt:
            raise IndexError(intf)
        kind = dict(
            zip(("bInterfaceClass", "bInterfaceSubClass", "bInterfaceProtocol"), card.kind, strict=True)
        )
        return Descriptor(bNumEndpoints=2, **kind)

    def get_endpoint_descriptor(self, card, ep, intf, alt, config):
        return Descriptor(bEndpointAddress=(IN, OUT)[ep], bmAttributes=2, wMaxPacketSize=card.packet)

    def open_device(self, card):
        card.opened += 1
        if card.open_error:
            raise card.open_error
        return card

    def close_device(self, card):
        pass

    def get_configuration(self, card):
        return card.configuration

    def set_configuration(self, card, value):
        card.configuration = value

    def claim_interface(self, card, intf):
        if card.claimed:
            raise USBError("Resource busy", -6, errno.EBUSY)
        card.claimed = True

    def release_interface(self, card, intf):
        card.claimed = False

    def ctrl_transfer(self, card, request_type, request, value, index, data, timeout):
        body = card.serial.encode("utf-16-le") if value & 0xFF else b"\x09\x04"
        return _fill(data, bytes([2 + len(body), 3]) + body)

    def clear_halt(self, card, ep):
        card.halted.discard(ep)

    def bulk_write(self, card, ep, intf, data, timeout):
        return card.write(bytes(data))

    def bulk_read(self, card, ep, intf, buff, timeout):
        return _fill(buff, card.read(len(buff), timeout / 5000))


def _fill(buffer, data):
    memoryview(buffer)[: len(data)] = data
    return len(data)


def plug_in(monkeypatch, *cards):
    """Makes these the machine's only USB devices."""
    backend = Backend(*cards)
    monkeypatch.setattr("libusb_package.get_libusb1_backend", lambda: backend)
    return backend
