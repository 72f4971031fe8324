import hashlib
import json
import random

import pytest

from fbconfig.errors import InputError
from fbconfig.library.formats.binary.reader import read_binary
from fbconfig.library.formats.symbols import read_symbols
from fbconfig.library.graphics import Chart, ChartType, Graph, Grid, Image, Waveform, WaveType
from fbconfig.library.menu_roots import offered, roots
from fbconfig.library.menus import (
    PARAM,
    Mark,
    Menu,
    Method,
    Place,
    Style,
    Unread,
    Variable,
    When,
    listed,
    written,
)
from fbconfig.library.store import menu_summary
from fbconfig.library.store.importing.add_files import perform_import, plan_import
from fbconfig.library.store.library import Library
from fbconfig.online.menus.layout import top
from fbconfig.online.menus.outline import lines, read_outline
from fbconfig.protocol.codec import zero
from tests.support import binary_dd as dd
from tests.support.eddl import read as read_source
from tests.support.menus import (
    EXPECTED,
    FILES,
    KEY,
    add_sample,
    from_binary,
    from_source,
    sample,
    sheet_of,
    source_files,
)

FORMATS = [("ffo", "format_4"), ("ff5", "format_5")]
MENU, GRAPH = 3, 23
PNG = b"\x89PNG\r\n\x1a\n"


def pick(rows, keys):
    return [{key: row[key] for key in keys.split()} for row in rows]


@pytest.mark.parametrize(("ending", "wanted"), FORMATS)
def test_the_samples_menus_roots_and_methods(ending, wanted):
    expected, found = EXPECTED[wanted], menu_summary.as_json(sample(ending))
    assert pick(found["entry_points"], "name role handheld block listed") == expected["roots"]
    assert found["menus"] == pick(expected["menus"], "name label style validity items")
    assert pick(found["methods"], "name label validity") == pick(expected["methods"], "name label validity")
    assert all(method["runnable"] for method in found["methods"])
    assert sample(ending).notes == ()


@pytest.mark.parametrize(("ending", "wanted"), FORMATS)
def test_the_samples_actions(ending, wanted):
    assert [
        {"variable": item.name, "when": when.value, "methods": [each.path[0] for each in methods]}
        for item in sample(ending).catalog.all(Variable)
        for when, methods in item.actions.items()
    ] == EXPECTED[wanted]["actions"]


def test_the_samples_graphics():
    catalog = sample().catalog

    def values(listing):
        return [written(getattr(each, "target", each).path[1:]) for each in listing]

    def described(item):
        head = {"name": item.name, "kind": item.kind, "label": item.label}
        if isinstance(item, Image):
            return head | {"sha256": [hashlib.sha256(item.picture).hexdigest()]}
        if isinstance(item, Grid):
            return head | {
                "vectors": [{"label": v.heading, "values": values(v.values)} for v in item.vectors]
            }
        drawn = [catalog.items[member.target.path[0]] for member in item.members]
        shown = [line.members if isinstance(item, Chart) else line.x_values + line.y_values for line in drawn]
        head["lines"] = [{"name": d.name, "values": values(s)} for d, s in zip(drawn, shown, strict=True)]
        return head | ({"type": item.type.name} if isinstance(item, Chart) else {})

    found = [
        described(item) for item in catalog.items.values() if isinstance(item, Chart | Graph | Grid | Image)
    ]
    assert found == EXPECTED["format_5"]["graphics"]


def test_what_a_block_lists_beside_its_menus():
    block = sample().by_slot["TB1"]
    assert [str(place) for place in block.items.collected("no_download")] == ["TRIM_COMMAND", "TEST_COMMAND"]
    assert block.items.response_text(Place(PARAM, ("TRIM_COMMAND",)), 21) == "The pressure is not steady"
    assert list(block.local_parameters) == ["NOTE_TO_SELF"]
    assert "Menu_Top_tb" not in [menu.name for menu in offered(roots(sample()), block.items)]


