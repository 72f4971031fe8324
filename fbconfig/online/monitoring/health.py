"""A device's NAMUR NE 107 status, and every diagnostic bit that it has set, in words."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from fbconfig.library.model import Group, Parameter
from fbconfig.library.values.choices import bit_names
from fbconfig.library.values.ne107 import CATEGORIES, Category, Sorting, has_field_diagnostics
from fbconfig.library.values.values import to_text
from fbconfig.online.change.writes import PlannedWrite, plan_located
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.device import LiveDevice
from fbconfig.online.live.session import Located
from fbconfig.online.monitoring.monitor import read_live
from fbconfig.online.monitoring.watch import DEVICE_TROUBLE, Watch
from fbconfig.protocol.bus import Capability
from fbconfig.protocol.datatypes import Kind, Mode, Simple, Value, as_int
from fbconfig.protocol.records import Modes
from fbconfig.protocol.standard import BlockError
from fbconfig.protocol.structures import Quality, Status

_FUNCTION_CHECKS = (
    BlockError.SIMULATION,
    BlockError.LOCAL_OVERRIDE,
    BlockError.FAULT_STATE,
    BlockError.OUT_OF_SERVICE,
)
_FAILURE_ERRORS = (
    *(BlockError.INPUT_FAILURE, BlockError.OUTPUT_FAILURE, BlockError.READBACK, BlockError.MAINTENANCE_NOW),
    *(BlockError.MEMORY_FAILURE, BlockError.STATIC_DATA_LOST, BlockError.NON_VOLATILE_DATA_LOST),
)
_DEVICE_ERRORS = {
    **dict.fromkeys(_FAILURE_ERRORS, Category.FAILURE),
    **dict.fromkeys(_FUNCTION_CHECKS, Category.FUNCTION_CHECK),
    BlockError.MAINTENANCE_SOON: Category.MAINTENANCE,
}
"""By bit of a resource or transducer block's BLOCK_ERR, without field diagnostics. The sorting is ours."""
_CHANNEL_ERRORS = {
    bit: _DEVICE_ERRORS[bit]
    for bit in (
        BlockError.SIMULATION,
        BlockError.LOCAL_OVERRIDE,
        BlockError.OUTPUT_FAILURE,
        BlockError.READBACK,
    )
}
"""Of a function block with a channel. Its other errors, and any of a controller, may be another device's."""
_FAILURES = (3, 4)
"""The sub-statuses of a bad value for device failure and sensor failure."""
_SET_UP_ERRORS = (18, 19)
"""XD_ERROR's calibration and configuration errors, after which the device still measures."""
_NOT_CURRENT = ("FD_", "BLOCK_ERR", "HIST", "MASK", "SIMUL")
"""In the names of bit strings that are read otherwise, or that do not tell the present state."""


@dataclass(frozen=True)
class Condition:
    block: str
    parameter: str
    text: str
    category: Category | None = None
    """None for one that does not count towards the device's status."""
    masked: bool = False
    """The device raises no alarm for it."""


@dataclass(frozen=True)
class Health:
    device: str
    is_own: bool
    """The device sorts its conditions itself. If not, they are sorted from BLOCK_ERR and XD_ERROR."""
    conditions: tuple[Condition, ...]
    advice: str = ""
    """What the device recommends."""
    error: str = ""
    """Why it could not be read. Nothing is known of it then."""
    modes: Mapping[str, Modes] = field(default_factory=dict, compare=False)
    """Its blocks' modes, by slot."""

    @property
    def status(self) -> Category | None:
        """Return the most urgent category among its conditions, or None if it could not be read."""
        if self.error:
            return None
        found = {condition.category for condition in self.conditions}
        return next((category for category in CATEGORIES if category in found), Category.GOOD)

    @property
    def status_text(self) -> str:
        return self.status.value if self.status else "Unknown"


def read_health(watch: Watch, device: LiveDevice) -> Health:
    try:
        with watch.asking(device):
            return _read(device)
    except DEVICE_TROUBLE as error:
        return unknown_health(device.name, str(error))


def unknown_health(device: str, why: str) -> Health:
    return Health(device, False, (), error=why)


def read_sorting(device: LiveDevice) -> Sorting:
    resource = device.blocks["RB"]
    return Sorting.of(resource.type, device.name, resource.read_int)


