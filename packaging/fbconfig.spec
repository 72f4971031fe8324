# A PyInstaller recipe for a folder that runs with no Python installed. From the checkout:
#
#     pip install ".[bundle]"
#     pyinstaller packaging/fbconfig.spec
#
# Built and started on Linux. The Windows branches are untried.
import sys
from importlib.util import find_spec
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_dynamic_libs, collect_submodules, copy_metadata

HERE = Path(SPECPATH)
ROOT = HERE.parent
ON_WINDOWS = sys.platform == "win32"
PACKAGES = {"fbconfig": ROOT, "fbconfig_drivers": ROOT / "drivers", "fbconfig_app": ROOT / "app"}

# Commands, views and drivers are found by name when they are needed, so no analysis sees them.
modules = ["sqlalchemy.dialects.sqlite", *collect_submodules("pcpp")]
datas = [(ROOT / "dd_library", "fbconfig/dd_library"), (ROOT / "LICENSE", ".")]
for package, parent in PACKAGES.items():
    for path in sorted((parent / package).rglob("*")):
        relative = path.relative_to(parent)
        if path.is_dir() or "__pycache__" in path.parts:
            continue
        if path.suffix != ".py" or "migrations" in path.parts:  # Alembic reads its scripts as files
            datas.append((path, str(relative.parent)))
        else:
            modules.append(".".join(relative.with_suffix("").parts).removesuffix(".__init__"))
modules += [name for name in ("psycopg", "clr") if find_spec(name)]

# The drivers' entry points, and every dependency's licence text.
datas += copy_metadata("fbconfig", recursive=True)
datas += collect_data_files("qtawesome", includes=["fonts/materialdesignicons6-*"])

analysis = Analysis(
    [ROOT / "app/fbconfig_app/__main__.py"],
    pathex=list(PACKAGES.values()),
    binaries=collect_dynamic_libs("ortools") + collect_dynamic_libs("libusb_package"),
    datas=datas,
    hiddenimports=[*modules, "qtawesome"],
    excludes=["tkinter", "pytest", "hypothesis", "mypy", "PySide6.QtQml", "PySide6.QtQuick"],
)
archive = PYZ(analysis.pure)


def program(name, console):
    icon = str(HERE / "fbconfig.ico") if ON_WINDOWS else None
    return EXE(archive, analysis.scripts, exclude_binaries=True, name=name, console=console, icon=icon)


programs = [program("fbconfig", console=True)]
if ON_WINDOWS:
    programs.append(program("fbconfig-workbench", console=False))
COLLECT(*programs, analysis.binaries, analysis.datas, name="fbconfig")
