"""Drives a valve for a while through its own setpoint or output, and drives it back."""

import math
from dataclasses import replace

from fbconfig.errors import FbconfigError, RefusedError
from fbconfig.online.change import journal
from fbconfig.online.change.holding import Holding, OperatorError
from fbconfig.online.change.journal import Entry
from fbconfig.online.change.meaning import setpoint_for
from fbconfig.online.change.picture import State
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.device import patiently
from fbconfig.protocol.records import leading, mode_text

_NEAR = 0.002
"""Of the span."""
_LONGEST_TRAVEL = 120
"""In seconds."""


def drive(holding: Holding, block: LiveBlock, name: str, value: float) -> None:
    """Write an output block's setpoint or output, once the journal has where the valve was found."""
    target, now = int(block.target_mode()), block.read_float(f"{name}.VALUE")
    entry = holding.entries.get(block) or Entry(target, target, {}, [block.tag], holding.id)
    if entry.driven and (act := _operators_act(block, entry)):
        raise OperatorError(f"{act}, so this has stopped.")
    entry = replace(entry, driven=entry.driven or {name: now}, seen={name: [now, value]})
    try:
        journal.save({block: entry})
    except FbconfigError as error:
        raise RefusedError(f"{block.name} is not moved unless the journal has it. {error}") from None
    holding.entries[block] = entry
    _write(block, name, value)
    holding.entries[block] = replace(entry, seen={name: [value]})
    journal.try_to_save({block: holding.entries[block]})


def watch(holding: Holding) -> None:
    """Raise OperatorError if someone has given a driven valve another mode or value."""
    for block, entry in holding.entries.items():
        if entry.driven and (act := _operators_act(block, entry)):
            raise OperatorError(f"{act}, so this has stopped.")


def drive_back(holding: Holding, block: LiveBlock) -> list[str]:
    """Bring a driven valve to where it was found, unless someone has taken it over. Return the notices."""
    entry, hold = holding.entries[block], holding.holds.get(block)
    [(name, found)] = entry.driven.items()
    notices = []
    if _operators_act(block, entry):
        if block.target_mode() == entry.stop:
            mode = mode_text(leading(entry.stop))
            notices = [f"{block.name} stays in {mode}, at the {name} that someone has given it."]
            entry = replace(entry, target=entry.stop)
            if hold:
                hold.found = hold.final = hold.meanwhile
    else:
        holding.report(block, f"driving {block.name} back")
        entry = holding.entries[block] = replace(entry, seen={name: [*entry.seen[name], found]})
        journal.try_to_save({block: entry})
        _write(block, name, found)
        if not _await_return(holding, block, name):
            notices = [f"{block.name} has its old {name} again, but does not follow it. Check the valve."]
    holding.entries[block] = replace(entry, driven={}, seen={name: [found]} if name[:3] == "OUT" else {})
    journal.try_to_save({block: holding.entries[block]})
    return notices


def ramp_seconds(valve: State, way: float) -> float:
    """Return how long an output block's rate limit takes for a change of its setpoint."""
    rate = valve.number("SP_RATE_UP" if way > 0 else "SP_RATE_DN")
    return abs(way) / rate if rate > 0 else 0


def _write(block: LiveBlock, name: str, value: float) -> None:
    patiently(lambda: block.write(f"{name}.VALUE", int(value) if name.endswith("_D") else value))


def _operators_act(block: LiveBlock, entry: Entry) -> str:
    if (target := block.target_mode()) != entry.stop:
        return f"Someone has put {block.name} in {mode_text(leading(target))}"
    moved = (name for name in entry.driven if not journal.is_unmoved(block, name, entry.seen[name]))
    return next((f"Someone has written {block.name}.{name}" for name in moved), "")


def _await_return(holding: Holding, block: LiveBlock, name: str) -> bool:
    """A block that left its mode too soon would keep the output that it had on the way."""
    valve, bus, cycle = State(block, block.name, {}), block.device.bus, holding.cycle(block)
    scale, ending = valve.scale("PV_SCALE"), "_D" * name.endswith("_D")
    slack = _NEAR * abs(scale.span) if scale else 0

    def way() -> float:
        output = block.read_float(f"OUT{ending}.VALUE")
        return 0 if name[:3] == "OUT" else block.read_float(f"{name}.VALUE") - setpoint_for(valve, output)

    seconds = holding.patience(block) + ramp_seconds(valve, way())
    if not bus.wait_until(lambda: abs(way()) <= slack / 100, seconds):
        return False
    step, last = max(2 * cycle, 1), math.inf
    for _ in range(math.ceil(_LONGEST_TRAVEL / step)):
        before, last = last, block.read_float(f"PV{ending}.VALUE")
        if not abs(last - before) > slack:
            break
        bus.sleep(step)
    return True
