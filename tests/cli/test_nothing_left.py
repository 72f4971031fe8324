"""After a signal, a kill or a failing disk, no block is left stopped or simulated in silence."""

import json
import threading
import time
from urllib.parse import quote

import pytest

from fbconfig.online.change import journal
from fbconfig.online.live import audit
from fbconfig.project import record_folder
from fbconfig.protocol.datatypes import Mode
from tests.support.processes import end

LOOP = ("PI-102", "PIC-102", "PY-102")
IN_CONTROL = ["Auto", "Auto", "Cas"]


def is_stopped(plant):
    return plant.held("PV-102", "PID1")["MODE_BLK"]["TARGET"] == Mode.OOS


def is_simulated(plant):
    return plant.held("PT-102", "AI1")["SIMULATE"]["ENABLE_DISABLE"] == 2


def interrupt(plant, words, condition, how):
    """Run a command, and end it in this way when the condition first holds."""

    def send():
        end(process, how)
        time.sleep(0.2)

    acted = plant.when(lambda: condition(plant), send)
    process = plant.start(*words, "--yes")
    status, errors = plant.finish(process)
    assert acted.is_set(), errors
    return status, errors


@pytest.mark.parametrize(
    ("command", "how"), [("write", "terminate"), ("compare", "close"), ("write", "log off")]
)
def test_a_signal_puts_the_blocks_back(at_work, command, how):
    plant = at_work("fault-state.toml")
    plant.edit({"PIC-102.PV_SCALE.DECIMAL": 1})
    words = {"write": ["PIC-102.PV_SCALE.DECIMAL=1"], "compare": [plant.project, "--send", "*"]}[command]
    _, errors = interrupt(plant, [command, *words], is_stopped, how)
    assert plant.travel() < 0.5
    assert plant.modes(*LOOP) == IN_CONTROL, errors
    assert journal.is_empty()


@pytest.mark.parametrize("how", ["Ctrl+C", "close"])
def test_a_loop_check_that_would_go_on_is_stopped(at_work, how):
    plant = at_work()
    plant.simulation.device("PT-102").simulate_jumper = True
    _, errors = interrupt(plant, ["loop-check", "PI-102"], is_simulated, how)
    assert plant.travel() < 0.5
    assert (is_simulated(plant), plant.modes(*LOOP), journal.is_empty()) == (False, IN_CONTROL, True), errors
    assert "Traceback" not in errors and not record_folder.load()[0]


@pytest.mark.parametrize("block", [("PT-102", "AI1"), ("PV-102", "PID1")], ids=["early", "late"])
def test_the_journal_has_what_a_closed_console_leaves_no_time_for(at_work, block):
    plant = at_work("fault-state.toml")
    plant.simulation.device("PT-102").simulate_jumper = True
    is_closed = threading.Event()

    def close_and_then_kill(*_):
        if is_simulated(plant) and not is_closed.is_set():
            is_closed.set()
            end(process, "close")
            time.sleep(0.2)
        is_back = not is_simulated(plant) and plant.held(*block)["MODE_BLK"]["TARGET"] == Mode.Auto
        if is_closed.is_set() and is_back:
            end(process, "kill")

    plant.bus.fault = close_and_then_kill
    process = plant.start("loop-check", "PI-102", "--yes")
    plant.finish(process)
    plant.bus.fault = None
    assert plant.modes("PY-102") == ["Man"]
    assert "PY-102 is held in Man" in plant.run("scan").err
    assert plant.run("recover", "--yes").status == 0
    assert plant.travel() < 0.5
    assert (is_simulated(plant), plant.modes(*LOOP), journal.is_empty()) == (False, IN_CONTROL, True)


def test_a_killed_loop_check_is_named_and_undone(at_work):
    plant = at_work()
    plant.simulation.device("PT-102").simulate_jumper = True
    assert interrupt(plant, ["loop-check", "PI-102"], is_simulated, "kill")[0] != 0
    notice = plant.run("scan").err
    assert "PI-102" in notice and "recover" in notice
    assert "SIMULATE" in plant.run("compare", plant.project).out
    assert plant.run("recover", "--yes").status == 0
    assert plant.travel() < 0.5
    assert (is_simulated(plant), plant.modes(*LOOP)) == (False, IN_CONTROL)
    assert "recover" not in plant.run("scan").err


