"""The description's actions around each read, edit and write of a menu's values."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from fbconfig.errors import RefusedError
from fbconfig.library.menus import PARAM, Item, Place, When
from fbconfig.library.values.lines import Line
from fbconfig.online.menus.sheet import Key, Sheet, Spot
from fbconfig.online.methods.actions import Reader, run_actions
from fbconfig.protocol.datatypes import Value

Changes = dict[str, list[tuple[Line, Value]]]
"""By slot: lines, and their values as the device is to get them."""


@dataclass
class Actor:
    """One piece of work with actions. It changes no held value and no edit, so any thread may do it."""

    sheet: Sheet
    source: Reader
    notices: list[str] = field(default_factory=list)
    """What the actions showed."""
    wanted: dict[Spot, Value] = field(default_factory=dict)
    """What they want written, as the device is to get it."""

    def run(self, slot: str, owner: Place | Item, when: When, value: Value | None = None) -> Value | None:
        """Return what the actions make of a value. Raise RefusedError if they abort."""
        sheet = self.sheet
        if not sheet.has_actions:
            return value
        blocks = list(sheet.blocks.values())
        acted = run_actions(
            sheet.blocks[slot], owner, when, self.source, value, blocks=blocks, kept=sheet.local_values
        )
        if acted.refusal:
            raise RefusedError(" ".join([*acted.shown, acted.refusal]))
        self.notices += filter(None, (text.strip() for text in acted.shown))
        self.wanted |= {Spot(*key): new for key, new in acted.edits.items()}
        return acted.value

    def turned(self, spot: Spot, when: When, value: Value) -> Value:
        result = self.run(spot.slot, spot.place, when, value)
        return value if result is None else result

    def read(self, key: Key) -> Value:
        """Read a parameter as it is shown."""
        whole = Spot(key.slot, Place(PARAM, (key.name,)))
        self.run(key.slot, whole.place, When.PRE_READ)
        return self.turned(whole, When.POST_READ, self.source(self.sheet.blocks[key.slot], key.name))

    def edited(self, spot: Spot, old: Value | None, new: Value, around: Item | None = None) -> Value:
        """Return what an edit comes to. `around` is the edit display that it was made in."""
        if around:
            self.run(spot.slot, around, When.PRE_EDIT)
        self.run(spot.slot, spot.place, When.PRE_EDIT, old)
        result = self.turned(spot, When.POST_EDIT, new)
        if around:
            self.run(spot.slot, around, When.POST_EDIT)
        return result

    def changes(self, edits: Mapping[Spot, Value | None], as_they_are: frozenset[Spot]) -> Changes:
        """Turn edits into the device's values. One that is None is read now, so that it is not stale."""
        found: dict[Spot, Value | None] = {}
        for spot, value in edits.items():
            if value is None:
                line = self._line(spot)
                found[spot] = line.within(
                    {line.parameter.name: self.source(self.sheet.blocks[spot.slot], spot.place.name)}
                )
            else:
                found[spot] = value if spot in as_they_are else self.turned(spot, When.PRE_WRITE, value)
        changes: Changes = {}
        for spot, value in (found | self.wanted).items():
            if value is not None:
                changes.setdefault(spot.slot, []).append((self._line(spot), value))
        self.wanted = {}
        return changes

    def written(self, edits: Mapping[Spot, Value | None]) -> None:
        for spot, value in edits.items():
            self.run(spot.slot, spot.place, When.POST_WRITE, value)

    def _line(self, spot: Spot) -> Line:
        line = self.sheet.plain_line(spot)
        assert line is not None
        return line
