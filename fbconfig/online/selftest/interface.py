"""The tests of the host's interface, and of the FDA messages that reach it."""

from collections.abc import Iterator

from fbconfig.online.commissioning.link_masters import read_link_master
from fbconfig.online.selftest.results import Evidence, fails, holds, untested
from fbconfig.online.selftest.subject import Subject, Trial, UntestableError
from fbconfig.protocol import link_master, system
from fbconfig.protocol.bus import DEFAULT_ADDRESSES, INTERFACE_ADDRESS, Vfd
from fbconfig.protocol.codec import decode
from fbconfig.protocol.directory import FIRST_STATIC_INDEX
from fbconfig.protocol.errors import DeviceError, Refusal
from fbconfig.protocol.packed import TAG
from fbconfig.protocol.padding import Padded, has_size
from fbconfig.words import address_text

_NODE_ADDRESSES = range(INTERFACE_ADDRESS, DEFAULT_ADDRESSES.stop)
_NODE = f"Node {address_text(INTERFACE_ADDRESS)}"


def connection(trial: Trial) -> Iterator[Evidence]:
    answering = sum(not node.problem for node in trial.nodes)
    text = f"The live list has {len(trial.nodes)} entries, and {answering} of them said who they are."
    yield holds(text) if answering else fails(text)


def interface(trial: Trial) -> Iterator[Evidence]:
    node = next((node for node in trial.nodes if node.address == INTERFACE_ADDRESS), None)
    if node is None or node.problem:
        yield fails(f"{_NODE}: {node.problem}" if node else f"{_NODE} is not on the live list.")
        return
    device = Subject(trial, node)
    try:
        master = read_link_master(device)
        index = device.nmib.dlme_basic.start + link_master.BASIC_INFO_OFFSET
        own = device.read_as(link_master.BasicInfo.unpack, Vfd.MANAGEMENT, index).node
    except (DeviceError, UntestableError) as error:
        yield fails(f"{_NODE} does not give its management objects. {error}")
        return
    if own != INTERFACE_ADDRESS:
        yield fails(f"The interface says that its address is {address_text(own)}.")
    elif master and master.running:
        yield holds(f"{_NODE} has a management VFD, and runs as a link master.")
    else:
        yield fails(f"{_NODE} has a management VFD, but does not run as a link master.")


def live_list_filler(trial: Trial) -> Iterator[Evidence]:
    """Entries come in pairs, so any other filler shows as one more node, where none can be."""
    strays = [node.address for node in trial.nodes if node.problem and node.address not in _NODE_ADDRESSES]
    if len(trial.nodes) % 2:
        yield holds("The live list has an odd length, and its filler was not taken for a node.")
    elif strays:
        yield fails(f"The live list has the silent node {address_text(strays[0])}, which must be its filler.")


def fda_address(device: Subject) -> Iterator[Evidence]:
    index = device.smib.address_assignment.start + system.DEVICE_ID_OFFSET
    data = device.read(Vfd.MANAGEMENT, index)
    answering = [
        n for n in device.trial.nodes if has_size(data, TAG.size) and n.device_id == decode(TAG, data)
    ]
    if any(node.address == device.address for node in answering):
        yield holds("A read on its connection reaches the node itself.")
    elif answering:
        yield fails(f"A read on its connection reaches node {address_text(answering[0].address)}.")


def fda_initiate(device: Subject) -> Iterator[Evidence]:
    """Any answer of the device will do, also that it has no such object."""
    try:
        device.read(Vfd.FUNCTION_BLOCKS, FIRST_STATIC_INDEX)
    except UntestableError as error:
        yield fails(str(error)) if Vfd.FUNCTION_BLOCKS in device.denials else untested(str(error))
        return
    except DeviceError as error:
        if error.reason is not Refusal.NO_SUCH_OBJECT:
            raise
    yield holds("Its function block VFD answers on the connection that Initiate opened.")


def fda_padding(device: Subject) -> Iterator[Evidence]:
    """An object of one byte shows how many more the interface has added."""
    data = device.read(
        Vfd.MANAGEMENT, device.smib.address_assignment.start + system.OPERATIONAL_POWERUP_OFFSET
    )
    if isinstance(data, Padded) and data.slack:
        text = f"With the pad bits at {data.slack}, a value of 1 byte arrives as {len(data)}."
        yield holds(text) if has_size(data, 1) else fails(text)