def test_library_show_gives_the_menus(cli):
    add_sample()
    found = json.loads(cli("library", "show", KEY, "--menus", "--json").out)
    assert found["roots"] == [root["name"] for root in EXPECTED["format_5"]["roots"]]
    text = cli("library", "show", KEY, "--menus").out
    assert "TB1: Configure (menu device_root_menu_tb)\n  Setup (menu setup_window)\n" in text
    assert "has no menus" in cli("library", "show", "Generic transmitter", "--menus").out
    assert "Leave out --block" in cli("library", "show", KEY, "--menus", "--block", "RB").err


def entry(builder, name):
    return b"\x80\x01\x08" + dd.integer(builder.member_id(name))


def read(builder):
    description = read_binary(builder.binary(), "x.ff5", read_symbols(builder.symbol_file(), "x").names, {})
    return description.blocks[0].items.catalog, " ".join(description.notes)


def with_menu(builder, attributes):
    builder.symbols["root"] = ("menu", builder.item(MENU, attributes))
    catalog, notes = read(builder)
    menu = catalog.get("root", Menu)
    targets = [each.target for each in listed(menu.entries)]
    return menu, [each if isinstance(each, Mark) else each.path[-1] for each in targets], notes


@pytest.fixture
def builder():
    builder = dd.Builder()
    for name in "ABC":
        builder.add(name)
    return builder


def test_an_entry_that_is_not_understood_costs_the_rest_of_its_run(builder):
    a, b, c = (entry(builder, name) for name in "ABC")
    runs = dd.plain(a, b"\x80\x01\x63\x05", b), dd.sized(9, b), dd.plain(c)
    _, found, notes = with_menu(builder, {1: dd.sized(88, *runs)})
    assert found == ["A", Mark.UNKNOWN, Mark.UNKNOWN, "C"]
    assert notes.count("root, its entries: partly passed over for an unknown kind of reference, 99") == 1


def test_an_attribute_that_is_not_understood_costs_only_itself(builder):
    attributes = {0: dd.plain(builder.text("Root")), 1: dd.sized(88, dd.plain(entry(builder, "A")))}
    menu, found, notes = with_menu(builder, attributes | {2: b"\x2a", 4: b"\x63", 6: b"\x01"})
    assert (menu.label, menu.style, menu.validity, found) == ("Root", None, True, ["A"])
    assert all(word in notes for word in ("its style", "its validity", "attribute 6"))


def test_an_unknown_tag_before_an_items_id_is_that_item(builder):
    builder.symbols["odd"] = ("grid", item_id := builder.item(61, {0: b"\0"}))
    run = dd.plain(b"\x80\x01\x3d" + dd.integer(item_id), entry(builder, "B"))
    assert with_menu(builder, {1: dd.sized(88, run)})[1] == ["odd", "B"]


@pytest.mark.parametrize("width", [1, 2, 3, 4])
def test_a_masks_width_is_found(builder, width):
    label = dd.plain(builder.text("Wide"))
    builder.raw_object(bytes([MENU, 0, 0, 2, 9, 9]) + (1).to_bytes(width) + bytes([0, len(label)]) + label)
    assert read(builder)[0].items["ID_00020909"].label == "Wide"


@pytest.mark.parametrize("attributes", [{2: b"\x82\x01\x03"}, {5: b"\0"}, {3: dd.plain(b"\x19\x01") + b"\0"}])
def test_a_graph_in_another_encoding_keeps_only_its_name(builder, attributes):
    builder.symbols["curve"] = ("graph", builder.item(GRAPH, attributes))
    builder.item(MENU, {})
    catalog, notes = read(builder)
    assert catalog.items["curve"] == Unread(name="curve", what="graph") and "The graph curve is not" in notes


def test_damaged_binaries_give_menus_or_a_clear_error():
    chance, data, shown = random.Random(14), FILES["0101.ff5"], 0
    for _ in range(25):
        damaged = bytearray(data)
        for _ in range(12):
            damaged[chance.randrange(0x2A00, 0x3C00)] = chance.randrange(256)
        try:
            device_type = from_binary(bytes(damaged))
        except InputError:
            continue
        menu_summary.as_json(device_type)
        sheet = sheet_of(device_type)
        tree, _ = read_outline(sheet, top(sheet), lambda block, name: zero(block.by_name[name].data_type))
        shown += len(list(lines(tree))) > 20
    assert shown > 5


