"""What a capabilities file says about a device, apart from its blocks."""

import re
from dataclasses import dataclass
from pathlib import PurePosixPath

from fbconfig.errors import InputError
from fbconfig.library import manufacturers
from fbconfig.library.formats.cff.syntax import Cff, Section
from fbconfig.library.model import COMPATIBILITY_NAMES, Channel, Layout, Limits, Span, Timing
from fbconfig.protocol.datatypes import TICKS_PER_MS

DEFAULTS = "VFD 2 Resource Block Defaults"
OURS = "Fbconfig"
"""The section for facts that the format has no key for. Only our own files have it."""

_VCR_BYTES = 44
_SPANS = {
    "SM OD Directory": {
        "sm_agent": ("SmAgentStartingOdIndex", "NumberOfSmAgentObjects"),
        "sync": ("SyncAndSchedulingStartingOdIndex", "NumberOfSyncAndSchedulingObjects"),
        "address_assignment": ("AddressAssignmentStartingOdIndex", "NumberOfAddressAssignmentObjects"),
        "vfd_list": ("VfdListStartingOdIndex", "NumberOfVfdListObjects"),
        "block_schedule": ("FbScheduleStartingOdIndex", "NumberOfFbScheduleObjects"),
        "software_download": ("SoftwareDownloadStartingOdIndex", "NumberOfSoftwareDownloadObjects"),
        "download_domains": (
            "ListOfSoftwareDownloadDomainDescriptorsStartingOdIndex",
            "NumberOfSoftwareDownloadDomainDescriptorObjects",
        ),
    },
    "NM OD Directory": {
        "stack_management": ("StackMgtOdIndex", "NumberOfObjectsInStackManagement"),
        "vcr_list": ("VcrListOdIndex", "NumberOfObjectsInVcrList"),
        "dlme_basic": ("DlmeBasicOdIndex", "NumberOfObjectsInDllBasic"),
        "link_master": ("DlmeLinkMasterOdIndex", "NumberOfObjectsInDllLme"),
        "link_schedule": ("LinkScheduleListOdIndex", "NumberOfObjectsInDllLinkSchedule"),
        "physical_layer": ("PlmeBasicOdIndex", "NumberOfObjectsInPhyLme"),
    },
    "VFD 2 OD Directory": {
        "actions": ("OdIndexForStartingActionObject", "NumberOfActionObjects"),
        "links": ("OdIndexOfTheStartingLinkObjectInTheVfd", "NumberOfLinkObjectsInTheVfd"),
        "alerts": ("OdIndexOfTheStartingAlertObjectInTheVfd", "NumberOfAlertObjectsInTheVfd"),
        "trends": ("OdIndexOfTheStartingTrendObjectInTheVfd", "NumberOfTrendObjectsInTheVfd"),
    },
}


@dataclass(frozen=True, order=True)
class Identity:
    manufacturer: int
    device_type: int
    device_revision: int
    dd_revision: int

    @property
    def folder(self) -> str:
        return f"{self.manufacturer:06X}/{self.device_type:04X}"

    @property
    def stem(self) -> str:
        return f"{self.device_revision:02X}{self.dd_revision:02X}"

    def __str__(self) -> str:
        return f"{self.folder}/{self.stem}"


def identity_in_path(path: str) -> list[int | None]:
    """Return the four numbers of an Identity, as far as `manufacturer/type/RRDD[CC].ext` shows them."""
    place = PurePosixPath(path.replace("\\", "/"))
    folder = re.fullmatch(r"([0-9a-f]{6})/([0-9a-f]{4})", "/".join(place.parts[-3:-1]), re.IGNORECASE)
    stem = re.fullmatch(r"([0-9a-f]{2})([0-9a-f]{2})(?:[0-9a-f]{2})?", place.stem, re.IGNORECASE)
    return [int(match[group], 16) if match else None for match in (folder, stem) for group in (1, 2)]


def identity(cff: Cff, path: str) -> Identity:
    """Read the identity from inside the file. What is not there comes from its path."""
    keys = (("MANUFAC_ID", 0xFFFFFF), ("DEV_TYPE", 0xFFFF), ("DEV_REV", 0xFF), ("DD_REV", 0xFF))
    numbers = []
    for (key, highest), fallback in zip(keys, identity_in_path(path), strict=True):
        number = cff[DEFAULTS].optional(key, highest)
        if number is None and (number := fallback) is None:
            raise InputError(
                f"{cff.name}: [{DEFAULTS}] has no {key}, and the file does not lie in "
                "manufacturer/device type/RRDDCC.cff, so its device is not known."
            )
        numbers.append(number)
    return Identity(*numbers)


