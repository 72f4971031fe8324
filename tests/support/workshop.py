"""A running segment with something for each guided procedure to work on."""

from functools import cache

from fbconfig.project.storage.text import loads
from tests.support.plants import Plant

TEXT = """
format = 1
name = "Workshop"

[[segments]]
name = "S-1"

[[segments.devices]]
tag = "FT-1"
type = "594543/0003/020201"
address = 0xF1

[segments.devices.blocks.AI1]
tag = "FI-1"
CHANNEL = 1
L_TYPE = "Indirect square root"
XD_SCALE = { EU_100 = 100.0, EU_0 = 0.0, UNITS_INDEX = "kPa" }
OUT_SCALE = { EU_100 = 250.0, EU_0 = 0.0, UNITS_INDEX = "m³/h" }
HI_LIM = 220.0

[[segments.devices]]
tag = "FV-1"
type = "FFFFFF/0001/010101"
address = 0xF2
blocks.AO1 = { tag = "FY-1", CHANNEL = 1 }
blocks.DI1 = { tag = "ZS-1", CHANNEL = 2, IO_OPTS = ["Invert"] }

[segments.devices.blocks.PID1]
tag = "FIC-1"
PV_SCALE = { EU_100 = 250.0, EU_0 = 0.0, UNITS_INDEX = "m³/h" }
SP_HI_LIM = 250.0
SP = { VALUE = 100.0 }
GAIN = 0.5
RESET = 5.0

[[segments.devices]]
tag = "LT-2"
type = "48574C/0003/010201"
address = 0xF3
blocks.SC1 = { tag = "LY-2", CURVE_X = STRAIGHT, CURVE_Y = STRAIGHT }

[segments.devices.blocks.AI1]
tag = "LI-2"
CHANNEL = 4
L_TYPE = "Direct"
XD_SCALE = { UNITS_INDEX = "%" }
OUT_SCALE = { UNITS_INDEX = "%" }

[[segments.devices]]
tag = "FT-3"
type = "000320/0017/010101"
address = 0xF4

[[segments.loops]]
name = "F-1"
blocks = ["FI-1", "FIC-1", "FY-1", "ZS-1"]
links = ["FI-1.OUT -> FIC-1.IN", "FIC-1.OUT -> FY-1.CAS_IN", "FY-1.BKCAL_OUT -> FIC-1.BKCAL_IN"]

[[segments.loops]]
name = "L-2"
blocks = ["LI-2", "LY-2"]
links = ["LI-2.OUT -> LY-2.IN_1"]
""".replace("STRAIGHT", f"[0.0, 100.0{', inf' * 19}]")


@cache
def project():
    return loads(TEXT, "workshop.toml")


def running(**options):
    return Plant.running(project().segments[0], **options)


def targets(plant):
    """Every block's target mode, as the simulator holds it."""
    blocks = ((device, block) for device in plant.simulation.devices for block in device.blocks)
    return {f"{device.tag}.{block.type.slot}": block.values["MODE_BLK"]["TARGET"] for device, block in blocks}
