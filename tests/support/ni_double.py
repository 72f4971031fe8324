"""A double of pythonnet, and of the members of NI's .NET library 16.0 that the driver may use.

It is as strict as the real one might be: children are listed only once their parent is open, closing spoils
them, an element takes only its own .NET type, and `Write` sends the whole parameter.
"""

import queue
import sys
from enum import Enum
from types import SimpleNamespace

from fbconfig.protocol.bus import Vfd
from fbconfig.protocol.codec import MS_PER_DAY, decode, encode
from fbconfig.protocol.datatypes import Date, Kind, Simple
from tests.support.ni_manager import CODES, SIMPLE, VIEW, Failure, Manager

SAMPLES = {2: "Int16", 3: "Int16", 4: "Int32", 5: "Byte", 6: "Int32", 7: "Int64", 8: "Single"}
"""The types that NI's samples assign."""
NARROW = SAMPLES | {2: "SByte", 6: "UInt16", 7: "UInt32"}
ODD_NAMES = {Kind.TIME_OF_DAY: "FF_TIMEOFDAY", Kind.TIME_DIFFERENCE: "FF_TIME_DIFF"}
DATE_NAMES = ("Year", "Month", "DayOfMonth", "Hour", "Minute", "Millisecond")


class DotNetEnum(Enum):
    """As in pythonnet, a member equals no number."""

    def __str__(self):
        return self.name

    def __int__(self):
        return self.value

    def GetType(self):
        return type(self)


ErrorCode = DotNetEnum("ErrorCode", CODES)
Day = DotNetEnum("Day", "0 Monday Tuesday Wednesday Thursday Friday Saturday Sunday", start=0)
ElementType = DotNetEnum("ElementType", {ODD_NAMES.get(k, f"FF_{k.name}"): k.value for k in Kind})
ParameterType = DotNetEnum("ParameterType", "ODT_SIMPLEVAR ODT_ARRAY ODT_RECORD ODT_VARLIST", start=7)
AlertType = DotNetEnum(
    "AlertType", "ALERT_ANALOG ALERT_DISCRETE ALERT_UPDATE ALERT_STANDARD_DIAGNOSTICS", start=0
)
TrendType = DotNetEnum("TrendType", "TREND_FLOAT TREND_DISCRETE TREND_BITSTRING", start=0)


class DotNetException(Exception):
    @property
    def Message(self):
        return f"{self.args[0]}\n   at NationalInstruments.FieldBus"


class FBException(DotNetException):
    def __init__(self, code):
        super().__init__("The call failed.")
        self.ErrorCode = ErrorCode[code]


def managed(call, *arguments):
    try:
        return call(*arguments)
    except Failure as failure:
        raise FBException(failure.args[0]) from None


def time_of(ticks):
    return SimpleNamespace(Upper=ticks >> 32 & 0xFFFFFFFF, Lower=ticks & 0xFFFFFFFF)


