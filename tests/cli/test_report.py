from fbconfig.project.storage.store import save
from fbconfig.project.storage.text import dumps
from tests.support.projects import plant


def test_report_writes_one_page_that_loads_nothing(cli, tmp_path):
    save(plant(), project := tmp_path / "p.fbproj")
    assert cli("report", project, tmp_path / "r.html", "--segment", "SEG-02", "--json").json["segments"] == [
        "SEG-02"
    ]
    text = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert "FIC-201" in text
    assert not any(word in text for word in ("FIC-101", "src=", "<link", "<script"))


def test_report_refuses_another_ending(cli, tmp_path):
    save(plant(), project := tmp_path / "p.toml")
    result = cli("report", project, project)
    assert (result.status, ".html or .pdf" in result.err) == (2, True)


def test_diff_compares_any_two_forms(cli, tmp_path):
    save(plant(), old := tmp_path / "old.fbproj")
    (new := tmp_path / "new.toml").write_text(
        dumps(plant()).replace("GAIN = 0.5", "GAIN = 0.8", 1), encoding="utf-8"
    )
    result = cli("diff", old, new, "--report", tmp_path / "changes.html")
    assert (result.status, result.out) == (1, "SEG-01\n  FIC-101: GAIN changes from 0.5 to 0.8.\n")
    assert "GAIN changes from 0.5 to 0.8." in (tmp_path / "changes.html").read_text(encoding="utf-8")
    same = cli("diff", old, new, "--segment", "SEG-02", "--json")
    assert (same.status, same.json) == (0, {"changes": []})
    assert cli("diff", old, new, "--segment", "SEG-03").status == 2


def test_a_project_without_a_name_is_called_after_its_file(cli, tmp_path):
    (tmp_path / "Unit 7.toml").write_text('[[segments]]\nname = "S"\n', encoding="utf-8")
    assert cli("report", tmp_path / "Unit 7.toml", tmp_path / "r.html").status == 0
    assert "<title>Unit 7</title>" in (tmp_path / "r.html").read_text(encoding="utf-8")
