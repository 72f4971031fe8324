"""The tests of the directories, and of the sizes of what they point to."""

from collections.abc import Callable, Collection, Iterable, Iterator

from fbconfig.online.maintenance.objects.catalogue import NETWORK, SYSTEM, placed
from fbconfig.online.selftest.results import Evidence, fails, holds, untested
from fbconfig.online.selftest.subject import Subject, ends
from fbconfig.protocol import link_master, system, vcr
from fbconfig.protocol.alerts import Alert, unpack_alert
from fbconfig.protocol.application import Action, BlockHeader, LinkObject, LinkService, TrendKind, TrendSetup
from fbconfig.protocol.bus import Vfd
from fbconfig.protocol.codec import decode
from fbconfig.protocol.errors import DeviceError, Refusal
from fbconfig.protocol.packed import TAG
from fbconfig.protocol.padding import fitted, has_size
from fbconfig.protocol.software_download import DomainDescriptor, DomainHeader, DownloadProperty
from fbconfig.words import address_text, counted

MIB, BLOCKS = Vfd.MANAGEMENT, Vfd.FUNCTION_BLOCKS
_DOWNLOAD_CLASSES = (1, 2, 3)
_NO_INDEX = 0xFFFE


def management_directories(device: Subject) -> Iterator[Evidence]:
    """The node says who it is in another way too, so both directories must lead to the same."""
    index = device.smib.address_assignment.start + system.DEVICE_ID_OFFSET
    device_id = device.read_as(lambda data: decode(TAG, data), MIB, index)
    info = device.nmib.dlme_basic.start + link_master.BASIC_INFO_OFFSET
    node = device.read_as(link_master.BasicInfo.unpack, MIB, info).node
    if device_id != device.device_id:
        yield fails(f"The SMIB directory leads to {device_id!r} at index {index}, which is not its id.")
    elif node != device.address:
        yield fails(f"The NMIB directory leads to {address_text(node)} at index {info}, not to its address.")
    else:
        yield holds("The directories lead to its own id and address.")


def management_sizes(device: Subject) -> Iterator[Evidence]:
    smib, nmib = device.smib, device.nmib
    singles = (*placed(smib, SYSTEM), *placed(nmib, NETWORK))
    sizes = [
        (index, known.name, known.form.size, bool(known.form.members))
        for index, known in singles
        if known.form
    ]
    for indices, kind in (
        (smib.vfd_list.indices, system.VfdEntry),
        (smib.block_schedule.indices[system.FIRST_START_OFFSET :], system.BlockStart),
        (nmib.vcr_list.indices[vcr.FIRST_ENTRY_OFFSET :], vcr.VcrEntry),
    ):
        sizes += [(index, kind.NAME, kind.size(), True) for index in indices[:1]]
    yield from _sizes(device, sizes)


def _sizes(device: Subject, sizes: Iterable[tuple[int, str, int, bool]]) -> Iterator[Evidence]:
    """Each is an index, a name, a size, and whether it is a record, which may be longer."""
    fitting = 0
    for index, name, size, is_record in sizes:
        try:
            length = len(fitted(device.read(MIB, index), size))
        except DeviceError as error:
            yield untested(f"Index {index} ({name}) is not readable: {error.words}.")
            continue
        if length < size or (length > size and not is_record):
            yield fails(f"Index {index} ({name}) has {length} bytes, not {size}.")
        elif length > size:
            yield holds(f"Index {index} ({name}) has {length} bytes, of which we use {size}.")
        fitting += length == size
    if fitting:
        yield holds(f"{counted(fitting, 'object')} have the expected size.")


def management_vcr(device: Subject) -> Iterator[Evidence]:
    """The first VCR is permanent, so no host has written it."""
    entry = device.read_as(vcr.VcrEntry.unpack, MIB, device.vcr_indices.start)
    found = f"VCR 1 has the role 0x{entry.role:02X} and the selector 0x{entry.local_address:02X}"
    if (entry.role, entry.local_address) == (vcr.VcrRole.SERVER, vcr.MANAGEMENT_SELECTOR):
        yield holds(f"{found}, as the management server should.")
    else:
        yield fails(f"{found}, which are not those of the management server.")


def download_groups(device: Subject) -> Iterator[Evidence]:
    first, domains = device.smib.software_download, device.smib.download_domains
    if not (first.length and domains.length):
        if device.type and device.type.layout.download_domains.count:
            yield fails("Its CFF lists software download, but its directory has no groups where we look.")
        return
    found = device.read_as(DownloadProperty.unpack, MIB, first.start).download_class
    if found not in _DOWNLOAD_CLASSES:
        yield fails(f"Index {first.start} gives the download class {found}, which does not exist.")
        return
    index = device.read_as(DomainDescriptor.unpack, MIB, domains.start).active_header_index
    maker = device.read_as(DomainHeader.unpack, MIB, index).manufacturer
    if maker.upper() == f"{device.make.manufacturer:06X}":
        yield holds(f"The groups lead to download class {found} and to the header of its own software.")
    else:
        yield fails(f"The groups lead to a software header of {maker!r}, which is not its manufacturer.")


