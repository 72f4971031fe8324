import codecs
import re

import pytest

from fbconfig.errors import InputError
from fbconfig.library.assemble.standard import match_block
from fbconfig.library.description import depends_on
from fbconfig.library.formats import eddl
from fbconfig.library.model import Role
from fbconfig.library.store.importing.add_files import perform_import, plan_import
from fbconfig.library.store.library import Library
from fbconfig.protocol.datatypes import Kind, Mode
from tests import DATA
from tests.support.eddl import HEADER, STANDARD, TANK, encoded, parameter, read


@pytest.fixture(scope="module")
def tank():
    return eddl.read_source("Tank.ddl", encoded(TANK), dictionary={"flags_label": "|en|Flags"})


@pytest.fixture(scope="module")
def level(tank):
    return {each.name: each for each in tank.blocks[-1].parameters}


def test_the_identity_comes_through_the_preprocessor(tank):
    assert (tank.manufacturer, tank.device_type, tank.device_revision, tank.dd_revision) == (
        0xFFFFFF,
        0xD1,
        1,
        2,
    )
    assert eddl.identity("Tank.ddl", encoded(TANK)) == (0xFFFFFF, 0xD1, 1, 2)
    assert eddl.identity("inc/defs.h", encoded(TANK)) is None


def test_the_header_may_come_from_an_include_and_an_import_is_no_header():
    files = encoded(
        {"a.ddl": '#include "h"', "h": HEADER, "b.ddl": f"#include <gone>\nIMPORT {HEADER} {{ }}"}
    )
    assert [eddl.identity(name, files) for name in ("a.ddl", "b.ddl")] == [(0xFFFFFF, 0xD1, 1, 2), None]


def test_parameters_have_their_places_sizes_and_texts(level):
    own = [(p.name, p.offset, p.size, p.label) for p in list(level.values())[6:]]
    assert own == [
        ("HEIGHT", 7, 4, "Tank height"),
        ("OFFSET", 8, 4, "Offset"),
        ("LENGTH_UNIT", 9, 2, "Length unit"),
        ("LEVEL", 10, 4, "Manual level"),
        ("FLAGS", 11, 2, "Flags"),
        ("TABLE", 12, 40, "Strapping table"),
    ]
    assert level["HEIGHT"].help == "Sets height."
    assert level["LENGTH_UNIT"].labels == {"de": "Längeneinheit"}


def test_masks_become_bit_numbers(level):
    assert level["FLAGS"].choices == {0: "Echo lost", 15: "Full"}
    assert not level["FLAGS"].writable


def test_a_unit_relation_may_drop_commas_and_name_items(level):
    assert level["LENGTH_UNIT"].is_unit
    assert {level[name].unit_from for name in ("HEIGHT", "OFFSET", "TABLE")} == {"LENGTH_UNIT"}


def test_limits_follow_other_parameters(level):
    height = level["HEIGHT"]
    assert depends_on(height) == {"LENGTH_UNIT"}
    assert [height.given({"LENGTH_UNIT": unit}).maximum for unit in (1010, 1018, 1019)] == [30, 98.5, None]
    assert height.maximum is None
    assert level["LEVEL"].given({"HEIGHT": 10.0}).maximum == 15
    assert level["TABLE"].given({"LENGTH_UNIT": 1010}).element.maximum == 30


def test_handling_that_tests_the_mode_gives_a_write_mode(level):
    manual = level["LEVEL"]
    assert (manual.writable, manual.write_mode) == (True, Mode.Man)
    assert not manual.given({"MODE_BLK": {"TARGET": Mode.Auto}}).writable
    assert manual.given({"MODE_BLK": {"TARGET": Mode.OOS}}).writable


def test_a_redefinition_reaches_the_imported_block_but_not_the_standard(tank):
    channel = tank.block(0x800201D0).parameters[14]
    assert (channel.size, channel.choices) == (2, {1: "Level", 2: "Distance"})
    untouched = read(STANDARD + " { BLOCK __analog_input_block; }")
    assert untouched.blocks[0].parameters[14].choices == {}


def test_nothing_of_the_tank_is_passed_over(tank):
    assert tank.notes == ()


