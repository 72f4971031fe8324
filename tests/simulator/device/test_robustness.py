"""Whatever a host writes, a device answers or refuses, and goes on."""

import math
import random
from contextlib import suppress

import pytest

from fbconfig.errors import NoAnswerError
from fbconfig.library.store.importing.add_files import perform_import, plan_import
from fbconfig.library.store.library import Library
from fbconfig.protocol.codec import encode
from fbconfig.protocol.datatypes import Array, Kind, Mode, Record
from fbconfig.protocol.errors import DeviceError
from tests import DATA
from tests.support.rig import FB, FSM4000, MIB, POSITIONER, ST700, Rig

FLOATS = (0, 1, -1, 0.5, 50, 100, 3e38, -3e38, 1e-44, math.inf, -math.inf)
WRITES = 700


def arbitrary(data_type, chance):
    if isinstance(data_type, Record):
        return b"".join(arbitrary(member, chance) for _, member in data_type.members)
    if isinstance(data_type, Array):
        return b"".join(arbitrary(data_type.element, chance) for _ in range(data_type.count))
    if data_type.kind is Kind.FLOAT:
        return encode(data_type, chance.choice(FLOATS))
    if data_type.kind is Kind.BIT_STRING or chance.random() < 0.2:
        return chance.randbytes(data_type.size)
    return chance.choice((0, 1, 1, 2, 3, 5, 0x80, 0xC4)).to_bytes(data_type.size)


def shake(key, seed, library=None, writes=WRITES):
    """Gives the number of times that it found a block in service."""
    rig, chance, running = Rig(["T.AI1", "T.AO1"], library=library, T=key), random.Random(seed), 0
    device = rig.device("T")
    device.simulate_jumper = True
    usual = {"CHANNEL": 1, "L_TYPE": 2, "SHED_OPT": 1, "BYPASS": 1, "ALERT_KEY": 1, "GAIN": 1.0}
    usual |= {"SELECT_TYPE": 5, "ARITH_TYPE": 2, "INTEG_TYPE": 1}
    for block in [each for each in device.blocks if each.type.is_function_block][
        : device.type.limits.block_starts
    ]:
        rig.start(f"T.{block.type.slot}")
    for _ in range(writes):
        block = chance.choice(device.blocks)
        parameter = chance.choice([each for each in block.type.parameters if each.writable])
        if parameter.name in ("WRITE_LOCK", "RESTART", "MODE_BLK"):
            continue
        block.set_target(int(Mode.OOS))
        with suppress(DeviceError, NoAnswerError):
            rig.bus.write(0x14, FB, block.index + parameter.offset, arbitrary(parameter.data_type, chance))
        block.values.update({name: value for name, value in usual.items() if block.values.get(name) == 0})
        block.set_target(
            int(chance.choice([*block.type.modes, Mode.Auto]) if block.type.is_function_block else Mode.Auto)
        )
        rig.advance(1)
        running += block.actual != Mode.OOS
        assert len(rig.bus.read(0x14, FB, block.index + parameter.offset)) == parameter.size
        for position in range(len(block.type.views)):
            with suppress(DeviceError):
                rig.bus.read(0x14, FB, block.type.views_index + position)
    return running


@pytest.mark.parametrize("key", ["594543/0008/010102", FSM4000, ST700, POSITIONER])
def test_any_parameter_values(key):
    assert shake(key, 1) > 100


def test_a_device_built_from_a_binary_description():
    perform_import(plan_import([DATA / "samples"]))
    assert shake("FFFFFF/00A1/010101", 1, Library(), 200) > 20


def test_any_bytes_at_any_management_index():
    rig, chance, taken = Rig(masters=["T"], T="594543/0008/010102"), random.Random(1), 0
    for vfd, index in [(MIB, index) for index in range(250, 445)] + [
        (FB, n) for n in (30000, 31000, 32000, 32004)
    ]:
        for _ in range(3):
            with suppress(DeviceError, NoAnswerError):
                size = len(rig.bus.read(0x14, vfd, index))
                rig.bus.write(0x14, vfd, index, chance.choice((chance.randbytes(size), bytes(size))))
                taken += 1
            rig.advance(0.5)
    assert taken > 30
