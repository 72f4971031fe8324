"""Giving a transmitter the polynomial that turns its tank's level into volume."""

from functools import partial

from fbconfig.design.curves import LevelFit
from fbconfig.errors import RefusedError
from fbconfig.library.values.plain import Plain
from fbconfig.library.values.scale import Scale
from fbconfig.online.change.change import Change, Result
from fbconfig.online.change.writes import (
    plan_settings,
    settings_change,
)
from fbconfig.online.live.lookup import find_device, find_transducer, require_unlocked
from fbconfig.online.live.session import Session
from fbconfig.online.maintenance.rerange import Range, new_scale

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


def plan_tank_level(session: Session, name: str, fit: LevelFit, pressures: Range) -> Change[Result]:
    """Plan to write a level polynomial. `pressures` are those of the empty and the full tank."""
    device = find_device(session, name)
    level = device.quirks.level
    if not level.coefficients:
        raise RefusedError(f"{device.name} is not of a type that is known to have a level polynomial.")
    block = find_transducer(session, name, level.coefficients, "a level polynomial")
    require_unlocked(device)
    settings: dict[str, Plain] = {level.coefficients: list(fit.coefficients)}
    tank = Scale.of(
        new_scale(block, level.scale, pressures) if pressures != Range() else block.read(level.scale)
    )
    if pressures != Range():
        settings[level.scale] = pressures.as_scale()
    factors = ", ".join(f"{factor:g}" for factor in fit.coefficients)
    steps = [
        f"{block.name}.{level.coefficients} becomes {factors}.",
        f"From empty to full, the tank gives {tank}.",
    ]
    text = (
        f"{block.name} has the polynomial. An AI on the level channel, with XD_SCALE in %, gives the volume."
    )
    title, writes = f"Level polynomial of {device.name}", plan_settings(block, settings)
    return settings_change(session, title, writes, partial(Result, text), steps, fit_warnings(fit))
