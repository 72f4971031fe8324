"""The standard streams, whatever the program was started with."""

import errno
import io
import os
import sys


def prepare_streams() -> None:
    """Make every text printable, also in a program with no console, which has no streams at all.

    Windows would write to a file or a pipe in a code page, which lacks most letters.
    """
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: PTH123, SIM115
    is_code_page = sys.platform == "win32" and not os.environ.get("PYTHONIOENCODING")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8" if is_code_page else None, errors="backslashreplace")


def has_lost_its_reader(error: OSError) -> bool:
    """Tell whether the error is that of a pipe whose reader has ended, as `more` does."""
    is_windows_way = sys.platform == "win32" and error.errno == errno.EINVAL
    is_of_a_stream = not error.filename and not getattr(error, "winerror", None)
    return isinstance(error, BrokenPipeError) or (is_windows_way and is_of_a_stream)


def drop_output() -> None:
    """Let what is still to be printed go nowhere."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