def plan_sorting(device: LiveDevice, before: Sorting, after: Sorting) -> list[PlannedWrite]:
    """Plan the writes that give a device a new sorting. Only what was changed from `before` is written."""
    device.bus.require(Capability.WRITE)
    resource = device.blocks["RB"]
    changes = after.changes(before).items()
    return [plan_located(Located(resource, resource.parameter(n), None), names) for n, names in changes]


def _read(device: LiveDevice) -> Health:
    resource = device.blocks["RB"]
    is_own = has_field_diagnostics(resource.type)
    conditions = list(_field_diagnostics(resource)) if is_own else []
    advice = _advice(resource) if conditions else ""
    modes = {}
    for slot, block in device.blocks.items():
        registers = (parameter.name for parameter in block.type.parameters if _is_status_register(parameter))
        names = {"MODE_BLK", "BLOCK_ERR", "XD_ERROR", "PRIMARY_VALUE", *registers}
        values = read_live(block, names & block.type.by_name.keys())
        modes[slot] = Modes.of(values["MODE_BLK"])
        conditions += _block_conditions(block, values, sort=not is_own)
    return Health(device.name, is_own, tuple(conditions), advice, modes=modes)


def _field_diagnostics(resource: LiveBlock) -> Iterator[Condition]:
    values = read_live(resource, [category.parameter("ACTIVE") for category in CATEGORIES])
    for category in CATEGORIES:
        name = category.parameter("ACTIVE")
        if active := as_int(values[name]):
            mask = resource.read_int(category.parameter("MASK"))
            for bits, masked in ((active & ~mask, False), (active & mask, True)):
                for text in bit_names(resource.parameter(name), bits):
                    yield Condition(resource.name, name, text, category, masked)


def _advice(resource: LiveBlock) -> str:
    parameter = resource.type.by_name.get("FD_RECOMMEN_ACT")
    code = resource.read_int(parameter.name) if parameter else 0
    return parameter.choices.get(code, f"Action {code}") if parameter and code else ""


def _is_status_register(parameter: Parameter) -> bool:
    is_bits = isinstance(parameter.data_type, Simple) and parameter.data_type.kind is Kind.BIT_STRING
    is_live = parameter.group is Group.DIAGNOSTICS and parameter.dynamic and not parameter.writable
    return is_bits and is_live and not any(part in parameter.name.upper() for part in _NOT_CURRENT)


def _block_conditions(block: LiveBlock, values: Mapping[str, Value], sort: bool) -> Iterator[Condition]:
    known, is_function = block.type.by_name, block.type.is_function_block
    registers = [parameter for parameter in block.type.parameters if _is_status_register(parameter)]
    if is_function and not block.tag and Modes.of(values["MODE_BLK"]).target & Mode.OOS:
        return  # nobody uses it

    def condition(name: str, text: str, category: Category | None) -> Condition:
        return Condition(block.name, name, text, category if sort else None)

    categories = _DEVICE_ERRORS if not is_function else _CHANNEL_ERRORS if "CHANNEL" in known else {}
    for bit in range(known["BLOCK_ERR"].size * 8):
        for text in bit_names(known["BLOCK_ERR"], as_int(values["BLOCK_ERR"]) & 1 << bit):
            yield condition("BLOCK_ERR", text, categories.get(1 << bit))
    if error := values.get("XD_ERROR"):
        category = Category.MAINTENANCE if error in _SET_UP_ERRORS else Category.FAILURE
        yield condition("XD_ERROR", to_text(known["XD_ERROR"], error), category)
    primary = values.get("PRIMARY_VALUE")
    status = (
        Status.of(as_int(primary["STATUS"])) if isinstance(primary, dict) and "STATUS" in primary else None
    )
    if status and status.quality is Quality.UNCERTAIN:
        yield condition("PRIMARY_VALUE", str(status), Category.OUT_OF_SPECIFICATION)
    elif status and status.quality is Quality.BAD and status.sub_status in _FAILURES:
        yield condition("PRIMARY_VALUE", str(status), Category.FAILURE)
    for register in registers:
        yield from (
            condition(register.name, text, None)
            for text in bit_names(register, as_int(values[register.name]))
        )