def vendor_and_model(cff: Cff, key: str) -> tuple[str, str]:
    """Return the names of the vendor and the model. Neither is empty."""
    device = cff["Device VFD 2"]
    vendor = device.text("VendorName") or manufacturers.name(int(key[:6], 16))
    model = device.text("ModelName") or cff["Device Header"].text("DeviceName") or f"Type {key[7:11]}"
    return vendor, model if cff.level == 1 else f"{model} (level {cff.level})"


def compatible_revision(cff: Cff) -> int | None:
    found = (cff[DEFAULTS].optional(name, 0xFF) for name in COMPATIBILITY_NAMES)
    return next((revision for revision in found if revision is not None), None)


def layout(cff: Cff) -> Layout:
    spans = {
        field: Span(cff[section].whole(start), cff[section].whole(count))
        for section, fields in _SPANS.items()
        for field, (start, count) in fields.items()
    }
    return Layout(**spans, vfd_ref=cff["SM VFD 2"].whole("VFD_REF", 2, highest=0xFFFFFFFF))


def limits(cff: Cff, places: Layout, instances: dict[str, int]) -> Limits:
    network = cff["NM Restrictions"]
    trends = [usage.text("TrendType").upper() for usage in cff.numbered("VFD 2 Trend Object Usage").values()]
    return Limits(
        vcrs=network.whole("MaxEntries", max(places.vcr_list.count - 2, 0)),
        permanent_vcrs=network.whole("NumPermanentEntries", 1),
        servers=network.optional("MaximumNumberOfServerVcrs"),
        sources=network.optional("MaximumNumberOfSourceVcrs"),
        publishers=network.optional("MaximumNumberOfPublisherVcrs"),
        subscribers=network.optional("MaximumNumberOfSubscriberVcrs"),
        link_objects=places.links.count,
        block_starts=max(places.block_schedule.count - 1, 0),
        float_trends=trends.count("FLOAT") if trends else places.trends.count,
        discrete_trends=trends.count("DISCRETE"),
        min_cycle_ms=cff[DEFAULTS].whole("MIN_CYCLE_T", highest=0xFFFFFFFF) / TICKS_PER_MS,
        las_bytes=network.optional("MaximumSingleLasScheduleSize", 0xFFFFFFFF),
        las_sub_schedules=network.optional("NumOfSubSchedulesPerSchedule"),
        las_sequences=network.optional("NumOfSequencesPerSubSchedule"),
        las_elements=network.optional("NumOfElementsPerSequence"),
        instances=instances,
        instantiated=cff[OURS].optional("MaxInstantiated"),
    )


def timing(cff: Cff) -> Timing:
    network = cff["NM Restrictions"]
    slot_time = network.whole("SlotTime")
    product = network.whole("MaximumResponseDelaySlotTime")
    return Timing(
        slot_time, -(-product // slot_time) if slot_time else 0, network.whole("MinimumInterPduDelay")
    )


def is_link_master(cff: Cff) -> bool:
    kind = cff["Device Header"].text("DeviceClass").upper().replace("_", "")
    return "LINKMASTER" in kind or "BRIDGE" in kind


def _numbered_keys(section: Section, prefix: str) -> dict[int, str]:
    found = (re.fullmatch(rf"{prefix}[ _]?([0-9]{{1,5}})", key) for key in section.entries)
    return dict(sorted((int(match[1]), match[0]) for match in found if match))


def channels(cff: Cff) -> dict[int, Channel]:
    listed = cff["VFD 2 Channels"]
    found = {}
    for number, key in _numbered_keys(listed, "channel").items():
        detail = cff[f"{OURS} Channel {number}"]
        codes = detail.get("Units")
        found[number] = Channel(
            number,
            listed.text(key),
            transducer=detail.text("Transducer"),
            value_from=detail.text("Value"),
            unit_from=detail.text("Unit"),
            unit_set_by=detail.text("UnitSetBy"),
            units=tuple(codes.whole(0xFFFF, item) for item in codes.items) if codes else (),
        )
    return found


def factory_vcrs(cff: Cff) -> dict[int, bytes]:
    section = cff[f"{OURS} VCRs"]
    found = {}
    for number, key in _numbered_keys(section, "vcr").items():
        entry = section.require(key)
        digits = "".join(entry.text.split())
        if not re.fullmatch(f"[0-9a-fA-F]{{{2 * _VCR_BYTES}}}", digits):
            raise entry.error(f"a VCR entry has {2 * _VCR_BYTES} hex digits.")
        found[number] = bytes.fromhex(digits)
    return found


def own_notes(cff: Cff) -> list[str]:
    return [cff[OURS].text(key) for key in _numbered_keys(cff[OURS], "note").values()]
