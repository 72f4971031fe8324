"""Each reader on a file just under one of its limits and on one just past it, with 2 GB of address space.

Each figure is from a fresh process: its peak memory, and its CPU time without the time to import fbconfig.
Arguments choose the cases whose names contain them. It needs Linux.
"""

import io
import os
import resource
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import openpyxl

from fbconfig.errors import InputError
from fbconfig.library.formats import bounded, gathering
from fbconfig.library.formats.binary.container import MAX_BINARY_BYTES
from fbconfig.library.formats.cff.syntax import MAX_CFF_BYTES
from fbconfig.library.formats.dictionary import MAX_DICTIONARY_BYTES, read_dictionary
from fbconfig.library.formats.eddl.loader import MAX_SOURCE_BYTES
from fbconfig.library.formats.symbols import MAX_SYMBOL_BYTES, read_symbols
from fbconfig.library.formats.textfiles import MAX_FILE_BYTES, read_bytes
from fbconfig.library.store.importing import add_files
from fbconfig.library.store.library import Library
from fbconfig.online.download import backup
from fbconfig.online.maintenance.firmware.file import MAX_FIRMWARE_BYTES, read_firmware
from fbconfig.paths import bundled_library
from fbconfig.project.limits import MAX_TEXT_BYTES
from fbconfig.project.model import Project
from fbconfig.project.sheets import grid, plan_import, xlsx_reading
from fbconfig.project.sheets.index.mapping import MAX_MAPPING_BYTES, load_mapping
from fbconfig.project.storage.store import load
from tests.support import binary_dd

CAP = 2_000_000 * 1024
REFUSAL_SECONDS = 5
UNDER, PAST = 0.98, 1.02
GENERIC = bundled_library() / "FFFFFF/0002"
HEADINGS, DEVICE = ("Segment", "Tag", "Model", "Signal"), ("S1", "FT-1", "EJA", "FF")
LIST = f"{','.join(HEADINGS)}\n{','.join(DEVICE)}\n"
PROJECT = 'format = 1\n[[segments]]\nname = "S"\n[[segments.devices]]\ntag = "A"\ntype = "T"\n'

READERS: dict[str, Callable[[Path], object]] = {
    "list.csv": lambda path: plan_import(Project(), Library(), path),
    "list.xlsx": lambda path: plan_import(Project(), Library(), path),
    "mapping.toml": load_mapping,
    "project.toml": load,
    "backup.json": backup.load,
    "a.sym": lambda path: read_symbols(read_bytes(path), path.name),
    "a.dct": lambda path: read_dictionary(read_bytes(path), path.name),
    "a.ffd": read_firmware,
    **dict.fromkeys(("a.cff", "a.ddl", "a.ff5", "a.zip"), lambda path: add_files.plan_import([path])),
}
"""By the name of the file that they are given."""


class Case(NamedTuple):
    file: str
    limit: int
    content: Callable[[int], str | bytes]


def lines(template: str, count: int) -> str:
    return "".join(template.format(n) for n in range(10**6, 10**6 + count))