@pytest.mark.parametrize(
    ("written", "kind", "size"),
    [
        ("INTEGER", Kind.INTEGER8, 1),
        ("INTEGER (4)", Kind.INTEGER32, 4),
        ("UNSIGNED_INTEGER (2)", Kind.UNSIGNED16, 2),
        ("FLOAT", Kind.FLOAT, 4),
        ("ENUMERATED", Kind.UNSIGNED8, 1),
        ("BIT_ENUMERATED (4)", Kind.BIT_STRING, 4),
        ("BITSTRING (16)", Kind.BIT_STRING, 2),
        ("VISIBLE (32)", Kind.VISIBLE_STRING, 32),
        ("PASSWORD (8)", Kind.VISIBLE_STRING, 8),
        ("OCTET (3)", Kind.OCTET_STRING, 3),
        ("EUC (6)", Kind.OCTET_STRING, 6),
        ("BOOLEAN", Kind.BOOLEAN, 1),
        ("DATE_AND_TIME", Kind.DATE, 7),
        ("TIME", Kind.TIME_OF_DAY, 6),
        ("DURATION", Kind.TIME_DIFFERENCE, 6),
        ("TIME_VALUE", Kind.TIME_VALUE, 8),
    ],
)
def test_types(written, kind, size):
    found = parameter(f"VARIABLE x {{ TYPE {written}; }}").data_type
    assert (found.kind, found.size) == (kind, size)


def test_a_record_takes_role_and_access_from_its_members():
    found = parameter("""
        VARIABLE s { CLASS OUTPUT & DYNAMIC; HANDLING READ; TYPE ENUMERATED; }
        VARIABLE v { CLASS OUTPUT & DYNAMIC; TYPE FLOAT; }
        RECORD x { MEMBERS { STATUS, s; VALUE, v; } }""")
    assert (found.role, found.dynamic, found.writable, found.size) == (Role.OUTPUT, True, True, 5)
    assert [(m.name, m.offset, m.writable) for m in found.members] == [
        ("STATUS", 1, False),
        ("VALUE", 2, True),
    ]


def test_like_clones_with_edits_and_may_point_forward():
    items = """
        x LIKE VARIABLE old {
            REDEFINE LABEL "New"; DELETE HELP;
            TYPE ENUMERATED { DELETE 0; REDEFINE { 1, "One" } ADD { 3, "c" } }
        }
        VARIABLE old { LABEL "Old"; HELP "h"; TYPE ENUMERATED (2) { { 0, "z" }, { 1, "a" }, { 2, "b" } } }"""
    new, old = parameter(items), parameter(items, "old")
    assert (new.label, new.help, new.size, new.choices) == ("New", "", 2, {1: "One", 2: "b", 3: "c"})
    assert (old.label, old.choices) == ("Old", {0: "z", 1: "a", 2: "b"})


def test_a_redefined_type_drops_the_old_limits():
    found = parameter("""
        VARIABLE old { TYPE FLOAT { MIN_VALUE 1; DEFAULT_VALUE 2; } }
        x LIKE VARIABLE old { REDEFINE TYPE INTEGER (2) { MAX_VALUE 010 + 0x10; } }""")
    assert (found.size, found.minimum, found.maximum, found.default) == (2, None, 24, None)


def test_conditional_choices_units_and_statements():
    found = parameter("""
        VARIABLE x {
            CONSTANT_UNIT SELECT (PARAM.A) { CASE 1: CASE 2: "m"; DEFAULT: { "ft"; } }
            IF (PARAM.A == 1) { HANDLING READ; } ELSE IF (PARAM.A == 2) { HANDLING READ & WRITE; }
            TYPE ENUMERATED {
                { 0, "Always" },
                IF (PARAM.A > 1) { { 1, "Big" }, { 2, "Bigger" } } ELSE { { 3, "Small" } }
                SELECT (PARAM.B[2]) { CASE 7: { 4, "Seven" } }
            }
        }""")
    assert set(found.choices) == {0, 1, 2, 3, 4}
    one, three = found.given({"A": 1, "B": [0, 7]}), found.given({"A": 3, "B": [7, 0]})
    assert (one.unit, one.writable, set(one.choices)) == ("m", False, {0, 3, 4})
    assert (three.unit, three.writable, set(three.choices)) == ("ft", True, {0, 1, 2})


def test_import_from_another_file_with_every_kind_of_redefinition():
    base = """MANUFACTURER 5, DEVICE_TYPE 1, DEVICE_REVISION 1, DD_REVISION 1
        VARIABLE a { LABEL "A"; HELP "kept?"; TYPE FLOAT; }
        VARIABLE b { TYPE FLOAT; } VARIABLE c { TYPE FLOAT; }
        BLOCK one { PARAMETERS { A, a; B, b; C, c; } } BLOCK two { PARAMETERS { A, a; } }"""
    description = read(
        """IMPORT MANUFACTURER 5, DEVICE_TYPE 1, DEVICE_REVISION 1, DD_REVISION 1 {
            EVERYTHING;
            REDEFINITIONS {
                REDEFINE VARIABLE a { LABEL "A2"; TYPE BOOLEAN; }
                DELETE BLOCK two;
                BLOCK one { PARAMETERS { DELETE B; REDEFINE C, d; ADD E, b; } }
            }
        }
        VARIABLE d { TYPE VISIBLE (9); }""",
        **{"lib/Base.DDL": base},
    )
    (block,) = description.blocks
    assert [(p.name, p.offset, p.size) for p in block.parameters] == [("A", 1, 1), ("C", 2, 9), ("E", 3, 4)]
    assert (block.parameters[0].label, block.parameters[0].help) == ("A2", "")


