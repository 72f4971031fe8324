"""The neutral model that every device file is read into."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from enum import Enum, Flag, auto
from functools import cached_property

from fbconfig.library.menus import BlockItems, Catalog
from fbconfig.library.quirks import Quirks, quirks_of
from fbconfig.protocol.datatypes import DataType, Mode, Value

COMPATIBILITY_NAMES = ("COMPATIBILITY_REV", "COMPATABILITY_REV")
"""Real files have both spellings."""


class Role(Enum):
    CONTAINED = "contained"
    INPUT = "input"
    OUTPUT = "output"


class Group(Enum):
    """Where the parameter editor shows a parameter."""

    PROCESS = "Process"
    SCALING = "Scaling"
    TUNING = "Tuning"
    OPTIONS = "Options"
    ALARMS = "Alarms"
    DIAGNOSTICS = "Diagnostics"
    OTHER = "Other"


class Nature(Flag):
    """What a value is, which decides when a download writes it."""

    SETTING = 0
    COMMAND = auto()
    """A write does something once. A download would do it again every time."""
    CALIBRATION = auto()
    OWN = auto()
    """It belongs to one physical device, as a counter or a serial number does."""
    DOUBTFUL = auto()
    """It may be a setting, or may belong to one physical device."""

    @property
    def text(self) -> str:
        texts = ("a command", "calibration", "one device's own value", "perhaps one device's own value")
        return next((text for each, text in zip(Nature, texts, strict=True) if each in self), "a setting")


def nature_of(members: Iterable["Parameter"]) -> Nature:
    """Return a record's nature, which is that of all its writable members."""
    nature = Nature.SETTING
    for member in members:
        nature |= member.nature if member.writable else Nature.SETTING
    return nature


@dataclass(frozen=True)
class Parameter:
    """A block's parameter, a record's member or an array's element."""

    name: str
    offset: int
    """From the block's index; for a member, its sub-index."""
    data_type: DataType
    label: str = ""
    help: str = ""
    labels: Mapping[str, str] = field(default_factory=dict)
    """The label in other languages, by two-letter code."""
    role: Role = Role.CONTAINED
    group: Group = Group.OTHER
    dynamic: bool = False
    """The device changes it by itself, and a write does not count in ST_REV."""
    writable: bool = False
    """For a record: any member is."""
    write_mode: Mode | None = None
    """Man (which admits OOS too) or OOS: the target mode that a write needs, if one is known."""
    mode_stated: bool = True
    """If not, no file says which mode a write needs. Otherwise a `write_mode` of None means any mode."""
    choices: Mapping[int, str] = field(default_factory=dict)
    """Names by value; for a bit string, by bit number."""
    choice_texts: Mapping[int, str] = field(default_factory=dict)
    """The device file's own words for choices that keep their standard name. Both are taken as input."""
    is_unit: bool = False
    """The value is a unit code."""
    unit: str = ""
    """A constant unit."""
    unit_from: str = ""
    """The parameter that holds this one's unit code, such as `OUT_SCALE.UNITS_INDEX`."""
    minimum: float | None = None
    maximum: float | None = None
    gaps: tuple[tuple[float, float], ...] = ()
    """Between its ranges, where it has several: the end of one and the start of the next."""
    default: Value | None = None
    """The whole value as shipped, or None where no file says."""
    members: tuple["Parameter", ...] = ()
    element: "Parameter | None" = None
    nature: Nature = Nature.SETTING
    nature_reason: str = ""
    """Why it is judged to be no setting."""
    assumed: str = ""
    """What about it is assumed. If anything is, it is never written to real hardware."""

    @property
    def size(self) -> int:
        return self.data_type.size

    @property
    def calibration(self) -> bool:
        """Tell whether writing it changes the device's calibration."""
        return Nature.CALIBRATION in self.nature

    @property
    def is_tuning(self) -> bool:
        """Tell whether it is tuned on a running plant, and has a known value as shipped."""
        return self.group is Group.TUNING and self.writable and self.default is not None and not self.nature

    @property
    def is_command(self) -> bool:
        return Nature.COMMAND in self.nature

    def member(self, name: str) -> "Parameter | None":
        return next((member for member in self.members if member.name == name), None)

    def given(self, values: Mapping[str, Value]) -> "Parameter":
        """Return this parameter with the limits, choices, unit and access that hold for a block's values."""
        return self


@dataclass(frozen=True)
class BlockType:
    slot: str
    """`RB`, or the kind and its number in index order: `TB1`, `AI2`."""
    kind: str
    """`RB`, `TB`, a standard function block's kind, or `FB` for any other."""
    index: int
    """As the CFF gives it; 0 for a block that has yet to be instantiated."""
    parameters: tuple[Parameter, ...]
    """Those that are known, by offset. A device known only by its CFF has more than these."""
    object_count: int
    """The header and all parameters, known or not."""
    execution_ms: float = 0
    label: str = ""
    profile: int = 0
    profile_revision: int = 0
    dd_item: int = 0
    views_index: int = 0
    view_counts: tuple[int, int] = (1, 1)
    """How many VIEW_3 and VIEW_4 objects there are."""
    views: tuple[tuple[str, ...], ...] = ()
    """The members of each view object from `views_index` on; empty where they are not known."""
    views_assumed: bool = False
    """No manual or vendor's file lists the members of its views."""
    modes: Mode = Mode.Auto | Mode.OOS
    """The target modes that it has."""
    assumed: str = ""
    left_out: Mapping[int, str] = field(default_factory=dict)
    """By offset, the names of parameters that its description lists but whose size or place is open."""
    items: BlockItems = field(default_factory=BlockItems)
    """Its menus, methods, actions and collections."""
    local_parameters: Mapping[str, Parameter] = field(default_factory=dict)
    """The values that only the host keeps, by name. They are never read or written on the bus."""

    @property
    def is_function_block(self) -> bool:
        return self.kind not in ("RB", "TB")

    @property
    def is_output(self) -> bool:
        """Tell whether it moves a valve or another actuator."""
        return self.kind in ("AO", "DO", "MAO", "MDO")

    @cached_property
    def by_name(self) -> Mapping[str, Parameter]:
        return {parameter.name: parameter for parameter in self.parameters}

    @cached_property
    def by_offset(self) -> Mapping[int, Parameter]:
        return {parameter.offset: parameter for parameter in self.parameters}


