"""Names the window's controls where a message of the core names a command or an option."""

import re

from fbconfig.online.change.effects import WAYS_ON

_PLACES = {
    f" {re.escape(WAYS_ON)}": "",
    r"`fbconfig restore [^`]*`": "Online > Restore from a backup",
    r"`fbconfig recover`": "Online > Recover",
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
