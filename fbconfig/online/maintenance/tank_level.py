"""Giving a transmitter the polynomial that turns its tank's level into volume."""

from collections.abc import Mapping
from functools import partial

from fbconfig.design.curves import LevelFit
from fbconfig.errors import RefusedError
from fbconfig.library.values.scale import Scale
from fbconfig.online.change.block_settings import settings_edit, write_settings
from fbconfig.online.change.downstream import Hold, input_blocks, plan_hold, wires_on_bus
from fbconfig.online.change.procedure import (
    Procedure,
    Result,
    checked,
    closing_words,
    find_device,
    find_transducer,
    require_unlocked,
)
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.session import Session
from fbconfig.online.maintenance.rerange import Range, new_scale
from fbconfig.progress import Progress
from fbconfig.protocol.datatypes import Value

POOR_FIT = 1.0
"""In percent of the full volume."""


def fit_words(fit: LevelFit) -> str:
    return f"The polynomial is at most {fit.worst_error:.2f} % of the full volume off the given points."


def fit_warnings(fit: LevelFit) -> list[str]:
    warnings = ["The fit is poor. A characterizer block can follow the table more closely."] * (
        fit.worst_error > POOR_FIT
    )
    return warnings + ["Somewhere the polynomial falls while the level rises. Give more points."] * (
        not fit.rises
    )


def plan_tank_level(session: Session, name: str, fit: LevelFit, pressures: Range) -> Procedure:
    """Plan to write a level polynomial. `pressures` are those of the empty and the full tank."""
    device = find_device(session, name)
    level = device.quirks.level
    if not level.coefficients:
        raise RefusedError(f"{device.name} is not of a type that is known to have a level polynomial.")
    block = find_transducer(session, name, level.coefficients, "a level polynomial")
    require_unlocked(device)
    values = checked(block, {level.coefficients: list(fit.coefficients)})
    if pressures != Range():
        values[level.scale] = new_scale(block, level.scale, pressures)
    tank = Scale.of(values.get(level.scale) or block.read(level.scale))
    hold = plan_hold(session, input_blocks(block.device), wires_on_bus(session))
    factors = ", ".join(f"{factor:g}" for factor in fit.coefficients)
    steps = [
        f"{block.name}.{level.coefficients} becomes {factors}.",
        f"From empty to full, the tank gives {tank}.",
        *hold.steps,
        f"{block.name} is out of service meanwhile, and its measurements are bad.",
    ]
    perform = partial(_perform, session, block, values, hold)
    return Procedure(
        f"Level polynomial of {block.device.name}", steps, perform, [*fit_warnings(fit), *hold.warnings]
    )


def _perform(
    session: Session, block: LiveBlock, values: Mapping[str, Value], hold: Hold, progress: Progress
) -> Result:
    progress.report(block.name, 0, 1, "Writing")
    with hold.held():
        write_settings(block, values, progress)
    text = (
        f"{block.name} has the polynomial. An AI on the level channel, with XD_SCALE in %, gives the volume."
    )
    return Result(text + closing_words(block), edit=settings_edit(session, block, values))