@dataclass(frozen=True)
class Channel:
    number: int
    label: str
    transducer: str = ""
    """The slot of the transducer block behind it, where known."""
    value_from: str = ""
    """That block's parameter that carries the value."""
    unit_from: str = ""
    """That block's parameter that holds the unit which XD_SCALE must have; empty if it follows XD_SCALE."""
    units: tuple[int, ...] = ()
    """The unit codes that XD_SCALE may have on this channel; empty for any."""
    unit_set_by: str = ""
    """Another parameter of that block, a write to which changes the unit in `unit_from`."""


@dataclass(frozen=True)
class Span:
    """A run of objects in a dictionary."""

    start: int = 0
    count: int = 0


@dataclass(frozen=True)
class Layout:
    """Where the CFF says that objects are. A download trusts only the device's own directories."""

    sm_agent: Span = Span()
    sync: Span = Span()
    address_assignment: Span = Span()
    vfd_list: Span = Span()
    block_schedule: Span = Span()
    software_download: Span = Span()
    download_domains: Span = Span()
    stack_management: Span = Span()
    vcr_list: Span = Span()
    dlme_basic: Span = Span()
    link_master: Span = Span()
    link_schedule: Span = Span()
    physical_layer: Span = Span()
    actions: Span = Span()
    links: Span = Span()
    alerts: Span = Span()
    trends: Span = Span()
    vfd_ref: int = 2
    """Of the function block VFD."""


@dataclass(frozen=True)
class Limits:
    """What a device can hold. None where its CFF sets no limit."""

    vcrs: int = 0
    permanent_vcrs: int = 1
    servers: int | None = None
    sources: int | None = None
    publishers: int | None = None
    subscribers: int | None = None
    link_objects: int = 0
    block_starts: int = 0
    float_trends: int = 0
    discrete_trends: int = 0
    min_cycle_ms: float = 0
    las_bytes: int | None = None
    las_sub_schedules: int | None = None
    las_sequences: int | None = None
    """In one sub-schedule."""
    las_elements: int | None = None
    """In one sequence."""
    instances: Mapping[str, int] = field(default_factory=dict)
    """How many blocks of a kind there can be in all, for kinds that can be instantiated."""
    instantiated: int | None = None
    """How many blocks, of all kinds together, can be instantiated beside the permanent ones."""


@dataclass(frozen=True)
class Timing:
    """The fastest link settings that the device can follow; 0 where its CFF does not say."""

    slot_time: int = 0
    response_delay: int = 0
    inter_pdu_delay: int = 0


@dataclass(frozen=True)
class DeviceType:
    key: str
    """`manufacturer/device type/CFF name`, such as `594543/0003/020201`."""
    manufacturer: int
    device_type: int
    device_revision: int
    dd_revision: int
    vendor: str
    model: str
    blocks: tuple[BlockType, ...]
    """In index order."""
    layout: Layout
    limits: Limits
    timing: Timing = Timing()
    description: str = ""
    compatible_revision: int | None = None
    """The oldest device revision that it can stand in for; 0 for none, and None where its CFF is silent."""
    link_master: bool = False
    """It can be one."""
    current_ma: float | None = None
    download_ma: float | None = None
    """Its current while it takes new firmware."""
    download_class: int | None = None
    factory_address: int | None = None
    factory_tag: str = ""
    factory_vcrs: Mapping[int, bytes] = field(default_factory=dict)
    """The entries that it ships with, by VCR number from 1."""
    channels: Mapping[int, Channel] = field(default_factory=dict)
    """Empty where no file describes them; then any channel but 0, and any unit, is accepted."""
    instantiable: tuple[BlockType, ...] = ()
    """One for each kind that can be instantiated, with the kind as its slot."""
    cff: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """Every section and key of the CFF in lower case, with the values as written."""
    bundled: bool = False
    sources: tuple[str, ...] = ()
    """The names of the files that it was read from."""
    notes: tuple[str, ...] = ()
    """What the user should know: files that are missing, items passed over, values assumed."""

    @property
    def title(self) -> str:
        return self.model if self.model.startswith(self.vendor) else f"{self.vendor} {self.model}"

    @property
    def is_placeholder(self) -> bool:
        """Tell whether it is one of our generic types, which stand in until a vendor is chosen."""
        return self.bundled and self.manufacturer == 0xFFFFFF

    @property
    def quirks(self) -> Quirks:
        """Return what is special about this type, whichever files it was read from."""
        return quirks_of(self.manufacturer, self.device_type)

    @property
    def catalog(self) -> Catalog:
        """Return the menus, methods and charts of its description. Each block's `items` has the same."""
        return next((block.items.catalog for block in self.blocks if block.items.symbol), Catalog())

    def instances(self, symbol: str) -> list[BlockType]:
        """List the blocks of one block item, as cross-block references count them."""
        return [block for block in self.blocks if block.items.symbol == symbol]

    @cached_property
    def by_slot(self) -> Mapping[str, BlockType]:
        return {block.slot: block for block in self.blocks}
