"""The base of every object with a fixed layout."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, ClassVar, Self, cast

from construct import Bytes, ConstructError, ExprAdapter

from fbconfig.errors import InputError
from fbconfig.protocol.codec import decode, encode
from fbconfig.protocol.datatypes import DataType, Kind, Simple
from fbconfig.protocol.errors import DecodeError

TAG = Simple(Kind.VISIBLE_STRING, 32)
"""Of a device, a VFD or a block; a device id has the same type."""


def typed(data_type: DataType) -> Any:
    """Make a construct field that holds a value of an FF data type."""
    return ExprAdapter(
        Bytes(data_type.size),
        lambda data, _: decode(data_type, data),
        lambda value, _: encode(data_type, value),
    )


@dataclass(frozen=True)
class Packed:
    """A subclass has a field for each named part of its LAYOUT."""

    LAYOUT: ClassVar[Any]
    NAME: ClassVar[str]

    @classmethod
    def size(cls) -> int:
        return int(cls.LAYOUT.sizeof())

    @classmethod
    def unpack(cls, data: bytes) -> Self:
        """Decode the record. Bytes beyond the layout are passed over: some stacks have longer records."""
        return cast(Self, _unpack(cast(Hashable, cls), bytes(data)))

    def pack(self) -> bytes:
        return _pack(self)


# Most entries of most tables are the same idle entry, and construct takes some 10 µs for each field.
@lru_cache(maxsize=2048)
def _unpack(cls: Any, data: bytes) -> Any:
    try:
        fields = cls.LAYOUT.parse(data)
    except ConstructError:
        raise DecodeError(f"{len(data)} bytes are too few for {cls.NAME}, which has {cls.size()}.") from None
    return cls(**{name: value for name, value in fields.items() if not name.startswith("_")})


@lru_cache(maxsize=2048)
def _pack(packed: Packed) -> bytes:
    try:
        return bytes(packed.LAYOUT.build(vars(packed)))
    except ConstructError as error:
        field = error.path.rpartition(" ")[2]
        raise InputError(f"{getattr(packed, field)!r} does not fit the {field} of {packed.NAME}.") from None
