"""Recommended settings for the usual uses of a block.

The values are those of Yokogawa's fieldbus tutorial (TI 38K02A01-01E, 3.3). What only the engineer can know
(channel, ranges, units, direction of action) is left out, and so are the modes, which follow from the wiring.
"""

import logging
import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from fbconfig.errors import InputError
from fbconfig.library.values.plain import Plain
from fbconfig.library.values.scale import Scale
from fbconfig.library.values.values import to_plain, to_raw
from fbconfig.project.resolve import ResolvedBlock, read_only_part
from fbconfig.protocol.datatypes import as_int
from fbconfig.protocol.standard import Bypass, Feature, Linearization

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Preset:
    kind: str
    name: str
    values: Mapping[str, Plain]
    options: Mapping[str, list[str]] = field(default_factory=dict)
    """Bits to turn on. The others stay, so that no preset turns a valve's action round."""

    def settings(self, block: ResolvedBlock) -> dict[str, Plain]:
        """Return those of the preset's settings that this block has and can take."""
        wanted = {**_EVERY_BLOCK, **self.values, **self.options, **_following_the_block(block)}
        settings = {}
        for name, plain in wanted.items():
            if parameter := block.type.by_name.get(name):
                try:
                    value = to_raw(parameter, plain)
                except InputError as error:  # the vendor's description does not offer it
                    _log.info("The preset leaves %s of %s alone: %s", name, block.name, error)
                    continue
                if not read_only_part(parameter, value):
                    settings[name] = to_plain(
                        parameter,
                        as_int(value) | as_int(block.value(name)) if name in self.options else value,
                    )
        return settings


def _following_the_block(block: ResolvedBlock) -> dict[str, Plain]:
    """Limits at the ends of their scales, and what a resource block says that it can do."""
    settings: dict[str, Plain] = {}
    for prefix, name in (("SP", "PV_SCALE"), ("OUT", "OUT_SCALE")):
        if (scale := Scale.if_whole(block.value(name))) and scale.low != scale.high:
            settings[f"{prefix}_LO_LIM"], settings[f"{prefix}_HI_LIM"] = scale.ends
    if features := block.value("FEATURES"):
        selected = (
            as_int(features) & ~Feature.FAULT_STATE | as_int(block.value("FEATURE_SEL")) & Feature.FAULT_STATE
        )
        settings["FEATURE_SEL"] = to_plain(block.type.by_name["FEATURE_SEL"], selected)
    if cycles := block.value("CYCLE_TYPE"):
        settings["CYCLE_SEL"] = to_plain(block.type.by_name["CYCLE_SEL"], cycles)
    if most := block.value("MAX_NOTIFY"):
        settings["LIM_NOTIFY"] = as_int(most)
    return settings


_EVERY_BLOCK: dict[str, Plain] = {"STRATEGY": 1, "ALERT_KEY": 1}
_AUTO_ACKNOWLEDGE: dict[str, Plain] = {"ACK_OPTION": [f"Bit {bit}" for bit in range(16)]}
_NO_ALARMS: dict[str, Plain] = {
    **_AUTO_ACKNOWLEDGE,
    "ALARM_HYS": 0.5,
    **{f"{alarm}_PRI": 0 for alarm in ("HI_HI", "HI", "LO", "LO_LO", "DV_HI", "DV_LO")},
    **{f"{alarm}_LIM": math.inf for alarm in ("HI_HI", "HI", "DV_HI")},
    **{f"{alarm}_LIM": -math.inf for alarm in ("LO_LO", "LO", "DV_LO")},
}
_SETPOINT: dict[str, Plain] = {"SP_RATE_DN": math.inf, "SP_RATE_UP": math.inf, "SHED_OPT": 1}
_AI: dict[str, Plain] = {"LOW_CUT": 0, "PV_FTIME": 0, **_NO_ALARMS}
_AI_OPTIONS = {"IO_OPTS": ["Bit 10"], "STATUS_OPTS": ["Bit 3"]}  # low cutoff; propagate fault forward
_AO: dict[str, Plain] = {**_SETPOINT, "FSTATE_TIME": 0, "FSTATE_VAL": 0}
_AO_TRACKING = ["Bit 1", "Bit 3"]  # SP tracks PV in Man, and in LO
_PV_FOR_BKCAL_OUT = "Bit 9"
_PID: dict[str, Plain] = {
    "GAIN": 1,
    "RESET": 10,
    "RATE": 0,
    "BAL_TIME": 0,
    "BKCAL_HYS": 0.5,
    "FF_GAIN": 0,
    "PV_FTIME": 0,
    "BYPASS": Bypass.OFF.value,
}
_PID |= _SETPOINT | _NO_ALARMS
_PID_LIMITS = ["Bit 12", "Bit 13"]  # SP limits in Cas and RCas; no OUT limits in Man
_PID_TRACKING = ["Bit 1", "Bit 2", "Bit 3"]  # SP tracks PV in Man, in ROut, and in LO or IMan
_PID_STATUS = {"STATUS_OPTS": ["Bit 5", "Bit 9"]}  # to Man if IN is bad; to the next mode if CAS_IN is
_TWENTY_SECONDS = 640_000

PRESETS = (
    Preset("AI", "Simple measurement", {"L_TYPE": Linearization.DIRECT.value, **_AI}, _AI_OPTIONS),
    Preset(
        "AI",
        "Scaled measurement, such as a level",
        {"L_TYPE": Linearization.INDIRECT.value, **_AI},
        _AI_OPTIONS,
    ),
    Preset("AI", "Orifice plate flow", {"L_TYPE": Linearization.SQUARE_ROOT.value, **_AI}, _AI_OPTIONS),
    Preset("AO", "Report the target position back", _AO, {"IO_OPTS": _AO_TRACKING}),
    Preset("AO", "Report the valve's position back", _AO, {"IO_OPTS": [*_AO_TRACKING, _PV_FOR_BKCAL_OUT]}),
    Preset("PID", "Single loop, or a cascade's primary", _PID, {"CONTROL_OPTS": _PID_LIMITS, **_PID_STATUS}),
    Preset(
        "PID", "A cascade's secondary", _PID, {"CONTROL_OPTS": _PID_LIMITS + _PID_TRACKING, **_PID_STATUS}
    ),
    Preset(
        "RB",
        "Resource block",
        {
            **dict.fromkeys(("SHED_RCAS", "SHED_ROUT", "CONFIRM_TIME"), _TWENTY_SECONDS),
            "WRITE_PRI": 0,
            **_AUTO_ACKNOWLEDGE,
        },
    ),
    Preset("TB", "Transducer block", {}),
)
