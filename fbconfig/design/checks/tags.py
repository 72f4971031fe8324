"""Tags: a device holds 32 visible ASCII characters, and a host finds things by them."""

from collections.abc import Iterator
from typing import NamedTuple

from fbconfig.design.checks.context import Context
from fbconfig.design.findings import Finding, Severity, error, warning
from fbconfig.project.model import Project, Segment
from fbconfig.project.naming import TAG_LENGTH
from fbconfig.words import address_text


class _Tagged(NamedTuple):
    tag: str
    is_device: bool
    owner: str


def _tagged(segment: Segment) -> Iterator[_Tagged]:
    for device in segment.devices:
        at = "" if device.address is None else f" at {address_text(device.address)}"
        yield _Tagged(device.tag, True, f"the device{at}")
        for slot, block in device.blocks.items():
            if block.tag:
                yield _Tagged(block.tag, False, f"{slot} of {device.tag}")


def _hosted(segment: Segment) -> Iterator[_Tagged]:
    """One host serves many segments, and its names never go into a device."""
    for host in segment.hosts:
        yield _Tagged(host.name, True, "a host")
        yield from (_Tagged(tag, False, f"a block of {host.name}") for tag in host.blocks)


def tag_findings(context: Context) -> Iterator[Finding]:
    exact: dict[tuple[str, bool], _Tagged] = {}
    alike: dict[str, _Tagged] = {}
    for item in _tagged(context.segment):
        tag = item.tag
        yield from _spelling(tag, context.rules.tag_length_warning)
        if (first := exact.setdefault((tag.rstrip(), item.is_device), item)) is not item:
            message = f"{tag} is the tag of both {first.owner} and {item.owner}. Rename one."
            yield error("tag-duplicate", tag, message)
        elif (first := alike.setdefault(tag.casefold(), item)) is not item:
            message = f"{tag} ({item.owner}) is easily taken for {first.tag} ({first.owner}). Rename one."
            yield warning("tag-alike", tag, message)
    for item in _hosted(context.segment):
        if (first := exact.setdefault((item.tag, item.is_device), item)) is not item:
            message = f"{item.tag} is the tag of both {first.owner} and {item.owner}. Rename one."
            yield error("tag-duplicate", item.tag, message)
    yield from _device_ids(context.segment)


def _spelling(tag: str, usual_length: int) -> Iterator[Finding]:
    if odd := sorted({character for character in tag if not " " <= character <= "~"}):
        listed = ", ".join(map(repr, odd))
        yield error("tag-characters", tag, f"{tag} holds {listed}, but a tag is plain ASCII. Rename it.")
    elif " " in tag:
        yield warning("tag-characters", tag, f"'{tag}' holds a blank, which some hosts refuse. Use a hyphen.")
    if len(tag) > TAG_LENGTH:
        message = f"{tag} has {len(tag)} characters, but a device holds {TAG_LENGTH}. Shorten it."
        yield error("tag-length", tag, message)
    elif len(tag) > usual_length:
        message = f"{tag} has {len(tag)} characters, and some devices and hosts take only {usual_length}."
        yield warning("tag-length", tag, f"{message} Shorten it.")


def _device_ids(segment: Segment) -> Iterator[Finding]:
    owners: dict[str, str] = {}
    for device in segment.devices:
        if device.device_id in owners:
            message = f"{owners[device.device_id]} and {device.tag} both have the id {device.device_id}."
            yield error("id-duplicate", device.tag, f"{message} Assign another device to one of them.")
        elif device.device_id:
            owners[device.device_id] = device.tag


def plant_tag_findings(project: Project) -> Iterator[Finding]:
    homes: dict[tuple[str, bool], Segment] = {}
    for segment in project.segments:
        for item in _tagged(segment):
            home = homes.setdefault((item.tag, item.is_device), segment)
            if home is not segment:
                message = f"{item.tag} is a tag on both {home.name} and {segment.name}. Rename one."
                yield Finding(Severity.ERROR, "tag-duplicate", item.tag, message, segment.name)
