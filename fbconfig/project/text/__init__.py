"""The text form of a project: TOML."""

import re
import tomllib
from dataclasses import replace

from fbconfig.errors import InputError
from fbconfig.project.fields import Document, DocumentError
from fbconfig.project.model import Project
from fbconfig.project.reading import read_project
from fbconfig.project.text.render import render_table
from fbconfig.project.text.sections import Section, cut, line_of
from fbconfig.project.writing import project_document, segment_document

__all__ = ["dumps", "loads", "updated"]


def loads(text: str, name: str = "The project") -> Project:
    """`name` stands for the file in messages."""
    text = _with_line_feeds(text)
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


def updated(text: str, old: Project, new: Project) -> str | None:
    """`text`, which reads as `old`, changed no more than it takes to read as `new`.

    The changed parts are read back. None if they do not come out right, which takes an unusual layout.
    """
    from tomlkit.exceptions import TOMLKitError

    from fbconfig.project.text.patch import patch

    root = cut(_with_line_feeds(text).removesuffix("\n") + "\n")
    same_names = _unchanged_segments(old, new) if root.below(("segments",)) else set()
    if old.device_files == new.device_files:
        old, new = replace(old, device_files={}), replace(new, device_files={})
    try:
        patch(root, (), _outline(old, same_names), _outline(new, same_names))
        if not _reads_as(root, new, same_names):
            return None
    except (TOMLKitError, ValueError, DocumentError):
        return None
    return root.text().replace("\n", "\r\n") if "\r\n" in text else root.text()


def _unchanged_segments(old: Project, new: Project) -> set[str]:
    before = {segment.name: segment for segment in old.segments}
    return {s.name for s in new.segments if before.get(s.name) is s or before.get(s.name) == s}


def _outline(project: Project, same_names: set[str]) -> Document:
    """The project's document, with no more than the name of each segment that does not change."""
    document = project_document(replace(project, segments=()))
    segments = [{"name": s.name} if s.name in same_names else segment_document(s) for s in project.segments]
    return {**document, "segments": segments} if segments else document


def _reads_as(root: Section, project: Project, same_names: set[str]) -> bool:
    sections = root.below(("segments",))
    skipped = {part for part, s in zip(sections, project.segments, strict=False) if s.name in same_names}
    if not project.device_files:
        skipped.update(root.below(("device_files",)))
    changed = replace(root, children=[child for child in root.children if child not in skipped])
    wanted = replace(project, segments=tuple(s for s in project.segments if s.name not in same_names))
    found = read_project(tomllib.loads(changed.text()))
    return _comparable(project_document(found)) == _comparable(project_document(wanted))


def _comparable(value: object) -> object:
    if isinstance(value, dict):
        return {key: _comparable(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_comparable(item) for item in value]
    return value if value == value else ("nan",)


def _with_line_feeds(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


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
