"""Where the manuals of the bundled devices differ from each other."""

from dataclasses import dataclass

from fbconfig_drivers.simulator.traits import KIND, Trait, Traits


@dataclass(frozen=True)
class Dialect:
    """The defaults hold for a device whose manual is not at hand."""

    direct_needs_equal_scales: bool = True
    needs_alert_key: bool = False
    needs_gain: bool = False
    needs_rising_scales: bool = False
    alarm_limits_within_scale: bool = False
    """An alarm limit outside the scale is refused, and limits out of rank are a configuration error."""
    uncertain_beyond_scale: bool = False
    passes_uncertain_detail: bool = False
    """An AI keeps the sub-status of an uncertain channel."""
    yokogawa_pid: bool = False
    """I-PD in Auto and RCas, PI-D in Cas, and each change is added to BKCAL_IN."""
    lowest_reported_priority: int = 2
    checks_remote_index: bool = True
    traits: Traits = KIND
    """Those that its manual states, which it has in the ordinary simulator too."""
    factory_macrocycle_ms: int = 0
    factory_starts_ms: tuple[tuple[str, int], ...] = ()


YOKOGAWA, ABB, HONEYWELL = 0x594543, 0x000320, 0x48574C

_DIALECTS = {
    YOKOGAWA: Dialect(
        direct_needs_equal_scales=False,
        yokogawa_pid=True,
        lowest_reported_priority=3,
        checks_remote_index=False,
        factory_macrocycle_ms=500,
        factory_starts_ms=(("AI1", 0), ("AI2", 250)),
    ),
    ABB: Dialect(
        needs_gain=True,
        passes_uncertain_detail=True,
        traits=frozenset({Trait.ZERO_PERIODS, Trait.STALE_SCHEDULE}),
    ),
    HONEYWELL: Dialect(
        needs_alert_key=True,
        needs_gain=True,
        needs_rising_scales=True,
        alarm_limits_within_scale=True,
        uncertain_beyond_scale=True,
    ),
}


def dialect_of(manufacturer: int) -> Dialect:
    return _DIALECTS.get(manufacturer, Dialect())
