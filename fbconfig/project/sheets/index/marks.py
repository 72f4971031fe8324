"""What the cells of an index say about their row: no value, a spare, another signal, a note."""

import re
from functools import lru_cache

from fbconfig.project.sheets.index.headings import words_of

_NOTHING = re.compile(
    r"[-–—−_/.*\s]*|n\.?\s?/?a\.?|not applicable|none|nil|tb[adc]|hold|later|by (vendor|supplier|mfr\.?)"
    r"|entfällt|s/o|n/d",
    re.IGNORECASE,
)
_SPARE = re.compile(r"(spare|reserved?|reserva|riserva|future|unused|not used|резерв)( ?\w?\d+| \w)*")
_DELETED = re.compile(
    r"(to be )?(del|delete|deleted|cancell?ed|void|removed|demolished|obsolete|entfallt|entfallen|geloscht"
    r"|supprime|annule|eliminado|anulado|cancelado|удален)(( in| at| per| by)? rev.*| \d.*)?"
)
_NOTE = re.compile(
    r"(notes?|remarks?|legend|total|sum|summe|hinweise?|anmerkung(en)?|notas?|remarques?|(prepared|checked"
    r"|approved|printed)( by| on)?|revision|rev|page|date)( \d+)?( of \d+)?"
)
_FIELDBUS = re.compile(r"\b(ff|ffb|ffh1|h1|foundation|fieldbus|feldbus|fb|yes|y|ja|oui|si|x|true)\b")
_OTHER = re.compile(
    r"hart|\b[04] (to )?20|\d ?ma\b|modbus|wireless|pneum|\b(local|lokal|namur|24 ?v(dc)?"
    r"|soft|software|virtual|hardwired|conventional|serial|rs ?485|mechanical|no|n|nein|non|false)\b"
)
_WIRING = re.compile(
    r"\b(terminator|power (supply|conditioner|hub)|(field|fieldbus|device|segment) ?(barrier|coupler)"
    r"|junction box|(segment|surge) protector|megablock|repeater|h1 (card|module|interface)|busabschluss"
    r"|abschlusswiderstand|feldbarriere|segmentkoppler)( \w?\d+)*$"
)
_BLOCK = re.compile(r"(AI|AO|DI|DO|MAI|MAO|MDI|MDO|PID|IT|AR|IS|SC|OS|CS|RA|ML|BG)[-_ ]?0?(\d{0,2})", re.I)


def is_nothing(text: str) -> bool:
    """Tell whether a cell is empty or says so, as a dash or `N/A` does."""
    return bool(_NOTHING.fullmatch(text))


def is_spare(text: str) -> bool:
    return bool(_SPARE.fullmatch(_plain(text)))


def is_deleted(text: str) -> bool:
    return bool(_DELETED.fullmatch(_plain(text)))


def says_deleted(tag: str) -> bool:
    """Tell whether a tag has a remark such as `(deleted)` after it."""
    remark = re.fullmatch(r"\S+\s+(.+)", tag)
    return bool(remark and is_deleted(remark[1]))


def is_wiring(text: str) -> bool:
    """Tell whether a description is that of a power supply, a coupler or the like, which has no address."""
    return bool(_WIRING.search(_plain(text)))


def block_named(text: str) -> tuple[str, str] | None:
    """Read `AI` or `AI-2` as a kind of block and its number, which may be empty."""
    return (found[1].upper(), found[2]) if (found := _BLOCK.fullmatch(text)) else None


def is_controller(tag: str) -> bool:
    """Tell whether a tag's ISA letters are a controller's, as those of FIC-101 are."""
    return bool(re.search(r"(?<![A-Z])[AFLPTW][DFQ]?[IR]{0,2}C(?![A-Z])", tag))


def is_note(text: str) -> bool:
    """Tell whether a row that starts with this cell is a note, a total or a signature."""
    return bool(_NOTE.fullmatch(_plain(text.partition(":")[0])) or re.match(r"# |\*|\(?\d+[.)]( |$)", text))


@lru_cache(maxsize=1024)
def is_fieldbus(signal: str) -> bool | None:
    """Tell whether a signal is FOUNDATION Fieldbus. It is None for one that does not say, such as `AI`."""
    plain = "" if is_nothing(signal) else _plain(signal)
    if re.search(r"\b(non|not|no) (ff|fieldbus)|profi", plain):
        return False
    return True if _FIELDBUS.search(plain) else False if _OTHER.search(plain) else None


def is_no_segment(text: str, others_are_numbered: bool) -> bool:
    """Tell whether a cell under Segment says that there is none. Beside `SEG-01`, even `X` or `No` does."""
    plain = _plain(text)
    if (
        not plain
        or is_nothing(text)
        or re.fullmatch(r"local|hardwired|non ff|4 20 ?ma( hart)?|hart( 4 20 ?ma)?", plain)
    ):
        return True
    is_word = not re.search(r"\d", plain) and is_fieldbus(text) is False
    return others_are_numbered and (is_word or plain in ("x", "0"))


@lru_cache(maxsize=1024)
def _plain(text: str) -> str:
    return " ".join(words_of(text[:80]))
