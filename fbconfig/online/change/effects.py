"""What a change does to the process, and what the user may allow."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, StrEnum, auto

from fbconfig.errors import InputError, RefusedError

WAYS_ON = (
    "Add --leave-manual to make the change and leave the valves where they are, in Man, or --allow-moves to "
    "let them move."
)
ONLY_WAY_ON = "Add --allow-moves to let the valves move."

_PLURALS = {"is": "are", "gives": "give", "goes": "go", "its loop is": "their loops are"}


class Consent(Enum):
    """What to do with a change that cannot be bumpless."""

    NONE = auto()
    """Refuse it."""
    LEAVE_MANUAL = auto()
    ALLOW_MOVES = auto()

    @classmethod
    def of(cls, leave_manual: bool, allow_moves: bool) -> "Consent":
        if leave_manual and allow_moves:
            raise InputError("Either leave the valves in Man or allow them to move, not both.")
        return cls.LEAVE_MANUAL if leave_manual else cls.ALLOW_MOVES if allow_moves else cls.NONE


class EffectKind(StrEnum):
    STOPS = "stops"
    STARTS = "starts"
    HOLDS = "holds"
    MOVES = "moves"


@dataclass(frozen=True)
class Effect:
    where: str
    """A block's tag."""
    kind: EffectKind
    text: str
    """It completes a sentence that begins with the tag."""
    loop: str = ""

    @property
    def message(self) -> str:
        return f"{self.where} {self.text}."

    def as_json(self) -> dict[str, str]:
        return {"where": self.where, "kind": self.kind.value, "message": self.message}


class WouldMoveError(RefusedError):
    """Nothing was written, because a valve could move. `reasons` has a sentence for each valve and cause."""

    def __init__(self, reasons: Sequence[str], effects: Sequence[Effect], ways_on: str = WAYS_ON) -> None:
        super().__init__("\n".join([*reasons, f"Nothing was written. {ways_on}"]))
        self.reasons, self.effects = list(reasons), list(effects)
        self.details = {"effects": [effect.as_json() for effect in effects]}


def loops_that(kind: EffectKind, effects: Sequence[Effect]) -> list[str]:
    """Name the loops that start or, for any other kind, those that stop controlling."""
    kinds = {kind} if kind is EffectKind.STARTS else {EffectKind.STOPS, EffectKind.HOLDS}
    return sorted({effect.loop for effect in effects if effect.kind in kinds and effect.loop})


def _sentence(names: Sequence[str], text: str) -> str:
    if len(names) == 1:
        return f"{names[0]} {text}."
    text = re.sub(r"^is\b|^gives\b|(?<=then )goes\b|\bits loop is\b", lambda verb: _PLURALS[verb[0]], text)
    return f"{', '.join(names[:-1])} and {names[-1]} {text}."


def effect_lines(effects: Sequence[Effect]) -> list[str]:
    """Put the effects into the few lines with which a plan ends. What matters most comes last."""
    lines = []
    for kind, heading in ((EffectKind.STOPS, "Loops that stop"), (EffectKind.STARTS, "Loops that start")):
        loops = loops_that(kind, effects)
        lines += [f"{heading}: {', '.join(loops)}."] if loops else []
    alike: dict[str, list[str]] = {}
    for effect in sorted(effects, key=lambda each: list(EffectKind).index(each.kind)):
        if effect.kind is not EffectKind.STARTS or not effect.loop:
            alike.setdefault(effect.text, []).append(effect.where)
    lines += (_sentence(names, text) for text, names in alike.items())
    if not any(effect.kind is EffectKind.MOVES for effect in effects):
        lines.append("No valve moves." if effects else "No block stops, and no valve moves.")
    return lines
