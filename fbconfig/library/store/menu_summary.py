"""A type's menus and methods as `library show --menus` gives them."""

from collections.abc import Iterator
from typing import Any

from fbconfig.library import menus
from fbconfig.library.conditions import If, Reference, Select
from fbconfig.library.menu_roots import Root, reached, roots
from fbconfig.library.menus import Catalog, Entry, Mark, Menu, Method, Unread, listed, written
from fbconfig.library.methods import why_not_runnable
from fbconfig.library.model import DeviceType


def as_json(device_type: DeviceType) -> dict[str, Any]:
    catalog, found = device_type.catalog, roots(device_type)
    return {
        "type": device_type.key,
        "roots": list(dict.fromkeys(root.menu.name for root in found)),
        "entry_points": [_root(device_type, root) for root in found],
        "menus": [_menu(catalog, menu) for menu in catalog.all(Menu)],
        "methods": [_method(device_type, method) for method in catalog.all(Method)],
        "notes": device_type.notes,
    }


def _root(device_type: DeviceType, root: Root) -> dict[str, Any]:
    slots = [block.slot for block in device_type.instances(root.block)] if root.block else []
    facts = {"role": root.role, "handheld": root.handheld, "block": root.block or None, "listed": root.listed}
    return {"name": root.menu.name, **facts, "slots": slots}


def _validity(item: menus.Item) -> bool | str:
    return "conditional" if isinstance(item.validity, If | Select) else item.validity is not False


def _menu(catalog: Catalog, menu: Menu) -> dict[str, Any]:
    items = []
    for element in menu.entries:
        extra = {} if isinstance(element, Entry) else {"conditional": True}
        items += [_entry(catalog, entry) | extra for entry in listed((element,))]
    style = menu.style and menu.style.name
    return {
        "name": menu.name,
        "label": menu.label,
        "style": style,
        "validity": _validity(menu),
        "items": items,
    }


def _entry(catalog: Catalog, entry: Entry) -> dict[str, Any]:
    if isinstance(entry.target, Mark):
        return {"kind": entry.target.value} | ({"text": entry.text} if entry.target is Mark.TEXT else {})
    kind, name = _named(catalog, entry.target)
    return {"kind": kind, "name": name} | ({"flags": entry.flags} if entry.flags else {})


def _named(catalog: Catalog, reference: Reference) -> tuple[str, str]:
    """The kind of what a reference starts at, and the reference as the menu's reader would write it."""
    path = reference.path
    is_elsewhere = len(path) > 2 and path[0] not in catalog.items and isinstance(path[1], int)
    block, (first, *rest) = (path[:2], path[2:]) if is_elsewhere else ((), path)
    if first == menus.PARAM:
        return "parameter", written((*block, *rest))
    item = catalog.items.get(str(first))
    if item is None and block and rest:
        return str(first).lower(), written((*block, *rest))
    kind = item.what if isinstance(item, Unread) else item.kind if item else "variable"
    return kind, written(path)


def _method(device_type: DeviceType, method: Method) -> dict[str, Any]:
    blocks = device_type.blocks
    homes = [block for block in blocks if method.name in block.items.lists]
    homes = homes or [
        block for block in blocks if method.name in reached(block.items.catalog, block.items.lists)
    ]
    described = {block.items.symbol: block for block in homes or blocks if block.items.symbol}
    reasons = [why_not_runnable(block, method, blocks) for block in described.values()]
    why_not = reasons[0] if all(reasons) else ""
    return {
        "name": method.name,
        "label": method.label,
        "runnable": not why_not,
        "why_not": why_not or None,
        "validity": _validity(method),
        "slots": [block.slot for block in device_type.blocks if method.name in block.items.lists],
    }


def outline(device_type: DeviceType) -> Iterator[str]:
    """Yield the menus as indented lines. A menu that is used again is only named."""
    catalog, found = device_type.catalog, roots(device_type)
    seen: set[str] = set()
    for root in found:
        slots = ", ".join(block.slot for block in device_type.instances(root.block)) if root.block else ""
        yield from _lines(catalog, root.menu, seen, f"{slots or 'Device'}: ")
    under_roots = reached(catalog, (root.menu.name for root in found))
    for menu in catalog.all(Menu):
        if menu.name not in seen and menu.name not in under_roots:
            yield from _lines(catalog, menu, seen, "Under no root: ")


def _lines(catalog: Catalog, root: Menu, seen: set[str], lead: str) -> Iterator[str]:
    waiting: list[tuple[int, Entry]] = [(0, Entry(Reference((root.name,))))]
    while waiting:
        depth, entry = waiting.pop()
        indent = "  " * depth or lead
        if isinstance(entry.target, Mark):
            text = {Mark.TEXT: f'"{entry.text}"', Mark.UNKNOWN: "(not understood)"}.get(entry.target)
            yield from [indent + text] if text else []
            continue
        kind, name = _named(catalog, entry.target)
        item = catalog.items.get(name)
        text = f"{item.title} ({kind} {name})" if item else name
        yield f"{indent}{text}{', as above' if name in seen else ''}"
        if isinstance(item, Menu) and name not in seen:
            seen.add(name)
            waiting += [(depth + 1, inner) for inner in reversed(listed(item.entries))]
