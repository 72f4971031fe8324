"""A device type as tables and as JSON, for the `library` command and the browser."""

from collections.abc import Iterable, Iterator
from dataclasses import asdict

from fbconfig.library.description import depends_on
from fbconfig.library.model import BlockType, DeviceType, Parameter
from fbconfig.library.values.values import range_text, to_plain
from fbconfig.protocol.datatypes import Array, DataType, Kind, Record, Simple
from fbconfig.protocol.records import mode_text

BLOCK_HEADINGS = ("Slot", "Block", "Index", "Execution", "Parameters", "Assumed")
PARAMETER_HEADINGS = ("Offset", "Name", "Label", "Type", "Access", "Unit", "Limits", "Choices", "Assumed")

_SIZED = (Kind.VISIBLE_STRING, Kind.OCTET_STRING, Kind.BIT_STRING)
_CHOICES_SHOWN = 8


def facts(device_type: DeviceType) -> list[tuple[str, str]]:
    """List a type's facts as names and values. What the files do not say is left out."""
    limits = device_type.limits
    rows = {
        "Files": ", ".join(device_type.sources) + (" (bundled)" if device_type.bundled else ""),
        "Device revision": device_type.device_revision,
        "DD revision": device_type.dd_revision,
        "Stands in from revision": device_type.compatible_revision or None,
        "Link master": "can be" if device_type.link_master else "no",
        "Current": device_type.current_ma and f"{device_type.current_ma:g} mA",
        "VCRs": limits.vcrs,
        "Publisher VCRs": limits.publishers,
        "Subscriber VCRs": limits.subscribers,
        "Link objects": limits.link_objects,
        "Block starts": limits.block_starts,
        "Trends": f"{limits.float_trends} float, {limits.discrete_trends} discrete",
        "Shortest cycle": f"{limits.min_cycle_ms:g} ms" if limits.min_cycle_ms else None,
        "LAS schedule": f"{limits.las_bytes} bytes" if limits.las_bytes else None,
        "Firmware download": device_type.download_class and f"class {device_type.download_class}",
        "Instances, at most": ", ".join(f"{n} {kind}" for kind, n in limits.instances.items()) or None,
        "Instantiated at a time": limits.instantiated,
    }
    channels = [(f"Channel {number}", channel.label) for number, channel in device_type.channels.items()]
    return [(name, str(value)) for name, value in rows.items() if value is not None] + channels


def block_row(block: BlockType) -> list[str]:
    known, count = len(block.parameters), block.object_count - 1
    return [
        block.slot,
        block.label,
        str(block.index or "on demand"),
        f"{block.execution_ms:g} ms" if block.is_function_block else "",
        str(count) if known == count else f"{known} of {count} known",
        block.assumed,
    ]


def parameter_rows(block: BlockType) -> Iterator[list[str]]:
    """Yield a row for each parameter, followed by one for each of its members."""
    for parameter in block.parameters:
        yield parameter_row(parameter)
        for member in parameter.members:
            yield [f"{parameter.offset}.{member.offset}", f"  {member.name}", *parameter_row(member)[2:]]


def parameter_row(parameter: Parameter) -> list[str]:
    mode = f" in {mode_text(parameter.write_mode)}" if parameter.write_mode else ""
    mode = mode or ("" if parameter.mode_stated else ", mode not stated")
    simple = parameter.element or parameter
    return [
        str(parameter.offset),
        parameter.name,
        " ".join(parameter.label.split()),
        type_name(parameter.data_type),
        f"write{mode}" if parameter.writable else "read",
        parameter.unit or (parameter.unit_from and f"as {parameter.unit_from.removesuffix('.UNITS_INDEX')}"),
        _limits(simple),
        _choices(simple),
        parameter.assumed,
    ]


