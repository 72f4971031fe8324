"""The encodings that no real binary has shown: they were made up for our sample, and are all in this file.

A real file will probably differ. So an item is taken only if each of its attributes is known here and
decodes to its last byte; otherwise only its name is kept.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from fbconfig.library.conditions import Conditional, mapped
from fbconfig.library.formats.binary import grammar
from fbconfig.library.formats.binary.container import Container, Item, ItemKind
from fbconfig.library.formats.binary.cursor import Cursor, NotUnderstoodError
from fbconfig.library.formats.binary.grammar import Index, Target
from fbconfig.library.formats.binary.item_values import Attributes, Decoder
from fbconfig.library.graphics import Graph, Grid, Image, Vector, Waveform, WaveType, is_picture
from fbconfig.library.menus import Item as Described

LOCAL_PARAMETERS = 13
"""The attribute of a block that names them."""
TEXT_ENTRY, SEPARATOR = 2, 0x200
"""What follows a menu entry's flags if it is a text, and the flag of a line."""

_CROSS_BLOCK = 40
_IMAGE_SLOT = 17
_VECTORS_TAG, _VECTOR_TAG = 89, 90


def cross_block(
    container: Container, tag: int, cursor: Cursor, depth: int, decoder: Decoder
) -> Target | None:
    """Read the rest of a reference into another block. Return None if this tag does not start one."""
    if tag != _CROSS_BLOCK or container.kind_of(cursor.copy().integer()) != ItemKind.BLOCK:
        return None
    block = cursor.integer()
    instance = Index(grammar.expression(cursor, decoder, depth + 1))
    return replace(grammar.reference(cursor, decoder, depth + 1), block=(block, instance))


def _wave(decoder: Decoder, cursor: Cursor) -> dict[str, Any]:
    number, body = cursor.tag()
    if body is None or number > WaveType.VERTICAL.value:
        raise cursor.error(f"an unknown kind of waveform, {number},")
    wave = WaveType(number)
    fields: dict[str, Any] = {"type": wave}
    if wave is WaveType.YT:
        fields["x_initial"], fields["x_increment"] = decoder.number(body), decoder.number(body)
    if wave in (WaveType.XY, WaveType.VERTICAL):
        fields["x_values"] = decoder.references(body)
    if wave is not WaveType.VERTICAL:
        fields["y_values"] = decoder.references(body)
    if body.more:
        raise body.error("bytes left over")
    return fields


def _vectors(decoder: Decoder, cursor: Cursor) -> Any:
    def vector(run: Cursor) -> Vector:
        body = run.sized(_VECTOR_TAG)
        return Vector(decoder.plain_text(body), decoder.references(body))

    return decoder.listing(cursor, (_VECTORS_TAG,), vector)


def _picture(decoder: Decoder, cursor: Cursor) -> Conditional[bytes]:
    def picture(number: int) -> bytes:
        table = decoder.container.slot(_IMAGE_SLOT)
        if table is None or number >= table.integer():
            raise NotUnderstoodError(f"image {number} is not in the file")
        for _ in range(number):
            table.part(table.integer())
        if not is_picture(data := table.part(table.integer()).rest()):
            raise NotUnderstoodError(f"image {number} is not a JPEG, GIF or PNG file")
        return data

    return mapped(decoder.conditional(cursor, Cursor.integer), picture)


_TEXTS: Attributes = {0: ("label", Decoder.text), 1: ("help", Decoder.text)}
KINDS: dict[ItemKind, tuple[Callable[..., Described], Attributes]] = {
    ItemKind.GRAPH: (
        Graph,
        {**_TEXTS, 2: ("members", Decoder.members), 3: ("x_axis", Decoder.one_reference)},
    ),
    ItemKind.WAVEFORM: (
        Waveform,
        {**_TEXTS, 2: ("", _wave), 3: ("colour", Decoder.number), 4: ("y_axis", Decoder.one_reference)},
    ),
    ItemKind.GRID: (Grid, {**_TEXTS, 2: ("vectors", _vectors)}),
    ItemKind.IMAGE: (Image, {**_TEXTS, 2: ("picture", _picture), 3: ("link", Decoder.one_reference)}),
}


def read(decoder: Decoder, item: Item, name: str) -> Described:
    """Read an item of one of KINDS, or raise NotUnderstoodError."""
    make, attributes = KINDS[item.kind]
    if item.damage or (unknown := item.attributes.keys() - attributes.keys()):
        raise NotUnderstoodError(item.damage or f"its attribute {min(unknown)} is not known")
    make = partial(make, name=name)
    for number, cursor in item.attributes.items():
        field, decode = attributes[number]
        rest = cursor.copy()
        value = decode(decoder, rest)
        if rest.more or decoder.problems:
            raise (
                NotUnderstoodError(decoder.problems[0]) if decoder.problems else rest.error("bytes left over")
            )
        make = partial(make, **({field: value} if field else value))
    return make()