VALUES = """VARIABLE a { TYPE FLOAT; } VARIABLE n { TYPE ENUMERATED { { 0, "No" }, { 1, "Yes" } } }
            ARRAY curve { TYPE a; NUMBER_OF_ELEMENTS 3; }"""


def source(items, lists="MENU_ITEMS { root }", **beside):
    device_type = from_source(VALUES + items, "a n curve", lists, **beside)
    return device_type.catalog, " ".join(device_type.notes)


def test_a_menu_from_source():
    found = menu_summary.as_json(
        from_source(
            VALUES
            + """MENU old { LABEL "Old"; STYLE PAGE; ITEMS { a } }
            root LIKE MENU old {
                VALIDITY IF (PARAM.N == 1) { TRUE; } ELSE { FALSE; }
                REDEFINE ITEMS {
                    PARAM.A (READ_ONLY) COLUMNBREAK "Text", PARAM.CURVE[2], BLOCK.BLOCK_TAG,
                    IF (n) { PARAM.A, old }
                    ELSE { SELECT (a) { CASE 1: CASE 2: PARAM.N; DEFAULT: SEPARATOR } }
                    b[0].METHOD.ZERO
                }
            }""",
            "a n curve",
        )
    )["menus"][1]
    assert (found["label"], found["style"], found["validity"]) == ("Old", "PAGE", "conditional")
    assert [" ".join(map(str, item.values())) for item in found["items"]] == [
        *("parameter A 1", "columnbreak", "text Text", "parameter CURVE[2]", "variable BLOCK.BLOCK_TAG"),
        *("parameter A True", "menu old True", "parameter N True", "separator True", "method b[0].ZERO"),
    ]


def test_graphics_from_source():
    catalog, notes = source(
        r"""MENU root { ITEMS { g } }
        AXIS x { MIN_VALUE 1; MAX_VALUE PARAM.A; SCALING LOGARITHMIC; }
        WAVEFORM w { TYPE XY { X_VALUES { 1, 2, 3 } Y_VALUES { curve } NUMBER_OF_POINTS 2; }
                     LINE_TYPE HIGH_LIMIT; KEY_POINTS { X_VALUES { 1 } Y_VALUES { a } } INIT_ACTIONS { m } }
        GRAPH g { X_AXIS x; HEIGHT LARGE; MEMBERS { W, w; } }
        CHART c { TYPE VERTICAL_BAR; CYCLE_TIME 2 * 250; MEMBERS { } }
        GRID t { ORIENTATION HORIZONTAL; HANDLING READ;
                 VECTORS { { "Name", "x", 5, a }, { "Curve", curve } } }
        IMAGE i { PATH IF (PARAM.N) { "Pictures\\on.png"; } ELSE { "on.png"; } LINK root; }
        METHOD m { DEFINITION { x[i] += 1; /* } */ f([some_text]); } }""",
        **{"ON.png": PNG},
    )
    wave, grid = catalog.get("w", Waveform), catalog.get("t", Grid)
    assert (wave.type, wave.x_values, wave.points, wave.is_limit) == (WaveType.XY, (1, 2, 3), 2, True)
    assert wave.key_x_values == (1,) and list(wave.actions) == [When.INIT]
    assert (catalog.items["c"].type, catalog.items["c"].cycle_ms) == (ChartType.VERTICAL_BAR, 500)
    assert (grid.horizontal, grid.writable, grid.vectors[0].values[:2]) == (True, False, ("x", 5))
    assert catalog.items["i"].picture.then == PNG and catalog.items["x"].logarithmic
    assert catalog.get("m", Method).source == '{ x[i] += 1; /* } */ f( "some text" ); }' and not notes


@pytest.mark.parametrize(
    ("broken", "word"),
    [
        ("STYLE POPUP;", "POPUP is not known"),
        ("VALIDITY IF (1 +) { TRUE; }", "line 5"),
        ("HELP 7 7;", "expected a text"),
        ("COLOUR { 1, 2 }", "COLOUR"),
    ],
)
def test_a_broken_attribute_in_source_costs_only_itself(broken, word):
    catalog, notes = source(f'\nMENU root {{ LABEL "Root"; {broken} ITEMS {{ a }} }}')
    menu = catalog.get("root", Menu)
    assert (menu.label, len(menu.entries), menu.validity) == ("Root", 1, True) and word in notes


