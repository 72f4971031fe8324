"""Small DD sources."""

from fbconfig.library.formats.eddl import read_source

HEADER = "MANUFACTURER 0xFFFFFF, DEVICE_TYPE 0x00D1, DEVICE_REVISION 1, DD_REVISION 2\n"
STANDARD = "IMPORT MANUFACTURER 0, DEVICE_TYPE 2, DEVICE_REVISION 1, DD_REVISION 7"

TANK = {
    "Tank.ddl": """\
/* An invented level transmitter. */
#include "Inc\\DEFS.H"
MANUFACTURER MAKER, DEVICE_TYPE 0x00D1, DEVICE_REVISION 1, DD_REVISION 2

IMPORT MANUFACTURER 0, DEVICE_TYPE 2, DEVICE_REVISION 1, DD_REVISION 7 {
    BLOCK __resource_block_2;
    BLOCK __analog_input_block;
    REDEFINITIONS {
        VARIABLE __channel { TYPE ENUMERATED { ADD { 1, "Level" } ADD { 2, "Distance", "From the top" } } }
    }
}

LENGTH(height, "Tank height")
LENGTH(offset, "Offset")
VARIABLE length_unit {
    LABEL "|en|Length " "unit|de|Längeneinheit";
    CLASS CONTAINED;
    TYPE ENUMERATED (2) { { 1010, "m" }, { 1018, "ft" } }
}
VARIABLE level {
    LABEL "Manual level";
    CLASS CONTAINED & OPERATE;
    HANDLING IF (PARAM.MODE_BLK.TARGET & AUTO) { READ; } ELSE { READ & WRITE; }
    TYPE FLOAT { MIN_VALUE 0; MAX_VALUE height * 1.5; DISPLAY_FORMAT "7.3f"; }
}
#if defined(WITH_FLAGS) && WITH_FLAGS > 1
VARIABLE flags {
    LABEL [flags_label];
    HANDLING READ;
    TYPE BIT_ENUMERATED (2) { { 0x0001, "Echo lost" }, { 0x8000, "Full" } }
}
#else
#error flags are needed
#endif
ARRAY table { LABEL "Strapping table"; TYPE offset; NUMBER_OF_ELEMENTS 2 * 5; }
UNIT lengths { length_unit : height, offset table }
METHOD zero { LABEL "Zero"; DEFINITION { if (x == '}') { puts("}"); } } }
MENU root { LABEL "Root"; ITEMS { height, zero } }
BLOCK level_block {
    CHARACTERISTICS level_character;
    LABEL "Level";
    PARAMETERS {
        ST_REV, __st_rev; TAG_DESC, __tag_desc; STRATEGY, __strategy; ALERT_KEY, __alert_key;
        MODE_BLK, __mode_blk; BLOCK_ERR, __block_err;
        HEIGHT, height; OFFSET, offset, "described", "helped"; LENGTH_UNIT, length_unit;
        LEVEL, level; FLAGS, flags; TABLE, table;
    }
    METHOD_ITEMS { zero }
}
""",
    "inc/defs.h": """\
#ifndef DEFS
#define DEFS
#define MAKER 0xFFFFFF
#define AUTO (1 << 3)
#define WITH_FLAGS 2
#define LENGTH(name, label) VARIABLE name { LABEL label; HELP "Sets " #name "."; CLASS CONTAINED; \\
    TYPE FLOAT { MAX_VALUE SELECT (PARAM.LENGTH_UNIT) { CASE 1010: 30; CASE 1018: 98.5; } } }
#endif
""",
}


def encoded(files):
    return {name: text.encode() for name, text in files.items()}


def read(items, **others):
    """The description of these items, with other files beside it."""
    return read_source("main.ddl", encoded({"main.ddl": HEADER + items, **others}))


def parameter(items, name="x"):
    """The item `name`, as the only parameter of a block."""
    description = read(f"{items}\nBLOCK b {{ PARAMETERS {{ P, {name}; }} }}")
    return description.blocks[-1].parameters[0]
