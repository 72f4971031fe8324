"""An AO or DO as a stroke test sees it: in percent of its setpoint's scale, whatever its units and action."""

import math
from collections.abc import Sequence

from fbconfig.design.block_rules.settings import has_span
from fbconfig.errors import InputError, RefusedError
from fbconfig.library.values import units
from fbconfig.library.values.scale import Scale
from fbconfig.library.values.values import to_plain
from fbconfig.online.change.driving import ramp_seconds
from fbconfig.online.change.executor import Run
from fbconfig.online.change.meaning import setpoint_for
from fbconfig.online.change.picture import State
from fbconfig.online.change.records import rounded
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.maintenance.bench.settings import within_limits
from fbconfig.protocol.datatypes import Mode
from fbconfig.protocol.records import mode_text
from fbconfig.protocol.standard import Feature, IoOption, Simulation
from fbconfig.protocol.structures import Quality

_ON_OFF = Scale(0, 1, 0)
_SETTINGS = (
    "PV_SCALE",
    "XD_SCALE",
    "IO_OPTS",
    "SP_LO_LIM",
    "SP_HI_LIM",
    "SP_RATE_UP",
    "SP_RATE_DN",
    "CHANNEL",
)
_POSITION = "FINAL_POSITION_VALUE"
"""Of a positioner's transducer block."""


