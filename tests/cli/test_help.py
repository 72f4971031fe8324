"""Every command explains itself, with an example that can be typed as it stands."""

import re
import shlex

import pytest

from scripts.commands_page import commands, examples

COMMANDS = {name: command for _, name, command in commands()}


@pytest.mark.parametrize("name", COMMANDS)
def test_a_command_has_an_example_that_parses(name):
    command = COMMANDS[name]
    assert examples(command), "End its docstring with an example"
    for line in examples(command):
        assert f"{line} ".startswith(f"fbconfig {name} ")
        asked = command.make_context(name, shlex.split(line.removeprefix(f"fbconfig {name}"))).params
        assert asked.get("bus") in (None, "tcp://127.0.0.1:1090"), "An example may reach only the simulator"
        assert not asked.get("yes")


def test_every_argument_and_option_is_explained():
    bare = [
        (name, each.name) for name, command in COMMANDS.items() for each in command.params if not each.help
    ]
    assert bare == []


def test_the_help_shows_each_example_whole_on_a_line_of_its_own(cli, monkeypatch):
    monkeypatch.setenv("COLUMNS", "120")
    shown = [line.strip() for line in cli("compare", "--help").out.splitlines()]
    assert [line for line in shown if line.startswith("fbconfig ")] == examples(COMMANDS["compare"])


def test_the_help_names_no_python_type(cli, monkeypatch):
    monkeypatch.setenv("COLUMNS", "200")
    typed = {name: re.findall(r"<[a-zA-Z\[\]]+>", cli(*name.split(), "-h").out) for name in COMMANDS}
    assert {name: found for name, found in typed.items() if found} == {}
