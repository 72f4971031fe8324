"""Puts the core's advice into the window's words, and names the command that a button can offer for it."""

import re

_COMMANDS = {
    "restore": ("Online > Restore from a backup", "restore"),
    "recover": ("Online > Recover", "recover"),
    "records": ("Maintain > Records", "records"),
    "commission": ("Online > Commission", "commission"),
    "replace": ("Online > Replace with a spare", "replace"),
    "scan": ("Online > Live list", "live-list"),
    "las-table": ("Online > Export the LAS schedule", "las-table"),
    "timers": ("Online > Link timers", "timers"),
    "why": ("Operate > Diagnosis", "diagnosis"),
    "check": ("View > Problems", "problems"),
    "library add": ("File > Add device files", "library-add"),
    "library list": ("View > Library", "library"),
}
"""By the command line's name: where the window has it, and the name of its own command."""
_COMMAND_LINE = re.compile(rf"`fbconfig ({'|'.join(_COMMANDS)})\b[^`]*`( or in Online > [A-Z][a-z ]+(?=,))?")
_OPTIONS = {
    r" Add --(leave-manual|allow-moves) .*?move\.": "",
    r"Allow it with --allow-assumed": 'Tick "Allow assumed layouts" to do that',
    r", or give --assign TAG=ID": "",
    r", or with `jumper [^`]*` for `fbconfig sim`": "",
    r" \(--[a-z-]+[^)]*\)": "",
}


def window_words(text: str) -> str:
    """Return the text with menus in the place of command lines."""
    for theirs, ours in _OPTIONS.items():
        text = re.sub(theirs, ours, text)
    return _COMMAND_LINE.sub(lambda found: _COMMANDS[found[1]][0], text)


def advised_commands(text: str) -> list[str]:
    """Name the window's commands that a text advises, in its order."""
    words = window_words(text)
    return [name for _, name in sorted((words.find(p), name) for p, name in _COMMANDS.values() if p in words)]
