import pytest

from fbconfig.errors import InputError
from fbconfig.library.formats.dictionary import Entry, languages, read_dictionary, write_dictionary
from fbconfig.library.formats.symbols import read_symbols
from fbconfig.library.formats.textfiles import decode_text, read_text
from tests import DATA

TEXTS = {
    "Größe 20 °C, m³/h": ["cp1252", "latin-1"],
    "差圧伝送器の表示": ["cp932"],
    "Расход питательной воды": ["cp1251"],
}
UNICODE = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]


@pytest.mark.parametrize(
    ("text", "encoding"), [(t, e) for t, pages in TEXTS.items() for e in pages + UNICODE]
)
def test_encodings(text, encoding):
    whole = f'[File Header]\nDescription = "{text}"\n'
    assert decode_text(whole.replace("\n", "\r\n").encode(encoding), "x") == whole


@pytest.mark.parametrize("data", [b"a=1\r\x1a", b"a=1\n\x1a\r\n", "a=1\n".encode("utf-16") + b"\x1a"])
def test_a_final_ctrl_z_is_dropped(data):
    assert decode_text(data, "x") == "a=1\n"


def test_errors_name_the_file(tmp_path):
    with pytest.raises(InputError, match=r"x\.cff, line 2: .*NUL"):
        decode_text(b"[File Header]\nab\0cdefghijkl", "x.cff")
    with pytest.raises(InputError, match=r"gone\.cff cannot be read"):
        read_text(tmp_path / "gone.cff")


@pytest.mark.parametrize(
    ("text", "english"),
    [
        ("|de|Höhe|en|Height", "Height"),
        ("Lead|de|Höhe", "Lead"),
        ("|de|Höhe|*ja|x", "Höhe"),
        ("|en||de|x", ""),
    ],
)
def test_the_english_part_of_a_text(text, english):
    assert languages(text)[0] == english


def test_a_dictionary():
    entries = read_dictionary((DATA / "samples/sample.dct").read_bytes(), "sample.dct")
    assert entries[5958 * 65536 + 3] == Entry("unit_code_1001", "|en|°C|de|°C")
    assert 5959 * 65536 + 1699 not in entries
    assert read_dictionary(write_dictionary(entries), "again") == entries
    with pytest.raises(InputError, match=r"x\.dct, line 2"):
        read_dictionary(b'[1,1] name\n "open', "x.dct")


def test_symbols(vendor):
    names = read_symbols((vendor / "004745/0008/0101.sym").read_bytes(), "0101.sym").names
    assert (names[0x2001B], names[0xC001017A]) == ("PTB", "ST_REV")
