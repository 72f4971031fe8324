import io

from tests import DATA

SAMPLE = DATA / "samples/FFFFFF/00A1"
KEY = "FFFFFF/00A1/010101"


def test_the_vendor_s_folder(cli, vendor):
    added = cli("library", "add", vendor)
    assert added.status == 0 and "0101.ffo is missing" in added.out and "2 files added" in added.out
    listed = {each["type"]: each["model"] for each in cli("library", "list", "--json").json["types"]}
    assert listed["004745/0008/010101"] == "SVI" and "594543/0003/020201" in listed
    output = cli("library", "show", "svi", "--json").json["blocks"][2]
    assert [output[name] for name in ("slot", "kind", "index", "execution_ms")] == ["AO1", "AO", 3000, 12]
    assert cli("library", "add", vendor, "--json").json["added"] == []


def test_show_for_a_reader(cli):
    cli("library", "add", SAMPLE)
    overview = cli("library", "show", KEY).out
    assert all(text in overview for text in ("0101.ff5", "Level transducer", "20 ms", "14 mA"))
    assert "-40 to 85" in cli("library", "show", KEY, "--block", "tb1").out
    assert "Did you mean AI" in cli("library", "show", KEY, "--block", "AI3").err


def test_a_clash_is_asked_about(cli, tmp_path, monkeypatch):
    def vendor():
        return cli("library", "show", KEY, "--json").json["vendor"]

    cli("library", "add", SAMPLE / "010101.cff")
    other = tmp_path / "new.cff"
    other.write_bytes((SAMPLE / "010101.cff").read_bytes().replace(b"Example Instruments", b"Renamed"))
    monkeypatch.setattr("sys.stdin", io.StringIO("n\n"))
    refused = cli("library", "add", other)
    assert refused.status == 1 and "differs from the library's" in refused.err
    assert cli("library", "add", other, "--keep").status == 0 and vendor() == "Example Instruments"
    assert cli("library", "add", other, "--yes").status == 0 and vendor() == "Renamed"


def test_bad_input_has_status_2(cli, tmp_path):
    (tmp_path / "notes.txt").write_text("hello")
    for words, cause in (
        (("add", tmp_path / "gone"), "does not exist"),
        (("add", tmp_path / "notes.txt"), "not a device file"),
        (("add", tmp_path), "no device file to add"),
        (("show", "123456/0001/010101"), "not in the library"),
        (("show", "../../etc"), "no device type"),
        (("remove", "594543/0003/020201", "--yes"), "cannot be removed"),
    ):
        outcome = cli("library", *words)
        assert (outcome.status, cause in outcome.err) == (2, True), outcome.err


def test_remove(cli, home):
    cli("library", "add", SAMPLE)
    assert len(cli("library", "remove", KEY, "--yes", "--json").json["removed"]) == 5
    assert KEY not in cli("library", "list").out
