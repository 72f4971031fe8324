"""Lets a feature name its views and dialogs without loading them before the window shows."""

import importlib
from collections.abc import Callable
from typing import Any


def late(path: str, *first: object) -> Callable[..., Any]:
    """`module.function` of this package, imported when it is called, with its first arguments given."""
    module, _, name = path.rpartition(".")

    def call(*arguments: object, **options: object) -> Any:
        return getattr(importlib.import_module(f"{__package__}.{module}"), name)(
            *first, *arguments, **options
        )

    return call
