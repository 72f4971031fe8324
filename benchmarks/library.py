"""Importing a binary description of a real one's size, opening it again, and listing 2,000 types.

Each figure is the least CPU time of several fresh processes, without the time to start Python.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.support import binary_dd as dd

KEY = "FFFFFF/00B0/010101"
BLOCKS, PARAMETERS, OBJECTS, SYMBOLS, SIZE = 12, 42, 1750, 5000, 750_000
MENUS, ENTRIES, METHODS = 122, 8, 11
MENU, METHOD = 3, 5
TYPES, RUNS = 2000, 3
SAMPLE = Path(__file__).parents[1] / "tests/data/samples/FFFFFF/00A1/010101.cff"

IMPORT = (
    "from pathlib import Path\n"
    "from fbconfig.library.store.importing.add_files import perform_import, plan_import",
    "perform_import(plan_import([Path({folder!r})]))",
)
LIBRARY = "from fbconfig.library.store.library import Library"


def _parameter(builder: dd.Builder, name: str, number: int, units: bytes) -> bytes:
    """A third are scales, each with its own copy of the long list of units."""
    more = {4: dd.plain(builder.text(f"What {name} is for, at the length of a usual help text. " * 2))}
    if number % 3 == 0:
        high = builder.entry("EU_100", attributes=more)
        unit = builder.entry("UNITS_INDEX", b"\x86\2\0\2", {21: units} if number % 12 == 0 else None)
        members = dd.sized(84, dd.plain(high, builder.entry("EU_0"), unit, builder.entry("DECIMAL")))
        record = builder.item(dd.RECORD, {0: members, 1: dd.plain(builder.text(name))})
        return dd.member(builder.member_id(name), record, tag=19)
    if number % 3 == 1:
        choices = (dd.enumerator(value, builder.text(f"Choice {value}")) for value in range(8))
        return builder.entry(name, dd.ENUMERATED8, {**more, 21: dd.sized(76, dd.plain(*choices))})
    test = dd.expression(builder.value_of("P0_1"))
    return builder.entry(name, attributes={**more, 1: dd.if_(test, dd.READ, dd.READ_WRITE)})


def _menus_and_methods(builder: dd.Builder) -> None:
    """Each menu lists some parameters and the menu before it. The last is the block's root."""
    inner = b""
    for number in range(MENUS):
        names = (f"P0_{(number + place) % PARAMETERS}" for place in range(ENTRIES - 1))
        run = dd.plain(*(b"\x80\1\x08" + dd.integer(builder.member_id(name)) for name in names), inner)
        menu = builder.item(MENU, {0: dd.plain(builder.text(f"Menu {number}")), 1: dd.sized(88, run)})
        inner = b"\x80\1\x0d" + dd.integer(menu)
    builder.block_attributes[4] = dd.sized(75, dd.plain(inner[2:]))
    for number in range(METHODS):
        builder.item(
            METHOD, {1: dd.plain(builder.text(f"Method {number}")), 3: b"{int a;%s}" % (b"a=1;" * 700)}
        )


def write_device(folder: Path) -> int:
    builder = dd.Builder()
    keys = ((code, b"\3" + dd.integer(5958 * 65536 + 2 * (code - 1000) + 1)) for code in range(1000, 1721))
    units = dd.sized(76, dd.plain(*(dd.enumerator(code, key) for code, key in keys)))
    cff = dd.capabilities(PARAMETERS).decode()
    for block in range(BLOCKS):
        run = dd.plain(*(_parameter(builder, f"P{block}_{n}", n, units) for n in range(PARAMETERS)))
        if block == 0:
            builder.runs.append(run)
            continue
        item = builder.item(dd.BLOCK, {3: dd.sized(84, run)}, 0x30000 + block)
        builder.symbols[f"block_{block}"] = ("block", item)
        cff += f"[VFD 2 Transducer Block {block + 1}]\nDD_Item = {item}\n"
        cff += f"Block_Index = {500 + 100 * block}\nNum_Of_Parms = {PARAMETERS + 1}\n"
    _menus_and_methods(builder)
    while len(builder.objects) < OBJECTS - 3:
        builder.variable("Used by no block")
    builder.text("." * max(SIZE - len(builder.binary()), 0))
    builder.symbols |= {
        f"unused_{n}": ("variable", 0x80030000 + n) for n in range(SYMBOLS - len(builder.symbols))
    }
    (folder / "010101.cff").write_text(cff, encoding="utf-8")
    (folder / "0101.sy5").write_bytes(builder.symbol_file())
    return (folder / "0101.ff5").write_bytes(builder.binary())


def seconds(home: Path, setup: str, statement: str) -> float:
    program = (
        f"{setup}\nfrom time import process_time as now\nstart = now()\n{statement}\nprint(now() - start)"
    )
    environment = os.environ | {"FBCONFIG_HOME": str(home)}
    return float(subprocess.check_output([sys.executable, "-c", program], env=environment))


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        root = Path(name)
        (one := root / "one").mkdir()
        size = write_device(one)
        homes = [root / f"home{run}" for run in range(RUNS)]
        first = min(seconds(home, IMPORT[0], IMPORT[1].format(folder=str(one))) for home in homes)
        again = min(seconds(home, LIBRARY, f"Library().get({KEY!r})") for home in homes)
        print(f"Import of a {size // 1000} kB binary description: {first:.2f} s (target: under 1 s)")
        print(f"Opening it again: {again * 1000:.0f} ms, {again / first:.3f} of that (target: under 0.1)")

        (many := root / "many").mkdir()
        for number in range(TYPES):
            text = SAMPLE.read_bytes().replace(b"0x00A1", b"0x%04X" % number)
            (many / f"{number}.cff").write_bytes(text)
        home = root / "large"
        added = seconds(home, IMPORT[0], IMPORT[1].format(folder=str(many)))
        listed = min(seconds(home, LIBRARY, f"assert len(Library().list()) >= {TYPES}") for _ in range(RUNS))
        (home / "library/index.json").unlink()
        parsed = seconds(home, LIBRARY, "Library().list()")
        print(f"Import of {TYPES} capabilities files: {added:.1f} s")
        print(f"Listing them: {listed * 1000:.0f} ms, {listed / parsed:.3f} of parsing (target: none parsed)")


if __name__ == "__main__":
    main()
