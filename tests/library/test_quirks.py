from dataclasses import replace

import pytest

from fbconfig.errors import InputError
from fbconfig.library.quirks import FILE_NAME, Quirks, parse_quirks, quirks_of, quirks_of_device_id
from fbconfig.library.store.library import Library
from fbconfig.paths import bundled_library

EJA = "594543/0003/020201"
FOLDERS = sorted(path.parent for path in bundled_library().glob(f"*/*/{FILE_NAME}"))


def test_another_type_of_the_same_maker_has_none_of_the_quirks():
    eja = Library().get(EJA)
    assert eja.quirks.store_seconds == 60
    assert replace(eja, device_type=0x000C).quirks == Quirks()


@pytest.mark.parametrize(
    ("device_id", "seconds"),
    [("5945430003J0001", 60), ("5945430008J0001", 60), ("594543000CJ0001", 0), ("594543", 0), ("../..", 0)],
)
def test_a_device_id_tells_the_type(device_id, seconds):
    assert quirks_of_device_id(device_id).store_seconds == seconds


def test_files_that_a_project_carries_get_the_quirks_but_do_not_hold_them():
    files = Library().files(EJA)
    carried = Library({EJA: files}).get(EJA)
    assert not carried.bundled and carried.quirks.store_seconds == 60
    assert FILE_NAME not in {name.lower() for name in (*files, *carried.sources)}


def test_the_two_eja_types_differ_only_in_their_firmware():
    assert replace(quirks_of(0x594543, 8), firmware=Quirks().firmware) == quirks_of(0x594543, 3)


@pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: f"{folder.parent.name}/{folder.name}")
def test_bundled_quirks_name_parameters_that_the_type_has(folder):
    library = Library()
    kind = library.get(library.keys_in(f"{folder.parent.name}/{folder.name}")[-1])
    q = kind.quirks
    named = {
        *(q.trim.command, q.trim.status, q.trim.zero_point, q.flow.rated, q.flow.kind, q.sensor_tracking),
        *(q.level.coefficients, q.level.scale, q.display.kind),
        *(q.simulation_switch.parameter, q.firmware.protection, q.firmware.error),
        *(*q.main_values, *q.echoed_conditions, *q.fixed_quantity_units),
    }
    assert q != Quirks()
    assert named - {""} <= {name for block in kind.blocks for name in block.by_name}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("store_second = 60", "unknown key store_second.*store_seconds"),
        ("[trim]\ncomand = 'X'", "unknown key trim.comand"),
        ("store_seconds = true", "store_seconds must be a whole number"),
        ("needs_gain = 1", "needs_gain must be true or false"),
        ("main_values = 'X'", "main_values must be a list of texts"),
        ("trim = 1", "trim must be a table"),
        ("[trim]\nsequence = 'x'", "trim.sequence must be one of point, mode"),
        ("store_seconds =", "Invalid value"),
    ],
)
def test_a_faulty_file_is_refused_with_its_cause(text, words):
    with pytest.raises(InputError, match=f"q.toml cannot be read.*{words}"):
        parse_quirks(text, "q.toml")
