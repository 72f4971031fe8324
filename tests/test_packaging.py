"""What can be told about the installer in seconds. `packaging/build.py --check` tries the real one."""

import runpy
import shutil
from pathlib import Path

import pytest

build = runpy.run_path(str(Path(__file__).parents[1] / "packaging/build.py"))


@pytest.fixture
def bundle(tmp_path):
    folder = tmp_path / "a bundle/fbconfig"
    (folder / "_internal/ü").mkdir(parents=True)
    for name in ("_internal/ü/a.dll", "_internal/b.dll", "fbconfig.exe", "fbconfig-workbench.exe"):
        (folder / name).write_bytes(b"x")
    return folder


def test_the_programs_are_removed_first_and_a_folder_after_its_contents(bundle):
    lines = build["file_list"](bundle).decode("utf-16-le").split("\r\n")
    assert set(lines[:2]) == {"fbconfig.exe", "fbconfig-workbench.exe"}
    assert lines[2:] == ["_internal\\b.dll", "_internal\\ü\\a.dll", "_internal\\ü\\", "_internal\\", ""]


@pytest.mark.skipif(not shutil.which("makensis"), reason="NSIS is not installed")
def test_the_installer_compiles_and_asks_for_no_rights(bundle, tmp_path):
    installer = tmp_path / "dist/fbconfig-setup.exe"
    build["make_installer"]("makensis", bundle, "1.2.3", installer)
    assert b'requestedExecutionLevel level="asInvoker"' in installer.read_bytes()
