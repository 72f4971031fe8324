"""The installed library's real API, by reflection. It needs no card."""

import platform
import struct
from collections.abc import Iterator
from typing import Any

from fbconfig_drivers.nifbus.runtime import Runtime, message_of


def describe_api(runtime: Runtime) -> list[str]:
    """Return lines for a bug report: the assembly, then each exported type with its declared members."""
    lines: list[str] = []
    try:
        lines.extend(_lines(runtime.assembly))
    except Exception as error:
        lines.append(f"The listing ends early: {message_of(error)}.")
    return lines


def _lines(assembly: Any) -> Iterator[str]:
    yield f"Assembly: {assembly.FullName}"
    yield f"File: {assembly.Location}"
    yield f"Built for .NET: {assembly.ImageRuntimeVersion}"
    yield f"Python: {platform.python_version()}, {struct.calcsize('P') * 8}-bit, {platform.system()}"
    for exported in sorted(assembly.GetExportedTypes(), key=lambda each: each.FullName):
        yield ""
        yield exported.FullName + (f" : {exported.BaseType.FullName}" if exported.BaseType else "")
        own = [
            member for member in exported.GetMembers() if member.DeclaringType.FullName == exported.FullName
        ]
        for member in sorted(own, key=lambda each: each.Name):
            is_constant = getattr(member, "IsLiteral", False)
            value = f" = {member.GetRawConstantValue()}" if is_constant else ""
            yield f"    {member.MemberType} {member.ToString()}{value}"
