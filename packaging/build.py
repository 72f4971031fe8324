"""Builds the Windows installer into `dist/`, on Windows or under Wine.

python packaging/build.py [--check]

It needs NSIS, and on Linux what `scripts/wine-python` needs. `--check` then runs `check.py` on the installer.
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
import tempfile
import tomllib
import venv
from pathlib import Path, PureWindowsPath

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
WORK = ROOT / "build/installer"
BUNDLE = WORK / "fbconfig"
ON_WINDOWS = sys.platform == "win32"
WINE_PYTHON = ROOT / "scripts/wine-python"
EXTRAS = ("bundle", "nifbus", "postgres")
PARTS_THAT_WINE_LACKS = ("prefix/drive_c/windows/system32/bcryptprimitives.dll", "python/ucrtbase.dll")


def run(*command: str | Path, **variables: str) -> None:
    if status := subprocess.call(command, cwd=ROOT, env=os.environ | variables):
        raise SystemExit(
            f"build.py: {Path(command[0]).name} ended with status {status}. Its words are above."
        )


def find_nsis() -> str:
    usual = Path(os.environ.get("PROGRAMFILES(X86)", ""), "NSIS")
    if found := shutil.which("makensis") or shutil.which("makensis", path=usual):
        return found
    raise SystemExit("build.py: NSIS is missing. Install it: winget install NSIS.NSIS, or apt install nsis")


def windows_python() -> Path:
    """Install fbconfig's wheel and the extras for a 64-bit Python, as NI's library and Qt need it."""
    if ON_WINDOWS:
        venv.create(WORK / "python", with_pip=True)
        python = WORK / "python/Scripts/python.exe"
        run(python, "-m", "pip", "install", "--quiet", f".[{','.join(EXTRAS)}]")
        return python
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    extras = [line for name in EXTRAS for line in project["optional-dependencies"][name]]
    # A pip on Linux leaves out what PyInstaller needs only on Windows.
    run(WINE_PYTHON, "--install", *extras, "pefile", "pywin32-ctypes")
    return WINE_PYTHON


def file_list(bundle: Path) -> bytes:
    """List what an installation removes again: the programs first, and a folder after what is in it."""
    found = sorted(bundle.rglob("*"), key=lambda path: (len(path.parts), path))
    paths = [*filter(Path.is_file, found), *filter(Path.is_dir, reversed(found))]
    names = (str(PureWindowsPath(path.relative_to(bundle))) + "\\" * path.is_dir() for path in paths)
    return "".join(f"{name}\r\n" for name in names).encode("utf-16-le")


def make_installer(nsis: str, bundle: Path, version: str, installer: Path) -> None:
    listed = bundle.with_name("installed-files.txt")
    listed.write_bytes(file_list(bundle))
    kilobytes = sum(path.stat().st_size for path in bundle.rglob("*") if path.is_file()) // 1024
    values = {
        "VERSION": version,
        "BUNDLE": bundle,
        "KILOBYTES": kilobytes,
        "LIST": listed,
        "OUTPUT": installer,
    }
    installer.parent.mkdir(exist_ok=True)
    run(nsis, "-V2", "-WX", *(f"-D{name}={value}" for name, value in values.items()), HERE / "installer.nsi")


def make_earlier(nsis: str) -> Path:
    """Make the installer of a few files, which stands in for an earlier release in the check."""
    bundle, installer = WORK / "earlier/fbconfig", WORK / "earlier/earlier.exe"
    (bundle / "_internal/gone").mkdir(parents=True, exist_ok=True)
    for name in ("fbconfig.exe", "fbconfig-workbench.exe", "_internal/gone/stale.dll"):
        (bundle / name).write_bytes(b"earlier")
    make_installer(nsis, bundle, "0.0.1", installer)
    return installer


def check_under_wine(*installers: Path) -> None:
    """Check in a new prefix. The check's own Python is outside it, and on no PATH in it."""
    builder = Path(os.environ.get("WINE_PYTHON_HOME") or Path(tempfile.gettempdir(), "wine-python"))
    with tempfile.TemporaryDirectory(prefix="fbconfig-check-") as folder:
        home = Path(folder)
        (home / "python").symlink_to(builder.resolve() / "python")
        wine = {"WINEPREFIX": str(home / "prefix"), "WINEDEBUG": "-all", "DISPLAY": ""}
        try:
            run("wine", "winecfg", "-v", "win10", WINEDLLOVERRIDES="mscoree=;mshtml=", **wine)
            run("wine", "reg", "add", r"HKCU\Software\Wine\Drivers", "/v", "Graphics", "/d", "null", **wine)
            run(
                "wineserver", "--wait", **wine
            )  # the driver that needs no display starts with the next server
            for part in PARTS_THAT_WINE_LACKS:
                shutil.copy(builder / part, home / "prefix/drive_c/windows/system32")
            check = ("-P", "packaging/check.py", *(f"Z:{PureWindowsPath(path)}" for path in installers))
            run(WINE_PYTHON, *check, WINE_PYTHON_HOME=folder)
        finally:
            subprocess.call(["wineserver", "--kill"], env=os.environ | wine)


def main() -> None:
    parser = argparse.ArgumentParser(description="Build the Windows installer into dist/.")
    parser.add_argument("--check", action="store_true", help="then install it, use it and remove it")
    checking = parser.parse_args().check
    nsis = find_nsis()
    version = re.findall(
        r'__version__ = "(.+)"', (ROOT / "fbconfig/__init__.py").read_text(encoding="utf-8")
    )[0]
    installer = ROOT / f"dist/fbconfig-{version}-setup.exe"
    installer.unlink(missing_ok=True)
    if WORK.exists():
        shutil.rmtree(WORK)
    python = windows_python()
    work = WORK.relative_to(ROOT).as_posix()
    folders = (f"--distpath={work}", f"--workpath={work}/work")
    # -P keeps the checkout off the path, so that the installed wheel is what is bundled.
    run(python, "-P", "-m", "PyInstaller", "--log-level=WARN", *folders, "packaging/fbconfig.spec")
    make_installer(nsis, BUNDLE, version, installer)
    print(f"{installer}: {installer.stat().st_size / 1e6:.0f} MB", flush=True)
    if checking and ON_WINDOWS:
        run(python, "-P", "packaging/check.py", installer, make_earlier(nsis))
    elif checking:
        check_under_wine(installer, make_earlier(nsis))


if __name__ == "__main__":
    main()