def test_a_parameter_that_cannot_be_sized_is_listed_and_keeps_the_others_in_place():
    description = read("""
        VARIABLE a { TYPE DOUBLE; } VARIABLE c { TYPE FLOAT; }
        BLOCK k { PARAMETERS { A, a; B, missing; C, c; IF (PARAM.C) { D, c; } E, c; } }""")
    assert [(p.name, p.offset) for p in description.blocks[0].parameters] == [("C", 3)]
    conditional, double, missing = description.notes
    assert "after number 3 are left out" in conditional
    assert "A of k is not read" in double and "DOUBLE" in double
    assert "B of k is not read" in missing and "missing" in missing


def test_newer_headers_and_items_are_stepped_over():
    description = read(
        f"""EDD_PROFILE 1, MANUFACTURER_EXT "x"
        {STANDARD} {{ VARIABLES & MENUS; COLLECTION OF VARIABLE gone; MENU __root; }}
        ITEM_ARRAY OF VARIABLE list {{ ELEMENTS {{ 1, a; }} }} ARRAY OF RECORD more {{ }}
        METHOD add(int a, int &b) {{ TYPE int; DEFINITION {{ return a + b; }} }}
        REFRESH again {{ a, b : c }} copy LIKE MENU root {{ }}
        VARIABLE a {{ VALIDITY IF (1) {{ TRUE; }} ELSE {{ FALSE; }} RESPONSE_CODES codes; TYPE FLOAT; }}
        BLOCK k {{ PARAMETERS {{ ST_REV, __st_rev; A, a; }} }}"""
    )
    assert [parameter.size for parameter in description.blocks[0].parameters] == [2, 4]
    assert "1 EDD_PROFILE" in description.notes[0] and "copy is LIKE root" in description.notes[1]
    assert description.blocks[0].items.catalog.items["add"].has_signature


def test_views_come_in_index_order():
    description = read("""
        VARIABLE a { TYPE FLOAT; }
        VARIABLE_LIST first { MEMBERS { M, PARAM.A; } } VARIABLE_LIST second { MEMBERS { M, a; N, PARAM.B; } }
        VARIABLE b { TYPE FLOAT; }
        BLOCK k { PARAMETERS { A, a; B, b; } PARAMETER_LISTS { VIEW_2, second; VIEW_1, first; } }""")
    assert description.blocks[0].views == (("A",), ("A", "B"))


def test_of_two_blocks_that_fit_a_cff_neither_is_taken():
    parameters = "PARAMETERS { A, a; B, a; C, a; D, a; E, a; F, a; G, a; }"
    one = read(f"VARIABLE a {{ TYPE FLOAT; }} BLOCK one {{ {parameters} }}")
    two = read(f"VARIABLE a {{ TYPE FLOAT; }} BLOCK one {{ {parameters} }} BLOCK two {{ {parameters} }}")
    assert match_block(one, 0x20000, "TB", 8).name == "one"
    assert match_block(one, 0x20000, "TB", 9) is None
    assert match_block(two, 0x20000, "TB", 8) is None
    mixed = read(f"""VARIABLE a {{ TYPE FLOAT; }} VARIABLE o {{ CLASS OUTPUT; TYPE FLOAT; }}
        BLOCK one {{ {parameters} }} BLOCK two {{ {parameters.replace("G, a", "G, o")} }}""")
    assert [match_block(mixed, 0x20000, kind, 8).name for kind in ("TB", "FB")] == ["one", "two"]


@pytest.mark.parametrize(
    "dress",
    [
        lambda text: text.replace("\n", "\r\n").encode() + b"\x1a",
        lambda text: codecs.BOM_UTF8 + text.encode(),
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("latin-1"),
    ],
)
def test_files_as_people_have_them(tank, dress):
    files = {name: dress(text) for name, text in TANK.items()}
    assert eddl.read_source("Tank.ddl", files, dictionary={"flags_label": "|en|Flags"}) == tank


