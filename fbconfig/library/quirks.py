"""What is special about one device type, from `dd_library/MANUFACTURER/TYPE/quirks.toml`.

Quirks go by manufacturer and device type alone. They hold for every revision, and for the vendor's own
files as for the bundled ones. Those files may lack a parameter that is named here, so look whether a
block has it before you read it. An empty name means that the type has no such parameter.
"""

import re
import tomllib
from dataclasses import dataclass, is_dataclass
from enum import StrEnum
from functools import cache
from typing import TypeVar, get_origin, get_type_hints

from fbconfig.errors import InputError
from fbconfig.paths import bundled_library
from fbconfig.protocol.standard import REPORTED_PRIORITY
from fbconfig.suggest import nearest

FILE_NAME = "quirks.toml"

_Record = TypeVar("_Record")


class TrimSequence(StrEnum):
    POINT = "point"
    """The standard's way: a write to CAL_POINT_LO or CAL_POINT_HI trims."""
    MODE = "mode"
    """The points act only while the command enables trimming."""
    ACTION = "action"
    """A point is only stored. The command trims, and the status answers."""
    ADJUSTMENT = "adjustment"
    """The command starts a zero adjustment, and stands until that is done. Other trims go by POINT."""


@dataclass(frozen=True)
class Trim:
    """How a transducer block is trimmed."""

    sequence: TrimSequence = TrimSequence.POINT
    command: str = ""
    """The parameter that steers the sequence."""
    status: str = ""
    """The parameter whose choice tells whether the last trim is running, has failed or is done."""
    zero_point: str = "CAL_POINT_LO"
    """The parameter to which a zero trim writes 0, in the sequence MODE."""
    enable: tuple[str, ...] = ()
    """This and the next five each find one choice of the command: the one whose text has any of the words."""
    disable: tuple[str, ...] = ()
    zero: tuple[str, ...] = ()
    lower: tuple[str, ...] = ()
    upper: tuple[str, ...] = ()
    reset: tuple[str, ...] = ()
    warning: str = ""
    """It is shown before a point other than 0 is written to real hardware."""


@dataclass(frozen=True)
class Flow:
    """A transducer block that works a flow out from the pressure of the device's first transducer block.

    The pressure range must not start below 0.
    """

    rated: str = ""
    """The parameter with the flow at the upper range value. It must be above 0."""
    kind: str = ""
    """The parameter that chooses the kind of flow. A change of it clears the rated flow."""


@dataclass(frozen=True)
class Level:
    """A transducer block that turns a tank's level into its volume."""

    coefficients: str = ""
    """The array with the polynomial's coefficients, the constant first."""
    scale: str = ""
    """The scale with the pressures of the empty and the full tank."""


@dataclass(frozen=True)
class Display:
    """A transducer block for a local display."""

    kind: str = ""
    """The parameter that is 0 while no display is connected."""
    message: str = ""
    """The text that the display shows in place of its values, unless it is empty."""


@dataclass(frozen=True)
class SimulationSwitch:
    """A text parameter of the resource block that stands in for the simulate jumper."""

    parameter: str = ""
    text: str = ""
    """What enables simulation."""


@dataclass(frozen=True)
class Firmware:
    """What the device adds to the standard's software download."""

    protection: str = ""
    """The resource block's parameter that can forbid a download."""
    protected: int = 0
    """Its value while it does."""
    error: str = ""
    """The resource block's parameter whose choices explain the download's error codes."""
    failed_id_ending: str = ""
    """What the device's id ends with after a download has failed."""


