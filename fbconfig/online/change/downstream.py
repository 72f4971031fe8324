"""The blocks that act on a measurement, and holding them still while it is not to be trusted."""

import logging
import math
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from fbconfig.design.compiler.tables import Table
from fbconfig.errors import FbconfigError, NoAnswerError, RefusedError
from fbconfig.online.change.procedure import put_back, wait
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.concurrent import each
from fbconfig.online.live.device import LiveDevice
from fbconfig.online.live.modes import SETTLING_SECONDS, in_mode, stop_mode
from fbconfig.online.live.session import Session
from fbconfig.online.live.tables import publishing_device, read_tables, read_timing
from fbconfig.progress import Progress
from fbconfig.protocol.application import LinkService
from fbconfig.protocol.bus import Capability, Vfd
from fbconfig.protocol.datatypes import TICKS_PER_MS, Mode
from fbconfig.protocol.records import leading, mode_text
from fbconfig.protocol.structures import Quality
from fbconfig.protocol.vcr import VcrEntry
from fbconfig.words import address_text

_log = logging.getLogger(__name__)

_TIME_CONSTANTS = 7
"""After these, less than 0.1 % of a step is left."""
_STEADY = 0.001
"""Of the output's span."""
_LONGEST_FILTER = 60
_ACTING = ("PID", "PD", "RA", "BG", "ML", "DC", "AO", "DO", "FB")
"""Controllers and outputs, and whatever is unknown. Other kinds only pass a value on."""


class Wire(NamedTuple):
    source: LiveBlock
    output: str
    reader: LiveBlock
    input: str


def wires_on_bus(session: Session) -> list[Wire]:
    """As the devices hold them or, through an interface that cannot read links, as the project has them."""
    if Capability.MANAGEMENT not in session.bus.capabilities:
        return planned_wires(session)
    devices = {block.device.address: block.device for block in session.blocks()}

    def into(device: LiveDevice) -> list[Wire]:
        try:
            return list(_wires_into(device, devices))
        except NoAnswerError as error:
            _log.info("The wires into %s are not known: %s", device.name, error)
            session.silent.append(device.address)
            return []

    return [wire for wires in each(list(devices.values()), into) for wire in wires]


def _wires_into(device: LiveDevice, devices: Mapping[int, LiveDevice]) -> Iterator[Wire]:
    for link in read_tables(device, [Table.LINKS]).link_objects.values():
        source = device if link.service == LinkService.LOCAL else None
        if link.service == LinkService.SUBSCRIBER and link.vcr:
            vcr = device.read_as(VcrEntry.unpack, Vfd.MANAGEMENT, link.vcr)
            source = publishing_device(devices.values(), vcr.remote_address)
        start, end = source and _port(source, link.remote_index), _port(device, link.local_index)
        if start and end:
            yield Wire(*start, *end)


def _port(device: LiveDevice, index: int) -> tuple[LiveBlock, str] | None:
    for block in device.blocks.values():
        if 0 < (offset := index - block.index) < block.type.object_count:
            parameter = block.type.by_offset.get(offset)
            return block, parameter.name if parameter else ""
    return None


def planned_wires(session: Session) -> list[Wire]:
    """The project's wires whose two blocks are on the bus."""
    if session.segment is None:
        return []
    live = {(block.device.tag, block.slot): block for block in session.blocks()}
    blocks = {name: live.get((b.device.tag, b.slot)) for name, b in session.segment.blocks.items()}
    return [
        Wire(source, link.source.parameter, reader, link.target.parameter)
        for link in session.segment.links
        if (source := blocks[link.source.block]) and (reader := blocks[link.target.block])
    ]


def input_blocks(device: LiveDevice) -> list[LiveBlock]:
    return [block for block in device.blocks.values() if block.type.kind in ("AI", "DI", "MAI", "MDI")]


@dataclass(frozen=True)
class Hold:
    """The first controllers and outputs after some blocks. In Man, they leave their valves where they are."""

    sources: Sequence[LiveBlock]
    blocks: Sequence[LiveBlock]
    steps: Sequence[str]
    warnings: Sequence[str]

    @contextmanager
    def held(self) -> Iterator[None]:
        """They get their modes back only when the measurements have had time to be good again."""
        with ExitStack() as stack:
            for block in self.blocks:
                stack.enter_context(_in_manual(block))
            good = [source for source in self.sources if self.blocks and _is_usable(source)]
            try:
                yield
            finally:
                _wait_for(good)


