# A PyInstaller recipe for a folder that runs with no Python installed. `build.py` runs it for Windows.
# It bundles the fbconfig that is installed in this Python, so the bundle holds whatever the wheel holds.
import os
import re
import sys
from importlib import metadata
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_dynamic_libs, collect_submodules, copy_metadata

sys.path.append(SPECPATH)
from licences import licence_files

HERE = Path(SPECPATH)
ON_WINDOWS = sys.platform == "win32"
OWN = metadata.distribution("fbconfig")
SITE = Path(OWN.locate_file(""))
if not (SITE / "fbconfig/dd_library").is_dir():
    raise SystemExit("The recipe needs fbconfig installed from its wheel, and this one is editable.")
os.environ["PATH"] += os.pathsep + str(Path(sys.base_prefix, "Library/bin"))  # the DLLs of conda's Python

# Commands, views and drivers are found by name when they are needed, so no analysis sees them.
modules = ["sqlalchemy.dialects.sqlite", "sqlalchemy.dialects.postgresql", *collect_submodules("pcpp")]
modules += ["qtawesome", "clr", "psycopg", "psycopg_binary._psycopg", "psycopg_binary.pq"]
datas = collect_data_files("qtawesome", includes=["fonts/materialdesignicons6-*"])
for path in OWN.files:
    if not path.parts[0].isidentifier() or "__pycache__" in path.parts:
        continue
    if path.suffix != ".py" or "migrations" in path.parts:  # Alembic reads its scripts as files
        datas.append((SITE / path, str(path.parent)))
    else:
        modules.append(".".join(path.with_suffix("").parts).removesuffix(".__init__"))

# The drivers' entry points, and the versions that a self-test reports. A missing extra fails here.
datas += copy_metadata("fbconfig", recursive=True) + copy_metadata("pythonnet") + copy_metadata("psycopg")

scripts = {"fbconfig": SITE / "fbconfig_app/__main__.py"}
if ON_WINDOWS:
    scripts["fbconfig-workbench"] = HERE / "start_workbench.py"

analysis = Analysis(
    list(scripts.values()),
    binaries=collect_dynamic_libs("ortools") + collect_dynamic_libs("libusb_package"),
    datas=datas,
    hiddenimports=modules,
    module_collection_mode={"psycopg": "py"},  # its licence lets a user replace it
    excludes=[
        *("tkinter", "pytest", "_pytest", "hypothesis", "mypy", "setuptools", "pip"),
        *("PySide6.QtQml", "PySide6.QtQuick"),
    ],
)


def with_one_runtime(binaries):
    """Keep only the newest of Microsoft's C++ runtime.

    Windows loads a DLL of one name once. If Qt's older copy came first, the solver would get it too.
    """
    from pefile import PE

    def version(source):
        with PE(source) as file:
            return file.VS_FIXEDFILEINFO[0].FileVersionMS, file.VS_FIXEDFILEINFO[0].FileVersionLS

    runtime = [b for b in binaries if re.fullmatch(r"(msvcp|vcruntime)140\w*\.dll", Path(b[0]).name.lower())]
    sources = [Path(source) for _, source, _ in runtime]
    names = {source.name.lower() for source in sources}
    sources += [path for name in names if (path := Path(sys.base_prefix, name)).exists()]
    newest = {source.name.lower(): str(source) for source in sorted(sources, key=version)}
    return [b for b in binaries if b not in runtime] + [(n, s, "BINARY") for n, s in newest.items()]


def is_used(entry):
    """The workbench is in English and draws without OpenGL, and Windows 10 has a C runtime of its own."""
    name = Path(entry[0]).as_posix()
    return not re.match(r"PySide6/(Qt/)?(translations|opengl32sw)|api-ms-win-|ucrtbase", name)


binaries = list(filter(is_used, with_one_runtime(analysis.binaries) if ON_WINDOWS else analysis.binaries))
datas = list(filter(is_used, analysis.datas))
sources = [source for _, source, _ in (*analysis.pure, *binaries, *datas) if source]
datas += [(f"licences/{name}", str(source), "DATA") for name, source in licence_files(sources).items()]
archive = PYZ(analysis.pure)


def program(name):
    others = {path.stem for other, path in scripts.items() if other != name}
    return EXE(
        archive,
        [entry for entry in analysis.scripts if entry[0] not in others],
        exclude_binaries=True,
        name=name,
        console=name == "fbconfig",
        icon=str(HERE / "fbconfig.ico") if ON_WINDOWS else None,
    )


COLLECT(*map(program, scripts), binaries, datas, name="fbconfig")
