from fbconfig.project.storage.store import load, save
from fbconfig.project.storage.text import dumps
from tests.support.projects import everything, plant


def test_convert_loses_nothing_either_way(cli, tmp_path):
    first, database, second = (tmp_path / name for name in ("a.toml", "b.fbproj", "c.toml"))
    text = dumps(everything()).replace('"ODD KEY.ü"', "OUT")  # no block has that parameter
    first.write_bytes(text.encode())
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
