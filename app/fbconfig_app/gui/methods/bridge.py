"""Carries a method's texts and questions from the bus's thread to the window, and the answers back."""

import queue
import threading
from collections.abc import Callable

from PySide6.QtCore import QObject, Signal

from fbconfig.errors import CancelledError
from fbconfig.online.methods.dialogue import TICK_SECONDS, Dialogue, Message, Question
from fbconfig.protocol.datatypes import Value


class Signals(QObject):
    shown = Signal(object)
    asked = Signal(object)
    """With a question, and with None once it is no longer open."""


class Bridge(Dialogue):
    def __init__(self) -> None:
        self.signals = Signals()
        self._answers: queue.SimpleQueue[tuple[Question, Value]] = queue.SimpleQueue()
        self._cancelled = threading.Event()

    def answer(self, question: Question, value: Value) -> None:
        self._answers.put((question, value))

    def cancel(self) -> None:
        """Cancel once. The questions of the abort methods are still asked."""
        self._cancelled.set()

    def reset(self) -> None:
        """Forget a cancel that came too late for the last run."""
        self._cancelled.clear()

    def check(self) -> None:
        if self._cancelled.is_set():
            self._cancelled.clear()
            raise CancelledError("It was cancelled.")

    def show(self, message: Message) -> None:
        self.signals.shown.emit(message)

    def ask(self, question: Question, tick: Callable[[], None]) -> Value:
        self.check()
        self.signals.asked.emit(question)
        try:
            return self._answer_to(question, tick)
        finally:
            self.signals.asked.emit(None)

    def _answer_to(self, question: Question, tick: Callable[[], None]) -> Value:
        while True:
            try:
                answered, value = self._answers.get(timeout=TICK_SECONDS)
            except queue.Empty:
                self.check()
                tick()
            else:
                if answered is question:
                    return value
