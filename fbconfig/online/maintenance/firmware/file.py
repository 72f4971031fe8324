"""A `.ffd` file, and whether it is meant for a device."""

import hashlib
import re
from dataclasses import dataclass, replace
from pathlib import Path

from fbconfig.errors import InputError
from fbconfig.library import manufacturers
from fbconfig.library.formats.textfiles import read_bytes
from fbconfig.protocol.software_download import HEADER_SIZE, HEADER_VERSION, UPDATE, DomainHeader

MAX_FIRMWARE_BYTES = 16 * 2**20
"""More would take days at H1's speed."""

_PRACTICE = b"An fbconfig practice file. It holds no software, and only the simulator takes it.\n"
_PRACTICE_LINES = 250


@dataclass(frozen=True)
class FirmwareFile:
    name: str
    header: DomainHeader
    data: bytes
    """All of it, the header too."""

    @property
    def sha256(self) -> str:
        return hashlib.sha256(self.data).hexdigest()

    @property
    def is_practice(self) -> bool:
        return self.data.startswith(_PRACTICE, self.header.header_size)

    @property
    def name_warning(self) -> str:
        """Warn if the file's name differs from its header.

        The makers build the name from the header, so a difference may mean the wrong file.
        """
        expected = self.header.file_name
        if self.name.casefold() == expected.casefold():
            return ""
        return f"By its header, {self.name} should be named {expected}. Was it renamed?"


def read_firmware(path: Path) -> FirmwareFile:
    data = read_bytes(path, MAX_FIRMWARE_BYTES)
    if len(data) < HEADER_SIZE:
        raise InputError(f"{path} is not a firmware file: its {len(data)} bytes are too few for a header.")
    header = DomainHeader.unpack(data[:HEADER_SIZE])
    if flaw := _flaw(header, data):
        raise InputError(f"{path} is not a firmware file, or it is damaged: {flaw}.")
    return FirmwareFile(path.name, header, data)


def _flaw(header: DomainHeader, data: bytes) -> str:
    ids = header.manufacturer + header.device_family + header.device_type
    texts = header.software_revision + header.software_name + header.domain_name
    if header.version != HEADER_VERSION:
        return f"its header has version {header.version}, not {HEADER_VERSION}"
    if not re.fullmatch("[0-9A-Fa-f]{14}", ids):
        return "its header names no manufacturer and device type"
    if not (texts.isascii() and texts.isprintable()):
        return "the names in its header are not text"
    if header.header_size < HEADER_SIZE:
        return f"its header claims {header.header_size} bytes, and needs {HEADER_SIZE}"
    return "nothing follows its header" if len(data) <= header.header_size else ""


def software_words(header: DomainHeader) -> str:
    revisions = f"device revision {header.device_revision}, DD revision {header.dd_revision}"
    return f"{header.software_revision or 'unnamed software'} ({revisions})"


def misfit(new: DomainHeader, running: DomainHeader) -> str:
    """Say why a file is not for the device that runs this software, or return an empty text.

    The words follow the file's name.
    """
    if new.manufacturer.upper() != running.manufacturer.upper():
        return f"is for a device made by {manufacturers.name(int(new.manufacturer, 16))}"
    for what, theirs, ours in (
        ("device family", new.device_family, running.device_family),
        ("device type", new.device_type, running.device_type),
        ("domain", new.domain_name, running.domain_name),
    ):
        if theirs.upper() != ours.upper():
            return f"is for the {what} {theirs or '(blank)'}, and this one's is {ours or '(blank)'}"
    if new.software_name == UPDATE and new.device_revision != running.device_revision:
        return (
            f"is an update for device revision {new.device_revision}, and this is revision "
            f"{running.device_revision}. Only the maker's ORIGINAL file can change that"
        )
    return ""


def same_software(one: DomainHeader, other: DomainHeader) -> bool:
    """Tell whether two headers give the same software, as an update and an original of one revision do."""
    fields = ("software_revision", "device_revision", "dd_revision")
    return all(getattr(one, field) == getattr(other, field) for field in fields)


def practice_file(running: DomainHeader) -> FirmwareFile:
    """Make the next revision of a simulated device's software, to rehearse a download with."""
    stem, digits = re.split("([0-9]*)$", running.software_revision, maxsplit=1)[:2]
    revision = f"{stem}{int(digits or 0) + 1:0{len(digits)}}"[-8:]
    header = replace(running, header_size=HEADER_SIZE, software_revision=revision)
    return FirmwareFile(header.file_name, header, header.pack() + _PRACTICE * _PRACTICE_LINES)
