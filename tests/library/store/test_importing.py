import io
import shutil
import zipfile

import pytest

from fbconfig.errors import InputError
from fbconfig.library.formats import gathering
from fbconfig.library.store import cache
from fbconfig.library.store.importing import add_files
from fbconfig.library.store.importing.add_files import perform_import, plan_import
from fbconfig.library.store.library import Library
from fbconfig.paths import bundled_library
from tests import DATA
from tests.support import binary_dd as dd

KEY = "FFFFFF/00A1/010101"
EJA = "594543/0003/020201"
CFF, FF5, SY5, FFO = (
    (DATA / "samples/FFFFFF/00A1" / name).read_bytes()
    for name in ("010101.cff", "0101.ff5", "0101.sy5", "0101.ffo")
)


def zipped(files):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return packed.getvalue()


def stored(home):
    root = home / "library"
    return {
        p.relative_to(root).as_posix(): p.read_bytes()
        for p in root.rglob("*")
        if p.is_file() and p.suffix != ".json"
    }


@pytest.fixture
def add(tmp_path_factory):
    def call(files, loose=False, replace=False):
        folder = tmp_path_factory.mktemp("offered")
        for name, data in files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(data)
        return perform_import(plan_import([folder / name for name in files] if loose else [folder]), replace)

    return call


def is_described(key=KEY):
    return "TANK_HEIGHT" in Library().get(key).by_slot["TB1"].by_name


@pytest.mark.parametrize(
    "files",
    [
        {"ffffff/00a1/010101.CFF": CFF, "ffffff/00a1/0101.FF5": FF5, "ffffff/00a1/0101.Sy5": SY5},
        {"caps.txt": CFF, "download": FF5, "names.dat": SY5.decode().encode("utf-16")},
        {"a/level.cff": CFF, "b/level.ffo": FF5, "c/other.sym": SY5, "manual.pdf": b"%PDF"},
        {
            "site.bin": zipped(
                {
                    "x/in.zip": zipped({"010101.cff": CFF, "0101.ff5": FF5, "0101.sy5": SY5}),
                    "__MACOSX/._a.cff": b"\0",
                }
            )
        },
    ],
)
def test_files_are_filed_by_what_is_inside(add, home, files):
    assert [each.key for each in add(files).types] == [KEY]
    assert {"FFFFFF/00A1/010101.cff", "FFFFFF/00A1/0101.ff5"} < stored(home).keys()
    assert is_described()


def test_files_may_come_one_at_a_time_and_each_missing_one_is_named(add):
    assert "010101.cff is missing" in add({"a": FF5}, loose=True).notes[0]
    assert "0101.sy5 is missing" in add({"b": CFF}, loose=True).types[0].notes[0]
    assert not is_described()
    add({"c": SY5}, loose=True)
    assert is_described()


@pytest.mark.parametrize(
    ("name", "revision"), [("010103.cff", "03"), ("lt_010102 (1).cff", "02"), ("facade.cff", "01")]
)
def test_a_cff_s_own_revision_comes_from_its_name(add, name, revision):
    assert add({name: CFF}).types[0].key == f"FFFFFF/00A1/0101{revision}"


def test_identity_falls_back_on_the_path(add):
    bare = CFF.replace(b"Resource Block Defaults", b"Other")
    assert add({"00aa01/0002/030405.cff": bare}).types[0].key == "00AA01/0002/030405"
    with pytest.raises(InputError, match="no MANUFAC_ID"):
        add({"device.cff": bare})


def test_the_highest_dd_revision_of_the_same_device_revision_is_used(add):
    def revised(device, description):
        return FF5[:21] + bytes([device, description]) + FF5[23:]

    result = add({"010101.cff": CFF, "0203.ff5": revised(2, 3), "0203.sy5": SY5})
    assert "0203.ff5: not for 010101.cff" in result.types[0].notes[1] and not is_described()
    add({"0101.ff5": FF5, "0101.sy5": SY5, "0102.ff5": revised(1, 2), "0102.sy5": SY5})
    assert Library().get(KEY).sources == ("010101.cff", "0102.ff5", "0102.sy5")
    assert [each.key for each in Library().matching(0xFFFFFF, 0xA1, 1)] == [KEY]
    assert Library().matching(0xFFFFFF, 0xA1, 2) == []


