"""A double of pythonnet and of NI's .NET API, as far as NI's examples show it, that leads to any Bus.

It is as strict as the real one might be: children are listed only once their parent is open, closing spoils
them, an element takes only its own .NET type, and `Write` sends the whole parameter.
"""

import queue
import sys
from types import SimpleNamespace

from fbconfig.errors import FbconfigError
from fbconfig.protocol.application import BlockHeader
from fbconfig.protocol.bus import Vfd
from fbconfig.protocol.codec import MS_PER_DAY, decode, encode
from fbconfig.protocol.datatypes import Array, Date, Kind, Record

NARROW = {2: "SByte", 3: "Int16", 4: "Int32", 5: "Byte", 6: "UInt16", 7: "UInt32", 8: "Single"}
WIDE = NARROW | {6: "Int32", 7: "Int64"}
ODD_NAMES = {Kind.TIME_OF_DAY: "FF_TIMEOFDAY", Kind.TIME_DIFFERENCE: "FF_TIME_DIFF"}
DATE_NAMES = ("Year", "Month", "DayOfMonth", "Hour", "Minute", "Millisecond")


class FBException(Exception):
    @property
    def Message(self):
        return f"{self.args[0]}\n   at NationalInstruments.FieldBus"


def on_the_bus(call, *arguments):
    try:
        return call(*arguments)
    except FbconfigError as error:
        raise FBException(getattr(error, "words", "E_COMM_ERROR")) from None


