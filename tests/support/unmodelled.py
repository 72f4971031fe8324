"""A device type with a timer block, for which the simulator has no algorithm."""

from fbconfig.library.assemble.standard import standard_block
from tests import DATA

WITH_TIMER = "FFFFFF/00E1/010101"


def files_with_timer(folder):
    """Write the generic transmitter's CFF with a timer in place of its selector, and return the folder."""
    text = (DATA.parents[1] / "dd_library/FFFFFF/0002/010101.cff").read_text("utf-8")
    head, tail = text.replace("DEV_TYPE = 0x0002", "DEV_TYPE = 0x00E1").split("DD_Item = 0x80028070")
    count = standard_block("TMR").object_count
    tail = tail.replace("Num_Of_Parms = 25", f"Num_Of_Parms = {count}").replace("0x0126", "0")
    path = folder / "timer" / f"{WITH_TIMER}.cff"
    path.parent.mkdir(parents=True)
    path.write_text(f"{head}DD_Item = 0x800208D0{tail}", "utf-8")
    return folder / "timer"