def test_another_device_s_symbols_are_not_used(add, vendor):
    foreign = (vendor / "004745/0008/0101.sym").read_bytes()
    assert (
        "does not match 0101.ff5" in add({"010101.cff": CFF, "0101.ff5": FF5, "0101.sym": foreign}).notes[0]
    )
    assert not is_described()


def test_an_odd_line_does_not_cost_the_symbol_file(add):
    notes = add({"a.cff": CFF, "a.ff5": FF5, "a.sy5": SY5 + b"stray words\n"}).types[0].notes
    assert is_described() and "1 line passed over. The first is line 457" in notes[-1]


def test_a_clash_is_settled_as_asked(add, home):
    other = CFF.replace(b"Example Instruments", b"Renamed")
    add({"a.cff": CFF})
    assert add({"b.cff": CFF.replace(b"\r\n", b"\n").decode().encode("utf-16")}).unchanged == (f"{KEY}.cff",)
    assert "differs" in add({"b.cff": other}).notes[0] and stored(home) == {f"{KEY}.cff": CFF}
    assert add({"b.cff": other}, replace=True).replaced == (f"{KEY}.cff",)
    assert Library().get(KEY).vendor == "Renamed"


@pytest.mark.parametrize(
    ("name", "data", "cause"),
    [
        ("z.cff", CFF[:3000], r"z\.cff"),
        ("z.cff", b"", "no \\[section"),
        ("z.ffo", FFO[:-1], r"z\.ffo.*offset"),
        ("z.sym", b"\nstray words\n", r"z\.sym, line 2"),
        (
            "z.ddl",
            b"junk\nMANUFACTURER 1, DEVICE_TYPE 1, DEVICE_REVISION 1, DD_REVISION 1",
            r"z\.ddl, line 2",
        ),
        ("z.ddl", b"/* a comment */ \0 and then more text", "NUL"),
        ("z.zip", zipped({"a.cff": CFF})[:-30], "not a readable zip"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_one_broken_file_leaves_the_library_as_it_was(add, home, name, data, cause):
    add({"a.cff": dd.capabilities(12)})
    before = stored(home)
    with pytest.raises(InputError, match=cause):
        add({"010101.cff": CFF, "0101.ff5": FF5, name: data})
    assert stored(home) == before


def test_a_full_disk_leaves_the_library_as_it_was(add, home, monkeypatch):
    def write(path, data, real=add_files.write_atomically):
        if path.suffix == ".cff":
            raise OSError(28, "No space left on device")
        real(path, data)

    monkeypatch.setattr(add_files, "write_atomically", write)
    with pytest.raises(InputError, match="No space left"):
        add({"a.cff": CFF, "a.ff5": FF5})
    assert stored(home) == {}


def test_no_name_in_a_zip_decides_where_a_file_lands(add, home):
    add(
        {
            "a.zip": zipped(
                {"../../escaped.cff": CFF, "/escaped.ff5": FF5, "..\\..\\escaped.dct": b'[1,1] a "b"'}
            )
        }
    )
    assert set(stored(home)) == {f"{KEY}.cff", "FFFFFF/00A1/0101.ff5", "dictionaries/texts-escaped.dct"}
    assert not list(home.parent.glob("escaped*"))


def test_limits(add, monkeypatch):
    nested = zipped({"a.cff": CFF})
    for _ in range(gathering.MAX_ZIP_DEPTH):
        nested = zipped({"in.zip": nested})
    with pytest.raises(InputError, match="more than 4 deep"):
        add({"a.zip": nested})
    with pytest.raises(InputError, match="limit of 4 MB"):
        add({"a.cff": CFF + b" " * 4 * 2**20})
    monkeypatch.setattr(gathering, "MAX_UNPACKED_BYTES", 2**20)
    with pytest.raises(InputError, match="unpacks to more than the limit of 1 MB"):
        add({"a.zip": zipped({"a": bytes(2**20), "a.cff": CFF})})


def test_an_fdi_package_gives_its_cff(add):
    result = add(
        {"device.fdix": zipped({"attachments/010101.cff": CFF, "edd/0101.ff6": b"\1\2"})}, loose=True
    )
    assert result.types[0].key == KEY and "vendor's parameters will be missing" in result.notes[0]
    with pytest.raises(InputError, match="no public layout"):
        add({"0101.ff6": b"\1\2"}, loose=True)


def test_source_keeps_its_includes_and_reads_none_from_outside(add, home):
    names = [f"P{number}" for number in range(12)]
    main = f"""MANUFACTURER 0xFFFFFF, DEVICE_TYPE 0xB0, DEVICE_REVISION 1, DD_REVISION 1
#include "../Parts/ITEMS.h"
BLOCK transducer {{ PARAMETERS {{ {" ".join(f"{name}, level;" for name in names)} }} }}
""".encode()
    files = {
        "a.cff": dd.capabilities(12),
        "src/main.ddl": main,
        "parts/items.h": b'VARIABLE level { LABEL "Level"; TYPE FLOAT; }',
    }
    assert not add(files).notes
    shutil.rmtree(home / "cache")
    cache.forget()
    assert Library().get("FFFFFF/00B0/010101").by_slot["TB1"].by_name["P11"].label == "Level"
    with pytest.raises(InputError, match="outside the imported folder"):
        add({"src/main.ddl": main}, loose=True)


def test_a_vendor_s_file_takes_precedence_and_can_be_removed(add):
    ours = Library().get(EJA)
    add(
        {
            "020201.cff": b"[NM Restrictions]\nPowerRequired = 9.5\n"
            + (bundled_library() / f"{EJA}.cff").read_bytes()
        }
    )
    theirs = Library().get(EJA)
    assert (theirs.bundled, theirs.current_ma) == (False, 9.5)
    assert theirs.by_slot["TB1"].by_name.keys() == ours.by_slot["TB1"].by_name.keys()
    assert [each.bundled for each in Library().list() if each.key == EJA] == [False]
    add_files.remove_type(EJA)
    assert Library().get(EJA).bundled


def test_a_vendor_s_description_takes_precedence_beside_our_cff(add):
    count = Library().get(EJA).by_slot["TB1"].object_count - 1
    builder = dd.Builder()
    for number in range(count):
        builder.add(f"THEIRS_{number}")
    binary = builder.binary()
    add(
        {
            "a.ff5": binary[:16] + bytes.fromhex("594543 0003 02 02") + binary[23:],
            "a.sy5": builder.symbol_file(),
        }
    )
    device = Library().get(EJA)
    assert device.sources == ("020201.cff", "0202.ff5", "0202.sy5")
    assert "THEIRS_0" in device.by_slot["TB1"].by_name and "OUT" in device.by_slot["AI1"].by_name


def test_a_carried_type_opens_elsewhere_and_wins_over_a_different_one(add, home):
    add({"a.cff": CFF, "a.ff5": FF5, "a.sy5": SY5})
    carried = {KEY: Library().files(KEY)}
    shutil.rmtree(home / "library")
    with pytest.raises(InputError, match=f"{KEY} is not in the library"):
        Library().get(KEY)
    add({"a.cff": CFF.replace(b"Example Instruments", b"Renamed")})
    device = Library(carried).get(KEY.lower())
    assert device.vendor == "Example Instruments" and "TANK_HEIGHT" in device.by_slot["TB1"].by_name
    assert "differs from the one in your library" in device.notes[0]


def test_listing_and_opening_again_parse_nothing(add, monkeypatch):
    cache.forget()
    add({"a.cff": CFF, "a.ff5": FF5, "a.sy5": SY5})
    listed = Library().list()
    cache.forget()
    for name in (
        "fbconfig.library.formats.cff.syntax.parse_cff",
        "fbconfig.library.assemble.device_type.assemble",
    ):
        monkeypatch.setattr(name, None)
    assert Library().list() == listed and is_described()
    assert Library().find("example LEVEL transmitter") == KEY


def test_a_damaged_cache_and_files_copied_in_by_hand_are_coped_with(add, home):
    cache.forget()
    add({"a.cff": CFF, "a.ff5": FF5, "a.sy5": SY5})
    for path in [*home.rglob("*.pickle"), *home.rglob("*.json")]:
        path.write_bytes(path.read_bytes()[:-9])
    cache.forget()
    (home / "library/FFFFFF/00A1").rename(home / "library/FFFFFF/00a1")
    (home / "library/FFFFFF/00a1/010102.CFF").write_bytes(CFF)
    assert is_described() and is_described("FFFFFF/00A1/010102")
    with pytest.raises(InputError, match="names several device types"):
        Library().find("Example level transmitter")
