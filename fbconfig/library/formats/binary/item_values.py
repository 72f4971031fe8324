"""The values in the attributes of menus and their kin, with references written as source writes them."""

from collections.abc import Callable, Collection, Mapping
from typing import Any, TypeAlias, TypeVar

from fbconfig.library.conditions import COMPUTED, Conditional, Expression, If, Reference, Select
from fbconfig.library.formats.binary import grammar
from fbconfig.library.formats.binary.container import Container, ItemKind
from fbconfig.library.formats.binary.cursor import Cursor, NotUnderstoodError
from fbconfig.library.formats.binary.grammar import MEMBERS_TAG, REFERENCES_TAG, Index, Resolver, Target
from fbconfig.library.formats.binary.texts import UNKNOWN, Texts
from fbconfig.library.menus import BLOCK, PARAM, Listing, Member, first

T = TypeVar("T")
Attributes: TypeAlias = Mapping[int, tuple[str, Callable[["Decoder", Cursor], Any]]]
"""By number: the field that an attribute fills, and how. With no field, it gives several by name."""


class Decoder(Resolver):
    def __init__(self, container: Container, texts: Texts, name_of: Callable[[int], str]) -> None:
        self.container = container
        self.name_of = name_of
        self.problems: list[str] = []
        """Why parts of lists were lost. The caller empties it."""
        self._texts = texts

    def resolve(self, target: Target) -> Reference | None:
        steps: list[str | Index] = []
        if target.block:
            steps += [self.name_of(target.block[0]), target.block[1]]
        if target.item:
            steps.append(self.name_of(target.item))
        elif target.parameter or target.characteristic:
            steps += [
                PARAM if target.parameter else BLOCK,
                self.name_of(target.parameter or target.characteristic),
            ]
        else:
            return None
        steps += [step if isinstance(step, Index) else self.name_of(step) for step in target.steps]
        indices = [
            step.value for step in steps if isinstance(step, Index) and not isinstance(step.value, int)
        ]
        return Reference(tuple(map(_step, steps)), tuple(indices))

    def unknown(self, tag: int, cursor: Cursor, depth: int) -> Target:
        """An unknown tag before an item's id is taken as that item."""
        item_id = cursor.copy().integer()
        if self.container.kind_of(item_id) in (None, ItemKind.BLOCK):
            return super().unknown(tag, cursor, depth)
        return Target(item=cursor.integer())

    def conditional(self, cursor: Cursor, plain: Callable[[Cursor], T]) -> Conditional[T]:
        return grammar.conditional(cursor, plain, self)

    def first(self, cursor: Cursor, plain: Callable[[Cursor], T], absent: T) -> T:
        """Read a value that our model holds without its conditions."""
        found: T | None = first(self.conditional(cursor, plain), {})
        return absent if found is None else found

    def plain_text(self, cursor: Cursor) -> str:
        return self._texts.english(cursor).strip(UNKNOWN)

    def text(self, cursor: Cursor) -> str:
        return self.first(cursor, self.plain_text, "")

    def truth(self, cursor: Cursor) -> Conditional[bool]:
        return self.conditional(cursor, lambda body: bool(body.integer()))

    def number(self, cursor: Cursor) -> Conditional[Expression]:
        return self.conditional(cursor, lambda body: grammar.expression(body, self))

    def reference(self, cursor: Cursor) -> Reference:
        found = self.resolve(grammar.reference(cursor, self))
        if found is None:
            raise cursor.error("a reference to a view")
        return found

    def one_reference(self, cursor: Cursor) -> Conditional[Reference]:
        return self.conditional(cursor, self.reference)

    def references(self, cursor: Cursor) -> Listing[Reference]:
        return self.listing(cursor, (REFERENCES_TAG,), self.reference)

    def members(self, cursor: Cursor) -> Listing[Member]:
        def member(run: Cursor) -> Member:
            body = run.sized(grammar.MEMBER_TAG)
            return Member(self.name_of(body.integer()), self.reference(body))

        return self.listing(cursor, (MEMBERS_TAG,), member)

    def listing(
        self, cursor: Cursor, tags: Collection[int], element: Callable[[Cursor], T], lost: tuple[T, ...] = ()
    ) -> Listing[T]:
        """Read a list. What is not understood costs the rest of its run, and `lost` stands in its place."""

        def run(body: Cursor) -> tuple[T, ...]:
            elements = []
            try:
                while body.more:
                    elements.append(element(body))
            except NotUnderstoodError as error:
                self.problems.append(str(error))
                return (*elements, *lost)
            return tuple(elements)

        tag, runs = cursor.tag()
        if runs is None or tag not in tags:
            raise cursor.error(f"a list with the unknown tag {tag}")
        found: list[Any] = []
        while runs.more:
            start = runs.position
            try:
                read: Any = self.conditional(runs, run)
                found += [read] if isinstance(read, If | Select) else read
            except NotUnderstoodError as error:
                self.problems.append(str(error))
                found += lost
                if not _is_sized(runs, start):
                    break
        return tuple(found)


def _is_sized(runs: Cursor, start: int) -> bool:
    """Whether the tag at `start` has a length that fits, so that what follows it can be found."""
    try:
        return Cursor(runs.data, start, runs.end).tag()[1] is not None
    except NotUnderstoodError:
        return False


def _step(step: str | Index) -> str | int:
    if isinstance(step, Index):
        return step.value if isinstance(step.value, int) else COMPUTED
    return step
