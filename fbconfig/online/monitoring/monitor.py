"""Polling blocks through their view objects: one request for each block and refresh."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace

from fbconfig.errors import FbconfigError, InputError
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.concurrent import each
from fbconfig.online.live.device import LiveDevice
from fbconfig.online.live.session import Session
from fbconfig.online.monitoring.reading import OPERATING, Reading, is_quantity, shown_part
from fbconfig.online.monitoring.watch import DEVICE_TROUBLE, Watch
from fbconfig.project.model import Port
from fbconfig.protocol.datatypes import Value, as_int

_ALWAYS = ("ST_REV", "MODE_BLK", "BLOCK_ERR")


@dataclass
class _Static:
    """Values that cannot have changed while the block's ST_REV has not."""

    block: LiveBlock
    revision: int
    values: dict[str, Value]


class Monitor:
    def __init__(self, watch: Watch) -> None:
        self._watch, self._session = watch, watch.session
        self._last: dict[str, Reading] = {}
        self._static: dict[str, _Static] = {}

    def refresh(self, signals: Iterable[Port]) -> dict[str, Reading]:
        """Read the signals, and return the readings by block.

        A parameter that a block lacks is left out; a block that fails keeps its last values.

        Raises BusError only if the bus itself fails.
        """
        wanted: dict[str, set[str]] = {}
        for signal in signals:
            wanted.setdefault(signal.block, set()).add(signal.parameter.partition(".")[0])
        readings: dict[str, Reading] = {}
        by_device: dict[LiveDevice, dict[str, LiveBlock]] = {}
        for name in wanted:
            try:
                block = self._session.block(name)
                by_device.setdefault(block.device, {})[name] = block
            except (InputError, *DEVICE_TROUBLE) as error:
                readings[name] = self._stale(name, error)
        for found in each(by_device.values(), lambda blocks: self._read_all(blocks, wanted)):
            readings |= found
        if any(reading.error for reading in readings.values()):
            self._watch.look_again()
        self._last = {name: readings[name] for name in wanted}
        self._static = {name: static for name, static in self._static.items() if name in wanted}
        return dict(self._last)

    def _stale(self, name: str, error: FbconfigError) -> Reading:
        self._static.pop(name, None)
        return replace(self._last.get(name) or Reading(name), error=str(error))

    def _read_all(
        self, blocks: Mapping[str, LiveBlock], wanted: Mapping[str, set[str]]
    ) -> dict[str, Reading]:
        readings = {}
        for name, block in blocks.items():
            try:
                with self._watch.asking(block.device):
                    values = self._read(name, block, wanted[name])
                readings[name] = Reading(name, block.type, values, self._watch.now())
            except DEVICE_TROUBLE as error:
                readings[name] = self._stale(name, error)
        return readings

    def _read(self, name: str, block: LiveBlock, wanted: Collection[str]) -> dict[str, Value]:
        known = block.type.by_name
        names = {*_ALWAYS, *wanted} & known.keys()
        parts = [part for n in names for part in (shown_part(known[n]), *known[n].members)]
        scales = {part.unit_from.partition(".")[0] for part in parts} & known.keys()
        fixed = {n for n in names | scales if _is_static(block, n)}
        values = read_live(block, (names | scales) - fixed)
        static = self._static.get(name)
        if static is None or static.block is not block or static.revision != values["ST_REV"]:
            static = self._static[name] = _Static(block, as_int(values["ST_REV"]), {})
        static.values |= {n: block.read(n) for n in fixed - static.values.keys()}
        return static.values | values


def _is_static(block: LiveBlock, name: str) -> bool:
    """A transducer block's ranges follow its function blocks' scales without counting in its own ST_REV."""
    parameter = block.type.by_name[name]
    is_live = parameter.dynamic or not parameter.writable or any(not m.writable for m in parameter.members)
    return block.type.is_function_block and not is_live and not parameter.member("STATUS")


def read_live(block: LiveBlock, names: Collection[str]) -> dict[str, Value]:
    """Read parameters through VIEW_1 or VIEW_3, whichever holds more of these; the rest one by one.

    A view whose members are only assumed is not read from real hardware: it could misname values.
    """
    views, values = block.type.views, {}

    def gain(number: int) -> int:
        positions = block.view_objects(number)
        held = sum(
            name in names for position in positions if position < len(views) for name in views[position]
        )
        return held - len(positions)

    best = max((1, 3), key=gain)
    if (
        gain(best) > 0
        and block.type.views_index
        and (block.device.bus.simulated or not block.type.views_assumed)
    ):
        values = block.read_view(best)
    return values | {name: block.read(name) for name in names if name not in values}


def signals_named(session: Session, name: str) -> list[Port]:
    """Find the signals that a name stands for.

    It is `BLOCK.PARAMETER[.MEMBER]`, or a block's name for the values that an operator watches.
    """
    try:
        block = session.block(name)
    except InputError:
        if "." not in name:
            raise
        place = session.locate(name)
        return [Port(place.block.name, place.path)]
    paths = [path for path in OPERATING if path in block.type.by_name]
    return [Port(block.name, path) for path in ("MODE_BLK.ACTUAL", *paths)]


def quantities_named(session: Session, name: str) -> list[Port]:
    """Do as `signals_named` does, but return only those that can be plotted."""
    places = ((signal, session.locate(str(signal))) for signal in signals_named(session, name))
    signals = [signal for signal, place in places if is_quantity(shown_part(place.part))]
    if not signals:
        raise InputError(f"{name} is no number, so it cannot be plotted. Name a parameter or member that is.")
    return signals
