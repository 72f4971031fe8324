"""The device's side of a software download, at the indices of the EJA's manual."""

from contextlib import suppress
from dataclasses import replace

import pytest

from fbconfig.errors import NoAnswerError
from fbconfig.library.store.importing.add_files import perform_import, plan_import
from fbconfig.library.store.library import Library
from fbconfig.protocol.datatypes import Mode
from fbconfig.protocol.errors import DeviceError
from fbconfig.protocol.software_download import DomainHeader
from fbconfig_drivers.simulator import Fault
from tests.support.rig import EJA_DOWNLOAD, MIB, ST700, Rig

PREPARE, ACTIVATE, CANCEL = b"\x01", b"\x02", b"\x03"


@pytest.fixture
def rig():
    rig = Rig(T=EJA_DOWNLOAD)
    rig.set("T.AI1", PV_FTIME=7)
    rig.set("T.TB1", Mode.Auto, SENSOR_CAL_WHO="Day shift")
    return rig


def state(rig):
    return rig.bus.read(0x14, MIB, 410, 2)[0], rig.get("T.RB.SOFTDWN_ERROR")


def transfer(rig, descriptor=410, **changes):
    header = DomainHeader.unpack(rig.bus.read(0x14, MIB, descriptor + 20))
    rig.bus.write(0x14, MIB, descriptor, PREPARE, 1)
    rig.advance(4)
    rig.download(
        0x14, descriptor + 30, replace(header, software_revision="R102", **changes).pack() + bytes(300)
    )


def test_it_ships_as_the_manual_says(rig):
    assert rig.bus.read(0x14, MIB, 400).hex() == "0101010000c8003c"
    assert rig.bus.read(0x14, MIB, 410) == bytes.fromhex("0301 0000 000001b8 000001a4 000001ae") + b"EJA     "
    header = DomainHeader.unpack(rig.bus.read(0x14, MIB, 430))
    assert header.file_name == "5945430008_0008_EJA_ORIGINAL_R101.ffd"


@pytest.mark.parametrize(("name", "damping"), [("UPDATE", 7), ("ORIGINAL", 2)])
def test_activation_restarts_it_and_an_original_file_resets_its_parameters(rig, name, damping):
    transfer(rig, software_name=name)
    assert (state(rig), rig.mode("T.AI1")) == ((4, 0), "Auto")
    rig.bus.write(0x14, MIB, 410, ACTIVATE, 1)
    assert rig.bus.live_list() == [0x10]
    rig.advance(6)
    assert (state(rig), rig.bus.identify(0x14).tag, rig.get("T.RB.SOFT_REV")) == ((1, 0), "T", "R102")
    assert (rig.get("T.AI1.PV_FTIME"), rig.get("T.TB1.SENSOR_CAL_WHO")) == (damping, "Day shift")


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"version": 2}, 32768),
        ({"manufacturer": "48574C"}, 32770),
        ({"device_family": "0003"}, 32771),
        ({"device_revision": 9, "software_name": "UPDATE"}, 32789),
        ({}, 32782),
    ],
)
def test_a_file_that_it_cannot_take_leaves_its_error_code(rig, changes, code):
    rig.device("T").plant(Fault.FLASH_FAILURE)
    with pytest.raises(DeviceError):
        transfer(rig, **changes)
    assert state(rig) == (7, code)
    with pytest.raises(DeviceError):
        rig.bus.write(0x14, MIB, 410, ACTIVATE, 1)
    rig.bus.write(0x14, MIB, 410, CANCEL, 1)
    assert (state(rig), rig.get("T.RB.SOFT_REV")) == ((1, 0), "R101")


def test_steps_out_of_order_protection_and_a_loss_of_power(rig):
    with pytest.raises(DeviceError):
        rig.bus.start_domain(0x14, 440)
    assert state(rig) == (1, 32798)
    rig.set("T.RB", SOFTDWN_PROTECT=2)
    with pytest.raises(DeviceError, match="SOFTDWN_PROTECT"):
        transfer(rig)
    rig.set("T.RB", SOFTDWN_PROTECT=1)
    transfer(rig)
    rig.device("T").restart()
    rig.advance(3)
    assert state(rig) == (8, 0)


def test_a_device_whose_file_says_so_activates_without_an_answer(vendor):
    perform_import(plan_import([vendor]))
    rig = Rig(library=Library(), V="004745/0008/010101")
    transfer(rig, 510)
    with pytest.raises(NoAnswerError):
        rig.bus.write(0x14, MIB, 510, ACTIVATE, 1)
    rig.advance(6)
    assert DomainHeader.unpack(rig.bus.read(0x14, MIB, 530)).software_revision == "R102"


def test_a_class_3_device_restarts_to_take_the_file_and_stops_its_blocks():
    rig = Rig(T=ST700)
    with suppress(NoAnswerError):
        rig.bus.write(0x14, MIB, 410, PREPARE, 1)
    rig.advance(4)
    assert (rig.bus.read(0x14, MIB, 410, 2), rig.mode("T.RB")) == (b"\x03", "OOS")
    rig.bus.write(0x14, MIB, 410, CANCEL, 1)
    assert rig.mode("T.RB") == "Auto"
