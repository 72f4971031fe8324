"""What commands print and ask. Users' text is never read as markup."""

import json
import math
import sys
import threading
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager

from fbconfig.errors import CancelledError
from fbconfig.progress import Progress, cancel_on_signals


def print_json(document: object) -> None:
    """Print strict JSON, in which infinities and NaN become the texts `inf`, `-inf` and `nan`."""
    print(json.dumps(_finite(document), indent=2, allow_nan=False, default=str))


def _finite(value: object) -> object:
    if isinstance(value, float) and not math.isfinite(value):
        return str(value)
    if isinstance(value, Mapping):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(item) for item in value]
    return value


def print_table(headers: Sequence[str], rows: Iterable[Sequence[object]], title: str = "") -> None:
    """Print aligned columns that are never cut or wrapped, so that they can be searched and piped."""
    from rich.cells import cell_len

    lines = [list(headers), *([str(cell) for cell in row] for row in rows)]
    widths = [max(cell_len(cell) for cell in column) for column in zip(*lines, strict=True)]
    lines.insert(1, ["-" * width for width in widths])
    if title:
        print(title)
    for line in lines:
        cells = (cell + " " * (width - cell_len(cell)) for cell, width in zip(line, widths, strict=True))
        print("  ".join(cells).rstrip())


def note(text: str) -> None:
    """Print a line for the person on standard error, so that it never mixes with a result."""
    print(text, file=sys.stderr)


def confirm(question: str, yes: bool) -> None:
    """Go on only with `--yes` or a typed yes."""
    if yes:
        return
    print(f"{question} [y/N] ", end="", file=sys.stderr, flush=True)
    answer = sys.stdin.readline() if sys.stdin else ""
    if answer.strip().casefold() not in ("y", "yes"):
        if not answer:
            note("")
        raise CancelledError("Not confirmed, so nothing was changed. Answer y, or add --yes.")


@contextmanager
def progress_bars() -> Iterator[Progress]:
    """Show a bar for each task, on a terminal. The first Ctrl+C asks the work to stop where that is safe."""
    from rich import progress as rich_progress
    from rich.console import Console

    console = Console(stderr=True)
    bars = rich_progress.Progress(
        rich_progress.TextColumn("{task.description}", markup=False),
        rich_progress.BarColumn(),
        rich_progress.MofNCompleteColumn(),
        rich_progress.TextColumn("{task.fields[text]}", markup=False),
        console=console,
        transient=True,
        redirect_stdout=False,
        disable=not console.is_terminal,
    )
    tasks: dict[str, rich_progress.TaskID] = {}
    lock = threading.Lock()

    def show(task: str, done: int, total: int, text: str) -> None:
        with lock:
            if task not in tasks:
                bars.start()  # not before: while they run, they wipe the line on which a question stands
                tasks[task] = bars.add_task(task, text="")
        bars.update(tasks[task], completed=done, total=total, text=text)

    progress = Progress(show)
    try:
        with cancel_on_signals(progress):
            yield progress
    finally:
        bars.stop()
