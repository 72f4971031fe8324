"""The calls into Windows that Python has no words for. Only Windows can import this."""

import ctypes
import os
import sys
from collections.abc import Callable
from ctypes import wintypes
from typing import Any

assert sys.platform == "win32"

import msvcrt  # noqa: E402

_FILE_APPEND_DATA, _FILE_READ_ATTRIBUTES = 0x4, 0x80
_SHARE_READ = 1
_OPEN_ALWAYS = 4
_NO_HANDLE = wintypes.HANDLE(-1).value

_LRESULT = ctypes.c_ssize_t
_MESSAGE = (wintypes.HWND, wintypes.UINT, wintypes.WPARAM, wintypes.LPARAM)
_ConsoleHandler = ctypes.WINFUNCTYPE(wintypes.BOOL, wintypes.DWORD)
_WindowProcedure = ctypes.WINFUNCTYPE(_LRESULT, *_MESSAGE)
_callbacks: list[object] = []
"""Windows calls them until the process ends, so they must not be freed."""


class _WindowClass(ctypes.Structure):
    _fields_ = (
        ("style", wintypes.UINT),
        ("procedure", _WindowProcedure),
        ("class_bytes", ctypes.c_int),
        ("window_bytes", ctypes.c_int),
        ("instance", wintypes.HINSTANCE),
        ("icon", wintypes.HICON),
        ("cursor", wintypes.HANDLE),
        ("background", wintypes.HBRUSH),
        ("menu", wintypes.LPCWSTR),
        ("name", wintypes.LPCWSTR),
    )


def _function(library: str, name: str, result: Any, *arguments: Any) -> Any:
    """Its types are its own, so that another user of ctypes in this process cannot change them."""
    return ctypes.WINFUNCTYPE(result, *arguments, use_last_error=True)((name, ctypes.WinDLL(library)))


def _failure() -> OSError:
    return ctypes.WinError(ctypes.get_last_error())


_text, _number, _pointer = wintypes.LPCWSTR, wintypes.DWORD, wintypes.LPVOID
_create_file = _function(
    "kernel32", "CreateFileW", wintypes.HANDLE, _text, _number, _number, _pointer, _number, _number, _pointer
)


def open_to_append(path: str) -> int:
    """Open a file to write at its end, and refuse other writers meanwhile.

    The C library seeks to the end and then writes, so two programs could write to the same place.
    """
    access = _FILE_APPEND_DATA | _FILE_READ_ATTRIBUTES
    handle = _create_file(os.fspath(path), access, _SHARE_READ, None, _OPEN_ALWAYS, 0, None)
    if handle == _NO_HANDLE:
        error = _failure()
        error.filename = path
        raise error
    return msvcrt.open_osfhandle(handle, os.O_NOINHERIT)


def add_console_handler(handle: Callable[[int], bool]) -> None:
    """Have a function called with each event of the console, on a new thread and before Python's own."""
    _callbacks.append(handler := _ConsoleHandler(handle))
    add = _function("kernel32", "SetConsoleCtrlHandler", wintypes.BOOL, _ConsoleHandler, wintypes.BOOL)
    if not add(handler, True):
        raise _failure()


def make_hidden_window(name: str, hear: Callable[[int, int, int], None]) -> None:
    """Make a top-level window that is never shown. This thread must then call `deliver_messages`.

    `hear` takes the window, a message and its first parameter. The message then gets the usual answer.
    """
    usual = _function("user32", "DefWindowProcW", _LRESULT, *_MESSAGE)

    def procedure(window: int, message: int, first: int, second: int) -> int:
        hear(window, message, first)
        return int(usual(window, message, first, second))

    _callbacks.append(callback := _WindowProcedure(procedure))
    instance = _function("kernel32", "GetModuleHandleW", wintypes.HMODULE, _text)(None)
    kind = _WindowClass(procedure=callback, instance=instance, name=name)
    register = _function("user32", "RegisterClassW", wintypes.ATOM, _pointer)
    types = (_number, _text, _text, _number, *[ctypes.c_int] * 4, *[_pointer] * 4)
    create = _function("user32", "CreateWindowExW", wintypes.HWND, *types)
    if not (
        register(ctypes.byref(kind)) and create(0, name, name, 0, 0, 0, 0, 0, None, None, instance, None)
    ):
        raise _failure()


def deliver_messages() -> None:
    """Serve this thread's windows for as long as the process lives."""
    get = _function("user32", "GetMessageW", ctypes.c_int, _pointer, _pointer, wintypes.UINT, wintypes.UINT)
    dispatch = _function("user32", "DispatchMessageW", _LRESULT, _pointer)
    message = wintypes.MSG()
    while get(ctypes.byref(message), None, 0, 0) > 0:
        dispatch(ctypes.byref(message))


def set_reason_to_wait(window: int, reason: str) -> None:
    """Have a log-off wait for a window of this thread, and show the reason. An empty one ends that."""
    if reason:
        _function("user32", "ShutdownBlockReasonCreate", wintypes.BOOL, wintypes.HWND, _text)(window, reason)
    else:
        _function("user32", "ShutdownBlockReasonDestroy", wintypes.BOOL, wintypes.HWND)(window)
