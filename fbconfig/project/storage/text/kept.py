"""A project's text as the user laid it out, kept in step with the project."""

import logging
import tomllib
from dataclasses import replace

from tomlkit.exceptions import TOMLKitError

from fbconfig.project.model import Project
from fbconfig.project.storage.document.fields import Document, DocumentError
from fbconfig.project.storage.document.reading import read_project
from fbconfig.project.storage.document.writing import fits_format_1, project_document, segment_document
from fbconfig.project.storage.text.patch import patch
from fbconfig.project.storage.text.sections import Section, cut, with_line_feeds

_log = logging.getLogger(__name__)


class KeptText:
    """Cutting a large text takes most of a save, so one of these serves save after save."""

    def __init__(self, text: str) -> None:
        self._root = cut(with_line_feeds(text).removesuffix("\n") + "\n")

    def update(self, old: Project, new: Project) -> str | None:
        """Return the text, which reads as `old`, changed no more than it takes to read as `new`.

        The changed parts are read back. If they are not right, which takes an unusual layout, it gives None
        and is of no further use.
        """
        root = self._root
        same_names = _unchanged_segments(old, new) if root.below(("segments",)) else set()
        if same_files := old.device_files == new.device_files:
            old, new = replace(old, device_files={}), replace(new, device_files={})
        before = _outline(old, same_names)
        if not fits_format_1(new):
            before["format"] = 1  # Whatever the text states, it is raised.
        try:
            patch(root, (), before, _outline(new, same_names))
            if not _reads_as(root, new, same_names, same_files):
                return None
        except (TOMLKitError, LookupError, ValueError, DocumentError) as error:
            _log.info("The text cannot be patched, so its layout is not kept: %s", error)
            return None
        return root.text()


def _unchanged_segments(old: Project, new: Project) -> set[str]:
    before = {segment.name: segment for segment in old.segments}
    return {s.name for s in new.segments if before.get(s.name) is s or before.get(s.name) == s}


def _outline(project: Project, same_names: set[str]) -> Document:
    """The project's document, with no more than the name of each segment that does not change."""
    document = project_document(replace(project, segments=()))
    segments = [{"name": s.name} if s.name in same_names else segment_document(s) for s in project.segments]
    return {**document, "segments": segments} if segments else document


def _reads_as(root: Section, project: Project, same_names: set[str], same_files: bool) -> bool:
    sections = root.below(("segments",))
    skipped = {part for part, s in zip(sections, project.segments, strict=False) if s.name in same_names}
    if same_files:
        skipped.update(root.below(("device_files",)))
    changed = replace(root, children=[child for child in root.children if child not in skipped])
    wanted = replace(project, segments=tuple(s for s in project.segments if s.name not in same_names))
    found = read_project(tomllib.loads(changed.text()))
    if same_files:
        found = replace(found, device_files={})
    return _comparable(project_document(found)) == _comparable(project_document(wanted))


def _comparable(value: object) -> object:
    if isinstance(value, dict):
        return {key: _comparable(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_comparable(item) for item in value]
    return value if value == value else ("nan",)
