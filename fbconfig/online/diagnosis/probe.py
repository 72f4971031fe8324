"""A block as one diagnosis sees it: each parameter is read once, when it is first needed."""

from functools import cached_property

from fbconfig.design.block_rules.values import BlockValues
from fbconfig.library.model import Role
from fbconfig.library.quirks import quirks_of
from fbconfig.library.values.scale import Scale
from fbconfig.library.values.values import to_plain, to_text
from fbconfig.online.diagnosis.causes import Remedy
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.session import Session
from fbconfig.protocol.codec import decode
from fbconfig.protocol.datatypes import Mode, Value, as_int, as_members
from fbconfig.protocol.records import leading, mode_text
from fbconfig.protocol.structures import VALUE_DISCRETE, VALUE_FLOAT, Quality, Status

_MAIN_VALUES = ("OUT", "OUT_D", "OUT_1", "OUT_D1", "PRIMARY_VALUE")


class Probe(BlockValues):
    def __init__(self, session: Session, block: LiveBlock, known: dict[tuple[int, int], "Probe"]) -> None:
        self.session, self.block, self.device = session, block, block.device
        self.name, self.kind = block.name, block.type.kind
        self.quirks = quirks_of(block.device.make.manufacturer, block.device.make.device_type)
        self._known = known
        self._values: dict[str, Value] = {}
        self._viewed: dict[str, bytes] = {}
        known[block.device.address, block.index] = self

    def other(self, block: LiveBlock) -> "Probe":
        return self._known.get((block.device.address, block.index)) or Probe(self.session, block, self._known)

    @property
    def resource(self) -> "Probe":
        return self.other(self.device.blocks["RB"])

    @property
    def transducers(self) -> list["Probe"]:
        return [self.other(block) for block in self.device.blocks.values() if block.type.kind == "TB"]

    def has(self, name: str) -> bool:
        return name in self.block.type.by_name

    def whole(self, name: str) -> Value:
        if name not in self._values:
            parameter, data = self.block.parameter(name), self._from_a_view(name)
            self._values[name] = self.block.read(name) if data is None else decode(parameter.data_type, data)
        return self._values[name]

    def _from_a_view(self, name: str) -> bytes | None:
        """A diagnosis asks for many settings of a block, and one request gives most of them."""
        if name not in self._viewed and name != "ST_REV":
            self._viewed |= self.block.from_views(["ST_REV", name])
        return self._viewed.get(name)

    def first(self, *names: str) -> str:
        """Return the first of these parameters that the block has, or an empty text."""
        return next((name for name in names if self.has(name)), "")

    def at(self, path: str) -> str:
        return f"{self.name}.{path}"

    def text(self, path: str, value: Value | None = None) -> str:
        parameter, member = self.block.find(path)
        if value is None:
            whole = self.whole(parameter.name)
            value = as_members(whole)[member.name] if member else whole
        return to_text(member or parameter, value)

    def remedy(self, path: str, value: Value) -> Remedy | None:
        parameter, member = self.block.find(path)
        if not self.block.may_write(parameter):
            return None
        return Remedy(self.block, path, to_plain(member or parameter, value), self.text(path, value))

    def scale_text(self, name: str) -> str:
        return str(Scale.of(self.whole(name)))

    def option(self, name: str, mask: int) -> bool:
        return bool(self.integer(name) & mask)

    def status(self, name: str) -> Status:
        return Status.of(as_int(as_members(self.whole(name))["STATUS"]))

    def is_bad(self, name: str) -> bool:
        return self.status(name).quality is Quality.BAD

    def signals(self, role: Role) -> list[str]:
        parameters = self.block.type.parameters
        return [p.name for p in parameters if p.role is role and p.data_type in (VALUE_FLOAT, VALUE_DISCRETE)]

    @cached_property
    def output(self) -> str:
        """Name the block's main output or value, or return an empty text if it has none."""
        signals = self.signals(Role.OUTPUT) + self.signals(Role.CONTAINED)
        return next((name for name in (*_MAIN_VALUES, *self.quirks.main_values) if name in signals), "")

    @property
    def target(self) -> Mode:
        return leading(self.integer("MODE_BLK.TARGET"))

    @property
    def actual(self) -> Mode:
        return leading(self.integer("MODE_BLK.ACTUAL"))

    @property
    def is_stopped(self) -> bool:
        return self.actual is Mode.OOS

    def has_error(self, error: int) -> bool:
        return self.option("BLOCK_ERR", error)

    @property
    def mode_words(self) -> str:
        if self.actual is self.target:
            return f"is in {mode_text(self.actual)}"
        return f"is in {mode_text(self.actual)}, not in its target {mode_text(self.target)}"
