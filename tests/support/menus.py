"""The sample with menus, small sources with menus, and sheets for both."""

import json
from functools import cache

from fbconfig.library.assemble.device_type import assemble
from fbconfig.library.assemble.file_pairing import Selection
from fbconfig.library.menus import PARAM, Menu, Place, Style
from fbconfig.library.store.importing.add_files import perform_import, plan_import
from fbconfig.online.menus.layout import Button, Field, Panel, Picture, Shown, arrange, top
from fbconfig.online.menus.sheet import Sheet, Spot
from tests import DATA
from tests.support import binary_dd
from tests.support.eddl import HEADER, STANDARD

SAMPLE = DATA / "samples/FFFFFF/00A2"
KEY = "FFFFFF/00A2/010101"
EXPECTED = json.loads((SAMPLE / "expected.json").read_text(encoding="utf-8"))
FILES = {path.name: path.read_bytes() for path in SAMPLE.iterdir()}
PROJECT = f"""format = 1
name = "Menus"
[[segments]]
name = "S"
[[segments.devices]]
tag = "PT-1"
type = "{KEY}"
address = 0x20
[segments.devices.blocks.TB1]
tag = "CELL"
"""


def add_sample():
    perform_import(plan_import([SAMPLE]))


def from_binary(data, ending="ff5"):
    selection = Selection("010101.cff", f"0101.{ending}", "0101.sym")
    return assemble(KEY, selection, FILES | {f"0101.{ending}": data}, {})


@cache
def sample(ending="ff5"):
    return from_binary(FILES[f"0101.{ending}"], ending)


def source_files(items, parameters, lists):
    """A device whose transducer block has ST_REV to BLOCK_ERR, and then these items under their names."""
    names = parameters.split()
    members = " ".join(f"{name.upper()}, {name};" for name in names)
    text = f"""{HEADER}{STANDARD} {{ BLOCK __resource_block_2; }}
        {items}
        BLOCK b {{
            PARAMETERS {{
                ST_REV, __st_rev; TAG_DESC, __tag_desc; STRATEGY, __strategy; ALERT_KEY, __alert_key;
                MODE_BLK, __mode_blk; BLOCK_ERR, __block_err; {members}
            }}
            {lists}
        }}"""
    cff = binary_dd.capabilities(6 + len(names), 0xD1).replace(b"DD_REV = 1", b"DD_REV = 2")
    return {"010201.cff": cff, "0102.ddl": text.encode()}


def from_source(items, parameters="", lists="MENU_ITEMS { root }", **beside):
    files = source_files(items, parameters, lists) | beside
    return assemble("FFFFFF/00D1/010201", Selection("010201.cff", "0102.ddl", parts=tuple(beside)), files, {})


def sheet_of(device_type, **held):
    sheet = Sheet(device_type, device_type.blocks)
    sheet.held = {spot(name).key: value for name, value in held.items()}
    return sheet


def spot(path, slot="TB1", area=PARAM):
    return Spot(slot, Place(area, tuple(int(s) if s.isdigit() else s for s in path.split("."))))


def panel_of(sheet, name="root", slot="TB1"):
    menu = sheet.device_type.catalog.get(name, Menu)
    return arrange(sheet, Shown(slot, name, menu.title, Style.WINDOW, top(sheet, slot), menu))


def name_of(part):
    match part:
        case Field():
            return str(part.spot.place)
        case Panel():
            return part.shown.name if part.shown else part.name
        case Button():
            return part.method.name
        case Picture():
            return part.item.name
    return part.name if isinstance(part, Shown) else part.text


def names(panel):
    return [name_of(part) for part in (*panel.parts(), *panel.pages)]
