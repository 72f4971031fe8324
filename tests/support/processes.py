"""Starts a Python in a process of its own, and ends it in each way that this system has."""

import ctypes
import os
import signal
import subprocess
import sys
import threading

IS_WINDOWS = sys.platform == "win32"
IS_WINE = IS_WINDOWS and hasattr(ctypes.WinDLL("ntdll"), "wine_get_version")
_SIGNALS = {"Ctrl+C": "SIGINT", "terminate": "SIGTERM", "close": "SIGHUP", "log off": "SIGTERM"}
_CONSOLE_EVENTS = {"Ctrl+C": 0, "terminate": 1, "close": 2}


def start_python(*words, env=None, **options):
    """Its pipes carry UTF-8 text."""
    command, environment = [sys.executable, *map(str, words)], {**os.environ, **(env or {})}
    if IS_WINDOWS:
        # In a virtual environment, sys.executable only starts the real one, and would get the events.
        options |= {"executable": sys._base_executable, "creationflags": subprocess.CREATE_NO_WINDOW}
        environment |= {"__PYVENV_LAUNCHER__": sys.executable} if sys.prefix != sys.base_prefix else {}
    return subprocess.Popen(command, env=environment, encoding="utf-8", **options)


def end(process, how):
    """Ask a process to end, and return at once.

    `how` is "Ctrl+C", "terminate" (Ctrl+Break on Windows), "close" (its terminal), "log off" or "kill".
    """
    if how == "kill":
        process.kill()
        if IS_WINDOWS:
            process.wait()
    elif not IS_WINDOWS:
        process.send_signal(signal.Signals[_SIGNALS[how]])
    else:
        threading.Thread(target=_end_as_windows_does, args=(process, how), daemon=True).start()


def _end_as_windows_does(process, how):
    """It is more patient than Windows, which gives a closed console 5 seconds."""
    if how == "log off":
        _tell_windows(process, 0x11, 0)  # WM_QUERYENDSESSION
        _tell_windows(process, 0x16, 1)  # WM_ENDSESSION
    else:
        _run_console_handlers(process, _CONSOLE_EVENTS[how])
    if how in ("close", "log off"):
        process.kill()


def _run_console_handlers(process, event):
    """A console delivers an event by starting a thread at CtrlRoutine, which has one address in all."""
    kernel, pointer = ctypes.WinDLL("kernel32"), ctypes.c_void_p
    kernel.CreateRemoteThread.restype = pointer
    routine = ctypes.cast(ctypes.WinDLL("kernelbase").CtrlRoutine, pointer)
    thread = kernel.CreateRemoteThread(pointer(process._handle), None, None, routine, pointer(event), 0, None)
    assert thread, ctypes.WinError()
    kernel.WaitForSingleObject(pointer(thread), -1)
    kernel.CloseHandle(pointer(thread))


def _tell_windows(process, message, first):
    user, pointer = ctypes.WinDLL("user32"), ctypes.c_void_p
    windows = []

    @ctypes.WINFUNCTYPE(ctypes.c_int, pointer, pointer)
    def note(window, _):
        user.GetWindowThreadProcessId(pointer(window), ctypes.byref(owner := ctypes.c_ulong()))
        windows.extend([window] * (owner.value == process.pid))
        return True

    user.EnumWindows(note, None)
    for window in windows:
        user.SendMessageW(pointer(window), message, pointer(first), None)
