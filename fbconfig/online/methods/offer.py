"""The methods that a block offers to the user."""

from typing import NamedTuple

from fbconfig.errors import InputError
from fbconfig.library.menu_roots import home_of, reached, roots
from fbconfig.library.menus import Menu, Method
from fbconfig.library.methods import why_not_runnable
from fbconfig.library.model import BlockType, DeviceType
from fbconfig.online.live.block import LiveBlock
from fbconfig.suggest import nearest


class Offer(NamedTuple):
    method: Method
    refusal: str
    """Why it cannot run, if it cannot."""


def offered(device_type: DeviceType | None, block: BlockType) -> list[Method]:
    """List the methods that a block lists or has on its menus. Abort methods and actions are not offered."""
    catalog = block.items.catalog
    menus = [menu.name for menu in block.items.listed(Menu)]
    if device_type and catalog.items:
        menus += [root.menu.name for root in roots(device_type) if root.block == block.items.symbol]
    shown = reached(catalog, menus)
    methods = [*block.items.listed(Method), *(each for each in catalog.all(Method) if each.name in shown)]
    return list({method.name: method for method in methods}.values())


def home(block: LiveBlock, method: Method) -> LiveBlock:
    """Return the block in which a method of this block's menus runs."""
    device = block.device
    return device.blocks.get(home_of(device.type, block.type, method).slot, block) if device.type else block


def offers(block: LiveBlock) -> list[Offer]:
    blocks = [each.type for each in block.device.blocks.values()]
    methods = offered(block.device.type, block.type)
    return [Offer(each, why_not_runnable(home(block, each).type, each, blocks)) for each in methods]


def find_method(block: LiveBlock, name: str) -> Method:
    """Find a method by its name or its label, in any letter case. A device's menus may offer it too."""
    device_type, methods = block.device.type, offered(block.device.type, block.type)
    if device_type and (method := block.type.items.catalog.get(name, Method)):
        named = name in block.type.items.named.values()
        of_device = [root.menu.name for root in roots(device_type) if not root.block]
        if method in methods or named or name in reached(device_type.catalog, of_device):
            return method
    found = [each for each in methods if name.casefold() in (each.name.casefold(), each.title.casefold())]
    if len(found) > 1:
        raise InputError(f'"{name}" could be {" or ".join(each.name for each in found)}. Give one of these.')
    if not found:
        raise InputError(f'{block.name} has no method "{name}".{_hint(block, name, methods)}')
    return found[0]


def _hint(block: LiveBlock, name: str, methods: list[Method]) -> str:
    return nearest(name, (each.name for each in methods)) or elsewhere(block)


def elsewhere(block: LiveBlock) -> str:
    """Say which other blocks of the device have methods, as a sentence to append."""
    device = block.device
    others = [b.name for b in device.blocks.values() if b.slot != block.slot and offered(device.type, b.type)]
    return f" Other blocks of {device.name} that have methods: {', '.join(others)}." if others else ""
