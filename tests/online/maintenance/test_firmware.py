from dataclasses import replace

import pytest

from fbconfig.errors import CancelledError, InputError, NoAnswerError, RefusedError
from fbconfig.library.store.importing.add_files import perform_import, plan_import
from fbconfig.library.store.library import Library
from fbconfig.online.change.effects import Consent
from fbconfig.online.change.executor import execute
from fbconfig.online.download.restore import backups
from fbconfig.online.maintenance.firmware.file import read_firmware
from fbconfig.online.maintenance.firmware.plan import plan_cancel, plan_firmware
from fbconfig.online.maintenance.firmware.software import software_on_bus, write_practice_file
from fbconfig.progress import Progress
from fbconfig.project.storage.store import load
from fbconfig.project.storage.text import loads
from fbconfig.protocol.bus import Vfd
from fbconfig.protocol.datatypes import Mode
from fbconfig.protocol.errors import DeviceError
from fbconfig.protocol.software_download import Command, State
from fbconfig_drivers.simulator import Fault
from fbconfig_drivers.simulator.link import addressing
from tests import DATA
from tests.support import firmware
from tests.support.firmware import ffd, st700_ffd
from tests.support.plants import Plant


@pytest.fixture
def plant():
    return firmware.running()


def plan(plant, path, tag="FT-1", **options):
    return plan_firmware(plant.session(), tag, read_firmware(path), **options)


def when(text, action):
    """A Progress that calls `action(progress)` the first time a step with these words is reported."""
    seen = []

    def listen(_task, done, _total, now):
        if text in now and done and not seen:
            seen.append(now)
            action(progress)

    progress = Progress(listen)
    return progress


def target(plant, block):
    return plant.block(block)["MODE_BLK"]["TARGET"]


def test_the_manuals_file_name_comes_from_the_header(tmp_path):
    file = read_firmware(ffd(tmp_path, software=b"R101"))
    assert file.header.file_name == "5945430008_0008_EJA_ORIGINAL_R101.ffd"
    assert not file.name_warning
    assert "Was it renamed" in read_firmware(ffd(tmp_path).rename(tmp_path / "new.ffd")).name_warning


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda data: data[:20], "too few for a header"),
        (lambda data: data[:44], "nothing follows its header"),
        (lambda data: b"PK\x03\x04" + data[4:], "version 20555, not 1"),
        (lambda data: data[:4] + b"\xff" + data[5:], "names no manufacturer"),
        (lambda data: data[:2] + b"\x00\x08" + data[4:], "claims 8 bytes"),
        (lambda data: data[:21] + b"\x1b" + data[22:], "are not text"),
    ],
)
def test_a_damaged_file_is_refused(tmp_path, damage, words):
    path = ffd(tmp_path)
    path.write_bytes(damage(path.read_bytes()))
    with pytest.raises(InputError, match=words):
        read_firmware(path)


def test_files_that_do_not_fit_are_refused_before_any_write(plant, tmp_path):
    writes = plant.bus.writes
    for header, words in (
        ({"ids": b"48574C00080008"}, "made by Honeywell"),
        ({"ids": b"59454300030008"}, "device family 0003"),
        ({"ids": b"59454300080003"}, "device type 0003"),
        ({"domain": b"EJX"}, "domain EJX"),
        ({"name": b"UPDATE", "revisions": (2, 1)}, "ORIGINAL file"),
        ({"software": b"R101"}, "already runs R101"),
    ):
        with pytest.raises(RefusedError, match=words):
            plan(plant, ffd(tmp_path, **header))
    with pytest.raises(RefusedError, match="FV-1 does not take software"):
        plan(plant, ffd(tmp_path), "FV-1")
    assert plan(plant, ffd(tmp_path, software=b"R101"), again=True).steps
    assert plant.bus.writes == writes


def test_a_protected_or_locked_device_is_refused(plant, tmp_path):
    plant.write("FT-1.RB.SOFTDWN_PROTECT", "Protected")
    with pytest.raises(RefusedError, match="SOFTDWN_PROTECT to Unprotected"):
        plan(plant, ffd(tmp_path))
    plant.write("FT-1.RB.WRITE_LOCK", "Locked")
    with pytest.raises(RefusedError, match="write-locked"):
        plan(plant, ffd(tmp_path))


