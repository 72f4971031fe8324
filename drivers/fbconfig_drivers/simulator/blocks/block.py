"""What every block has: values, a mode, errors, alarms and a static revision."""

from collections.abc import Iterable
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, ClassVar

from fbconfig.library.model import BlockType, Parameter
from fbconfig.protocol.alerts import AlertType
from fbconfig.protocol.codec import zero
from fbconfig.protocol.datatypes import Value, as_float, as_int
from fbconfig.protocol.errors import DecodeError
from fbconfig_drivers.simulator.blocks.alarms import BLOCK_ALARM_BIT, Alarm, UpdateEvent
from fbconfig_drivers.simulator.blocks.bits import AUTO, MAN, OOS, Error
from fbconfig_drivers.simulator.blocks.store import typed

if TYPE_CHECKING:
    from fbconfig_drivers.simulator.device.device import SimulatedDevice

_zero = lru_cache(maxsize=256)(zero)


class Block:
    PARAMETERS: ClassVar[tuple[str, ...]] = ()
    """Those of a maker's own that this class needs."""

    def __init__(self, device: "SimulatedDevice", block_type: BlockType, standard: BlockType) -> None:
        """It keeps to itself those parameters of the standard block that its description leaves out."""
        self.device = device
        self.type = block_type
        self.index = block_type.index
        self.tag = ""
        self._parameters = (*standard.parameters, *block_type.parameters)
        self.raw: dict[str, Value] = {}
        """Every parameter by name, as the protocol's values."""
        self.values, self.signals = typed(self.raw)
        """The same dict: `values` for a name that is written out, `signals` for any value with a status."""
        self.target = OOS
        """The one mode that MODE_BLK.TARGET asks for."""
        self.actual = OOS
        self._load_defaults(self._parameters)
        self.start()

    def _load_defaults(self, parameters: Iterable[Parameter]) -> None:
        latest = {parameter.name: parameter for parameter in parameters}
        for name, parameter in latest.items():
            value = _zero(parameter.data_type) if parameter.default is None else parameter.default
            self.raw[name] = value.copy() if isinstance(value, dict | list) else value
        mode = self.values["MODE_BLK"]
        mode["PERMITTED"] = int(mode["PERMITTED"] or self.type.modes)
        mode["NORMAL"] = int(mode["NORMAL"] or AUTO)
        self.set_target(int(mode["TARGET"] or (OOS if self.type.is_function_block else AUTO)))

    def float_of(self, name: str) -> float:
        return as_float(self.raw[name])

    def int_of(self, name: str) -> int:
        return as_int(self.raw[name])

    def members_of(self, name: str) -> dict[str, Value]:
        """Return the record that the block holds, so that its members can be changed in place."""
        record = self.raw[name]
        if not isinstance(record, dict):
            raise DecodeError(f"{name} is not a record. The device's files may not fit the simulator.")
        return record

    def start(self) -> None:
        """Set what does not outlast a loss of power."""
        self.set_actual(OOS)
        self.values["BLOCK_ERR"] = Error.OUT_OF_SERVICE

    def restart(self, defaults: bool) -> None:
        for alarm in self.alarms.values():
            alarm.reset()
        if defaults:
            self.tag = ""
            self._load_defaults(parameter for parameter in self._parameters if not parameter.calibration)
        self.start()

    @cached_property
    def alarms(self) -> dict[str, Alarm]:
        """Return the alarms by the name of their parameter."""
        return {alarm.name: alarm for alarm in self.make_alarms()}

    def make_alarms(self) -> list[Alarm]:
        return [Alarm(self, "BLOCK_ALM", BLOCK_ALARM_BIT, AlertType.BLOCK)]

    @cached_property
    def update_event(self) -> UpdateEvent:
        return UpdateEvent(self)

    def set_target(self, bits: int) -> None:
        self.values["MODE_BLK"]["TARGET"] = bits
        self.target = asked_mode(bits)

    def set_actual(self, mode: int) -> None:
        self.actual = self.values["MODE_BLK"]["ACTUAL"] = mode

    def permitted(self, mode: int) -> int:
        """Return the mode if it is permitted, or else the next less automatic one that is."""
        permitted = self.values["MODE_BLK"]["PERMITTED"]
        while mode <= MAN and not mode & permitted:
            mode <<= 1
        return mode if mode <= MAN else OOS

    def set_errors(self, errors: int) -> None:
        """Set BLOCK_ERR. The block alarm names the newest error, or when that has gone, one that remains."""
        alarm = self.alarms["BLOCK_ALM"]
        before = self.values["BLOCK_ERR"] if alarm.active else 0
        self.values["BLOCK_ERR"] = errors
        if errors != before:
            named = errors & ~before or errors & 1 << alarm.subcode or errors
            alarm.set(bool(errors), (named & -named).bit_length() - 1 if named else alarm.subcode)

    def count_revision(self, offset: int) -> None:
        self.values["ST_REV"] = self.values["ST_REV"] % 0xFFFF + 1
        self.update_event.record(offset)

    def before_read(self) -> None:
        """Bring up to date what is worked out only when somebody looks."""

    def check(self, name: str, value: Value) -> None:
        """Raise DeviceError if the block would refuse a value that its description admits."""

    def written(self, name: str, old: Value) -> None:
        """React after a host has written this parameter."""


def asked_mode(target: int) -> int:
    """Return the mode that a target asks for. Its other bits are the modes to shed or to return to."""
    if target & OOS:
        return OOS
    return MAN if target & MAN and not target & AUTO else target & -target
