"""Puts a change's result or error into the window's words, which name menus and not commands."""

import re

from fbconfig.errors import CancelledError
from fbconfig.online.change.change import Result
from fbconfig.online.change.effects import ONLY_WAY_ON, WAYS_ON
from fbconfig_app.gui.frame.tasks import explain
from fbconfig_app.gui.style.theme import Tone

KEPT = "The project has this now, and is not saved yet."
_PLACES = {
    f" {re.escape(WAYS_ON)}": "",
    f" {re.escape(ONLY_WAY_ON)}": "",
    r"`fbconfig restore [^`]*`": "Online > Restore from a backup",
    r"`fbconfig recover`": "Online > Recover",
    r"`fbconfig records`": "Maintain > Records",
    r"`fbconfig commission`": "Online > Commission",
    r"`fbconfig replace`": "Online > Replace with a spare",
    r"`fbconfig scan`": "Online > Live list",
    r"`fbconfig las-table`": "Online > Export the LAS schedule",
    r"`fbconfig why`": "Operate > Diagnosis",
    r"Allow it with --allow-assumed": 'Tick "Allow assumed layouts" to do that',
    r", or give --assign TAG=ID": "",
    r" \(--[a-z-]+[^)]*\)": "",
}


def window_words(text: str) -> str:
    for theirs, ours in _PLACES.items():
        text = re.sub(theirs, ours, text)
    return text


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
