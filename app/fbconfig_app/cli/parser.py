"""Builds the command line's parser from the modules of `commands`."""

import importlib
import pkgutil
from collections.abc import Iterable
from types import ModuleType
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from fbconfig import __version__
from fbconfig.project.storage.location import without_passwords
from fbconfig_app.cli import commands
from fbconfig_app.cli.options import PANELS

HELP = """Configure FOUNDATION Fieldbus H1 segments. With no command, open the workbench.

Exit status: 0 done; 1 the answer is no; 2 bad input or usage; 3 the bus failed."""


def _hide_flag_types(command: Any) -> None:
    """Typer would show `<bool>` beside each, as if it took a value."""
    for parameter in command.params:
        if getattr(parameter, "is_flag", False):
            parameter.metavar = ""
    for each in getattr(command, "commands", {}).values():
        _hide_flag_types(each)


class _Group(TyperGroup):
    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        _hide_flag_types(self)

    def invoke(self, ctx: Any) -> Any:
        """A usage error quotes arguments, and one may be a URL with a password. `ctx.obj` holds them."""
        try:
            return super().invoke(ctx)
        except typer.TyperException as error:
            error.message = without_passwords(error.message, ctx.obj or ())
            raise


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
        cls=_Group,
        help=HELP,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode="markdown",
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_root)
    modules = {name: _module(name) for name in names}
    for name in sorted(modules, key=lambda name: PANELS.index(modules[name].PANEL)):
        module = modules[name]
        if hasattr(module, "command"):
            app.command(name, rich_help_panel=module.PANEL)(module.command)
        else:
            app.add_typer(module.app, name=name, rich_help_panel=module.PANEL)
    return app


def _module(name: str) -> ModuleType:
    module_name = "import_" if name == "import" else name.replace("-", "_")
    return importlib.import_module(f"{commands.__name__}.{module_name}")
