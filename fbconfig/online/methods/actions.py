"""Runs the actions that a description ties to reading, editing and writing a value, or to drawing an item.

Nothing here writes to a device. What an action sends comes back as edits, to be applied with the user's own.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from fbconfig.errors import RefusedError
from fbconfig.library.menus import BLOCK, Item, Place, When
from fbconfig.library.methods import names, why_not_runnable
from fbconfig.library.methods.names import Target
from fbconfig.library.model import BlockType
from fbconfig.online.methods.builtins import BUILTINS
from fbconfig.online.methods.device import Changes, Device, changed, part_of
from fbconfig.online.methods.dialogue import Dialogue, Question
from fbconfig.online.methods.run import Run
from fbconfig.progress import Progress
from fbconfig.protocol.datatypes import Value

Reader = Callable[[BlockType, str], Value]
"""Gives a block's parameter by name, as the device or the project holds it."""
_SECONDS = 10
"""That the actions of one value may wait in all."""


@dataclass(frozen=True)
class Acted:
    value: Value | None = None
    """What the actions made of the value."""
    refusal: str = ""
    """Why they were aborted or cannot run. The read, edit or write must then not go on."""
    shown: Sequence[str] = ()
    edits: Mapping[tuple[str, Place], Value] = field(default_factory=dict)
    """By slot and place: the single values that they want written, as the device is to get them."""


class _Gathering(Device):
    def __init__(
        self, blocks: Sequence[BlockType], kept: dict[tuple[str, str], Any] | None, read: Reader
    ) -> None:
        super().__init__(blocks, kept)
        self.edits: dict[tuple[str, Place], Value] = {}
        self._read, self._waited = read, 0.0

    def read(self, whole: Target) -> Value:
        if whole.place.area == BLOCK:
            raise RefusedError(f"An action cannot read {whole.place}.")
        sent = {leaf.step: self.edits[leaf.key] for leaf in whole.leaves() if leaf.key in self.edits}
        value = self._read(whole.block, whole.place.name)
        return changed(value, sent) if sent else value

    def write(self, whole: Target, changes: Changes) -> None:
        self.edits |= {whole.at(step).key: value for step, value in changes.items()}

    def sleep(self, seconds: float) -> None:
        self._waited += seconds
        if self._waited > _SECONDS:
            raise RefusedError(f"An action may not wait for more than {_SECONDS} s.")
        super().sleep(seconds)


class _Unattended(Dialogue):
    """Goes on after a mere message, which the caller gets to show. It answers no question."""

    def __init__(self) -> None:
        self._left = 100

    def ask(self, question: Question, tick: Callable[[], None]) -> Value:
        self._left -= 1
        return True if type(question) is Question and self._left > 0 else super().ask(question, tick)


def run_actions(
    block: BlockType,
    owner: Place | Item,
    when: When,
    read: Reader,
    value: Value | None = None,
    *,
    blocks: Sequence[BlockType] = (),
    kept: dict[tuple[str, str], Any] | None = None,
    dialogue: Dialogue | None = None,
) -> Acted:
    """Run the actions of a value, with those of its members or elements, or of an item such as a waveform.

    `value` is the raw value at the place. `blocks` are all the device's, and `kept` holds the local
    parameters by slot and name. Where there are no actions, this costs next to nothing.
    """
    target = names.target_at(block, owner) if isinstance(owner, Place) else None
    parts = [leaf for leaf in target.leaves() if leaf.step != target.step] if target else []
    owners = [owner, *(leaf.place for leaf in parts[: 1 if target and target.parameter.element else None])]
    methods = [method for each in owners for method in block.items.actions(each, when)]
    if not methods:
        return Acted(value)
    if refusal := next(filter(None, (why_not_runnable(block, method, blocks) for method in methods)), ""):
        return Acted(value, refusal)
    device = _Gathering(blocks or [block], kept, read)
    run, result = Run(block, device, BUILTINS, dialogue or _Unattended(), Progress()), [value]

    def work() -> None:
        if target:
            result[0] = _on_value(run, target, parts, when, value)
        for method in () if target else methods:
            run.execute(block, method)
        run.on_exit = "send" if run.on_exit == "save" else run.on_exit

    reason = run.to_the_end(work) or next(iter(run.problems), "")
    if reason:
        return Acted(value, f"The action {methods[0].name} was aborted. {reason}", list(run.shown))
    return Acted(result[0], "", list(run.shown), device.edits)


def _on_value(run: Run, target: Target, parts: list[Target], when: When, value: Value | None) -> Value | None:
    """An action that asks for its own value by id gets the one in hand, not the device's."""
    if value is not None:
        run.cache.lend(target, value)
    if not parts:
        return run.act(target, when, value)
    held = {leaf.step: None if value is None else part_of(value, leaf.step) for leaf in parts}
    made = {
        leaf.step: run.act(leaf, when, held[leaf.step])
        for leaf in parts
        if value is None or held[leaf.step] is not None
    }
    run.act(target, when, None)
    return value and changed(value, {step: each for step, each in made.items() if each is not None})
