"""The builtins that look things up in the description, and those for its lists."""

from collections.abc import Callable
from functools import partial

from fbconfig.library.formats.binary.grammar import TextKey
from fbconfig.library.formats.binary.texts import unit_code
from fbconfig.library.formats.dictionary import languages
from fbconfig.library.menus import BLOCK, LOCAL, PARAM, Collection, Place, listed
from fbconfig.library.methods import names
from fbconfig.library.methods.arithmetic import Number, unsigned, whole
from fbconfig.library.methods.builtins import NUMBER_KINDS, Code
from fbconfig.library.methods.memory import Address, Operand, number, text
from fbconfig.library.model import BlockType
from fbconfig.library.values import choices, units
from fbconfig.library.values.values import to_text
from fbconfig.online.methods import lists
from fbconfig.online.methods.builtins.errors import give
from fbconfig.online.methods.failures import BUILTIN_ERRORS, BuiltinError
from fbconfig.online.methods.run import Builtin, Ids, Run
from fbconfig.protocol.datatypes import Array, Kind

_LABEL, _COUNT = 21, 24
"""The selectors of an item's attributes."""


def _resolving(find: Callable[..., int], run: Run, ids: Ids, *more: Number) -> Number:
    """Return an item id, or 0. `get_resolve_status` tells why."""
    try:
        if ids.block is None:
            raise BuiltinError(Code.BLOCK_NOT_FOUND)
        found = find(run, ids.block, ids, *more)
        run.resolve_status = Code.SUCCESS if found else Code.BAD_ID
    except BuiltinError as error:
        found, run.resolve_status = 0, error.code
    return unsigned(found)


def _in_area(area: str, run: Run, block: BlockType, ids: Ids) -> int:
    place = Place(area, (names.name_of(block, ids.item),))
    if area == BLOCK:
        return names.place_id(block, place)
    item = (block.items.parameters if area == PARAM else block.items.local_items).get(place.name, "")
    run.resolved[block.slot, names.id_of(block, item)] = place
    return names.place_id(block, place)


def _part(is_element: bool, run: Run, block: BlockType, ids: Ids, key: Number) -> int:
    step = whole(key) if is_element else names.name_of(block, unsigned(key))
    places, name = names.places_of(block, ids.item), names.name_of(block, ids.item)
    if places and places[0].name == name:  # the id of a parameter that shares its item
        return names.place_id(block, Place(places[0].area, (name, step)))
    part = block.items.catalog.part(name, step)
    return names.path_id(block, part.path) if part else 0


def _list_element(run: Run, block: BlockType, ids: Ids) -> int:
    held = lists.elements(run.device, block, names.name_of(block, ids.item))
    return names.id_of(block, held[0].item) if held else 0


def _view(run: Run, block: BlockType, ids: Ids) -> int:
    raise BuiltinError(Code.NOT_IMPLEMENTED)


def _attribute_owner(run: Run, block: BlockType, ids: Ids, selector: Number) -> int:
    return names.place_id(block, run.target(ids).place) if selector in (_LABEL, _COUNT) else 0


def _label(run: Run, buffer: Address, item_id: Number, selector: Number, _: Number, size: Operand) -> None:
    target, item = run.found(Ids(run.block, unsigned(item_id))), run.item(item_id)
    if selector != _LABEL or not (target or item):
        raise BuiltinError(Code.BAD_ID if selector == _LABEL else Code.NOT_IMPLEMENTED)
    words = (target and target.part.label) or (item.title if item else "")
    give(words, buffer, number(size.get() if isinstance(size, Address) else size))
    if isinstance(size, Address):
        size.set(len(buffer.text()))


def _count(run: Run, item_id: Number, selector: Number, _: Number) -> float:
    target, item = run.found(Ids(run.block, unsigned(item_id))), run.item(item_id)
    if selector == _COUNT and target and isinstance(target.parameter.data_type, Array):
        return float(target.parameter.data_type.count)
    if selector == _COUNT and isinstance(item, Collection):
        return float(len(listed(item.members)))
    if selector == _COUNT and item and names.list_named(run.block, item.name):
        return float(len(lists.elements(run.device, run.block, item.name)))
    return float("nan")


def _status_string(run: Run, ids: Ids, given: Number, buffer: Address, size: Number) -> None:
    part, value = run.target(ids).part, int(unsigned(given))
    if getattr(part.data_type, "kind", None) is Kind.BIT_STRING:
        words = to_text(part, value)
    else:
        words = (
            (part.is_unit and units.symbol(value))
            or part.choice_texts.get(value)
            or part.choices.get(value, "")
        )
    give(str(value) if words in ("", choices.placeholder(value, bits=False)) else words, buffer, size)