@dataclass(frozen=True)
class Quirks:
    """The defaults describe a device of which nothing special is known."""

    store_seconds: int = 0
    """How long the power must stay on after a write, until the device has stored it."""
    allows_direct_with_unequal_scales: bool = False
    """An AI runs with L_TYPE Direct though XD_SCALE and OUT_SCALE differ."""
    is_ranged_to_order: bool = False
    """Its AI blocks ship with the scales of the order, so the defaults in its files are only usual ones."""
    lowest_reported_priority: int = REPORTED_PRIORITY
    """An alarm of a lower priority is not reported to the host."""
    needs_rising_scales: bool = False
    """A scale that runs backwards is a configuration error."""
    needs_gain: bool = False
    """A PID's GAIN of 0 is a configuration error."""
    needs_alert_key: bool = False
    """An ALERT_KEY of 0 is a configuration error."""
    needs_ordered_alarm_limits: bool = False
    """It is a configuration error unless LO_LO_LIM, LO_LIM, HI_LIM and HI_HI_LIM are in this order."""
    ignores_remote_index: bool = False
    """A subscriber takes what its VCR brings, whatever remote index its link object has."""
    main_values: tuple[str, ...] = ()
    """The values with a status that stand for PRIMARY_VALUE in transducer blocks which lack it."""
    echoed_conditions: tuple[str, ...] = ()
    """Diagnostic bit strings that only repeat what modes, links and BLOCK_ERR tell."""
    fixed_quantity_units: tuple[str, ...] = ("SECONDARY_VALUE_UNIT", "TERTIARY_VALUE_UNIT")
    """The transducer blocks' unit parameters that must keep the quantity of the unit that they ship with."""
    sensor_tracking: str = ""
    """The transducer block's parameter that keeps the sensor diagnostics from being updated while it is 0."""
    trim: Trim = Trim()
    flow: Flow = Flow()
    level: Level = Level()
    display: Display = Display()
    simulation_switch: SimulationSwitch = SimulationSwitch()
    firmware: Firmware = Firmware()


@cache
def quirks_of(manufacturer: int, device_type: int) -> Quirks:
    """Return a type's quirks, also where the library has no files for the device's revision."""
    path = bundled_library() / f"{manufacturer:06X}" / f"{device_type:04X}" / FILE_NAME
    return parse_quirks(path.read_text(encoding="utf-8"), str(path)) if path.is_file() else Quirks()


def quirks_of_device_id(device_id: str) -> Quirks:
    """Return the quirks of the type that a device's id opens with: six and four hex digits."""
    found = re.match(r"([0-9A-Fa-f]{6})([0-9A-Fa-f]{4})", device_id)
    return quirks_of(int(found[1], 16), int(found[2], 16)) if found else Quirks()


def parse_quirks(text: str, name: str) -> Quirks:
    """Read the text of a quirks file. An unknown key or a value of the wrong type is an InputError."""
    try:
        return _record(Quirks, tomllib.loads(text), "")
    except (tomllib.TOMLDecodeError, InputError) as error:
        raise InputError(f"{name} cannot be read. {error}") from None


def _record(kind: type[_Record], table: dict[str, object], prefix: str) -> _Record:
    types = get_type_hints(kind)
    for key in table:
        if key not in types:
            raise InputError(f"It has the unknown key {prefix}{key}.{nearest(key, types)}")
    return kind(**{key: _value(types[key], value, prefix + key) for key, value in table.items()})


def _value(kind: type, value: object, key: str) -> object:
    if get_origin(kind) is tuple:
        if not isinstance(value, list) or not all(isinstance(each, str) for each in value):
            raise InputError(f"{key} must be a list of texts.")
        return tuple(value)
    if is_dataclass(kind):
        if not isinstance(value, dict):
            raise InputError(f"{key} must be a table.")
        return _record(kind, value, f"{key}.")
    if issubclass(kind, StrEnum):
        if not isinstance(value, str) or value not in list(kind):
            raise InputError(f"{key} must be one of {', '.join(kind)}.")
        return kind(value)
    if type(value) is not kind:
        wanted = {bool: "true or false", int: "a whole number", str: "a text"}[kind]
        raise InputError(f"{key} must be {wanted}.")
    return value