def plan_hold(
    session: Session, sources: Iterable[LiveBlock], wires: Sequence[Wire], but: Collection[LiveBlock] = ()
) -> Hold:
    sources = list(sources)
    blocks, steps = [], []
    for block in _acting_after(sources, wires):
        modes = block.read_modes()
        mode = stop_mode(block.type, Mode.Man, modes.target, modes.permitted)
        if mode is None or block in but:
            continue
        if mode is not Mode.Man:
            raise RefusedError(
                f"{block.name} acts on this measurement and does not permit Man. Stop it first."
            )
        blocks.append(block)
        steps.append(
            f"{block.name} is held in Man meanwhile, and then goes back to {mode_text(modes.target)}."
        )
    warnings = [
        f"Node {address_text(node)} does not answer: a controller in it is not held."
        for node in session.silent
    ]
    if Capability.MANAGEMENT not in session.bus.capabilities and session.segment is None:
        warnings.append(
            "This interface cannot read wires, so no controller is held. Put them in Man yourself."
        )
    return Hold(sources, blocks, steps, warnings)


def _acting_after(sources: Sequence[LiveBlock], wires: Sequence[Wire]) -> Iterator[LiveBlock]:
    waiting, seen = list(sources), set(sources)
    while waiting:
        source = waiting.pop()
        for wire in wires:
            if wire.source is source and wire.reader not in seen and not wire.input.startswith("BKCAL"):
                seen.add(wire.reader)
                if wire.reader.type.kind in _ACTING:
                    yield wire.reader
                else:
                    waiting.append(wire.reader)


@contextmanager
def _in_manual(block: LiveBlock) -> Iterator[None]:
    """A setpoint that tracks the measurement in Man would follow the false one, so it is put back too."""
    own_setpoint = "SP" in block.type.by_name and leading(block.target_mode()) is Mode.Auto
    setpoint = block.read_float("SP.VALUE") if own_setpoint else None
    try:
        with in_mode(block, Mode.Man):
            stopped = Mode.Man | Mode.IMan | Mode.LO | Mode.OOS
            if not block.device.bus.wait_until(
                lambda: bool(block.read_modes().actual & stopped), SETTLING_SECONDS
            ):
                raise RefusedError(f"{block.name} did not reach Man, so nothing was done.")
            yield
    except BaseException:
        try:  # the first error says what was left where
            _put_setpoint_back(block, setpoint)
        except FbconfigError as error:
            _log.info("The setpoint of %s is not put back: %s", block.name, error)
        raise
    _put_setpoint_back(block, setpoint)


def _put_setpoint_back(block: LiveBlock, setpoint: float | None) -> None:
    if setpoint is not None and block.target_mode() & Mode.Auto and block.read_float("SP.VALUE") != setpoint:
        put_back(block, "SP.VALUE", setpoint, f"Its setpoint was {setpoint:g}")


def _is_usable(source: LiveBlock) -> bool:
    name = next((name for name in ("OUT", "OUT_D") if name in source.type.by_name), None)
    return name is not None and source.read_signal(name).status.quality is not Quality.BAD


def _wait_for(sources: Sequence[LiveBlock]) -> None:
    """A source that has gone silent must not keep the controllers from getting their modes back."""
    for source in sources:
        bus = source.device.bus
        try:
            bus.wait_until(partial(_is_usable, source), SETTLING_SECONDS)
            wait_until_steady(source, Progress())
        except FbconfigError as error:
            _log.info("%s is not waited for: %s", source.name, error)


def wait_until_steady(source: LiveBlock, progress: Progress) -> None:
    """Until a step at its input has passed its filter, or would have if the input were still."""
    step = 2 * cycle_seconds(source)
    wait(source, step, progress)
    lag = source.read_float("PV_FTIME") if "PV_FTIME" in source.type.by_name else 0
    if not lag > 0:
        return
    lag = min(lag, _LONGEST_FILTER)
    if source.type.kind != "AI":
        wait(source, lag, progress)
        return
    scale, last = source.read_scale("OUT_SCALE"), source.read_float("OUT.VALUE")
    for _ in range(math.ceil(_TIME_CONSTANTS * lag / step)):
        wait(source, step, progress)
        before, last = last, source.read_float("OUT.VALUE")
        if abs(last - before) / math.expm1(min(step / lag, 1)) <= _STEADY * abs(scale.span):
            return


def cycle_seconds(block: LiveBlock) -> float:
    if Capability.MANAGEMENT not in block.device.bus.capabilities:
        return 1
    return min(read_timing(block.device).macrocycle / TICKS_PER_MS / 1000, SETTLING_SECONDS) or 1
