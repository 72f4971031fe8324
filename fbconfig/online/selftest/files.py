"""The tests of a device against its type's files: the CFF, the views and each parameter's size."""

from collections.abc import Iterator
from dataclasses import astuple

from fbconfig.library.model import DeviceType, Parameter
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.selftest.results import Evidence, fails, holds, untested
from fbconfig.online.selftest.subject import Subject, UntestableError
from fbconfig.protocol.bus import Vfd
from fbconfig.protocol.datatypes import TICKS_PER_MS
from fbconfig.protocol.errors import DecodeError, DeviceError, Refusal
from fbconfig.protocol.padding import fitted
from fbconfig.words import counted

_GROUPS = {
    "smib": ("sync", "address_assignment", "vfd_list", "block_schedule"),
    "nmib": ("vcr_list", "dlme_basic", "link_master", "link_schedule"),
    "directory": ("actions", "links", "alerts", "trends"),
}
"""By the device's directory, the groups that a CFF's layout has under the same name."""
_STATIC_VIEW = 2


def cff(device: Subject) -> Iterator[Evidence]:
    known = device.type
    if known is None:
        yield untested(device.make.missing_files)
        return
    facts = [*_groups(device, known), *_limits(device, known), *_blocks(device, known)]
    origin = f"{'our own' if known.bundled else 'the'} CFF {known.key}"
    differing = [(what, filed, found) for what, filed, found in facts if filed != found]
    for what, filed, found in differing:
        yield fails(f"{what}: {found} in the device, {filed} in {origin}.")
    if not differing:
        yield holds(f"{counted(len(facts), 'fact')} agree with {origin}.")


def _groups(device: Subject, known: DeviceType) -> Iterator[tuple[str, str, str]]:
    for directory, groups in _GROUPS.items():
        for group in groups:
            filed, found = astuple(getattr(known.layout, group)), getattr(getattr(device, directory), group)
            yield f'The group "{group.replace("_", " ")}"', _run_words(*filed), _run_words(*found)


def _run_words(start: int, count: int) -> str:
    return f"{counted(count, 'object')} from index {start}" if count else "no objects"


def _limits(device: Subject, known: DeviceType) -> Iterator[tuple[str, object, object]]:
    yield "The number of VCRs", known.limits.vcrs, device.vcr_characteristics.maximum
    yield "The VFD reference", known.layout.vfd_ref, device.vfd_ref


def _blocks(device: Subject, known: DeviceType) -> Iterator[tuple[str, object, object]]:
    for filed in known.blocks:
        block = device.blocks.get(filed.slot)
        yield f"The index of {filed.slot}", filed.index, block.index if block else "no such block"
        if block:
            yield f"The objects of {filed.slot}", filed.object_count, block.header.object_count
        if block and filed.is_function_block:
            times = (filed.execution_ms, block.header.execution_time / TICKS_PER_MS)
            yield f"The execution time of {filed.slot}", f"{times[0]:g} ms", f"{times[1]:g} ms"


def views(device: Subject) -> Iterator[Evidence]:
    """VIEW_1 is what monitoring reads. VIEW_2 is static, so its bytes can be compared with its members'."""
    for block in device.distinct_blocks():
        for number, names in enumerate(block.type.views[:_STATIC_VIEW], 1):
            if names and block.type.views_index and all(name in block.type.by_name for name in names):
                yield _view(device, block, number, [block.type.by_name[name] for name in names])


def _view(device: Subject, block: LiveBlock, number: int, members: list[Parameter]) -> Evidence:
    what, size = f"VIEW_{number} of {block.slot}", sum(member.size for member in members)
    try:
        data = device.read(Vfd.FUNCTION_BLOCKS, block.type.views_index + number - 1)
    except DeviceError as error:
        return untested(f"{what} is not readable: {error.words}.")
    if len(data) < size:
        return fails(f"{what} has {len(data)} bytes, and the members that we list take {size}.")
    last = members[-1]
    if number == _STATIC_VIEW and not last.dynamic:
        index = block.index + last.offset
        if data[size - last.size : size] != fitted(device.read_again(Vfd.FUNCTION_BLOCKS, index), last.size):
            return fails(f"{what} does not hold {last.name} where we expect it.")
    return holds("Its views have room for the members that we list, and VIEW_2 has the last in its place.")


def parameter_sizes(device: Subject) -> Iterator[Evidence]:
    """Those that our files only assume come first, because the time may not last for all."""
    wanted = [(block, each) for block in device.distinct_blocks() for each in block.type.parameters]
    fitting = 0
    try:
        for block, parameter in sorted(wanted, key=lambda pair: _worth(*pair), reverse=True):
            if misfit := _misfit(block, parameter):
                yield misfit
            else:
                fitting += 1
    except UntestableError as error:
        yield untested(str(error))
    if fitting:
        yield holds(f"{fitting} of {counted(len(wanted), 'parameter')} were read, with the expected size.")


def _worth(block: LiveBlock, parameter: Parameter) -> tuple[bool, float]:
    """A parameter too many or too few shifts all after it, so a block's last ones tell the most."""
    return bool(parameter.assumed), parameter.offset / block.type.object_count


def _misfit(block: LiveBlock, parameter: Parameter) -> Evidence | None:
    try:
        block.read(parameter.name)
    except DecodeError as error:
        return fails(str(error))
    except DeviceError as error:
        return fails(str(error)) if error.reason is Refusal.NO_SUCH_OBJECT else untested(str(error))
    return None