def test_real_hardware_needs_leave_and_never_gets_a_practice_file(plant, tmp_path):
    practice = write_practice_file(plant.session(), "FT-1", tmp_path)
    assert practice.name == "5945430008_0008_EJA_ORIGINAL_R102.ffd"
    plant.bus.simulated = False
    with pytest.raises(RefusedError, match="practice file"):
        plan(plant, practice, allow_assumed=True)
    with pytest.raises(RefusedError, match="never been tried"):
        plan(plant, ffd(tmp_path))
    assert "never been tried" in plan(plant, ffd(tmp_path), allow_assumed=True).warnings[0]


def test_the_warnings_name_the_class_the_blocks_and_the_current(plant, tmp_path):
    eja = " ".join(plan(plant, ffd(tmp_path)).warnings)
    stopping = [effect.where for effect in plan(plant, ffd(tmp_path)).effects() if effect.kind == "stops"]
    assert "Class 1" in eja and stopping == ["FI-1"]
    assert "40.5 mA instead of 16.5 mA" in eja and "That is enough" in eja
    st700 = " ".join(plan(plant, st700_ffd(tmp_path), "PT-2").warnings)
    assert "Class 3" in st700 and "28 mA instead of 18 mA" in st700
    wiring = plant.segment.wiring
    plant.segment = replace(plant.segment, wiring=replace(wiring, supply=replace(wiring.supply, max_ma=60)))
    assert "NOT enough" in " ".join(plan(plant, ffd(tmp_path)).warnings)


def test_class_1_controls_through_the_transfer_and_the_valve_never_moves(plant, tmp_path):
    plant.bus.sleep(90)
    segments, valve = firmware.listen_to_transfers(plant.bus), plant.simulation.device("FV-1").valve("AO1")
    seen, positions = {}, []

    def listen(_task, _done, _total, text):
        seen[text.partition(":")[0]] = plant.block("FIC-1")["MODE_BLK"]["ACTUAL"]
        positions.append(valve.position)

    path = ffd(tmp_path)
    result = execute(plan(plant, path, who="Kim"), Progress(listen))
    assert result.passed and "runs R102" in result.text and "restored and verified" in result.text
    assert (seen["Transferring"], seen["Activating"], seen["Restoring"]) == (Mode.Auto, Mode.IMan, Mode.IMan)
    assert b"".join(segments) == path.read_bytes()
    assert (result.record.kind, result.record.who, result.record.result) == ("firmware", "Kim", "passed")
    for _ in range(20):
        plant.bus.sleep(1)
        positions.append(valve.position)
    assert max(positions) - min(positions) < 0.5
    assert (plant.read("FT-1.RB.SOFT_REV"), plant.read("FIC-1.MODE_BLK.ACTUAL")) == ("R102", ["Auto"])
    assert plant.compare() == [] and plant.plan().writes == 0


def test_a_controller_in_the_device_resumes_without_a_bump(tmp_path):
    pid = 'blocks.PID1 = { tag = "FIC-1", GAIN = 0.5, RESET = 3.0, SP = { VALUE = 60.0 } }\n'
    text = firmware.TEXT.replace(pid, "").replace('0008/010101"\n', f'0008/010102"\n{pid}')
    plant = Plant.running(loads(text, "moved.toml").segments[0])
    plant.bus.sleep(90)
    valve = plant.simulation.device("FV-1").valve("AO1")
    positions = [valve.position]
    result = execute(plan(plant, ffd(tmp_path)), Progress(lambda *_: positions.append(valve.position)))
    for _ in range(20):
        plant.bus.sleep(1)
        positions.append(valve.position)
    assert result.passed and "IMan" not in result.text and max(positions) - min(positions) < 0.5
    assert (plant.read("FIC-1.SP.VALUE"), plant.read("FY-1.MODE_BLK.ACTUAL")) == (60, ["Cas"])


