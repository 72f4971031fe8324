"""Writes docs/reference/commands.md from the commands themselves. `python -m scripts.commands_page`."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import typer

from fbconfig_app.cli.options import PANELS
from fbconfig_app.cli.parser import build, command_names

PAGE = Path(__file__).parents[1] / "docs/reference/commands.md"
COMMON = ("--json", "--segment", "--capture", "--visitor", "--verbose", "--help")
COMMON += ("--bus", "--project", "--dry-run", "--yes", "--leave-manual", "--allow-moves")
HEAD = """# Commands

Type these commands in a terminal. `fbconfig COMMAND --help` explains each option. In a checkout, use
`python3 run.py` in place of `fbconfig`. The commands, their options and the keys of their JSON stay the same
from release to release.

Most examples use the demo plant on the simulator, which you start like this:

    fbconfig demo --save boiler.toml
    fbconfig sim boiler.toml --listen 127.0.0.1:1090

Leave the simulator running, and begin in another terminal with [`download`](#download). The tags PT-7 and
PV-7 stand for [a single device on the bench](../guides/bench.md).

| Most commands take | Meaning |
|---|---|
| `PROJECT` | A `.fbproj` or `.toml` file, or the URL of a [shared database](shared-projects.md). |
| `--bus URL` | The [interface](drivers.md) through which the devices are reached. |
| `--project PROJECT` | A project whose device types are used, or which keeps the result. |
| `--segment NAME` | Work on only this segment of the project. |
| `--dry-run` | Show the plan, and write nothing. |
| `--yes` | Do not ask for confirmation. A change that is refused stays refused. |
| `--leave-manual`, `--allow-moves` | Make [a change that would move a valve](changes.md#what-is-refused). |
| `--visitor` | Connect for reading only. |
| `--json` | Print one JSON document. After a failure, it has `error` and `status`. |
| `--capture FILE.pcap` | Record the traffic for Wireshark. |
| `--verbose` | Log each request, and each error that is passed over, on standard error. |

`fbconfig --verbose` opens the workbench with the same log. Each line has the time and the module's name.
On Windows, what goes to a file or a pipe is UTF-8, unless `PYTHONIOENCODING` names another encoding.

| Exit status | Meaning |
|---|---|
| 0 | The work is done. |
| 1 | Errors or differences were found, or a write was refused. |
| 2 | The input or the command line is wrong. |
| 3 | The bus failed. |
"""


def _commands(group: Any, prefix: str = "", panel: str = "") -> Iterator[tuple[str, str, Any]]:
    for name, command in group.commands.items():
        if hasattr(command, "commands"):
            yield from _commands(command, f"{name} ", command.rich_help_panel)
        else:
            yield panel or command.rich_help_panel, prefix + name, command


def commands() -> list[tuple[str, str, Any]]:
    """Return each command with its panel and its whole name, in the order of the names."""
    return sorted(_commands(typer.main.get_command(build(command_names()))), key=lambda each: each[1])


def examples(command: Any) -> list[str]:
    return re.findall(r"^    (fbconfig .*)", command.help, re.MULTILINE)


def _section(name: str, command: Any) -> str:
    options = [
        f"`{(each.secondary_opts or each.opts)[0]}`"
        for each in command.params
        if each.param_type_name == "option" and not each.hidden and each.opts[0] not in COMMON
    ]
    text = " ".join(command.help.partition("\n\nExample")[0].split())
    if options:
        text += f" It also takes {', '.join(options)}."
    return "\n".join([f"### {name}\n", f"{text}\n", *(f"    {line}" for line in examples(command)), ""])


def page() -> str:
    parts, found = [HEAD], commands()
    for panel in PANELS:
        parts += [f"## {panel}\n", *(_section(name, command) for own, name, command in found if own == panel)]
    return "\n".join(parts)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
