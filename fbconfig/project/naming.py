"""What a name may be, and names for copies."""

import re
from collections.abc import Collection, Iterable

from fbconfig.errors import InputError

TAG_LENGTH = 32


def checked_name(name: str, what: str, taken: Iterable[str] = ()) -> str:
    """Check a name, and return it without its outer spaces. `what` is such as `segment`."""
    name = name.strip()
    if not name:
        raise InputError(f"The {what} needs a name.")
    if not name.isprintable():
        raise InputError(f"The {what} name {name!r} holds a control character. Remove it.")
    if name in taken:
        raise InputError(f"There is already a {what} {name}. Choose another name.")
    return name


def checked_tag(tag: str, taken: Iterable[str] = ()) -> str:
    """Check that a device can hold a tag, and return it without its outer spaces."""
    tag = tag.strip()
    if not tag:
        raise InputError("The tag is empty.")
    if len(tag) > TAG_LENGTH:
        raise InputError(f"The tag {tag} has {len(tag)} characters, and a device holds {TAG_LENGTH}.")
    if odd := next((character for character in tag if not " " <= character <= "~"), ""):
        raise InputError(f"The tag {tag} holds {odd!r}, but a device takes plain ASCII only.")
    if "->" in tag:
        raise InputError(f"The tag {tag} holds ->, which stands for a wire. Leave it out.")
    if tag in taken:
        raise InputError(f"The tag {tag} is already in use. Choose another.")
    return tag


def checked_point(name: str, taken: Iterable[str] = ()) -> str:
    """Check that a wire can name a host's point so."""
    if not name or "." in name or "->" in name or "(" in name or name != name.strip():
        raise InputError(f"{name!r} cannot name a point. Use a name such as IN or OUT_1.")
    return checked_name(name, "point", taken)


def free_name(name: str, taken: Collection[str]) -> str:
    """Return the name itself if it is free, or the first free one that counts on from it."""
    return name if name not in taken else next_names([name], taken)[name]


def next_names(names: Collection[str], taken: Collection[str]) -> dict[str, str]:
    """Return new names that all count on by one step: FT-101 and FIC-101 become FT-102 and FIC-102."""
    step = 1
    while True:
        counted = {name: _counted_on(name, step) for name in names}
        if len(set(counted.values())) < len(counted):
            counted = {name: f"{name}-{step + 1}" for name in names}
        if not any(new in taken for new in counted.values()):
            return counted
        step += 1


def _counted_on(name: str, step: int) -> str:
    """The longest number counts: in PT-101-AI1 it is the loop's."""
    numbers = list(re.finditer("[0-9]{1,12}", name))
    if not numbers:
        suffix = f"-{step + 1}"
        return name[: TAG_LENGTH - len(suffix)] + suffix
    number = max(reversed(numbers), key=lambda match: len(match[0]))
    return f"{name[: number.start()]}{int(number[0]) + step:0{len(number[0])}}{name[number.end() :]}"
