"""Installs fbconfig, uses it and removes it, and fails at the first thing that is wrong.

`build.py --check` runs this in Windows' Python, with the installer and a small stand-in for an earlier
release. It changes the account's PATH and puts it back, and refuses an account where fbconfig has been used.
"""

import json
import os
import re
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import winreg
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from importlib import metadata
from pathlib import Path
from typing import Any

from pefile import DIRECTORY_ENTRY, PE

PROGRAM = Path(os.environ["LOCALAPPDATA"], "Programs/fbconfig")
DATA = Path(os.environ["LOCALAPPDATA"], "fbconfig")
SHORTCUT = Path(os.environ["APPDATA"], "Microsoft/Windows/Start Menu/Programs/fbconfig.lnk")
WORKBENCH = PROGRAM / "fbconfig-workbench.exe"
APPS = r"Software\Microsoft\Windows\CurrentVersion\Uninstall\fbconfig"
KEYS = (APPS, r"Software\Classes\.fbproj", r"Software\Classes\fbconfig.project")
RUNNING = 3
WAIT_SECONDS = 300
LONG_PATH = ";".join(rf"%USERPROFILE%\Müller 工具\bin{number}" for number in range(200))
PARTS_OF_WINDOWS = re.compile(
    r"(api-ms-win-.*|advapi32|authz|bcrypt|bcryptprimitives|comctl32|comdlg32|crypt32|d2d1|d3d9|d3d11|d3d12"
    r"|dbghelp|dnsapi|dwmapi|dwrite|dxgi|gdi32|imm32|iphlpapi|kernel32|mpr|mscoree|msvcrt|ncrypt|netapi32|ntdll"
    r"|ole32|oleaut32|opengl32|rpcrt4|secur32|setupapi|shell32|shlwapi|uiautomationcore|user32|userenv|uxtheme"
    r"|version|winhttp|winmm|wldap32|ws2_32|wtsapi32)\.dll"
)

Stored = tuple[Any, int] | None
"""A value of the registry with its type."""


def expect(what: str, found: object, wanted: object = True) -> None:
    if found != wanted:
        raise SystemExit(f"FAILED  {what}\n  found:  {found!r}\n  wanted: {wanted!r}")
    print(f"ok      {what}", flush=True)


def stored(key: str, name: str = "") -> Stored:
    with suppress(FileNotFoundError), winreg.OpenKey(winreg.HKEY_CURRENT_USER, key) as opened:
        return winreg.QueryValueEx(opened, name)
    return None


def has_key(key: str) -> bool:
    with suppress(FileNotFoundError), winreg.OpenKey(winreg.HKEY_CURRENT_USER, key):
        return True
    return False


def user_path() -> Stored:
    return stored("Environment", "Path")


def set_user_path(value: Stored) -> None:
    with winreg.CreateKey(winreg.HKEY_CURRENT_USER, "Environment") as key:
        if value:
            winreg.SetValueEx(key, "Path", 0, value[1], value[0])
        elif user_path():
            winreg.DeleteValue(key, "Path")


def files_in(folder: Path) -> dict[str, int]:
    return {p.relative_to(folder).as_posix(): p.stat().st_size for p in folder.rglob("*") if p.is_file()}


def install(installer: str, folder: Path | None = None) -> int:
    return subprocess.call(f'"{installer}" /S' + (f" /D={folder}" if folder else ""))


