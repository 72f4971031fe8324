"""From the model to a document. Whatever is empty or unset is left out."""

import base64
import zlib
from collections.abc import Mapping

from fbconfig.project.model import Device, Host, HostPoint, Link, Loop, Project, Segment, Wiring, WorkRecord
from fbconfig.project.storage.document.fields import Document

FORMAT = 2
FEEDBACK_MARK = "(feedback)"
ENTRY_KINDS = ("vcrs", "link_objects", "trends", "block_starts")


def _set(**values: object) -> Document:
    return {
        key: value
        for key, value in values.items()
        if value or (isinstance(value, int | float) and value is not False)
    }


def project_document(project: Project) -> Document:
    return _set(
        format=FORMAT,
        name=project.name,
        description=project.description,
        rules=dict(project.rules),
        segments=[segment_document(segment) for segment in project.segments],
        waivers=[_set(**vars(waiver)) for waiver in project.waivers],
        records=[_record(record) for record in project.records],
        device_files={key: _packed(files) for key, files in project.device_files.items()},
    )


def segment_document(segment: Segment) -> Document:
    document = _set(
        name=segment.name,
        publish_ms=segment.publish_ms,
        description=segment.description,
        run_by=segment.run_by,
        wiring=segment.wiring and _wiring(segment.wiring),
        network=_set(**vars(segment.network)),
        hosts=[_host(host) for host in segment.hosts],
        devices=[_device(device) for device in segment.devices],
        loops=[_loop(loop) for loop in segment.loops],
    )
    if saved := segment.schedule:
        document["schedule"] = _set(
            proved=saved.proved, fingerprint=saved.fingerprint, starts=dict(saved.starts)
        )
    return document


def fits_format_1(project: Project) -> bool:
    """Tell whether a project uses nothing that format 2 added."""
    return not any(segment.hosts or segment.run_by for segment in project.segments)


def _host(host: Host) -> Document:
    blocks = {
        tag: _set(
            execution_ms=block.execution_ms or None,
            inputs={name: _point(point) for name, point in block.inputs.items()},
            outputs={name: _point(point) for name, point in block.outputs.items()},
        )
        for tag, block in host.blocks.items()
    }
    return _set(name=host.name, address=host.address, description=host.description, blocks=blocks)


def _point(point: HostPoint) -> Document:
    return {key: value for key, value in vars(point).items() if value != getattr(HostPoint, key)}


def _device(device: Device) -> Document:
    entries = {
        kind: {str(number): dict(entry) for number, entry in sorted(getattr(device.entries, kind).items())}
        for kind in ENTRY_KINDS
    }
    return _set(
        tag=device.tag,
        type=device.type,
        address=device.address,
        description=device.description,
        link_master=device.link_master,
        device_id=device.device_id,
        current_ma=device.current_ma,
        safety=dict(device.safety),
        blocks={slot: {**_set(tag=block.tag), **block.parameters} for slot, block in device.blocks.items()},
        **entries,
    )


def _loop(loop: Loop) -> Document:
    return _set(
        name=loop.name,
        period_ms=loop.period_ms,
        description=loop.description,
        blocks=list(loop.blocks),
        links=[link_text(link) for link in loop.links],
        trends=[_set(port=str(t.port), interval_ms=t.interval_ms, average=t.average) for t in loop.trends],
        pins=dict(loop.pins),
        positions={tag: list(position) for tag, position in loop.positions.items()},
    )


def link_text(link: Link) -> str:
    return f"{link} {FEEDBACK_MARK}" if link.feedback else str(link)


def _wiring(wiring: Wiring) -> Document:
    supply = wiring.supply
    return _set(
        supply=_set(volts=supply.volts, ohms=supply.ohms, max_ma=supply.max_ma, safety=dict(supply.safety)),
        terminators=list(wiring.terminators),
        cables=[{"from": c.start, "to": c.end, "metres": c.metres, "type": c.type} for c in wiring.cables],
        short_circuit_ma=wiring.short_circuit_ma,
    )


def _record(record: WorkRecord) -> Document:
    return {
        "kind": record.kind,
        "tag": record.tag,
        "when": record.when,
        **_set(who=record.who, result=record.result, details=dict(record.details)),
    }


def _packed(files: Mapping[str, bytes]) -> dict[str, str]:
    return {name: base64.encodebytes(zlib.compress(data)).decode("ascii") for name, data in files.items()}
