import re
import shutil
import subprocess
import sys
from dataclasses import replace
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest

from fbconfig.design.checks import check_project
from fbconfig.design.schedule import Activity, Schedule
from fbconfig.library.store.library import Library
from fbconfig.project import edits
from fbconfig.project.model import Project, WorkRecord
from fbconfig.project.storage.store import save
from fbconfig.project.storage.text import dumps, loads
from fbconfig.report.build import build_report
from fbconfig.report.chart import schedule_svg
from fbconfig.report.html import render_html
from fbconfig.report.model import Heading, Report, Table
from fbconfig_app.reports import write_report
from tests.support.processes import IS_WINE
from tests.support.projects import everything, plant

MARKUP = "<script>a&b</script>"


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.rows, self.text = set(), [], ""
        self._in_cell = False
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self._in_cell = tag == "td"
        if tag == "tr":
            self.rows.append([])
        elif tag == "td":
            self.rows[-1].append("")

    def handle_endtag(self, tag):
        self._in_cell = False

    def handle_data(self, data):
        self.text += data
        if self._in_cell:
            self.rows[-1][-1] += data


def page_of(project, segments=None):
    return Page(render_html(build_report(project, Library(), segments)))


@pytest.fixture(scope="module")
def project():
    """With an error, a waived warning and a record of each kind."""
    project = loads(dumps(plant()).replace('tag = "FI-201"', 'tag = "FI-201"\nHI_LIMIT = 1'))
    project = replace(project, rules={"volts_warning": 23})
    warning = next(f for f in check_project(project, Library()) if f.severity.value == "warning")
    project = edits.waive(project, warning.code, warning.where, "Agreed with the client")
    points = [{"applied": 0.0, "found": 0.25}, {"applied": 100.0, "found": 99.5}]
    for kind, tag, details in (
        ("commissioning", "FT-101", {"device_id": "5945430003J1"}),
        ("loop check", "F-101", {}),
        ("calibration", "FT-201", {"points": points}),
    ):
        project = edits.add_record(
            project, WorkRecord(kind, tag, "2026-03-01T09:30:15+01:00", "ann", "passed", details)
        )
    return project


def test_a_report_holds_what_a_client_needs(project):
    page = page_of(project)
    assert "2 segments, 4 devices, 2 loops." in page.text
    assert "Macrocycle 500 ms. Publications take 6% of the bus time." in page.text
    assert {"svg", "polyline"} <= page.tags
    starts = [row[:2] for row in page.rows]
    assert ["FT-101", "245 (0xF5)"] in starts
    assert ["Error", "FI-201.HI_LIMIT"] in starts
    for row in (
        ["", "", "OUT_SCALE", "0 to 250 m³/h"],
        ["FT-101", "2026-03-01\xa009:30+01:00", "ann", "passed", "Device id: 5945430003J1"],
        ["100", "99.5"],
        ["JB-1", "FV-101", "B", "35 m"],
    ):
        assert row in page.rows
    assert any(row[2:] == ["FIC-101.OUT -> FY-101.CAS_IN"] * 2 for row in page.rows)
    assert any("Agreed with the client" in row for row in page.rows)
    assert any(row[:1] == ["FT-101"] and re.fullmatch(r"23\.\d\d V", row[2]) for row in page.rows)


def test_a_report_of_one_segment_has_only_its_findings_and_records(project):
    page = page_of(project, project.segments[:1])
    assert "1 segment of the project's 2" in page.text
    assert "-201" not in page.text
    assert [row[0] for row in page.rows if "passed" in row] == ["FT-101", "F-101"]


@pytest.mark.parametrize(
    "name", ["Plant", "SEG-01", "FT-101", "FIC-101", "F-101", "JB-1", "Feed water", "ann", "Agreed"]
)
def test_users_text_is_escaped(project, name):
    page = page_of(loads(re.sub(f'(?<=[" ]){name}', MARKUP, dumps(project))))
    assert "script" not in page.tags
    assert MARKUP in page.text


def test_a_project_that_is_far_from_right_still_gets_a_report(tmp_path, qapp):
    too_fast = loads(dumps(plant()).replace("= 500", "= 10").replace("FFFFFF", "ABCDEF", 1))
    assert "This cannot be worked out" in page_of(too_fast).text
    for project in (too_fast, everything(), Project()):
        write_report(build_report(project, Library()), tmp_path / "r.pdf")
        assert (tmp_path / "r.pdf").read_bytes().startswith(b"%PDF")


def test_the_chart_is_to_scale():
    activities = (
        Activity("AI", "L", "T", False, 0, 100, 500),
        Activity("AI.OUT", "L", "T", True, 100, 50, 500),
    )
    svg = ElementTree.fromstring(schedule_svg(Schedule(1000, activities), ["T"]))
    bars = [(bar[0].text, *(float(bar.get(key)) for key in ("x", "width"))) for bar in svg if len(bar)]
    left, scale = bars[0][1], bars[0][2] / 100
    times = [(name, round((x - left) / scale), round(width / scale)) for name, x, width in bars]
    assert times == [("AI", 0, 100), ("AI", 500, 100), ("AI.OUT", 100, 50), ("AI.OUT", 600, 50)]


def test_a_short_bar_has_its_label_on_two_lines():
    svg = schedule_svg(Schedule(1000, (Activity("PI-102", "L", "T", False, 0, 25, 1000),)), ["T"])
    assert [text.text for text in ElementTree.fromstring(svg) if text.get("font-size") == "6"] == [
        "PI",
        "102",
    ]


def pdf_pages(path):
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext is not installed")
    text = subprocess.check_output(["pdftotext", "-layout", "-enc", "UTF-8", path, "-"], encoding="utf-8")
    return [" ".join(page.split()) for page in text.split("\f")[:-1]]


@pytest.mark.skipif(IS_WINE, reason="Wine 8 cannot load Qt's platform for Windows; Windows runs this")
def test_a_pdf_needs_no_display_and_its_contents_lead_to_the_chapters(project, tmp_path, monkeypatch):
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)
    save(replace(project, name=f"Süd {MARKUP}", segments=plant().segments), tmp_path / "p.toml")
    command = [sys.executable, "-m", "fbconfig_app", "report", tmp_path / "p.toml", tmp_path / "r.pdf"]
    subprocess.run(command, check=True, capture_output=True)
    pages = pdf_pages(tmp_path / "r.pdf")
    assert pages[0].startswith(f"Süd {MARKUP}")
    for chapter in ("Segment SEG-02", "Findings and waivers", "Records"):
        assert pages[int(re.search(rf"{chapter} (\d+)", pages[0])[1]) - 1].startswith(chapter)
    assert all(words in " ".join(pages) for words in ("BKCAL_IN", "0 to 250 m³/h", "Agreed with the client"))


def test_a_table_runs_over_pages_and_loses_no_word(tmp_path, qapp):
    words = [f"w{number}" for number in range(3000)]
    rows = [["Tag", " ".join(words[:2900])], *(["", word] for word in words[2900:])]
    write_report(Report("T", "", (), [Heading(1, "Long"), Table(["Key", "Text"], rows)]), tmp_path / "r.pdf")
    pages = pdf_pages(tmp_path / "r.pdf")[1:]
    assert re.findall(r"w\d+", " ".join(pages)) == words
    assert all("Key Text Tag" in page for page in pages)
