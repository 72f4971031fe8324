"""Everything that touches .NET itself: loading NI's assembly, and giving values their exact types."""

import importlib
import logging
import os
import struct
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import Any

from fbconfig.errors import BusError
from fbconfig.installation import how_to_install

_log = logging.getLogger(__name__)

ASSEMBLY_VARIABLE = "FBCONFIG_NIFBUS_ASSEMBLY"
_NAMESPACE = "NationalInstruments.FieldBus"
_ASSEMBLY_NAME = "NationalInstruments.Fieldbus"
"""Unlike the namespace and the file, it has a small b."""


def message_of(error: Exception) -> str:
    """Return a .NET exception's own words and the name of NI's code, without the stack trace."""
    words = str(getattr(error, "Message", error)).strip().partition("\n")[0].strip().rstrip(".")
    code = str(getattr(error, "ErrorCode", ""))
    return words if code in words else ", ".join(filter(None, (words, code)))


class Runtime:
    """NI's assembly, loaded. An empty `assembly` means the environment's, or else the usual ones."""

    def __init__(self, assembly: str = "") -> None:
        try:
            self._clr = importlib.import_module("clr")
            self._system = importlib.import_module("System")
        except ImportError as error:
            raise BusError(f"NI cards need pythonnet. {how_to_install('pythonnet')}") from error
        except RuntimeError as error:
            raise BusError("NI cards need Windows with .NET, and no .NET could be started.") from error
        self.assembly = self._load(assembly or os.environ.get(ASSEMBLY_VARIABLE, ""))

    def _load(self, named: str) -> Any:
        candidates = [named] if named else list(_usual_assemblies())
        reason = ""
        for candidate in candidates:
            try:
                return self._clr.AddReference(candidate)
            except self._system.Exception as error:
                _log.info("NI's library could not be loaded from %s: %s", candidate, message_of(error))
                reason = reason or message_of(error)
        raise BusError(
            f"NI's library could not be loaded from {', '.join(candidates)} ({reason}). Install NI-FBUS "
            f"with its .NET library, or set {ASSEMBLY_VARIABLE} to the path of its .dll."
        )

    def new_session(self) -> Any:
        if self.assembly.GetType(f"{_NAMESPACE}.Session") is None:
            raise BusError(
                f"{self.assembly.FullName} has no class Session. Report `fbconfig nifbus-api`'s output."
            )
        return importlib.import_module(_NAMESPACE).Session()

    def byte_array(self, data: bytes) -> Any:
        return self._system.Array[self._system.Byte](data)

    def like_member(self, member: Any, number: int) -> Any:
        """Return the member with this number of the same enumeration, also where it has no name."""
        return self._system.Enum.ToObject(member.GetType(), self._system.Int32(number))

    def like_value_of(self, element: Any, number: float) -> Any:
        """Return a number of the .NET type of the element's present value, which differs between releases."""
        return getattr(self._system, str(self._type_of_value(element).Name))(number)

    @cached_property
    def _type_of_value(self) -> Any:
        """Compile `element => element.Value.GetType()`, as a number loses its type on the way to Python."""
        try:
            self._clr.AddReference("System.Core")
        except self._system.Exception as error:
            _log.info("System.Core could not be loaded: %s", message_of(error))
        expressions = importlib.import_module("System.Linq.Expressions")
        make = expressions.Expression
        element = make.Parameter(self.assembly.GetType(f"{_NAMESPACE}.ElementHandler.Element"))
        get_type = self._clr.GetClrType(self._system.Object).GetMethod("GetType")
        body = make.Call(make.Property(element, "Value"), get_type)
        return make.Lambda(body, self._system.Array[expressions.ParameterExpression]([element])).Compile()


def _usual_assemblies() -> Iterator[str]:
    """Yield the file that NI-FBUS installs for this Python's word size, then the name for .NET to find."""
    if programs := os.environ.get("PROGRAMFILES(X86)"):
        library = f"library{struct.calcsize('P') * 8}"
        yield str(Path(programs, "National Instruments", "NI-FBUS", "MS .NET", library, f"{_NAMESPACE}.dll"))
    yield _ASSEMBLY_NAME
