"""Whether a window can be shown. Where it cannot, Qt would abort the process instead of saying so."""

import ctypes
import importlib
import os
import sys


def why_no_window() -> str:
    """Empty if one can."""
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
