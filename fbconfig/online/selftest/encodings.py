"""The tests of how values are encoded: the order of bits and of samples, and where times count from."""

from collections.abc import Iterator
from datetime import UTC, datetime, timedelta

from fbconfig.online.selftest.results import Evidence, fails, holds, untested
from fbconfig.online.selftest.subject import Subject
from fbconfig.protocol import link_master, system
from fbconfig.protocol.application import TREND_SAMPLES, TrendReport
from fbconfig.protocol.bus import Vfd
from fbconfig.protocol.codec import decode
from fbconfig.protocol.datatypes import TICKS_PER_MS, TIME_OF_DAY, TIME_VALUE, Mode, as_int
from fbconfig.protocol.records import mode_text
from fbconfig.protocol.standard import BlockError

TIME_VALUE_YEAR, TIME_OF_DAY_YEAR = 1972, 1984
_LIKELY_YEARS = (1900, 1970, 1972, 1980, 1984, 1990, 2000)
_CLOCK_ERROR = timedelta(days=60)
"""A clock that is further from ours has not been set."""
_RESOURCE_MODES = (Mode.Auto, Mode.OOS, Mode.IMan)
_MIRRORED_MODES = (Mode.Man, Mode.ROut, Mode.RCas)
_LONGEST_TREND_WAIT = 4
_FEWEST_SHARED_SAMPLES = 4


def bit_order(device: Subject) -> Iterator[Evidence]:
    """The device works out the actual mode itself, and a resource block has few to choose from."""
    actual = device.blocks["RB"].read_modes().actual
    text = f"Its resource block's actual mode reads as {mode_text(actual)}"
    if actual in _RESOURCE_MODES:
        yield holds(f"{text}.")
    elif actual in _MIRRORED_MODES:
        yield fails(f"{text}, which is the mirror image of a mode that it can be in.")
    else:
        yield untested(f"{text}, which it cannot be in with either order of bits.")


def octet_order(device: Subject) -> Iterator[Evidence]:
    """A block that is out of service says so in the last bit of BLOCK_ERR, which has two octets."""
    for block in reversed(list(device.blocks.values())):
        if block.read_modes().actual != Mode.OOS:
            continue
        errors = block.read_int("BLOCK_ERR")
        if errors & BlockError.OUT_OF_SERVICE:
            yield holds("A block that is out of service has bit 15 of BLOCK_ERR set.")
            return
        if errors & (BlockError.OTHER | BlockError.INPUT_FAILURE | BlockError.OUTPUT_FAILURE):
            bits = ", ".join(str(bit) for bit in range(16) if errors >> bit & 1)
            yield fails(f"{block.name} is out of service, but BLOCK_ERR has the bits {bits} and not 15.")
            return


def live_list_bits(device: Subject) -> Iterator[Evidence]:
    """Only a running link master keeps the list, and it is on its own list."""
    first, count = device.nmib.link_master
    if count <= link_master.LIVE_LIST_OFFSET:
        return
    listed = device.read_as(
        link_master.unpack_live_list, Vfd.MANAGEMENT, first + link_master.LIVE_LIST_OFFSET
    )
    if device.address in listed:
        yield holds("Its live list has the bit of its own address set.")
    elif listed:
        yield fails("Its live list has bits set, but not that of its own address.")


def time_epoch(device: Subject) -> Iterator[Evidence]:
    if any(
        record.address == device.address and "CURRENT_TIME" in record.what for record in device.trial.audit
    ):
        yield untested("The audit log shows that fbconfig set its clock.")
        return
    index = device.smib.sync.start + system.CURRENT_TIME_OFFSET
    ticks = as_int(device.read_as(lambda data: decode(TIME_VALUE, data), Vfd.MANAGEMENT, index))
    unset = untested("Its clock is not set, or counts from a year that we did not try.")
    yield _counted_from(TIME_VALUE_YEAR, ticks // TICKS_PER_MS, "Its clock") or unset


def day_epoch(device: Subject) -> Iterator[Evidence]:
    """Only a time of day that the device has stamped itself, and lately, tells the year."""
    stamps = {}
    first, count = device.nmib.link_schedule
    if count > link_master.SCHEDULE_LIST_OFFSET:
        index = first + link_master.SCHEDULE_LIST_OFFSET
        schedules = device.read_as(link_master.ScheduleList.unpack, Vfd.MANAGEMENT, index)
        stamps["The start of its LAS schedule"] = schedules.start_time
    for block in () if device.is_host else device.distinct_blocks():
        for parameter in block.type.parameters:
            if parameter.data_type == TIME_OF_DAY and not parameter.writable:
                stamps[f"{block.name}.{parameter.name}"] = block.read_int(parameter.name)
    yield from filter(None, (_counted_from(TIME_OF_DAY_YEAR, ms, what) for what, ms in stamps.items()))


def _counted_from(assumed: int, milliseconds: int, what: str) -> Evidence | None:
    now = datetime.now(UTC)
    for year in _LIKELY_YEARS:
        elapsed = now - datetime(year, 1, 1, tzinfo=UTC)
        if abs(elapsed.total_seconds() - milliseconds / 1000) < _CLOCK_ERROR.total_seconds():
            text = f"{what} agrees with this computer's clock when counted from {year}"
            return holds(f"{text}.") if year == assumed else fails(f"{text}, not from {assumed}.")
    return None


def trend_order(device: Subject) -> Iterator[Evidence]:
    """Read a running trend twice, and see which way its samples have moved. Hosts use the first ones."""
    for index in device.directory.trends.indices:
        before = TrendReport.unpack(device.read_again(Vfd.FUNCTION_BLOCKS, index))
        seconds = 2 * before.setup.interval / TICKS_PER_MS / 1000
        if not before.setup.used:
            return
        if seconds <= _LONGEST_TREND_WAIT and len(set(before.samples)) > 1:
            device.bus.sleep(seconds)
            after = TrendReport.unpack(device.read_again(Vfd.FUNCTION_BLOCKS, index))
            forwards, backwards = _follows(before, after), _follows(after, before)
            if forwards and not backwards:
                yield holds(f"New samples of trend object {index} come in at the end.")
            elif backwards and not forwards:
                yield fails(f"New samples of trend object {index} come in at the start.")
            else:
                yield untested(f"The samples of trend object {index} did not move along.")
            return


def _follows(earlier: TrendReport, later: TrendReport) -> bool:
    steps = range(1, TREND_SAMPLES - _FEWEST_SHARED_SAMPLES + 1)
    moved = (earlier.samples[step:] for step in steps if earlier.samples[step:] == later.samples[:-step])
    return any(len(set(shared)) > 1 for shared in moved)