class Element:
    def __init__(self, kind, data, numbers=SAMPLES):
        self.simple, self.Type, self.Size = Simple(kind, len(data)), ElementType(kind), len(data)
        self.dotnet_type = numbers.get(kind, "Byte[]")
        value = self._value = decode(self.simple, data)
        if kind in (Kind.OCTET_STRING, Kind.BIT_STRING):
            self._value = data
        elif kind is Kind.DATE:
            fields = (value.year, value.month, value.day, value.hour, value.minute, value.millisecond)
            named = dict(zip(DATE_NAMES, fields, strict=True))
            self._value = SimpleNamespace(**named, Summertime=value.summer_time, DayOfWeek=Day(value.weekday))
        elif kind in ODD_NAMES:
            self._value = SimpleNamespace(Day=value // MS_PER_DAY, Millisecond=value % MS_PER_DAY)
        elif kind is Kind.TIME_VALUE:
            self._value = time_of(value)

    @property
    def Value(self):
        return self._value

    @Value.setter
    def Value(self, value):
        if not isinstance(value, bool | str):
            if getattr(value, "dotnet_type", None) != self.dotnet_type:
                raise FBException("E_BAD_ARGUMENT")
            value = value.value
        self._value = value

    def data(self):
        value = self._value
        if isinstance(value, bytes):
            return value
        if self.simple.kind is Kind.DATE:
            fields = (getattr(value, name) for name in DATE_NAMES)
            value = Date(*fields, value.DayOfWeek.value, value.Summertime)
        elif self.simple.kind in ODD_NAMES:
            value = value.Day * MS_PER_DAY + value.Millisecond
        elif self.simple.kind is Kind.TIME_VALUE:
            return value.Upper.to_bytes(4) + value.Lower.to_bytes(4)
        return encode(self.simple, value)


class Parameter:
    def __init__(self, held, numbers=SAMPLES, send=None):
        self.Name, self.Type, self._send = held.name, ParameterType(held.type), send
        if held.type == VIEW:
            self.SubParameters = parts = [Parameter(member, numbers) for member in held.parts]
        else:
            self._elements = parts = [Element(kind, data, numbers) for kind, data in held.parts]
            vars(self).update({"Element": parts[0]} if held.type == SIMPLE else {"Elements": parts})
        self.Size = sum(part.Size for part in parts)

    def Write(self):
        self._send(b"".join(element.data() for element in self._elements))


class FBObject:
    def __init__(self, library, parent=None, **members):
        vars(self).update(members)
        self.library, self.parent, self.opened = library, parent, None
        self.born_of = parent and parent.opened

    def Open(self):
        self.opened = self.opened or object()

    def Close(self):
        self.opened = None

    def check(self):
        if not self.opened or (self.parent and self.parent.opened is not self.born_of):
            raise FBException("E_OBSOLETE_DESC")
        if self.parent:
            self.parent.check()


class Dictionary(FBObject):
    """What a Mib and a Vfd share."""

    def ask(self, call, *arguments):
        self.check()
        return managed(call, self.parent.parent.stamp, self.parent.NodeAddress, *arguments)

    def read(self, index):
        manager = self.library.manager
        held = self.ask(manager.read, self.vfd, index)
        return Parameter(
            held, self.library.numbers, lambda data: self.ask(manager.write, self.vfd, index, data)
        )

    def ReadParameterByIndex(self, index):
        return self.read(index)


class Mib(Dictionary):
    vfd = Vfd.MANAGEMENT

    def DownloadDomain(self, domainIndex, fileName):
        assert (type(domainIndex), type(fileName)) == (int, str)
        self.ask(self.library.manager.download, domainIndex, fileName)


class BlockVfd(Dictionary):
    vfd = Vfd.FUNCTION_BLOCKS

    @property
    def Blocks(self):
        return [
            Block(
                self.library, self, offsets=offsets, Tag=header.tag, StartIndex=index,
                NumberOfParameters=header.object_count, DDItem=header.dd_item, DDRevision=header.dd_revision,
                Profile=header.profile, ProfileRevision=header.profile_revision,
                ExecutionTime=header.execution_time, PeriodExecution=header.period,
            )
            for index, header, offsets in self.ask(self.library.manager.blocks)
        ]  # fmt: skip


class Block(FBObject):
    @property
    def Parameters(self):
        unknown = self.library.unknown_names
        return [SimpleNamespace(Name=name) for name in reversed(self.offsets) if name not in unknown]

    def ReadParameterByName(self, name):
        self.check()
        if name not in self.offsets or name in self.library.unknown_names:
            raise FBException("E_NOT_FOUND")
        return self.parent.read(self.StartIndex + self.offsets[name])


class Device(FBObject):
    @property
    def Mib(self):
        self.check()
        return Mib(self.library, self)

    def GetVfdByOrdinalNumber(self, number):
        self.check()
        if number or self.NodeAddress < 0x14:
            raise FBException("E_NOT_FOUND")
        return BlockVfd(self.library, self)


class Link(FBObject):
    def Open(self):
        if not self.opened:
            self.stamp, found = managed(self.library.manager.open_link)
            super().Open()
            self.Devices = [
                Device(self.library, self, Tag=each.tag, Id=each.device_id, NodeAddress=each.address)
                for each in found
            ]

    def wait_for(self, waiting):
        while True:
            self.check()
            try:
                return waiting.get(timeout=0.02)
            except queue.Empty:
                continue

    def WaitAlert2(self, priority):
        return self.wait_for(self.library.alerts)

    def WaitTrend(self):
        return self.wait_for(self.library.trends)


class Session(FBObject):
    def Open(self):
        if not self.library.manager_runs:
            raise FBException("E_SERVER_NOT_RESPONDING")
        super().Open()
        self.library.sessions.append(self)
        self.Links = [Link(self.library, self, Tag="interface0-0")]


class Expression:
    """Just enough of System.Linq.Expressions to ask for the type of an element's value."""

    Parameter = Property = Call = staticmethod(lambda *_: None)

    @staticmethod
    def Lambda(body, parameters):
        return SimpleNamespace(Compile=lambda: lambda element: SimpleNamespace(Name=element.dotnet_type))


def _assembly():
    session = SimpleNamespace(FullName="NationalInstruments.FieldBus.Session", BaseType=None)
    method = SimpleNamespace(
        Name="Open", MemberType="Method", DeclaringType=session, ToString=lambda: "Void Open()"
    )
    session.GetMembers = lambda: [method]
    return SimpleNamespace(
        GetExportedTypes=lambda: [session],
        GetType={session.FullName: session}.get,
        FullName="NationalInstruments.Fieldbus, Version=16.0",
        Location="NationalInstruments.FieldBus.dll",
        ImageRuntimeVersion="v4",
    )


def _system():
    def boxing(name):
        return lambda value: SimpleNamespace(dotnet_type=name, value=value)

    boxes = {name: boxing(name) for name in {*NARROW.values(), *SAMPLES.values()}}
    return SimpleNamespace(
        Exception=DotNetException,
        Object=object,
        Array={boxes["Byte"]: boxing("Byte[]"), None: list},
        Enum=SimpleNamespace(ToObject=lambda kind, number: kind(number.value)),
        **boxes,
    )


def install(monkeypatch, bus, by_index=True):
    """Gives the library's state, which a test may change. Without `by_index`, the checks fail."""
    library = SimpleNamespace(
        manager=Manager(bus), numbers=SAMPLES, alerts=queue.Queue(), trends=queue.Queue(), manager_runs=True,
        unknown_names=set(), found_as="NationalInstruments.Fieldbus", sessions=[],
    )  # fmt: skip
    library.manager.lend_clock(monkeypatch)

    def add_reference(name):
        if name not in (library.found_as, "System.Core"):
            raise DotNetException(f"Unable to find assembly '{name}'.")
        return _assembly()

    def unsupported(*_):
        raise FBException("E_OBJECT_ACCESS_UNSUPPORTED")

    if not by_index:
        monkeypatch.setattr(Dictionary, "ReadParameterByIndex", unsupported)
    clr_type = SimpleNamespace(GetMethod=str)
    modules = {
        "clr": SimpleNamespace(AddReference=add_reference, GetClrType=lambda _: clr_type),
        "System": _system(),
        "System.Linq.Expressions": SimpleNamespace(Expression=Expression, ParameterExpression=None),
        "NationalInstruments.FieldBus": SimpleNamespace(Session=lambda: Session(library)),
    }
    for name, module in modules.items():
        monkeypatch.setitem(sys.modules, name, module)
    return library
