"""The bus that a command is given."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from fbconfig.library.store.library import Library
from fbconfig.online.change.left_over import left_behind, left_running
from fbconfig.online.live.connect import connect
from fbconfig.online.live.session import Session
from fbconfig.project.bus_options import BusOptions
from fbconfig_app.cli.output import note
from fbconfig_app.cli.projects import OpenProject, open_project

HelpingProjectOption = Annotated[
    str | None,
    typer.Option(
        "--project",
        metavar="PROJECT",
        help="Use this project's device types. With `sim:`, simulate its devices.",
    ),
]


@contextmanager
def open_session(
    url: str,
    project: OpenProject | str | Path | None = None,
    segment: str | None = None,
    capture: Path | None = None,
    visitor: bool = False,
    names_leftovers: bool = True,
    full: bool = False,
) -> Iterator[Session]:
    """Open a session on the bus.

    With a project, `session.segment` is its segment on this bus, and its device types are used.
    """
    opened = open_project(project) if isinstance(project, str | Path) else project
    resolved = opened.one_segment(segment) if opened else None
    with connect(url, BusOptions(resolved, visitor, capture)) as bus:
        session = Session(bus, opened.library if opened else Library(), resolved, full, is_brief=True)
        if names_leftovers and (left := left_behind(session)):
            note(f"An interrupted change has left this: {' '.join(left)}")
            note(f"Undo it with `fbconfig recover --bus {url}`.")
        for block in left_running(session) if names_leftovers else ():
            note(f"Note: {block.name} is set up to run alone, until `fbconfig run-block --undo`.")
        yield session
