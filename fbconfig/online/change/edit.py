"""What a change does to one block, as its planner states it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto

from fbconfig.online.change.effects import EffectKind
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.device import LiveDevice
from fbconfig.protocol.datatypes import Mode, Value
from fbconfig.protocol.records import leading


class Upset(Enum):
    """What happens to a block's outputs during a change, whatever its mode."""

    FALSE_VALUES = auto()
    """They may look good, and yet not be the process's."""
    PAUSE = auto()
    """They may be bad or missing for a while."""
    END = auto()
    """They do not come back."""


@dataclass
class BlockEdit:
    """The executor changes the block's mode, setpoint and output. The change's work writes the rest."""

    block: LiveBlock
    name: str = ""
    """What the plan calls it, where that is not the name that it has now."""
    values: Mapping[str, Value] = field(default_factory=dict)
    """The whole new values of the settings that the work writes."""
    needs: Mode | None = None
    """Man, for which OOS will do, or OOS."""
    upset: Upset | None = None
    final: int | None = None
    """Its target afterwards, where that is not the one that it has."""
    given: Mapping[str, Value] = field(default_factory=dict)
    """The setpoint and output that it gets in place of its own."""
    starts: str = ""
    """Why it is put in service with `final` and `given`, if it is."""
    is_operated: bool = False
    """`final` and `given` are an operator's. The work writes them, unless the executor holds the block."""
    is_new: bool = False
    """It gets another job, so nothing of its present one is kept."""
    predecessor: LiveBlock | None = None
    """The running block whose job it takes over, with its mode, setpoint and output."""
    is_rewired: bool = False
    leaves: bool = False
    """Its device restarts or leaves the bus, so the executor does not look for it afterwards."""
    risk: str = ""
    """Why the valves that it drives may move, where only the planner can know. It needs consent."""
    on_purpose: str = ""
    """Why those valves move, where that is what the user asked for. It needs no consent."""
    driven_in: Mode | None = None
    """The mode in which the work moves this valve itself. Its `risk` then counts even if it is stopped."""
    effects: Sequence[tuple[EffectKind, str]] = ()
    """What the work itself does to a block outside any loop. Each text completes a sentence about it."""
    read: Mapping[str, Value] = field(default_factory=dict)
    """What the planner has read of it. With ST_REV, the change is refused if that has moved on."""

    def __post_init__(self) -> None:
        self.name = self.name or self.block.name


def leaving(device: LiveDevice, upset: Upset, why: str) -> list[BlockEdit]:
    """Return the edits for a device that restarts or leaves the bus. `why` completes "when PV-1 ..."."""
    functions = (block for block in device.blocks.values() if block.type.is_function_block)
    risk = f"it may go to its fail position when {device.name} {why}"
    edits = []
    for block in functions:
        if leading(block.target_mode()) is not Mode.OOS:
            edits.append(BlockEdit(block, upset=upset, leaves=True, risk=risk * block.type.is_output))
        elif has_a_valve(block):
            edits.append(BlockEdit(block, leaves=True, risk=risk))
    return edits


def has_a_valve(block: LiveBlock) -> bool:
    """Tell whether an output block is set up, so that its valve may stand open while it is stopped."""
    is_output = block.type.is_output and bool(block.tag) and "CHANNEL" in block.type.by_name
    return is_output and block.read_int("ST_REV") > 0 and block.read_int("CHANNEL") > 0
