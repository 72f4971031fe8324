"""Finds an image's devices on the bus, makes sure that they are the right ones, and reads their tables."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field, replace

from fbconfig.design.compiler.image import DeviceImage, SegmentImage
from fbconfig.design.compiler.tables import Table, Tables, place_blocks
from fbconfig.errors import NoAnswerError
from fbconfig.online.download.model import Difference
from fbconfig.online.download.steps.device_plan import AbsentBlock
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.concurrent import each
from fbconfig.online.live.device import LiveDevice
from fbconfig.online.live.session import Session
from fbconfig.online.live.tables import Timing, read_tables, read_timing
from fbconfig.progress import Progress
from fbconfig.protocol.application import BlockHeader
from fbconfig.protocol.bus import SmState
from fbconfig.words import address_text

_COMMISSION = "Run `fbconfig commission` first."


@dataclass(frozen=True)
class Mismatch:
    """A device of the project that is not there as the project has it."""

    tag: str
    difference: Difference
    message: str


@dataclass(frozen=True)
class Surveyed:
    device: LiveDevice
    blocks: dict[str, LiveBlock]
    """By slot; those that the project would instantiate too."""
    tables: Tables
    timing: Timing


@dataclass
class Survey:
    found: dict[str, Surveyed] = field(default_factory=dict)
    """By tag."""
    mismatches: list[Mismatch] = field(default_factory=list)
    strangers: list[LiveDevice] = field(default_factory=list)
    """Running devices that the project does not have."""


def survey(
    session: Session,
    image: SegmentImage,
    progress: Progress,
    prepare: Callable[[LiveDevice], LiveDevice] | None = None,
) -> Survey:
    """Find and read the image's devices. `prepare` is given each one first, and returns the one to read."""
    live = session.devices()

    def look_at(wanted: DeviceImage) -> Surveyed | Mismatch:
        progress.check()
        progress.report(wanted.tag, 0, 2, "reading")
        tagged = [device for device in live if device.tag == wanted.tag]
        if not tagged and wanted.device.address in session.silent:
            raise NoAnswerError(
                f"{wanted.tag} does not answer at address {address_text(wanted.device.address)}."
            )
        mismatch = _misplaced(wanted, tagged, live)
        if prepare and not mismatch:
            tagged = [prepare(tagged[0])]
        result = mismatch or _mistyped(wanted, tagged[0]) or _read(wanted, tagged[0])
        progress.report(wanted.tag, 1, 2, "reading")
        return result

    result = Survey(strangers=[d for d in live if d.tag not in image.by_tag and _is_running(d)])
    for wanted, seen in zip(image.devices, each(image.devices, look_at), strict=True):
        if isinstance(seen, Mismatch):
            result.mismatches.append(seen)
        else:
            result.found[wanted.tag] = seen
    return result


def _is_running(device: LiveDevice) -> bool:
    return device.identity.state is SmState.OPERATIONAL


def _misplaced(
    wanted: DeviceImage, tagged: list[LiveDevice], live: Collection[LiveDevice]
) -> Mismatch | None:
    tag, address, device_id = wanted.tag, wanted.device.address, wanted.device.device_id
    if not tagged:
        other = next((f" {d.name} is at its address." for d in live if d.address == address), "")
        message = f"{tag} is not on the bus.{other} Connect it, or run `fbconfig commission`."
        return Mismatch(tag, Difference(tag, "present", "missing"), message)
    places = " and ".join(address_text(device.address) for device in tagged)
    if len(tagged) > 1 or tagged[0].address != address or not _is_running(tagged[0]):
        planned = "none" if address is None else address_text(address)
        message = f"{tag} is at address {places}, and the project says {planned}. {_COMMISSION}"
        return Mismatch(tag, Difference(f"{tag} address", planned, places), message)
    if device_id and tagged[0].device_id != device_id:
        message = f"{tag} is the device {tagged[0].device_id}, not {device_id}. Run `fbconfig replace`."
        return Mismatch(tag, Difference(f"{tag} id", device_id, tagged[0].device_id), message)
    return None


def _mistyped(wanted: DeviceImage, device: LiveDevice) -> Mismatch | None:
    tag, device_type = wanted.tag, wanted.type
    if not device.is_a(device_type):
        message = (
            f"{tag} is a {device.make}, but the project's type is {device_type.key} ({device_type.model}). "
            "Change the project's type, or connect the right device."
        ) + ("" if device.has_files else f" {device.make.missing_files}")
        return Mismatch(tag, Difference(f"{tag} type", device_type.key, str(device.make)), message)
    for slot, block in wanted.blocks.items():
        is_used = block.tag or block.loop or slot in wanted.device.blocks
        if is_used and slot in device_type.by_slot and slot not in device.blocks:
            actual = f" It looks like a {device.type.key}." if device.type else ""
            message = f"{tag} has no block {slot}, which the project uses.{actual}"
            return Mismatch(tag, Difference(f"{tag}.{slot}", "present", "missing"), message)
    return None


def _read(wanted: DeviceImage, device: LiveDevice) -> Surveyed:
    blocks = dict(device.blocks)
    placed = place_blocks(
        wanted, {slot: block.index for slot, block in blocks.items() if slot in wanted.blocks}
    )
    for slot, place in list(placed.items()):
        if slot in blocks:
            placed[slot] = replace(place, type=blocks[slot].type)
        elif slot in wanted.type.by_slot:
            del placed[slot]
        else:
            # Past every real index, so that no entry which the device holds seems to refer to it.
            index = place.index + max(block.index for block in blocks.values())
            placed[slot] = replace(place, index=index)
            blocks[slot] = AbsentBlock(device, replace(place.type, index=index), BlockHeader())
    has_trends = wanted.trends or wanted.device.entries.trends
    tables = read_tables(
        device, [table for table in Table if has_trends or table is not Table.TRENDS], placed
    )
    return Surveyed(device, blocks, tables, read_timing(device))
