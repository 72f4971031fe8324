"""Hostile and damaged DD source: the only outcomes are a result or our own error."""

import random
import re
from contextlib import suppress

import pytest

from fbconfig.errors import InputError
from fbconfig.library.formats.eddl import read_source
from fbconfig.library.formats.eddl.loader import MAX_SOURCE_BYTES
from tests.support.eddl import TANK, encoded, read

_DOUBLING = "#define A0 x x\n" + "".join(f"#define A{n + 1} A{n} A{n}\n" for n in range(40)) + "A40"
_PASTING = "#define P(x) x##x\n#define Q(x) P(x)\n" + "Q(" * 40 + "a" + ")" * 40
_COPYING = "#define M(x) " + "x " * 500 + "\n" + "M(M(M(M(a))))"
_LIMIT = "VARIABLE x {{ TYPE FLOAT {{ MIN_VALUE {}; }} }}"


@pytest.mark.parametrize(
    ("items", "words"),
    [
        (_DOUBLING, "macros expand to more than"),
        (_PASTING, "macros expand to more than"),
        (_COPYING, "macros expand to more than"),
        ("#define M(x) x\n" + "M(" * 300 + ")" * 300, "macros are nested more than"),
        ('#include "main.ddl"', "include itself"),
        ("#if 1 << 99999999999\n#endif", "cannot be worked out"),
        (_LIMIT.format("(" * 5000 + "1" + ")" * 5000), "nested more than"),
        (_LIMIT.format("-" * 5000 + "1"), "nested more than"),
        (_LIMIT.format("a" + " + a" * 5000), "more than 100 operators"),
        (_LIMIT.format("9" * 5000), "expected a number"),
        (_LIMIT.format("IF (a) { " * 500 + "1;" + "}" * 500), "nested more than"),
        (_LIMIT.format("SELECT (a) { " + "CASE 1: 1; " * 2000 + "}"), "limit of 1000 cases"),
        (_LIMIT.format("SELECT (a) { CASE 1: CASE 2: " * 40 + "1;" + "}" * 40), "limit of 1000 cases"),
        ("VARIABLE x { " + "TYPE FLOAT { " * 500 + "}" * 501, "nested more than"),
        ("".join(f"a{n} LIKE VARIABLE a{n + 1} {{ }}\n" for n in range(2000)), "chain is over the limit"),
        ("".join(f"BLOCK b{n} {{ }}\n" for n in range(300)), "limit of 256 blocks"),
        (" " * MAX_SOURCE_BYTES, "larger than the limit"),
    ],
    ids=lambda value: value[:20],
)
def test_limits(items, words):
    with pytest.raises(InputError, match=words):
        read(items)


@pytest.mark.parametrize("path", ["../secret.h", "sub/../../secret.h", "..\\secret.h", "{}", "C:secret.h"])
def test_includes_stay_inside_the_imported_folder(path, tmp_path, monkeypatch):
    (tmp_path / "secret.h").write_text("VARIABLE leaked { TYPE FLOAT; }")
    (tmp_path / "dd").mkdir()
    monkeypatch.chdir(tmp_path / "dd")
    with pytest.raises(InputError, match="outside the imported folder"):
        read(f'#include "{path.format((tmp_path / "secret.h").as_posix())}"')


def test_a_huge_array_is_left_out():
    description = read("""
        VARIABLE a { TYPE OCTET (4000) { DEFAULT_VALUE 0; } }
        ARRAY b { TYPE a; NUMBER_OF_ELEMENTS 4000000000; } ARRAY c { TYPE a; NUMBER_OF_ELEMENTS 4000; }
        BLOCK k { PARAMETERS { B, b; C, c; } }""")
    assert description.blocks[0].parameters == ()
    assert len(description.notes) == 2


_WORDS = 'IF ELSE SELECT CASE DEFAULT LIKE ADD DELETE REDEFINE TYPE MEMBERS { } ( ) ; , " 0 -1 1e99 [ # a.b'


def _damaged(text, chance):
    pieces = re.split(r"(\w+|\S)", text)
    for _ in range(chance.randint(1, 3)):
        at = chance.randrange(1, len(pieces), 2)
        pieces[at] = chance.choice(
            ["", chance.choice(pieces), chance.choice(_WORDS.split()), f"{pieces[at]} {pieces[at]}"]
        )
    return "".join(pieces)


def _read_and_evaluate(name, files):
    with suppress(InputError):
        for block in read_source(name, files).blocks:
            for parameter in block.parameters:
                parameter.given({"LENGTH_UNIT": 1010, "HEIGHT": float("nan"), "MODE_BLK": {"TARGET": 8}})
        return True
    return False


@pytest.mark.parametrize("seed", range(3))
def test_fuzzed_source(seed):
    chance = random.Random(seed)
    light = TANK | {"Tank.ddl": TANK["Tank.ddl"].replace("    BLOCK __resource_block_2;\n", "")}
    outcomes = set()
    for _ in range(60):
        name = chance.choice(list(light))
        outcomes.add(_read_and_evaluate("Tank.ddl", encoded(light | {name: _damaged(light[name], chance)})))
    assert outcomes == {True, False}