class Valve:
    """It is driven by its setpoint in Auto, so that an operator who selects Man is seen, and wins.

    A block that permits only Man is driven by its output.
    """

    def __init__(self, block: LiveBlock) -> None:
        self.block, self.is_discrete = block, block.type.kind == "DO"
        self._ending = "_D" * self.is_discrete
        self.setpoint = f"SP{self._ending}"
        self._state = state = State(block, block.name, {})
        permitted = state.modes.permitted
        if state.runs and not permitted & (Mode.Auto | Mode.Man):
            raise RefusedError(f"{block.name} permits neither Auto nor Man, so it cannot be stroked.")
        self.mode = Mode.Man if permitted & Mode.Man and not permitted & Mode.Auto else Mode.Auto
        self._facts = (self.mode, *(repr(state.get(name)) for name in _SETTINGS))
        self._scale, self._signal = (self._usable(name) for name in ("PV_SCALE", "XD_SCALE"))
        self._is_reversed = bool(
            state.integer("IO_OPTS") & (IoOption.INVERT if self.is_discrete else IoOption.INCREASE_TO_CLOSE)
        )
        self.has_readback, self.can_select_readback = True, False
        self.warnings: list[str] = []
        self._source = self._find_readback()
        if self.mode is Mode.Auto and (self.ramp_seconds(100) or self.ramp_seconds(-100)):
            self.warnings.append(f"The travel times include the setpoint rate limits of {block.name}.")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Valve) and (self.block, self._facts) == (other.block, other._facts)

    def __hash__(self) -> int:
        return hash(self.block)

    def _usable(self, name: str) -> Scale:
        scale = _ON_OFF if self.is_discrete else self._state.scale(name)
        if scale is None or not has_span(scale):
            raise RefusedError(f"{self.block.name}.{name} has no span, so the valve cannot be stroked.")
        return scale

    def _find_readback(self) -> tuple[LiveBlock, str]:
        """Without the feature, READBACK only repeats the output, and any valve would seem perfect."""
        block, own = self.block, (self.block, f"READBACK{self._ending}")
        resource = State(block.device.blocks["RB"], "", {})
        if resource.integer("FEATURE_SEL") & Feature.OUTPUT_READBACK:
            return own
        sensing = [b for b in block.device.blocks.values() if _POSITION in b.type.by_name]
        if len(sensing) == 1 and not self.is_discrete:
            return sensing[0], _POSITION
        self.has_readback, name = False, block.device.name
        self.can_select_readback = bool(resource.integer("FEATURES") & Feature.OUTPUT_READBACK)
        self.warnings.append(
            f"Output readback is added to FEATURE_SEL of {name} meanwhile."
            if self.can_select_readback
            else f"{name} has no output readback, so the test cannot pass. Watch the valve yourself."
        )
        return own

    def select_readback(self, run: Run) -> None:
        """Turn the device's output readback on for the length of a change, if it has one that is off."""
        if not self.can_select_readback:
            return
        resource = self.block.device.blocks["RB"]
        selected = resource.read_int("FEATURE_SEL")
        wanted = to_plain(resource.parameter("FEATURE_SEL"), selected | Feature.OUTPUT_READBACK)
        try:
            if not selected & Feature.OUTPUT_READBACK:
                run.write_for_now(resource, "FEATURE_SEL", wanted)
        except RefusedError as error:
            run.notices.append(f"{error} Select output readback yourself, and test again.")
        else:
            self.has_readback = True

    @property
    def readback_name(self) -> str:
        return f"{self._source[0].name}.{self._source[1]}"

    def require_ready(self) -> None:
        """Refuse a running block that would not follow, or whose readback cannot be believed."""
        block = self.block
        if (actual := block.read_modes().actual) in (Mode.LO, Mode.IMan):
            why = "its fault state or a local lock" if actual == Mode.LO else "its transducer block"
            raise RefusedError(
                f"{block.name} is in {mode_text(actual)}, so {why} has the valve. Ask `fbconfig why`."
            )
        simulate = f"SIMULATE{self._ending}"
        if block.read(f"{simulate}.ENABLE_DISABLE") == Simulation.ON:
            raise RefusedError(f"The readback of {block.name} is simulated. Disable {simulate} first.")
        if fault := self.readback()[1]:
            raise RefusedError(f"{block.name} is not stroked, because {fault}.")

    def steps_within_limits(
        self, given: Sequence[float] | None, usual: Sequence[float]
    ) -> tuple[list[float], list[str]]:
        """Return the steps, and a warning if the usual ones had to be cut to the setpoint's limits."""
        name = self.block.name
        if self.is_discrete:
            if not {*(given or ())} <= {0, 100}:
                raise InputError(f"{name} is on or off, so its steps are 0 and 100.")
            return list(given or (0.0, 100.0, 0.0)), []
        low, high = sorted(
            100 * self._scale.share(self._state.number(f"SP_{end}_LIM")) for end in ("LO", "HI")
        )
        limits = f"The setpoint limits of {name} allow {max(low, 0):g} to {min(high, 100):g} %"
        steps = [min(max(step, round(low, 4)), round(high, 4)) for step in given or usual]
        if steps == list(given or usual):
            return steps, []
        if given or not max(low, 0) < min(high, 100):
            raise RefusedError(f"{limits}. Choose steps within that.")
        steps = [step for before, step in zip([math.nan, *steps], steps, strict=False) if step != before]
        return steps, [f"{limits}, so the steps stay within that."]

    def label(self, percent: float) -> str:
        if self.is_discrete:
            return f"state {round(percent / 100)}"
        is_plain = (
            abs(self._scale.at(percent / 100) - percent) < 1e-3 and units.symbol(self._scale.unit) == "%"
        )
        return f"{percent:g} %" + (
            "" if is_plain else f" ({self._scale.amount(rounded(self._scale.at(percent / 100)))})"
        )

    def command(self, percent: float) -> tuple[str, float]:
        """Return the parameter and the value that ask for this position."""
        share = percent / 100
        if self.mode is Mode.Man:
            return f"OUT{self._ending}", self._signal.at(1 - share if self._is_reversed else share)
        return self.setpoint, within_limits(self._state, self._scale.at(share))

    def commanded(self) -> float:
        """Return the position that the block asks for now."""
        return self._percent(self.block.read_float(f"OUT{self._ending}.VALUE"))

    def ramp_seconds(self, way: float) -> float:
        """Return what the setpoint's rate limit adds to a step of this many percent."""
        return ramp_seconds(self._state, way / 100 * self._scale.span) if self.mode is Mode.Auto else 0

    def readback(self) -> tuple[float, str]:
        """Return the position, and why it cannot be used, if it cannot."""
        signal = self._source[0].read_signal(self._source[1])
        if signal.status.quality is Quality.BAD:
            return math.nan, f"{self.readback_name} is {signal.status}"
        if not math.isfinite(signal.value):
            return math.nan, f"{self.readback_name} is {signal.value}"
        if self.is_discrete and signal.value not in (0, 1):
            # A valve with limit switches has further states for the way between them.
            return 50.0, ""
        return self._percent(signal.value), ""

    def position(self) -> str:
        """Put the position into words, for the record."""
        percent, fault = self.readback()
        return "not known" if fault else self.label(round(percent, 1) + 0.0)

    def _percent(self, signal: float) -> float:
        return 100 * self._scale.share(setpoint_for(self._state, signal))
