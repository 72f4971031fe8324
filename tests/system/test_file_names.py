import ntpath
from pathlib import PureWindowsPath

import pytest

from fbconfig.errors import InputError
from fbconfig.project.storage.atomic_write import backup_path, write_whole
from fbconfig.system import file_names
from fbconfig.system.file_names import allowed_name, file_for
from fbconfig_drivers.pcap import PcapWriter

AWKWARD = ["CON", "aux", "Nul.1", "COM1", "LPT9 ", "FT-101", "ft-101", "Ft-101", "a:b", "a/b", "a\\b", "a*?"]
AWKWARD += ["a.", "a ", "..", "", '<"|>', "tcp://127.0.0.1:5000/1", "流量" * 40, "x" * 300]


def is_reserved(name):
    return ntpath.isreserved(name) if hasattr(ntpath, "isreserved") else PureWindowsPath(name).is_reserved()


def suits_windows(name):
    return not (is_reserved(name) or set(name) & set('<>:"/\\|?*') or name.endswith((".", " "))) and name


def test_each_key_has_a_file_of_its_own_that_windows_allows(tmp_path):
    for key in AWKWARD:
        write_whole(file_for(tmp_path, key), key.encode())
    names = [path.name for path in tmp_path.glob("*.json")]
    assert all(map(suits_windows, names)) and len({name.lower() for name in names}) == len(AWKWARD)
    file_for(tmp_path, "FT-101").unlink()
    others = [key for key in AWKWARD if key != "FT-101"]
    assert [file_for(tmp_path, key).read_bytes().decode() for key in others] == others


def test_a_file_keeps_the_name_that_the_first_release_gave_it(tmp_path):
    assert file_for(tmp_path / "new", "0011513051 Ab/1").name == "0011513051%20Ab%2F1.json"
    (long := tmp_path / f"{'%C2%B0' * 20}.json").touch()
    assert file_for(tmp_path, "°" * 20) == long


@pytest.mark.parametrize("text", AWKWARD[:-2])
def test_a_proposed_name_suits_windows(text):
    assert suits_windows(allowed_name(text)) and suits_windows(allowed_name(f"{text}.pdf"))


def test_a_good_name_is_proposed_as_it_is():
    assert allowed_name("Console 流量 (2).pdf") == "Console 流量 (2).pdf"


@pytest.mark.parametrize("write", [lambda path: write_whole(path, b"x"), PcapWriter])
@pytest.mark.parametrize(
    ("name", "cause"),
    [("at 12:30.csv", "allows no ':'"), ("a?.csv", "allows no '.'"), ("aux.csv", "aux for a")],
)
def test_a_name_that_windows_would_misread_is_refused_there(tmp_path, monkeypatch, write, name, cause):
    monkeypatch.setattr(file_names, "IS_WINDOWS", True)
    with pytest.raises(InputError, match=cause):
        write(tmp_path / name)
    assert not any(tmp_path.iterdir())


def test_backups_within_one_step_of_the_clock_are_all_kept():
    for number in range(50):
        (path := backup_path("p.toml")).write_bytes(bytes([number]))
    assert [each.read_bytes()[0] for each in sorted(path.parent.iterdir())] == list(range(50))