def filled(start: str, template: str, size: int) -> str:
    return start + lines(template, (size - len(start)) // len(template.format(10**6)))


def zipped(members: Iterator[tuple[str, str | bytes]]) -> bytes:
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in members:
            archive.writestr(name, content)
    return data.getvalue()


def workbook(rows: str = "", after: str = "", sheets: int = 1) -> bytes:
    """A list of one device, with more XML in its sheet."""
    book = openpyxl.Workbook()
    for row in (HEADINGS, DEVICE):
        book.active.append(row)
    for number in range(1, sheets):
        book.create_sheet(f"Other {number}")
    book.save(data := io.BytesIO())
    with zipfile.ZipFile(data) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    sheet = "xl/worksheets/sheet1.xml"
    parts[sheet] = parts[sheet].replace(b"</sheetData>", f"{rows}</sheetData>{after}".encode())
    return zipped(iter(parts.items()))


def merges(count: int) -> bytes:
    ranges = "".join(f'<mergeCell ref="H{n}:XFD{n}"/>' for n in range(5, count + 5))
    return workbook(after=f"<mergeCells>{ranges}</mergeCells>")


def padded_binary(size: int) -> bytes:
    builder = binary_dd.Builder()
    builder.add("P")
    builder.text("." * size)
    return builder.binary()


def bomb(size: int) -> bytes:
    cff = (GENERIC / "010101.cff").read_bytes()
    return zipped((f"{n}.cff", cff.ljust(2**21)) for n in range(size // 2**21))


_OTHER_ROW = '<row><c/><c t="inlineStr"><is><t>PG-{}</t></is></c><c><v>232</v></c></row>'
CASES = {
    "CSV, rows": Case("list.csv", grid.MAX_ROWS, lambda n: LIST + lines("-,PT-{},3051,HART\n", n)),
    "CSV, cells": Case(
        "list.csv",
        grid.MAX_CELLS,
        lambda n: (
            LIST.replace("\n", ",Other" * 96 + "\n", 1)
            + lines("-,PT-{0},3051,HART" + ",{0}" * 96 + "\n", n // 99)
        ),
    ),
    "CSV, bytes": Case(
        "list.csv", MAX_FILE_BYTES, lambda n: filled(LIST, "-,PT-{},3051," + "x" * 200 + "\n", n)
    ),
    "Workbook, rows": Case("list.xlsx", grid.MAX_ROWS + 48_576, lambda n: workbook(lines(_OTHER_ROW, n))),
    "Workbook, cells": Case(
        "list.xlsx",
        grid.MAX_CELLS,
        lambda n: workbook(lines(f"<row><c/>{'<c><v>{0}</v></c>' * 98}</row>", n // 99)),
    ),
    "Workbook, merged ranges": Case("list.xlsx", xlsx_reading.MAX_LOADED_ELEMENTS, merges),
    "Workbook, sheets": Case("list.xlsx", xlsx_reading.MAX_SHEETS, lambda n: workbook(sheets=n)),
    "Workbook, unpacked": Case("list.xlsx", xlsx_reading.MAX_UNPACKED_BYTES, lambda n: workbook(" " * n)),
    "Mapping, bytes": Case(
        "mapping.toml", MAX_MAPPING_BYTES, lambda n: filled("[models]\n", 'M{} = "EJA"\n', n)
    ),
    "Project, bytes": Case(
        "project.toml", MAX_TEXT_BYTES, lambda n: filled(PROJECT, "# {}" + "x" * 90 + "\n", n)
    ),
    "Project, values": Case(
        "project.toml", bounded.MAX_TOML_VALUES, lambda n: f"{PROJECT}blocks.B.P = [{'1.5,' * n}]"
    ),
    "Project, tables": Case(
        "project.toml", bounded.MAX_TOML_TABLES, lambda n: PROJECT + lines("blocks.B{}.P = 1\n", n // 3)
    ),
    "Backup, values": Case(
        "backup.json", bounded.MAX_JSON_VALUES, lambda n: f'{{"a": [{"{}," * (n // 2)}1]}}'
    ),
    "Backup, bytes": Case("backup.json", MAX_FILE_BYTES, lambda n: f'{{"a": "{"x" * n}"}}'),
    "CFF, bytes": Case(
        "a.cff", MAX_CFF_BYTES, lambda n: filled((GENERIC / "010101.cff").read_text("utf-8"), "K{} = 1\n", n)
    ),
    "DD source, bytes": Case(
        "a.ddl",
        MAX_SOURCE_BYTES,
        lambda n: filled((GENERIC / "0101.ddl").read_text("utf-8"), "VARIABLE v{} {{ TYPE FLOAT; }}\n", n),
    ),
    "Binary DD, bytes": Case("a.ff5", MAX_BINARY_BYTES, padded_binary),
    "Symbols, bytes": Case("a.sym", MAX_SYMBOL_BYTES, lambda n: filled("", "variable v{0} 0x{0}\n", n)),
    "Dictionary, bytes": Case("a.dct", MAX_DICTIONARY_BYTES, lambda n: filled("", '[{0},1] a "text"\n', n)),
    "Zip, files": Case("a.zip", gathering.MAX_FILES, lambda n: zipped((f"{k}.txt", "a") for k in range(n))),
    "Zip, unpacked": Case("a.zip", gathering.MAX_UNPACKED_BYTES, bomb),
    "Firmware, bytes": Case("a.ffd", MAX_FIRMWARE_BYTES, bytes),
}


def read(path: Path) -> None:
    """Runs in the fresh process. Any error but an InputError ends it with a traceback."""
    resource.setrlimit(resource.RLIMIT_AS, (CAP, CAP))
    start, said = time.process_time(), "read"
    try:
        READERS[path.name](path)
    except InputError as error:
        said = str(error).replace(str(path), path.name).splitlines()[0][:150]
    peak = Path("/proc/self/status").read_text(encoding="ascii").partition("VmHWM:")[2].split()[0]
    print(f"{time.process_time() - start:5.1f} s {int(peak) // 1024:5} MB  {said}")


def main(wanted: list[str]) -> None:
    print(f"Target: past a limit, a refusal that names it within {REFUSAL_SECONDS} s; under it, no crash.")
    for name, case in CASES.items():
        for side, share in (("under", UNDER), ("past", PAST)):
            if wanted and not any(word in f"{name}, {side}" for word in wanted):
                continue
            with tempfile.TemporaryDirectory() as folder:
                path, content = Path(folder) / case.file, case.content(int(case.limit * share))
                path.write_bytes(content.encode() if isinstance(content, str) else content)
                done = subprocess.run(
                    [sys.executable, "-m", "benchmarks.limits", "--read", path],
                    env=os.environ | {"FBCONFIG_HOME": folder},
                    capture_output=True,
                    text=True,
                )
            result = done.stdout.rstrip() or f"CRASHED: {done.stderr.strip()[-200:]}"
            print(f"{name + ', ' + side:31} {result}", flush=True)


if __name__ == "__main__":
    read(Path(sys.argv[2])) if sys.argv[1:2] == ["--read"] else main(sys.argv[1:])
