"""A device's blocks: the capabilities file places them, a description or the standard fills them."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from fbconfig.errors import InputError
from fbconfig.library.assemble import standard
from fbconfig.library.assemble.overlay import overlay
from fbconfig.library.description import BlockDescription, Description
from fbconfig.library.formats.cff.capabilities import DEFAULTS, OURS
from fbconfig.library.formats.cff.defaults import with_defaults
from fbconfig.library.formats.cff.syntax import Cff, Section
from fbconfig.library.model import BlockType, Parameter
from fbconfig.protocol.datatypes import TICKS_PER_MS, Mode

MAX_BLOCKS = 1000

_UNIVERSAL = 6
"""Every block starts with ST_REV to BLOCK_ERR."""
_COUNTS = {"TB": "NumberOfTransducerBlocksInTheVfd", "FB": "NumberOfFunctionBlocksInTheVfd"}
_NO_TARGETS = Mode.LO | Mode.IMan


class BlockBuilder:
    def __init__(self, cff: Cff, description: Description | None, unknown: str, notes: list[str]) -> None:
        """`unknown` is how the description spells a missing text: empty for source, which has no ids."""
        self._cff = cff
        self._description = description
        self._unknown = unknown
        self._notes = notes
        self._overlaid: dict[tuple[str, int, str], list[Parameter]] = {}
        self._templates = list(cff.numbered("VFD 2 Function Block Type").values())

    def blocks(self) -> tuple[BlockType, ...]:
        resource = self._cff["VFD 2 Resource Block"]
        if not resource.entries:
            raise InputError(
                f"{self._cff.name} has no [VFD 2 Resource Block]: it is cut short, or not a CFF."
            )
        sections = [(resource, "RB"), *self._sections("Transducer", "TB"), *self._sections("Function", "FB")]
        if len(sections) + len(self._templates) > MAX_BLOCKS:
            raise InputError(f"{self._cff.name} has more than the limit of {MAX_BLOCKS} blocks.")
        sections.sort(key=lambda each: each[0].require("Block_Index").whole(0xFFFF))
        numbers: Counter[str] = Counter()
        blocks = []
        for section, family in sections:
            kind = self._kind(section) if family == "FB" else family
            numbers[kind] += 1
            slot = "RB" if kind == "RB" else f"{kind}{numbers[kind]}"
            blocks.append(self._block(section, kind, slot, section.whole("Block_Index")))
        for (before, after), (section, _) in zip(pairwise(blocks), sections[1:], strict=True):
            if before.index + before.object_count > after.index:
                end = before.index + before.object_count - 1
                raise section.require("Block_Index").error(f"{before.slot} takes {before.index} to {end}.")
        return tuple(blocks)

    def instantiable(self, blocks: Sequence[BlockType]) -> tuple[tuple[BlockType, ...], dict[str, int]]:
        """Return the templates, and how many blocks of each of their kinds there can be."""
        templates: dict[str, BlockType] = {}
        limits = {}
        for section in self._templates:
            kind = self._kind(section)
            if kind in templates or not section.get("Num_Of_Parms"):
                self._notes.append(f"{section.where}: [{section.name}] is passed over.")
                continue
            templates[kind] = self._block(section, kind, kind, 0)
            if (most := section.optional("Max_Instances")) is not None:
                limits[kind] = max(most, sum(block.kind == kind for block in blocks))
        return tuple(templates.values()), limits

    def _sections(self, word: str, family: str) -> list[tuple[Section, str]]:
        sections = self._cff.numbered(f"VFD 2 {word} Block")
        promised = self._cff["VFD 2 OD Directory"].get(_COUNTS[family])
        if promised and promised.whole() > len(sections) and not self._templates:
            raise promised.error(f"the file describes only {len(sections)} of them. Is it cut short?")
        return [(section, family) for section in sections.values()]

    def _kind(self, section: Section) -> str:
        named = section.text("Block_Type").upper()
        kind = standard.kind_of(section.whole("Profile"), _item_id(section))
        kind = kind or (named if named in standard.kinds() else None)
        if kind is None and self._description and (described := self._description.block(_item_id(section))):
            kind = standard.kind_by_parameters(described)
        kind = kind or "FB"
        return "FB" if kind in ("RB", "TB") else kind

    def _block(self, section: Section, kind: str, slot: str, index: int) -> BlockType:
        count = section.require("Num_Of_Parms").whole(0xFFFF)
        if count <= _UNIVERSAL:
            raise section.require("Num_Of_Parms").error(f"every block has at least {_UNIVERSAL + 1} objects.")
        execution = section.require("Execution_Time").whole() if kind not in ("RB", "TB") else 0
        view_counts = (section.whole("Number_View_3", 1), section.whole("Number_View_4", 1))
        block = replace(
            self._content(section, kind, slot, count),
            slot=slot,
            kind=kind,
            index=index,
            object_count=count,
            execution_ms=execution / TICKS_PER_MS,
            profile=section.whole("Profile"),
            profile_revision=section.whole("Profile_Revision"),
            dd_item=_item_id(section),
            views_index=section.whole("Views_Index"),
            view_counts=view_counts,
        )
        kept = [parameter for parameter in block.parameters if parameter.offset < count]
        whole = len(kept) == len(block.parameters) and len(block.views) == 2 + sum(view_counts)
        return replace(
            block,
            parameters=tuple(with_defaults(kept, self._cff[f"{section.name} Defaults"], self._notes)),
            views=block.views if whole else (),
            assumed=" ".join(filter(None, (block.assumed, section.text("Assumed")))),
        )

    def _content(self, section: Section, kind: str, slot: str, count: int) -> BlockType:
        """Parameters, views, modes and label."""
        described = self._described(section, kind, count)
        if described is None:
            plain = self._standard(kind, count)
            if self._description and (self._unknown or plain.object_count != count):
                sought = (
                    f"{_item_id(section):#x}" if self._unknown else f"that alone has {count - 1} parameters"
                )
                missing = f"The description has no block {sought}"
                self._notes.append(f"{missing}, so only the standard parameters of {slot} are known.")
            return plain
        base = plain_block(standard.FIELD_DIAGNOSTICS if kind == "RB" else kind)
        if (cached := (described.name, described.item_id, kind)) not in self._overlaid:
            own = overlay(described.parameters, base.by_name, self._unknown)
            self._overlaid[cached] = sorted([*own, *_stand_ins(described, base)], key=lambda p: p.offset)
        parameters = self._overlaid[cached]
        known = {parameter.offset for parameter in parameters if parameter.offset < count}
        names = {**described.left_out, **{parameter.offset: parameter.name for parameter in parameters}}
        left_out = {offset: name for offset, name in sorted(names.items()) if offset not in known}
        if left_out:
            self._notes.append(f"Left out of {slot}, and never written: {', '.join(left_out.values())}.")
        if lacking := [name for name in described.items.lists if name not in described.items.catalog.items]:
            self._notes.append(f"{slot} lists menus or methods that are missing: {', '.join(lacking)}.")
        if described.parameter_count + 1 != count:
            counts = f"{count - 1} parameters, its description {described.parameter_count}"
            doubt = f"{self._cff.name} gives {slot} {counts}"
            self._notes.append(f"{doubt}: the files do not match. Its vendor parameters count as assumed.")
            parameters = [doubted(each, base.by_offset, f"its index ({doubt})") for each in parameters]
        return replace(
            base,
            parameters=tuple(parameters),
            label=described.label.strip() or base.label,
            views=described.views or (base.views if _same_names(parameters, base) else ()),
            views_assumed=described.views_assumed if described.views else base.views_assumed,
            modes=described.modes or _modes(parameters, base),
            assumed=described.assumed,
            left_out=left_out,
            items=described.items,
            local_parameters={
                p.name: p for p in overlay(described.local_parameters.values(), {}, self._unknown)
            },
        )

    def _described(self, section: Section, kind: str, count: int) -> BlockDescription | None:
        if self._description is None:
            return None
        name, blocks = section.text("DD_Name"), self._description.blocks
        if named := next((block for block in blocks if name and block.name == name), None):
            return named
        if not self._unknown:
            return standard.match_block(self._description, _item_id(section), kind, count)
        if (by_id := self._description.block(_item_id(section))) or not self._cff[OURS].entries:
            return by_id
        # A vendor's binary beside our own CFF, which cannot know the vendor's ids.
        without_ids = tuple(replace(block, item_id=0) for block in blocks)
        return standard.match_block(replace(self._description, blocks=without_ids), 0, kind, count)

    def _standard(self, kind: str, count: int) -> BlockType:
        plain = plain_block(kind)
        if kind != "RB" or not self._cff[DEFAULTS].get("FD_VER"):
            return plain
        longer = standard.standard_block(standard.FIELD_DIAGNOSTICS)
        if count <= len(longer.parameters):
            return plain
        doubt = "its index: only the device's description fixes the order of the field diagnostics"
        return replace(
            longer, parameters=tuple(doubted(p, plain.by_offset, doubt) for p in longer.parameters)
        )


def _item_id(section: Section) -> int:
    return section.whole("DD_Item", highest=0xFFFFFFFF)


def plain_block(kind: str) -> BlockType:
    """Return what is known of a block of this kind without any description."""
    if kind != "FB":
        return standard.standard_block(kind)
    universal = standard.standard_block("TB").parameters[:_UNIVERSAL]
    return BlockType("FB", "FB", 0, universal, _UNIVERSAL + 1, label="Function block")


def _stand_ins(described: BlockDescription, base: BlockType) -> Iterator[Parameter]:
    """Our definitions for standard parameters that a description lists in their place but does not define.

    Without them, a block could lack its MODE_BLK. Vendors also put their own items behind standard names,
    so only one that the file imports is sure.
    """
    for offset, name in described.left_out.items():
        if (usual := base.by_offset.get(offset)) and usual.name == name:
            doubt = "" if offset in described.imported else "its type, which is taken from the standard"
            yield replace(usual, assumed=doubt)


def doubted(parameter: Parameter, sure: Mapping[int, Parameter], doubt: str) -> Parameter:
    known = sure.get(parameter.offset)
    return parameter if known and known.name == parameter.name else replace(parameter, assumed=doubt)


def _same_names(parameters: Sequence[Parameter], base: BlockType) -> bool:
    sizes = [(parameter.name, parameter.size) for parameter in parameters]
    return base.is_function_block and sizes == [(each.name, each.size) for each in base.parameters]


def _modes(parameters: Sequence[Parameter], base: BlockType) -> Mode:
    """A standard function block has the standard's modes. Others have those that their MODE_BLK offers."""
    block_mode = next((parameter for parameter in parameters if parameter.name == "MODE_BLK"), None)
    target = block_mode and block_mode.member("TARGET")
    offered = Mode(sum(1 << bit for bit in target.choices if bit < 8) if target else 0) & ~_NO_TARGETS
    if offered and (base.kind == "FB" or (base.kind == "TB" and offered != ~_NO_TARGETS)):
        return offered | Mode.OOS
    return base.modes
