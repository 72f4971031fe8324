from dataclasses import fields, is_dataclass, replace

import pytest

from fbconfig.library.store.library import Library
from fbconfig.project import edits
from fbconfig.project.diff import diff
from fbconfig.project.storage.text import dumps, loads
from tests.support.projects import everything, plant


@pytest.fixture(scope="module")
def said():
    library = Library()
    return lambda old, new: [f"{change.where}: {change.text}" for change in diff(old, new, library)]


def edited(*pairs):
    text = dumps(plant())
    for old, new in pairs:
        assert old in text
        text = text.replace(old, new, 1)
    return loads(text)


def test_changes_in_words(said):
    new = edited(("GAIN = 0.5", "RATE = 2"), ("= 500", "= 250"), ("metres = 400", "metres = 450"))
    assert said(plant(), new) == [
        "FIC-101: RATE is set to 2.",
        "FIC-101: GAIN is no longer set (it was 0.5).",
        "F-101: The period changes from 500 ms to 250 ms.",
        "SEG-01: The cable from supply to JB-1 (450 m, type A) is added.",
        "SEG-01: The cable from supply to JB-1 (400 m, type A) is removed.",
    ]


def test_order_and_spelling_are_no_change(said):
    new = edited(('"Indirect square root"', "3"), ('"m³/h"', '"m3/h"'), ("RESET = 5.0", "RESET = 5"))
    assert said(plant(), replace(new, segments=new.segments[::-1])) == []


def test_a_new_name_is_one_change(said):
    new = edits.rename_device(plant(), "SEG-01", "FT-101", "FT-111")
    new = edits.rename_block(new, "SEG-01", "FV-101", "PID1", "FIC-111")
    new = edits.rename_segment(edits.rename_loop(new, "SEG-01", "F-101", "F-111"), "SEG-02", "South")
    assert said(plant(), new) == [
        "South: The segment is renamed from SEG-02.",
        "FT-111: The device is renamed from FT-101.",
        "F-111: The loop is renamed from F-101.",
        "FV-101: The tag of PID1 changes from FIC-101 to FIC-111.",
    ]


def test_a_removed_device_and_what_goes_with_it(said):
    new = edits.with_segment(plant(), edits.remove_device(plant().segments[0], "FT-101"))
    assert said(plant(), new)[:3] == [
        "FT-101: The device is removed (it was a 594543/0003/020201).",
        "F-101: The block FI-101 is removed.",
        "F-101: The wire FI-101.OUT -> FIC-101.IN is removed.",
    ]


def variants(value):
    """Each copy of a value that differs from it in one leaf."""
    if is_dataclass(value):
        for field in fields(value):
            if field.name not in ("proved", "fingerprint"):  # these follow from the rest
                yield from (
                    replace(value, **{field.name: new}) for new in variants(getattr(value, field.name))
                )
    elif isinstance(value, dict):
        yield from ({**value, key: new} for key, item in value.items() for new in variants(item))
    elif isinstance(value, tuple | list):
        for n, item in enumerate(value):
            yield from (type(value)([*value[:n], new, *value[n + 1 :]]) for new in variants(item))
    elif isinstance(value, bool):
        yield not value
    elif value is not None:
        yield value + {str: "x", bytes: b"x"}.get(type(value), 1)


def test_no_change_goes_unsaid(said):
    changed = [new for new in variants(everything()) if new != everything()]
    assert len(changed) > 100
    assert [new for new in changed if not said(everything(), new)] == []
