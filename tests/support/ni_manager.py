"""What stands behind both doubles of NI's library: a Communications Manager on a simulated segment.

A real one learns each object's members from the device. Here they come from the manuals' tables, and not
from the host's layouts.
"""

import re
from pathlib import Path
from typing import NamedTuple

from fbconfig.errors import BusError, NoAnswerError
from fbconfig.protocol.application import BlockHeader
from fbconfig.protocol.bus import DEFAULT_ADDRESSES, Vfd
from fbconfig.protocol.datatypes import Array, Kind, Record
from fbconfig.protocol.errors import BUSY, DeviceError
from fbconfig_drivers.nifbus.bus import NiBus

SIMPLE, ARRAY, RECORD, VIEW = 7, 8, 9, 10
CODES = {
    "E_NOT_FOUND": -2, "E_TIMEOUT": -4, "E_BAD_ARGUMENT": -5, "E_CONCURRENCY_FULL": -10,
    "E_OBSOLETE_DESC": -12, "E_SERVER_NOT_RESPONDING": -13, "E_DD_LOOKUP_FAILED": -24,
    "E_SM_NOT_OPERATIONAL": -28, "E_OBJECT_UNDEFINED": -30, "E_DEVICE_OUT_OF_MEMORY": -31,
    "E_OBJECT_STATE_CONFLICT": -32, "E_ILLEGAL_PARAMETER": -33, "E_OBJECT_ACCESS_DENIED": -34,
    "E_OBJECT_ACCESS_UNSUPPORTED": -35, "E_ACC_ELEM_UNSUPPORTED": -36, "E_PARAMETER_CHECK": -37,
    "E_EXCEED_LIMIT": -38, "E_WRONG_MODE_FOR_REQUEST": -39, "E_WRITE_IS_PROHIBITED": -40,
    "E_DATA_NEVER_WRITABLE": -41, "E_SERVER_CONNECTION_LOST": -45, "E_OTHER": -46, "E_VFD_CHANGED": -53,
}  # fmt: skip
_REFUSALS = {
    (4, 1): "E_DEVICE_OUT_OF_MEMORY", (5, 1): "E_OBJECT_STATE_CONFLICT",
    (5, 5): "E_ILLEGAL_PARAMETER", (6, 3): "E_OBJECT_ACCESS_DENIED", (6, 6): "E_OBJECT_ACCESS_UNSUPPORTED",
    (6, 7): "E_OBJECT_UNDEFINED", (6, 10): "E_ACC_ELEM_UNSUPPORTED", (8, 1): "E_PARAMETER_CHECK",
    (8, 2): "E_EXCEED_LIMIT", (8, 3): "E_WRONG_MODE_FOR_REQUEST", (8, 4): "E_WRITE_IS_PROHIBITED",
    (8, 5): "E_DATA_NEVER_WRITABLE",
}  # fmt: skip

# A member is a letter and its size: unsigned, integer, float, string, octets, bits, yes or no, time, delay.
_KINDS = {
    "u1": Kind.UNSIGNED8, "u2": Kind.UNSIGNED16, "u4": Kind.UNSIGNED32, "i4": Kind.INTEGER32,
    "f": Kind.FLOAT, "s": Kind.VISIBLE_STRING, "o": Kind.OCTET_STRING, "b": Kind.BIT_STRING,
    "y": Kind.BOOLEAN, "t": Kind.TIME_VALUE, "d": Kind.TIME_DIFFERENCE,
}  # fmt: skip
_HEADER = "s32 u4 u4 u2 u2 u2 u4 u4 u2 u2 u2 u1 u1"
_TREND = "u2 u2 u1 u4 t8" + " u1" * 16
_SETTINGS = "u2 u1 u1 u1 u2 u1 u1 u1 u1 u1 u1"
_MANAGEMENT = {
    "sm_agent": ["b4", "u4"],
    "sync": ["t8", "i4", "u1", "t8", "u1", "u1", "u4"],
    "address_assignment": ["s32", "s32", "y1"],
    "vfd_list": ["u4 s32"],
    "block_schedule": ["u2", "u4 u2 u4"],
    "software_download": ["u1 u1 u1 u1 u2 u2"],
    "download_domains": ["u1 u1 u2 u4 u4 u4 s8"],
    "vcr_list": ["", "u2 u2 u2 u2 u2 y1 y1 u2", "u1 u4 u4 u1 u2 u2 u2 y1 u1 u2 u4 u2 u4 u4 u1 u1 b8"],
    "dlme_basic": ["u1 u1 u1 u4", "u2 u1 u1 u1 u2 u1 u1 u1 u1 u1"],
    "link_master": ["b1", "u1 u2 u2 u2 u2 u4 u2 u2", "y1", "b32", "o64 " * 8, "u1", _SETTINGS],
    "link_schedule": ["u2", "u1 u1 u2 u2 d6", "u2 u4 u2"],
}
"""Each group's objects in order. The last stands for the rest."""
_APPLICATION = {"links": ["u2 u2 u2 u1 u1"], "actions": ["u1 u4 u2"]}


class Failure(Exception):
    """Its argument is the name of NI's code."""


class Held(NamedTuple):
    """An object as it was read. `parts` has the kind and bytes of each element, or a view's members."""

    type: int
    name: str
    parts: list


def cut(members, data):
    parts = []
    for kind, size in members:
        parts.append((kind, data[:size]))
        data = data[size:]
    return parts + [(Kind.OCTET_STRING, data)] * bool(data)


