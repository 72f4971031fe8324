"""Documents as TOML, in the layout that new text gets."""

import re
from collections.abc import Iterator

from fbconfig.project.storage.document.fields import Document

_WIDTH = 110
_BARE = re.compile(r"[A-Za-z0-9_-]+")
_TO_ESCAPE = re.compile(r'["\\\x00-\x1f\x7f\x85\u2028\u2029\ufeff]')
_ESCAPES = {'"': '\\"', "\\": "\\\\", "\n": "\\n", "\t": "\\t", "\r": "\\r"}
_SECTIONS = re.compile(
    r"""rules | waivers | records | device_files (\0[^\0]*)?
    | segments (\0 (wiring | network | schedule (\0starts)? | loops (\0 (pins | positions))?
        | hosts (\0 blocks (\0[^\0]* (\0 (inputs | outputs))? )? )?
        | devices (\0 (blocks (\0[^\0]*)? | vcrs | link_objects | trends | block_starts))? ))?""",
    re.VERBOSE,
)

Keys = tuple[str, ...]


def is_section(keys: Keys) -> bool:
    """Tell whether what stands under these keys gets headers of its own, and is not written inline."""
    return _SECTIONS.fullmatch("\0".join(keys)) is not None


def render_key(key: str) -> str:
    return key if _BARE.fullmatch(key) else _string(key)


def _string(text: str) -> str:
    return '"' + _TO_ESCAPE.sub(lambda m: _ESCAPES.get(m[0]) or f"\\u{ord(m[0]):04X}", text) + '"'


def render_inline(value: object) -> str:
    if isinstance(value, str):
        return _string(value)
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, int):
        return str(int(value))
    if isinstance(value, dict):
        members = ", ".join(f"{render_key(key)} = {_member(key, item)}" for key, item in value.items())
        return f"{{ {members} }}" if members else "{}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(render_inline, value))}]"
    return str(value)


def _member(key: str, value: object) -> str:
    is_address = key == "address" and type(value) is int and value >= 0
    return f"0x{value:02X}" if is_address else render_inline(value)


def render_value(keys: Keys, value: object) -> str:
    """Write what follows the equals sign."""
    if keys[0] == "device_files" and isinstance(value, str):
        return f'"""\n{value}"""'
    inline = _member(keys[-1], value)
    if isinstance(value, list) and (keys[-1] in ("links", "cables") or len(keys[-1] + inline) + 3 > _WIDTH):
        return "[\n" + "".join(f"    {render_inline(item)},\n" for item in value) + "]"
    return inline


def render_header(keys: Keys, is_element: bool = False) -> str:
    dotted = ".".join(map(render_key, keys))
    return f"[[{dotted}]]\n" if is_element else f"[{dotted}]\n"


def render_table(keys: Keys, table: Document, is_element: bool = False) -> Iterator[str]:
    """Write a table with its header and all that lies below it."""
    nested = {key: value for key, value in table.items() if _has_headers((*keys, key), value)}
    if keys and (is_element or len(nested) < len(table) or not nested):
        yield "\n" + render_header(keys, is_element)
    for key, value in table.items():
        if key not in nested:
            yield f"{render_key(key)} = {render_value((*keys, key), value)}\n"
    for key, value in nested.items():
        yield from render_section((*keys, key), value)


def render_section(keys: Keys, value: Document | list[Document]) -> Iterator[str]:
    if isinstance(value, dict):
        yield from render_table(keys, value)
    else:
        for element in value:
            yield from render_table(keys, element, is_element=True)


def _has_headers(keys: Keys, value: object) -> bool:
    return isinstance(value, dict | list) and is_section(keys)