def uninstall(folder: Path = PROGRAM) -> int:
    """The uninstaller starts a copy of itself and ends at once. Do that here, to get the status."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as temporary:
        copy = shutil.copy(folder / "fbconfig-uninstall.exe", temporary)
        return subprocess.call(f'"{copy}" /S _?={folder}')


def soon(condition: Callable[[], object]) -> bool:
    deadline = time.monotonic() + WAIT_SECONDS
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.5)
    return bool(condition())


@contextmanager
def started(command: str | list[str]) -> Iterator["subprocess.Popen[str]"]:
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield process
        finally:
            process.kill()


def fbconfig(*words: str | Path) -> "subprocess.CompletedProcess[str]":
    """Run the command by its name alone."""
    command = ["fbconfig", *map(str, words)]
    return subprocess.run(command, capture_output=True, text=True, errors="replace", timeout=WAIT_SECONDS)


def succeeds(what: str, *words: str | Path) -> str:
    done = fbconfig(*words)
    expect(what, done.returncode and done.stderr + done.stdout + f"status {done.returncode}", 0)
    return done.stdout


def check_paths(earlier: str) -> None:
    text, expanded = winreg.REG_SZ, winreg.REG_EXPAND_SZ
    full = ("C:\\" + "x" * 32750, expanded)
    cases: dict[str, tuple[Stored, Stored]] = {
        "no PATH": (None, (str(PROGRAM), expanded)),
        "a PATH of plain text": ((r"C:\100%", text), (rf"C:\100%;{PROGRAM}", text)),
        "a PATH that ends in ;": ((r"%TEMP%\a;", expanded), (rf"%TEMP%\a;{PROGRAM};", expanded)),
        "a PATH with a like name": ((f"{PROGRAM}2", text), (f"{PROGRAM}2;{PROGRAM}", text)),
        "a full PATH": (full, full),
        "a PATH of another type": ((b"ab", winreg.REG_BINARY), (b"ab", winreg.REG_BINARY)),
    }
    for name, (before, after) in cases.items():
        set_user_path(before)
        installed, removed = (install(earlier), user_path()), (uninstall(), user_path())
        expect(f"{name} is handled, and put back", (installed, removed), ((0, after), (0, before)))
    set_user_path((f"C:\\a;{str(PROGRAM).upper()};C:\\b", text))
    install(earlier), uninstall()
    expect("an entry in the middle is not doubled, and goes", user_path(), (r"C:\a;C:\b", text))


def check_upgrade(installer: str, earlier: str, scratch: Path) -> None:
    set_user_path((LONG_PATH, winreg.REG_EXPAND_SZ))
    elsewhere = scratch / "Zoë's programs"
    expect("an earlier release installs into a folder of choice", install(earlier, elsewhere), 0)
    expect("it moves, and leaves nothing", (install(earlier, PROGRAM), elsewhere.exists()), (0, False))
    (PROGRAM / "_internal/mine.toml").write_text("a user's file")
    with (PROGRAM / "_internal/gone/stale.dll").open("rb"):
        expect("a file that is held stops an upgrade", install(installer), 2)
    expect("the upgrade succeeds", install(installer), 0)
    listed = (PROGRAM / "installed-files.txt").read_text(encoding="utf-16-le").replace("\\", "/").splitlines()
    found = {p.relative_to(PROGRAM).as_posix() + "/" * p.is_dir() for p in PROGRAM.rglob("*")}
    others = {"_internal/mine.toml", "fbconfig-uninstall.exe", "installed-files.txt"}
    expect("no file is stale or missing", found ^ set(listed), others)
    wanted = (f"{LONG_PATH};{PROGRAM}", winreg.REG_EXPAND_SZ)
    expect(f"a PATH of {len(LONG_PATH)} characters is whole, with one new entry", user_path(), wanted)
    expect(
        "Apps and features has the version", stored(APPS, "DisplayVersion"), (metadata.version("fbconfig"), 1)
    )
    target = str(WORKBENCH).encode("mbcs")
    expect("the Start menu leads to the workbench", target in SHORTCUT.read_bytes())


def check_contents() -> None:
    inner = PROGRAM / "_internal"
    shipped = [f for f in metadata.files("fbconfig") or () if f.parts[0].isidentifier()]
    data = [f.as_posix() for f in shipped if f.suffix not in (".py", ".pyc")]
    data += ["fbconfig/docs/index.md", "pythonnet/runtime/Python.Runtime.dll"]
    data += [
        "clr_loader/ffi/dlls/amd64/ClrLoader.dll",
        "licences/LGPL-3.0.txt",
        "licences/Python/LICENSE.txt",
    ]
    data += [f"licences/{name}" for name in ("fbconfig", "ortools", "psycopg", "pythonnet", "pyinstaller")]
    expect(
        "the manual, devices, pythonnet and licences are there",
        [n for n in data if not (inner / n).exists()],
        [],
    )
    # Wine has its own copy of many a DLL that Windows lacks, so a run alone would not show a missing one.
    binaries = [path for path in PROGRAM.rglob("*") if path.suffix.lower() in (".exe", ".dll", ".pyd")]
    needed = set()
    for path in binaries:
        with PE(path, fast_load=True) as file:
            file.parse_data_directories(
                [DIRECTORY_ENTRY["IMAGE_DIRECTORY_ENTRY_IMPORT"]], import_dllnames_only=True
            )
            needed |= {entry.dll.decode().lower() for entry in getattr(file, "DIRECTORY_ENTRY_IMPORT", ())}
    held = {path.name.lower() for path in binaries}
    missing = sorted(name for name in needed - held if not PARTS_OF_WINDOWS.fullmatch(name))
    expect("each DLL that is needed is there, or is a part of Windows", missing, [])
    expect("no part of Windows is there", [n for n in held if PARTS_OF_WINDOWS.fullmatch(n)], [])
    with PE(WORKBENCH, fast_load=True) as file:
        expect("the program has 64 bits, as NI's library64 needs", file.FILE_HEADER.Machine, 0x8664)


def check_commands(project: Path) -> None:
    expect("the terminal demo controls", "the level follows" in succeeds("it runs", "demo", "--terminal"))
    succeeds("a project is saved", "demo", "--save", project)
    succeeds("the solver schedules it", "schedule", project)
    for name in ("report.html", "report.pdf"):
        succeeds(f"{name} is written", "report", project, project.with_name(name))
    succeeds("a workbook is written", "export", project, project.with_name("list.xlsx"))
    old = shutil.copy(Path(__file__).parents[1] / "tests/data/formats/format-1.fbproj", project.parent)
    succeeds("a project of format 1 opens", "convert", old, project.with_name("old.toml"))
    expect("every command loads", "selftest" in succeeds("the help shows", "--help"))
    expect("libusb loads", "libusb" in fbconfig("interfaces").stderr, False)
    said = fbconfig("nifbus-api").stderr
    expect(
        "pythonnet gets as far as .NET",
        bool(re.search(r"no \.NET could|NI's library could not", said)) or said,
    )
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        said = fbconfig(
            "check", f"postgresql://127.0.0.1:{closed.getsockname()[1]}/plant?connect_timeout=5"
        ).stderr
    expect(
        "the PostgreSQL driver tries to connect",
        bool(re.search("connection (to|failed|timeout)", said)) or said,
    )


def check_refusals(what: str, installer: str) -> None:
    before = files_in(PROGRAM), user_path()
    expect(f"{what} stops an upgrade and an uninstall", (install(installer), uninstall()), (RUNNING, RUNNING))
    expect("nothing has changed", (files_in(PROGRAM), user_path()) == before)


def check_running(installer: str, project: Path) -> None:
    with started(["fbconfig", "sim", str(project), "--listen", "127.0.0.1:0"]) as simulator:
        url = simulator.stdout.readline().strip() if simulator.stdout else ""
        check_refusals("a command that runs", installer)
        done = json.loads(
            succeeds("a download goes over TCP", "download", project, "--bus", url, "--yes", "--json")
        )
        expect("it is verified", done["verified"])
    file_type = (stored(KEYS[1]) or ("",))[0]
    command = (stored(rf"Software\Classes\{file_type}\shell\open\command") or ("",))[0]
    with started(command.replace("%1", str(project))) as workbench:
        settings = DATA / "workbench.ini"
        opened = soon(lambda: settings.exists() and project.name in settings.read_text(encoding="utf-8"))
        expect(f"the .fbproj association opens {project.name} in the workbench", opened)
        check_refusals("an open workbench", installer)
        expect("the workbench is still there", workbench.poll(), None)


def check_uninstall() -> None:
    data = files_in(DATA)
    expect("the user has data", "workbench.ini" in data)
    subprocess.call((stored(APPS, "QuietUninstallString") or ("",))[0])
    expect("the uninstaller of Apps and features ends", soon(lambda: not has_key(APPS)))
    left = sorted(path.relative_to(PROGRAM).as_posix() for path in PROGRAM.rglob("*"))
    expect("only the user's own file is left with the program", left, ["_internal", "_internal/mine.toml"])
    expect("the registry and the Start menu are clean", [*filter(has_key, KEYS), SHORTCUT.exists()], [False])
    expect("the PATH is as it was", user_path(), (LONG_PATH, winreg.REG_EXPAND_SZ))
    expect("the user's data is as it was", files_in(DATA), data)


def main(installer: str, earlier: str) -> None:
    if PROGRAM.exists() or DATA.exists() or any(map(has_key, KEYS)):
        raise SystemExit(f"fbconfig has been used in this account ({DATA}). Run the check in a new one.")
    for name in ("FBCONFIG_HOME", "PYTHONPATH", "PYTHONHOME"):
        os.environ.pop(name, None)
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    os.environ.setdefault("QT_QPA_FONTDIR", os.path.expandvars(r"%SYSTEMROOT%\Fonts"))
    own_path = user_path()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        try:
            check_paths(earlier)
            check_upgrade(installer, earlier, Path(folder))
            check_contents()
            entry = (user_path() or ("",))[0].rpartition(";")[2]
            os.environ["PATH"] = os.path.expandvars(rf"%SYSTEMROOT%\system32;{entry}")  # and no Python
            project = Path(folder, "Werk Süd", "boiler house 2.fbproj")
            project.parent.mkdir()
            check_commands(project)
            check_running(installer, project)
            check_uninstall()
        finally:
            set_user_path(own_path)
    shutil.rmtree(PROGRAM)
    shutil.rmtree(DATA)


if __name__ == "__main__":
    main(*sys.argv[1:])
