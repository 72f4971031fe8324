"""A device on the bus. It learns where things are from the device's own directories, when first asked."""

import logging
import threading
from collections.abc import Callable, Mapping
from contextlib import nullcontext
from functools import partial
from typing import Any, Generic, NamedTuple, TypeVar

from fbconfig.errors import BusError, NoAnswerError
from fbconfig.library.model import COMPATIBILITY_NAMES, DeviceType
from fbconfig.library.quirks import Quirks, quirks_of
from fbconfig.library.store.library import Library
from fbconfig.online.live.audit import Words, described
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.block_matching import FUNCTION, Found, block_types, misfit
from fbconfig.online.live.server_vcr import ConnectionDeniedError, provide_server_vcr
from fbconfig.protocol import system, vcr
from fbconfig.protocol.application import IDENTITY_OFFSETS, BlockHeader
from fbconfig.protocol.bus import Bus, Capability, Identity, Vfd
from fbconfig.protocol.directory import (
    FIRST_STATIC_INDEX,
    ApplicationDirectory,
    NmibDirectory,
    Run,
    SmibDirectory,
    object_count,
)
from fbconfig.protocol.errors import DecodeError, DeviceError, Refusal
from fbconfig.protocol.padding import fitted
from fbconfig.words import address_text

_log = logging.getLogger(__name__)

Result = TypeVar("Result")
Key = tuple[Vfd, int]
Memory = dict[Key, bytes]

ATTEMPTS = 3
"""For a request that gets no answer."""
_DIRECTORY_SEARCH = range(FIRST_STATIC_INDEX, FIRST_STATIC_INDEX + 256)
_MOST_DIRECTORY_OBJECTS = 32
_IDENTITY_SIZES = (4, 2, 1, 1)


def patiently(request: Callable[[], Result]) -> Result:
    """Ask again when no answer comes. Only for requests that may be made twice."""
    for _ in range(ATTEMPTS - 1):
        try:
            return request()
        except NoAnswerError as error:
            _log.info("Asking again: %s", error)
    return request()


class once(Generic[Result]):
    """`cached_property`, which before Python 3.12 holds one lock for all devices while it reads from one."""

    def __init__(self, method: Callable[[Any], Result]) -> None:
        self._method, self.__doc__ = method, method.__doc__

    def __get__(self, device: "LiveDevice", _: object = None) -> Result:
        with device.lock:
            name = self._method.__name__
            if name not in vars(device):
                vars(device)[name] = self._method(device)
            result: Result = vars(device)[name]
            return result


class WrongModeError(DeviceError):
    """A write was refused for the mode of `blocks`."""

    def __init__(self, refusal: DeviceError, what: str, blocks: list[LiveBlock]) -> None:
        super().__init__(refusal.error_class, refusal.code, refusal.extra, refusal.text, what)
        self.blocks, self.first_words = blocks, str(self)


class Make(NamedTuple):
    manufacturer: int
    device_type: int
    device_revision: int
    dd_revision: int

    def __str__(self) -> str:
        return f"{self.manufacturer:06X}/{self.device_type:04X} revision {self.device_revision}"

    @property
    def missing_files(self) -> str:
        """Name the files to add for it, in two sentences."""
        stem = f"{self.device_revision:02X}{self.dd_revision:02X}"
        return (
            f"The library has no files for {self}. Add the vendor's {stem}*.cff, with {stem}.ff5 and "
            f"{stem}.sy5 or {stem}.ffo and {stem}.sym, with `fbconfig library add`."
        )


