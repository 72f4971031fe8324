"""Runs the methods of a device description, and the actions of its values."""

from fbconfig.online.methods.actions import Acted, run_actions

__all__ = ["Acted", "run_actions"]
