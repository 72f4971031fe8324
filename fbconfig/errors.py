"""The errors that reach a user. A message names the thing, the cause and the way out."""

from collections.abc import Mapping
from types import MappingProxyType


class FbconfigError(Exception):
    """Base of every error that is shown as a message instead of a traceback."""

    exit_status = 2
    details: Mapping[str, object] = MappingProxyType({})
    """What a command's JSON holds beside the message."""


class InputError(FbconfigError):
    """A file, an argument or a value is not acceptable."""

    exit_status = 2


class RefusedError(FbconfigError):
    """The request is understood and the answer is no."""

    exit_status = 1


class CancelledError(RefusedError):
    """The user stopped a procedure."""


class BusError(FbconfigError):
    """The bus failed: no interface, a lost connection, a garbled message."""

    exit_status = 3


class NoAnswerError(BusError):
    """One device did not answer in time. A write may or may not have taken effect."""
