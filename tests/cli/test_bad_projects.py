"""A mistyped project or location gets one message with its place, from every command."""

import re
from pathlib import Path

import pytest

from fbconfig.project.storage.store import load, save

PAGE = (Path(__file__).parents[2] / "docs/reference/project-format.md").read_text(encoding="utf-8")
GOOD = re.search(r"```toml\n(.*?)```", PAGE, re.DOTALL)[1]
URL = "postgresql://ann:hunter2@127.0.0.1:1/plant"


@pytest.fixture
def mistyped(tmp_path, monkeypatch):
    """Writes p.toml with one change, and gives the start of a message about that line."""
    monkeypatch.chdir(tmp_path)

    def write(right, wrong):
        Path("p.toml").write_text(GOOD.replace(right, wrong, 1), encoding="utf-8")
        return f"p.toml, line {GOOD[: GOOD.index(right)].count(chr(10)) + 1}"

    return write


def test_the_manuals_example_has_no_findings(cli, mistyped):
    mistyped("", "")
    assert cli("check", "p.toml", "--json").json["findings"] == []


@pytest.mark.parametrize(
    "command",
    [
        *("schedule", "power", "network", "compile", "convert b.fbproj", "export b.csv", "report b.html"),
        *("download --bus sim: --yes", "compare --bus sim:", "commission --bus sim: --yes"),
    ],
)
def test_every_command_refuses_a_misspelt_parameter(cli, mistyped, command):
    place = mistyped("GAIN", "GIAN")
    before = Path("p.toml").read_bytes()
    name, *rest = command.split()
    result = cli(name, "p.toml", *rest)
    assert result.err == f"fbconfig: {place}: PID1 of FV-101 has no parameter GIAN. Did you mean GAIN?\n"
    assert (result.status, Path("p.toml").read_bytes(), list(Path().glob("b.*"))) == (2, before, [])


@pytest.mark.parametrize(
    ("right", "wrong", "said"),
    [
        ("EU_100", "EU100", "XD_SCALE of FI-101 has no member EU100. Did you mean EU_100?"),
        ("blocks.AO1", "blocks.A01", "has no block A01"),
        ("SP = { VALUE = 100.0 }", '"SP.VALUE" = 1', "Write SP = { VALUE = ... }."),
        ('name = "Feed water"', "rules.devices_eror = 9", "Did you mean devices_error?"),
        ("[[segments.devices]]", "[[segments.device]]", "Unknown key device in a segment. Did you mean dev"),
        ('"Indirect square root"', "Direct", "Put text in quotes."),
        ("0.5", "Inf", "Write true, false and inf just so."),
        ("0.5", ".5", "Write a digit on both sides of the point."),
        ("0xF5", "F5", "Write an address as 245 or 0xF5."),
    ],
)
def test_a_slip_is_named_at_its_line(cli, mistyped, right, wrong, said):
    place = mistyped(right, wrong)
    result = cli("schedule", "p.toml")
    assert (result.status, result.err.count("\n")) == (2, 1)
    assert result.err.startswith(f"fbconfig: {place}: ") and said in result.err


@pytest.mark.parametrize("command", ["check", "compile", "download --bus sim: --yes"])
def test_a_bad_value_is_an_error_with_its_line(cli, mistyped, command):
    place = mistyped("0.5", '"high"')
    name, *rest = command.split()
    result = cli(name, "p.toml", *rest)
    assert result.status == 1 and f'"high" is not a number. ({place})' in result.out + result.err


def test_a_misspelt_parameter_can_be_found_and_mended(cli, mistyped):
    place = mistyped("GAIN", "GIAN")
    (finding,) = [f for f in cli("check", "p.toml", "--json").json["findings"] if f["severity"] == "error"]
    assert finding["message"].endswith(f"Did you mean GAIN? ({place})")
    save(load("p.toml"), "p.fbproj")
    assert cli("power", "p.fbproj").err.startswith("fbconfig: p.fbproj: PID1 of FV-101 has no parameter")
    assert cli("convert", "p.fbproj", "q.toml").status == 0


def test_a_slip_on_one_segment_does_not_stop_work_on_another(cli, mistyped):
    mistyped("[[segments]]", '[[segments]]\nname = "OTHER"\n[[segments]]')
    Path("p.toml").write_text(Path("p.toml").read_text("utf-8").replace("GAIN", "GIAN"), "utf-8")
    assert cli("export", "p.toml", "b.csv", "--segment", "OTHER").status == 0


def test_a_parameter_of_a_missing_dd_is_no_slip(cli, mistyped, vendor):
    cli("library", "add", vendor)
    device = '[[segments.devices]]\ntag = "V"\ntype = "004745/0008/010101"\nblocks.TB1.FRICTION_LIMIT = 3\n'
    mistyped("[[segments.loops]]", f"{device}[[segments.loops]]")
    assert cli("convert", "p.toml", "p.fbproj").status == 0
    assert "If it is the vendor's own, add the DD." in cli("check", "p.fbproj").out


@pytest.mark.parametrize(
    "target", ["~nobody-of-this-name/p.toml", "sqlite:///:memory:", "sqlite:///b.db?mode=ro", "sqlite://"]
)
def test_a_location_that_names_no_file_is_refused(cli, mistyped, target):
    mistyped("", "")
    before = set(Path().iterdir())
    assert (cli("convert", "p.toml", target).status, set(Path().iterdir())) == (2, before)


@pytest.mark.parametrize(
    "words",
    [
        [URL],
        ["check", URL, "--json"],
        ["check", f" {URL}"],
        ["check", "p.toml", URL],
        ["check", "p.toml", f"--segment={URL}"],
        ["report", "p.toml", URL],
        ["import", "p.toml", URL],
        ["check", "postgresql://127.0.0.1:1/plant?password=x@hunter2"],
    ],
)
def test_no_error_shows_a_password(cli, mistyped, words):
    mistyped("", "")
    result = cli(*words)
    assert result.status == 2 and "127.0.0.1" in result.err and "hunter2" not in result.out + result.err
