"""The link settings that every link master of a segment needs, derived from its devices."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields, replace
from itertools import pairwise
from typing import Any

from fbconfig.errors import InputError
from fbconfig.library.model import Timing
from fbconfig.project.lookup import find_device, with_device
from fbconfig.project.model import Device, Host, Segment
from fbconfig.project.resolve import ResolvedSegment
from fbconfig.protocol.standard import FIELD_ADDRESSES

USUAL_TIMING = Timing(slot_time=8, response_delay=10, inter_pdu_delay=16)
"""Stands in for a figure that a device's files do not give."""
SPARE_ADDRESSES = 4
"""Stay polled beside the used ones, so that a device can be added without new link settings."""


@dataclass(frozen=True)
class LinkSettings:
    slot_time: int
    """V(ST), in octets of 256 µs."""
    response_delay: int
    """V(MRD), in slot times."""
    inter_pdu_delay: int
    """V(MID), in octets."""
    first_unpolled: int
    """V(FUN)."""
    unpolled_count: int
    """V(NUN)."""

    @property
    def unpolled(self) -> range:
        return range(self.first_unpolled, self.first_unpolled + self.unpolled_count)


SETTING_LABELS = {
    "slot_time": "slot time",
    "response_delay": "response delay",
    "inter_pdu_delay": "inter-PDU delay",
    "first_unpolled": "first unpolled address",
    "unpolled_count": "number of unpolled addresses",
}
SETTING_RANGES = {
    "slot_time": range(1, 4096),
    "response_delay": range(1, 12),
    "inter_pdu_delay": range(121),
    "first_unpolled": FIELD_ADDRESSES,
    "unpolled_count": range(len(FIELD_ADDRESSES) + 1),
}


def link_settings(resolved: ResolvedSegment) -> LinkSettings:
    """Return the derived settings with the project's overrides."""
    network = resolved.segment.network
    given = {field.name: getattr(network, field.name) for field in fields(LinkSettings)}
    overrides = {name: value for name, value in given.items() if value is not None}
    derived = derived_settings(resolved)
    settings = replace(derived, **overrides)
    if "unpolled_count" in overrides:
        return settings
    # A range whose start alone is given still ends where the derived one does.
    return replace(settings, unpolled_count=max(0, derived.unpolled.stop - settings.first_unpolled))


def with_overrides(segment: Segment, overrides: Mapping[str, int | None]) -> Segment:
    """Override link settings. None derives a setting from the devices again."""
    changes: dict[str, Any] = dict(overrides)
    for name, value in overrides.items():
        allowed = SETTING_RANGES[name]
        if value is not None and value not in allowed:
            raise InputError(
                f"The {SETTING_LABELS[name]} goes from {allowed[0]} to {allowed[-1]}, not {value}."
            )
    return replace(segment, network=replace(segment.network, **changes))


def with_link_master(segment: Segment, tag: str, is_master: bool) -> Segment:
    """Make a device a link master or a basic device. A device that becomes basic is no longer the primary."""
    if not is_master and segment.network.primary == tag:
        segment = replace(segment, network=replace(segment.network, primary=""))
    return with_device(segment, replace(find_device(segment, tag), link_master=is_master))


def derived_settings(resolved: ResolvedSegment) -> LinkSettings:
    timing = slowest(device.type.timing for device in resolved.devices)
    unpolled = _unpolled(resolved)
    return LinkSettings(
        timing.slot_time, timing.response_delay, timing.inter_pdu_delay, unpolled.start, len(unpolled)
    )


def slowest(timings: Iterable[Timing]) -> Timing:
    """Return the largest of each figure: what the slowest device can follow (EJA manual, A5.3)."""
    known = list(timings) or [USUAL_TIMING]
    slot_time = max(timing.slot_time or USUAL_TIMING.slot_time for timing in known)
    delay = max(timing.response_delay or USUAL_TIMING.response_delay for timing in known)
    gap = max(timing.inter_pdu_delay or USUAL_TIMING.inter_pdu_delay for timing in known)
    longest_delay = SETTING_RANGES["response_delay"][-1]
    if delay > longest_delay:
        # V(MRD) cannot be that large, so longer slots must give the same time to answer.
        slot_time = max(slot_time, *(-(-t.response_delay * t.slot_time // longest_delay) for t in known))
    return Timing(slot_time, min(delay, longest_delay), gap)


def _unpolled(resolved: ResolvedSegment) -> range:
    """The widest run of unused addresses, less the spare ones. It parts link masters from basic devices."""
    field = FIELD_ADDRESSES
    nodes: list[Device | Host] = [*resolved.segment.devices, *resolved.segment.hosts]
    addresses = (node.address for node in nodes if node.address is not None)
    used = sorted({field.start - 1, field.stop, *(address for address in addresses if address in field)})
    widest = max((range(low + 1, high) for low, high in pairwise(used)), key=len)
    first = min(widest.start + SPARE_ADDRESSES, FIELD_ADDRESSES[-1])
    return range(first, max(first, widest.stop - SPARE_ADDRESSES))
