import math

import pytest

from fbconfig.errors import InputError
from fbconfig.library.menus import LOCAL, Style
from fbconfig.online.menus import pictures, search
from fbconfig.online.menus.layout import MAX_PARTS, arrange, links, top
from tests.support.menus import EXPECTED, from_source, name_of, names, panel_of, sample, sheet_of, spot

ABC = "".join(f'VARIABLE {name} {{ LABEL "{name}"; TYPE FLOAT; }}' for name in "acde")


def panel(menus, **held):
    return panel_of(sheet_of(from_source(ABC + menus, "a c d e"), **held))


@pytest.mark.parametrize("view", EXPECTED["views"], ids=lambda view: f"{view['menu']} {view['device']}")
def test_the_samples_views(view):
    ((path, value),) = view["device"].items()
    name, _, member = path.partition(".")
    sheet = sheet_of(sample(), **{name: {member: value} if member else value})
    assert names(panel_of(sheet, view["menu"])) == view["shown"]


def test_what_cannot_be_worked_out_is_shown_and_an_edit_settles_it():
    sheet = sheet_of(sample())
    assert names(panel_of(sheet, "application_group")) == ["APPLICATION", "DENSITY", "FLOW_CUTOFF", "DAMPING"]
    sheet.edit(spot("APPLICATION"), 1)
    assert names(panel_of(sheet, "application_group")) == ["APPLICATION", "DENSITY", "DAMPING"]


def test_rows_and_columns_without_the_empty_ones():
    items = "COLUMNBREAK a c COLUMNBREAK d ROWBREAK ROWBREAK e COLUMNBREAK ROWBREAK"
    rows = panel(f"MENU root {{ ITEMS {{ {items} }} }}").rows
    assert [[list(map(name_of, column)) for column in row] for row in rows] == [[["A", "C"], ["D"]], [["E"]]]


def test_a_menu_without_a_style_takes_it_from_its_place():
    menus = """MENU root { ITEMS { list } } MENU list { ITEMS { form } } MENU form { ITEMS { a page } }
        MENU page { ITEMS { group } } MENU group { ITEMS { inner } } MENU inner { ITEMS { c deep stray } }
        MENU deep { ITEMS { d } } MENU stray { STYLE PAGE; ITEMS { e } }"""
    sheet = sheet_of(from_source(ABC + menus, "a c d e"))
    (root,) = links(sheet, top(sheet, "TB1"))
    (listing,) = links(sheet, root)
    (form,) = links(sheet, listing)
    (page,) = arrange(sheet, form).pages
    (group,) = arrange(sheet, page).parts()
    (inner,) = group.parts()
    _, deep, stray = inner.parts()
    found = [each.style for each in (root, listing, form, page, group.shown, inner.shown, deep, stray.shown)]
    assert [style.name for style in found] == [
        "MENU",
        "MENU",
        "WINDOW",
        "PAGE",
        "GROUP",
        "GROUP",
        "DIALOG",
        "GROUP",
    ]
    assert stray.shown.window == form and deep.window == deep


def test_menus_that_contain_themselves_or_multiply_end():
    assert names(panel("MENU root { ITEMS { a root g } } MENU g { STYLE GROUP; ITEMS { root g c } }")) == [
        "A",
        "g",
    ]
    chain = "".join(f"MENU m{n} {{ STYLE GROUP; ITEMS {{ a m{n + 1} m{n + 1} }} }}" for n in range(40))
    found = panel(
        f"MENU root {{ ITEMS {{ m0 all }} }} {chain} COLLECTION all {{ MEMBERS {{ X, all; Y, all; }} }}"
    )
    assert 100 < repr(found).count("Field(") <= MAX_PARTS


def test_collections_item_arrays_and_values_that_the_block_lacks():
    menus = """COLLECTION OF VARIABLE both { MEMBERS { ONE, a; TWO, c; } }
        VARIABLE far { LABEL "Far"; TYPE FLOAT; }
        ITEM_ARRAY pick OF VARIABLE { ELEMENTS { 1, d; 2, e; } }
        MENU root { ITEMS { both, both.TWO, pick[PARAM.A + 1], far, PARAM.GONE, b[3].PARAM.A } }"""
    assert names(panel(menus, A=1.0)) == [
        *("A", "C", "C", "E", "Far has no value in this block.", "GONE has no value in this block."),
        "b[3].PARAM.A is not in this device.",
    ]


def test_an_invalid_value_is_hidden_wherever_it_is_listed():
    items = """VARIABLE v { TYPE FLOAT; VALIDITY PARAM.A > 0; } RECORD r { MEMBERS { V, v; W, a; } }
        RECORD never { VALIDITY FALSE; MEMBERS { W, a; } } MENU root { ITEMS { PARAM.R, PARAM.NEVER.W } }"""
    device_type = from_source(ABC + items, "a r never")
    for value, wanted in ((0.0, ["R.W"]), (1.0, ["R.V", "R.W"])):
        (record,) = panel_of(sheet_of(device_type, A=value)).parts()
        assert names(record) == wanted


