"""The one place that turns users' files into text."""

import codecs
import os
import re
from pathlib import Path

from fbconfig.errors import InputError
from fbconfig.system.held_files import when_free

MAX_FILE_BYTES = 64 * 2**20

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_JAPANESE_WORD = re.compile("[\u3041-\u30ff\u4e00-\u9fff]{2}")
_KANA = re.compile("[\u3041-\u30ff]")
_WESTERN = re.compile("[°µ²³·±©®™€–—‘’“”„…\xa0À-ÿ]*")
_FOREIGN_RUN = re.compile("[^\x00-\x7f]+")


def read_bytes(path: Path, limit: int = MAX_FILE_BYTES) -> bytes:
    try:
        if path.exists() and not path.is_file():
            raise InputError(f"{path} is not a file.")
        with when_free(lambda: path.open("rb")) as file:
            size = os.fstat(file.fileno()).st_size
            if size > limit:
                raise too_large(str(path), limit)
            return file.read(size)
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from error


def too_large(name: str, limit: int) -> InputError:
    return InputError(f"{name} is larger than the limit of {limit // 2**20} MB.")


def excerpt(text: str) -> str:
    """Return the start of a faulty line, safe to print."""
    return "".join(char if char.isprintable() else "?" for char in " ".join(text.split())[:60])


def read_text(path: Path, encoding: str | None = None) -> str:
    return decode_text(read_bytes(path), str(path), encoding)


def decode_text(data: bytes, name: str, encoding: str | None = None) -> str:
    """Decode a text, with `\\n` line ends and without byte-order mark or final Ctrl-Z."""
    encoding = encoding or detect_encoding(data)
    if encoding.startswith("utf-16") and len(data) % 2:
        data = data.removesuffix(b"\x1a")
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise InputError(f"{name}, line {line}: not valid {encoding} text. Save it as UTF-8.") from error
    except (LookupError, UnicodeError) as error:
        raise InputError(f"{name}: {encoding} is not a known encoding.") from error
    text = text.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").rstrip("\0")
    body, stop, rest = text.partition("\x1a")
    if stop and not rest.strip("\x1a\0\n "):
        text = body
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"{name}, line {line}: this is not a text file (it holds a NUL byte).")
    return text


def detect_encoding(data: bytes) -> str:
    """Name the encoding of a text.

    A name that starts with `utf` is certain. Any other is the likeliest code page: tell the user.
    """
    return unicode_encoding(data) or _code_page(data)


def unicode_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:4096]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) // 5 and min(even, odd) <= max(even, odd) // 8:
        return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8" if _decoded(data, "utf-8") is not None else None


def _code_page(data: bytes) -> str:
    """Statistical detection is unreliable on a few letters, so the two usual cases are settled first."""
    western = _decoded(data, "cp1252")
    runs = _FOREIGN_RUN.findall(western or "")
    if western and all(len(run) <= 3 and _WESTERN.fullmatch(run) for run in runs):
        return "cp1252"
    japanese = _decoded(data, "cp932")
    if japanese and (_KANA.search(japanese) or _JAPANESE_WORD.search(japanese)):
        return "cp932"
    from charset_normalizer import from_bytes

    foreign_lines = b"\n".join(line for line in data[: 2**20].splitlines() if not line.isascii())
    pages = ["cp1252", "cp1250", "cp1251", "cp932", "gb18030", "cp949"]
    best = from_bytes(foreign_lines[:65536], cp_isolation=pages).best()
    if best and _decoded(data, best.encoding) is not None:
        return best.encoding
    return "cp1252" if western else "latin-1"


def _decoded(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return None
