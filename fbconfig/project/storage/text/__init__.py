"""The text form of a project, which is TOML, is read and written here."""

import logging
import re
import tomllib

from fbconfig.errors import InputError
from fbconfig.library.formats.bounded import LimitError, parse_toml
from fbconfig.project.model import Project
from fbconfig.project.storage.document.fields import DocumentError
from fbconfig.project.storage.document.reading import read_project
from fbconfig.project.storage.document.writing import project_document
from fbconfig.project.storage.text.render import render_table
from fbconfig.project.storage.text.sections import cut, line_of, with_line_feeds

_log = logging.getLogger(__name__)

__all__ = ["dumps", "loads"]

_HINTS = (
    ("[“”‘’]", 'Use straight quotes (").'),
    (r"[^\S \t]", "It holds a no-break space or the like. Type a plain space."),
    (r"=\s*-?\d+,\d", "Write numbers with a decimal point."),
    (r"=\s*[+-]?(?!(true|false|inf)\b)(?i:true|false|inf|infinity)\b", "Write true, false and inf just so."),
    (r"=\s*[+-]?(\.\d|\d+\.(?!\d))", "Write a digit on both sides of the point."),
    (r"^\s*address\s*=\s*(?!0x)\w*[A-Fa-fHhX]", "Write an address as 245 or 0xF5."),
    (r"^[^\"']*=\s*(?!(true|false|inf)\b)[A-Za-z]", "Put text in quotes."),
)
"""For a line that is not valid TOML. The first that matches is given."""


def loads(text: str, name: str = "The project") -> Project:
    """Read a project from its text. `name` stands for the file in messages."""
    text = with_line_feeds(text)
    try:
        return read_project(parse_toml(text))
    except tomllib.TOMLDecodeError as error:
        raise _syntax_error(name, text, str(error)) from None
    except LimitError as error:
        raise InputError(f"{name} cannot be read: {error}.") from None
    except (RecursionError, ValueError):
        raise InputError(f"{name} has a value that is nested too deeply or far too large.") from None
    except DocumentError as error:
        raise _placed(name, text, error) from None


def dumps(project: Project) -> str:
    return "".join(render_table((), project_document(project)))


def _placed(name: str, text: str, error: DocumentError) -> InputError:
    place = f"{name}, line {line_of(text, cut(text), error.path)}" if error.path else name
    return InputError(f"{place}: {error}")


def _syntax_error(name: str, text: str, error: str) -> InputError:
    lines = text.rstrip("\n").split("\n")
    match = re.search(r" \(at (?:line (\d+), column \d+|end of document)\)$", error)
    number = min(int(match[1]), len(lines)) if match and match[1] else len(lines)
    cause = error[: match.start()] if match else error
    line = lines[number - 1]
    hint = next((hint for pattern, hint in _HINTS if re.search(pattern, line)), "")
    if cause.startswith("Cannot"):
        hint = "A key or a table is given twice."
        if line.lstrip().startswith("[[") and (earlier := _fault_in(name, "\n".join(lines[: number - 1]))):
            return earlier
    message = f"{name}, line {number}: `{line.strip()[:120]}` is not valid TOML: {cause}. {hint}"
    return InputError(message.rstrip())


def _fault_in(name: str, text: str) -> InputError | None:
    """A mistyped header is valid TOML by itself, and makes a right one further down look wrong."""
    try:
        read_project(tomllib.loads(text))
    except tomllib.TOMLDecodeError as error:
        _log.info("No earlier fault was looked for in %s: %s", name, error)
    except DocumentError as error:
        return _placed(name, text, error)
    return None
