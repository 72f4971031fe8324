"""What a method's ids and names stand for in a block."""

from dataclasses import dataclass

from fbconfig.library.conditions import Reference
from fbconfig.library.menus import BLOCK, LOCAL, PARAM, Elsewhere, Item, Path, Place, Unread
from fbconfig.library.model import BlockType, Parameter
from fbconfig.library.values.values import element_of, members_of
from fbconfig.protocol.application import BlockHeader
from fbconfig.protocol.datatypes import UNSIGNED32, Array, Record, Value
from fbconfig.protocol.packed import TAG

_HEADER = {
    "BLOCK_TAG": ("tag", "Block tag"),
    "DD_MEMBER": ("dd_member", "DD member"),
    "DD_ITEM": ("dd_item", "DD item"),
    "DD_REVIS": ("dd_revision", "DD revision"),
    "PROFILE": ("profile", "Profile"),
    "PROFILE_REVISION": ("profile_revision", "Profile revision"),
    "EXECUTION_TIME": ("execution_time", "Execution time"),
    "EXECUTION_PERIOD": ("period", "Execution period"),
    "NUM_OF_PARAMS": ("object_count", "Number of parameters"),
    "NEXT_FB_TO_EXECUTE": ("next_block", "Next block to execute"),
    "VIEWS_INDEX": ("views_index", "Index of the views"),
    "NUMBER_VIEW_3": ("view_3_count", "Number of VIEW_3 objects"),
    "NUMBER_VIEW_4": ("view_4_count", "Number of VIEW_4 objects"),
}
"""By the name of a block's characteristic: its field in the header, and its label."""
HEADER = {
    name: Parameter(name, 0, TAG if name == "BLOCK_TAG" else UNSIGNED32, label)
    for name, (_, label) in _HEADER.items()
}


def header_values(header: BlockHeader) -> dict[str, Value]:
    return {name: getattr(header, field) for name, (field, _) in _HEADER.items()}


@dataclass(frozen=True)
class Target:
    """A value that a method names: a parameter of a block, or one member or element of it."""

    block: BlockType
    place: Place
    parameter: Parameter

    @property
    def step(self) -> str | int | None:
        return self.place.path[1] if len(self.place.path) > 1 else None

    @property
    def part(self) -> Parameter:
        if isinstance(self.step, int):
            return element_of(self.parameter)
        return next((m for m in _members(self.parameter) if m.name == self.step), self.parameter)

    @property
    def key(self) -> tuple[str, Place]:
        return self.block.slot, self.place

    def at(self, step: str | int | None) -> "Target":
        """Return another member or element of the same parameter, or with None the whole."""
        path = (self.place.name,) if step is None else (self.place.name, step)
        return Target(self.block, Place(self.place.area, path), self.parameter)

    def leaves(self) -> list["Target"]:
        """Return the single values in it."""
        return [self] if self.step is not None else [*map(self.at, _steps(self.parameter))] or [self]


def _members(parameter: Parameter) -> tuple[Parameter, ...]:
    return members_of(parameter) if isinstance(parameter.data_type, Record) else ()


def _steps(parameter: Parameter) -> list[str] | range:
    if isinstance(parameter.data_type, Array):
        return range(1, parameter.data_type.count + 1)
    return [member.name for member in _members(parameter)]


def target_at(block: BlockType, place: Place) -> Target | None:
    """Return the value at a place, or None if the block has none there."""
    name, *steps = place.path
    if place.area == BLOCK:
        parameter = HEADER.get(str(name))
    else:
        parameter = (block.by_name if place.area == PARAM else block.local_parameters).get(str(name))
    if parameter is None or len(steps) > 1 or (steps and steps[0] not in _steps(parameter)):
        return None
    return Target(block, place, parameter)


def named(block: BlockType, path: Path) -> Place | Item | Elsewhere | None:
    return block.items.resolve(Reference(path))


def list_named(block: BlockType, name: object) -> Item | None:
    item = block.items.catalog.get(name, Unread)
    return item if item and item.what == "list" else None


def id_of(block: BlockType, name: object) -> int:
    """Return the id of an item or a member, or 0 if there is none of that name."""
    return block.items.catalog.ids.get(str(name), 0)


def name_of(block: BlockType, any_id: int) -> str:
    return block.items.catalog.names.get(any_id, "")


def place_id(block: BlockType, place: Place) -> int:
    """Return the item id of what lies at a place, or 0.

    Parameters that share an item get their member ids instead, so that no write reaches the wrong one.
    """
    if place.area == BLOCK or len(place.path) > 1:
        variables = block.items.variables(place)
        is_whole_way = len(variables) == len(place.path) + (place.area == BLOCK)
        return id_of(block, variables[-1].name) if is_whole_way else 0
    items = block.items.parameters if place.area == PARAM else block.items.local_items
    item = items.get(place.name, "")
    return id_of(block, place.name if list(items.values()).count(item) > 1 else item)


def path_id(block: BlockType, path: Path) -> int:
    """Return what `ITEM_ID` gives for a path, or 0."""
    if len(path) == 1:
        return id_of(block, path[0])
    found = named(block, path)
    if isinstance(found, Place):
        return place_id(block, found)
    return id_of(block, found.name) if isinstance(found, Item) else 0


def places_of(block: BlockType, item_id: int) -> list[Place]:
    """Return the values of a block that an item id may stand for. Parameters can share an item."""
    name, items = name_of(block, item_id), block.items
    areas = ((PARAM, items.parameters), (LOCAL, items.local_items))
    found = [Place(area, (key,)) for area, each in areas for key, item in each.items() if item == name]
    found = found or [Place(area, (name,)) for area, each in areas if name in each]
    member = None if found or not name else named(block, (name,))
    return [member] if isinstance(member, Place) else found


def target_of(
    block: BlockType, item_id: int, member_id: int, preferred: Place | None = None
) -> Target | None:
    """Return the value that two ids name. A member id is ignored where there can be no member."""
    if item_id and name_of(block, item_id) == block.items.characteristics:
        return target_at(block, Place(BLOCK, (name_of(block, member_id),)))
    places = places_of(block, item_id)
    place = preferred if preferred in places else next(iter(places), None)
    whole = target_at(block, place) if place else None
    if not whole or not member_id or whole.step is not None or not _steps(whole.parameter):
        return whole
    step = member_id if isinstance(whole.parameter.data_type, Array) else name_of(block, member_id)
    return target_at(block, whole.at(step).place)