def _members(data_type):
    if isinstance(data_type, Record):
        return [each for _, member in data_type.members for each in _members(member)]
    if isinstance(data_type, Array):
        return _members(data_type.element) * data_type.count
    return [(data_type.kind, data_type.size)]


def _parameter(parameter, data):
    kind = {Record: RECORD, Array: ARRAY}.get(type(parameter.data_type), SIMPLE)
    return Held(kind, parameter.name, cut(_members(parameter.data_type), data))


def _record(text, data):
    members = [(_KINDS.get(a + n) or _KINDS[a], int(n)) for a, n in re.findall(r"(\w)(\d+)", text)]
    parts = cut(members, data)
    return Held(RECORD if parts[1:] else SIMPLE, "", parts)


def _in_groups(groups, layout, index):
    for name, objects in groups.items():
        span = getattr(layout, name)
        if span.start <= index < span.start + span.count:
            return objects[min(index - span.start, len(objects) - 1)]
    return None


def _directory(data):
    return Held(ARRAY, "", cut([(Kind.UNSIGNED16, 2)] * (len(data) // 2), data))


def _application_object(device, index, data):
    layout = device.type.layout
    for block in device.blocks:
        if index == block.index:
            return _record(_HEADER, data)
        if parameter := block.type.by_offset.get(index - block.index):
            return _parameter(parameter, data)
        if block.type.views_index and 0 <= index - block.type.views_index < len(block.type.views):
            members = [block.type.by_name[name] for name in block.type.views[index - block.type.views_index]]
            parts = cut([(member, member.size) for member in members], data)
            return Held(VIEW, "", [_parameter(member, part) for member, part in parts])
    if layout.trends.start <= index < layout.trends.start + layout.trends.count:
        return _record(_TREND + {49: " u1", 65: " b2", 97: " f4"}[len(data)] * 16, data)
    text = _in_groups(_APPLICATION, layout, index)
    return _record(text, data) if text else _directory(data)


class Manager:
    """`opened` is what `open_link` gave. A block's new tag makes the older handles of its device stale."""

    def __init__(self, bus):
        self.bus = bus
        self.files = []
        self._clock = 0
        self._retagged = {}

    def lend_clock(self, monkeypatch):
        """Procedures then wait on the simulator's clock."""
        monkeypatch.setattr(NiBus, "now", lambda _: self.bus.now())
        monkeypatch.setattr(NiBus, "sleep", lambda _, seconds: self.bus.sleep(seconds))

    def _on_the_bus(self, call, *arguments):
        try:
            return call(*arguments)
        except DeviceError as error:
            numbers = (error.error_class, error.extra if error.error_class == 8 else error.code)
            code = "E_CONCURRENCY_FULL" if error.reason in BUSY else _REFUSALS.get(numbers, "E_OTHER")
            raise Failure(code) from None
        except NoAnswerError:
            raise Failure("E_TIMEOUT") from None
        except BusError:
            raise Failure("E_SERVER_CONNECTION_LOST") from None

    def _queued(self, call, *arguments):
        """A request of its own, which it holds back while the link is busy."""
        while True:
            try:
                return self._on_the_bus(call, *arguments)
            except Failure as failure:
                if failure.args != ("E_CONCURRENCY_FULL",):
                    raise
                self.bus.sleep(0.05)

    def node(self, opened, address):
        if self._retagged.get(address, 0) >= opened:
            raise Failure("E_VFD_CHANGED")
        if address in DEFAULT_ADDRESSES:
            raise Failure("E_SM_NOT_OPERATIONAL")
        if address not in self.bus.segment.link.live:
            raise Failure("E_TIMEOUT")
        return self.bus.segment.link.live[address]

    def open_link(self):
        self._clock += 1
        live = self.bus.segment.link.live
        return self._clock, [live[address].identity for address in self._on_the_bus(self.bus.live_list)]

    def blocks(self, opened, address):
        """Each block's index, header, and offsets by name."""
        if not hasattr(node := self.node(opened, address), "blocks"):
            raise Failure("E_NOT_FOUND")
        return [
            (
                block.index,
                BlockHeader.unpack(self._queued(self.bus.read, address, Vfd.FUNCTION_BLOCKS, block.index)),
                {parameter.name: parameter.offset for parameter in block.type.parameters},
            )
            for block in node.blocks
        ]

    def read(self, opened, address, vfd, index):
        node, data = self.node(opened, address), self._on_the_bus(self.bus.read, address, vfd, index)
        if vfd is Vfd.FUNCTION_BLOCKS:
            return _application_object(node, index, data)
        if index in (256, 257):
            return _directory(data)
        return _record(_in_groups(_MANAGEMENT, node.type.layout, index) or "", data)

    def write(self, opened, address, vfd, index, data):
        blocks = getattr(self.node(opened, address), "blocks", [])
        tags = [block.tag for block in blocks]
        self._on_the_bus(self.bus.write, address, vfd, index, data)
        if tags != [block.tag for block in blocks]:
            self._retagged[address] = self._clock

    def download(self, opened, address, index, file_name):
        self.node(opened, address)
        self.files.append(Path(file_name))
        data = Path(file_name).read_bytes()
        self._queued(self.bus.start_domain, address, index)
        for start in range(0, len(data), 96):
            segment = data[start : start + 96], start + 96 < len(data)
            self._queued(self.bus.write_domain, address, index, *segment)
        self._queued(self.bus.end_domain, address, index)