def test_a_positioner_whose_own_settings_are_unknown_stays_out_of_service(vendor, tmp_path, monkeypatch):
    perform_import(plan_import([vendor]))
    monkeypatch.setattr("tests.support.plants.library", Library)
    plant = Plant.running(load(DATA / "examples/flow-loop.toml").segments[0])
    procedure = plan(plant, write_practice_file(plant.session(), "FV-101", tmp_path), "FV-101")
    warnings = " ".join(procedure.warnings)
    assert "fail position" in procedure.risks[0] and "parameters of 17 blocks are unknown" in warnings
    result = execute(procedure, consent=Consent.ALLOW_MOVES)
    assert not result.passed and "checked the valve's settings: FY-101." in result.text
    assert (target(plant, "FY-101"), plant.read("FIC-101.GAIN")) == (Mode.OOS, 0.5)


def test_a_change_made_during_the_transfer_is_the_one_restored(plant, tmp_path):
    execute(plan(plant, ffd(tmp_path)), when("Transferring", lambda _: plant.write("FI-1.HI_LIM", 77)))
    assert plant.read("FI-1.HI_LIM") == 77


def test_an_update_file_needs_no_restoring(plant, tmp_path):
    assert "settings are unchanged" in execute(plan(plant, ffd(tmp_path, name=b"UPDATE"))).text


def test_class_3_with_commands_that_are_not_answered_and_a_lost_tag(plant, tmp_path):
    device = plant.simulation.device("PT-2")
    write = plant.bus.write

    def forgetful(address, vfd, index, data, sub_index=None):
        try:
            write(address, vfd, index, data, sub_index)
        finally:
            if (vfd, index, data) == (Vfd.MANAGEMENT, 410, bytes([Command.ACTIVATE])):
                plant.bus.sleep(10)
                addressing.clear_address(device, device.device_id, "PT-2")
                addressing.clear_tag(device, device.device_id, "PT-2")

    plant.bus.write = forgetful
    assert execute(plan(plant, st700_ffd(tmp_path), "PT-2")).passed
    assert (device.tag, device.address, device.firmware.active.software_revision) == ("PT-2", 0xF3, "2-41")
    assert plant.compare() == [] and plant.read("PI-2.MODE_BLK.ACTUAL") == ["Auto"]


def test_a_new_device_revision_keeps_what_is_known_and_lists_the_rest(plant, tmp_path):
    procedure = plan(plant, ffd(tmp_path, revisions=(2, 1)))
    assert "no files for device revision 2" in " ".join(procedure.warnings)
    result = execute(procedure)
    assert "FT-1.TB1.DISPLAY_CYCLE" in result.text and "Change the device's type" in result.text
    plant.bus.sleep(5)
    assert plant.block("FI-1")["XD_SCALE"]["EU_100"] == 40
    assert not result.passed and "Left in Man: FIC-1, FY-1." in result.notices[0]
    assert target(plant, "FIC-1") == Mode.Man


def test_on_real_hardware_an_assumed_setting_is_not_written_back_but_named(plant, tmp_path):
    plant.write("PT-2.TB4.RATED_FLOW", 42)
    plant.bus.simulated = False
    procedure = plan(plant, st700_ffd(tmp_path), "PT-2", allow_assumed=True)
    assert "PT-2.TB4" in " ".join(procedure.warnings)
    result = execute(procedure)
    assert not result.passed and "Not restored: PT-2.TB4.RATED_FLOW, PI-2.CHANNEL. See" in result.text
    assert (plant.read("PT-2.TB4.RATED_FLOW"), plant.read("PI-2.PV_FTIME")) == (100, 1)


@pytest.mark.parametrize(("tag", "file", "block"), [("FT-1", ffd, "FI-1"), ("PT-2", st700_ffd, "PI-2")])
def test_cancelling_leaves_the_old_software_running(plant, tmp_path, tag, file, block):
    with pytest.raises(CancelledError, match=f"{tag} keeps R101"):
        execute(plan(plant, file(tmp_path), tag), when("Transferring", Progress.cancel))
    plant.bus.sleep(3)
    assert plant.simulation.device(tag).firmware.state is State.NOT_READY
    assert plant.read(f"{block}.MODE_BLK.ACTUAL") == plant.read("FIC-1.MODE_BLK.ACTUAL") == ["Auto"]


