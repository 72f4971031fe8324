"""Writes docs/reference/commands.md from the commands themselves. `python -m scripts.commands_page`."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import typer

from fbconfig_app.cli.options import PANELS
from fbconfig_app.cli.parser import build, command_names

PAGE = Path(__file__).parents[1] / "docs/reference/commands.md"
COMMON = ("--json", "--segment", "--capture", "--visitor", "--verbose", "--help")
HEAD = """# Commands

`fbconfig COMMAND --help` explains each option. In a checkout, `python3 run.py COMMAND` does the same as
`fbconfig COMMAND`. Commands, options and the keys of their JSON stay from release to release.

| Exit status | Means |
|---|---|
| 0 | done |
| 1 | errors or differences were found, or a write was refused |
| 2 | bad input or usage |
| 3 | the bus failed |

| Most commands take | For |
|---|---|
| `PROJECT` | a `.fbproj` or `.toml` file, or the URL of a [shared database](shared-projects.md) |
| `--bus URL` | the [interface](drivers.md) |
| `--segment NAME` | one segment of the project |
| `--json` | one JSON document on standard output. After a failure it holds `error` and `status` |
| `--capture FILE.pcap` | the traffic, for Wireshark |
| `--visitor` | read-only access: the core refuses every write |

`--verbose` shows each request to a device, and each error that is passed over, on standard error. Each line
has the time and the name of the module that wrote it. The option may stand before or after any command, and
`fbconfig --verbose` opens the workbench with it.

`FBCONFIG_HOME` moves the folder of the library, settings, audit log and backups.
"""


def _commands(group: Any, prefix: str = "", panel: str = "") -> Iterator[tuple[str, str, Any]]:
    for name, command in group.commands.items():
        if hasattr(command, "commands"):
            yield from _commands(command, f"{name} ", command.rich_help_panel)
        else:
            yield panel or command.rich_help_panel, prefix + name, command


def _row(name: str, command: Any) -> str:
    words, options = [name], []
    for parameter in command.params:
        if parameter.param_type_name == "argument":
            word = parameter.metavar or parameter.name.upper()
            words.append(word if parameter.required or word.startswith("[") else f"[{word}]")
        elif not parameter.hidden and parameter.opts[0] not in COMMON:
            options.append(f"`{(parameter.secondary_opts or parameter.opts)[0]}`")
    usage, does = " ".join(words).replace("|", "\\|"), " ".join(command.help.split("\n\n")[0].split())
    return f"| `{usage}` | {does} | {' '.join(options)} |"


def page() -> str:
    commands = sorted(_commands(typer.main.get_command(build(command_names()))), key=lambda each: each[1])
    parts = [HEAD]
    for panel in PANELS:
        rows = (_row(name, command) for own, name, command in commands if own == panel)
        parts.append("\n".join([f"## {panel}\n", "| Command | Does | Options |", "|---|---|---|", *rows, ""]))
    return "\n".join(parts)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
