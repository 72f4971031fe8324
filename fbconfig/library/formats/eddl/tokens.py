"""DD source as tokens, and a cursor over them.

Every command reads the bundled descriptions, so tokens are plain strings, cut by one regular expression.
A token's file and line are worked out only for a message.
"""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property

from fbconfig.errors import InputError

END = "\0"
"""The token after the last. Decoded text never holds it."""
MAX_NESTING = 48

_TOKEN = re.compile(
    r"""(?: \s+ | //[^\n]* | /\*.*?\*/ )*+
        (?: (   [A-Za-z_][A-Za-z0-9_]*
              | "(?:[^"\\\n]|\\.)*+"
              | 0[xX][0-9a-fA-F]+[uUlL]* | 0[bB][01]+
              | (?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?[uUlLfF]*
              | '(?:[^'\\\n]|\\.){1,4}'
              | << | >> | <= | >= | == | != | && | \|\|
              | /(?!\*) | [^"/\s] )
          | "[^\n]* | /\*.* )""",
    re.VERBOSE | re.DOTALL,
)
"""A string or comment without an end matches outside the group, and so gives an empty token."""

_GAP = re.compile(r"(?:\s+|//[^\n]*|/\*.*?\*/)*+", re.DOTALL)

Origin = tuple[int, str, int]
"""From this offset in the text on: the file and the line."""


class Source:
    def __init__(self, name: str, text: str, origins: Sequence[Origin] = ()) -> None:
        """Preprocessed text comes with `origins`; other text has its own lines."""
        self.name = name
        self._text = f"{text}\n{END}"
        self._origins = origins
        self.tokens: list[str] = _TOKEN.findall(self._text)
        if "" in self.tokens:
            raise InputError(f"{self.place(self.tokens.index(''))}: a text or a comment is not closed.")

    @cached_property
    def _offsets(self) -> list[int]:
        return [self._start(match) for match in _TOKEN.finditer(self._text)]

    def _start(self, token: re.Match[str]) -> int:
        gap = None if token[1] else _GAP.match(self._text, token.start())
        return gap.end() if gap else token.start(1)

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(match.end() for match in re.finditer("\n", self._text[:-2].rstrip()))]

    def text(self, start: int, end: int) -> str:
        """Return the tokens from `start` to before `end`, as they are written."""
        return self._text[self._offsets[start] : self._offsets[end - 1] + len(self.tokens[end - 1])]

    def place(self, position: int) -> str:
        """Write a token's place as `file, line n`."""
        offset = self._offsets[min(position, len(self._offsets) - 1)]
        if not self._origins:
            return f"{self.name}, line {bisect_right(self._line_starts, offset)}"
        after = bisect_right(self._origins, offset, key=lambda origin: origin[0])
        _, name, line = self._origins[max(after - 1, 0)]
        return f"{name}, line {line}"


def is_name(token: str) -> bool:
    return token.isascii() and token.isidentifier()


class Cursor:
    def __init__(self, source: Source, position: int = 0) -> None:
        self.source = source
        self.position = position
        self._tokens = source.tokens
        self._depth = 0
        self.repeats = 1
        """How many CASE labels, over all enclosing SELECTs, share the branch that is being read."""

    def peek(self, ahead: int = 0) -> str:
        position = self.position + ahead
        return self._tokens[position] if position < len(self._tokens) else END

    def take(self) -> str:
        token = self._tokens[self.position]
        if token == END:
            raise self.error("the file ends too early.")
        self.position += 1
        return token

    def accept(self, token: str) -> bool:
        found = self._tokens[self.position] == token
        self.position += found
        return found

    def expect(self, token: str) -> None:
        if not self.accept(token):
            raise self.expected(f"'{token}'")

    def name(self) -> str:
        if not is_name(self.peek()):
            raise self.expected("a name")
        return self.take()

    def skip_braces(self) -> None:
        """Move past the group in braces that starts here."""
        start, depth = self.position, 1
        self.expect("{")
        while depth:
            try:
                close = self._tokens.index("}", self.position)
            except ValueError:
                raise self.error("this '{' is never closed.", start) from None
            depth += self._tokens[self.position : close].count("{") - 1
            self.position = close + 1

    @contextmanager
    def nested(self) -> Iterator[None]:
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise self.error(f"this is nested more than the limit of {MAX_NESTING} deep.")
        try:
            yield
        finally:
            self._depth -= 1

    def error(self, cause: str, position: int | None = None) -> InputError:
        return InputError(f"{self.source.place(self.position if position is None else position)}: {cause}")

    def expected(self, what: str) -> InputError:
        found = "the end of the file" if self.peek() == END else f"'{self.peek()[:40]}'"
        return self.error(f"expected {what}, but found {found}.")
