"""Running loops on the two devices that take software, and files for them."""

import struct
from functools import cache

from fbconfig.project.storage.text import loads
from tests.support.plants import Plant

TEXT = """
format = 1
name = "Firmware"

[[segments]]
name = "S-1"

[segments.wiring]
supply = { volts = 24.0, max_ma = 350 }
terminators = ["supply", "JB"]
cables = [
    { from = "supply", to = "JB", metres = 400 },
    { from = "JB", to = "FT-1", metres = 20 },
    { from = "JB", to = "FV-1", metres = 20 },
    { from = "JB", to = "PT-2", metres = 20 },
]

[[segments.devices]]
tag = "FT-1"
type = "594543/0008/010101"
address = 0xF1
blocks.TB1 = { DISPLAY_CYCLE = 3 }

[segments.devices.blocks.AI1]
tag = "FI-1"
CHANNEL = 1
L_TYPE = "Indirect"
XD_SCALE = { EU_100 = 40.0, EU_0 = 0.0, UNITS_INDEX = "kPa" }
HI_LIM = 90.0

[[segments.devices]]
tag = "FV-1"
type = "FFFFFF/0001/010101"
address = 0xF2
blocks.PID1 = { tag = "FIC-1", GAIN = 0.5, RESET = 3.0, SP = { VALUE = 60.0 } }
blocks.AO1 = { tag = "FY-1", CHANNEL = 1 }

[[segments.devices]]
tag = "PT-2"
type = "48574C/0003/010201"
address = 0xF3
blocks.AI1 = { tag = "PI-2", CHANNEL = 1, L_TYPE = "Direct", PV_FTIME = 1.0 }

[[segments.loops]]
name = "F-1"
blocks = ["FI-1", "FIC-1", "FY-1"]
links = ["FI-1.OUT -> FIC-1.IN", "FIC-1.OUT -> FY-1.CAS_IN", "FY-1.BKCAL_OUT -> FIC-1.BKCAL_IN"]

[[segments.loops]]
name = "P-2"
blocks = ["PI-2"]
"""


@cache
def project():
    return loads(TEXT, "firmware.toml")


def running(**options):
    return Plant.running(project().segments[0], **options)


def listen_to_transfers(bus):
    """The segments that the bus has delivered since the last transfer began."""
    segments, start, write = [], bus.start_domain, bus.write_domain

    def start_domain(address, index):
        segments.clear()
        start(address, index)

    def write_domain(address, index, data, more):
        write(address, index, data, more)
        segments.append(data)

    bus.start_domain, bus.write_domain = start_domain, write_domain
    return segments


def ffd(
    folder,
    ids=b"59454300080008",
    revisions=(1, 1),
    software=b"R102",
    name=b"ORIGINAL",
    domain=b"EJA",
    version=1,
    body=bytes(range(256)) * 4,
):
    """Packed here from the table in the EJA manual's A6.11 (3), not by the product's own layout."""
    texts = b"".join(text.ljust(8) for text in (software, name, domain))
    path = folder / (b"_".join((ids[:10], ids[10:], domain, name, software)).decode() + ".ffd")
    path.write_bytes(struct.pack(">HH14sBB24s", version, 44, ids, *revisions, texts) + body)
    return path


def st700_ffd(folder):
    return ffd(folder, b"48574C00030003", (1, 2), b"2-41", b"FD-SW", b"FD-DOM")
