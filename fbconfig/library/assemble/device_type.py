"""A type's files, read and joined into a DeviceType."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace

from fbconfig.library.assemble.blocks import BlockBuilder
from fbconfig.library.assemble.file_pairing import Selection
from fbconfig.library.assemble.natures import judged
from fbconfig.library.description import Description
from fbconfig.library.formats.binary.reader import read_binary
from fbconfig.library.formats.binary.texts import UNKNOWN
from fbconfig.library.formats.cff import capabilities
from fbconfig.library.formats.cff.capabilities import OURS
from fbconfig.library.formats.cff.syntax import Cff, parse_cff
from fbconfig.library.formats.dictionary import Dictionary
from fbconfig.library.formats.symbols import Symbols, read_symbols
from fbconfig.library.model import BlockType, Channel, DeviceType


def read_description(
    selection: Selection, files: Mapping[str, bytes], dictionary: Dictionary
) -> Description | None:
    name = selection.description
    if not name:
        return None
    symbols = read_symbols(files[selection.symbols], selection.symbols) if selection.symbols else Symbols()
    if name.endswith(".ddl"):
        from fbconfig.library.assemble.source_archive import read_stored_source

        loose = {each: files[each] for each in (name, *selection.parts)}
        read = read_stored_source(name, loose, files.get(selection.includes), symbols.names, dictionary)
    else:
        read = read_binary(files[name], name, symbols.names, dictionary)
    return replace(read, notes=(*read.notes, *symbols.notes))


def assemble(
    key: str, selection: Selection, files: Mapping[str, bytes], dictionary: Dictionary
) -> DeviceType:
    cff = parse_cff(files[selection.cff], selection.cff)
    description = read_description(selection, files, dictionary)
    return device_type(key, cff, description, selection)


def device_type(key: str, cff: Cff, description: Description | None, selection: Selection) -> DeviceType:
    identity = capabilities.identity(cff, f"{key}.cff")
    notes = [*capabilities.own_notes(cff), *cff.notes, *(description.notes if description else ())]
    if not key.startswith(str(identity)):
        notes.append(f"{cff.name} is filed as {key}, but it describes {identity}.")
    notes += _other_block_vfds(cff)
    builder = BlockBuilder(cff, description, "" if selection.description.endswith(".ddl") else UNKNOWN, notes)
    blocks = builder.blocks()
    instantiable, instances = builder.instantiable(blocks)
    blocks, instantiable = judged(blocks, blocks), judged(instantiable, blocks)
    layout = capabilities.layout(cff)
    vendor, model = capabilities.vendor_and_model(cff, key)
    return DeviceType(
        key,
        **asdict(identity),
        vendor=vendor,
        model=model,
        blocks=blocks,
        layout=layout,
        limits=capabilities.limits(cff, layout, instances),
        timing=capabilities.timing(cff),
        description=cff["File Header"].text("Description"),
        compatible_revision=capabilities.compatible_revision(cff),
        link_master=capabilities.is_link_master(cff),
        current_ma=cff["NM Restrictions"].number("PowerRequired"),
        download_ma=cff[OURS].number("DownloadCurrent"),
        download_class=cff["SM Software Download Property"].optional("DownloadClass"),
        factory_address=cff[OURS].optional("FactoryAddress", 0xFF),
        factory_tag=cff[OURS].text("FactoryTag"),
        factory_vcrs=capabilities.factory_vcrs(cff),
        channels=_channels(cff, description, blocks),
        instantiable=instantiable,
        cff={
            name: {key: entry.value for key, entry in section.entries.items()}
            for name, section in cff.sections.items()
        },
        sources=tuple(selection.names),
        notes=tuple(dict.fromkeys(notes)),
    )


def _other_block_vfds(cff: Cff) -> list[str]:
    sections = (
        re.match(r"vfd ([0-9]{1,9}) (resource|transducer|function) block", name) for name in cff.sections
    )
    return [
        f"{cff.name} has further blocks in VFD {number}. Only those of VFD 2 can be configured."
        for number in sorted({int(found[1]) for found in sections if found} - {2})
    ]


def _channels(cff: Cff, description: Description | None, blocks: Sequence[BlockType]) -> dict[int, Channel]:
    """Failing a list of them, the choices of CHANNEL, provided that every block with one has choices."""
    if listed := capabilities.channels(cff) | dict(description.channels if description else {}):
        return listed
    offered = [block.by_name["CHANNEL"].choices for block in blocks if "CHANNEL" in block.by_name]
    if not all(offered):
        return {}
    labels = {number: label for choices in reversed(offered) for number, label in choices.items() if number}
    return {number: Channel(number, label) for number, label in sorted(labels.items())}
