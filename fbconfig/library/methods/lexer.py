"""A method's text as tokens, a cursor over them, and the values of C's literals."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from fbconfig.library.methods.arithmetic import WORD, Number, Unsigned
from fbconfig.library.methods.syntax import MethodError

END = ""
MAX_CHARACTERS = 500_000
MAX_NESTING = 64

_TOKEN = re.compile(
    r"""(?P<gap> [\s\0]+ | //[^\n]* | /\*.*?\*/ )
      | [A-Za-z_][A-Za-z0-9_]*
      | "(?:[^"\\]|\\.)*+" | '(?:[^'\\\n]|\\.){1,4}'
      | 0[xX][0-9a-fA-F]+[uUlL]* | (?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?[uUlLfF]*
      | <<=? | >>=? | \+\+ | -- | && | \|\| | (?!/\*)[-+*/%&|^<>=!]=? | [~?:;,.(){}\[\]]""",
    re.VERBOSE | re.DOTALL,
)
_ESCAPE = re.compile(r"\\(?:x([0-9a-fA-F]{1,2})|([0-7]{1,3})|(.))", re.DOTALL)
_ESCAPED = {"n": "\n", "t": "\t", "r": "\r", "f": "\f", "a": "", "b": "", "v": "\n", "\n": ""}
_LONGEST_NUMBER = 80


class Tokens:
    def __init__(self, text: str) -> None:
        if len(text) > MAX_CHARACTERS:
            raise MethodError(f"its text is over the limit of {MAX_CHARACTERS} characters")
        self._tokens = list(_cut(text))
        self._position = self._depth = self.deepest = 0

    @property
    def line(self) -> int:
        return self._tokens[self._position][1]

    def peek(self, ahead: int = 0) -> str:
        return self._tokens[min(self._position + ahead, len(self._tokens) - 1)][0]

    def take(self) -> str:
        if (token := self.peek()) == END:
            raise self.error("the text ends too early")
        self._position += 1
        return token

    def accept(self, token: str) -> bool:
        found = self.peek() == token
        self._position += found
        return found

    def expect(self, token: str) -> None:
        if not self.accept(token):
            raise self.expected(f"'{token}'")

    def name(self) -> str:
        if not self.peek().isidentifier():
            raise self.expected("a name")
        return self.take()

    @contextmanager
    def nested(self) -> Iterator[None]:
        self._depth += 1
        self.deepest = max(self.deepest, self._depth)
        if self._depth > MAX_NESTING:
            raise self.error(f"this is nested more than the limit of {MAX_NESTING} deep")
        yield
        self._depth -= 1

    def error(self, cause: str) -> MethodError:
        return MethodError(f"line {self.line}: {cause}")

    def expected(self, what: str) -> MethodError:
        found = "the end of the text" if self.peek() == END else repr(self.peek()[:40])
        return self.error(f"expected {what}, but found {found}")


def _cut(text: str) -> Iterator[tuple[str, int]]:
    position, line = 0, 1
    while position < len(text):
        match = _TOKEN.match(text, position)
        if match is None:
            is_open = text.startswith(('"', "/*"), position)
            cause = "a text or a comment is not closed" if is_open else f"{text[position]!r} is not C"
            raise MethodError(f"line {line}: {cause}")
        if not match["gap"]:
            yield match[0], line
        position, line = match.end(), line + match[0].count("\n")
    yield END, line


def text_of(literal: str) -> str:
    """Return what stands between the quotes, with its escapes worked out."""

    def character(match: re.Match[str]) -> str:
        if match[3] is not None:
            return _ESCAPED.get(match[3], match[3])
        return chr(int(match[1], 16) if match[1] else int(match[2], 8))

    return _ESCAPE.sub(character, literal[1:-1])


def number_of(literal: str) -> Number:
    """Return the value of a number or a character constant. Raise ValueError if it has none."""
    if literal[0] == "'":
        if len(character := text_of(literal)) != 1:
            raise ValueError(literal)
        return ord(character)
    lower = literal.lower()
    if len(lower) > _LONGEST_NUMBER:
        raise ValueError(literal)
    is_hex = lower.startswith("0x")
    if not is_hex and any(mark in lower for mark in ".ef"):
        return float(lower.rstrip("fl"))
    digits = lower.rstrip("ul")
    value = int(digits, 16 if is_hex else 8 if digits[0] == "0" else 10)
    if value >= WORD:
        return float(value)
    return Unsigned(value) if "u" in lower or value >= WORD // 2 else value
