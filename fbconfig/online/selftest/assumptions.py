"""The assumptions of the protocol page, each with its test or with the reason why reading cannot test it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import Enum
from typing import Generic, TypeVar

from fbconfig.online.selftest import encodings, files, interface, layouts, wiring
from fbconfig.online.selftest.results import Evidence
from fbconfig.online.selftest.subject import Subject, Trial

Tested = TypeVar("Tested", Subject, Trial)


class Needs(Enum):
    """What a test needs of the driver."""

    NOTHING = ""
    MANAGEMENT = "This interface does not reach objects by index."
    FDA = "This driver sends no FDA messages."


class On(Enum):
    """Which nodes a test runs on."""

    NODES = "every node"
    DEVICES = "every field device"
    TYPES = "one field device of each type"


@dataclass(frozen=True)
class Assumption(Generic[Tested]):
    name: str
    words: str
    test: Callable[[Tested], Iterable[Evidence]]
    on: On = On.TYPES
    needs: Needs = Needs.MANAGEMENT
    after: tuple[str, ...] = ()
    """The checks that it builds on. Where one of those fails on a node, it is not tried there."""
    lacking: str = "No device gave anything to test."
    """The message where there is no evidence."""
    locates: bool = False
    """It is about where objects stand, so one that is missing or garbled is evidence against it."""


CONNECTION = "connection"
_MIB, _BLOCKS, _BITS = "management-directories", "function-block-directory", "bit-order"
_FOREIGN = "Try a segment that another host has configured."

OF_BUS: tuple[Assumption[Trial], ...] = (
    Assumption(
        CONNECTION,
        "The interface can be opened, and lists its nodes.",
        interface.connection,
        needs=Needs.NOTHING,
    ),
    Assumption(
        "interface",
        "The interface is a link master at node 0x10, with a management VFD.",
        interface.interface,
    ),
    Assumption(
        "fda-live-list",
        "Node 0 fills the last entry of a live list of odd length.",
        interface.live_list_filler,
        needs=Needs.FDA,
        lacking="The live list has an even length. Connect or remove one device.",
    ),
)

OF_NODES: tuple[Assumption[Subject], ...] = (
    Assumption(
        "fda-address",
        "The low half of an address is node, then selector.",
        interface.fda_address,
        On.NODES,
        Needs.FDA,
    ),
    Assumption(
        "fda-initiate",
        "Initiate with option 3 opens the function blocks, at the address of its answer.",
        interface.fda_initiate,
        On.DEVICES,
        Needs.FDA,
    ),
    Assumption(
        _MIB,
        "The management directories are at 256 and 257, with their groups in our order.",
        layouts.management_directories,
        On.NODES,
        locates=True,
    ),
    Assumption(
        _BLOCKS,
        "The groups of the function block directory stand where we look for them.",
        layouts.block_directory,
        On.DEVICES,
        locates=True,
    ),
    Assumption(
        _BITS,
        "Bit 0 of a bit string is the top bit of an octet.",
        encodings.bit_order,
        needs=Needs.NOTHING,
        after=(_BLOCKS,),
    ),
    Assumption(
        "local-link-direction",
        "A local link has the input as its local index, and the output as its remote index.",
        wiring.local_links,
        On.DEVICES,
        after=(_MIB, _BLOCKS),
        lacking=f"No device has a wire between two of its own blocks. {_FOREIGN}",
    ),
    Assumption(
        "link-vcr-index",
        "The VCR field of a link object holds the VCR's index in the NMIB.",
        wiring.link_vcrs,
        On.DEVICES,
        after=(_MIB, _BLOCKS),
        lacking=f"No device publishes or subscribes. {_FOREIGN}",
    ),
    Assumption(
        "time-epoch", "Time values count 1/32 ms from 1972.", encodings.time_epoch, On.NODES, after=(_MIB,)
    ),
    Assumption(
        "live-list-bits",
        "The first bit of a link master's live list is address 0.",
        encodings.live_list_bits,
        On.NODES,
        after=(_MIB,),
        lacking="No link master gave its live list.",
    ),
    Assumption(
        "block-object-counts",
        "A block's pair in the directory ends in its object count.",
        layouts.block_object_counts,
        after=(_BLOCKS,),
    ),
    Assumption(
        "fda-pad-bits",
        "The pad bits of a header give the most bytes that its sender has added.",
        interface.fda_padding,
        needs=Needs.FDA,
        after=(_MIB,),
        lacking="The interface did not set the pad bits.",
    ),
    Assumption("cff", "A device is as its CFF says.", files.cff, after=(_MIB, _BLOCKS)),
    Assumption(
        "management-vcr",
        "The first VCR is the management server, in our layout.",
        layouts.management_vcr,
        after=(_MIB,),
    ),
    Assumption(
        "refusal-codes",
        "A refusal has the class and code that we expect.",
        layouts.refusal_codes,
        needs=Needs.FDA,
        after=(_MIB,),
    ),
    Assumption(
        "trend-sizes",
        "Trend objects have the sizes of our layouts.",
        layouts.trend_sizes,
        after=(_BLOCKS,),
        lacking="No device has trend objects.",
    ),
    Assumption(
        "alert-sizes",
        "Alert objects have the sizes of our layouts.",
        layouts.alert_sizes,
        after=(_BLOCKS,),
        lacking="No device has alert objects.",
    ),
    Assumption(
        "action-object-size",
        "The action object has the size of our layout.",
        layouts.action_size,
        after=(_BLOCKS,),
        lacking="No device has an action object.",
    ),
    Assumption(
        "software-download-groups",
        "The software download groups follow the block schedule in the SMIB directory.",
        layouts.download_groups,
        locates=True,
        after=(_MIB, _BLOCKS),
        lacking="No device takes software over the bus.",
    ),
    Assumption(
        "octet-order",
        "Bits 0 to 7 of a bit string are in its first octet.",
        encodings.octet_order,
        needs=Needs.NOTHING,
        after=(_BLOCKS, _BITS),
        lacking="No block is out of service with that bit of BLOCK_ERR set.",
    ),
    Assumption(
        "day-epoch",
        "The days of a time of day count from 1984.",
        encodings.day_epoch,
        On.NODES,
        after=(_MIB, _BLOCKS),
        lacking="No node has stamped a time of day in the last two months.",
    ),
    Assumption(
        "management-sizes",
        "Management objects have the sizes of our layouts.",
        layouts.management_sizes,
        after=(_MIB,),
    ),
    Assumption(
        "trend-order",
        "A trend's oldest sample comes first.",
        encodings.trend_order,
        On.DEVICES,
        after=(_BLOCKS, "trend-sizes"),
        lacking="No trend object samples a changing value every 2 s or faster.",
    ),
    Assumption("views", "A view is the members that we list, back to back.", files.views, after=(_BLOCKS,)),
    Assumption(
        "parameter-sizes",
        "Each parameter has the index and the size that its files say.",
        files.parameter_sizes,
        needs=Needs.NOTHING,
        after=(_BLOCKS,),
    ),
)
"""In the order in which they run, so that the dearest are those that the time limit cuts short."""

_WRITING = "Only a write can test this."
BEYOND_READING = (
    ("schedule-version-0", "Writing 0 as the schedule version clears the block starts.", _WRITING),
    ("action-object", "The action object's members create and delete blocks.", _WRITING),
    ("las-schedule", "The LAS schedule has our header and body.", "A LAS schedule cannot be read back."),
    ("refusal-extra-codes", "The extra codes of error class 8 mean what we say.", _WRITING),
    ("link-timers", "The link's timers have the meanings and units that we give them.", _WRITING),
    ("download-order", "Devices take a download in our order.", _WRITING),
    (
        "fda-lost-connection",
        "Error 6/13 means that the request was not carried out.",
        "A device would have to restart.",
    ),
    (
        "fda-sessions",
        "The idle close time is in seconds, one session configures, and an abort ends a session.",
        "It would take configuration access, and sessions that are left to lapse.",
    ),
    (
        "fda-session-port",
        "The answer that opens a session may come from another UDP port.",
        "The driver takes the answer from any port, and does not report which it was.",
    ),
    ("fda-download-end", "The result of a download's end is true for success.", _WRITING),
    ("fda-set-assignment", "Set assignment gives a tag and an address in one request.", _WRITING),
)
"""The name, the assumption, and why it stays untested."""
