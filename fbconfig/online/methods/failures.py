"""How builtins fail, and what a method has chosen to do about a device's errors."""

from collections.abc import Callable
from typing import TypeVar

from fbconfig.errors import BusError, NoAnswerError
from fbconfig.library.methods.builtins import Code
from fbconfig.protocol.errors import DecodeError, DeviceError

T = TypeVar("T")

RESPONSE_CODE, COMM_ERROR = "response_code", "comm_error"
NO_ANSWER, GARBLED, BUS_LOST = 1, 2, 3
COMM_ERRORS = {
    0: "There was no communication error.",
    NO_ANSWER: "The device did not answer.",
    GARBLED: "The device's answer was garbled.",
    BUS_LOST: "The bus failed.",
}
BUILTIN_ERRORS = {
    Code.SUCCESS: "There was no error.",
    Code.NO_MEMORY: "There is no room for it.",
    Code.VAR_NOT_FOUND: "The variable was not found.",
    Code.BAD_ID: "The id names no value of the block.",
    Code.NO_DATA_TO_SEND: "There was no changed value to send.",
    Code.WRONG_DATA_TYPE: "The value does not fit the parameter's type.",
    Code.NO_RESP_CODES: "The description has no texts for response codes.",
    Code.BAD_METHOD_ID: "The id names no method.",
    Code.BUFFER_TOO_SMALL: "The text did not fit into its variable.",
    Code.CANNOT_READ_VARIABLE: "The value cannot be read.",
    Code.INVALID_PROMPT: "The prompt is not valid.",
    Code.NO_LANGUAGE_STRING: "The text is not at hand.",
    Code.DDS_ERROR: "The description could not be read.",
    Code.FAIL_RESPONSE_CODE: "The device refused the request.",
    Code.FAIL_COMM_ERROR: "The communication with the device failed.",
    Code.NOT_IMPLEMENTED: "fbconfig does not offer that.",
    Code.BAD_ITEM_TYPE: "The id names an item of another kind.",
    Code.VALUE_NOT_SET: "The value is not set.",
    Code.BLOCK_NOT_FOUND: "The device has no such block.",
}
_RETRIES = 3
_MOST_IN_A_ROW = 20
"""Communication errors, after which a method that takes no notice of them is aborted."""


class AbortError(Exception):
    """Ends a method, whose abort methods then run. Its text says why."""


class BuiltinError(Exception):
    """Ends a builtin, which returns the code to the method."""

    def __init__(self, code: Code, cause: str = "") -> None:
        super().__init__(cause or BUILTIN_ERRORS[code])
        self.code = code


def response_code(error: DeviceError) -> int:
    """Number a refusal. How real hosts do that is not known."""
    return error.extra or error.error_class * 256 + error.code


class Failures:
    def __init__(self) -> None:
        self.response = (0, 0, 0)
        """The last response code, and the item id and member id that it was for."""
        self.comm_error = 0
        self.words: dict[int, str] = {}
        """Our own, for each response code that came."""
        self._choices: dict[tuple[str, int | None], str] = {}
        self._in_a_row = 0

    def choose(self, how: str, what: str, code: int | None) -> None:
        """Choose `abort`, `fail` or `retry` for one code, or with None for all."""
        if code is None:
            self._choices = {key: choice for key, choice in self._choices.items() if key[0] != what}
        self._choices[what, code] = how

    def go_on_regardless(self) -> None:
        """Let an abort method get to its end, whatever the aborted one chose."""
        self._choices = {key: how for key, how in self._choices.items() if how != "abort"}
        self._in_a_row = 0

    def attempt(self, request: Callable[[], T], ids: tuple[int, int], tell: Callable[[str], None]) -> T:
        """Make a request as the method has chosen. `tell` gets the words of a final failure."""
        retries = _RETRIES
        while True:
            try:
                result = request()
            except (DeviceError, BusError) as error:
                what, code = self._note(error, ids)
                how = self._choices.get((what, code)) or self._choices.get((what, None))
                if how == "retry" and retries:
                    retries -= 1
                    continue
                tell(str(error))
                if how == "abort" or self._in_a_row >= _MOST_IN_A_ROW:
                    raise AbortError(str(error)) from None
                failed = Code.FAIL_RESPONSE_CODE if what == RESPONSE_CODE else Code.FAIL_COMM_ERROR
                raise BuiltinError(failed, str(error)) from None
            self.response, self.comm_error, self._in_a_row = (0, *ids), 0, 0
            return result

    def _note(self, error: DeviceError | BusError, ids: tuple[int, int]) -> tuple[str, int]:
        if isinstance(error, DeviceError):
            code = response_code(error)
            self.response, self.comm_error, self._in_a_row = (code, *ids), 0, 0
            self.words[code] = error.words
            return RESPONSE_CODE, code
        code = GARBLED if isinstance(error, DecodeError) else BUS_LOST
        self.response, self.comm_error = (0, *ids), NO_ANSWER if isinstance(error, NoAnswerError) else code
        self._in_a_row += 1
        return COMM_ERROR, self.comm_error
