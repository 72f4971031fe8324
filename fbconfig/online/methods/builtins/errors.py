"""The builtins for errors and aborts."""

from functools import partial

from fbconfig.library.menus import Method
from fbconfig.library.methods.arithmetic import Number, unsigned, whole
from fbconfig.library.methods.builtins import ERROR_CHOICES, Code
from fbconfig.library.methods.memory import Address, Operand, text
from fbconfig.library.methods.survey import MAX_METHODS
from fbconfig.online.methods.failures import (
    BUILTIN_ERRORS,
    COMM_ERROR,
    COMM_ERRORS,
    RESPONSE_CODE,
    AbortError,
    BuiltinError,
)
from fbconfig.online.methods.run import Builtin, Ids, Run


def _abort(run: Run, words: Operand) -> None:
    run.show(shown := text(words).replace("%%", "%"))
    raise AbortError(shown.strip() or "It ended itself.")


def _method(run: Run, method_id: Number) -> Method:
    if not isinstance(method := run.item(method_id), Method):
        raise BuiltinError(Code.BAD_METHOD_ID)
    return method


def _add_abort_method(run: Run, method_id: Number) -> None:
    if len(run.abort_methods) >= MAX_METHODS:
        raise BuiltinError(Code.NO_MEMORY)
    run.abort_methods.append((run.block, _method(run, method_id)))


def _remove_abort_method(run: Run, method_id: Number) -> None:
    method = _method(run, method_id)
    places = [number for number, (_, each) in enumerate(run.abort_methods) if each is method]
    if not places:
        raise BuiltinError(Code.BAD_METHOD_ID)
    del run.abort_methods[places[0]]


def _choose(how: str, what: str, run: Run, code: Number | None = None) -> None:
    run.cache.failures.choose(how, what, None if code is None else unsigned(code))


def _get_response_code(run: Run, *results: Address) -> None:
    """The code is stored last, in case one variable is given for several results."""
    for result, value in reversed(list(zip(results, run.cache.failures.response, strict=True))):
        result.set(value)


def _response_text(run: Run, ids: Ids, number: Number) -> str:
    code, target = whole(number), run.found(ids)
    if described := target and target.block.items.response_text(target.place, code):
        return described
    words = run.cache.failures.words.get(code)
    if not code:
        return "The device accepted the request."
    return f"The device answered with response code {code}{f': {words}' if words else ''}."


def _comm_error_text(number: Number) -> str:
    return COMM_ERRORS.get(whole(number), f"Communication error {whole(number)}.")


def _builtin_error_text(number: Number) -> str:
    known = {int(code): words for code, words in BUILTIN_ERRORS.items()}
    return known.get(whole(number), f"Error {whole(number)}.")


def give(words: str, buffer: Address, size: Number) -> None:
    """Put a text into a method's variable, cut to its size. A size of 0 stands for the variable's own."""
    buffer.set_text(words, whole(size) or None)


BUILTINS: dict[str, Builtin] = {
    "method_abort": _abort,
    "add_abort_method": _add_abort_method,
    "remove_abort_method": _remove_abort_method,
    "remove_all_abort_methods": lambda run: run.abort_methods.clear(),
    **{
        name: partial(_choose, how, what)
        for how in ERROR_CHOICES
        for what in (COMM_ERROR, RESPONSE_CODE)
        for name in (f"{how}_on_all_{what}s", f"{how}_on_{what}")
    },
    "get_response_code": _get_response_code,
    "get_response_code_string": lambda run, ids, code, *into: give(_response_text(run, ids, code), *into),
    "display_response_code": lambda run, ids, code: run.show(_response_text(run, ids, code)),
    "get_comm_error": lambda run: run.cache.failures.comm_error,
    "get_comm_error_string": lambda _, code, *into: give(_comm_error_text(code), *into),
    "display_comm_error": lambda run, code: run.show(_comm_error_text(code)),
    "display_builtin_error": lambda run, code: run.show(_builtin_error_text(code)),
}