class LiveDevice:
    def __init__(
        self,
        bus: Bus,
        library: Library,
        identity: Identity,
        expected: DeviceType | None = None,
        memory: Memory | None = None,
    ) -> None:
        """`expected` is the project's type for it. With `memory`, each object is read only once."""
        self.bus, self.library, self.identity, self.expected = bus, library, identity, expected
        self.address, self.tag, self.device_id = identity.address, identity.tag, identity.device_id
        self.memory = memory
        self.inferred: set[Key] = set()
        """The objects in its memory that were not read themselves, but follow from others."""
        self.reads_all = False
        """Nothing is inferred, and nothing is taken from earlier commands."""
        self.lock = threading.RLock()

    @property
    def name(self) -> str:
        return self.tag or f"node {address_text(self.address)}"

    def read(self, vfd: Vfd, index: int, sub_index: int | None = None, what: str = "") -> bytes:
        memory = self.memory if sub_index is None else None
        if memory is not None and (vfd, index) in memory:
            return memory[vfd, index]
        try:
            data = patiently(
                lambda: self._connected(vfd, partial(self.bus.read, self.address, vfd, index, sub_index))
            )
        except DeviceError as error:
            raise error.about(f"Reading {what or f'index {index} of {self.name}'}") from None
        except NoAnswerError:
            raise self._silence() from None
        if memory is not None:
            memory[vfd, index] = data
        return data

    def read_number(self, vfd: Vfd, index: int, size: int) -> int:
        """Read an unsigned number that usually has `size` bytes."""
        return int.from_bytes(fitted(self.read(vfd, index), size))

    def forget(self, vfd: Vfd, index: int) -> None:
        """Have an object read anew, although the device has a memory."""
        if self.memory is not None:
            self.memory.pop((vfd, index), None)
            self.inferred.discard((vfd, index))

    def infer(self, objects: Memory) -> None:
        """Add to its memory those of these objects that it has not read."""
        if self.memory is not None:
            self.inferred |= objects.keys() - self.memory.keys()
            self.memory |= {key: data for key, data in objects.items() if key not in self.memory}

    def read_as(self, unpack: Callable[[bytes], Result], vfd: Vfd, index: int, what: str = "") -> Result:
        data = self.read(vfd, index, what=what)
        try:
            return unpack(data)
        except DecodeError as error:
            raise DecodeError(f"{what or f'Index {index} of {self.name}'} is garbled: {error}") from None

    def write(
        self, vfd: Vfd, index: int, data: bytes, sub_index: int | None = None, words: Words | None = None
    ) -> None:
        """Write in one request, which is never repeated. `words` are for the audit log and for a refusal."""
        request = partial(self.bus.write, self.address, vfd, index, data, sub_index)
        try:
            with described(*words) if words else nullcontext():
                self._connected(vfd, request)
        except DeviceError as error:
            what = f"{words.new} to {words.what}" if words else f"index {index} of {self.name}"
            if error.reason is Refusal.WRONG_MODE and vfd is Vfd.FUNCTION_BLOCKS:
                blocks = [b for b in self.blocks.values() if 0 <= index - b.index < b.type.object_count]
                raise WrongModeError(error, f"Writing {what}", blocks) from None
            raise error.about(f"Writing {what}") from None
        except NoAnswerError:
            raise self._silence() from None

    def _connected(self, vfd: Vfd, request: Callable[[], Result]) -> Result:
        """Make a request, and once more after seeing to a server VCR if the connection was denied."""
        try:
            return request()
        except DeviceError as error:
            manages = Capability.MANAGEMENT in self.bus.capabilities
            if vfd is Vfd.MANAGEMENT or not error.denies_connection or not manages:
                raise
            _log.info("%s may lack a server VCR: %s", self.name, error)
        with self.lock:
            provide_server_vcr(self)
        try:
            return request()
        except DeviceError as error:
            if not error.denies_connection:
                raise
            why = f"It has a server VCR for them, but {error.words}. Close any other host that uses it."
            raise ConnectionDeniedError(self, why) from None

    def _silence(self) -> NoAnswerError:
        return NoAnswerError(
            f"{self.name} does not answer at address {address_text(self.address)} on {self.bus.url}."
        )

    @once
    def smib(self) -> SmibDirectory:
        self.bus.require(Capability.MANAGEMENT)
        return self.read_as(SmibDirectory.unpack, Vfd.MANAGEMENT, FIRST_STATIC_INDEX)

    @once
    def nmib(self) -> NmibDirectory:
        self.bus.require(Capability.MANAGEMENT)
        return self.read_as(NmibDirectory.unpack, Vfd.MANAGEMENT, FIRST_STATIC_INDEX + 1)

    @once
    def vcr_indices(self) -> range:
        first, length = self.nmib.vcr_list
        return range(first + vcr.FIRST_ENTRY_OFFSET, first + length)[
            : self.vcr_characteristics.maximum or None
        ]

    @once
    def vcr_characteristics(self) -> vcr.VcrListCharacteristics:
        """Read the VCR list's characteristics. Only its maximum and its permanent entries stay true."""
        index = self.nmib.vcr_list.start + vcr.CHARACTERISTICS_OFFSET
        return self.read_as(vcr.VcrListCharacteristics.unpack, Vfd.MANAGEMENT, index)

    @once
    def vfd_ref(self) -> int:
        """Read the reference of the function block VFD."""
        index = self.smib.vfd_list.start + system.FUNCTION_BLOCK_VFD_OFFSET
        if index not in self.smib.vfd_list.indices:
            raise ConnectionDeniedError(self, "It lists no function block VFD.")
        return self.read_as(system.VfdEntry.unpack, Vfd.MANAGEMENT, index).reference

    @once
    def directory_indices(self) -> range:
        """Find the function block directory. Without GetOD, the first static index is found by trying."""
        for index in _DIRECTORY_SEARCH:
            try:
                count = object_count(self.read(Vfd.FUNCTION_BLOCKS, index))
            except (DeviceError, DecodeError) as error:
                if isinstance(error, DeviceError) and (
                    error.denies_connection or error.reason is Refusal.DENIED
                ):
                    raise
                _log.info("Index %d of %s is no directory: %s", index, self.name, error)
                continue
            if count <= _MOST_DIRECTORY_OBJECTS:
                return range(index, index + count)
        raise BusError(f"{self.name} shows no function block directory at indices 256 to 511.")

    @once
    def directory(self) -> ApplicationDirectory:
        data = b"".join(self.read(Vfd.FUNCTION_BLOCKS, index) for index in self.directory_indices)
        try:
            return ApplicationDirectory.unpack(data)
        except DecodeError as error:
            raise DecodeError(f"The function block directory of {self.name} is garbled: {error}") from None

    @once
    def _listed(self) -> list[tuple[str, Run]]:
        """The blocks' groups and places, the resource block first."""
        listed = self.bus.block_list(self.address)
        if listed is not None:
            return [("", Run(*block)) for block in listed]
        directory = self.directory
        groups = {"RB": directory.resource_blocks, "TB": directory.transducer_blocks}
        groups[FUNCTION] = directory.function_blocks
        return [(group, run) for group, runs in groups.items() for run in sorted(runs) if run.start]

    @once
    def _found(self) -> list[Found]:
        found = []
        for group, run in self._listed:
            header = self.read_as(BlockHeader.unpack, Vfd.FUNCTION_BLOCKS, run.start)
            found.append(Found(group or _group_of(header), run.start, header))
        return found

    @property
    def quirks(self) -> Quirks:
        """Return what is special about its type, also where the library has no files for it."""
        return quirks_of(self.make.manufacturer, self.make.device_type)

    @once
    def resource_index(self) -> int:
        resource = next((run.start for group, run in self._listed if group == "RB"), None)
        resource = resource or next((block.index for block in self._found if block.group == "RB"), None)
        if resource is None:
            raise BusError(f"{self.name} lists no resource block.")
        return resource

    @once
    def make(self) -> Make:
        """Read manufacturer, type and revisions from the resource block."""
        resource = self.resource_index
        places = zip(IDENTITY_OFFSETS.values(), _IDENTITY_SIZES, strict=True)
        return Make(
            *(self.read_number(Vfd.FUNCTION_BLOCKS, resource + offset, size) for offset, size in places)
        )

    def is_a(self, device_type: DeviceType) -> bool:
        """Compare manufacturer, type and device revision. A later revision may stand in, if it says so."""
        if self.make[:2] != (device_type.manufacturer, device_type.device_type):
            return False
        if self.make.device_revision <= device_type.device_revision:
            return self.make.device_revision == device_type.device_revision
        return 0 < self._compatible_revision(device_type) <= device_type.device_revision

    def _compatible_revision(self, earlier: DeviceType) -> int:
        """COMPATIBILITY_REV, from the CFF of its own revision or from where the earlier one has it."""
        with _LIBRARY_LOCK:
            own = self.library.matching(*self.make[:3])
        if stated := [each.compatible_revision for each in own if each.compatible_revision is not None]:
            return max(stated) if all(stated) else 0
        resource = earlier.by_slot["RB"]
        parameter = next(filter(None, map(resource.by_name.get, COMPATIBILITY_NAMES)), None)
        found = next((block for block in self._found if block.group == "RB"), None)
        if (
            not parameter
            or parameter.assumed
            or not found
            or found.header.object_count < resource.object_count
        ):
            return 0
        data = fitted(self.read(Vfd.FUNCTION_BLOCKS, found.index + parameter.offset), parameter.size)
        return int.from_bytes(data) if len(data) == parameter.size else 0

    @once
    def type(self) -> DeviceType | None:
        """Find its type, or None if the library has no files for it.

        Its standard blocks can be used all the same.
        """
        expected = [self.expected] if self.expected and self.is_a(self.expected) else []
        found, make = self._found, self.make
        if expected and not misfit(found, expected[0]):
            return expected[0]
        with _LIBRARY_LOCK:
            candidates = [*expected, *self.library.matching(*make[:3])]
            earlier = [] if candidates else self.library.earlier(*make[:3])
        candidates += filter(self.is_a, earlier)
        return min(candidates, key=lambda candidate: misfit(found, candidate), default=None)

    @property
    def has_files(self) -> bool:
        """Tell whether the library has a type of exactly its revision, without loading any."""
        folder = f"{self.make.manufacturer:06X}/{self.make.device_type:04X}"
        with _LIBRARY_LOCK:
            keys = self.library.keys_in(folder)
        return any(key.startswith(f"{folder}/{self.make.device_revision:02X}") for key in keys)

    @once
    def blocks(self) -> Mapping[str, LiveBlock]:
        """Return its blocks by slot, in index order within resource, transducer and function blocks."""
        blocks = {}
        for found, block_type in zip(self._found, block_types(self._found, self.type), strict=True):
            block = blocks[block_type.slot] = LiveBlock(self, block_type, found.header)
            self.bus.name_parameters(self.address, found.index, block.names)
        return blocks


_LIBRARY_LOCK = threading.Lock()
"""So that sixteen devices of one type do not all read its files at once."""


def _group_of(header: BlockHeader) -> str:
    """For an interface that does not tell the groups apart: only function blocks take time to execute."""
    from fbconfig.library.assemble.standard import kind_of

    kind = kind_of(header.profile, header.dd_item)
    if kind in ("RB", "TB"):
        return kind
    return FUNCTION if kind or header.execution_time else "TB"
