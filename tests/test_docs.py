"""The manual says what the product does today."""

import ast
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from fbconfig.manual import FIRST_PAGE, Page, contents, search
from scripts import commands_page

ROOT = Path(__file__).parents[1]
DOCS = ROOT / "docs"
PAGES = [*ROOT.glob("*.md"), *sorted(DOCS.rglob("*.md"))]


def text_of(page):
    return page.read_text(encoding="utf-8")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    for link in re.findall(r"\]\((?!https://)([^)]+)\)", text_of(page)):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.exists(), link
        assert not anchor or anchor in {section.anchor for section in Page(target).sections}, link


def test_the_first_page_lists_every_page_once():
    listed = [entry.page for entries in contents().values() for entry in entries]
    pages = [path.relative_to(DOCS).as_posix() for path in DOCS.rglob("*.md")]
    assert sorted([FIRST_PAGE, *listed]) == sorted(pages), "Give each page a line in docs/index.md"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    pytest.importorskip("mkdocs", reason="it needs MkDocs, from the dev extra")
    folder = tmp_path_factory.mktemp("site")
    command = [sys.executable, "-m", "mkdocs", "build", "--strict", "--site-dir", folder]
    built = subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8")
    assert built.returncode == 0, built.stderr
    return folder


def test_the_site_needs_no_server_and_no_network(site):
    for page in site.rglob("*.html"):
        for link in re.findall(
            r'<(?:script|link|img|form) [^>]*?(?:src|href|action)="([^"]+)"', text_of(page)
        ):
            assert page.name == "404.html" or (page.parent / link).is_file(), (page, link)


def test_the_site_and_the_window_have_the_same_anchors(site):
    for path in DOCS.rglob("*.md"):
        built = text_of(site / path.relative_to(DOCS).with_suffix(".html"))
        assert re.findall(r'<h\d id="(.*?)"', built) == [each.anchor for each in Page(path).sections], path


def test_the_search_needs_every_word_and_puts_headings_first():
    found = search("las SCHEDULE")
    assert found[0].heading == "The LAS schedule"
    assert len(search("schedule")) > len(found) > 1
    assert search("schedule zzzz") == search(" ") == []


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


def test_troubleshooting_quotes_the_products_own_messages():
    files = (path for name in ("fbconfig", "app", "drivers") for path in (ROOT / name).rglob("*.py"))
    nodes = (node for path in files for node in ast.walk(ast.parse(text_of(path))))
    source = "\n".join(n.value for n in nodes if isinstance(n, ast.Constant) and isinstance(n.value, str))
    quoted = re.findall("“(.*?)”", text_of(DOCS / "guides/troubleshooting.md"))
    assert len(quoted) > 20
    assert [each for each in quoted if not all(part.strip() in source for part in each.split("…"))] == []


def test_the_wheel_holds_the_manual_where_the_window_looks_for_it(tmp_path):
    builders = pytest.importorskip("hatchling.builders.wheel", reason="it needs the dev extra")
    wheel = next(iter(builders.WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])))
    shutil.unpack_archive(wheel, tmp_path / "installed", "zip")
    code = "from fbconfig import manual; print(manual.manual_folder(), manual.search('VCR')[0].page, sep='|')"
    found = subprocess.check_output(
        [sys.executable, "-c", code], cwd=tmp_path / "installed", encoding="utf-8"
    )
    folder, page = found.strip().split("|")
    assert Path(folder) == tmp_path / "installed/fbconfig/docs"
    assert (Path(folder) / page).is_file()
    assert {each.name for each in Path(folder).rglob("*.png")} == {each.name for each in DOCS.rglob("*.png")}