@pytest.mark.parametrize("way_on", ["recover", "download"])
def test_a_killed_download_is_undone_or_finished(at_work, way_on):
    plant = at_work("fault-state.toml")
    scale = {"EU_100": 1600.0, "UNITS_INDEX": "kPa", "EU_0": 0.0, "DECIMAL": 2}
    names = ("PI-102.XD_SCALE", "PI-102.OUT_SCALE", "PIC-102.PV_SCALE")
    plant.edit({**dict.fromkeys(names, scale), "PIC-102.SP_HI_LIM": 1400.0, "PIC-102.SP.VALUE": 1000.0})
    half = lambda plant: plant.held("PV-102", "PID1")["PV_SCALE"]["EU_100"] == 1600  # noqa: E731
    interrupt(plant, ["download", plant.project], half, "kill")
    plant.bus.sleep(30)
    outcome = plant.run("recover", "--yes") if way_on == "recover" else plant.download()
    assert outcome.status == 0, outcome.err
    assert plant.travel() < 0.5
    assert plant.modes(*LOOP) == IN_CONTROL
    assert plant.read("PIC-102.SP.VALUE") == pytest.approx(8 if way_on == "recover" else 800)
    assert journal.is_empty()


def test_a_second_download_is_refused_while_the_first_runs(at_work):
    plant = at_work()
    plant.edit({"PIC-102.PV_SCALE.DECIMAL": 1})
    second = []

    def meanwhile():
        second.extend(plant.finish(plant.start("download", plant.project, "--yes")))

    real = plant.bus.sleep
    plant.bus.sleep = lambda seconds: (is_stopped(plant) or second or meanwhile(), real(seconds))[1]
    first = plant.download()
    plant.bus.sleep = real
    assert (first.status, second[0]) == (0, 1), second
    assert "another change" in second[1].lower()
    assert plant.travel() < 0.5
    assert plant.modes(*LOOP) == IN_CONTROL


@pytest.mark.parametrize("failing", ["journal", "audit log"])
def test_a_disk_that_fails_midway_keeps_no_block_stopped(at_work, home, failing):
    plant = at_work()

    def fail():
        path = home / "unfinished" if failing == "journal" else audit.log_path()
        path.rename(path.with_name("moved"))
        path.write_text("") if failing == "journal" else path.mkdir()

    acted = plant.when(lambda: is_stopped(plant), fail)
    outcome = plant.write("PIC-102.PV_SCALE.DECIMAL=1")
    assert acted.is_set()
    assert plant.travel() < 0.5
    assert plant.modes(*LOOP) == IN_CONTROL, outcome.err


def test_nothing_is_stopped_if_the_journal_cannot_be_written(at_work, home):
    plant = at_work()
    if (home / "unfinished").exists():
        (home / "unfinished").rmdir()
    (home / "unfinished").write_text("")
    writes = plant.bus.writes
    outcome = plant.write("PIC-102.PV_SCALE.DECIMAL=1")
    assert (outcome.status != 0, plant.bus.writes) == (True, writes)
    assert "unfinished" in outcome.err


@pytest.mark.parametrize("way_on", ["recover", "download"])
def test_a_download_that_the_first_release_left_unfinished_is_taken_up(at_work, home, way_on):
    plant = at_work()
    values = {name: plant.held("PV-102", "PID1")[name]["VALUE"] for name in ("SP", "OUT")}
    plant.select("PIC-102", "OOS")
    entry = {"stop": int(Mode.OOS), "target": int(Mode.Auto), "values": values, "tags": ["PIC-102"]}
    device_id = plant.simulation.device("PV-102").identity.device_id
    (home / "unfinished").mkdir(exist_ok=True)
    (home / "unfinished" / f"{quote(device_id, safe='')}.json").write_text(
        json.dumps({"PID1": entry}), "utf-8"
    )
    outcome = plant.run("recover", "--yes") if way_on == "recover" else plant.download()
    assert outcome.status == 0, outcome.err
    assert plant.travel() < 0.5
    assert (plant.modes(*LOOP), plant.read("PIC-102.SP.VALUE")) == (IN_CONTROL, 8)
