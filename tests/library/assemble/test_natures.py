"""Settings, commands, calibration and a device's own values, told apart in an invented positioner."""

import shutil

import pytest

from fbconfig.library.model import Nature
from fbconfig.library.store.library import Library
from tests import DATA

SETTING, COMMAND, CALIBRATION, OWN, DOUBTFUL = (Nature.SETTING, *Nature)
CHOICES = 'ENUMERATED (1) { { 0, "A" }, { 1, "B" } }'
# By name: the type, more attributes, and the model-labelled nature.
SIMPLE = {
    "FIND_STOPS": (CHOICES, "", COMMAND),
    "VST_COMMAND": ("UNSIGNED_INTEGER (2)", "", COMMAND),
    "CLEAR_STATUS": (CHOICES, "", COMMAND),
    "PROCEDURE": ('ENUMERATED (1) { { 0, "No action" }, { 1, "Start the test" } }', "", COMMAND),
    "STEP": (CHOICES, "CLASS CONTAINED & DYNAMIC;", COMMAND),
    "KICK": ("UNSIGNED_INTEGER (1)", "", OWN),
    "OPEN_STOP_ADJUSTMENT": ("FLOAT", "", CALIBRATION),
    "STOP_LO_POS": ("FLOAT", "", CALIBRATION),
    "VALUE_7": ("FLOAT", 'LABEL "Pressure calibration factor";', CALIBRATION),
    "CYCLE_CNTR": ("UNSIGNED_INTEGER (4)", "", OWN),
    "VALVE_SN": ("ASCII (8)", "", OWN),
    "SECRET": (CHOICES, "", OWN),
    "RAW_OFFSET": ("FLOAT", "", DOUBTFUL),
    "VALUE_8": ("FLOAT", "", DOUBTFUL),
    "CYCLE_CNTR_LIM": ("UNSIGNED_INTEGER (4)", "", SETTING),
    "SERVO_RESET": ("FLOAT", "", SETTING),
    "START_TYPE": ('ENUMERATED (1) { { 0, "None" }, { 1, "Restart warm" } }', "", SETTING),
    "ACT_FAIL_ACTION": ('ENUMERATED (1) { { 0, "Close" }, { 1, "Open" } }', "", SETTING),
    "VALUE_9": ("FLOAT", "CLASS CONTAINED & TUNE;", SETTING),
}
RECORDS = {
    "CYCLE_COUNTER_A_ALERT": {
        "CYCLE_COUNTER": ("UNSIGNED_INTEGER (4)", OWN),
        "ALERT_POINT": ("UNSIGNED_INTEGER (4)", SETTING),
        "DEADBAND": ("FLOAT", SETTING),
        "ENABLE": (CHOICES, SETTING),
    },
    "TRAVEL_CALIBRATION": {"WHO": ("ASCII (8)", CALIBRATION), "HI": ("FLOAT", CALIBRATION)},
    "POSITION_EXTREMES": {"FINAL_VALUE_MAX": ("FLOAT", OWN)},
    "OFFLINE_DIAGNOSTIC": {"COMMAND": (CHOICES, COMMAND), "SAMPLING_TIME": ("FLOAT", SETTING)},
}


def variable(name, kind, more):
    return f"VARIABLE {name.lower()} {{ {more} TYPE {kind}{'' if kind.endswith('}') else ';'} }}"


def source():
    lines = (DATA / "library/ABCDE0/0007/0101.ddl").read_text("utf-8").splitlines()[:4]
    lines += [variable(name, kind, more) for name, (kind, more, _) in SIMPLE.items()]
    for name, members in RECORDS.items():
        lines += [variable(f"m_{member}", kind, 'LABEL "float";') for member, (kind, _) in members.items()]
        listed = " ".join(f"{member}, m_{member.lower()};" for member in members)
        lines.append(f"RECORD {name.lower()} {{ MEMBERS {{ {listed} }} }}")
    added = " ".join(f"ADD {name}, {name.lower()};" for name in (*SIMPLE, *RECORDS))
    lines += [
        "METHOD go { DEFINITION { put_unsigned_value(ITEM_ID(kick), 0, 3); send_value(ITEM_ID(kick), 0); } }",
        "COLLECTION no_download_own OF VARIABLE { MEMBERS { M1, secret; } }",
        f"transducer_block LIKE BLOCK __generic_xdcr_block {{ PARAMETERS {{ {added} }}",
        "METHOD_ITEMS { go } COLLECTION_ITEMS { no_download_own } }",
    ]
    return "\n".join(lines)


@pytest.fixture
def transducer(cli, tmp_path):
    folder = shutil.copytree(DATA / "library/ABCDE0/0007", tmp_path / "ABCDE0/0007")
    (folder / "0101.ddl").write_text(source(), "utf-8")
    cff, count = folder / "010101.cff", 13 + len(SIMPLE) + len(RECORDS)
    cff.write_text(cff.read_text("utf-8").replace("Num_Of_Parms = 18", f"Num_Of_Parms = {count}"), "utf-8")
    assert cli("library", "add", tmp_path).status == 0
    return Library().get("ABCDE0/0007/010101").by_slot["TB1"].by_name


def test_each_member_is_judged_by_itself(transducer):
    assert {name: transducer[name].nature for name in SIMPLE} == {n: row[2] for n, row in SIMPLE.items()}
    for name, members in RECORDS.items():
        assert {m.name: m.nature for m in transducer[name].members} == {
            n: row[1] for n, row in members.items()
        }
    assert all(transducer[name].nature_reason for name, row in SIMPLE.items() if row[2])


def test_a_write_mode_that_no_file_names_is_not_stated(cli, transducer):
    assert (transducer["SERVO_RESET"].mode_stated, transducer["TAG_DESC"].mode_stated) == (False, True)
    assert "write, mode not stated" in cli("library", "show", "ABCDE0/0007/010101", "--block", "TB1").out
