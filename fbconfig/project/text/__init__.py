"""The text form of a project: TOML."""

import re
import tomllib

from fbconfig.errors import InputError
from fbconfig.project.fields import DocumentError
from fbconfig.project.model import Project
from fbconfig.project.reading import read_project
from fbconfig.project.text.render import render_table
from fbconfig.project.text.sections import line_of, with_line_feeds
from fbconfig.project.writing import project_document

__all__ = ["dumps", "loads"]


def loads(text: str, name: str = "The project") -> Project:
    """`name` stands for the file in messages."""
    text = with_line_feeds(text)
    try:
        return read_project(tomllib.loads(text))
    except tomllib.TOMLDecodeError as error:
        raise InputError(_syntax_message(name, text, str(error))) from None
    except (RecursionError, ValueError):
        raise InputError(f"{name} has a value that is nested too deeply or far too large.") from None
    except DocumentError as error:
        place = f"{name}, line {line_of(text, error.path)}" if error.path else name
        raise InputError(f"{place}: {error}") from None


def dumps(project: Project) -> str:
    return "".join(render_table((), project_document(project)))


def _syntax_message(name: str, text: str, error: str) -> str:
    lines = text.rstrip("\n").split("\n")
    match = re.search(r" \(at (?:line (\d+), column \d+|end of document)\)$", error)
    number = min(int(match[1]), len(lines)) if match and match[1] else len(lines)
    cause = error[: match.start()] if match else error
    line = lines[number - 1].strip()
    hint = ""
    if re.search("[“”‘’]", line):
        hint = ' Use straight quotes (").'
    elif re.search(r"[^\S \t]", lines[number - 1]):
        hint = " It holds a no-break space or the like. Type a plain space."
    elif re.search(r"=\s*-?\d+,\d", line):
        hint = " Write numbers with a decimal point."
    elif cause.startswith("Cannot"):
        hint = " A key or a table is given twice."
    return f"{name}, line {number}: `{line[:120]}` is not valid TOML: {cause}.{hint}"
