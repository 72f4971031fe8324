"""Reads the manual's Markdown pages, for the workbench's manual window and for the site that MkDocs builds.

A page is named by its path within the manual, such as `guides/bench.md`.
"""

import re
from collections import Counter
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from pathlib import Path

from markdown_it import MarkdownIt
from markdown_it.token import Token

from fbconfig.paths import manual_folder

FIRST_PAGE = "index.md"
_MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table")
_ENTRY = re.compile(r"- \[(?P<title>.+?)\]\((?P<page>[^)#]+\.md)\)")


@dataclass(frozen=True)
class Entry:
    title: str
    page: str


@dataclass(frozen=True)
class Section:
    """A heading, with the plain text from there to the next heading."""

    heading: str
    anchor: str
    text: str


@dataclass(frozen=True)
class Place:
    """A section and the page that it is on."""

    page: str
    title: str
    heading: str
    anchor: str
    text: str


class Page:
    def __init__(self, path: Path) -> None:
        self._tokens = tokens = _MARKDOWN.parse(path.read_text(encoding="utf-8"))
        self.sections: list[Section] = []
        starts = [place for place, token in enumerate(tokens) if token.type == "heading_open"]
        seen: Counter[str] = Counter()
        for start, end in pairwise([*starts, len(tokens)]):
            heading = _plain(tokens[start + 1])
            name = re.sub(r"[-\s]+", "-", re.sub(r"[^\w\s-]", "", heading).strip().lower())
            anchor = f"{name}_{seen[name]}" if seen[name] else name  # as MkDocs names it
            seen[name] += 1
            tokens[start].attrSet("id", anchor)
            text = " ".join(" ".join(map(_plain, tokens[start + 2 : end])).split())
            self.sections.append(Section(heading, anchor, text))

    def html(self) -> str:
        return str(_MARKDOWN.renderer.render(self._tokens, _MARKDOWN.options, {}))


def contents() -> dict[str, list[Entry]]:
    """Return the manual's pages in their groups, as the first page lists them under its headings."""
    groups: dict[str, list[Entry]] = {}
    heading = ""
    for line in (manual_folder() / FIRST_PAGE).read_text(encoding="utf-8").splitlines():
        if line.startswith("#"):
            heading = line.lstrip("# ")
        elif entry := _ENTRY.match(line):
            groups.setdefault(heading, []).append(Entry(entry["title"], entry["page"]))
    return groups


@cache
def places() -> list[Place]:
    """Return every section of the listed pages, in the order of the contents."""
    return [
        Place(entry.page, entry.title, section.heading, section.anchor, section.text)
        for entries in contents().values()
        for entry in entries
        for section in Page(manual_folder() / entry.page).sections
    ]


def search(query: str) -> list[Place]:
    """Return the sections in which every word of the query begins a word.

    Those with the most words in their heading come first, and then those that have the query as a phrase.
    """
    words = [re.compile(word_pattern(word), re.IGNORECASE) for word in query.split()]
    phrase = re.compile(word_pattern(" ".join(query.split())) + r"(?!\w)", re.IGNORECASE)
    found = [p for p in places() if words and all(word.search(f"{p.heading} {p.text}") for word in words)]
    return sorted(
        found, key=lambda p: (-sum(bool(w.search(p.heading)) for w in words), not phrase.search(p.text))
    )


def word_pattern(word: str) -> str:
    """Return the regular expression that finds a word of a query."""
    return rf"(?<![A-Za-z0-9]){re.escape(word)}"


def _plain(token: Token) -> str:
    if token.children is not None:
        return "".join(map(_plain, token.children))
    return " " if token.type == "softbreak" else token.content
