"""A menu and all below it with their values, as the `menu` command prints them."""

from collections.abc import Iterator
from typing import Any

from fbconfig.errors import InputError
from fbconfig.library.graphics import Chart, Graph, Grid
from fbconfig.library.menus import Menu, Style
from fbconfig.library.values.values import to_plain
from fbconfig.online.menus import pictures
from fbconfig.online.menus.layout import Button, Field, Panel, Part, Picture, Remark, Shown, arrange, top
from fbconfig.online.menus.reading import Rounds
from fbconfig.online.menus.search import index
from fbconfig.online.menus.sheet import Sheet
from fbconfig.online.methods.actions import Reader
from fbconfig.suggest import nearest

Node = dict[str, Any]
_MAX_PASSES = 32


def find_menu(sheet: Sheet, slot: str | None, wanted: str) -> Shown:
    """Find a menu of a block, or with None of the device, by its name or else by its label."""
    start = top(sheet, slot)
    reached = (each for hit in index(sheet, start) if hit.where for each in hit.where.trail[1:])
    known = list({(each.slot, each.name or each.title): each for each in reversed(list(reached))}.values())
    found = [each for each in known if each.name.casefold() == wanted.casefold()]
    found = found or [each for each in known if each.title.casefold() == " ".join(wanted.casefold().split())]
    if len(found) > 1:
        names = ", ".join(sorted(f"{each.name or each.title} of {each.slot}" for each in found))
        raise InputError(f'"{wanted}" names several menus: {names}. Give the block and the name.')
    if found:
        return found[0]
    if menu := sheet.device_type.catalog.get(wanted, Menu):
        return Shown(slot or next(iter(sheet.blocks)), menu.name, menu.title, Style.WINDOW, start, menu)
    hint = nearest(wanted, (text for each in known for text in (each.name, each.title) if text))
    raise InputError(f'There is no menu "{wanted}" here.{hint}')


def read_outline(sheet: Sheet, shown: Shown, source: Reader) -> tuple[Node, list[str]]:
    """Read what a menu and those below it show. Return them as a tree, and what their actions showed."""
    rounds, notices = Rounds(sheet), []
    for _ in range(_MAX_PASSES):
        tree = _Outliner(sheet).menu(shown)
        if not rounds.missing():
            break
        while job := rounds.missing():
            rounds.take(batch := job.run(sheet, source))
            notices += batch.notices
    return tree, list(dict.fromkeys(notices))


class _Outliner:
    def __init__(self, sheet: Sheet) -> None:
        self._sheet = sheet
        self._seen: set[tuple[str, str]] = set()

    def menu(self, shown: Shown) -> Node:
        """A window or page that was given already is only named."""
        head = {"kind": "menu", "name": shown.name, "label": shown.title, "slot": shown.slot}
        if shown.name and (shown.slot, shown.name) in self._seen:
            return head | {"repeated": True, "items": []}
        self._seen.add((shown.slot, shown.name))
        return head | {"items": self._items(arrange(self._sheet, shown))}

    def _items(self, panel: Panel) -> list[Node]:
        parts: list[Part] = [*panel.parts(), *panel.pages]
        return [self._part(part) for part in parts]

    def _part(self, part: Part) -> Node:
        match part:
            case Shown():
                return self.menu(part)
            case Panel():
                kind, name = ("menu", part.shown.name) if part.shown else ("parameter", part.name)
                return {"kind": kind, "name": name, "label": part.title, "items": self._items(part)}
            case Field():
                return self._field(part)
            case Button():
                return {
                    "kind": "method",
                    "name": part.method.name,
                    "label": part.method.title,
                    "slot": part.slot,
                }
            case Remark():
                return {"kind": "text", "text": part.text} if part.text else {"kind": "separator"}
        head = {"kind": part.item.kind, "name": part.item.name, "label": part.item.title}
        return head | {"items": list(self._picture(part))}

    def _field(self, field: Field) -> Node:
        sheet, spot = self._sheet, field.spot
        line, value = sheet.line(spot), sheet.value(spot)
        assert line is not None
        return {
            "kind": "parameter",
            "name": line.name,
            "label": field.label,
            "slot": spot.slot,
            "value": None if value is None else to_plain(line.part, value),
            "text": sheet.text(spot, line),
            "unit": sheet.unit(spot, line) if field.with_unit else "",
            "writable": line.part.writable and not field.read_only,
        } | ({"problem": sheet.problems[spot.key]} if spot.key in sheet.problems else {})

    def _picture(self, picture: Picture) -> Iterator[Node]:
        sheet, slot, item = self._sheet, picture.slot, picture.item
        if isinstance(item, Chart):
            for needle in pictures.needles(sheet, slot, item):
                yield {
                    "kind": "line",
                    "label": needle.trace.label,
                    "value": needle.value,
                    "text": needle.text,
                }
        elif isinstance(item, Graph):
            for curve in pictures.curves(sheet, slot, item)[1]:
                points = [f"({x:g}, {y:g})" for x, y in zip(curve.xs, curve.ys, strict=False)]
                text = " ".join(points or (f"{level:g}" for level in (*curve.xs, *curve.ys)))
                yield {"kind": "line", "label": curve.trace.label, "x": curve.xs, "y": curve.ys, "text": text}
        elif isinstance(item, Grid):
            for heading, cells in pictures.vectors(sheet, slot, item):
                texts = [cell if isinstance(cell, str) else self._field(cell)["text"] for cell in cells]
                yield {"kind": "vector", "label": heading, "cells": texts, "text": "; ".join(texts)}
        if picture.link:
            yield self._part(picture.link)


def lines(node: Node, depth: int = 0) -> Iterator[str]:
    """Yield a tree as indented lines."""
    kind, label = node["kind"], node.get("label", "")
    name = f"  [{node['name']}]" if node.get("name") else ""
    if kind in ("text", "separator"):
        text = " ".join(node.get("text", "---").split())
    elif "text" in node:
        value = (
            f"(not read: {node['problem']})"
            if "problem" in node
            else f"{node['text']} {node.get('unit', '')}"
        )
        text = f"{label}{': ' if label else ''}{value.strip()}{name}"
    else:
        what = "" if kind in ("menu", "parameter") else f" ({kind})"
        text = f"{label}{what}{name}{', as above' if node.get('repeated') else ''}"
    yield "  " * depth + text
    for inner in node.get("items", ()):
        yield from lines(inner, depth + 1)
