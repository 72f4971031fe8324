"""Tells a maker's settings from its commands, its calibration and what belongs to one device alone.

No description says this outright. So each member is judged by its classes, the `no_download` collections,
what the methods write, and the words of its name, its label and its choices.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from fbconfig.library.assemble import standard
from fbconfig.library.assemble.blocks import plain_block
from fbconfig.library.description import depends_on
from fbconfig.library.menus import PARAM, Place
from fbconfig.library.methods import Write, written_by_methods
from fbconfig.library.model import BlockType, Group, Nature, Parameter, Role, nature_of
from fbconfig.protocol.datatypes import INTEGER_KINDS, NUMBER_KINDS, Kind, Simple


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


_ORDERS = _set("CMD COMMAND EXEC EXECUTE AUTOTUNE CALIBRATE BEFEHL")
_VERBS = _ORDERS | _set(
    "START FIND SEEK CLEAR CLR RESET RUN DO ACTIVATE RESTORE SAVE STORE PERFORM ABORT CANCEL INIT RESTART "
    "UPLOAD BEGIN GO INITIALIZE INITIALISE"
)
_IDLE = re.compile(r"idle|none|no\b|not\b|do nothing|off|normal|ready|inactive|uninitiali[sz]ed|-+$|kein")
_CALIBRATES = re.compile(r"CAL|\w*[CK]ALIB\w*|TRIM(MED|S)?|\w*ABGLEICH\w*")
_STOPS = _set("STOP STOPS")
_ENDS = _set("HI LO HIGH LOW OPEN CLOSED UPPER LOWER POS POSITION COUNTS")
_RECORDS = _set(
    "COUNTER COUNTERS CNT CNTR COUNT ACCUM ACCUMULATION ACCUMULATED ACCUMULATOR TOTAL HISTORY HISTORIC "
    "HISTOGRAM EXTREME EXTREMES SN SERIAL ODOMETER HOURS CYCLES STROKES REVERSALS TREND LIFETIME"
)
_THRESHOLDS = _set(
    "LIM LIMIT LIMITS POINT THRESHOLD DEADBAND DEADZONE BAND HYS HYSTERESIS ENABLE ENABLED UNIT UNITS PRI "
    "PRIORITY MASK MAP INTERVAL TIMEOUT DELAY"
)
_QUALITIES = _THRESHOLDS | _set(
    "TYPE MODE OPT OPTS OPTION OPTIONS FLAGS SOURCE SELECT SELECTION CONF CONFIG CONFIGURATION METHOD STATE "
    "ACTION TIME RATE POSITION VALUE LEVEL"
)
"""A name that ends so describes something, and orders nothing."""
_SETTINGS = _THRESHOLDS | _set(
    "GAIN RESET RATE P I D TIME DAMPING FILTER CUT CUTOFF RANGE EU DECIMAL FSTATE ALERT ALARM CHAR CURVE "
    "DISPLAY LCD PST VST FST TUNE TUNING SERVO CONTROL"
)
_ADJUSTMENTS = _set("ZERO OFFSET BIAS ADJ ADJUST ADJUSTMENT CORR CORRECTION RAW COUNTS FACTORY SHIFT DRIFT")
_SERVICE_CLASSES = _set("SERVICE DIAGNOSTIC")


def judged(blocks: Sequence[BlockType], of_device: Sequence[BlockType]) -> tuple[BlockType, ...]:
    """Return the blocks with the nature of each parameter that the standard does not define."""
    drives = any(block.is_output for block in of_device)
    return tuple(_judged_block(block, of_device, drives) for block in blocks)


def _judged_block(block: BlockType, of_device: Sequence[BlockType], drives: bool) -> BlockType:
    known = plain_block(standard.FIELD_DIAGNOSTICS if block.kind == "RB" else block.kind).by_name
    own = {p.name for p in block.parameters if p.writable and p.role is Role.CONTAINED} - known.keys()
    if not own:
        return block
    facts = _Facts(block, written_by_methods(block, of_device), block.items.collected("no_download"), drives)
    return replace(block, parameters=tuple(facts.judge(p) if p.name in own else p for p in block.parameters))


@dataclass(frozen=True)
class _Facts:
    block: BlockType
    writes: Sequence[Write]
    no_download: Sequence[Place]
    drives: bool
    """The device has an output block."""

    def judge(self, parameter: Parameter) -> Parameter:
        if not parameter.members:
            return _Part(self, parameter, parameter).judged()
        members = tuple(_Part(self, parameter, m).judged() if m.writable else m for m in parameter.members)
        is_stated = all(member.mode_stated for member in members if member.writable)
        return replace(parameter, members=members, nature=nature_of(members), mode_stated=is_stated)


@dataclass(frozen=True)
class _Part:
    """A simple parameter, an array or a record's member."""

    facts: _Facts
    whole: Parameter
    part: Parameter

    def judged(self) -> Parameter:
        nature, reasons = self.whole.nature if self._is_marked_whole else self.part.nature, []
        if self.part.name != "UNACKNOWLEDGED" and not any(word.startswith("SIM") for word in self._all_words):
            for each, reason in (
                (Nature.COMMAND, self._commands()),
                (Nature.CALIBRATION, self._calibrates()),
                (Nature.OWN, self._belongs_to_one()),
            ):
                if reason and not (Nature.COMMAND in nature and each is Nature.OWN):
                    nature |= each
                    reasons.append(reason)
            if not nature and (reason := self._doubt()):
                nature, reasons = Nature.DOUBTFUL, [reason]
        reason = reasons[0] if reasons else "its description marks it" if nature else ""
        is_stated = bool(self.part.write_mode or self.whole.write_mode) or "MODE_BLK" in depends_on(self.part)
        return replace(self.part, nature=nature, nature_reason=reason, mode_stated=is_stated)

    @property
    def _is_marked_whole(self) -> bool:
        return self.whole.nature != nature_of(self.whole.members)

    @cached_property
    def _path(self) -> tuple[str, ...]:
        return (self.whole.name,) if self.part is self.whole else (self.whole.name, self.part.name)

    @cached_property
    def _words(self) -> list[str]:
        """A member called VALUE goes by its record's name."""
        return _words(self.whole.name if self.part.name == "VALUE" else self.part.name) or [""]

    @cached_property
    def _all_words(self) -> set[str]:
        texts = (self.whole.name, self.part.name, self.whole.label, self.part.label)
        return {word for text in texts for word in _words(text)}

    @cached_property
    def _writes(self) -> list[Write]:
        return [write for write in self.facts.writes if self._is_at(write.target.place)]

    def _is_at(self, place: Place) -> bool:
        named = tuple(step for step in place.path if isinstance(step, str))
        return place.area == PARAM and self._path[: len(named)] == named

    @property
    def _is_excluded(self) -> bool:
        return any(map(self._is_at, self.facts.no_download))

    @property
    def _gets_only_constants(self) -> bool:
        return bool(self._writes) and not any(write.is_variable for write in self._writes)

    @property
    def _kind(self) -> Kind | None:
        data_type = (self.part.element or self.part).data_type
        return data_type.kind if isinstance(data_type, Simple) else None

    @property
    def _is_choice(self) -> bool:
        return bool(self.part.choices) and not self.part.is_unit

    def _commands(self) -> str:
        part, words = self.part, self._words
        is_whole_number = self._kind in (*INTEGER_KINDS, Kind.BOOLEAN, Kind.BIT_STRING)
        if part.element or part.is_unit or part.name == "STATUS" or not is_whole_number:
            return ""
        if self._gets_only_constants and (part.dynamic or self._is_excluded):
            return "a method writes it to start something"
        if part.dynamic and self._is_choice:
            return "the device changes this choice by itself"
        if words[-1] in _QUALITIES or (set(words) & _RECORDS and words[0] not in _VERBS):
            return ""
        is_switch = self._is_choice or self._kind is Kind.BOOLEAN or part.size == 1
        if words[-1] in _ORDERS or (is_switch and {words[0], words[-1]} & _VERBS):
            return "its name is an order"
        texts = [text.strip() for text in part.choices.values()]
        orders = [text for text in texts if (_words(text) or [""])[0] in _VERBS]
        if orders and any(_IDLE.match(text.lower()) for text in texts):
            return f'it has the choice "{orders[0]}"'
        return ""

    def _calibrates(self) -> str:
        if any(map(_CALIBRATES.fullmatch, self._all_words)):
            return "its name or label says so"
        is_end = self._all_words & _STOPS and self._all_words & _ENDS and not set(self._words) & _THRESHOLDS
        return "it is an end of the travel" if is_end and self.facts.drives and not self._is_choice else ""

    def _belongs_to_one(self) -> str:
        if self._is_excluded:
            return "its maker leaves it out of downloads"
        if self.part.dynamic:
            return "the device changes it by itself"
        if self.facts.block.is_function_block:
            return ""
        if self._gets_only_constants and Nature.CALIBRATION not in self.part.nature:
            return "only a method is meant to write it"
        is_threshold = set(self._words) & _THRESHOLDS or self._is_choice or self.part.is_unit
        names = {*_words(self.whole.name), *self._words}
        return "it counts, records or identifies" if names & _RECORDS and not is_threshold else ""

    def _doubt(self) -> str:
        part, block = self.part, self.facts.block
        is_number = self._kind in (*NUMBER_KINDS, Kind.OCTET_STRING)
        if block.kind != "TB" or not is_number or self._is_choice or part.is_unit:
            return ""
        if {*self._words, *_words(part.label)} & _ADJUSTMENTS and not set(self._words) & _THRESHOLDS:
            return "its name or label suggests an adjustment"
        if self._all_words & _RECORDS and not self._all_words & _THRESHOLDS:
            return "its label suggests a counter"
        if self._all_words & _SETTINGS or part.group in (Group.TUNING, Group.ALARMS):
            return ""
        if self._writes:
            return "a method writes it"
        if any(each.classes & _SERVICE_CLASSES for each in block.items.variables(Place(PARAM, self._path))):
            return "its class is service or diagnostic"
        return "nothing shows that it is a positioner's setting" if self.facts.drives else ""


def _words(text: str) -> list[str]:
    return re.findall(r"[A-Z]+", text.upper())
