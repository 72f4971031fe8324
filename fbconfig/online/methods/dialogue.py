"""What a method shows and asks, and the answers that a user may give."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import Enum, auto

from fbconfig.errors import CancelledError, InputError
from fbconfig.library.model import Parameter
from fbconfig.library.values.values import check_limits, from_text, merge, to_raw, to_text
from fbconfig.protocol.datatypes import Value

OK, CANCEL = "ok", "cancel"
TICK_SECONDS = 0.25
CLEAR = "\f"
"""In a text: what was shown before it is cleared."""


class Sort(Enum):
    TEXT = auto()
    LIVE = auto()
    """A newer form of the text before it."""
    PROBLEM = auto()
    """Our own words on something that went wrong."""


@dataclass(frozen=True)
class Message:
    text: str
    sort: Sort = Sort.TEXT


@dataclass(frozen=True, kw_only=True)
class Question:
    """A wait for the user, who has been shown its text. This one only asks whether to go on."""

    text: str

    @property
    def hint(self) -> str:
        return "ok or cancel"

    def parse(self, answer: str) -> Value:
        """Return what an answer means. Raise InputError if it does not fit the question."""
        if answer.strip().casefold() != OK:
            raise InputError(f'"{answer}" is no answer here. The method waits for {self.hint}.')
        return True


@dataclass(frozen=True, kw_only=True)
class Selection(Question):
    options: tuple[str, ...]

    @property
    def hint(self) -> str:
        return f"an option's number from 1 to {len(self.options)}, or cancel"

    def parse(self, answer: str) -> Value:
        given, numbers = answer.strip().casefold(), range(1, len(self.options) + 1)
        found = [number for number in numbers if str(number) == given]
        found = found or [number for number in numbers if self.options[number - 1].casefold() == given]
        if len(found) != 1 and not (given == OK and len(numbers) == 1):
            raise InputError(f'"{answer}" is no answer here. The method waits for {self.hint}.')
        return found[0] if found else 1


@dataclass(frozen=True, kw_only=True)
class Entry(Question):
    """Asks for a value. The answer `ok` keeps the present one."""

    parameter: Parameter
    value: Value
    unit: str = ""

    @property
    def label(self) -> str:
        return self.parameter.label or self.parameter.name

    @property
    def present(self) -> str:
        return to_text(self.parameter, self.value)

    @property
    def hint(self) -> str:
        return (
            f"a value for {self.label}, ok to keep {f'{self.present} {self.unit}'.strip() or 'it'}, or cancel"
        )

    def parse(self, answer: str) -> Value:
        return self.value if answer.strip().casefold() == OK else self.typed(answer)

    def typed(self, text: str) -> Value:
        value = merge(self.value, to_raw(self.parameter, from_text(self.parameter, text)))
        if breach := check_limits(self.parameter, value):
            raise InputError(breach)
        return value


class Dialogue:
    """The user's side of a run. This one has nobody behind it, and so cancels each question."""

    def show(self, message: Message) -> None:
        """Show a message, without waiting."""

    def check(self) -> None:
        """Raise CancelledError if the user has cancelled while no question was open."""

    def ask(self, question: Question, tick: Callable[[], None]) -> Value:
        """Wait for an answer, and return it parsed. Raise CancelledError to abort the method.

        Call `tick` every TICK_SECONDS meanwhile, on this thread, and let its errors pass.
        """
        raise CancelledError(f"Nobody is there to answer. The method waits for {question.hint}.")


class Answers(Dialogue):
    """Answers that were given beforehand, one for each wait.

    One that does not fit aborts the method: those after it would go to the wrong questions.
    """

    def __init__(self, answers: Iterable[str]) -> None:
        self.left = list(answers)
        self.has_failed = False

    def ask(self, question: Question, tick: Callable[[], None]) -> Value:
        if not self.left or self.has_failed:
            raise CancelledError(f"No answer is left, and the method waits for {question.hint}.")
        answer = self.left.pop(0)
        if answer.strip().casefold() == CANCEL:
            raise CancelledError("It was cancelled.")
        try:
            return question.parse(answer)
        except InputError as error:
            self.has_failed = True
            raise CancelledError(str(error)) from None
