"""NI's error codes, as the errors of the Bus interface. The numbers are known; their causes are inferred."""

from fbconfig.errors import BusError, FbconfigError, NoAnswerError
from fbconfig.protocol.errors import DeviceError, Refusal, silence
from fbconfig_drivers.nifbus.runtime import message_of

_SILENCE = (-4, -11, -52, -54)
_STALE = (-1, -12, -14, -50, -51, -53)
"""The handle is of a device or a block as it was before a change."""
_GONE = (-13, -45, -59, -70)
_NO_ADDRESS = (-28, -29)
_NO_DD = (-9, -24, -25, -26)
_REFUSALS = {
    **dict.fromkeys((-2, -27, -30, -258), Refusal.NO_SUCH_OBJECT),
    -10: Refusal.TOO_MANY_REQUESTS,
    -31: Refusal.NO_MEMORY,
    -32: Refusal.STATE_CONFLICT,
    -33: Refusal.ILLEGAL_PARAMETER,
    -34: Refusal.DENIED,
    -35: Refusal.UNSUPPORTED_ACCESS,
    -36: Refusal.NO_ELEMENT_ACCESS,
    -37: Refusal.PARAMETER_CHECK,
    -38: Refusal.EXCEEDS_LIMIT,
    -39: Refusal.WRONG_MODE,
    -40: Refusal.WRITE_PROHIBITED,
    -41: Refusal.NEVER_WRITABLE,
}

LACKS_DD = "NI's library lacks the device's DD: import it in NI's Interface Configuration Utility"


def code_of(error: Exception) -> int | None:
    code = getattr(error, "ErrorCode", None)
    return None if code is None else int(code)


def is_stale(error: Exception) -> bool:
    return code_of(error) in _STALE


def translated(error: Exception, address: int) -> FbconfigError | None:
    """Return the error that a code of NI's stands for, or None if it has no known cause."""
    code = code_of(error)
    if code in (*_SILENCE, *_STALE):
        return no_answer(address, error)
    if code in _GONE:
        return BusError(
            f"The NI card is gone (NI: {message_of(error)}). "
            "Check its cable and the Communications Manager (nifb.exe), then connect again."
        )
    if code in _NO_ADDRESS:
        return DeviceError.of(Refusal.WRONG_STATE, "it needs a tag and an address first")
    if code in _NO_DD:
        return DeviceError.of(Refusal.UNSUPPORTED_ACCESS, LACKS_DD)
    return DeviceError.of(_REFUSALS[code]) if code in _REFUSALS else None


def no_answer(address: int, error: Exception) -> NoAnswerError:
    return NoAnswerError(f"{str(silence(address)).rstrip('.')} (NI: {message_of(error)}).")


def denied(error: Exception) -> DeviceError:
    """Return a refusal in NI's own words, for a code with no known cause."""
    return DeviceError.of(Refusal.DENIED, f"NI: {message_of(error)}")
