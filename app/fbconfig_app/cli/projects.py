"""The project that a command is given."""

from collections.abc import Iterator
from pathlib import Path

from fbconfig.design.rules import Rules
from fbconfig.errors import InputError
from fbconfig.project import opened
from fbconfig.project.model import Project
from fbconfig.project.opened import OpenProject
from fbconfig.project.storage.document.fields import KeyPath

__all__ = ["OpenProject", "open_project"]


def open_project(location: str | Path, create: bool = False) -> OpenProject:
    """Open a project. Refuse an override of a design rule that is unknown or out of range, with its line."""
    found = opened.open_project(location, create)
    found.refuse(list(_bad_rules(found.project)))
    return found


def _bad_rules(project: Project) -> Iterator[tuple[KeyPath, str]]:
    for name, value in project.rules.items():
        try:
            Rules.of(Project(rules={name: value}))
        except InputError as error:
            yield ("rules", name), str(error)
