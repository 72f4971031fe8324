"""One run of a method: its state, its limits, its actions and its abort methods."""

import logging
import re
from collections import deque
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import count
from typing import Any, NamedTuple, TypeAlias

from fbconfig.errors import CancelledError, FbconfigError
from fbconfig.library.menus import LOCAL, Elsewhere, Item, Method, Path, Place, When, written
from fbconfig.library.methods import names
from fbconfig.library.methods.arithmetic import unsigned, whole
from fbconfig.library.methods.builtins import SIGNATURES, Code
from fbconfig.library.methods.checker import program_of
from fbconfig.library.methods.machine import Machine, Variables
from fbconfig.library.methods.memory import Address, Operand, number, text
from fbconfig.library.methods.names import Target
from fbconfig.library.methods.syntax import MethodError
from fbconfig.library.model import BlockType, Parameter
from fbconfig.online.methods import conversions, lists
from fbconfig.online.methods.cache import Cache
from fbconfig.online.methods.device import Device
from fbconfig.online.methods.dialogue import TICK_SECONDS, Dialogue, Message, Question, Sort
from fbconfig.online.methods.failures import AbortError, BuiltinError
from fbconfig.online.methods.prompts import Prompt
from fbconfig.progress import Progress
from fbconfig.protocol.datatypes import Value

_log = logging.getLogger(__name__)

MAX_STEPS = 1_000_000
"""Between two waits for the user or the clock."""
MAX_WRITES = 1000
"""Between two answers of the user."""
MAX_MESSAGES = 2000
"""That are kept. Older ones are let go."""
MAX_CALLS = 8
MAX_DEPTH = 96
"""Of the texts of all methods that are running inside one another."""
ABORT_SECONDS = 60
"""What an abort method may take between two answers. It cannot be cancelled, since it may stop a valve."""
_BUILTIN_STEPS = 10
_MOST_PROMPT_VALUES = 256

Builtin: TypeAlias = Callable[..., Operand | None]
"""Takes the run, and an argument for each letter of its signature. None is success."""


class Ids(NamedTuple):
    """An item id and a member id, in a block. The block is None if the device has no such one."""

    block: BlockType | None
    item: int
    member: int = 0


@dataclass
class Subject:
    """The value that an action is run for."""

    part: Parameter
    value: Value


