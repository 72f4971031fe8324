import json
import logging
import re

import pytest

from fbconfig_app import window
from fbconfig_app.cli.commands import gui
from fbconfig_app.cli.main import run
from fbconfig_app.cli.verbose import VerboseLog

LOGGERS = ("fbconfig", "fbconfig_drivers", "fbconfig_app")
BUS = "sim:?type=594543/0003/020202"


def speak():
    for name in (*LOGGERS, "another_library"):
        logging.getLogger(f"{name}.part").debug("a detail")
    return 0


def heard(text):
    return tuple(re.findall(r"^\d\d:\d\d:\d\d\.\d{3} (\w+)\.part: a detail$", text, re.MULTILINE))


@pytest.fixture
def speaking(monkeypatch):
    """Commands log a line to each logger as they print their JSON, and the workbench as it opens."""
    dumps = json.dumps

    def speak_and_dump(document, **settings):
        if settings.get("allow_nan") is False:
            speak()
        return dumps(document, **settings)

    monkeypatch.setattr(json, "dumps", speak_and_dump)
    for module in (window, gui):
        monkeypatch.setattr(module, "open_workbench", lambda project=None: speak())


@pytest.mark.parametrize(
    "line",
    [
        "--verbose audit --json",
        "audit --json --verbose",
        "--json --verbose audit",
        "--verbose --json audit --verbose",
        "library --verbose list --json",
        "library list --verbose --json",
    ],
)
def test_it_stands_anywhere_and_leaves_the_json_clean(cli, speaking, line):
    quiet = cli(*(word for word in line.split() if word != "--verbose"))
    outcome = cli(*line.split())
    assert (outcome.status, outcome.json) == (0, quiet.json)
    assert (heard(quiet.err), heard(outcome.err)) == ((), LOGGERS)


@pytest.mark.parametrize("line", ["--verbose", "--verbose gui", "gui --verbose", "gui plant.toml --verbose"])
def test_the_workbench_takes_it(cli, speaking, line):
    assert heard(cli(*line.split()).err) == LOGGERS


def test_it_shows_each_request(cli):
    assert "fbconfig.online.live.guard: " in cli("scan", "--bus", BUS, "--verbose").err


@pytest.mark.parametrize(
    "line", ["audit --verbose", "--verbose --help", "scan --verbose", "--verbose nonsense"]
)
def test_it_is_undone_however_the_command_ends(line):
    def state():
        return [(logger.level, list(logger.handlers)) for logger in map(logging.getLogger, LOGGERS)]

    before = state()
    run(line.split())
    assert state() == before


def test_another_options_value_is_left_alone(cli):
    outcome = cli("scan", "--bus", "--verbose")
    assert outcome.status == 2
    assert outcome.err.startswith("fbconfig: ") and "--verbose" in outcome.err


@pytest.mark.parametrize("line", ["--help", "scan --help", "library list --help"])
def test_the_help_shows_it(cli, line):
    assert "--verbose" in cli(*line.split()).out


def test_a_password_of_the_command_line_is_not_shown(capsys):
    url = "postgresql://anna:secret@localhost/plant"
    log = VerboseLog(["check", url])
    log.show()
    logging.getLogger("fbconfig.part").info("Cannot open %s", url)
    log.close()
    shown = capsys.readouterr().err
    assert "localhost/plant" in shown and "secret" not in shown
