"""Opens the window where one can be shown. Where none can, Qt would abort instead of saying so."""

import ctypes
import importlib
import os
import sys

from fbconfig.errors import InputError


def open_workbench(project: str | None = None) -> int:
    """Open the window, and return the exit status when it closes."""
    if reason := why_no_window():
        raise InputError(f"{reason} Every command works without a window: see fbconfig --help.")
    from fbconfig_app.gui.launch import launch

    return launch(lambda workbench: workbench.files.open(project) if project else None)


def why_no_window() -> str:
    """Say why no window can be shown, or return an empty text if one can."""
    if sys.platform == "linux" and (reason := _why_no_display()):
        return reason
    try:
        importlib.import_module("PySide6.QtWidgets")
    except ImportError as error:
        return f"The window needs a system library that is missing: {error}."
    return ""


def _why_no_display() -> str:
    platform = os.environ.get("QT_QPA_PLATFORM", "")
    if platform not in ("", "xcb") or (not platform and os.environ.get("WAYLAND_DISPLAY")):
        return ""
    if not (name := os.environ.get("DISPLAY")):
        return "There is no display for the window."
    from PySide6.QtCore import QLibraryInfo

    plugins = QLibraryInfo.path(QLibraryInfo.LibraryPath.PluginsPath)
    try:
        xcb = ctypes.CDLL(f"{plugins}/platforms/libqxcb.so")
    except OSError as error:
        return f"The window needs a system library that is missing: {error}. On Debian, try libxcb-cursor0."
    xcb.xcb_connect.restype = ctypes.c_void_p
    connection = ctypes.c_void_p(xcb.xcb_connect(None, None))
    if xcb.xcb_connection_has_error(connection):
        return f"The display {name} does not answer."
    return ""  # the connection stays open: an X server resets when its last client leaves


def has_screen() -> bool:
    """Tell whether a window can be shown, and where somebody could see it."""
    return (
        not os.environ.get("QT_QPA_PLATFORM", "").startswith(("offscreen", "minimal")) and not why_no_window()
    )
