"""What a device says of itself beside its parameters: its blocks' headers and its management objects."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from fbconfig.library.model import Parameter
from fbconfig.library.values.values import to_text
from fbconfig.online.commissioning.link_masters import CLASS_WORDS
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.device import LiveDevice
from fbconfig.protocol import link_master, system, vcr
from fbconfig.protocol.bus import Capability, Vfd
from fbconfig.protocol.codec import decode
from fbconfig.protocol.datatypes import BOOLEAN, TICKS_PER_MS, TIME_VALUE, DataType
from fbconfig.protocol.directory import Run
from fbconfig.protocol.errors import DecodeError, DeviceError
from fbconfig.protocol.packed import TAG, Packed
from fbconfig.words import address_text

Reader: TypeAlias = Callable[[bytes], "str | Mapping[str, str]"]


@dataclass(frozen=True)
class Fact:
    name: str
    index: int
    text: str = ""
    parts: Mapping[str, str] = field(default_factory=dict)
    """Of a record, by name."""


def _milliseconds(ticks: int) -> str:
    return f"{ticks / TICKS_PER_MS:.10g} ms"


def _class_words(number: Any) -> str:
    return CLASS_WORDS.get(number, str(number))


def _whole(words: Callable[[int], str] = str) -> Reader:
    return lambda data: words(int.from_bytes(data))


def _typed(data_type: DataType) -> Reader:
    return lambda data: to_text(Parameter("", 0, data_type), decode(data_type, data))


def _record(kind: type[Packed]) -> Reader:
    return lambda data: {
        name.replace("_", " "): _FIELDS.get(name, str)(value)
        for name, value in vars(kind.unpack(data)).items()
    }


def _live_list(data: bytes) -> str:
    return ", ".join(map(address_text, link_master.unpack_live_list(data)))


_BITS = "0x{:08X}".format
_FIELDS: Mapping[str, Callable[[Any], str]] = {
    "node": address_text,
    "first_unpolled": address_text,
    "conformance": _BITS,
    "device_class": _class_words,
}
_SYSTEM: Mapping[str, Mapping[int, tuple[str, Reader]]] = {
    "agent": {
        system.SM_SUPPORT_OFFSET: ("SM_SUPPORT", _whole(_BITS)),
        **{number: (f"T{number}", _whole(_milliseconds)) for number in (1, 2, 3)},
    },
    "sync": {
        system.CURRENT_TIME_OFFSET: ("CURRENT_TIME", _typed(TIME_VALUE)),
        2: ("AP_CLOCK_SYNC_INTERVAL", _whole()),
        3: ("TIME_LAST_RCVD", _typed(TIME_VALUE)),
        4: ("PRIMARY_AP_TIME_PUBLISHER", _whole(address_text)),
        5: ("TIME_PUBLISHER_ADDR", _whole(address_text)),
        system.MACROCYCLE_OFFSET: ("MACROCYCLE_DURATION", _whole(_milliseconds)),
    },
    "address_assignment": {
        system.DEVICE_ID_OFFSET: ("DEV_ID", _typed(TAG)),
        system.TAG_OFFSET: ("PD_TAG", _typed(TAG)),
        system.OPERATIONAL_POWERUP_OFFSET: ("OPERATIONAL_POWERUP", _typed(BOOLEAN)),
    },
    "block_schedule": {system.SCHEDULE_VERSION_OFFSET: ("VERSION_OF_SCHEDULE", _whole())},
}
_NETWORK: Mapping[str, Mapping[int, tuple[str, Reader]]] = {
    "vcr_list": {
        vcr.CHARACTERISTICS_OFFSET: ("VCR_LIST_CHARACTERISTICS", _record(vcr.VcrListCharacteristics))
    },
    "dlme_basic": {
        link_master.BASIC_CHARACTERISTICS_OFFSET: (
            "DLME_BASIC_CHARACTERISTICS",
            _record(link_master.BasicCharacteristics),
        ),
        link_master.BASIC_INFO_OFFSET: ("DLME_BASIC_INFO", _record(link_master.BasicInfo)),
    },
    "link_master": {
        link_master.INFO_OFFSET: ("DLME_LINK_MASTER_INFO", _record(link_master.LinkMasterInfo)),
        link_master.PRIMARY_FLAG_OFFSET: ("PRIMARY_LINK_MASTER_FLAG", _typed(BOOLEAN)),
        link_master.LIVE_LIST_OFFSET: ("LIVE_LIST_STATUS", _live_list),
        link_master.BOOT_CLASS_OFFSET: ("BOOT_OPERAT_FUNCTIONAL_CLASS", _whole(_class_words)),
        link_master.CURRENT_SETTINGS_OFFSET: (
            "CURRENT_LINK_SETTING",
            _record(link_master.LinkSettingsRecord),
        ),
        link_master.CONFIGURED_SETTINGS_OFFSET: (
            "CONFIGURED_LINK_SETTING",
            _record(link_master.LinkSettingsRecord),
        ),
    },
    "link_schedule": {
        link_master.SCHEDULE_LIST_OFFSET: ("LINK_SCHEDULE_LIST", _record(link_master.ScheduleList))
    },
}


def read_information(device: LiveDevice) -> dict[str, list[Fact]]:
    """Read a device's facts, by heading. An interface without management access gives the blocks alone."""
    found = {"Blocks": list(map(_block, device.blocks.values()))}
    if Capability.MANAGEMENT in device.bus.capabilities:
        found["System management"] = list(_objects(device, vars(device.smib), _SYSTEM))
        found["Network management"] = list(_objects(device, vars(device.nmib), _NETWORK))
    return found


def _block(block: LiveBlock) -> Fact:
    """Without the fields that are 0, which some interfaces do not give."""
    header, text = block.header, block.tag or "no tag"
    parts = {
        "parameters": header.object_count and str(header.object_count - 1),
        "DD item": header.dd_item and _BITS(header.dd_item),
        "DD revision": header.dd_revision and str(header.dd_revision),
        "profile": header.profile and f"0x{header.profile:04X}",
        "views index": header.views_index and str(header.views_index),
    }
    if block.type.is_function_block and header.execution_time:
        period = f"every {_milliseconds(header.period)}" if header.period else "not scheduled"
        text += f"; takes {_milliseconds(header.execution_time)}, {period}"
    return Fact(block.slot, block.index, text, {name: part for name, part in parts.items() if part})


def _objects(
    device: LiveDevice, runs: Mapping[str, Run], groups: Mapping[str, Mapping[int, tuple[str, Reader]]]
) -> Iterator[Fact]:
    for group, objects in groups.items():
        for offset, (name, reader) in objects.items():
            if offset < runs[group].length:
                yield _object(device, name, runs[group].start + offset, reader)


def _object(device: LiveDevice, name: str, index: int, reader: Reader) -> Fact:
    try:
        value = device.read_as(reader, Vfd.MANAGEMENT, index, name)
    except (DeviceError, DecodeError) as error:
        return Fact(name, index, str(error))
    return Fact(name, index, value) if isinstance(value, str) else Fact(name, index, parts=value)
