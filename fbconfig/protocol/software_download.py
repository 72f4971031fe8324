"""Software download: the objects of the management VFD, and the header of a `.ffd` file.

The layouts are those of the EJA manual's appendix 6. That a file opens with the bytes of a domain header
is assumed: the manual gives the header only as an object, and builds the file's name from its fields.
"""

from dataclasses import dataclass
from enum import IntEnum
from typing import Any

from construct import Int8ub, Int16ub, Int32ub, Padding, Struct

from fbconfig.protocol.datatypes import Kind, Simple
from fbconfig.protocol.packed import Packed, typed

COMMAND_SUB_INDEX = 1
"""The only member of a domain descriptor that can be written."""
HEADER_VERSION = 1
HEADER_SIZE = 44
ORIGINAL = "ORIGINAL"
UPDATE = "UPDATE"
"""The EJA's two software names. Only an original file may change the device revision."""


class Command(IntEnum):
    PREPARE = 1
    ACTIVATE = 2
    CANCEL = 3


class State(IntEnum):
    NOT_READY = 1
    PREPARING = 2
    READY = 3
    OK = 4
    DOWNLOADING = 5
    CHECKSUM_FAIL = 6
    TRANSFER_FAIL = 7
    INCOMPLETE = 8
    VCR_FAIL = 9
    OTHER = 10


class ErrorCode(IntEnum):
    """Those of the EJA's codes that any device could give. From 32768 up, each maker has its own."""

    NONE = 0
    HEADER_VERSION = 32768
    HEADER_SIZE = 32769
    MANUFACTURER = 32770
    DEVICE_FAMILY = 32771
    DEVICE_REVISION = 32772
    FILE_CHECKSUM = 32779
    FLASH_VERIFY = 32782
    FILE_TYPE = 32789
    ALREADY_STARTED = 32791
    BINARY_FILE = 32793
    START_NOT_READY = 32798
    END_NOT_OK = 32799
    SEGMENT_NOT_DOWNLOADING = 32800


def _text(size: int) -> Any:
    return typed(Simple(Kind.VISIBLE_STRING, size))


@dataclass(frozen=True)
class DownloadProperty(Packed):
    NAME = "the download property"
    LAYOUT = Struct(
        "download_class" / Int8ub,
        "answers_activate" / Int8ub,
        "answers_prepare" / Int8ub,
        Padding(1),
        "ready_delay" / Int16ub,
        "activation_delay" / Int16ub,
    )

    download_class: int = 1
    answers_activate: int = 1
    answers_prepare: int = 1
    """0 where the device restarts without answering the command's write."""
    ready_delay: int = 0
    activation_delay: int = 0
    """Both are the longest waits, in seconds."""


@dataclass(frozen=True)
class DomainDescriptor(Packed):
    NAME = "a download domain's descriptor"
    LAYOUT = Struct(
        "command" / Int8ub,
        "state" / Int8ub,
        "error_code" / Int16ub,
        "domain_index" / Int32ub,
        "download_header_index" / Int32ub,
        "active_header_index" / Int32ub,
        "domain_name" / _text(8),
    )

    command: int = Command.CANCEL
    state: int = State.NOT_READY
    error_code: int = 0
    domain_index: int = 0
    download_header_index: int = 0
    """Of the header of what is being downloaded."""
    active_header_index: int = 0
    """Of the header of what is running."""
    domain_name: str = ""


@dataclass(frozen=True)
class DomainHeader(Packed):
    """The three ids are text, in hex digits."""

    NAME = "a software header"
    LAYOUT = Struct(
        "version" / Int16ub,
        "header_size" / Int16ub,
        "manufacturer" / _text(6),
        "device_family" / _text(4),
        "device_type" / _text(4),
        "device_revision" / Int8ub,
        "dd_revision" / Int8ub,
        "software_revision" / _text(8),
        "software_name" / _text(8),
        "domain_name" / _text(8),
    )

    version: int = 0
    header_size: int = 0
    manufacturer: str = ""
    device_family: str = ""
    device_type: str = ""
    device_revision: int = 0
    dd_revision: int = 0
    software_revision: str = ""
    software_name: str = ""
    domain_name: str = ""

    @property
    def file_name(self) -> str:
        parts = (self.device_type, self.domain_name, self.software_name, self.software_revision)
        return f"{self.manufacturer}{self.device_family}_{'_'.join(filter(None, parts))}.ffd"
