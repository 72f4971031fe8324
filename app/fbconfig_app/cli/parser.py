"""Builds the command line's parser from the modules of `commands`."""

import importlib
import pkgutil
from collections.abc import Iterable
from types import ModuleType
from typing import Annotated, Any

import typer
from typer.core import TyperArgument, TyperGroup

from fbconfig import __version__
from fbconfig.project.storage.location import without_passwords
from fbconfig_app.cli import commands
from fbconfig_app.cli.options import PANELS

HELP = """Configure FOUNDATION Fieldbus H1 segments. With no command, open the workbench.

`fbconfig COMMAND --help` explains a command and gives an example. For the manual, press F1 in the workbench.

Exit status: 0 done; 1 errors or differences were found, or a write was refused;
2 bad input or usage; 3 the bus failed."""
_HELP_NAMES = ["-h", "--help"]


def _hide_python_types(command: Any) -> None:
    """Typer would show `<bool>` beside a flag, as if it took a value, and `<list[Path]>` beside a name."""
    context = typer.Context(command, help_option_names=_HELP_NAMES)
    for parameter in (*command.params, command.get_help_option(context)):
        if getattr(parameter, "is_flag", False):
            parameter.metavar = ""
        elif isinstance(parameter, TyperArgument) and "|" not in (parameter.display_type_rich(context) or ""):
            vars(parameter)["display_type_rich"] = lambda ctx: None
    for each in getattr(command, "commands", {}).values():
        _hide_python_types(each)


def _share(option: Any, group: Any) -> None:
    """Let every command and subcommand of a group take one of the group's options."""
    for command in getattr(group, "commands", {}).values():
        command.params.append(option)
        _share(option, command)


class _Group(TyperGroup):
    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        _share(next(option for option in self.params if option.name == "verbose"), self)
        _hide_python_types(self)

    def invoke(self, ctx: Any) -> Any:
        """Run the command, and hide any password in the arguments that a usage error quotes."""
        try:
            return super().invoke(ctx)
        except typer.TyperException as error:
            error.message = without_passwords(error.message, ctx.obj.words if ctx.obj else ())
            raise


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"fbconfig {__version__}")
        raise typer.Exit


def _show_log(ctx: typer.Context, wanted: bool) -> None:
    """`ctx.obj` is the command line's `VerboseLog`."""
    if wanted:
        ctx.obj.show()


def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Print the version.")
    ] = False,
    verbose: Annotated[
        bool,
        typer.Option(
            "--verbose",
            callback=_show_log,
            expose_value=False,
            help="Show each request, and each error that is passed over, on standard error.",
        ),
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
        context_settings={"help_option_names": _HELP_NAMES},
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