class Run:
    def __init__(
        self,
        block: BlockType,
        device: Device,
        builtins: Mapping[str, Builtin],
        dialogue: Dialogue,
        progress: Progress,
    ) -> None:
        self.block, self.device = block, device
        self.cache = Cache(device, self.act, self.lose)
        self.shown: deque[str] = deque(maxlen=MAX_MESSAGES)
        self.live_prompt: str | None = None
        """The prompt behind the last text, if that one follows its values."""
        self.problems: list[str] = []
        """The writes that were refused or lost."""
        self.abort_methods: list[tuple[BlockType, Method]] = []
        self.on_exit = "discard"
        self.subject: Subject | None = None
        self.resolved: dict[tuple[str, int], Place] = {}
        """By slot and item id: the parameter that was last resolved to it."""
        self.resolve_status = Code.SUCCESS
        self._builtins, self._dialogue, self._progress = builtins, dialogue, progress
        self._depths: list[int] = []
        self._acting: set[object] = set()
        self._steps = self._writes_before = 0
        self._answered = 0.0

    def execute(self, block: BlockType, method: Method, subject: Subject | None = None) -> None:
        """Run a method inside this run, on its cache."""
        program, outer = program_of(method), (self.block, self.subject)
        if len(self._depths) >= MAX_CALLS or sum(self._depths) + program.depth > MAX_DEPTH:
            raise MethodError(f"{method.name} is called inside too many other methods")
        self.block, self.subject = block, subject
        self._depths.append(program.depth)
        try:
            Machine(program, self).run()
        except MethodError as error:
            raise MethodError(f"{method.name}, {error}") from None
        finally:
            self._depths.pop()
            self.block, self.subject = outer

    def to_the_end(self, work: Callable[[], object]) -> str:
        """Do the work of a whole run. Return why it was aborted, or nothing if it finished."""
        try:
            work()
            self._finish()
        except (AbortError, FbconfigError) as error:
            self._run_abort_methods()
            return _reason(error)
        except (Exception, KeyboardInterrupt):
            self._run_abort_methods()
            raise
        return ""

    def _finish(self) -> None:
        try:
            self.cache.send_all() if self.on_exit == "send" else self.cache.send_all([LOCAL])
        except BuiltinError as error:
            _log.info("A value was not sent at the end: %s", error)  # the user has been told

    def _run_abort_methods(self) -> None:
        self.device.is_aborting = True
        for block, method in list(self.abort_methods):
            self.cache.failures.go_on_regardless()
            self._note_wait()
            try:
                self.execute(block, method)
            except (AbortError, FbconfigError) as error:
                self.lose(f"The abort method {method.name} did not get to its end. {_reason(error)}")

    def act(self, target: Target, when: When, value: Value | None) -> Value | None:
        """Run a value's actions, and return what they make of it. An action does not set itself off."""
        if (
            not (methods := target.block.items.actions(target.place, when))
            or (target.key, when) in self._acting
        ):
            return value
        subject = None if value is None else Subject(target.part, value)
        self._acting.add((target.key, when))
        try:
            for method in methods:
                self.execute(target.block, method, subject)
        finally:
            self._acting.discard((target.key, when))
        return subject.value if subject else None

    def show(self, words: str, sort: Sort = Sort.TEXT) -> None:
        self.spend(100 + len(words) // 8)
        self.shown.append(words)
        self.live_prompt = None
        self._dialogue.show(Message(words, sort))

    def lose(self, words: str) -> None:
        """Tell the user of a write that did not happen, whatever the method makes of it."""
        if words not in self.problems and len(self.problems) < MAX_MESSAGES:
            self.problems.append(words)
        self.shown.append(words)
        self.live_prompt = None
        self._dialogue.show(Message(words, Sort.PROBLEM))

    def ask(self, question: Question, refresh: Callable[[], None] | None = None) -> Value:
        """Wait for the user. In an abort method, a mere acknowledgement cannot be cancelled."""
        ticks = count(1)

        def tick() -> None:
            self._progress.check()
            self._note_wait()
            if not next(ticks) % round(1 / TICK_SECONDS):
                self.device.watch()
                refresh() if refresh else None

        try:
            self._progress.check()
            answer = self._dialogue.ask(question, tick)
        except CancelledError:
            if not self.device.is_aborting or type(question) is not Question:
                raise
            answer = True
        self._note_wait()
        self.live_prompt = None
        return answer

    def _note_wait(self) -> None:
        """Start the limits anew, because the user has the word."""
        self._steps, self._writes_before, self._answered = 0, self.cache.writes, self.device.now()

    def sleep(self, seconds: float) -> None:
        """Wait for a moment that is too short to need cancelling."""
        self.device.watch()
        self.device.sleep(seconds)
        self._steps = max(0, self._steps - int(seconds * MAX_STEPS))
        self.spend(1)

    def spend(self, steps: int) -> None:
        self._steps += steps
        if self._steps > MAX_STEPS:
            raise MethodError(f"it took more than the limit of {MAX_STEPS} steps without a wait")
        if self.cache.writes - self._writes_before > MAX_WRITES:
            raise MethodError(f"it made more than the limit of {MAX_WRITES} writes without a question")
        if not self.device.is_aborting:
            self._progress.check()
            self._dialogue.check()
        elif self.device.now() - self._answered > ABORT_SECONDS:
            raise MethodError(f"it took more than the limit of {ABORT_SECONDS} s")

    def call(self, name: str, arguments: Sequence[Operand], variables: Variables) -> Operand:
        self.spend(_BUILTIN_STEPS)
        if method := name not in SIGNATURES and self.block.items.catalog.get(name, Method):
            self.execute(self.block, method, self.subject)
            return 0
        signature = SIGNATURES[name]
        given = [self._argument(letter, group, variables) for letter, group in signature.grouped(arguments)]
        try:
            result = self._builtins[signature.name](self, *given)
        except BuiltinError as error:
            _log.info("%s returns %s: %s", name, error.code.name, error)
            return int(error.code)
        return int(Code.SUCCESS) if result is None else result

    def _argument(self, letter: str, group: list[Operand], variables: Variables) -> Any:
        if letter == "P":
            return self._prompt(group, variables)
        if letter in "VI":
            return self._ids([unsigned(number(each)) for each in group])
        return number(group[0]) if letter == "n" else group[0]

    def _ids(self, numbers: list[int]) -> Ids:
        if len(numbers) <= 2:
            return Ids(self.block, *numbers)
        symbol = names.name_of(self.block, numbers[0])
        return Ids(self.instance(symbol, numbers[1]), *numbers[2:])

    def _prompt(self, group: list[Operand], variables: Variables) -> Prompt:
        words, *arrays, listed = group
        wanted = max(0, min(whole(number(listed)), _MOST_PROMPT_VALUES))
        columns = [each.numbers(wanted) if isinstance(each, Address) else [0] * wanted for each in arrays]
        rows = [self._ids([unsigned(each) for each in row]) for row in zip(*columns, strict=False)]
        self.spend(_BUILTIN_STEPS * (len(rows) + text(words).count("%")))
        return Prompt(text(words), [self.found(ids) for ids in rows], dict(variables), self._written)

    def _written(self, name: str) -> Target | None:
        steps = re.findall(r"[A-Za-z_]\w*|[0-9]{1,6}", name)
        return self._at(tuple(int(step) if step.isdigit() else step for step in steps))

    def instance(self, symbol: str, position: int) -> BlockType | None:
        blocks = [block for block in self.device.blocks if symbol and block.items.symbol == symbol]
        return blocks[position] if 0 <= position < len(blocks) else None

    def found(self, ids: Ids) -> Target | None:
        if ids.block is None:
            return None
        return names.target_of(ids.block, ids.item, ids.member, self.resolved.get((ids.block.slot, ids.item)))

    def target(self, ids: Ids) -> Target:
        """Return the value that ids name, or end the builtin."""
        if (target := self.found(ids)) is None:
            raise BuiltinError(Code.BAD_ID if ids.block else Code.BLOCK_NOT_FOUND)
        if target.step is None:
            self.spend(target.parameter.size // 2)
        return target

    def item(self, item_id: float) -> Item | None:
        return self.block.items.catalog.items.get(names.name_of(self.block, unsigned(item_id)))

    def item_id(self, path: Path) -> int:
        return names.path_id(self.block, path)

    def member_id(self, name: str) -> int:
        return names.id_of(self.block, name)

    def _at(self, path: Path) -> Target | None:
        block, found = self.block, names.named(self.block, path)
        if isinstance(found, Elsewhere) and (other := self.instance(found.block, found.instance)):
            block, found = other, other.items.resolve(found.reference)
        return names.target_at(block, found) if isinstance(found, Place) else None

    def _named(self, path: Path) -> Target:
        self.spend(_BUILTIN_STEPS)
        if (target := self._at(path)) is None:
            raise MethodError(f"the block has no value {written(path)}")
        return target

    def load(self, path: Path) -> Operand:
        """Give a value that the method names directly. It has no code to return, so a failure aborts."""
        try:
            if names.list_named(self.block, path[0]):
                return lists.value_at(self.device, self.block, path)
            target = self._named(path)
            return conversions.operand_from(target.part, self.cache.get(target))
        except BuiltinError as error:
            raise AbortError(f"{written(path)} could not be read. {error}") from None

    def store(self, path: Path, value: Operand) -> None:
        target = self._named(path)
        try:
            self.cache.put(target, conversions.operand_for(target.part, value))
        except BuiltinError as error:
            raise AbortError(f"{written(path)} could not be set. {error}") from None


def _reason(error: Exception) -> str:
    if isinstance(error, MethodError):
        return f"It has a fault: {error}."
    return "It was cancelled." if str(error) == "Cancelled." else str(error)
