"""Setting a table entry by hand, and giving it back to the compiler."""

from collections.abc import Mapping
from dataclasses import replace

from fbconfig.design.compiler.allocate import offline_tables
from fbconfig.design.compiler.image import SegmentImage
from fbconfig.design.compiler.manual_entries.entries import fault, hand_entry
from fbconfig.design.compiler.tables import Entry, Places, Table
from fbconfig.errors import InputError
from fbconfig.project.lookup import find_device, with_device
from fbconfig.project.model import Device, Segment

_DECIDING_VCR_FIELDS = ("role", "local_address", "remote_address")


def set_entry(
    segment: Segment, image: SegmentImage, tag: str, table: Table, number: int, entry: Entry
) -> Segment:
    """Set an entry by hand.

    `image` is the segment's. It raises InputError if the entry cannot work among the device's others.

    Overriding a generated VCR fixes its link object too, so that the two stay together and with their wire.
    """
    tables = offline_tables(image)[tag]
    places = tables.places
    try:
        device = _with_entry(find_device(segment, tag), table, number, _given(table, number, entry, places))
        if table is Table.VCRS and (table, number) in tables.origins and entry.used:
            for own, link in tables.link_objects.items():
                if link.vcr == places.vcr_index(number):
                    device = _with_entry(device, Table.LINKS, own, _given(Table.LINKS, own, link, places))
        devices = tuple(replace(d, device=device) if d.tag == tag else d for d in image.devices)
        if why := fault(
            entry, number, offline_tables(replace(image, devices=devices))[tag], image.macrocycle
        ):
            raise InputError(why)
    except InputError as error:
        raise InputError(f"{tag} {table.noun} {number} was not set. {error}") from None
    return with_device(segment, device)


def release_entry(segment: Segment, tag: str, table: Table, number: int) -> Segment:
    return with_device(segment, _with_entry(find_device(segment, tag), table, number, None))


def followed(table: Table, number: int, before: Entry, after: Entry, changed: str, places: Places) -> Entry:
    """Return the entry with the usual values in the fields that depend on the one that changed."""
    if changed == "role" or (
        changed == "remote_address" and before.comparable() == _usual_vcr(number, before, places)
    ):
        return _usual_vcr(number, after, places)
    if changed == "block_index" and not before.used:
        idle = vars(table.entry_type())
        return hand_entry(table, number, {n: v for n, v in vars(after).items() if v != idle[n]}, places)
    return after


def _usual_vcr(number: int, entry: Entry, places: Places) -> Entry:
    """The entry's role and addresses, with the usual values for those in its other fields."""
    return hand_entry(Table.VCRS, number, {n: getattr(entry, n) for n in _DECIDING_VCR_FIELDS}, places)


def _given(table: Table, number: int, entry: Entry, places: Places) -> dict[str, int]:
    """The fields to store. Of a VCR's seventeen, those with their usual values are left out."""
    given = {name: int(value) for name, value in vars(entry).items()}
    hand_entry(table, number, given, places)
    if table is not Table.VCRS:
        return given
    usual = vars(_usual_vcr(number, entry, places))
    return {
        name: value for name, value in given.items() if name in _DECIDING_VCR_FIELDS or value != usual[name]
    }


def _with_entry(device: Device, table: Table, number: int, given: Mapping[str, int] | None) -> Device:
    entries = {**getattr(device.entries, table.value), number: given}
    kept = {n: fields for n, fields in sorted(entries.items()) if fields is not None}
    return replace(device, entries=replace(device.entries, **{table.value: kept}))
