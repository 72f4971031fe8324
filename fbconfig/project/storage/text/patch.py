"""Changes to a project's text that leave the user's comments and layout alone."""

import difflib
import re
from collections.abc import Iterator, MutableMapping
from typing import Any

import tomlkit
from tomlkit.items import Array, InlineTable, Integer, Item

from fbconfig.project.storage.document.fields import Document
from fbconfig.project.storage.text.render import (
    Keys,
    is_section,
    render_header,
    render_inline,
    render_key,
    render_section,
    render_table,
    render_value,
)
from fbconfig.project.storage.text.sections import Section, cut, statements

_ABSENT: Any = object()
_ORDER = (
    "rules",
    "wiring",
    "network",
    "segments",
    "hosts",
    "devices",
    "loops",
    "schedule",
    "waivers",
    "records",
)


def patch(owner: Section, keys: Keys, old: Document, new: Document) -> None:
    """Make the table under `keys`, which reads as `old`, read as `new`."""
    for key, before, after in _changes(old, new):
        path = (*keys, key)
        sections = owner.below(path)
        if not sections:
            _patch_value(owner, path, before, after)
        elif after is _ABSENT or not isinstance(after, list if sections[0].is_element else dict | list):
            owner.children = [child for child in owner.children if child not in sections]
            if after is not _ABSENT:
                _patch_value(owner, path, _ABSENT, after)
        elif isinstance(after, list):
            _patch_elements(owner, path, before, after)
        else:
            patch(owner, path, {} if before is _ABSENT else before, after)


def _changes(old: Document, new: Document) -> Iterator[tuple[str, Any, Any]]:
    for key in {**old, **new}:
        before, after = old.get(key, _ABSENT), new.get(key, _ABSENT)
        if not _same(before, after):
            yield key, before, after


def _same(before: object, after: object) -> bool:
    return before == after or repr(before) == repr(after)  # NaN is unequal to itself


def _patch_elements(owner: Section, keys: Keys, old: list[Document], new: list[Document]) -> None:
    sections = owner.below(keys)
    patched: list[Section] = []
    for after, index in zip(new, _origins(old, new), strict=True):
        if index is None:
            patched += cut("".join(render_table(keys, after, is_element=True))).children
        else:
            patch(sections[index], keys, old[index], after)
            patched.append(sections[index])
    kept = [section for section in patched if section in sections]
    if kept != [section for section in sections if section in kept]:
        start = owner.children.index(sections[0])
        others = [child for child in owner.children if child not in sections]
        owner.children = others[:start] + patched + others[start:]
        return
    position = owner.children.index(sections[0])
    for section in patched:
        if section in kept:
            position = owner.children.index(section)
        else:
            owner.children.insert(position, section)
        position += 1
    owner.children = [child for child in owner.children if child in kept or child not in sections]


def _origins(old: list[Any], new: list[Any]) -> list[int | None]:
    """For each new element, the old one that it comes from: by name, or by place if it was renamed."""
    before, after = [_identity(item) for item in old], [_identity(item) for item in new]
    free: dict[str, list[int]] = {}
    for index, name in enumerate(before):
        free.setdefault(name, []).append(index)
    origins = [free[name].pop(0) if free.get(name) else None for name in after]
    if None in origins and any(free.values()):
        for kind, low, high, start, end in difflib.SequenceMatcher(None, before, after, False).get_opcodes():
            for index, place in zip(range(low, high), range(start, end), strict=False):
                if kind == "replace" and origins[place] is None and index not in origins:
                    origins[place] = index
    return origins


def _identity(item: object) -> str:
    if isinstance(item, dict) and "when" not in item and (name := item.get("name") or item.get("tag")):
        return str(name)
    return repr(item)


