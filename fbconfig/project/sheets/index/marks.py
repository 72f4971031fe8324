"""What the cells of an index say about their row: no value, a spare, another signal, a note."""

import re

from fbconfig.project.sheets.index.headings import words_of

_NOTHING = re.compile(
    r"[-–—−_/.*\s]*|n\.?\s?/?a\.?|none|nil|tb[adc]|hold|later|entfällt|s/o|n/d", re.IGNORECASE
)
_SPARE = re.compile(r"(spare|reserved?|reserva|riserva|future|unused|not used|резерв)( ?\w?\d+| \w)*")
_DELETED = re.compile(
    r"(deleted|cancell?ed|void|removed|demolished|obsolete|entfallt|entfallen|geloscht|supprime|annule"
    r"|eliminado|anulado|cancelado|удален)(( in| at| per| by)? rev.*| \d.*)?"
)
_NOTE = re.compile(
    r"(notes?|remarks?|legend|total|sum|summe|hinweise?|anmerkung(en)?|notas?|remarques?|(prepared|checked"
    r"|approved|printed)( by| on)?|revision|rev|page|date)( \d+)?( of \d+)?"
)
_FIELDBUS = re.compile(r"\b(ff|ffb|ffh1|h1|foundation|fieldbus|feldbus|fb|yes|y|ja|oui|si|x|true)\b")
_OTHER = re.compile(
    r"hart|\b[04] (to )?20|\d ?ma\b|modbus|wireless|pneum|\b(local|lokal|namur|24 ?v(dc)?"
    r"|hardwired|conventional|serial|rs ?485|mechanical|no|n|nein|non|false)\b"
)


def is_nothing(text: str) -> bool:
    """Tell whether a cell is empty or says so, as a dash or `N/A` does."""
    return bool(_NOTHING.fullmatch(text))


def is_spare(text: str) -> bool:
    return bool(_SPARE.fullmatch(_plain(text)))


def is_deleted(text: str) -> bool:
    return bool(_DELETED.fullmatch(_plain(text)))


def is_note(text: str) -> bool:
    """Tell whether a row that starts with this cell is a note, a total or a signature."""
    return bool(_NOTE.fullmatch(_plain(text.partition(":")[0])) or re.match(r"# |\*|\(?\d+[.)]( |$)", text))


def is_fieldbus(signal: str) -> bool | None:
    """Tell whether a signal is FOUNDATION Fieldbus. It is None for one that does not say, such as `AI`."""
    plain = "" if is_nothing(signal) else _plain(signal)
    if re.search(r"\b(non|not|no) (ff|fieldbus)|profi", plain):
        return False
    return True if _FIELDBUS.search(plain) else False if _OTHER.search(plain) else None


def _plain(text: str) -> str:
    return " ".join(words_of(text[:80]))
