import subprocess

import pytest

from fbconfig.errors import InputError
from fbconfig.online.live.connect import connect
from fbconfig_drivers.simulator import Fault
from fbconfig_drivers.simulator.controls import Controls
from tests import DATA
from tests.support.processes import end, start_python
from tests.support.rig import AI, POSITIONER, flow_loop
from tests.support.unmodelled import WITH_TIMER, files_with_timer


@pytest.fixture
def project(tmp_path):
    text = (DATA / "examples" / "flow-loop.toml").read_text(encoding="utf-8")
    path = tmp_path / "plant.toml"
    path.write_text(text.replace("004745/0008/010101", POSITIONER), encoding="utf-8")
    return path


@pytest.mark.parametrize("protocol", ["tcp", "hse"])
def test_it_prints_its_url_first_and_serves_until_it_is_stopped(project, protocol):
    words = ["sim", project, "--speed", "20", "--protocol", protocol, "--console", "--do", "power FV-101 off"]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with start_python("-m", "fbconfig_app", *words, **pipes) as server:
        try:
            url = server.stdout.readline().strip()
            assert url.startswith(f"{protocol}://127.0.0.1:")
            with connect(url) as bus:
                assert (bus.live_list(), bus.identify(0xF5).tag, bus.simulated) == (
                    [0x10, 0xF5],
                    "FT-101",
                    True,
                )
                print("power FV-1O1 on", "power FV-101 on", sep="\n", file=server.stdin, flush=True)
                assert "FV-101" in server.stdout.readline()
                assert server.stdout.readline() == "ok\n"
                assert bus.wait_until(lambda: 0x15 in bus.live_list(), 60, 0.05)
        finally:
            end(server, "terminate")
        assert "Traceback" not in server.stderr.read()
    assert server.returncode == 0


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--listen", "localhost"], "HOST:PORT"),
        (["--listen", "127.0.0.1:70000"], "no port"),
        (["--speed", "-1"], "speed"),
        (["--protocol", "udp"], "tcp or hse"),
        (["--segment", "SEG-02"], "SEG-01"),
        (["--do", "fault FT-101 stuck-valve on"], "cannot have"),
    ],
)
def test_bad_arguments(cli, project, words, message):
    outcome = cli("sim", project, *words)
    assert (outcome.status, outcome.out) == (2, "")
    assert message in outcome.err


def test_the_panels_commands():
    rig = flow_loop()
    obey, device = Controls([rig.segment]).obey, rig.device("FT")
    for line in ("sensor FT 1 25", "drift FT 1 0,5 1", "jumper FT simulate on", "process L time-constant 9"):
        assert obey(line) == "ok"
    assert rig.get("FT.TB1.PRIMARY_VALUE.VALUE") == 25.5
    assert (device.simulate_jumper, rig.segment.process("L").time_constant) == (True, 9)
    obey("fault FT sensor-failure on")
    obey("noise 5")
    assert (device.faults, rig.segment.noise) == ({Fault.SENSOR_FAILURE}, 0.05)
    assert "at 0x14, sensor failure\n    channel 1: 25 kPa, held" in obey("status")
    obey("noise 0")
    obey("sensor FT 1 free")
    assert rig.segment.device("FT").sensor(1).held is False
    assert obey("swap FT").endswith(rig.device("FT").device_id) and rig.get(f"{AI}.ST_REV") == 0


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("pwer FT on", "power"),
        ("power FT", "on|off"),
        ("sensor FT 9 1", "1, 2, 3"),
        ("sensor FT 1 inf", "finite"),
        ("process L time-constant -1", "cannot be"),
        ("noise 101", "percentage"),
        ('restart "FT', "quotation"),
    ],
)
def test_bad_commands(line, message):
    with pytest.raises(InputError, match=message):
        Controls([flow_loop().segment]).obey(line)


def test_reading_a_block_without_an_algorithm_says_so(cli, tmp_path):
    cli("library", "add", files_with_timer(tmp_path))
    project = tmp_path / "timer.toml"
    device = f'tag = "KT-1"\ntype = "{WITH_TIMER}"\naddress = 0x20\n'
    project.write_text(
        f'format = 1\nname = "T"\n[[segments]]\nname = "S"\n[[segments.devices]]\n{device}', "utf-8"
    )
    outcome = cli("read", "--bus", "sim:", "--project", project, "KT-1.TMR1.OUT_EXP.VALUE", "--json")
    assert outcome.json == {"KT-1.TMR1.OUT_EXP.VALUE": "nan"}
    assert "no algorithm for KT-1.TMR1" in outcome.err
