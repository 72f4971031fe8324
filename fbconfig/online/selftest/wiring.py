"""The tests of link objects, which only another host's configuration can confirm."""

from collections.abc import Iterator

from fbconfig.library.model import Role
from fbconfig.online.selftest.authorship import echo
from fbconfig.online.selftest.results import Evidence, Result, fails, holds, untested
from fbconfig.online.selftest.subject import Subject
from fbconfig.protocol import vcr
from fbconfig.protocol.application import LinkObject, LinkService
from fbconfig.protocol.bus import Vfd

_ROLES: dict[int, vcr.VcrRole] = {
    LinkService.PUBLISHER: vcr.VcrRole.PUBLISHER,
    LinkService.SUBSCRIBER: vcr.VcrRole.SUBSCRIBER,
}


def local_links(device: Subject) -> Iterator[Evidence]:
    links = device.wiring.link_objects.items()
    found = [_direction(device, number, link) for number, link in links if link.service == LinkService.LOCAL]
    yield from _unless_echo(device, found)


def _direction(device: Subject, number: int, link: LinkObject) -> Evidence:
    roles = (_role(device, link.local_index), _role(device, link.remote_index))
    local, remote = map(device.wiring.places.name_at, (link.local_index, link.remote_index))
    text = f"Link object {number} has {local} as its local index and {remote} as its remote index"
    if roles == (Role.INPUT, Role.OUTPUT):
        return holds(f"{text}.")
    if roles == (Role.OUTPUT, Role.INPUT):
        return fails(f"{text}, so the output comes first.")
    return untested(f"{text}, and we do not know these as an input and an output.")


def _role(device: Subject, index: int) -> Role | None:
    block = device.block_of(index)
    parameter = block.type.by_offset.get(index - block.index) if block else None
    return parameter.role if parameter else None


def link_vcrs(device: Subject) -> Iterator[Evidence]:
    links = device.wiring.link_objects.items()
    first = next(((number, link) for number, link in links if link.service in _ROLES), None)
    yield from _unless_echo(device, [_vcr_of(device, *first)] if first else [])


def _vcr_of(device: Subject, number: int, link: LinkObject) -> Evidence:
    text, role = f"Link object {number} has {link.vcr} in its VCR field", _ROLES[link.service]
    if link.vcr not in device.vcr_indices:
        return fails(f"{text}, which is the index of no VCR.")
    found = device.read_as(vcr.VcrEntry.unpack, Vfd.MANAGEMENT, link.vcr).role
    if found != role:
        return fails(f"{text}, and that VCR has the role 0x{found:02X}, not 0x{role:02X}.")
    return holds(f"{text}, which is the index of a {role.name.lower()}.")


def _unless_echo(device: Subject, found: list[Evidence]) -> list[Evidence]:
    """What agrees with us counts only if we did not write it. What disagrees counts always."""
    if any(each.result is Result.HOLDS for each in found) and (reason := echo(device)):
        return [*(each for each in found if each.result is not Result.HOLDS), untested(reason)]
    return found
