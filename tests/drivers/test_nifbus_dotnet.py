"""The NI driver through the real pythonnet, on a C# stand-in. Mono needs a process of its own."""

import importlib.util
import shutil
import struct
import subprocess
import sys
from pathlib import Path

import pytest

DOUBLE = Path(__file__).parents[1] / "data" / "nifbus" / "Double.cs"


@pytest.mark.skipif(
    not (shutil.which("mcs") and importlib.util.find_spec("pythonnet")), reason="needs Mono and pythonnet"
)
def test_values_reach_dotnet_with_their_exact_types(tmp_path):
    assembly = tmp_path / "Double.dll"
    subprocess.run(["mcs", "-target:library", f"-out:{assembly}", DOUBLE], check=True)
    done = subprocess.run([sys.executable, __file__, assembly], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    assert (
        "NationalInstruments.FieldBus.RecordParameter : NationalInstruments.FieldBus.Parameter" in done.stdout
    )
    assert "Property System.Object Value" in done.stdout
    assert "FF_FLOAT = 2" in done.stdout


def use_the_driver(assembly):
    from fbconfig.errors import BusError
    from fbconfig.project.bus_options import BusOptions
    from fbconfig.protocol.alerts import AlertMessage, unpack_alert
    from fbconfig.protocol.application import BlockHeader
    from fbconfig.protocol.bus import Vfd
    from fbconfig.protocol.errors import DeviceError
    from fbconfig_drivers import nifbus
    from fbconfig_drivers.nifbus.api import describe_api
    from fbconfig_drivers.nifbus.runtime import Runtime

    with pytest.raises(BusError, match="could not be loaded"):
        Runtime("absent.dll")
    blocks = (0x20, Vfd.FUNCTION_BLOCKS)
    with nifbus.open_bus(f"nifbus://interface0-0?assembly={assembly}", BusOptions()) as bus:
        assert (bus.live_list(), bus.identify(0x20).tag, bus.block_list(0x20)) == (
            [0x20],
            "PT-1",
            [(400, 37)],
        )
        assert BlockHeader.unpack(bus.read(*blocks, 400)).dd_item == 0x800201D0
        bus.name_parameters(
            0x20, 400, {1: "ST_REV", 2: "TAG_DESC", 3: "STRATEGY", 8: "OUT", 13: "IO_OPTS", 34: "HI_ALM"}
        )
        values = {
            402: b"new".ljust(32),
            403: b"\xfe\xdc",
            408: b"\x40" + struct.pack(">f", 0.1),
            413: b"\x80\x01",
        }
        for index, data in values.items():
            bus.write(*blocks, index, data)
            assert bus.read(*blocks, index) == data
        with pytest.raises(DeviceError, match="NI: read-only"):
            bus.write(*blocks, 401, b"\x00\x09")
        reports = []
        assert bus.wait_until(lambda: reports.extend(bus.reports()) or reports, 60, 0.01)
        alert = unpack_alert(reports[0].data)
        assert (alert.value, alert.message_type, alert.time) == (81.5, AlertMessage.RAISED, 2**32 + 2)
    print("\n".join(describe_api(Runtime(assembly))))


if __name__ == "__main__":
    use_the_driver(sys.argv[1])