def test_one_menu_serves_two_blocks_and_a_method_runs_at_home():
    mode, _, restart, self_test = panel_of(sheet_of(sample()), "running_page", "RB").parts()
    assert next(mode.parts()).spot == spot("MODE_BLK.TARGET", "RB")
    assert (restart.slot, self_test.slot) == ("RB", "TB1")


def test_the_devices_menus_reach_across_blocks():
    sheet = sheet_of(sample())
    whole = links(sheet, top(sheet))[0]
    *fields, method = arrange(sheet, links(sheet, whole)[0]).parts()
    assert [field.label for field in fields] == ["TB1 · Reading", "AI1 · Output", "AI2 · Output"]
    assert method.slot == "TB1"


def test_an_edited_unit_is_not_shown_beside_values_that_are_still_in_the_old_one():
    scale = {"EU_100": 10.0, "EU_0": 0.0, "UNITS_INDEX": 1133, "DECIMAL": 1}
    sheet = sheet_of(sample(), PRIMARY_VALUE_RANGE=scale)
    sheet.edit(spot("PRIMARY_VALUE_RANGE.UNITS_INDEX"), 1137)
    spots = spot("PRIMARY_VALUE.VALUE"), spot("PRIMARY_VALUE_RANGE.EU_100")
    assert [sheet.unit(each, sheet.line(each)) for each in spots] == ["kPa", "bar"]


def test_edits_are_checked_and_a_local_value_goes_nowhere():
    sheet = sheet_of(sample(), DAMPING=1.0)
    with pytest.raises(InputError, match="DAMPING is -1, below its minimum"):
        sheet.edit(spot("DAMPING"), -1.0)
    with pytest.raises(InputError, match="cannot be edited"):
        sheet.edit(spot("SENSOR_TEMP"), 1.0)
    sheet.edit(spot("DAMPING"), 2.0)
    sheet.edit(spot("DAMPING"), 1.0)
    sheet.edit(note := spot("NOTE_TO_SELF", area=LOCAL), "Hello")
    assert sheet.value(note) == "Hello" and not sheet.edits


def test_charts_graphs_and_grids():
    held = {"CURVE_IN": [0.0, 10.0, 20.0, 30.0, 40.0], "CURVE_OUT": [0.0, 1.0, 4.0, 9.0, 16.0]}
    scale = {"EU_100": 2.0, "EU_0": -2.0, "UNITS_INDEX": 1137, "DECIMAL": 1}
    sheet = sheet_of(sample(), **held, PRIMARY_VALUE_RANGE=scale, PRIMARY_VALUE={"STATUS": 128, "VALUE": 1.5})
    items = sheet.device_type.catalog.items
    pressure, warmth = pictures.needles(sheet, "TB1", items["history_chart"])
    assert (pressure.text, pressure.trace.ruler.low, pressure.trace.colour) == ("1.5 bar", -2, 0x2060C0)
    assert warmth.value is None and pictures.timing(sheet, "TB1", items["history_chart"]) == (0.5, 120)
    sheet.edit(spot("CURVE_OUT.2"), 2.0)
    _, (curve, even) = pictures.curves(sheet, "TB1", items["curve_graph"])
    assert (curve.xs[1], curve.ys[1], even.xs) == (10, 2, (0, 25, 50, 75, 100))
    assert pictures.vectors(sheet, "TB1", items["curve_grid"])[1][1][4].spot == spot("CURVE_OUT.5")
    assert math.isnan(pictures.curves(sheet_of(sample()), "TB1", items["curve_graph"])[1][0].ys[0])


@pytest.mark.parametrize(
    ("values", "unit", "ends"),
    [([0], "", (0, 1)), ([37], "%", (0, 100)), ([3.3], "bar", (0, 4)), ([-0.1, 55], "", (-12, 60))],
)
def test_a_gauge_without_an_axis_is_scaled_to_its_data(values, unit, ends):
    assert pictures.round_ends(values, unit) == pytest.approx(ends)
    assert pictures.round_ends([*values, *ends], unit) == pytest.approx(ends)


def test_a_search_covers_the_menus_and_the_table_and_puts_nothing_in_view():
    sheet = sheet_of(sample())
    hits = {hit.name: hit for hit in reversed(search.index(sheet, top(sheet, "TB1")))}
    assert hits["DAMPING"].path == "Configure › Setup › Basics › Measuring › Application"
    assert hits["DAMPING"].where.window.style is Style.WINDOW
    assert hits["ALERT_KEY"].where is None and hits["MODE_BLK"].where is None and "CURVE_IN" not in hits
    assert not sheet.in_view
