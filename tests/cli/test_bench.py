import subprocess
import time

import pytest

from fbconfig import api
from fbconfig.project.storage.text import dumps
from tests.support import workshop
from tests.support.bench import POSITIONER, TEXT
from tests.support.processes import end, start_python

FBCONFIG = ["-m", "fbconfig_app"]
TRIM = ("trim", "PT1001", "zero", "--bus", "sim:?type=594543/0003/020201", "--yes")


@pytest.fixture
def project(tmp_path):
    path = tmp_path / "bench.toml"
    path.write_text(TEXT.format(POSITIONER), "utf-8")
    return path


@pytest.fixture
def served(project):
    """A positioner as shipped in a process of its own, as strict as the simulator can be."""
    words = [*FBCONFIG, "sim", str(project), "--strict", "--speed", "5"]
    with start_python(*words, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        try:
            yield process.stdout.readline().split()[-1]
        finally:
            process.terminate()


def test_a_stroke_test_prints_its_steps_and_the_project_keeps_the_record(cli, project, tmp_path):
    done = cli(
        "stroke", "DEV.AO1", "--bus", "sim:", "--project", project, "--steps", "0,50,0", "-y", "--json"
    )
    assert (done.status, done.json["passed"], done.json["saved"]) == (0, True, True)
    assert [row["readback %"] for row in done.json["rows"]] == [0, 50, 0]
    assert cli("records", "--json").json["records"] == []
    [record] = cli("records", "--project", project, "--json").json["records"]
    assert record["details"] == done.json["record"]["details"]
    assert cli("report", project, tmp_path / "report.html").status == 0
    assert "Setpoint and readback" in (tmp_path / "report.html").read_text("utf-8")


def test_a_dry_run_names_the_valve_and_a_missing_yes_writes_nothing(cli, project):
    words = ("stroke", "DEV.AO1", "--bus", "sim:", "--project", project)
    effects = cli(*words, "--dry-run", "--json").json["effects"]
    assert ("DEV.AO1", "moves") in [(effect["where"], effect["kind"]) for effect in effects]
    assert cli(*words, "--steps", "fifty", "-y").status == 2
    assert not api.records(api.open_project(project))


def test_with_no_project_the_folder_keeps_the_record_for_a_later_certificate(cli, tmp_path):
    assert "fbconfig records" in cli(*TRIM, "--who", "<b>Ann</b>").err
    assert "calibration  PT1001  <b>Ann</b>  passed" in cli("records").out
    assert cli("records", "--certificate", tmp_path / "trim.html").status == 0
    page = (tmp_path / "trim.html").read_text("utf-8")
    for words in ("Calibration certificate", "5945430003SIM00001", "EJA", "&lt;b&gt;Ann", "As found"):
        assert words in page
    assert "on the simulator, not on a real device" in page and "Signature" in page
    missing = cli("records", 2)
    assert (missing.status, "has 1 record, so there is no record 2" in missing.err) == (2, True)


def test_a_record_that_cannot_be_read_is_named_and_the_others_are_listed(cli, home):
    cli(*TRIM)
    (home / "records" / "0.toml").write_text("[[")
    listed = cli("records", "--json")
    assert (len(listed.json["records"]), "0.toml cannot be read" in listed.err) == (1, True)


@pytest.mark.parametrize("name", ["certificate.docx", "missing/certificate.html", "folder.pdf"])
def test_a_bad_path_for_the_certificate_is_refused_before_the_work(cli, tmp_path, name):
    (tmp_path / "folder.pdf").mkdir()
    assert cli(*TRIM, "--certificate", tmp_path / name).status == 2
    assert not api.records()


def test_a_method_gives_a_certificate_with_its_values(cli, project, tmp_path):
    answers = ("--answer", "ok") * 3
    words = ("DEV.TB1", "travel_calibration", "--bus", "sim:", "--project", project, "--yes", *answers)
    assert cli("method", *words, "--certificate", tmp_path / "method.html").status == 0
    page = (tmp_path / "method.html").read_text("utf-8")
    assert "Method certificate" in page and "STOP_OPEN" in page and "88.25" in page


def test_a_script_runs_a_block_strokes_it_and_undoes_the_set_up(project):
    with api.connect("sim:", api.open_project(project)) as bus:
        bus.run_block("DEV.AO1")
        bus.write("DEV.AO1.OUT.VALUE", 30)
        record = bus.stroke("DEV.AO1", [80])
        assert record.passed and "<polyline" in record.certificate()
        assert bus.read("DEV.AO1.READBACK.VALUE") == pytest.approx(30)
        bus.undo_run_block("DEV.AO1")
        assert bus.read("DEV.AO1.CHANNEL") == 0


def test_a_script_needs_consent_to_stroke_a_valve_in_a_loop(tmp_path):
    (tmp_path / "plant.toml").write_text(dumps(workshop.project()), encoding="utf-8")
    with api.connect("sim:", api.open_project(tmp_path / "plant.toml")) as bus:
        bus.download()
        bus.sleep(10)
        with pytest.raises(api.WouldMoveError):
            bus.stroke("FY-1")
        assert bus.stroke("FY-1", [50], allow_moves=True).passed
        with pytest.raises(api.InputError, match="no kind of trim"):
            bus.trim("FT-1", "span")
        assert bus.trim("FT-1", "reset").details["values"][0]["name"] == "Reading"


@pytest.mark.parametrize("how", ["terminate", "kill"])
def test_a_stroke_test_that_is_terminated_or_killed_leaves_nothing_behind(cli, served, how):
    with api.connect(served) as bus:
        assert bus.read("DEV.AO1.CHANNEL") == 0
        steps = ",".join(["60"] * 200)
        words = [*FBCONFIG, "stroke", "DEV.AO1", "--bus", served, "--steps", steps, "--yes"]
        with start_python(*words, stderr=subprocess.DEVNULL) as process:
            try:
                while bus.read("DEV.AO1.READBACK.VALUE") < 59:
                    assert process.poll() is None
                    time.sleep(0.2)
            finally:
                end(process, how)
        if how == "kill":
            left = cli("read", "DEV.AO1.CHANNEL", "--bus", served).err
            assert "DEV.AO1 was moved" in left and "set up to run alone" in left
            assert cli("recover", "--bus", served, "--yes").status == 0
        paths = ("READBACK.VALUE", "CHANNEL", "MODE_BLK.TARGET")
        assert [bus.read(f"DEV.AO1.{path}") for path in paths] == [pytest.approx(0, abs=0.01), 0, ["OOS"]]
        assert not bus.left_behind()


def test_run_block_stays_for_later_commands_until_it_is_undone(cli, served, tmp_path):
    assert cli("run-block", "DEV.AO1", "--bus", served, "--yes").status == 0
    assert "runs already" in cli("run-block", "DEV.AO1", "--bus", served).out
    stroked = cli(
        "stroke", "DEV.AO1", "--bus", served, "--steps", 40, "-y", "--certificate", tmp_path / "c.pdf"
    )
    assert (stroked.status, "run-block --undo" in stroked.err) == (0, True)
    assert (tmp_path / "c.pdf").read_bytes().startswith(b"%PDF")
    assert cli("run-block", "DEV.AO1", "--undo", "--bus", served, "--yes").status == 0
    read = cli("read", "DEV.AO1.MODE_BLK.ACTUAL", "--bus", served)
    assert ("OOS" in read.out, read.err) == (True, "")
