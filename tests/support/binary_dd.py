"""Writes binary device descriptions, for the constructs and sizes that the sample does not have."""

import struct
from dataclasses import dataclass, field

VARIABLE, UNIT_RELATION, BLOCK, RECORD, ARRAY = 1, 7, 12, 14, 15
TRANSDUCER_ID = 0x20001


def integer(number):
    groups = [number >> shift & 0x7F for shift in range(0, max(number.bit_length(), 1), 7)]
    return bytes([group | 0x80 for group in groups[:0:-1]] + groups[:1])


def sized(tag, *parts):
    body = b"".join(parts)
    return bytes([0x80 | tag]) + integer(len(body)) + body


def plain(*parts):
    return sized(2, *parts)


def expression(*program):
    """Postfix. Numbers are pushed; bytes stand as they are."""
    steps = (
        step if isinstance(step, bytes) else b"\x17" + struct.pack(">f", step) if isinstance(step, float)
        else b"\x16" + integer(step)
        for step in program
    )  # fmt: skip
    return sized(86, *steps)


def if_(test, then, otherwise=b""):
    return sized(0, test, then, otherwise)


def select(on, cases, default=None):
    branches = [b"\0" + expression(value) + branch for value, branch in cases.items()]
    return sized(1, on, *branches, b"\1" + default if default else b"")


def member(member_id, item_id, tag=12):
    return sized(85, integer(member_id), bytes([tag]), integer(item_id))


def enumerator(value, text, more=b""):
    return sized(77, b"\0", integer(value), b"\3", text, more)


def limit(tag, value, number=1):
    return sized(tag, integer(number), value)


FLOAT, UNSIGNED16, ENUMERATED8, BITS16 = b"\x84\0", b"\x83\2\0\2", b"\x86\2\0\1", b"\x87\2\0\2"
READ, READ_WRITE = plain(b"\x68"), plain(b"\x4c")


@dataclass
class Builder:
    """A device FFFFFF/00B0 whose transducer block has the parameters that are added."""

    format: int = 5
    dd_revision: int = 1
    strings: list = field(default_factory=list)
    objects: list = field(default_factory=list)
    symbols: dict = field(default_factory=lambda: {"transducer": ("block", TRANSDUCER_ID)})
    runs: list = field(default_factory=list)
    """The conds of the block's parameter list."""
    block_attributes: dict = field(default_factory=dict)

    def text(self, text):
        self.strings.append((text if isinstance(text, bytes) else f"|en|{text}".encode()) + b"\0")
        return b"\0" + b"".join(map(integer, (0xFFFFFF, 0xB0, 1, 1, len(self.strings) - 1)))

    def member_id(self, name):
        return self.symbols.setdefault(name, ("member", 0x40020000 + len(self.symbols)))[1]

    def value_of(self, name):
        return b"\x1b\x08" + integer(self.member_id(name))

    def raw_object(self, extension, data=b""):
        self.objects.append((extension, data))
        return 101 + len(self.objects)

    def item(self, kind, attributes, item_id=None, extra=b"", mask=0):
        """Long attributes go into the object's data, as the compiler puts them."""
        item_id = item_id or 0x20002 + len(self.objects)
        width = {VARIABLE: 3, BLOCK: 2 if self.format == 4 else 4}.get(kind, 1)
        mask |= sum(1 << number for number in attributes)
        extension, data = bytes([kind, 0]) + item_id.to_bytes(4) + mask.to_bytes(width), b""
        for number, value in attributes.items():
            if len(value) > 24:
                extension += bytes([0x40 | number]) + integer(len(value)) + len(data).to_bytes(2)
                data += value
            else:
                extension += bytes([number]) + integer(len(value)) + value
        self.raw_object(extension + extra, data)
        return item_id

    def shared(self, attributes, extra=b""):
        inline = b"".join(
            bytes([number]) + integer(len(value)) + value for number, value in attributes.items()
        )
        return self.raw_object(bytes([VARIABLE]) + bytes(5) + inline + extra)

    def variable(self, label, data_type=FLOAT, attributes=None, **options):
        return self.item(
            VARIABLE, {3: plain(self.text(label)), 15: data_type, **(attributes or {})}, **options
        )

    def entry(self, name, data_type=FLOAT, attributes=None, **options):
        return member(
            self.member_id(name), self.variable(name.capitalize(), data_type, attributes, **options)
        )

    def add(self, name, data_type=FLOAT, attributes=None, **options):
        self.runs.append(plain(self.entry(name, data_type, attributes, **options)))

    def binary(self):
        objects = list(self.objects)
        self.item(BLOCK, {**self.block_attributes, 3: sized(84, *self.runs)}, TRANSDUCER_ID)
        objects, self.objects = self.objects, objects
        table = integer(len(self.strings)) + b"".join(integer(len(each)) + each for each in self.strings)
        width = 2 if self.format == 4 else 4
        slots = bytes(9 * width) + len(table).to_bytes(width) + bytes(26 * width)
        head = [(bytes([0x80, self.format, self.format, 1]) + bytes(6), b""), (b"\x81\0" + slots, table)]
        area, data_area = bytearray(41), bytearray()
        for index, (extension, data) in enumerate(head + objects, 100):
            size = len(data).to_bytes(width) + (b"\0\0\x80\0" if self.format == 4 else b"\x80\xfd")
            offset = len(data_area).to_bytes(4) if data else b"\xff" * 4
            area += index.to_bytes(2) + b"\2" + size + offset + bytes(3) + bytes([len(extension)]) + extension
            data_area += data
        sizes = struct.pack(">III", 39, len(area), len(data_area))
        identity = bytes([0xFF, 0xFF, 0xFF, 0, 0xB0, 1, self.dd_revision])
        return b"\x7f\x3f\x5f\x77" + sizes + identity + bytes(16) + bytes(area) + bytes(data_area)

    def symbol_file(self):
        return "".join(
            f"{kind} {name} {number:#x} \r\n" for name, (kind, number) in self.symbols.items()
        ).encode()


def capabilities(parameters, device_type=0xB0):
    """The least CFF for a Builder's device."""
    return f"""[File Header]
[Device VFD 2]
VendorName = "Example"
ModelName = "Built {device_type:04X}"
[VFD 2 Resource Block]
DD_Item = 0x80020AF0
Block_Index = 400
Num_Of_Parms = 42
[VFD 2 Resource Block Defaults]
MANUFAC_ID = 0xFFFFFF
DEV_TYPE = {device_type}
DEV_REV = 1
DD_REV = 1
[VFD 2 Transducer Block 1]
DD_Item = {TRANSDUCER_ID}
Block_Index = 500
Num_Of_Parms = {parameters + 1}
""".encode()
