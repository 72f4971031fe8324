"""A device's refusals, in plain words."""

from enum import Enum

from fbconfig.errors import BusError, NoAnswerError, RefusedError
from fbconfig.words import address_text


class DecodeError(BusError):
    """Bytes from the bus do not have the form that was expected."""


def silence(node: int) -> NoAnswerError:
    who = f"The device at address {address_text(node)}" if node else "The interface"
    return NoAnswerError(f"{who} did not answer.")


class Refusal(Enum):
    """Error class, code and extra code, then the cause in words. The extra codes are assumed."""

    NO_MEMORY = 4, 1, 0, "the device has no memory left for it"
    TOO_MANY_REQUESTS = 4, 2, 0, "too many requests are waiting"
    TOO_MANY_SESSIONS = 4, 3, 0, "too many hosts are connected"
    NOT_CREATED = 4, 4, 0, "the device could not create the object"
    STATE_CONFLICT = 5, 1, 0, "the device is not in a state that allows it"
    MESSAGE_SIZE = 5, 2, 0, "the message is too large"
    CONSTRAINT_CONFLICT = 5, 3, 0, "it conflicts with something else in the device"
    INCONSISTENT_PARAMETER = 5, 4, 0, "the request contradicts itself"
    ILLEGAL_PARAMETER = 5, 5, 0, "the request holds a value that is not allowed"
    UNSUPPORTED_SERVICE = 5, 6, 0, "the device does not offer this service"
    UNSUPPORTED_VERSION = 5, 7, 0, "the interface does not know this version of the protocol"
    INVALID_OPTIONS = 5, 8, 0, "the interface does not take the message's options"
    UNSUPPORTED_PROTOCOL = 5, 9, 0, "the interface does not speak this protocol"
    KEY_MISMATCH = 5, 11, 0, "the tag or id in the request is not the device's"
    ALREADY_ASSIGNED = 5, 12, 0, "the device already has a tag and an address"
    UNSUPPORTED_REDUNDANCY = 5, 13, 0, "the device does not offer this kind of redundancy"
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
    NO_NAMED_ACCESS = 6, 9, 0, "the object cannot be accessed by its name"
    NO_ELEMENT_ACCESS = 6, 10, 0, "this member cannot be accessed by itself"
    CONFIGURATION_IN_USE = 6, 11, 0, "another host is configuring this device"
    UNKNOWN_ADDRESS = 6, 13, 0, "no device has this address"
    PARAMETER_CHECK = 8, 0, 1, "the value failed the device's check"
    EXCEEDS_LIMIT = 8, 0, 2, "the value is beyond its limits"
    WRONG_MODE = 8, 0, 3, "the block is in the wrong mode for it"
    WRITE_PROHIBITED = 8, 0, 4, "the device is write-locked"
    NEVER_WRITABLE = 8, 0, 5, "it is read-only"
    DUPLICATE_BLOCK_TAG = 8, 0, 6, "another block has this tag"
    REJECTED_SIZE = 9, 5, 0, "the message is too large for the connection"
    LINK_NO_ROOM = 10, 1, 0, "the interface has no room for the request"
    LINK_QUEUE_FULL = 10, 2, 0, "the interface's queue is full"
    LINK_NO_TIME = 10, 3, 0, "the link had no time to send the request"
    LINK_FAILED = 10, 4, 0, "the link failed to carry the request"
    NO_ANSWER_TO_SET_TAG = 10, 5, 0, "the device did not answer when its tag was set"
    NO_ANSWER_TO_TAG_QUERY = 10, 6, 0, "the device did not answer to its new tag"
    NO_ANSWER_TO_SET_ADDRESS = 10, 7, 0, "the device did not answer when its address was set"
    NO_ANSWER_TO_IDENTIFY = 10, 8, 0, "the device did not say who it is"
    NO_ANSWER_TO_START = 10, 9, 0, "the device did not answer when it was told to start"
    NO_ANSWER_TO_CLEAR_ADDRESS = 10, 10, 0, "the device did not answer when its address was cleared"
    SEVERAL_ANSWERS = 10, 11, 0, "several devices answered at one address"
    WRONG_TAG = 10, 12, 0, "the device has another tag"
    WRONG_TAG_IN_ANSWER = 10, 13, 0, "the device answered with another tag"
    WRONG_ID = 10, 14, 0, "the device has another id"
    WRONG_STATE = 10, 15, 0, "the device's tag and address are not in a state that allows it"
    TAG_NOT_ITS_OWN = 10, 16, 0, "the device says that it has another tag"
    ID_NOT_ITS_OWN = 10, 17, 0, "the device says that it has another id"
    NOT_STORED = 10, 18, 0, "the device could not store its tag or address"
    NOT_STARTED = 10, 19, 0, "the device could not start at its new address"
    CONNECTION_MESSAGE_SIZE = 11, 1, 0, "the connection needs another message size"
    CONNECTION_FEATURE = 11, 2, 0, "the connection needs a feature that the device lacks"
    CONNECTION_VERSION = 11, 3, 0, "the connection names another dictionary version"
    CONNECTION_DENIED = 11, 4, 0, "the device denied the connection"
    CONNECTION_PASSWORD = 11, 5, 0, "the connection's password is wrong"
    CONNECTION_PROFILE = 11, 6, 0, "the connection names another profile"

    def __init__(self, error_class: int, code: int, extra: int, words: str) -> None:
        self.error_class, self.code, self.extra, self.words = error_class, code, extra, words