def _patch_value(owner: Section, keys: Keys, before: Any, after: Any) -> None:
    holder = owner.holder(keys)
    inner = keys[len(holder.keys) :]
    related = [statement for statement in statements(holder.body) if statement.keys[0] == inner[0]]
    whole = next((s for s in related if inner[: len(s.keys)] == s.keys), None)
    dotted = [s for s in related if s.keys[: len(inner)] == inner]
    if after is _ABSENT and dotted:
        for statement in reversed(dotted):
            holder.body = holder.body[: statement.start] + holder.body[statement.end :]
    elif whole:
        for key in reversed(inner[len(whole.keys) :]):
            before, after = ({} if value is _ABSENT else {key: value} for value in (before, after))
        body, place = holder.body, whole.value
        value = _edited(body[place], holder.keys + whole.keys, before, after)
        holder.body = body[: place.start] + value + body[place.stop :]
    elif dotted and isinstance(after, dict) and after:
        changes = _changes({} if before is _ABSENT else before, after)
        for key, old, new in sorted(changes, key=lambda change: change[2] is _ABSENT):  # removals last
            _patch_value(owner, (*keys, key), old, new)
    elif after is not _ABSENT:
        if dotted:
            _patch_value(owner, keys, before, _ABSENT)
        _add_value(owner, keys, after)


def _add_value(owner: Section, keys: Keys, value: object) -> None:
    holder = owner.holder(keys)
    inner = keys[len(holder.keys) :]
    siblings = [statement for statement in statements(holder.body) if statement.keys[0] == inner[0]]
    if not siblings and is_section(keys) and isinstance(value, dict | list):
        _insert(owner, keys, cut("".join(render_section(keys, value))).children)
        return
    if not siblings and len(inner) > 1:
        holder, inner = Section(keys[:-1], lead="\n", header=render_header(keys[:-1])), keys[-1:]
        _insert(owner, holder.keys, [holder])
    body = holder.body
    place = siblings[-1].end if siblings else len(body)
    indent = re.findall(r"^([ \t]*)[^\s#].*=", body[:place], re.MULTILINE)[:1]
    line = f"{''.join(indent)}{'.'.join(map(render_key, inner))} = {render_value(keys, value)}\n"
    holder.body = body[:place] + line + body[place:]


def _insert(owner: Section, keys: Keys, sections: list[Section]) -> None:
    """After the last section that new text would put before them."""

    def rank(path: Keys) -> int:
        key = path[len(owner.keys)]
        return _ORDER.index(key) if key in _ORDER else len(_ORDER)

    earlier = [n for n, child in enumerate(owner.children, 1) if rank(child.keys) <= rank(keys)]
    position = max(earlier, default=0)
    owner.children[position:position] = sections


def _edited(text: str, keys: Keys, before: Any, after: Any) -> str:
    """The text of a value, changed."""
    table = {keys[-1]: _item(text)}
    _edit(table, keys, before, after)
    return table[keys[-1]].as_string()


def _edit(table: MutableMapping[str, Any], keys: Keys, before: Any, after: Any) -> None:
    key = keys[-1]
    current = table.get(key)
    if after is _ABSENT:
        table.pop(key, None)
    elif isinstance(current, MutableMapping) and isinstance(after, dict) and isinstance(before, dict):
        if isinstance(current, InlineTable) and set(current) == set(before) != set(after):
            table[key] = _item(render_inline(after))
            return
        for member, old, new in _changes(before, after):
            _edit(current, (*keys, member), old, new)
    elif isinstance(current, Array) and isinstance(after, list) and "#" in current.as_string():
        _edit_array(current, [] if before is _ABSENT else before, after)
    elif isinstance(current, Integer) and type(after) is int and after >= 0:
        table[key] = _item(f"0x{after:02X}" if current.as_string().startswith("0x") else str(after))
    else:
        table[key] = _item(render_value(keys, after))


def _edit_array(array: Array, old: list[Any], new: list[Any]) -> None:
    """Element by element, for a list with comments in it."""
    matcher = difflib.SequenceMatcher(None, list(map(repr, old)), list(map(repr, new)), False)
    for kind, low, high, start, end in reversed(matcher.get_opcodes()):
        if kind == "equal":
            continue
        common = min(high - low, end - start)
        for index in reversed(range(low + common, high)):
            del array[index]
        for offset, value in enumerate(new[start:end]):
            if offset < common:
                array[low + offset] = _item(render_inline(value))
            else:
                array.insert(low + offset, _item(render_inline(value)))


def _item(text: str) -> Item:
    return tomlkit.value(text)
