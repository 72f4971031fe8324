"""Addresses, link masters and link settings: whatever keeps a device off the live list."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from fbconfig.design.checks.context import Context
from fbconfig.design.compiler.link_settings import (
    SETTING_LABELS,
    SETTING_RANGES,
    LinkSettings,
    link_settings,
    with_link_master,
    with_overrides,
)
from fbconfig.design.findings import Finding, QuickFix, error, warning
from fbconfig.project.edits import find_device, with_device
from fbconfig.project.model import Device, Segment
from fbconfig.protocol.standard import FIELD_ADDRESSES
from fbconfig.words import address_text

_TIMING = ("slot_time", "response_delay", "inter_pdu_delay")


def address_findings(context: Context) -> Iterator[Finding]:
    settings = link_settings(context.resolved)
    owners: dict[int, Device] = {}
    for device in context.segment.devices:
        yield from _address(context, device, settings, owners)
    yield from _link_masters(context)
    yield from _settings(context, settings)
    yield from _device_count(context)


def _address(
    context: Context, device: Device, settings: LinkSettings, owners: dict[int, Device]
) -> Iterator[Finding]:
    tag, address = device.tag, device.address
    if address is None:
        message = f"{tag} has no address. Give it a free one."
        yield error("address-missing", tag, message, _move(context, device, settings))
        return
    at = f"{tag} is at {address_text(address)}"
    if address not in FIELD_ADDRESSES:
        keeper = "hosts and bridges" if address < FIELD_ADDRESSES[0] else "new and visiting devices"
        message = f"{at}, which is reserved for {keeper}. Give it an address from 0x14 to 0xF7."
        yield error("address-reserved", tag, message, _move(context, device, settings))
    elif (first := owners.setdefault(address, device)) is not device:
        message = f"{at}, and so is {first.tag}. Give one of them a free address."
        yield error("address-duplicate", tag, message, _move(context, device, settings))
    elif address in settings.unpolled:
        span = f"{address_text(settings.unpolled[0])} to {address_text(settings.unpolled[-1])}"
        message = f"{at}, in the unpolled range {span}, so it would never appear. Move it, or the range."
        yield error("address-unpolled", tag, message)
    elif device.link_master and settings.unpolled and address > settings.first_unpolled:
        message = (
            f"The link master {at}, among the basic devices. "
            f"Move it below {address_text(settings.first_unpolled)}."
        )
        yield warning("link-master-address", tag, message, _move(context, device, settings))


def _move(context: Context, device: Device, settings: LinkSettings) -> QuickFix | None:
    """To the first free address that is polled. It is chosen when the fix is applied."""
    polled = [a for a in FIELD_ADDRESSES if a not in settings.unpolled]
    polled = [a for a in polled if all(host.address != a for host in context.segment.hosts)]
    if not set(polled) - {other.address for other in context.segment.devices}:
        return None

    def edit(segment: Segment) -> Segment:
        free = set(polled) - {other.address for other in segment.devices}
        address = (min if device.link_master else max)(free, default=device.address)
        return with_device(segment, replace(find_device(segment, device.tag), address=address))

    return context.fix(f"Give {device.tag} a free address", edit)


def _link_masters(context: Context) -> Iterator[Finding]:
    for device in context.resolved.devices:
        tag = device.device.tag
        if device.device.link_master and not device.type.link_master:
            message = (
                f"{tag} is marked as a link master, which a {device.type.model} cannot be. Make it basic."
            )
            fix = context.fix(
                f"Make {tag} a basic device", partial(with_link_master, tag=tag, is_master=False)
            )
            yield error("link-master-unable", tag, message, fix)
    primary, name = context.segment.network.primary, context.segment.name
    masters = {device.tag: device.address or 0 for device in context.segment.devices if device.link_master}
    if primary and primary not in masters:
        message = (
            f"{primary} should be the LAS of {name}, but is not one of its link masters. Choose one that is."
        )
        yield error("primary-unknown", name, message)
    elif primary and masters[lowest := min(masters, key=masters.__getitem__)] < masters[primary]:
        yield warning(
            "primary-address",
            primary,
            f"{primary} should be the LAS, but {lowest} has a lower address and would take over first. "
            "Swap their addresses.",
        )


def _derive(context: Context, name: str) -> QuickFix:
    label = f"Derive the {SETTING_LABELS[name]} from the devices"
    return context.fix(label, lambda segment: with_overrides(segment, {name: None}))


def _settings(context: Context, settings: LinkSettings) -> Iterator[Finding]:
    where = context.segment.name
    for name, allowed in SETTING_RANGES.items():
        if (value := getattr(settings, name)) not in allowed:
            message = f"The {SETTING_LABELS[name]} of {where} is {value}. Set {allowed[0]} to {allowed[-1]}."
            yield error("link-setting", where, message, _derive(context, name))
    if settings.unpolled and settings.unpolled[-1] > FIELD_ADDRESSES[-1]:
        message = f"The unpolled range of {where} runs past 0xF7, so no new device would appear. Shorten it."
        yield error("link-setting", where, message, _derive(context, "unpolled_count"))
    for device in context.resolved.devices:
        tag, needs = device.device.tag, device.type.timing
        # What counts of the response delay is the time that it stands for.
        delay = -(-needs.response_delay * needs.slot_time // max(1, settings.slot_time))
        for name, least in zip(_TIMING, (needs.slot_time, delay, needs.inter_pdu_delay), strict=True):
            if getattr(settings, name) < least and getattr(context.segment.network, name) is not None:
                yield error(
                    "link-too-fast",
                    tag,
                    f"{tag} needs a {SETTING_LABELS[name]} of at least {least}, but {where} has "
                    f"{getattr(settings, name)}, so it would never appear. Raise it.",
                    _derive(context, name),
                )


def _device_count(context: Context) -> Iterator[Finding]:
    name, count, rules = context.segment.name, len(context.segment.devices), context.rules
    for limit, report in ((rules.devices_error, error), (rules.devices_warning, warning)):
        if count > limit:
            yield report("device-count", name, f"{name} has {count} devices, more than {limit}. Split it.")
            return
