"""A device's refusals, in plain words."""

from enum import Enum

from fbconfig.errors import BusError, RefusedError


class DecodeError(BusError):
    """Bytes from the bus do not have the form that was expected."""


class Refusal(Enum):
    """Error class, code and extra code, then the cause in words. The extra codes are assumed."""

    NO_MEMORY = 4, 1, 0, "the device has no memory left for it"
    TOO_MANY_REQUESTS = 4, 2, 0, "too many requests are waiting"
    TOO_MANY_SESSIONS = 4, 3, 0, "too many hosts are connected"
    STATE_CONFLICT = 5, 1, 0, "the device is not in a state that allows it"
    MESSAGE_SIZE = 5, 2, 0, "the message is too large"
    CONSTRAINT_CONFLICT = 5, 3, 0, "it conflicts with something else in the device"
    INCONSISTENT_PARAMETER = 5, 4, 0, "the request contradicts itself"
    ILLEGAL_PARAMETER = 5, 5, 0, "the request holds a value that is not allowed"
    UNSUPPORTED_SERVICE = 5, 6, 0, "the device does not offer this service"
    ALREADY_ASSIGNED = 5, 12, 0, "the device already has a tag and an address"
    TIMEOUT = 5, 14, 0, "the device did not answer in time"
    DUPLICATE_TAG = 5, 15, 0, "another device has this tag"
    INVALIDATED = 6, 1, 0, "the object is no longer valid"
    HARDWARE_FAULT = 6, 2, 0, "the device has a hardware fault"
    DENIED = 6, 3, 0, "access is denied"
    BAD_ADDRESS = 6, 4, 0, "the address is not valid"
    INCONSISTENT_ATTRIBUTE = 6, 5, 0, "the object's attributes contradict each other"
    UNSUPPORTED_ACCESS = 6, 6, 0, "the object cannot be accessed in this way"
    NO_SUCH_OBJECT = 6, 7, 0, "the device has no such object"
    TYPE_CONFLICT = 6, 8, 0, "the value has the wrong type or size"
    NO_ELEMENT_ACCESS = 6, 10, 0, "this member cannot be accessed by itself"
    CONFIGURATION_IN_USE = 6, 11, 0, "another host is configuring this device"
    UNKNOWN_ADDRESS = 6, 13, 0, "no device has this address"
    PARAMETER_CHECK = 8, 0, 1, "the value failed the device's check"
    EXCEEDS_LIMIT = 8, 0, 2, "the value is beyond its limits"
    WRONG_MODE = 8, 0, 3, "the block is in the wrong mode for it"
    WRITE_PROHIBITED = 8, 0, 4, "the device is write-locked"
    NEVER_WRITABLE = 8, 0, 5, "it is read-only"
    DUPLICATE_BLOCK_TAG = 8, 0, 6, "another block has this tag"
    NO_ANSWER_TO_SET_TAG = 10, 5, 0, "the device did not answer when its tag was set"
    NO_ANSWER_TO_SET_ADDRESS = 10, 7, 0, "the device did not answer when its address was set"
    NO_ANSWER_TO_IDENTIFY = 10, 8, 0, "the device did not say who it is"
    NO_ANSWER_TO_CLEAR_ADDRESS = 10, 10, 0, "the device did not answer when its address was cleared"
    SEVERAL_ANSWERS = 10, 11, 0, "several devices answered at one address"
    WRONG_TAG = 10, 12, 0, "the device has another tag"
    WRONG_TAG_IN_ANSWER = 10, 13, 0, "the device answered with another tag"
    WRONG_ID = 10, 14, 0, "the device has another id"
    WRONG_STATE = 10, 15, 0, "the device's tag and address are not in a state that allows it"
    CONNECTION_MESSAGE_SIZE = 11, 1, 0, "the connection needs another message size"
    CONNECTION_FEATURE = 11, 2, 0, "the connection needs a feature that the device lacks"
    CONNECTION_VERSION = 11, 3, 0, "the connection names another dictionary version"
    CONNECTION_DENIED = 11, 4, 0, "the device denied the connection"
    CONNECTION_PASSWORD = 11, 5, 0, "the connection's password is wrong"
    CONNECTION_PROFILE = 11, 6, 0, "the connection names another profile"

    def __init__(self, error_class: int, code: int, extra: int, words: str) -> None:
        self.error_class, self.code, self.extra, self.words = error_class, code, extra, words


_OTHER = 8
_BY_NUMBERS = {(refusal.error_class, refusal.code, refusal.extra): refusal for refusal in Refusal}


class DeviceError(RefusedError):
    """A device answered no. Nothing was changed by that request."""

    def __init__(self, error_class: int, code: int, extra: int = 0, text: str = "", what: str = "") -> None:
        self.error_class, self.code, self.extra, self.text = error_class, code, extra, text
        numbers = (error_class, 0, extra) if error_class == _OTHER else (error_class, code, 0)
        self.reason: Refusal | None = _BY_NUMBERS.get(numbers)
        unknown = f"error class {error_class}, code {code}, extra code {extra}"
        self.words = (self.reason.words if self.reason else unknown) + (f" ({text})" if text else "")
        super().__init__(f"{what or 'The request'} was refused: {self.words}.")

    @classmethod
    def of(cls, reason: Refusal, text: str = "") -> "DeviceError":
        return cls(reason.error_class, reason.code, reason.extra, text)

    def about(self, what: str) -> "DeviceError":
        """Return the same refusal, with a message that begins by naming what was refused."""
        return DeviceError(self.error_class, self.code, self.extra, self.text, what)
