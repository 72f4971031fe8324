"""The manual says what the product does today."""

import re
import tomllib
from pathlib import Path

import pytest

from scripts import commands_page

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def text_of(page):
    return page.read_text(encoding="utf-8")


def anchors(page):
    headings = (re.sub(r"\]\(.*?\)", "", h) for h in re.findall(r"^#+ (.*)", text_of(page), re.MULTILINE))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    for link in re.findall(r"\]\(([^)]+)\)", text_of(page)):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


def test_the_readme_lists_every_page():
    links = (f"({page.relative_to(ROOT).as_posix()}" for page in PAGES[1:])
    assert [link for link in links if link not in text_of(PAGES[0])] == []


def test_the_commands_page_is_current():
    assert text_of(commands_page.PAGE) == commands_page.page(), "Run python -m scripts.commands_page"


def test_every_dependency_has_its_licence_listed():
    project = tomllib.loads(text_of(ROOT / "pyproject.toml"))["project"]
    extras = (project["optional-dependencies"][name] for name in ("nifbus", "postgres", "bundle"))
    names = [re.match(r"[\w-]+", line)[0] for lines in (project["dependencies"], *extras) for line in lines]
    assert [
        name for name in names if name.lower() not in text_of(ROOT / "docs/reference/licences.md").lower()
    ] == []


def test_the_api_pages_example(cli, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert cli("demo", "--save", "boiler.toml").status == 0
    names = {}
    exec(re.search(r"```python\n(.*?)```", text_of(ROOT / "docs/reference/api.md"), re.DOTALL)[1], names)
    value, mode = capsys.readouterr().out.split()
    assert (names["errors"], float(value), mode) == ([], pytest.approx(60, abs=0.5), "['Auto']")


def test_the_packages_icon_is_the_windows():
    assert text_of(ROOT / "packaging/fbconfig.svg") == text_of(
        ROOT / "app/fbconfig_app/gui/style/art/fbconfig.svg"
    )
