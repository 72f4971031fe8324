"""The C preprocessor (pcpp), held to the files at hand and to limits."""

import posixpath
from collections.abc import Iterator, Mapping
from typing import Any

from pcpp import Preprocessor

from fbconfig.errors import InputError
from fbconfig.library.conditions import evaluate
from fbconfig.library.formats.eddl.expressions import expression
from fbconfig.library.formats.eddl.tokens import END, MAX_NESTING, Cursor, Origin, Source
from fbconfig.library.formats.textfiles import decode_text

MAX_INCLUDED_CHARACTERS = 8 * 2**20
MAX_INCLUDES = 2000
EXPANSION_ALLOWANCE = 200_000
EXPANSION_RATIO = 8
"""Macros may produce the allowance, in characters, plus this many times the source."""

_LAST_COMMENT = "/*\0*/"
"""Ends a comment that was left open, which shows it and spares pcpp a quadratic search."""


def preprocess(name: str, files: Mapping[str, bytes]) -> Source:
    processor = _Processor(files)
    parts: list[str] = []
    origins: list[Origin] = []
    offset = 0
    try:
        for token in processor.read(name):
            if not origins or origins[-1][1:] != (token.source, token.lineno):
                origins.append((offset, token.source, token.lineno))
            parts.append(token.value)
            offset += len(token.value)
    except (LookupError, AssertionError, AttributeError, TypeError) as error:  # pcpp's way to refuse
        raise processor.error("this preprocessor directive or macro is malformed.") from error
    return Source(name, "".join(parts), origins)


class _Processor(Preprocessor):  # type: ignore[misc]
    def __init__(self, files: Mapping[str, bytes]) -> None:
        self._files = files
        self._by_folded = {name.casefold(): name for name in sorted(files, reverse=True)}
        self._place = ("", 0)
        self._characters = self._expanded = self._includes = self._depth = 0
        self._uses = 1
        super().__init__()
        self.rewrite_paths: list[str] = []
        self.expand_filemacro = False

    def error(self, cause: str) -> InputError:
        return InputError(f"{self._place[0]}, line {self._place[1]}: {cause}")

    def read(self, name: str) -> Iterator[Any]:
        text = decode_text(self._files[name], name)
        self._place = self._place if self._includes else (name, 1)
        self._characters += len(text)
        self._includes += 1
        if self._characters > MAX_INCLUDED_CHARACTERS:
            raise self.error(f"the source is over the limit of {MAX_INCLUDED_CHARACTERS // 2**20} MB.")
        if self._includes > MAX_INCLUDES or self.include_depth > MAX_NESTING:
            raise self.error(
                f"the limit is {MAX_INCLUDES} includes, and {MAX_NESTING} inside one another. "
                "Does a file include itself?"
            )
        yield from self.parsegen(f"{text}\n\n{_LAST_COMMENT}", name, name)

    def include(self, tokens: list[Any], original_line: list[Any]) -> Iterator[Any]:
        written = "".join(token.value for token in tokens).strip()
        if len(written) < 3 or written[0] + written[-1] not in ('""', "<>"):
            raise self.error("#include needs a file name in quotes.")
        name = self._find(written[1:-1].replace("\\\\", "/").replace("\\", "/"))
        if name not in self.include_once:
            yield from self.read(name)

    def _find(self, wanted: str) -> str:
        """Beside the including file, then from the top folder, then in any folder."""
        beside = posixpath.normpath(posixpath.join(posixpath.dirname(self._place[0]), wanted))
        if beside.startswith(("/", "../")) or ":" in wanted:
            raise self.error(f"{wanted} lies outside the imported folder, and is not read.")
        for path in (beside, posixpath.normpath(wanted)):
            if name := (path if path in self._files else self._by_folded.get(path.casefold())):
                return name
        ending = "/" + posixpath.normpath(wanted).casefold()
        found = sorted(name for folded, name in self._by_folded.items() if folded.endswith(ending))
        if not found:
            raise self.error(f"the included file {wanted} is missing.")
        if len({self._files[name] for name in found}) > 1:
            raise self.error(f"{wanted} could be {' or '.join(found)}.")
        return found[0]

    def expand_macros(self, tokens: list[Any], expanding_from: list[str] | None = None) -> list[Any]:
        uses, self._uses = self._uses, 1
        self._depth += 1
        if self._depth == 2 and self.linemacro:
            self._place = (self.source, self.linemacro)
        if self._depth > MAX_NESTING:
            raise self.error(f"macros are nested more than the limit of {MAX_NESTING} deep.")
        expanded: list[Any] = super().expand_macros(tokens, expanding_from or [])
        self._depth -= 1
        self._uses = uses
        if self._depth:
            self._charge(expanded, uses)
        return expanded

    def macro_expand_args(self, macro: Any, args: list[list[Any]]) -> list[Any]:
        """Charge for each copy of an argument before pcpp makes it."""
        for kind, number, _ in macro.patch:
            if kind == "t":
                self._charge(args[number], 1)
        for number, _ in macro.str_patch:
            self._charge(args[number], 1)
        numbers = [number for _, number, _ in macro.patch]
        self._uses = max(map(numbers.count, set(numbers)), default=1)
        replacement: list[Any] = super().macro_expand_args(macro, args)
        self._uses = 1
        return replacement

    def _charge(self, tokens: list[Any], times: int) -> None:
        self._expanded += times * (1 + sum(len(token.value) for token in tokens))
        if self._expanded > EXPANSION_ALLOWANCE + EXPANSION_RATIO * self._characters:
            raise self.error(f"macros expand to more than the limit of {EXPANSION_RATIO} times the source.")

    def evalexpr(self, tokens: list[Any]) -> tuple[float, None]:
        """Work out an `#if` with the evaluator of DD expressions, which has limits where pcpp's has none."""
        words = [token for token in tokens if token.type not in self.t_WS]
        for position, word in enumerate(words):
            if word.value == "defined":
                operand = words[position + 1 + (words[position + 1].value == "(")]
                word.value, word.type = "+", self.t_INTEGER
                operand.value, operand.type = str(int(operand.value in self.macros)), self.t_INTEGER
        text = "".join("0" if each.type == self.t_ID else each.value for each in self.expand_macros(tokens))
        cursor = Cursor(Source("", text, [(0, *self._place)]))
        value = evaluate(expression(cursor), {})
        if value is None or cursor.peek() != END:
            raise self.error("this condition cannot be worked out.")
        return value, None

    def on_directive_handle(self, directive: Any, *_: Any) -> bool:
        self._place = (directive.source, directive.lineno)
        return True

    def on_directive_unknown(self, directive: Any, tokens: list[Any], *_: Any) -> bool:
        if directive.value not in ("pragma", "warning", "line"):
            raise self.error(f"#{directive.value} {''.join(token.value for token in tokens)[:200]}".strip())
        return True

    def on_comment(self, token: Any) -> None:
        if token.value.endswith(_LAST_COMMENT[1:]) and token.value != _LAST_COMMENT:
            self.on_error(token.source, token.lineno, "this comment is not closed")

    def on_error(self, file: str, line: int, message: str) -> None:
        self._place = (file, line) if file else self._place
        raise self.error(f"{message.strip()[:200]}.")
