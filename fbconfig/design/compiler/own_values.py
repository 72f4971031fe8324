"""The values in a project that may belong to one physical device, and which of them a download carries."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase

from fbconfig.design.compiler.implied import Setting
from fbconfig.errors import InputError
from fbconfig.library.model import Nature, Parameter
from fbconfig.library.values.plain import Plain
from fbconfig.library.values.values import parts_of, to_plain
from fbconfig.project.resolve import ResolvedBlock, ResolvedSegment
from fbconfig.protocol.datatypes import as_members
from fbconfig.suggest import nearest


def is_named(where: str, name: str) -> bool:
    """Tell whether a name that the user typed means this parameter or member. A `*` is a wildcard."""
    pattern = name.replace("[", "[[]")
    return fnmatchcase(where, pattern) or fnmatchcase(where, f"{pattern}.*")


@dataclass(frozen=True)
class Carry:
    """What is written beside the settings. A command never is."""

    natures: Nature = Nature.DOUBTFUL
    names: tuple[str, ...] = ()
    """Parameters and members that are written whatever else they are."""

    def admits(self, where: str, nature: Nature) -> bool:
        is_asked_for = nature in self.natures or any(is_named(where, name) for name in self.names)
        return is_asked_for and Nature.COMMAND not in nature

    def of(self, block: str, setting: Setting) -> tuple[Setting | None, list[str]]:
        """Return what is written of a setting, and a notice for each part that is left out."""
        parts = parts_of(setting.parameter, setting.value) if setting.parameter.nature else ()
        left = {path: part for path, part, _ in parts if not self.admits(f"{block}.{path}", part.nature)}
        notices = [f"{block}.{path} is {_why_left_out(part)}." for path, part in left.items()]
        if not left or setting.parameter.name in left:
            return None if left else setting, notices
        gone = {part.name for part in left.values()}
        kept = {name: value for name, value in as_members(setting.value).items() if name not in gone}
        return replace(setting, value=kept) if kept else None, notices


TO_ITSELF = Carry(Nature.CALIBRATION | Nature.OWN | Nature.DOUBTFUL)
"""For values that were read from the same device."""


def _why_left_out(part: Parameter) -> str:
    when = "a download never gives" if Nature.COMMAND in part.nature else "is written only on request"
    return f"{part.nature.text}, which {when}"


@dataclass(frozen=True)
class OwnValue:
    block: ResolvedBlock
    path: str
    part: Parameter
    plain: Plain

    @property
    def where(self) -> str:
        return f"{self.block.name}.{self.path}"

    @property
    def judgement(self) -> str:
        return f"{self.part.nature.text}: {self.part.nature_reason}"


def own_values(resolved: ResolvedSegment, tag: str | None = None) -> Iterator[OwnValue]:
    """Yield what the project sets, in one device or in all, that is neither a setting nor a command."""
    blocks = (
        b for device in resolved.devices if tag in (None, device.device.tag) for b in device.blocks.values()
    )
    for block in blocks:
        for name, whole in block.settings.items():
            for path, part, value in parts_of(block.type.by_name[name], whole):
                if part.nature and Nature.COMMAND not in part.nature:
                    yield OwnValue(block, path, part, to_plain(part, value))


def require_own(resolved: ResolvedSegment, names: tuple[str, ...], tag: str | None = None) -> None:
    """Raise InputError for a name that means none of the `own_values`."""
    known = [value.where for value in own_values(resolved, tag)] if names else []
    for name in names:
        if name != "*" and not any(is_named(where, name) for where in known):
            hint = nearest(name, known)
            raise InputError(f"{name} is no calibration or own value that the project sets.{hint}")
