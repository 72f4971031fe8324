"""The traits that show only in the messages of a served segment."""

from fbconfig_drivers.fda.manner import Manner
from fbconfig_drivers.simulator.traits import Trait, Traits


def manner_of(traits: Traits) -> Manner:
    return Manner(
        joins=Trait.JOINED_DATAGRAMS in traits,
        marks_alignment=Trait.PAD_BITS in traits,
        pads=Trait.PAD_BYTES in traits,
        tries_connections=bool(traits & {Trait.DENIED_CONNECTION, Trait.SERVER_VCR, Trait.CLOSED_INTERFACE}),
    )
