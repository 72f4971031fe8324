"""Ctrl+C is heard during each long wait.

`interrupt_main` notes a signal and wakes no thread, on every system. That is how Windows delivers Ctrl+C.
"""

import _thread
import ast
import socket
import threading
from concurrent.futures import Future
from pathlib import Path

import pytest

from fbconfig.online.live.concurrent import each
from fbconfig.progress import Progress, cancel_on_signals
from fbconfig.project.bus_options import BusOptions
from fbconfig.system.waits import is_done_within
from fbconfig_drivers import tcp
from fbconfig_drivers.fda.client import Patience
from fbconfig_drivers.nifbus.worker import Worker

ROOT = Path(__file__).parents[2]
SETTLE_SECONDS = 0.3


def press_ctrl_c_soon():
    threading.Timer(SETTLE_SECONDS, _thread.interrupt_main).start()


def heard(wait):
    """Tell whether work on another thread learns of Ctrl+C while the main thread waits for it."""
    cancelled, progress = threading.Event(), Progress()
    progress.cancel = cancelled.set
    with cancel_on_signals(progress):
        press_ctrl_c_soon()
        return wait(lambda: cancelled.wait(20))


def test_the_work_on_each_device_is_cancelled():
    assert heard(lambda work: each(range(3), lambda _: work())) == [True] * 3


def test_a_call_into_nis_library_is_no_obstacle():
    worker = Worker("nifbus://interface0-0")
    assert heard(worker.call)
    worker.close()


@pytest.mark.timeout(60)
def test_a_silent_interface_is_no_obstacle():
    with socket.create_server(("127.0.0.1", 0)) as silent, pytest.raises(KeyboardInterrupt):
        press_ctrl_c_soon()
        tcp.open_bus(f"tcp://127.0.0.1:{silent.getsockname()[1]}", BusOptions(), Patience(scale=1000))


def test_a_wait_for_a_future_ends_with_it_or_with_the_time():
    future = Future()
    assert not is_done_within(future, 0) and not is_done_within(future, 0.15)
    threading.Timer(SETTLE_SECONDS, future.set_exception, [TimeoutError()]).start()
    assert is_done_within(future) and is_done_within(future, 0)


def test_no_wait_is_without_a_timeout():
    calls = (
        (path.relative_to(ROOT).as_posix(), node)
        for package in ("fbconfig", "drivers", "app")
        for path in (ROOT / package).rglob("*.py")
        if "threading" in (text := path.read_text(encoding="utf-8")) or "concurrent.futures" in text
        for node in ast.walk(ast.parse(text))
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute)
    )
    waits = [(name, call) for name, call in calls if call.func.attr in ("join", "wait", "result", "acquire")]
    assert waits and [(name, call.lineno) for name, call in waits if not (call.args or call.keywords)] == []