def test_cancelling_after_the_activation_has_no_effect(plant, tmp_path):
    assert execute(plan(plant, ffd(tmp_path)), when("Activating", Progress.cancel)).passed
    assert plant.compare() == []


def test_the_devices_error_code_is_given_in_words(plant, tmp_path):
    plant.simulation.device("FT-1").plant(Fault.FLASH_FAILURE)
    result = execute(plan(plant, ffd(tmp_path)))
    assert not result.passed and result.record.result == "failed"
    assert "error 32782: Flash memory did not verify after writing" in result.text
    assert "keeps R101" in result.text and target(plant, "FIC-1") == Mode.Auto


def test_a_segment_whose_answer_is_lost_is_never_sent_twice(plant, tmp_path):
    segments = firmware.listen_to_transfers(plant.bus)
    write_domain, calls = plant.bus.write_domain, []

    def lossy(*arguments, **keywords):
        calls.append(write_domain(*arguments, **keywords))
        if len(calls) == 4:
            raise NoAnswerError("lost")

    plant.bus.write_domain = lossy
    path = ffd(tmp_path)
    assert execute(plan(plant, path)).passed
    assert b"".join(segments) == path.read_bytes()


def test_commands_that_never_arrive_are_sent_again(plant, tmp_path):
    write, dropped = plant.bus.write, set()

    def lossy(address, vfd, index, data, sub_index=None):
        if (vfd, index) == (Vfd.MANAGEMENT, 410) and data not in dropped:
            dropped.add(data)
            raise NoAnswerError("lost")
        write(address, vfd, index, data, sub_index)

    plant.bus.write = lossy
    assert execute(plan(plant, ffd(tmp_path))).passed
    assert dropped == {bytes([Command.PREPARE]), bytes([Command.ACTIVATE])}


def test_the_controller_stays_in_man_if_the_settings_are_not_back(plant, tmp_path):
    write = plant.bus.write

    def refusing(address, vfd, index, data, sub_index=None):
        if (address, index) == (0xF1, 4010):
            raise DeviceError(6, 2)
        write(address, vfd, index, data, sub_index)

    plant.bus.write = refusing
    result = execute(plan(plant, ffd(tmp_path)))
    assert not result.passed and "Left in Man: FIC-1, FY-1." in result.notices[0]
    assert target(plant, "FIC-1") == Mode.Man
    assert any(
        str(path) in result.text and saved.devices[0].blocks["AI1"].tag == "FI-1" for path, saved in backups()
    )


def test_a_device_that_does_not_come_back(plant, tmp_path):
    device = plant.simulation.device("FT-1")
    with pytest.raises(NoAnswerError, match=r"has not come back in 90 s.*Its settings are in.*\nLeft in Man"):
        execute(plan(plant, ffd(tmp_path)), when("Activating", lambda _: device.set_power(False)))
    device.set_power(True)
    plant.bus.sleep(10)
    procedure = plan(plant, ffd(tmp_path))
    assert "a restart cut the download short" in procedure.steps[0]
    assert execute(procedure).passed


def test_one_device_at_a_time(plant, tmp_path):
    plant.bus.write(0xF1, Vfd.MANAGEMENT, 410, bytes([Command.PREPARE]), 1)
    with pytest.raises(RefusedError, match="one download at a time, and FT-1 has one open"):
        plan(plant, st700_ffd(tmp_path), "PT-2")
    execute(plan_cancel(plant.session(), "FT-1"))
    assert [(each.device, each.under_way) for each in software_on_bus(plant.session())] == [
        ("FT-1", False),
        ("PT-2", False),
    ]


def test_a_device_left_without_its_blocks_can_be_given_software(plant, tmp_path):
    device, read = plant.simulation.device("PT-2"), plant.bus.read

    def erased(address, vfd, index, sub_index=None):
        if (address, vfd, device.firmware.active.software_revision) == (0xF3, Vfd.FUNCTION_BLOCKS, "R101"):
            raise DeviceError(11, 4)
        return read(address, vfd, index, sub_index)

    plant.bus.read = erased
    procedure = plan(plant, st700_ffd(tmp_path), "PT-2")
    assert "nothing can be saved" in " ".join(procedure.warnings)
    assert "runs 2-41" in execute(procedure).text
