"""The ways in which a simulated segment can be as awkward as a real one may be.

A trait is played where its behaviour lives, with `Trait.NAME in link.traits`.
"""

from collections.abc import Iterable
from enum import Enum

from fbconfig.errors import InputError
from fbconfig.suggest import nearest


class Trait(Enum):
    """A value is the name that `--trait` takes. The simulator's page says what each one does."""

    ZERO_PERIODS = "zero-periods"
    FIXED_PERIODS = "fixed-periods"
    STOPPED_SETTINGS = "stopped-settings"
    STALE_SCHEDULE = "stale-schedule"
    ROUNDED_FLOATS = "rounded-floats"
    BIT_STRING_TREND = "bit-string-trend"
    DIAGNOSTIC_ALERTS = "diagnostic-alerts"
    NODELESS_PUBLISHERS = "nodeless-publishers"
    SERVER_VCR = "server-vcr"
    DENIED_CONNECTION = "denied-connection"
    BUSY = "busy"
    BARE_ERRORS = "bare-errors"
    UNCONFIRMED_ADDRESS = "unconfirmed-address"
    CLOSED_INTERFACE = "closed-interface"
    SHORT_T3 = "short-t3"
    JOINED_DATAGRAMS = "joined-datagrams"
    PAD_BITS = "pad-bits"
    PAD_BYTES = "pad-bytes"


Traits = frozenset[Trait]

KIND: Traits = frozenset()
STRICT: Traits = frozenset(Trait) - {
    Trait.FIXED_PERIODS,
    Trait.CLOSED_INTERFACE,
    Trait.SHORT_T3,
    Trait.PAD_BYTES,
}
"""The traits that are played together, and with which a loop can still be brought up."""


def chosen_traits(strict: bool, names: Iterable[str]) -> Traits:
    """Return the traits with these names, and with `strict` also those that are played together."""
    return frozenset(map(_named, names)) | (STRICT if strict else KIND)


def traits_text(traits: Traits) -> str:
    """Say in a sentence which traits are played, or return an empty text for none."""
    names = ", ".join(trait.value for trait in Trait if trait in traits)
    return f"It plays these traits: {names}." if names else ""


def _named(name: str) -> Trait:
    try:
        return Trait(name.strip().casefold())
    except ValueError:
        known = [trait.value for trait in Trait]
        raise InputError(
            f"The simulator has no trait '{name}'.{nearest(name, known)} Its traits are {', '.join(known)}."
        ) from None
