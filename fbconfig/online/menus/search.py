"""A search through all of a device's menus, and through the parameters that no menu shows."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from fbconfig.library.menus import PARAM, Place
from fbconfig.online.menus.layout import Button, Field, Panel, Picture, Shown, arrange, label_of
from fbconfig.online.menus.sheet import Key, Sheet, Spot


@dataclass(frozen=True)
class Hit:
    label: str
    name: str
    where: Shown | None
    """None for a parameter that only the table shows."""
    spot: Spot | None = None
    words: str = ""
    """What else a search may match."""

    @property
    def path(self) -> str:
        return " › ".join(each.title for each in self.where.trail[1:]) if self.where else "Parameter table"


def index(sheet: Sheet, start: Shown) -> list[Hit]:
    """List what the menus below `start` show for the values at hand, then the other parameters.

    A menu that is used in several places is listed for the first. Nothing is put in view by this.
    """
    in_view, sheet.in_view = sheet.in_view, {}
    hits: list[Hit] = []
    seen: set[tuple[str, str]] = set()
    waiting = [start]
    for shown in waiting:
        panel = arrange(sheet, shown)
        hits += _hits(sheet, panel, shown)
        for inner in _openable(panel):
            if (inner.slot, inner.name or inner.title) not in seen:
                seen.add((inner.slot, inner.name or inner.title))
                waiting.append(inner)
                hits.append(Hit(inner.title, inner.name, inner, words=inner.item.help))
    sheet.in_view = in_view
    return [*dict.fromkeys(hits), *_only_in_table(sheet, start, hits)]


def matching(hits: list[Hit], matches: Callable[..., bool]) -> list[Hit]:
    """Those that match by their label or name come before those that match by their help."""
    found = [hit for hit in hits if matches(hit.label, hit.name, hit.words)]
    return sorted(found, key=lambda hit: not matches(hit.label, hit.name))


def _openable(panel: Panel) -> Iterator[Shown]:
    for part in panel.parts():
        link = part.link if isinstance(part, Picture) else part
        yield from _openable(link) if isinstance(link, Panel) else [link] if isinstance(link, Shown) else []
    yield from panel.pages


def _hits(sheet: Sheet, panel: Panel, where: Shown) -> Iterator[Hit]:
    for part in panel.parts():
        if isinstance(part, Panel):
            yield from _hits(sheet, part, part.shown or where)
        elif isinstance(part, Field) and (line := sheet.line(part.spot)):
            words = " ".join((line.parameter.label, line.parameter.help, line.part.help))
            yield Hit(label_of(line), line.name, where, part.spot, words)
        elif isinstance(part, Button | Picture):
            item = part.method if isinstance(part, Button) else part.item
            yield Hit(item.title, item.name, where, words=item.help)


def _only_in_table(sheet: Sheet, start: Shown, hits: list[Hit]) -> Iterator[Hit]:
    """A record counts unless the menus have all of its members."""
    shown = {hit.spot for hit in hits}
    whole = {spot.key for spot in shown if spot and not isinstance(spot.place.path[-1], str)}
    for slot in [start.slot] if start.slot else sheet.blocks:
        for parameter in sheet.blocks[slot].parameters:
            spot = Spot(slot, Place(PARAM, (parameter.name,)))
            lacking = [member for member in parameter.members if spot.inner(member.name) not in shown]
            if lacking or not (parameter.members or spot in shown or Key(slot, parameter.name) in whole):
                words = " ".join((parameter.help, *(f"{member.name} {member.label}" for member in lacking)))
                yield Hit(parameter.label or parameter.name, parameter.name, None, spot, words)
