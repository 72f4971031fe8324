"""The language of DD methods: its parser, the check before a run, and the interpreter of its C.

The builtins, which need a device and a user, are in `fbconfig.online.methods`.
"""

from fbconfig.library.methods.survey import Write, why_not_runnable, written_by_methods

__all__ = ["Write", "why_not_runnable", "written_by_methods"]
