"""Each command has one module here, which is named after it.

A module holds `PANEL`, its heading in the help, and either a function `command` or, for a command with
subcommands, a Typer named `app`. Only the module that is asked for is imported.
"""
