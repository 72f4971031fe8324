"""Advice on installing is right for each kind of installation, and every dependency has a floor."""

import re
import sys
from pathlib import Path

import pytest

from fbconfig.installation import how_to_install
from scripts import floors

ROOT = Path(__file__).parents[1]
SOURCES = [path for folder in ("fbconfig", "drivers", "app") for path in (ROOT / folder).rglob("*.py")]
PAGES = [*ROOT.glob("*.md"), *(ROOT / "docs").rglob("*.md"), *(ROOT / ".github").rglob("*.yml")]
BY_OUR_NAME = re.compile(
    r"""\b(pip3?|pipx|uv|tool|conda) +(install|add)( +-[\w-]+)* +["']?fbconfig(?![\w./-]\S)"""
)


def holding(pattern, paths):
    return [path.name for path in paths if re.search(pattern, path.read_text(encoding="utf-8"))]


@pytest.mark.parametrize(
    ("advice", "wrong"),
    [
        ("pip install fbconfig", True),
        ("Run pip install fbconfig.", True),
        ("python -m pip install -U 'fbconfig[postgres]'", True),
        ('pipx install "fbconfig>=0.1"', True),
        ('pip install ".[postgres]"', False),
        ("pip install fbconfig-0.1.0-py3-none-any.whl", False),
    ],
)
def test_the_guard_knows_advice_by_our_name(advice, wrong):
    assert bool(BY_OUR_NAME.search(advice)) is wrong


def test_nothing_advises_our_name_on_an_index():
    assert holding(BY_OUR_NAME, SOURCES + PAGES) == []
    assert holding(r"\bfbconfig\[", SOURCES + PAGES) == []


def test_only_one_module_advises_pip():
    assert holding("pip install", SOURCES) == ["installation.py"]


def test_a_checkout_is_told_the_package_and_its_own_python(monkeypatch, cli):
    monkeypatch.setitem(sys.modules, "psycopg", None)
    message = cli("check", "postgresql://ann@127.0.0.1/plant").err
    assert sys.executable in message
    assert re.search(r'needs psycopg\. .* -m pip install "psycopg\[binary\]>=[\d.]+"$', message)


def test_a_path_with_a_space_is_quoted(monkeypatch):
    monkeypatch.setattr(sys, "executable", "/my plant/python")
    advice = how_to_install("libusb-package", again=True)
    assert re.search(
        r""" (["'])/my plant/python\1 -m pip install --force-reinstall "libusb-package>=""", advice
    )


def test_a_bundle_is_not_told_to_run_pip(monkeypatch, cli):
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    for module, words in (("psycopg", ("check", "postgresql://127.0.0.1/plant")), ("clr", ("nifbus-api",))):
        monkeypatch.setitem(sys.modules, module, None)
        message = cli(*words).err
        assert "Install fbconfig again." in message and "pip" not in message


def test_the_floors_come_from_pyproject():
    assert floors.pin("psycopg[binary]>=3.1.4,<4") == "psycopg[binary]==3.1.4"
    assert floors.pin("a>=1; os_name == 'nt'") == "a==1; os_name == 'nt'"
    with pytest.raises(SystemExit, match="has no floor"):
        floors.pin("numpy")
    assert {"PySide6-Essentials", "pythonnet"} < {pin.partition("==")[0] for pin in floors.pins()}
