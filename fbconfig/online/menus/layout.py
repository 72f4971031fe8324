"""A menu as it is shown for the values at hand: its rows, columns, groups, pages and links."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TypeAlias

from fbconfig.library import menus
from fbconfig.library.conditions import Reference
from fbconfig.library.graphics import Chart, Graph, Grid, Image, Vector
from fbconfig.library.menu_roots import home_of, offered
from fbconfig.library.menus import (
    Collection,
    EditDisplay,
    Entry,
    Item,
    Mark,
    Menu,
    Method,
    Style,
    Variable,
    listed,
    written,
)
from fbconfig.library.values.lines import Line
from fbconfig.online.menus.sheet import Found, Sheet, Spot
from fbconfig.protocol.datatypes import Array

MAX_DEPTH = 24
MAX_PARTS = 2000
"""Of one window or page. Menus that list each other several times multiply."""
LONGEST_PLAIN_ARRAY = 8
"""A longer array is shown as a grid."""
NOT_UNDERSTOOD = "Something here was not understood. The type's notes say what."

_OURS = Menu(name="")
"""Stands for the list of a device's or a block's roots."""
_WINDOWS = (Style.WINDOW, Style.DIALOG)
_IN_PLACE = (Style.PAGE, Style.GROUP, Style.TABLE)


@dataclass(frozen=True)
class Shown:
    """A menu as it was reached: the same one may be shown in several places and for several blocks."""

    slot: str
    name: str
    """Empty for the lists that we add: of a device, a block, and a block's methods."""
    title: str
    style: Style
    parent: "Shown | None" = field(repr=False)
    item: Menu | EditDisplay = field(compare=False, repr=False)

    @property
    def trail(self) -> list["Shown"]:
        return [*(self.parent.trail if self.parent else ()), self]

    @property
    def window(self) -> "Shown":
        """Return what must be opened to see it: itself, unless it is a part of another."""
        is_part = self.parent is not None and self.style in _IN_PLACE and self.parent.style is not Style.MENU
        return self.parent.window if self.parent and is_part else self


@dataclass(frozen=True)
class Field:
    spot: Spot
    label: str
    read_only: bool = False
    with_unit: bool = True


@dataclass(frozen=True)
class Remark:
    text: str
    """Empty for a line across the column."""
    lacking: bool = False
    """It stands for something that cannot be shown."""


@dataclass(frozen=True)
class Button:
    slot: str
    method: Method


@dataclass(frozen=True)
class Picture:
    slot: str
    item: Chart | Graph | Grid | Image
    link: "Shown | Button | None" = None


@dataclass(frozen=True)
class Panel:
    title: str
    rows: tuple[tuple[tuple["Part", ...], ...], ...]
    """Each row is its columns."""
    pages: tuple[Shown, ...] = ()
    """Tabs below the rows. Only the one in front need be arranged, and read."""
    shown: Shown | None = None
    name: str = ""
    """Of the record or array, if it stands for one."""

    def parts(self) -> Iterator["Part"]:
        return (part for row in self.rows for column in row for part in column)


Part: TypeAlias = Field | Remark | Button | Picture | Panel | Shown
"""A Shown stands for a link that opens it."""


def top(sheet: Sheet, slot: str | None = None) -> Shown:
    """Return the list of a block's roots, or with None that of the device's roots and blocks."""
    title = block_title(sheet, slot) if slot else sheet.device_type.model
    return Shown(slot or "", "", title, Style.MENU, None, _OURS)


def block_title(sheet: Sheet, slot: str) -> str:
    return " · ".join(filter(None, (slot, " ".join(sheet.blocks[slot].label.split()))))


def arrange(sheet: Sheet, shown: Shown) -> Panel:
    return _Arranger(sheet).panel(shown)


def links(sheet: Sheet, shown: Shown) -> list[Shown]:
    """Return what a list to navigate by leads to. No value that it shows is asked for."""
    if shown.style is not Style.MENU:
        return []
    return [
        part for part in _Arranger(sheet, links_only=True).panel(shown).parts() if isinstance(part, Shown)
    ]


def is_valid(sheet: Sheet, shown: Shown) -> bool:
    return all(not each.name or each.item.is_valid(sheet.scope(each.slot)) for each in shown.trail)


