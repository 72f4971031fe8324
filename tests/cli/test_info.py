from fbconfig.protocol.bus import Vfd
from fbconfig.protocol.errors import DeviceError, Refusal
from fbconfig_drivers.simulator import SimBus


def objects(cli, key):
    groups = cli("info", "PT1001", "--bus", f"sim:?type={key}", "--json").json["groups"]
    return {each["name"]: each for group in groups for each in group["objects"]}


def test_an_eja_as_its_manual_has_it(cli):
    found = objects(cli, "594543/0003/020202")
    assert (found["AI1"]["index"], found["AI1"]["text"]) == (4000, "no tag; takes 100 ms, every 500 ms")
    assert found["PID1"]["text"].endswith("not scheduled")
    assert (found["MACROCYCLE_DURATION"]["index"], found["MACROCYCLE_DURATION"]["text"]) == (269, "500 ms")
    assert [found["DLME_BASIC_INFO"]["parts"][name] for name in ("slot time", "node")] == ["4", "0xF5"]
    boot_class = found["BOOT_OPERAT_FUNCTIONAL_CLASS"]
    assert (boot_class["index"], boot_class["text"]) == (367, "basic device")


def test_an_object_that_is_refused_says_so_and_costs_no_other(cli, monkeypatch):
    def read(bus, address, vfd, index, sub_index=None, read=SimBus.read):
        if (vfd, index) == (Vfd.MANAGEMENT, 259):
            raise DeviceError.of(Refusal.PARAMETER_CHECK)
        return read(bus, address, vfd, index, sub_index)

    monkeypatch.setattr(SimBus, "read", read)
    found = objects(cli, "EJA")
    assert "T1 was refused" in found["T1"]["text"] and found["T2"]["text"] == "60000 ms"
    assert "BOOT_OPERAT_FUNCTIONAL_CLASS" not in found