BUSY = frozenset(
    {Refusal.TOO_MANY_REQUESTS, Refusal.LINK_NO_ROOM, Refusal.LINK_QUEUE_FULL, Refusal.LINK_NO_TIME}
)
"""The request did not reach the device, and may be made again after a wait."""

SILENCE = frozenset(
    {
        Refusal.TIMEOUT,
        Refusal.UNKNOWN_ADDRESS,
        Refusal.NO_ANSWER_TO_SET_TAG,
        Refusal.NO_ANSWER_TO_TAG_QUERY,
        Refusal.NO_ANSWER_TO_SET_ADDRESS,
        Refusal.NO_ANSWER_TO_IDENTIFY,
        Refusal.NO_ANSWER_TO_START,
        Refusal.NO_ANSWER_TO_CLEAR_ADDRESS,
    }
)
"""An interface's ways to say that the device did not answer. The request may have been carried out."""

_OTHER, _CONNECTION = 8, 11
_CLASSES = {
    1: "the device's application is not in a state that allows it",
    2: "the request refers to something that the device cannot reach",
    3: "the object is not defined as the request says",
    4: "the device or the interface is short of resources",
    5: "the request cannot be served",
    6: "the object cannot be accessed",
    7: "the device's object dictionary does not allow it",
    _OTHER: "the device has a reason of its own",
    9: "the message was rejected",
    10: "the interface's system management failed",
    _CONNECTION: "the connection could not be opened",
}
"""The words for a code that has none of its own."""
_BY_NUMBERS = {(refusal.error_class, refusal.code, refusal.extra): refusal for refusal in Refusal}


class DeviceError(RefusedError):
    """A device answered no. Nothing was changed by that request."""

    def __init__(self, error_class: int, code: int, extra: int = 0, text: str = "", what: str = "") -> None:
        self.error_class, self.code, self.extra, self.text = error_class, code, extra, text
        numbers = (error_class, 0, extra) if error_class == _OTHER else (error_class, code, 0)
        self.reason: Refusal | None = _BY_NUMBERS.get(numbers)
        unknown = f"error class {error_class}, code {code}, extra code {extra}"
        if error_class in _CLASSES:
            unknown = f"{_CLASSES[error_class]} ({unknown})"
        self.words = (self.reason.words if self.reason else unknown) + (f" ({text})" if text else "")
        super().__init__(f"{what or 'The request'} was refused: {self.words}.")

    @classmethod
    def of(cls, reason: Refusal, text: str = "") -> "DeviceError":
        return cls(reason.error_class, reason.code, reason.extra, text)

    @property
    def denies_connection(self) -> bool:
        return self.error_class == _CONNECTION

    def about(self, what: str) -> "DeviceError":
        """Return the same refusal, with a message that begins by naming what was refused."""
        return DeviceError(self.error_class, self.code, self.extra, self.text, what)
