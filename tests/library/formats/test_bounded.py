"""Files past a limit are refused by name, before they are parsed."""

import pytest

from fbconfig.errors import InputError
from fbconfig.library.formats import bounded
from fbconfig.online.download import backup
from fbconfig.project import edits
from fbconfig.project.storage.store import load, save
from fbconfig.project.storage.text import loads
from fbconfig.project.storage.text.form import TextForm
from tests.support.projects import plant


@pytest.mark.parametrize(
    "line",
    ["a." * 30_000 + "a = 1", "[" + '"a" . ' * 99 + "a]", "x = {" + "a." * 99 + "a = 1}", "x = " + "[" * 999],
    ids=range(4),
)
def test_a_project_past_a_limit(line):
    with pytest.raises(InputError, match="limit of 32"):
        loads(f"format = 1\n{line}\n")


def test_marks_in_texts_and_comments_do_not_count():
    marks = "[{." * 99
    text = (
        f'a = "{marks}" # {marks}\nb = \'\'\'\n\'{marks}\'\'\'\nc = """\n\\"{marks}"""\nd = [{"1.5," * 99}]'
    )
    assert bounded.parse_toml(text)["b"] == f"'{marks}"
    assert bounded.parse_json(f'["\\"{marks}"]') == [f'"{marks}']


def test_too_many_values_or_tables(monkeypatch):
    monkeypatch.setattr(bounded, "MAX_JSON_VALUES", 50)
    monkeypatch.setattr(bounded, "MAX_TOML_TABLES", 50)
    with pytest.raises(bounded.LimitError, match="50 values"):
        bounded.parse_json(str([0] * 60))
    with pytest.raises(bounded.LimitError, match="50 tables"):
        bounded.parse_toml("".join(f"[t{n}]\n" for n in range(60)))


def test_a_deep_backup(tmp_path):
    (path := tmp_path / "deep.json").write_text("[" * 100_000, "utf-8")
    with pytest.raises(InputError, match="limit of 32 levels"):
        backup.load(path)


def test_a_project_keeps_its_line_ends(tmp_path):
    save(plant(), path := tmp_path / "p.toml")
    path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    form = TextForm(path)
    for name in ("X", "Y"):
        form.update(lambda project, name=name: edits.add_segment(project, name))
        assert path.read_bytes().count(b"\n") == path.read_bytes().count(b"\r\n")
    assert load(path).segments[-1].name == "Y"
