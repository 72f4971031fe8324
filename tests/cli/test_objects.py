"""`object` and `timers`."""

from tests.support.field import FLOW_LOOP

EJA = ("--bus", "sim:?type=594543/0003/020202")


def test_objects_are_read_as_bytes_and_words_and_a_refusal_costs_no_other(cli):
    outcome = cli("object", "read", "PT1001", "261", "999", "363.3", *EJA, "--json")
    first, missing, member = outcome.json["objects"]
    assert (outcome.status, first["name"], first["bytes"], first["text"]) == (1, "T3", "00075300", "15000 ms")
    assert (missing["bytes"], missing["refusal"]) == (None, "the device has no such object")
    assert (member["sub_index"], member["text"]) == (3, "300")
    assert "30000  link object 1" in cli("object", "list", "0xF5", "--vfd", "blocks", *EJA).out


def test_the_interface_has_information_too(cli):
    groups = cli("info", "0x10", *EJA, "--json").json["groups"]
    assert [group["name"] for group in groups] == ["System management", "Network management"]


def test_a_write_shows_its_plan_and_needs_a_yes(cli, home, monkeypatch):
    words = ("object", "write", "PT1001", "T3", "45 s", *EJA)
    planned = cli(*words, "--dry-run", "--json").json
    assert (planned["changes"][0]["new"], planned["effects"]) == ("45000 ms", [])
    monkeypatch.setattr("sys.stdin", None)
    assert (cli(*words).status, cli(*words, "--yes", "--visitor").status) == (1, 1)
    assert not (home / "audit.jsonl").exists()
    done = cli(*words, "--yes")
    assert done.status == 0 and "To undo it, write 0x00075300." in done.err


def test_a_short_t3_is_an_error_until_it_is_set(cli):
    bus = ("--bus", "sim:?type=EJA&trait=short-t3")
    shown = cli("timers", *bus)
    assert shown.status == 1 and "Error: INTERFACE: The interface's T3 is 1 s" in shown.out
    after = cli("timers", "T3=15s", *bus, "--yes", "--json")
    assert (after.status, after.json["problems"], len(after.json["changes"])) == (0, [], 1)
    assert after.json["nodes"][0]["timers"]["T3"] == 480_000


def test_assign_and_commission_name_a_short_t3(cli, tmp_path):
    project = tmp_path / "field.toml"
    project.write_text(FLOW_LOOP, encoding="utf-8")
    bench = ("--bus", "sim:?type=EJA&trait=short-t3", "--yes")
    for outcome in (
        cli("assign", "PT1001", "--tag", "PT-1", "--address", "0x20", *bench),
        cli("commission", project, "--bus", "sim:?factory=1&trait=short-t3", "--yes"),
    ):
        assert outcome.status != 0 and "The interface's T3 is 1 s" in outcome.out + outcome.err