def type_name(data_type: DataType) -> str:
    if isinstance(data_type, Record):
        return f"record ({data_type.size} B)"
    if isinstance(data_type, Array):
        return f"{data_type.count} × {type_name(data_type.element)}"
    name = data_type.kind.name.lower().replace("_", " ")
    return f"{name} ({data_type.size} B)" if data_type.kind in _SIZED else name


def _limits(parameter: Parameter) -> str:
    others = sorted(depends_on(parameter) - {"MODE_BLK"})
    return " ".join(filter(None, [range_text(parameter), f"(by {', '.join(others)})" if others else ""]))


def _choices(parameter: Parameter) -> str:
    listed = [f"{number} {' '.join(text.split())}" for number, text in parameter.choices.items()]
    if len(listed) > _CHOICES_SHOWN:
        return f"{', '.join(listed[:3])} and {len(listed) - 3} more"
    return ", ".join(listed)


def as_json(device_type: DeviceType, blocks: Iterable[BlockType]) -> dict[str, object]:
    return {
        "type": device_type.key,
        "vendor": device_type.vendor,
        "model": device_type.model,
        "description": device_type.description,
        "manufacturer": device_type.manufacturer,
        "device_type": device_type.device_type,
        "device_revision": device_type.device_revision,
        "dd_revision": device_type.dd_revision,
        "compatible_revision": device_type.compatible_revision,
        "bundled": device_type.bundled,
        "link_master": device_type.link_master,
        "current_ma": device_type.current_ma,
        "limits": asdict(device_type.limits),
        "channels": {str(number): channel.label for number, channel in device_type.channels.items()},
        "sources": device_type.sources,
        "notes": device_type.notes,
        "blocks": [_block_json(block) for block in blocks],
        "instantiable": [_block_json(block) for block in device_type.instantiable],
    }


def _block_json(block: BlockType) -> dict[str, object]:
    return {
        "slot": block.slot,
        "kind": block.kind,
        "index": block.index,
        "execution_ms": block.execution_ms,
        "label": block.label,
        "dd_item": block.dd_item,
        "parameter_count": block.object_count - 1,
        "assumed": block.assumed,
        "parameters": [_parameter_json(parameter) for parameter in block.parameters],
        "left_out": [{"name": name, "offset": offset} for offset, name in block.left_out.items()],
    }


def _parameter_json(parameter: Parameter) -> dict[str, object]:
    """`choices` are by value, in the device files' words. The value of bit n is 2 to the n."""
    data_type = parameter.data_type
    bits = isinstance(data_type, Simple) and data_type.kind is Kind.BIT_STRING
    texts = {**parameter.choices, **parameter.choice_texts}
    simple = parameter.element or parameter
    described: dict[str, object] = {
        "name": parameter.name,
        "offset": parameter.offset,
        "size": parameter.size,
        "kind": "record" if parameter.members else "array" if isinstance(data_type, Array) else "variable",
        "type": type_name(data_type),
        "label": parameter.label,
        "labels": parameter.labels,
        "help": parameter.help,
        "role": parameter.role.value,
        "writable": parameter.writable,
        "write_mode": parameter.write_mode and mode_text(parameter.write_mode),
        "write_mode_stated": parameter.mode_stated,
        "nature": [str(each.name).lower() for each in parameter.nature] or ["setting"],
        "nature_reason": parameter.nature_reason,
        "unit": parameter.unit,
        "unit_from": parameter.unit_from,
        "minimum": simple.minimum,
        "maximum": simple.maximum,
        "gaps": simple.gaps,
        "default": None if parameter.default is None else to_plain(parameter, parameter.default),
        "choices": {str(1 << number if bits else number): text for number, text in texts.items()},
        "assumed": parameter.assumed,
    }
    if bits:
        described["bits"] = {str(bit): text for bit, text in texts.items()}
    if parameter.members:
        described["members"] = [_parameter_json(member) for member in parameter.members]
    if isinstance(data_type, Array):
        described["count"] = data_type.count
    if parameter.element:
        described["element"] = _parameter_json(parameter.element)
    return described
