"""Everything that touches .NET itself: loading NI's assembly, and giving values their exact types."""

import importlib
import logging
import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from fbconfig.errors import BusError

_log = logging.getLogger(__name__)

ASSEMBLY_VARIABLE = "FBCONFIG_NIFBUS_ASSEMBLY"
_ASSEMBLY_NAMES = ("NationalInstruments.fbus", "NationalInstruments.FieldBus")
"""The first is the one that NI's examples name; the second is inferred from the namespace."""


def message_of(error: Exception) -> str:
    """Return a .NET exception's own words, without its stack trace."""
    return str(getattr(error, "Message", error)).strip().partition("\n")[0].strip().rstrip(".")


class Runtime:
    """NI's assembly, loaded. An empty `assembly` means the environment's, or else the usual ones."""

    def __init__(self, assembly: str = "") -> None:
        try:
            self._clr = importlib.import_module("clr")
            self._system = importlib.import_module("System")
        except ImportError as error:
            raise BusError(
                'NI cards need pythonnet. Install it with: pip install "fbconfig[nifbus]"'
            ) from error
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
            f"NI's library could not be loaded from {', '.join(candidates)} ({reason}). Install NI-FBUS, "
            f"or set {ASSEMBLY_VARIABLE} to the path of its .dll. It may need 32-bit Python."
        )

    def new_session(self) -> Any:
        """Create a session of NI's library.

        The class is found by its short name, as its namespace is only inferred.
        """
        for exported in self.assembly.GetExportedTypes():
            if exported.Name == "Session":
                return importlib.import_module(exported.Namespace).Session()
        raise BusError(
            f"{self.assembly.FullName} has no class Session. Report `fbconfig nifbus-api`'s output."
        )

    def byte_array(self, data: bytes) -> Any:
        return self._system.Array[self._system.Byte](data)

    def like_value_of(self, element: Any, number: float) -> Any:
        """Return a number of the same .NET type as the element's present value: NI's types are not known."""
        return getattr(self._system, self._type_of_value(element))(number)

    def _type_of_value(self, element: Any) -> str:
        """Asked on the .NET side, as a number loses its type on the way to Python."""
        try:
            self._clr.AddReference("System.Core")
        except self._system.Exception as error:
            _log.info("System.Core could not be loaded: %s", message_of(error))
        expression = importlib.import_module("System.Linq.Expressions").Expression
        value = expression.PropertyOrField(expression.Constant(element), "Value")
        get_type = self._clr.GetClrType(self._system.Object).GetMethod("GetType")
        return str(expression.Lambda(expression.Call(value, get_type)).Compile().DynamicInvoke().Name)


def _usual_assemblies() -> Iterator[str]:
    yield from _ASSEMBLY_NAMES
    if programs := os.environ.get("PROGRAMFILES(X86)"):
        for name in _ASSEMBLY_NAMES:
            yield from map(str, Path(programs, "National Instruments", "NI-FBUS").rglob(f"{name}.dll"))