class _Arranger:
    def __init__(self, sheet: Sheet, links_only: bool = False) -> None:
        self._sheet = sheet
        self._links_only = links_only
        self._room = MAX_PARTS

    def panel(self, shown: Shown) -> Panel:
        rows: list[list[list[Part]]] = [[[]]]
        pages = []
        for part in self._contents(shown):
            if isinstance(part, Shown) and part.style is Style.PAGE:
                pages.append(part)
            elif not isinstance(part, Mark):
                rows[-1][-1].append(part)
            elif shown.style not in (Style.MENU, Style.TABLE):
                if part is Mark.ROWBREAK:
                    rows.append([])
                rows[-1].append([])
        kept = (tuple(tuple(column) for column in row if column) for row in rows)
        return Panel(shown.title, tuple(row for row in kept if row), tuple(dict.fromkeys(pages)), shown)

    def _contents(self, shown: Shown) -> Iterator[Part | Mark]:
        if not shown.slot:
            yield from self._of_device(shown)
        elif shown.item is _OURS:
            yield from self._of_block(shown)
        else:
            for entry in self._entries(shown):
                yield from self._entry(shown, shown.slot, entry, len(shown.trail))

    def _of_device(self, shown: Shown) -> Iterator[Part]:
        sheet = self._sheet
        described = [slot for slot, block in sheet.blocks.items() if block.items.symbol]
        for menu in offered(sheet.roots, None) if described else ():
            yield from self._menu(shown, described[0], menu)
        for slot in described:
            block = Shown(slot, "", block_title(sheet, slot), Style.MENU, shown, _OURS)
            if next(self._of_block(block), None):
                yield block

    def _of_block(self, shown: Shown) -> Iterator[Part]:
        items = self._sheet.blocks[shown.slot].items
        for menu in offered(self._sheet.roots, items):
            yield from self._menu(shown, shown.slot, menu)
        if methods := tuple(Entry(Reference((method.name,))) for method in items.listed(Method)):
            yield Shown(shown.slot, "", "Methods", Style.MENU, shown, Menu(name="", entries=methods))

    def _entries(self, shown: Shown) -> list[Entry]:
        scope, item = self._sheet.scope(shown.slot), shown.item
        if isinstance(item, Menu):
            return listed(item.entries, scope)
        seen = [Entry(target, flags=menus.READ_ONLY) for target in listed(item.displayed, scope)]
        return seen + [Entry(target) for target in listed(item.edited, scope)]

    def _entry(self, shown: Shown, slot: str, entry: Entry, depth: int) -> Iterator[Part | Mark]:
        self._room -= 1
        if self._room <= 0 or depth > MAX_DEPTH:
            yield from [Remark("The rest is too long or too deep to show.", True)] if self._room >= 0 else []
        elif entry.target in (Mark.ROWBREAK, Mark.COLUMNBREAK):
            yield Mark(entry.target)
        elif entry.target is Mark.UNKNOWN:
            yield Remark(NOT_UNDERSTOOD, lacking=True)
        elif isinstance(entry.target, Mark):
            yield from [Remark(entry.text)] if entry.text or entry.target is Mark.SEPARATOR else []
        elif isinstance(found := self._sheet.resolve(slot, entry.target), Found):
            yield from self._item(shown, found, entry, depth)
        elif found is None:
            yield Remark(f"{written(entry.target.path)} is not in this device.", lacking=True)
        elif not self._links_only:
            yield from self._value(found, entry.flags, "" if found.slot == slot else f"{found.slot} · ")

    def _item(self, shown: Shown, found: Found, entry: Entry, depth: int) -> Iterator[Part | Mark]:
        sheet, (slot, item) = self._sheet, found
        if isinstance(item, Menu | EditDisplay):
            yield from self._menu(shown, slot, item)
        elif self._links_only:
            return
        elif isinstance(item, Method):
            yield from self._button(slot, item)
        elif not item.is_valid(sheet.scope(slot)):
            return
        elif isinstance(item, Collection):
            for member in listed(item.members, sheet.scope(slot)):
                yield from self._entry(shown, slot, Entry(member.target, flags=entry.flags), depth + 1)
        elif isinstance(item, Chart | Graph | Grid | Image):
            yield Picture(slot, item, self._link(shown, slot, item))
        else:
            why = "has no value in this block" if isinstance(item, Variable) else "cannot be shown"
            yield Remark(f"{item.title} {why}.", lacking=True)

    def _button(self, slot: str, method: Method) -> Iterator[Button]:
        sheet = self._sheet
        home = home_of(sheet.device_type, sheet.blocks[slot], method).slot
        home = home if home in sheet.blocks else slot
        if method.is_valid(sheet.scope(home)):
            yield Button(home, method)

    def _link(self, shown: Shown, slot: str, item: Item) -> Shown | Button | None:
        target = menus.first(item.link, self._sheet.scope(slot)) if isinstance(item, Image) else None
        found = self._sheet.resolve(slot, target) if target else None
        if isinstance(found, Found) and isinstance(found.item, Menu):
            return Shown(found.slot, found.item.name, found.item.title, Style.WINDOW, shown, found.item)
        if isinstance(found, Found) and isinstance(found.item, Method):
            return next(self._button(found.slot, found.item), None)
        return None

    def _menu(self, parent: Shown, slot: str, item: Menu | EditDisplay) -> Iterator[Part]:
        """A menu that is open already is left out, so that one which contains itself ends."""
        is_open = any((each.slot, each.name) == (slot, item.name) for each in parent.trail)
        if is_open or not item.is_valid(self._sheet.scope(slot)):
            return
        shown = Shown(slot, item.name, item.title, self._style(parent, slot, item), parent, item)
        if shown.style not in (Style.GROUP, Style.TABLE) or parent.style is Style.MENU:
            yield shown
        elif (panel := self.panel(shown)).rows:
            yield panel

    def _style(self, parent: Shown, slot: str, item: Menu | EditDisplay) -> Style:
        own = item.style if isinstance(item, Menu) else Style.DIALOG
        if parent.style is Style.MENU:
            if own is None and isinstance(item, Menu):
                return Style.WINDOW if self._holds_a_form(slot, item) else Style.MENU
            return Style.WINDOW if own in (None, Style.PAGE, Style.GROUP) else own or Style.WINDOW
        if own in (None, Style.PAGE) and parent.style in _WINDOWS:
            return Style.PAGE
        if (
            own is None
            and parent.style is Style.GROUP
            and parent.parent
            and parent.parent.style is Style.GROUP
        ):
            return Style.DIALOG
        if own is None or own is Style.PAGE:
            return Style.TABLE if parent.style is Style.TABLE else Style.GROUP
        return own

    def _holds_a_form(self, slot: str, menu: Menu) -> bool:
        """Whether any branch has values, pages, groups or pictures, and not only links and methods."""
        items = self._sheet.blocks[slot].items
        for entry in listed(menu.entries):
            found = items.resolve(entry.target) if isinstance(entry.target, Reference) else None
            if isinstance(found, menus.Elsewhere):
                found = items.resolve(found.reference)
            is_link = isinstance(found, Menu) and found.style not in (Style.PAGE, Style.GROUP)
            if found is not None and not is_link and not isinstance(found, Method | EditDisplay):
                return True
        return False

    def _value(self, spot: Spot, flags: int, block: str) -> Iterator[Part]:
        """`block` goes before the label of a value from another block."""
        line = self._sheet.line(spot)
        if not self._sheet.is_valid(spot):
            return
        if line is None:
            yield Remark(f"{spot.place} has no value in this block.", lacking=True)
        elif line.is_simple:
            yield _field(spot, block + label_of(line), flags)
        elif isinstance(line.part.data_type, Array) and line.part.data_type.count > LONGEST_PLAIN_ARRAY:
            whole = Vector(label_of(line), (Reference((spot.place.area, *spot.place.path)),))
            writable = not flags & menus.READ_ONLY
            yield Picture(
                spot.slot, Grid(name=line.name, label=label_of(line), vectors=(whole,), writable=writable)
            )
        else:
            inner = [(each, label) for each, label in leaves(spot, line) if self._sheet.is_valid(each)]
            self._room -= len(inner)
            fields = tuple(_field(each, label, flags & ~menus.NO_LABEL) for each, label in inner)
            yield from [Panel(block + label_of(line), ((fields,),), name=line.name)] if fields else []


def _field(spot: Spot, label: str, flags: int) -> Field:
    shown = "" if flags & menus.NO_LABEL else label
    return Field(spot, shown, bool(flags & menus.READ_ONLY), not flags & menus.NO_UNIT)


def leaves(spot: Spot, line: Line) -> Iterator[tuple[Spot, str]]:
    """Yield the simple values of a record or an array, or a simple value itself, with labels within it."""
    if line.is_simple:
        step = line.path[-1] if line.path else ""
        yield spot, str(step + 1) if isinstance(step, int) else _words(line.part.label) or line.part.name
    for child in line.children():
        step = child.path[-1]
        yield from leaves(spot.inner(step + 1 if isinstance(step, int) else step), child)


def label_of(line: Line) -> str:
    """Label a value that stands alone. "Value" and "Status" say nothing without their record's label."""
    whole = _words(line.parameter.label) or line.parameter.name
    if not line.path:
        return whole
    if isinstance(step := line.path[-1], int):
        return f"{whole} {step + 1}"
    own = _words(line.part.label) or line.part.name
    return {"value": whole, "status": f"{whole}, status"}.get(own.casefold(), own)


def _words(label: str) -> str:
    return " ".join(label.split())
