"""The public API, for scripts. What is named in `__all__` stays as it is in every later release.

Values are as in a project file: numbers, texts, a choice's name, a list of bit names, a dict of members.
"""

from fbconfig.api.connection import Connection, connect
from fbconfig.api.library import add_device_files, device_types
from fbconfig.api.project import Project, new_project, open_project, records
from fbconfig.api.results import (
    AddedFiles,
    Change,
    Commissioning,
    Device,
    DeviceType,
    Difference,
    Download,
    Finding,
    Loop,
    Merge,
    Method,
    MethodRun,
    Node,
    Record,
    Schedule,
)
from fbconfig.api.segment import Segment
from fbconfig.errors import BusError, FbconfigError, InputError, RefusedError
from fbconfig.online.change.effects import Effect, WouldMoveError

__all__ = [
    "AddedFiles",
    "BusError",
    "Change",
    "Commissioning",
    "Connection",
    "Device",
    "DeviceType",
    "Difference",
    "Download",
    "Effect",
    "FbconfigError",
    "Finding",
    "InputError",
    "Loop",
    "Merge",
    "Method",
    "MethodRun",
    "Node",
    "Project",
    "Record",
    "RefusedError",
    "Schedule",
    "Segment",
    "WouldMoveError",
    "add_device_files",
    "connect",
    "device_types",
    "new_project",
    "open_project",
    "records",
]