def block_directory(device: Subject) -> Iterator[Evidence]:
    """Each group must lead to objects of its own sort, told by their sizes."""
    directory = device.directory
    for block in (*directory.resource_blocks, *directory.transducer_blocks, *directory.function_blocks):
        if block.start:
            device.read_as(BlockHeader.unpack, BLOCKS, block.start)
    if not directory.links.length and directory.function_blocks:
        yield fails("It has function blocks, but no link objects where we look for them.")
        return
    for index in ends(directory.links.indices):
        data = device.read(BLOCKS, index)
        if not LinkObject.size() <= len(data) < Alert.size() or LinkObject.unpack(data).service > max(
            LinkService
        ):
            yield fails(
                f"Index {index} should be a link object, but has these {len(data)} bytes: {data.hex()}."
            )
            return
    for run, noun, wrong in (
        (directory.alerts, "an alert object", lambda size: not Alert.size() <= size < _SHORTEST_TREND),
        (directory.trends, "a trend object", lambda size: size < _SHORTEST_TREND),
    ):
        for index, data in _readable(device, run.indices[:1]):
            if wrong(len(data)):
                yield fails(f"Index {index} should be {noun}, but has {len(data)} bytes.")
                return
    yield holds("The directory leads to block headers and to objects of the expected sorts.")


_SHORTEST_TREND = 40
"""More than any alert has, and less than sixteen statuses and samples with their head."""


def _readable(device: Subject, indices: Iterable[int]) -> Iterator[tuple[int, bytes]]:
    """Pass over what exists but may not be read."""
    for index in indices:
        try:
            yield index, device.read(BLOCKS, index)
        except DeviceError as error:
            if error.reason is Refusal.NO_SUCH_OBJECT:
                raise


def block_object_counts(device: Subject) -> Iterator[Evidence]:
    directory, agreeing = device.directory, 0
    for run in (*directory.resource_blocks, *directory.transducer_blocks, *directory.function_blocks):
        if run.start:
            count = device.read_as(BlockHeader.unpack, BLOCKS, run.start).object_count
            agreeing += count == run.length
            if count != run.length:
                yield fails(f"The block at {run.start} has {count} objects, and its pair says {run.length}.")
    if agreeing:
        yield holds(f"The pairs of {counted(agreeing, 'block')} end in the counts of their headers.")


def trend_sizes(device: Subject) -> Iterator[Evidence]:
    yield from _decoded_sizes(device, ends(device.directory.trends.indices), "Trend", _trend_size)


def _trend_size(data: bytes) -> int:
    kind = TrendKind.of(data)
    return TrendSetup.size() + kind.body.size if kind else 0


def alert_sizes(device: Subject) -> Iterator[Evidence]:
    yield from _decoded_sizes(device, device.directory.alerts.indices, "Alert", _alert_size)


def _alert_size(data: bytes) -> int:
    size = unpack_alert(data).size() if len(data) >= Alert.size() else 0
    return size if size > Alert.size() else 0


def action_size(device: Subject) -> Iterator[Evidence]:
    indices = device.directory.actions.indices[:1]
    yield from _decoded_sizes(device, indices, "Action", lambda _: Action.size())


def _decoded_sizes(
    device: Subject, indices: Collection[int], noun: str, size_of: Callable[[bytes], int]
) -> Iterator[Evidence]:
    """`size_of` gives the size of the layout that we would read an object with, or 0 for none."""
    found = dict(_readable(device, indices))
    for index, data in found.items():
        if not has_size(data, size_of(data)):
            yield fails(f"{noun} object {index} has {len(data)} bytes, which fit no layout of ours.")
    if sizes := sorted({size_of(data) for data in found.values() if has_size(data, size_of(data))}):
        yield holds(f"{noun} objects have {' or '.join(map(str, sizes))} bytes, as expected.")
    if len(found) < len(indices):
        yield untested(f"It does not let every {noun.lower()} object be read.")


def refusal_codes(device: Subject) -> Iterator[Evidence]:
    """Ask for an index beyond all that the directory lists."""
    try:
        device.read(MIB, _NO_INDEX)
    except DeviceError as error:
        numbers = f"A missing index is refused with class {error.error_class}, code {error.code}"
        if error.reason is Refusal.NO_SUCH_OBJECT:
            yield holds(f"{numbers}.")
        else:
            yield fails(f"{numbers}, which we read as: {error.words}.")
    else:
        yield untested(f"It has an object at index {_NO_INDEX}.")
