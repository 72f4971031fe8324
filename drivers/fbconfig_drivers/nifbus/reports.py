"""Alerts and trends from NI's library, as the reports that a device would have sent.

The library names their senders by tag, and gives neither a trend's index nor its interval.
"""

import itertools
import logging
from typing import Any

from fbconfig.errors import NoAnswerError
from fbconfig.protocol.alerts import Alert, AnalogAlert, DiagnosticAlert, DiscreteAlert, UpdateAlert
from fbconfig.protocol.application import TREND_SAMPLES, TrendKind, TrendReport, TrendSetup
from fbconfig.protocol.bus import Bus, Capability, Report, Vfd
from fbconfig.protocol.codec import decode
from fbconfig.protocol.datatypes import Array, Kind, Simple, as_elements, as_int
from fbconfig.protocol.errors import DecodeError, DeviceError
from fbconfig_drivers.nifbus.card import Card
from fbconfig_drivers.nifbus.checks import reader
from fbconfig_drivers.nifbus.elements import ticks_of
from fbconfig_drivers.nifbus.tree import Tree, text_of

_log = logging.getLogger(__name__)

_TROUBLE = (NoAnswerError, DeviceError, DecodeError)
_TREND_KINDS = {
    "TREND_FLOAT": TrendKind.FLOAT,
    "TREND_DISCRETE": TrendKind.DISCRETE,
    "TREND_BITSTRING": TrendKind.BIT_STRING,
}
_CONDITIONS = Simple(Kind.BIT_STRING, 4)
"""The library gives a diagnostic alert's bits as a number. That it has them in wire order is assumed."""


class Reports:
    def __init__(self, bus: Bus, card: Card) -> None:
        self._bus, self._card = bus, card
        self._event_numbers = itertools.count(1)
        self._trend_indices: dict[tuple[int, int, str], int] = {}

    def take(self) -> list[Report]:
        arrived = self._card.arrivals(with_trends=Capability.MANAGEMENT in self._bus.capabilities)
        reports = (self._trend(one) if hasattr(one, "LastUpdate") else self._alert(one) for one in arrived)
        return [report for report in reports if report]

    def _sender(self, native: Any) -> tuple[int, int]:
        """Find the address and the block's index. What cannot be found is 0."""

        def work(tree: Tree) -> tuple[int, int]:
            if all(found := _look_up(tree, native)):
                return found
            tree.refresh()  # The device may be new, or the block's tag.
            return _look_up(tree, native)

        return self._card.call(work)

    def _alert(self, native: Any) -> Report:
        address, block = self._sender(native)
        alert = self._card.call(lambda _: _alert_of(native, block))
        return Report(address, 0, alert.pack(), next(self._event_numbers))

    def _trend(self, native: Any) -> Report | None:
        name = text_of(native.ParameterName)
        try:
            address, block = self._sender(native)
            if found := self._trend_object(address, block, name):
                index, setup = found
                return Report(address, index, self._card.call(lambda _: _trend_of(native, setup)).pack())
            _log.info("A trend of %s.%s fits none of the trend objects.", native.BlockTag, name)
        except _TROUBLE as error:
            _log.info("A trend of %s.%s is passed over: %s", native.BlockTag, name, error)
        return None

    def _trend_object(self, address: int, block: int, name: str) -> tuple[int, TrendSetup] | None:
        """Find the device's trend object for a parameter. The one that was found before is tried first."""
        key, device = (address, block, name), reader(self._bus, address)
        known = self._trend_indices.pop(key, None)
        for index in [known] if known else device.directory.trends.indices:
            setup = device.read_as(TrendSetup.unpack, Vfd.FUNCTION_BLOCKS, index)
            if block and setup.block_index == block and self._name(address, setup) == name:
                self._trend_indices[key] = index
                return index, setup
        return self._trend_object(address, block, name) if known else None

    def _name(self, address: int, setup: TrendSetup) -> str:
        def question(tree: Tree) -> str:
            vfd = tree.vfd(address, Vfd.FUNCTION_BLOCKS)
            return text_of(vfd.ReadParameterByIndex(setup.block_index + setup.relative_index).Name)

        return self._card.ask(address, question)


def _look_up(tree: Tree, native: Any) -> tuple[int, int]:
    device_tag, block_tag = text_of(native.DeviceTag), text_of(native.BlockTag)
    address = next((at for at, device in tree.devices.items() if text_of(device.Tag) == device_tag), 0)
    try:
        blocks = tree.ask(address, lambda: tree.blocks(address)) if address else {}
    except _TROUBLE as error:
        _log.info("The block %s could not be looked up: %s", block_tag, error)
        blocks = {}
    return address, next((index for index, block in blocks.items() if text_of(block.Tag) == block_tag), 0)


def _alert_of(native: Any, block: int) -> Alert:
    data = native.Data
    shared: dict[str, Any] = {
        "block_index": block,
        "key": int(native.Key),
        "standard_type": int(native.StandardType),
        "maker_type": int(native.ManufactoryType),
        "message_type": int(native.MessageType),
        "priority": int(native.Priority),
        "time": ticks_of(native.Timestamp),
        "relative_index": int(data.RelativeIndex),
    }
    match str(native.Type):
        case "ALERT_ANALOG":
            return AnalogAlert(**shared, subcode=data.SubCode, value=data.Value, unit=data.UnitIndex)
        case "ALERT_DISCRETE":
            return DiscreteAlert(**shared, subcode=data.SubCode, value=data.Value, unit=data.UnitIndex)
        case "ALERT_UPDATE":
            return UpdateAlert(**shared, revision=data.StaticRevision)
        case "ALERT_STANDARD_DIAGNOSTICS":
            conditions = as_int(decode(_CONDITIONS, int(data.SubCode).to_bytes(_CONDITIONS.size)))
            source = data.SourceBlockIndex
            return DiagnosticAlert(**shared, subcode=conditions, value=data.Value, source_block=source)
    return Alert(**shared)


def _trend_of(native: Any, setup: TrendSetup) -> TrendReport:
    kind, samples = _TREND_KINDS[str(native.Type)], tuple(native.Data)
    if kind is TrendKind.BIT_STRING:
        samples = tuple(as_elements(decode(Array(kind.value, TREND_SAMPLES), bytes(samples))))
    return TrendReport(setup, ticks_of(native.LastUpdate), tuple(native.Status), samples, kind)
