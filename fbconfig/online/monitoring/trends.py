"""Samples that the devices take themselves, in their trend objects, and send sixteen at a time."""

from fbconfig.design.compiler.tables import Table
from fbconfig.online.live.device import LiveDevice
from fbconfig.online.live.tables import read_tables
from fbconfig.online.monitoring.history import Sample
from fbconfig.online.monitoring.monitor import read_live
from fbconfig.online.monitoring.reading import Reading, shown_part
from fbconfig.online.monitoring.watch import Watch
from fbconfig.project.model import Port
from fbconfig.protocol.application import LinkService, TrendReport, TrendSetup
from fbconfig.protocol.bus import Report, Vfd
from fbconfig.protocol.codec import zero
from fbconfig.protocol.datatypes import TICKS_PER_MS
from fbconfig.protocol.padding import fitted
from fbconfig.protocol.system import CURRENT_TIME_OFFSET

_TICKS_PER_SECOND = 1000 * TICKS_PER_MS


def device_signal(signal: Port) -> str:
    """Return the name of a device's own samples, which stand apart from polled ones of the same parameter."""
    return f"{signal} (device)"


def _signal(device: LiveDevice, setup: TrendSetup) -> Port | None:
    for block in device.blocks.values():
        if block.index == setup.block_index and (parameter := block.type.by_offset.get(setup.relative_index)):
            return Port(block.name, parameter.name)
    return None


def reported_signals(device: LiveDevice) -> list[Port]:
    """Return what the device samples and has a trend link for."""
    tables = read_tables(device, (Table.LINKS, Table.TRENDS))
    if all(link.service != LinkService.TREND for link in tables.link_objects.values()):
        return []
    return [signal for setup in tables.trends.values() if (signal := _signal(device, setup))]


class TrendFeed:
    def __init__(self, watch: Watch) -> None:
        self._watch = watch
        self._latest: dict[tuple[int, int], tuple[int, TrendSetup]] = {}

    def take(self, report: Report) -> list[Sample]:
        """Return a report's samples on the host's clock, oldest first.

        One that was seen before gives none.
        """
        trend, device = TrendReport.unpack(report.data), self._watch.session.device_at(report.address)
        signal, key, mark = (
            _signal(device, trend.setup),
            (report.address, report.index),
            (trend.last_update, trend.setup),
        )
        if signal is None or self._latest.get(key) == mark:
            return []
        self._latest[key] = mark
        newest, step = self._host_time(device, trend.last_update), trend.setup.interval / _TICKS_PER_SECOND
        unit, count = self._unit(signal), len(trend.samples)
        return [
            Sample(device_signal(signal), newest - (count - place) * step, value, unit, status)
            for place, (status, value) in enumerate(zip(trend.statuses, trend.samples, strict=True), 1)
        ]

    def _host_time(self, device: LiveDevice, stamp: int) -> float:
        """By the stamp's age on the device's own clock, which nobody may ever have set."""
        clock = fitted(device.read(Vfd.MANAGEMENT, device.smib.sync.start + CURRENT_TIME_OFFSET), 8)
        return self._watch.now() - (int.from_bytes(clock, signed=True) - stamp) / _TICKS_PER_SECOND

    def _unit(self, signal: Port) -> str:
        block = self._watch.session.block(signal.block)
        scale = shown_part(block.parameter(signal.parameter)).unit_from.partition(".")[0]
        values = {signal.parameter: zero(block.parameter(signal.parameter).data_type)}  # only its unit counts
        values |= read_live(block, {scale} & block.type.by_name.keys())
        return Reading(block.name, block.type, values).unit(signal.parameter)
