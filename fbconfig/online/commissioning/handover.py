"""What changes in a project when another physical device takes a place: its tuning, and its own values."""

import logging
from dataclasses import dataclass, field

from fbconfig.design.compiler.own_values import Carry, OwnValue, own_values
from fbconfig.errors import InputError
from fbconfig.library.model import Nature
from fbconfig.library.values.plain import Plain
from fbconfig.library.values.values import to_raw
from fbconfig.online.live.block import same
from fbconfig.online.live.tuning import Seen, last_seen
from fbconfig.project import edits
from fbconfig.project.model import Segment
from fbconfig.project.resolve import ResolvedBlock, ResolvedDevice, ResolvedSegment
from fbconfig.protocol.bus import Bus
from fbconfig.words import plain_text

_log = logging.getLogger(__name__)


@dataclass
class Handover:
    set_aside: list[OwnValue] = field(default_factory=list)
    """They leave the project, or its next download would carry them. The record of the work keeps them."""
    tuning: list[tuple[ResolvedBlock, str, Plain]] = field(default_factory=list)
    """What the old device was tuned to, and the project does not set."""
    notices: list[str] = field(default_factory=list)

    @property
    def details(self) -> dict[str, Plain]:
        """Return what the record of the work says of it."""
        aside = {value.where: value.plain for value in self.set_aside}
        taken = {f"{block.name}.{name}": plain for block, name, plain in self.tuning}
        return {
            key: values for key, values in (("not carried", aside), ("tuning taken over", taken)) if values
        }

    def applied(self, segment: Segment) -> Segment:
        for value in self.set_aside:
            segment = edits.clear_parameter(segment, value.block, value.path)
        for block, name, plain in self.tuning:
            segment = edits.set_parameter(segment, block, name, plain)
        return segment


def handover(
    resolved: ResolvedSegment, tag: str, device_id: str, bus: Bus, is_spare: bool, carried: tuple[str, ...]
) -> Handover:
    """Work out what follows if a device gets a tag that another is known to have had."""
    planned = next(each for each in resolved.devices if each.device.tag == tag)
    old_id, seen, result = planned.device.device_id, last_seen(bus, tag), Handover()
    if seen and (seen.device_id == device_id or old_id not in ("", seen.device_id)):
        seen = None
    was_here = seen and any(
        slot in planned.blocks and planned.blocks[slot].name == b.tag for slot, b in seen.blocks.items()
    )
    if not (is_spare or was_here or old_id not in ("", device_id)):
        return result
    for value in own_values(resolved, tag):
        words = f"{value.where} = {plain_text(value.plain)}"
        if Carry(Nature.SETTING, carried).admits(value.where, value.part.nature):
            result.notices.append(f"{words} is carried to the new device, as asked. It is {value.judgement}.")
            continue
        is_doubtful = value.part.nature is Nature.DOUBTFUL
        result.set_aside += [value] * is_doubtful
        moves = " It moves from the project to the record of this work." * is_doubtful
        result.notices.append(f"{words} is not carried to the new device. It is {value.judgement}.{moves}")
    if seen:
        _take_tuning(planned, seen, result)
    return result


def _take_tuning(planned: ResolvedDevice, seen: Seen, result: Handover) -> None:
    for slot, found in seen.blocks.items():
        block = planned.blocks.get(slot)
        for name, plain in found.values.items() if block and block.name == found.tag else ():
            assert block
            try:
                parameter, _ = edits.find_parameter(block.type, name)
                if same(parameter, to_raw(parameter, plain), block.whole_value(name)):
                    continue
            except InputError as error:
                _log.info("The remembered %s of %s does not fit: %s", name, block.name, error)
                continue
            words = f"{block.name}.{name} was {plain_text(plain)} in the old device on {found.when[:10]}"
            if name in block.settings:
                result.notices.append(f"{words}. The new device gets the project's value.")
            else:
                result.tuning.append((block, name, plain))
                result.notices.append(
                    f"{words}. The project does not set it, and takes this value for the new device."
                )
