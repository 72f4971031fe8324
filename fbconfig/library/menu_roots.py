"""Where a device's menus start, and in which block a method of theirs runs.

Nothing in a description marks a root. It is known by its name, and by the block that lists it.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from fbconfig.library.conditions import Reference, possible
from fbconfig.library.graphics import Image
from fbconfig.library.menus import BlockItems, Catalog, Collection, Item, Menu, Method, listed
from fbconfig.library.model import BlockType, DeviceType

_ROOT = re.compile(
    r"(?P<handheld>hh_)?(?P<role>device|diagnostic|process_variables|maintenance|offline)s?_root_menu(?P<suffix>.*)"
    r"|menu_top.*",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Root:
    menu: Menu
    role: str
    """`device`, `diagnostic`, `process_variables`, `maintenance`, `offline`, `top` or `other`."""
    handheld: bool
    block: str
    """The name of its block's item. Empty for a root of the whole device."""
    listed: bool


def roots(device_type: DeviceType) -> list[Root]:
    """List every root, in the order of the description. One that two blocks list is there twice."""
    catalog = device_type.catalog
    blocks = {block.items.symbol: block.items for block in (*device_type.blocks, *device_type.instantiable)}
    lists = {symbol: [menu.name for menu in items.listed(Menu)] for symbol, items in blocks.items()}
    below = {symbol: reached(catalog, names) for symbol, names in lists.items()}
    found = []
    for menu in catalog.all(Menu):
        named = _ROOT.fullmatch(menu.name)
        role = (named["role"] or "top").lower() if named else "other"
        handheld = bool(named and (named["handheld"] or role == "top"))
        owners = [symbol for symbol, names in lists.items() if menu.name in names]
        for symbol in owners:
            if named or not _is_inner(catalog, menu.name, lists[symbol], below[symbol]):
                found.append(Root(menu, role, handheld, symbol, listed=True))
        if (
            named
            and not owners
            and (symbol_or_device := _owner(catalog, menu, named, lists, below)) is not None
        ):
            found.append(Root(menu, role, handheld, symbol_or_device, listed=False))
    return found


def _is_inner(catalog: Catalog, name: str, names: list[str], below: set[str]) -> bool:
    """Whether another listed menu leads to it. Of menus that lead to each other, all stay roots."""
    return name in below and name in reached(catalog, set(names) - reached(catalog, [name]) - {name})


def _owner(
    catalog: Catalog,
    menu: Menu,
    named: re.Match[str],
    lists: dict[str, list[str]],
    below: dict[str, set[str]],
) -> str | None:
    """A root without a suffix is the device's. Any other goes to the one block that has its submenus."""
    if named["suffix"] == "":
        return ""
    inner = {name for name in reached(catalog, [menu.name]) if catalog.get(name, Menu)}
    fitting = [symbol for symbol, names in lists.items() if names and inner <= below[symbol] | set(names)]
    return fitting[0] if len(fitting) == 1 else None


def reached(catalog: Catalog, names: Iterable[str]) -> set[str]:
    """Name the items that these menus lead to, through submenus, collections and the links of images."""
    found: set[str] = set()
    waiting = list(names)
    while waiting:
        for target in _targets(catalog.items.get(waiting.pop())):
            name = str(target.path[0])
            if name in catalog.items and name not in found:
                found.add(name)
                waiting.append(name)
    return found


def _targets(item: Item | None) -> list[Reference]:
    if isinstance(item, Menu):
        return [entry.target for entry in listed(item.entries) if isinstance(entry.target, Reference)]
    if isinstance(item, Collection):
        return [member.target for member in listed(item.members)]
    return [link for link in possible(item.link, {}) if link] if isinstance(item, Image) else []


def offered(every_root: Iterable[Root], items: BlockItems | None) -> list[Menu]:
    """Choose the roots of a block, or with None those of the device. A handheld's only repeat the others."""
    own = [root for root in every_root if root.block == (items.symbol if items else "")]
    if items is not None and not items.symbol:
        return []
    places = {name: place for place, name in enumerate(items.lists if items else ())}
    own.sort(key=lambda root: places.get(root.menu.name, len(places)))
    return [root.menu for root in own if not root.handheld] or [root.menu for root in own]


def has_menus(device_type: DeviceType, block: BlockType | None = None) -> bool:
    """Tell whether a block, or with None any part of the device, has menus or offers methods."""
    if not device_type.catalog.items:
        return False
    if any(
        each.items.listed(Menu) or each.items.listed(Method)
        for each in ([block] if block else device_type.blocks)
    ):
        return True
    return block is None and bool(roots(device_type))


def home_of(device_type: DeviceType, block: BlockType, method: Method) -> BlockType:
    """Return the block in which a method on this block's menus runs.

    That is another block if that one alone lists it: vendors put a transducer's method on any menu.
    """
    owners = [each for each in device_type.blocks if method.name in each.items.lists]
    return owners[0] if len(owners) == 1 and method.name not in block.items.lists else block