@pytest.mark.parametrize(
    ("items", "words"),
    [
        ('VARIABLE x {\nLABEL "open;\n}', "line 3: a text or a comment is not closed"),
        ("\n/* open", "line 3: a text or a comment is not closed"),
        ("#define A\n\n/* open", "line 4: this comment is not closed"),
        ("\nVARIABLE x { TYPE FLOAT;", "line 3: this '{' is never closed"),
        ('VARIABLE x {\nLABEL "a"\nTYPE FLOAT; }', "line 4: expected ';', but found 'TYPE'"),
        ("VARIABLE x { TYPE FLOAT { MIN_VALUE * 2; } }", "line 2: expected a number"),
        ("VARIABLE x { }\nRECORD x { }", r"line 3: x is already defined \(main.ddl, line 2\)"),
        ("x LIKE VARIABLE y { }", "no such VARIABLE"),
        ("x LIKE VARIABLE y { } y LIKE VARIABLE x { }", "is LIKE itself"),
        ("VARIABLE y { TYPE ENUMERATED; } x LIKE VARIABLE y { TYPE ENUMERATED { DELETE 3; } }", "no entry 3"),
        ("VARIABLE a { TYPE FLOAT; } BLOCK b { PARAMETERS { A, a; A, a; } }", "two parameters named A"),
        (
            "VARIABLE a { TYPE INTEGER { DEFAULT_VALUE 128; } } BLOCK b { PARAMETERS { A, a; } }",
            "does not fit",
        ),
        (STANDARD + " { REDEFINITIONS { VARIABLE nothing { } } }", "has no VARIABLE nothing to change"),
        (STANDARD.replace("R 0", "R 7") + " { EVERYTHING; }", "000007/0002/0107 cannot be imported"),
        (f"IMPORT {HEADER} {{ EVERYTHING; }}", "form a circle"),
        ('\n#include "gone.h"', "line 3: the included file gone.h is missing"),
        ("#error Not for this host", "line 2: #error Not for this host"),
        ("#ifdef X\n", "line 2: Unterminated #ifdef X"),
        ("#ifdef\n#endif", "line 2: this preprocessor directive or macro is malformed"),
        ("#if 1 / 0\n#endif", "line 2: this condition cannot be worked out"),
    ],
)
def test_a_fault_is_named_with_its_file_and_line(items, words):
    with pytest.raises(InputError, match=words) as raised:
        read(items)
    assert str(raised.value).startswith("main.ddl, line ")


def test_a_fault_in_an_include_names_that_file():
    with pytest.raises(InputError, match=r"parts/x\.h, line 3: expected a name"):
        read('#include "X.H"', **{"parts/x.h": "/* two\n lines */\nVARIABLE 7 { }"})


def test_a_folder_of_source_and_a_cff_imports_whole(tmp_path):
    for name, data in encoded(TANK).items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(data)
    cff = (DATA / "samples/FFFFFF/00A1/010101.cff").read_text(encoding="latin-1")
    cff = re.sub(r"(?im)^(DEV_TYPE\s*=).*", r"\1 0x00D1", cff)
    cff = re.sub(r"(?im)^(Num_Of_Parms\s*=\s*)33", r"\g<1>13", cff)
    (tmp_path / "010201.cff").write_text(re.sub(r"(?im)^(Num_Of_Parms\s*=\s*)38", r"\g<1>37", cff), "utf-8")
    perform_import(plan_import([tmp_path]))
    library = Library()
    (key,) = library.keys_in("FFFFFF/00D1")
    blocks = library.get(key).by_slot
    assert blocks["TB1"].by_name["HEIGHT"].given({"LENGTH_UNIT": 1010}).maximum == 30
    assert blocks["AI2"].by_name["CHANNEL"].choices == {1: "Level", 2: "Distance"}

    (tmp_path / "010201.cff").unlink()
    (tmp_path / "010202.cff").write_text(re.sub(r"(?im)^(Num_Of_Parms\s*=\s*)13", r"\g<1>14", cff), "utf-8")
    perform_import(plan_import([tmp_path]))
    notes = " ".join(Library().get("FFFFFF/00D1/" + key[-6:-2] + "02").notes)
    assert "no block that alone has 13 parameters, so only the standard parameters of TB1" in notes


def test_the_example_in_the_manual():
    page = (DATA.parents[1] / "docs/reference/bundled-devices.md").read_text(encoding="utf-8")
    example = page.split("```")[1]
    height = eddl.read_source("a.ddl", {"a.ddl": example.encode()}).blocks[-1].parameters[-1]
    assert (height.name, height.offset, height.write_mode) == ("TANK_HEIGHT", 13, Mode.OOS)