class Element:
    def __init__(self, simple, data, numbers):
        self.simple, self.Type = simple, ODD_NAMES.get(simple.kind, f"FF_{simple.kind.name}")
        self.dotnet_type = numbers.get(simple.kind, "Byte[]")
        value = self._value = decode(simple, data)
        if simple.kind in (Kind.OCTET_STRING, Kind.BIT_STRING):
            self._value = data
        elif simple.kind is Kind.DATE:
            fields = (value.year, value.month, value.day, value.hour, value.minute, value.millisecond)
            self._value = SimpleNamespace(
                **dict(zip(DATE_NAMES, fields, strict=True)), Summertime=value.summer_time
            )
        elif simple.kind in ODD_NAMES:
            self._value = SimpleNamespace(Day=value // MS_PER_DAY, Millisecond=value % MS_PER_DAY)
        elif simple.kind is Kind.TIME_VALUE:
            self._value = SimpleNamespace(Upper=int.from_bytes(data[:4]), Lower=int.from_bytes(data[4:]))

    @property
    def Value(self):
        return self._value

    @Value.setter
    def Value(self, value):
        if not isinstance(value, bool | str):
            if getattr(value, "dotnet_type", None) != self.dotnet_type:
                raise FBException(f"{self.dotnet_type} expected")
            value = value.value
        self._value = value

    def data(self):
        value = self._value
        if isinstance(value, bytes):
            return value
        if self.simple.kind is Kind.DATE:
            value = Date(*(getattr(value, name) for name in DATE_NAMES), summer_time=value.Summertime)
        elif self.simple.kind in ODD_NAMES:
            value = value.Day * MS_PER_DAY + value.Millisecond
        elif self.simple.kind is Kind.TIME_VALUE:
            return value.Upper.to_bytes(4) + value.Lower.to_bytes(4)
        return encode(self.simple, value)


def simple_types(data_type):
    if isinstance(data_type, Record):
        return [simple for _, member in data_type.members for simple in simple_types(member)]
    return simple_types(data_type.element) * data_type.count if isinstance(data_type, Array) else [data_type]


class Node:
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


class Block(Node):
    @property
    def Parameters(self):
        return [SimpleNamespace(Name=name) for name in reversed(self.known)]

    def ReadParameterByName(self, name):
        self.check()
        if name not in self.known:
            raise FBException("E_NOT_FOUND")
        data_type, bus = self.known[name].data_type, self.library.bus
        place = (self.address, Vfd.FUNCTION_BLOCKS, self.StartIndex + self.known[name].offset)
        data, elements = on_the_bus(bus.read, *place), []
        for simple in simple_types(data_type):
            elements.append(Element(simple, data[: simple.size], self.library.numbers))
            data = data[simple.size :]
        kind = {Record: "ODT_RECORD", Array: "ODT_ARRAY"}.get(type(data_type), "ODT_SIMPLEVAR")
        members = {"Element": elements[0]} if kind == "ODT_SIMPLEVAR" else {"Elements": elements}

        def write():
            on_the_bus(bus.write, *place, b"".join(element.data() for element in elements))

        return SimpleNamespace(Name=name, Type=kind, Size=data_type.size, Write=write, **members)


class BlockVfd(Node):
    @property
    def Blocks(self):
        self.check()
        address, library = self.parent.NodeAddress, self.library
        for block in library.types[self.parent.Tag].blocks:
            header = BlockHeader.unpack(
                on_the_bus(library.bus.read, address, Vfd.FUNCTION_BLOCKS, block.index)
            )
            known = {name: each for name, each in block.by_name.items() if name not in library.unknown_names}
            yield Block(
                library, self, address=address, known=known, Tag=header.tag, StartIndex=block.index,
                NumberOfParameters=header.object_count, DDItem=header.dd_item, DDRevision=header.dd_revision,
                Profile=header.profile, ProfileRevision=header.profile_revision,
                ExecutionTime=header.execution_time, PeriodExecution=header.period,
            )  # fmt: skip


class Device(Node):
    def GetVfdByOrdinalNumber(self, number):
        self.check()
        if number or self.Tag not in self.library.types:
            raise FBException("E_NOT_FOUND")
        return BlockVfd(self.library, self)


class Link(Node):
    def Open(self):
        if not self.opened:
            super().Open()
            found = map(self.library.bus.identify, on_the_bus(self.library.bus.live_list))
            self.Devices = [
                Device(self.library, self, Tag=each.tag, Id=each.device_id, NodeAddress=each.address)
                for each in found
            ]

    def WaitAlert2(self, priority):
        while True:
            self.check()
            try:
                return self.library.alerts.get(timeout=0.02)
            except queue.Empty:
                continue


class Session(Node):
    def Open(self):
        if not self.library.manager_runs:
            raise FBException("E_SERVER_NOT_RESPONDING")
        super().Open()
        self.Links = [Link(self.library, self, Tag="interface0-0")]


class Expression:
    """Just enough of System.Linq.Expressions to ask for the type of an element's value."""

    Constant = staticmethod(lambda element: element)
    PropertyOrField = staticmethod(lambda element, name: SimpleNamespace(Name=element.dotnet_type))
    Call = staticmethod(lambda value_type, method: value_type)

    @staticmethod
    def Lambda(body):
        return SimpleNamespace(Compile=lambda: SimpleNamespace(DynamicInvoke=lambda: body))


def install(monkeypatch, bus, resolved, numbers=NARROW):
    """Gives the library's state, which a test may change."""
    types = {device.device.tag: device.type for device in resolved.devices}
    library = SimpleNamespace(
        bus=bus, types=types, numbers=numbers, alerts=queue.Queue(), manager_runs=True, unknown_names=set()
    )
    session = SimpleNamespace(
        Name="Session", Namespace="Acme.Bus", FullName="Acme.Bus.Session", BaseType=None
    )
    method = SimpleNamespace(
        Name="Open", MemberType="Method", DeclaringType=session, ToString=lambda: "Void Open()"
    )
    session.GetMembers = lambda: [method]
    about = {"FullName": "fbus, Version=1.0", "Location": "fbus.dll", "ImageRuntimeVersion": "v4"}
    assembly = SimpleNamespace(GetExportedTypes=lambda: [session], **about)

    def add_reference(name):
        if name not in ("NationalInstruments.FieldBus", "System.Core"):
            raise FBException(f"Unable to find assembly '{name}'.")
        return assembly

    def boxing(name):
        return lambda value: SimpleNamespace(dotnet_type=name, value=value)

    boxes = {name: boxing(name) for name in {*NARROW.values(), *WIDE.values()}}
    arrays = {boxes["Byte"]: boxing("Byte[]")}
    clr_type = SimpleNamespace(GetMethod=str)
    modules = {
        "clr": SimpleNamespace(AddReference=add_reference, GetClrType=lambda _: clr_type),
        "System": SimpleNamespace(Exception=FBException, Object=object, Array=arrays, **boxes),
        "System.Linq.Expressions": SimpleNamespace(Expression=Expression),
        "Acme.Bus": SimpleNamespace(Session=lambda: Session(library)),
    }
    for name, module in modules.items():
        monkeypatch.setitem(sys.modules, name, module)
    return library
