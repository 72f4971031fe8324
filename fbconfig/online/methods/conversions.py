"""Between a parameter's values and those of a method. A BuiltinError says that they do not fit."""

from fbconfig.errors import FbconfigError
from fbconfig.library.methods.arithmetic import WORD, CType, Number, Unsigned, converted, unsigned, whole
from fbconfig.library.methods.builtins import Code
from fbconfig.library.methods.memory import Address, Operand, number, text
from fbconfig.library.model import Parameter
from fbconfig.library.values.values import to_raw, to_text
from fbconfig.online.methods.failures import BuiltinError
from fbconfig.protocol.codec import decode, encode
from fbconfig.protocol.datatypes import INTEGER_KINDS, SIGNED_KINDS, Kind, Simple, Value, as_float, as_text

_WHOLE = (*INTEGER_KINDS, Kind.BOOLEAN, Kind.BIT_STRING)
_TIMES = (Kind.TIME_OF_DAY, Kind.TIME_DIFFERENCE, Kind.TIME_VALUE)
_SERVED = {
    "float": (Kind.FLOAT,),
    "double": (Kind.FLOAT,),
    "signed": _WHOLE,
    "unsigned": _WHOLE,
    "string": (Kind.VISIBLE_STRING, Kind.OCTET_STRING, Kind.BIT_STRING),
    "date": (Kind.DATE, *_TIMES),
}
"""By the word in a builtin's name."""


def served(part: Parameter, word: str) -> Simple:
    """Return the type of a value, if the builtins with this word in their name serve it."""
    data_type = part.data_type
    if not isinstance(data_type, Simple) or data_type.kind not in _SERVED[word]:
        raise BuiltinError(Code.WRONG_DATA_TYPE, f"{part.name} is no {word} value.")
    return data_type


def number_from(part: Parameter, value: Value) -> Number:
    """Bit strings are in the description's order already."""
    found, kind = as_float(value), getattr(part.data_type, "kind", None)
    if kind is Kind.FLOAT or abs(found) >= WORD:
        return float(found)
    return Unsigned(found) if kind not in SIGNED_KINDS and (part.size >= 4) else int(found)


def number_for(part: Parameter, word: str, value: Number) -> Value:
    data_type = served(part, word)
    if data_type.kind is Kind.FLOAT:
        return converted(value, CType.FLOAT if data_type.size == 4 else CType.DOUBLE)
    given, span = int(whole(value) if word == "signed" else unsigned(value)), 256**data_type.size
    given = int(whole(given)) if data_type.kind in SIGNED_KINDS else given
    lowest = -span // 2 if data_type.kind in SIGNED_KINDS else 0
    if not lowest <= given < lowest + span:
        raise BuiltinError(Code.WRONG_DATA_TYPE, f"{given} does not fit {part.name}.")
    return bool(given) if data_type.kind is Kind.BOOLEAN else given


def copy_out(part: Parameter, word: str, value: Value, buffer: Address, size: Operand) -> None:
    """Give a text or a date to a method. A size that it never set is taken for the whole buffer."""
    data_type = served(part, word)
    room = whole(number(size.get() if isinstance(size, Address) else size))
    room = room if room > 0 else buffer.room + 1
    if data_type.kind is Kind.VISIBLE_STRING:
        wanted, kept = len(as_text(value)), buffer.set_text(as_text(value), room + 1)
    else:
        wanted, kept = data_type.size, buffer.set_data(encode(data_type, value), room)
    if isinstance(size, Address):
        size.set(kept)
    if kept < wanted:
        raise BuiltinError(Code.BUFFER_TOO_SMALL)


def copied_in(part: Parameter, word: str, source: Operand, length: Number) -> Value:
    data_type, count = served(part, word), max(whole(length), 0)
    if data_type.kind is Kind.VISIBLE_STRING:
        return from_words(part, text(source)[:count])
    data = (
        source.data(count) if isinstance(source, Address) else text(source).encode(errors="replace")[:count]
    )
    if data[data_type.size :].strip(b"\0") or (word == "date" and len(data) < data_type.size):
        raise BuiltinError(Code.WRONG_DATA_TYPE, f"{len(data)} bytes do not fit {part.name}.")
    return decode(data_type, data[: data_type.size].ljust(data_type.size, b"\0"))


def from_words(part: Parameter, words: str) -> Value:
    try:
        return to_raw(part, words)
    except FbconfigError as error:
        raise BuiltinError(Code.WRONG_DATA_TYPE, str(error)) from None


def operand_from(part: Parameter, value: Value) -> Operand:
    """Convert a value that a method names directly."""
    return number_from(part, value) if isinstance(value, int | float) else to_text(part, value)


def operand_for(part: Parameter, value: Operand) -> Value:
    if isinstance(value, str | Address):
        return from_words(part, text(value))
    kind = getattr(part.data_type, "kind", None)
    if kind in _TIMES:
        return from_words(part, str(value))
    return number_for(part, "float" if kind is Kind.FLOAT else "signed" if value < 0 else "unsigned", value)