def _dictionary_string(run: Run, key: Number, buffer: Address, size: Number) -> None:
    marked, unit = run.device.dictionary_text(unsigned(key)), unit_code(TextKey(unsigned(key), True))
    words = languages(marked)[0] if marked is not None else unit and units.symbol(unit)
    give(words or f"[{unsigned(key)}]", buffer, size)
    if marked is None and not words:
        raise BuiltinError(Code.NO_LANGUAGE_STRING)


def _last_error(run: Run, buffer: Address, size: Number) -> Number:
    give(BUILTIN_ERRORS[run.resolve_status], buffer, size)
    return int(run.resolve_status)


def _instances(run: Run, block_id: Number) -> list[BlockType]:
    symbol = names.name_of(run.block, unsigned(block_id))
    return [block for block in run.device.blocks if symbol and block.items.symbol == symbol]


def _find_instance(member: str, run: Run, block_id: Number, wanted: Operand, result: Address) -> None:
    for position, block in enumerate(_instances(run, block_id)):
        tag = names.target_at(block, Place(BLOCK, (member,)))
        if run.cache.get(tag) == text(wanted) if tag else block.index == wanted:
            result.set(position)
            return
    raise BuiltinError(Code.BLOCK_NOT_FOUND)


def _name(run: Run, any_id: Number) -> str:
    return names.name_of(run.block, unsigned(any_id))


def _insert(run: Run, list_id: Number, index: Number, item_id: Number) -> None:
    held = lists.elements(run.device, run.block, _name(run, list_id))
    copy = lists.copy_of(run.device, run.block, (_name(run, item_id),), run.cache.get)
    run.spend(len(held) // 10 + copy.size)
    if sum(each.size for each in held) + copy.size >= lists.MAX_VALUES:
        raise BuiltinError(Code.NO_MEMORY)
    if not 1 <= index <= len(held) + 1:
        raise BuiltinError(Code.BAD_ID)
    held.insert(whole(index) - 1, copy)


def _delete(run: Run, list_id: Number, index: Number) -> None:
    held = lists.elements(run.device, run.block, _name(run, list_id))
    if not 1 <= index <= len(held):
        raise BuiltinError(Code.BAD_ID)
    del held[whole(index) - 1]


def _from_list(run: Run, *given: Number) -> Operand:
    """The ids come in pairs: each list with an index, and last an item with a member."""
    *steps, item_id, member = given
    try:
        copy = lists.of_list(run.device, run.block, _name(run, steps[0]))
        run.spend(copy.size)
        for list_id, index in zip(steps[::2], steps[1::2], strict=True):
            copy = copy.within(_name(run, list_id)).part(whole(index))
        copy = copy.within(_name(run, item_id)) if item_id else copy
        return (copy.part(_name(run, member) or whole(member)) if copy.parts else copy).operand()
    except BuiltinError as error:
        run.lose(f"The method did not get a value from its list. {error}")
        return 0


BUILTINS: dict[str, Builtin] = {
    "resolve_param_ref": partial(_resolving, partial(_in_area, PARAM)),
    "resolve_local_ref": partial(_resolving, partial(_in_area, LOCAL)),
    "resolve_block_ref": partial(_resolving, partial(_in_area, BLOCK)),
    "resolve_record_ref": partial(_resolving, partial(_part, False)),
    "resolve_array_ref": partial(_resolving, partial(_part, True)),
    "resolve_list_ref": partial(_resolving, _list_element),
    "resolve_param_list_ref": partial(_resolving, _view),
    "resolve_selector_ref": partial(_resolving, _attribute_owner),
    "get_resolve_status": lambda run: int(run.resolve_status),
    "get_dds_error": _last_error,
    "get_sel_string": _label,
    "get_sel_double": _count,
    "get_status_string": _status_string,
    "get_stddict_string": _dictionary_string,
    "get_block_instance_count": lambda run, block_id, result: result.set(len(_instances(run, block_id))),
    "get_block_instance_by_tag": partial(_find_instance, "BLOCK_TAG"),
    "get_block_instance_by_object_index": partial(_find_instance, ""),
    "ListInsert": _insert,
    "ListDeleteElementAt": _delete,
    **{f"get_{word}_lelem{ending}": _from_list for word in NUMBER_KINDS for ending in ("", "2")},
}
