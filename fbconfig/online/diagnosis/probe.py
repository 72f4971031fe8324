"""A block as one diagnosis sees it: each parameter is read once, when it is first needed."""

from enum import IntFlag
from functools import cached_property

from fbconfig.library.model import Role
from fbconfig.library.values import units
from fbconfig.library.values.values import to_plain, to_text
from fbconfig.online.diagnosis.causes import Remedy
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.session import Session
from fbconfig.protocol.datatypes import Mode, Value
from fbconfig.protocol.records import leading
from fbconfig.protocol.structures import VALUE_DISCRETE, VALUE_FLOAT, Quality, Status

HONEYWELL, ABB, YOKOGAWA = 0x48574C, 0x000320, 0x594543
SIMULATION_OFF, SIMULATION_ON = 1, 2
_MAIN_VALUES = ("OUT", "OUT_D", "OUT_1", "PRIMARY_VALUE", "FLOW_RATE")


class BlockError(IntFlag):
    OTHER = 1 << 0
    CONFIGURATION = 1 << 1
    LINK = 1 << 2
    SIMULATION = 1 << 3
    MAINTENANCE_SOON = 1 << 6
    INPUT_FAILURE = 1 << 7
    OUTPUT_FAILURE = 1 << 8
    MEMORY = 0b111 << 9
    READBACK = 1 << 12
    MAINTENANCE_NOW = 1 << 13


class Probe:
    def __init__(self, session: Session, block: LiveBlock, known: dict[tuple[int, int], "Probe"]) -> None:
        self.session, self.block, self.device = session, block, block.device
        self.name, self.kind = block.name, block.type.kind
        self._known = known
        self._values: dict[str, Value] = {}
        known[block.device.address, block.index] = self

    def other(self, block: LiveBlock) -> "Probe":
        return self._known.get((block.device.address, block.index)) or Probe(self.session, block, self._known)

    @property
    def resource(self) -> "Probe":
        return self.other(self.device.blocks["RB"])

    @property
    def transducers(self) -> list["Probe"]:
        return [self.other(block) for block in self.device.blocks.values() if block.type.kind == "TB"]

    def __contains__(self, name: str) -> bool:
        return name in self.block.type.by_name

    def __getitem__(self, path: str) -> Value:
        """`PARAMETER` or `PARAMETER.MEMBER`."""
        name, _, member = path.partition(".")
        if name not in self._values:
            self._values[name] = self.block.read(name)
        return self._values[name][member] if member else self._values[name]

    def get(self, path: str) -> Value:
        return self[path] if path.partition(".")[0] in self else None

    def first(self, *names: str) -> str:
        """The first of these parameters that it has, or empty."""
        return next((name for name in names if name in self), "")

    def at(self, path: str) -> str:
        return f"{self.name}.{path}"

    def text(self, path: str, value: Value = None) -> str:
        parameter, member = self.block.find(path)
        return to_text(member or parameter, self[path] if value is None else value)

    def remedy(self, path: str, value: Value) -> Remedy | None:
        parameter, member = self.block.find(path)
        if not self.block.may_write(parameter):
            return None
        return Remedy(self.block, path, to_plain(member or parameter, value), self.text(path, value))

    def scale(self, name: str) -> str:
        scale = self[name]
        return f"{scale['EU_0']:g} to {scale['EU_100']:g} {units.symbol(scale['UNITS_INDEX'])}".strip()

    def option(self, name: str, bit: int) -> bool:
        return bool((self.get(name) or 0) >> bit & 1)

    def status(self, name: str) -> Status:
        return Status.of(self[name]["STATUS"])

    def is_bad(self, name: str) -> bool:
        return self.status(name).quality is Quality.BAD

    def signals(self, role: Role) -> list[str]:
        parameters = self.block.type.parameters
        return [p.name for p in parameters if p.role is role and p.data_type in (VALUE_FLOAT, VALUE_DISCRETE)]

    @cached_property
    def output(self) -> str:
        """Its main output or value; empty if it has none."""
        signals = self.signals(Role.OUTPUT) + self.signals(Role.CONTAINED)
        return next((name for name in _MAIN_VALUES if name in signals), "")

    @property
    def target(self) -> Mode:
        return leading(self["MODE_BLK.TARGET"])

    @property
    def actual(self) -> Mode:
        return leading(self["MODE_BLK.ACTUAL"])

    @property
    def is_stopped(self) -> bool:
        return self.actual is Mode.OOS

    def has_error(self, error: BlockError) -> bool:
        return bool(self["BLOCK_ERR"] & error)

    @property
    def maker(self) -> int:
        return self.device.make.manufacturer

    @property
    def mode_words(self) -> str:
        if self.actual is self.target:
            return f"is in {self.actual.name}"
        return f"is in {self.actual.name or 'no mode'}, not in its target {self.target.name or ''}".strip()
