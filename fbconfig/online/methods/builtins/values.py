"""The builtins that get, put, read and send values."""

from collections.abc import Callable
from functools import partial

from fbconfig.library.menus import BLOCK
from fbconfig.library.methods.arithmetic import Number
from fbconfig.library.methods.builtins import NUMBER_KINDS, Code
from fbconfig.library.methods.memory import Address, Operand
from fbconfig.library.model import Parameter
from fbconfig.online.methods import conversions
from fbconfig.online.methods.failures import AbortError, BuiltinError
from fbconfig.online.methods.run import Builtin, Ids, Run, Subject
from fbconfig.protocol.datatypes import Value


def _held(run: Run, word: str, ids: Ids) -> tuple[Parameter, Value]:
    target = run.target(ids)
    conversions.served(target.part, word)
    return target.part, run.cache.get(target)


def put(run: Run, ids: Ids, value_for: Callable[[Parameter], Value]) -> None:
    """Change a value in the cache. A value that cannot be put there is a lost write."""
    try:
        target = run.target(ids)
        if target.place.area == BLOCK:
            raise BuiltinError(Code.BAD_ITEM_TYPE, f"A method cannot change {target.place}.")
        run.cache.put(target, value_for(target.part))
    except BuiltinError as error:
        run.lose(f"A value of the method was not stored. {error}")
        raise


def _get_number(word: str, run: Run, ids: Ids, result: Address) -> None:
    result.set(conversions.number_from(*_held(run, word, ids)))


def _return_number(word: str, run: Run, ids: Ids) -> Number:
    """It cannot return a code, so it gives what cannot be taken for a reading, where the type has that."""
    try:
        return conversions.number_from(*_held(run, word, ids))
    except BuiltinError as error:
        run.lose(f"The method did not get a value. {error}")
        return float("nan") if word in ("float", "double") else 0


def _put_number(word: str, run: Run, ids: Ids, value: Number) -> None:
    put(run, ids, lambda part: conversions.number_for(part, word, value))


def _get_bytes(word: str, run: Run, ids: Ids, buffer: Address, size: Operand) -> None:
    part, value = _held(run, word, ids)
    conversions.copy_out(part, word, value, buffer, size)


def _put_bytes(word: str, run: Run, ids: Ids, source: Operand, length: Number) -> None:
    put(run, ids, lambda part: conversions.copied_in(part, word, source, length))


def _assign(run: Run, to: Ids, source: Ids) -> None:
    def value_for(part: Parameter) -> Value:
        origin = run.target(source)
        value = run.cache.get(origin)
        if part.data_type == origin.part.data_type:
            return value
        return conversions.operand_for(part, conversions.operand_from(origin.part, value))

    put(run, to, value_for)


def _subject(run: Run, word: str) -> Subject:
    if run.subject is None:
        raise BuiltinError(Code.VAR_NOT_FOUND)
    conversions.served(run.subject.part, word)
    return run.subject


def _get_own_number(word: str, run: Run, result: Address) -> None:
    subject = _subject(run, word)
    result.set(conversions.number_from(subject.part, subject.value))


def _get_own_bytes(word: str, run: Run, buffer: Address, size: Operand) -> None:
    subject = _subject(run, word)
    conversions.copy_out(subject.part, word, subject.value, buffer, size)


def _put_own(convert: Callable[..., Value], word: str, run: Run, *given: Operand) -> None:
    """An action that cannot convert its value is aborted, or the unconverted one would be used."""
    try:
        subject = _subject(run, word)
        subject.value = convert(subject.part, word, *given)
    except BuiltinError as error:
        if run.subject is None:
            raise
        raise AbortError(str(error)) from None


def _at_the_end(choice: str, run: Run) -> None:
    run.on_exit = choice


_BYTE_KINDS = ("string", "date")

BUILTINS: dict[str, Builtin] = {
    "read_value": lambda run, ids: run.cache.read(run.target(ids)),
    "send_value": lambda run, ids: run.cache.send(run.target(ids)),
    "send_all_values": lambda run: run.cache.send_all(),
    "assign": _assign,
    **{f"{choice}_on_exit": partial(_at_the_end, choice) for choice in ("send", "discard", "save")},
    **{f"get_{word}_value": partial(_get_number, word) for word in NUMBER_KINDS},
    **{f"ret_{word}_value": partial(_return_number, word) for word in NUMBER_KINDS},
    **{f"put_{word}_value": partial(_put_number, word) for word in NUMBER_KINDS},
    **{f"get_{word}_value": partial(_get_bytes, word) for word in _BYTE_KINDS},
    **{f"put_{word}_value": partial(_put_bytes, word) for word in _BYTE_KINDS},
    **{f"get_{word}": partial(_get_own_number, word) for word in NUMBER_KINDS},
    **{f"put_{word}": partial(_put_own, conversions.number_for, word) for word in NUMBER_KINDS},
    **{f"get_{word}": partial(_get_own_bytes, word) for word in _BYTE_KINDS},
    **{f"put_{word}": partial(_put_own, conversions.copied_in, word) for word in _BYTE_KINDS},
}
