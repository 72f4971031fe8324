"""The texts and tones in which the window reports a change's result or error."""

from fbconfig.errors import CancelledError
from fbconfig.online.change.change import Result
from fbconfig_app.gui.frame.tasks import explain
from fbconfig_app.gui.style.theme import Tone
from fbconfig_app.gui.widgets.advice import window_words

KEPT = "The project has this now, and is not saved yet."


def notices_of(result: Result) -> list[str]:
    return [window_words(text) for text in (*result.notices, result.unsaved) if text]


def result_text(result: Result) -> str:
    return "\n".join(filter(None, [window_words(result.text), *notices_of(result)]))


def result_tone(result: Result) -> Tone:
    """Return a tone that keeps the message on the screen if it has a notice that must be read."""
    if not result.passed or result.unsaved:
        return "error"
    return "warning" if set(result.notices) - {KEPT} else "good"


def error_text(error: Exception) -> str:
    return window_words(explain(error))


def error_tone(error: Exception) -> Tone:
    return "warning" if isinstance(error, CancelledError) else "error"
