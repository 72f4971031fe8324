"""The `fbconfig` command: finds the command that is asked for, and turns errors into exit statuses."""

import importlib
import io
import json
import os
import pkgutil
import sys
from collections.abc import Iterable, Sequence
from typing import Annotated

import typer

from fbconfig import __version__
from fbconfig.errors import FbconfigError
from fbconfig_app.cli import commands

INTERRUPTED = 130
HELP = """Configure FOUNDATION Fieldbus H1 segments. With no command, open the workbench.

Exit status: 0 done; 1 the answer is no; 2 bad input or usage; 3 the bus failed."""


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"fbconfig {__version__}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Holds the options that stand before any command."""


def command_names() -> list[str]:
    return [module.name.rstrip("_").replace("_", "-") for module in pkgutil.iter_modules(commands.__path__)]


def build(names: Iterable[str]) -> typer.Typer:
    app = typer.Typer(
        help=HELP,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode="markdown",
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_root)
    for name in names:
        module_name = "import_" if name == "import" else name.replace("-", "_")
        module = importlib.import_module(f"{commands.__name__}.{module_name}")
        if hasattr(module, "command"):
            app.command(name, rich_help_panel=module.PANEL)(module.command)
        else:
            app.add_typer(module.app, name=name, rich_help_panel=module.PANEL)
    return app


def run(arguments: Sequence[str]) -> int:
    """Run one command line and give its exit status."""
    words = list(arguments) or ["gui"]
    if words[0] == "--json" and len(words) > 1:
        words = [*words[1:], "--json"]
    names = command_names()
    try:
        build([words[0]] if words[0] in names else names)(words, prog_name="fbconfig")
    except SystemExit as stop:
        return stop.code if isinstance(stop.code, int) else 0
    except FbconfigError as error:
        return _fail(str(error), error.exit_status, words, **error.details)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        return _fail(f"{error.filename}: {error.strerror}." if error.filename else str(error), 2, words)
    except KeyboardInterrupt:
        return INTERRUPTED
    return 0


def _fail(message: str, status: int, words: list[str], /, **details: object) -> int:
    print(f"fbconfig: {message}", file=sys.stderr)
    if "--json" in words:
        print(json.dumps({"error": message, "status": status, **details}))
    return status


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    sys.exit(run(sys.argv[1:]))
