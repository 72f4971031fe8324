"""The report of a self-test: one zip with the results, the capture, the log and the versions."""

import io
import json
import logging
import platform
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path

from fbconfig import __version__
from fbconfig.errors import InputError
from fbconfig.log_tap import LogTap
from fbconfig.online.live.audit import now
from fbconfig.online.selftest.results import SelfTest
from fbconfig.project.storage.atomic_write import cannot_save, why_read_only, write_whole
from fbconfig.system.held_files import scratch_folder

REVEALS = (
    "The report reveals the bus URL, and each device's tag, id, address and type. Its capture and its log "
    "hold every value that was read: block tags, descriptions, wiring, schedules, ranges, tuning, setpoints "
    "and measurements, and any password that a device lets be read. It also names your operating system and "
    "the versions of Python and its libraries. It holds no project file, no device file and no audit log. "
    "Nothing is sent anywhere: look through it before you pass it on."
)
_RESULTS = "results.json"
_CONTENTS = f"""results.txt    the results, with all evidence
{_RESULTS}   the same, for programs
capture.pcap   the traffic, for Wireshark
log.txt        each request, and each error that was passed over
versions.txt   fbconfig, Python, the operating system and the libraries
"""


@dataclass
class Recording:
    """The log and the traffic of one run. They are complete when `recording` has ended."""

    capture_path: Path
    log: str = ""
    capture: bytes = b""


class _Lines(LogTap):
    def __init__(self) -> None:
        super().__init__()
        self.lines: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        self.lines.append(self.format(record))


@contextmanager
def recording() -> Iterator[Recording]:
    """Keep the log, and give a path for the bus to capture to."""
    tap = _Lines()
    with scratch_folder() as folder:
        recorded = Recording(Path(folder) / "capture.pcap")
        tap.show()
        try:
            yield recorded
        finally:
            tap.close()
            recorded.log = "".join(f"{_without_home(line)}\n" for line in tap.lines)
            if recorded.capture_path.exists():
                recorded.capture = recorded.capture_path.read_bytes()


def _without_home(line: str) -> str:
    """The path of a user's folder holds their name. An error quotes it with each backslash doubled."""
    home = Path.home()
    for spelling in (repr(str(home))[1:-1], str(home), home.as_posix()) if home.name else ():
        line = line.replace(spelling, "~")
    return line


def require_report_path(path: Path) -> None:
    """Refuse a path that cannot take a report. A report replaces only another report."""
    if cause := why_read_only(path):
        raise cannot_save(path, cause)
    if path.exists() and path.stat().st_size and not _is_report(path):
        raise InputError(f"{path} exists and is no self-test report. Give the report another name.")


def _is_report(path: Path) -> bool:
    if not zipfile.is_zipfile(path):
        return False
    with zipfile.ZipFile(path) as archive:
        return {_RESULTS, "versions.txt"} <= set(archive.namelist())


def write_report(path: Path, results: SelfTest, recorded: Recording) -> None:
    require_report_path(path)
    missing = "" if recorded.capture else "\nThere is no capture: the driver recorded none.\n"
    files: dict[str, str | bytes] = {
        "README.txt": f"fbconfig self-test of {now()}\n\n{REVEALS}\n\n{_CONTENTS}{missing}",
        "results.txt": f"{results.text(evidence=True)}\n",
        _RESULTS: json.dumps(results.document(), indent=2),
        "log.txt": recorded.log,
        "versions.txt": "".join(f"{line}\n" for line in _versions()),
    }
    if recorded.capture:
        files["capture.pcap"] = recorded.capture
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content.encode(errors="replace") if isinstance(content, str) else content)
    write_whole(path, packed.getvalue())


def _versions() -> Iterator[str]:
    yield f"fbconfig {__version__}"
    yield f"Python {platform.python_version()}, {platform.architecture()[0]}"
    yield platform.platform()
    installed = {_plain(each.name): each for each in metadata.distributions() if each.name}
    own = installed.get("fbconfig")
    wanted = (
        line for line in (own.requires if own else None) or () if not re.search("""["']dev["']""", line)
    )
    for name in sorted({_plain(re.split(r"[^\w.-]", line)[0]) for line in wanted} & installed.keys()):
        yield f"{name} {installed[name].version}"


def _plain(name: str) -> str:
    return re.sub(r"[-_.]+", "-", name).lower()
