import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fbconfig.errors import InputError
from fbconfig.protocol import datatypes as types
from fbconfig.protocol import structures
from fbconfig.protocol.codec import decode, encode, zero
from fbconfig.protocol.datatypes import Array, Date, Kind, Mode, Record, Simple
from fbconfig.protocol.errors import DecodeError, DeviceError, Refusal
from fbconfig.protocol.structures import Quality, Status

TEXT = Simple(Kind.VISIBLE_STRING, 8)


@pytest.mark.parametrize(
    ("data_type", "value", "data"),
    [
        (types.BOOLEAN, True, "ff"),
        (types.INTEGER8, -2, "fe"),
        (types.INTEGER16, -2, "fffe"),
        (types.INTEGER32, -(2**31), "80000000"),
        (types.UNSIGNED16, 299, "012b"),
        (types.UNSIGNED32, 16000, "00003e80"),
        (types.FLOAT, 100.0, "42c80000"),
        (types.FLOAT, -math.inf, "ff800000"),
        (TEXT, "PT1001", "5054313030312020"),
        (Simple(Kind.OCTET_STRING, 2), b"\0\1", "0001"),
        (structures.BITS16, 1 << 0, "8000"),
        (structures.BITS16, 1 << 15, "0001"),
        (structures.BITS8, Mode.Cas | Mode.Auto, "30"),
        (structures.BITS8, Mode.OOS, "01"),
        (types.DATE, Date(26, 12, 21, 13, 5, 1500, 1, True), "05dc058d350c1a"),
        (types.TIME_OF_DAY, 2 * 86_400_000 + 1000, "000003e80002"),
        (types.TIME_VALUE, -32, "ffffffffffffffe0"),
        (structures.VALUE_FLOAT, {"STATUS": 0x80, "VALUE": 1.0}, "803f800000"),
        (Array(types.UNSIGNED16, 2), [1, 2], "00010002"),
    ],
)
def test_literal_bytes(data_type, value, data):
    assert encode(data_type, value).hex() == data
    assert decode(data_type, bytes.fromhex(data)) == value


def test_sizes_of_the_standard_structures():
    sizes = {"VALUE_FLOAT": 5, "VALUE_DISCRETE": 2, "SCALE": 11, "MODE": 4, "ACCESS_PERMISSIONS": 2}
    sizes |= {"ALARM_FLOAT": 16, "ALARM_DISCRETE": 13, "UPDATE_EVENT": 14, "ALARM_SUMMARY": 8, "TEST": 112}
    sizes |= {"SIMULATE_FLOAT": 11, "SIMULATE_DISCRETE": 5, "ALARM_DIAGNOSTIC": 15, "SIMULATE_DIAGNOSTIC": 9}
    assert {name: getattr(structures, name).size for name in sizes} == sizes


def values_of(data_type):
    if isinstance(data_type, Record):
        return st.fixed_dictionaries({name: values_of(member) for name, member in data_type.members})
    bits = 8 * data_type.size
    match data_type.kind:
        case Kind.BOOLEAN:
            return st.booleans()
        case Kind.FLOAT:
            return st.floats(width=32, allow_nan=False)
        case Kind.VISIBLE_STRING:
            return st.text(st.characters(min_codepoint=33, max_codepoint=255), max_size=data_type.size)
        case Kind.OCTET_STRING:
            return st.binary(min_size=data_type.size, max_size=data_type.size)
        case Kind.DATE:
            return st.binary(min_size=7, max_size=7).map(lambda data: decode(data_type, data))
        case Kind.TIME_OF_DAY | Kind.TIME_DIFFERENCE:
            return st.integers(0, 65536 * 86_400_000 - 1)
        case Kind.INTEGER8 | Kind.INTEGER16 | Kind.INTEGER32 | Kind.TIME_VALUE:
            return st.integers(-(2 ** (bits - 1)), 2 ** (bits - 1) - 1)
    return st.integers(0, 2**bits - 1)


@settings(max_examples=60, deadline=None, database=None)
@given(values_of(structures.TEST))
def test_every_type_round_trips(value):
    assert decode(structures.TEST, encode(structures.TEST, value)) == value


@pytest.mark.parametrize(
    ("data_type", "value"),
    [
        (types.UNSIGNED8, 256),
        (types.UNSIGNED8, -1),
        (types.FLOAT, 1e39),
        (TEXT, "nine char"),
        (TEXT, "流量"),
        (structures.BITS8, 1 << 8),
        (types.DATE, Date(day=32)),
        (structures.VALUE_FLOAT, {"VALUE": 1.0}),
        (Array(types.UNSIGNED8, 2), [1]),
    ],
)
def test_a_value_that_does_not_fit_is_never_cut(data_type, value):
    with pytest.raises(InputError):
        encode(data_type, value)


def test_data_of_the_wrong_size_is_refused():
    with pytest.raises(DecodeError, match="4 bytes arrived where 5"):
        decode(structures.VALUE_FLOAT, bytes(4))


def test_zero():
    assert zero(structures.SCALE) == {"EU_100": 0, "EU_0": 0, "UNITS_INDEX": 0, "DECIMAL": 0}
    assert zero(TEXT) == ""


def test_status_in_words():
    assert str(Status.of(0x80)) == "Good"
    assert str(Status.of(0x1F)) == "Bad, out of service, constant"
    assert str(Status.of(0xC8)) == "Good, initialization request"
    assert str(Status.of(0x7C)) == "Uncertain, sub-status 15"
    assert Status(Quality.BAD, 4).octet == 0x10


def test_refusals_in_words():
    error = DeviceError(8, 0, 3).about("The write to FI-101.XD_SCALE")
    assert error.reason is Refusal.WRONG_MODE
    assert str(error) == "The write to FI-101.XD_SCALE was refused: the block is in the wrong mode for it."
    assert DeviceError(6, 7, 99).reason is Refusal.NO_SUCH_OBJECT
    assert "class 9, code 4" in str(DeviceError(9, 4))
