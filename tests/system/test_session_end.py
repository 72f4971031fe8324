"""What Windows' handlers do. tests/cli/test_nothing_left.py has Windows call them during a change."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from fbconfig.progress import Progress, cancel_on_signals
from fbconfig.system import session_end


@pytest.mark.parametrize("event", [2, 5, 6], ids=["close", "log-off", "shutdown"])
def test_the_process_is_kept_until_the_work_on_every_thread_has_cleared_up(event):
    started, cancelled, may_end = threading.Barrier(3), threading.Barrier(3), threading.Event()

    def work():
        progress, is_cancelled = Progress(), threading.Event()
        progress.cancel = is_cancelled.set
        with cancel_on_signals(progress):
            started.wait(60)
            assert is_cancelled.wait(60)
            cancelled.wait(60)
            assert may_end.wait(60)

    with ThreadPoolExecutor(3) as pool:
        works = [pool.submit(work) for _ in range(2)]
        started.wait(60)
        handler = pool.submit(session_end.on_console_event, event)
        cancelled.wait(60)
        with pytest.raises(TimeoutError):
            handler.result(0.2)
        may_end.set()
        assert [handler.result(60), *(each.result(60) for each in works)] == [False, None, None]


@pytest.mark.parametrize("event", [0, 1], ids=["Ctrl+C", "Ctrl+Break"])
def test_a_key_is_left_to_the_signals(event):
    with cancel_on_signals(progress := Progress()):
        assert not session_end.on_console_event(event) and not progress.cancelled


def test_work_that_has_ended_is_not_waited_for():
    with cancel_on_signals(progress := Progress()):
        pass
    assert not session_end.on_console_event(2) and not progress.cancelled
