import re
from pathlib import Path

from fbconfig.project.store import load, save
from tests.support.projects import everything, plant


def test_convert_loses_nothing_either_way(cli, tmp_path):
    first, database, second = (tmp_path / name for name in ("a.toml", "b.fbproj", "c.toml"))
    save(everything(), first)
    assert cli("convert", first, database).out == f"Wrote {database}: 2 segments, 2 devices.\n"
    assert cli("convert", database, second).status == 0
    assert second.read_bytes() == first.read_bytes()


def test_a_replaced_project_is_kept(cli, tmp_path, home):
    save(plant(1), source := tmp_path / "a.toml")
    save(plant(2), target := tmp_path / "b.fbproj")
    result = cli("convert", source, target)
    (backup,) = home.glob("backups/projects/*")
    assert str(backup) in result.err
    assert (load(target), load(backup)) == (plant(1), plant(2))


def test_a_bad_source_makes_no_target(cli, tmp_path):
    (source := tmp_path / "a.toml").write_text('format = 1\n[[segments]]\nnam = "S"\n')
    result = cli("convert", source, tmp_path / "b.fbproj")
    assert (result.status, list(tmp_path.iterdir())) == (2, [source])
    assert result.err == f"fbconfig: {source}, line 3: Unknown key nam in a segment. Did you mean name?\n"


def test_the_manuals_example_has_no_findings(cli, tmp_path):
    page = (Path(__file__).parents[2] / "docs/project-format.md").read_text(encoding="utf-8")
    (tmp_path / "p.toml").write_text(re.search(r"```toml\n(.*?)```", page, re.DOTALL)[1], encoding="utf-8")
    assert cli("check", tmp_path / "p.toml", "--json").json["findings"] == []
