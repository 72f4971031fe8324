"""A method's dialogue on the command line: the answers that were given, and then the terminal."""

import logging
import queue
import re
import sys
import threading
from collections.abc import Callable, Iterable

from fbconfig.errors import CancelledError, InputError
from fbconfig.library.values.values import range_text
from fbconfig.online.methods.dialogue import (
    CANCEL,
    OK,
    TICK_SECONDS,
    Answers,
    Entry,
    Message,
    Question,
    Selection,
    Sort,
)
from fbconfig.protocol.datatypes import Value

_log = logging.getLogger(__name__)

_CONTROLS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_MOST_CHOICES = 24


def printable(text: str) -> str:
    """Take out of a description's text what would steer the terminal."""
    return _CONTROLS.sub("", text)


class Terminal(Answers):
    def __init__(self, answers: Iterable[str], is_output: bool) -> None:
        """The method's texts go to standard output if `is_output`, and else to standard error."""
        super().__init__(answers)
        self._is_output = is_output
        self._lines: queue.SimpleQueue[str] = queue.SimpleQueue()
        self._is_reading = self._is_closed = False

    def _say(self, text: str, end: str = "\n", is_output: bool = False) -> None:
        """A terminal that has gone must not keep the abort methods from running."""
        try:
            print(printable(text), end=end, file=sys.stdout if is_output else sys.stderr, flush=True)
        except (OSError, UnicodeError) as error:
            _log.info("A method's text was not shown: %s", error)

    def show(self, message: Message) -> None:
        if message.sort is Sort.PROBLEM:
            self._say(f"Warning: {message.text}")
        else:
            self._say(message.text.rstrip(), is_output=self._is_output)

    def ask(self, question: Question, tick: Callable[[], None]) -> Value:
        for line in _details(question):
            self._say(line, is_output=self._is_output)
        if self.left or self.has_failed or self._is_closed or not (sys.stdin and sys.stdin.isatty()):
            return super().ask(question, tick)
        while True:
            self._say(f"Answer {question.hint}: ", end="")
            line = self._line(tick)
            self._is_closed = not line
            if not line or line.strip().casefold() == CANCEL:
                raise CancelledError("It was cancelled.")
            try:
                return question.parse(line.strip() or OK)
            except InputError as error:
                self._say(str(error))

    def _line(self, tick: Callable[[], None]) -> str:
        """Wait for a line, which is empty if the terminal has gone."""
        if not self._is_reading:
            self._is_reading = True
            threading.Thread(target=self._read, daemon=True).start()
        while True:
            try:
                line = self._lines.get(timeout=TICK_SECONDS)
            except queue.Empty:
                tick()
            else:
                self._is_reading = False
                return line

    def _read(self) -> None:
        """It passes the buffer of `sys.stdin` by, whose lock would keep the program from ending."""
        try:
            # Unlike os.read, this takes a Windows console's text in the encoding that sys.stdin names.
            with open(sys.stdin.fileno(), "rb", buffering=0, closefd=False) as terminal:
                self._lines.put(terminal.read(4096).decode(sys.stdin.encoding, "replace"))
        except OSError as error:
            _log.info("The terminal cannot be read: %s", error)
            self._lines.put("")


def _details(question: Question) -> list[str]:
    if isinstance(question, Selection):
        return [f"  {number}  {option}" for number, option in enumerate(question.options, 1)]
    if not isinstance(question, Entry):
        return []
    parameter, limits = question.parameter, range_text(question.parameter)
    choices = parameter.choices if len(parameter.choices) <= _MOST_CHOICES else {}
    present = f"  {question.label} is {question.present} {question.unit}".rstrip()
    names = [f"    {text}" for text in choices.values()]
    return [f"{present} ({limits})" if limits else present, *names]