def test_broken_items_in_source_leave_the_parameters():
    items = """MENU root { STYLE TABLE; } MENU root { } REFRESH r { a b } IMAGE i { PATH "gone.gif"; }
        LIST l { TYPE a; } VARIABLE v { TYPE FLOAT; POST_READ_ACTIONS { 7 } }"""
    device_type = from_source(VALUES + items, "a v", "MENU_ITEMS { root, lost } METHOD_ITEMS { 5 }")
    assert list(device_type.by_slot["TB1"].by_name)[6:] == ["A", "V"]
    assert device_type.catalog.items["root"].style is Style.TABLE
    notes = " ".join(device_type.notes)
    assert "TB1 lists menus or methods that are missing: lost." in notes
    assert all(
        w in notes for w in ("second root", "refresh r", "gone.gif is missing", "list l", "of v", "of b")
    )


def test_a_blocks_list_can_be_edited():
    items = """MENU x { } MENU y { } MENU z { } BLOCK old { PARAMETERS { A, a; } MENU_ITEMS { x, y } }
        new LIKE BLOCK old { MENU_ITEMS { DELETE x; ADD z; } }"""
    assert read_source(VALUES + items).blocks[1].items.lists == ("y", "z")


def test_an_image_is_imported_with_its_source(tmp_path):
    files = source_files(
        f'{VALUES} IMAGE i {{ PATH "art/Dial.png"; }} MENU root {{ ITEMS {{ i }} }}', "a", ""
    )
    (tmp_path / "art").mkdir()
    for name, data in (files | {"art/dial.png": PNG}).items():
        (tmp_path / name).write_bytes(data)
    perform_import(plan_import([tmp_path]))
    assert Library().get("FFFFFF/00D1/010201").catalog.items["i"].picture == PNG


def test_roots_are_known_by_name_and_by_who_lists_them():
    items = "MENU own { ITEMS { inner } } MENU inner { } MENU HH_Device_Root_Menu_x { ITEMS { own } }"
    items += "MENU one { ITEMS { two } } MENU two { ITEMS { one } } MENU diagnostics_root_menu { }"
    found = roots(from_source(VALUES + items, "a", "MENU_ITEMS { own, inner, one, two }"))
    assert [(root.menu.name, root.role, root.block) for root in found] == [
        ("own", "other", "b"),
        ("HH_Device_Root_Menu_x", "device", "b"),
        ("one", "other", "b"),
        ("two", "other", "b"),
        ("diagnostics_root_menu", "diagnostic", ""),
    ]


def test_a_label_that_says_nothing_gives_way_to_the_name():
    items = """VARIABLE f { LABEL "float"; TYPE FLOAT; }
        VARIABLE u { LABEL "Unsigned8"; TYPE UNSIGNED_INTEGER; }
        VARIABLE l { LABEL "Limit"; TYPE FLOAT; } VARIABLE g { LABEL "Float switch"; TYPE FLOAT; }
        RECORD r { MEMBERS { GAIN, f; COUNT, u; HIGH, l; LOW, l; SWITCH, g; } }"""
    members = from_source(items, "r", "").by_slot["TB1"].by_name["R"].members
    assert [member.label for member in members] == ["GAIN", "COUNT", "HIGH", "LOW", "Float switch"]


def test_the_bundled_menus_show_only_what_their_devices_have():
    library, with_menus = Library(), set()
    for each in library.list():
        sheet = sheet_of(library.get(each.key))
        tree, _ = read_outline(sheet, top(sheet), lambda block, name: zero(block.by_name[name].data_type))
        text = "\n".join(lines(tree))
        assert not any(words in text for words in ("has no value", "not in this device", "cannot be shown"))
        assert not [note for note in sheet.device_type.notes if "passed over" in note]
        assert "Under no root" not in "\n".join(menu_summary.outline(sheet.device_type))
        with_menus |= {each.key[:11]} if "(chart)" in text else set()
    assert with_menus >= {"48574C/0003", "FFFFFF/0001", "594543/0003", "594543/0008", "000320/0017"}
