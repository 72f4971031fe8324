"""Stops work before Windows ends the process: when its console is closed, and at log-off or shutdown.

Windows sends no signal for these. It calls a handler on another thread, and ends the process as soon as that
returns. So the handler cancels the work, and returns only when the work has cleared up. A closed console
allows 5 seconds for that. A log-off waits, and shows the reason, until the user forces it.

A process that has loaded user32.dll, as Python has, learns of a log-off only through a window. So there is a
hidden one.
"""

import _thread
import logging
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache

_log = logging.getLogger(__name__)

WINDOW_NAME = "fbconfig"
CONSOLE_CLOSED, LOGGING_OFF, SHUTTING_DOWN = 2, 5, 6
QUERY_END_SESSION, END_SESSION = 0x11, 0x16
_REASON = "It is putting the blocks of a fieldbus segment back in service."
_RECANCEL_SECONDS = 0.05
_START_SECONDS = 5.0

_cancels: list[Callable[[], None]] = []
_changed = threading.Condition()


@contextmanager
def cancel_at_session_end(cancel: Callable[[], None]) -> Iterator[None]:
    """Have `cancel` called if Windows wants to end the process, and keep it waiting until this is left."""
    with _changed:
        _listen()
        _cancels.append(cancel)
    try:
        yield
    finally:
        with _changed:
            _cancels.remove(cancel)
            _changed.notify_all()


def on_console_event(event: int) -> bool:
    """Return only when no work is left. Ctrl+C and Ctrl+Break are signals, and pass at once."""
    if event in (CONSOLE_CLOSED, LOGGING_OFF, SHUTTING_DOWN):
        _stop_all()
    return False  # So the program's other handlers are called too.


def _cancel_all() -> bool:
    """Tell whether there was any work."""
    with _changed:
        for cancel in _cancels:
            cancel()
        return bool(_cancels)


def _stop_all() -> None:
    with _changed:
        while _cancel_all():  # Also work that begins meanwhile.
            _changed.wait(_RECANCEL_SECONDS)


if sys.platform == "win32":

    @cache
    def _listen() -> None:
        """A failure costs only the clearing up: the journal has what is left, as after a kill."""
        from fbconfig.system import win32

        is_ready = threading.Event()

        def hear(window: int, message: int, is_ending: int) -> None:
            if message == QUERY_END_SESSION and _cancel_all():
                win32.set_reason_to_wait(window, _REASON)
            elif message == END_SESSION:
                if is_ending:
                    _stop_all()
                win32.set_reason_to_wait(window, "")

        def serve() -> None:
            try:
                win32.add_console_handler(on_console_event)
                win32.make_hidden_window(WINDOW_NAME, hear)
            except OSError as error:
                _log.warning("A log-off will not wait for a change to end: %s", error)
                return
            finally:
                is_ready.set()
            win32.deliver_messages()

        _thread.start_new_thread(serve, ())  # Unlisted: the simulator's clock waits for each listed thread.
        is_ready.wait(_START_SECONDS)

else:

    def _listen() -> None:
        """Other systems send SIGHUP or SIGTERM."""
