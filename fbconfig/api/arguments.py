"""Holds a script's arguments against the annotations, so that a wrong one is named before any work."""

import inspect
import numbers
import os
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import wraps
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, ParamSpec, TypeVar, get_args, get_origin

from fbconfig.errors import InputError

P = ParamSpec("P")
R = TypeVar("R")

_KINDS: dict[object, tuple[type, str]] = {
    str: (str, "a text"),
    int: (numbers.Integral, "a whole number"),
    float: (numbers.Real, "a number"),
    Path: (os.PathLike, "a path"),
    NoneType: (NoneType, "None"),
}


def checked(function: Callable[P, R]) -> Callable[P, R]:
    """Make a function raise InputError for an argument of the wrong type."""
    signature = inspect.signature(function)

    @wraps(function)
    def call(*args: P.args, **kwargs: P.kwargs) -> R:
        for name, value in signature.bind(*args, **kwargs).arguments.items():
            if not _fits(value, wanted := signature.parameters[name].annotation):
                raise InputError(
                    f"{name} of {function.__name__}() takes {_words(wanted)}, not {repr(value)[:80]}."
                )
        return function(*args, **kwargs)

    return call


def several(names: str | Iterable[str]) -> tuple[str, ...]:
    """Let one name stand for a list of one."""
    return (names,) if isinstance(names, str) else tuple(names)


def _fits(value: object, wanted: Any) -> bool:
    origin, parts = get_origin(wanted), get_args(wanted)
    if wanted in (Any, inspect.Parameter.empty):
        return True
    if wanted is bool:  # The text "no" would be a yes.
        return not isinstance(value, str | bytes)
    if origin is UnionType:
        return any(_fits(value, part) for part in parts)
    if origin is Mapping:
        return isinstance(value, Mapping) and all(
            _fits(key, parts[0]) and _fits(item, parts[1]) for key, item in value.items()
        )
    if origin is Sequence:  # A generator can be read only once, so its items are not looked at.
        items = value if isinstance(value, Collection) else ()
        return isinstance(value, Iterable) and all(_fits(item, parts[0]) for item in items)
    return isinstance(value, _KINDS.get(wanted, (wanted,))[0]) and not isinstance(value, bool)


def _words(wanted: Any) -> str:
    origin, parts = get_origin(wanted), get_args(wanted)
    if origin is UnionType:
        return " or ".join(map(_words, parts))
    if origin is Mapping:
        return f"a dict that gives {_words(parts[1])} for {_words(parts[0])}"
    if origin is Sequence:
        return f"a list in which each is {_words(parts[0])}"
    return "True or False" if wanted is bool else _KINDS.get(wanted, (wanted, f"a {wanted.__name__}"))[1]
