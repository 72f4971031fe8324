"""Follows ids through a method's variables without running it, to learn what each call may be given.

Real methods keep one variable for many ids in turn, so the order of the statements counts.
"""

from dataclasses import dataclass
from functools import lru_cache
from heapq import heappop, heappush
from typing import TypeAlias

from fbconfig.library.menus import Path
from fbconfig.library.methods.arithmetic import Number
from fbconfig.library.methods.builtins import SIGNATURES
from fbconfig.library.methods.expressions import constant_value
from fbconfig.library.methods.syntax import (
    Assignment,
    Call,
    Cast,
    Cell,
    Chain,
    Choice,
    Expression,
    Named,
    Program,
    Variable,
    parts,
)

_MOST_VALUES = 64
_MOST_WORK = 3_000_000


@dataclass(frozen=True, slots=True)
class Resolved:
    """The item id of a block's parameter, by the member id that `resolve_param_ref` was given."""

    member: "Number | Written"


@dataclass(frozen=True, slots=True)
class Written:
    """The id that `ITEM_ID` or `MEMBER_ID` gives."""

    path: Path


Symbol: TypeAlias = Number | Resolved | Written | None
"""None is a value that only the run can tell."""
Symbols: TypeAlias = frozenset[Symbol]
_Key: TypeAlias = tuple[Variable, int | None]
"""A variable and an index. What is stored at a computed index is kept under None."""
_State: TypeAlias = dict[_Key, Symbols]

ANY: Symbols = frozenset([None])
_ZERO: Symbols = frozenset([0])


@dataclass(frozen=True)
class Flow:
    calls: list[tuple[Call, list[Symbols]]]
    """Each call that can be reached, with what each of its arguments may be."""
    stores: list[tuple[Named, Symbols]]
    """The assignments to the device's values by name."""


@lru_cache(maxsize=256)
def flow_of(program: Program) -> Flow:
    return _Follower(program).flow()


def _joined(*sets: Symbols) -> Symbols:
    union = frozenset().union(*sets)
    return ANY if len(union) > _MOST_VALUES else union


class _Follower:
    def __init__(self, program: Program) -> None:
        self._program = program
        self._calls: dict[int, tuple[Call, list[Symbols]]] = {}
        self._stores: dict[int, tuple[Named, Symbols]] = {}
        self._state: _State = {}
        self._work = 0

    def flow(self) -> Flow:
        steps = self._program.steps
        before: dict[int, _State] = {0: {}}
        waiting = [0]
        while waiting and (position := heappop(waiting)) < len(steps):
            self._state = dict(before[position])
            if (expression := steps[position].expression) is not None:
                self._value(expression, is_certain=True)
            for following in steps[position].successors(position):
                self._work += len(self._state) + 1
                merged = self._merged(before.get(following))
                if merged != before.get(following) and following not in waiting:
                    heappush(waiting, following)
                before[following] = merged
            if self._work > _MOST_WORK:
                self._without_variables()
                break
        return Flow(list(self._calls.values()), list(self._stores.values()))

    def _without_variables(self) -> None:
        """Go through each step once, and take every variable to hold anything."""
        for step in self._program.steps:
            self._state = {}
            if step.expression is not None:
                self._value(step.expression, is_certain=False)

    def _merged(self, other: _State | None) -> _State:
        state = self._state
        if other is None:
            return state
        self._work += 10 * len(other)
        merged = {key: (state.get(key, _ZERO), other.get(key, _ZERO)) for key in state.keys() | other.keys()}
        return {key: old if old in (new, ANY) else _joined(new, old) for key, (new, old) in merged.items()}

    def _value(self, node: Expression, is_certain: bool) -> Symbols:
        """Return what an expression may give. Unless `is_certain`, it may not be worked out at all."""
        self._work += 10
        if (constant := constant_value(node)) is not None:
            return frozenset([constant])
        if isinstance(node, Assignment):
            return self._assigned(node, is_certain)
        if isinstance(node, Call):
            return self._called(node, is_certain)
        may_skip = isinstance(node, Choice) or (
            isinstance(node, Chain) and any(sign in ("&&", "||") for sign, _ in node.rest)
        )
        values = [self._value(part, is_certain and not may_skip) for part in parts(node)]
        if isinstance(node, Cell) and not node.is_array:
            return self._held(_key(node))
        if isinstance(node, Choice):
            return _joined(*values[1:])
        return values[0] if isinstance(node, Cast) else ANY

    def _held(self, key: _Key) -> Symbols:
        variable, index = key
        if self._work > _MOST_WORK:
            return ANY
        if index is not None:
            return _joined(self._state.get(key, _ZERO), self._state.get((variable, None), frozenset()))
        self._work += len(self._state)
        return _joined(_ZERO, *(values for (owner, _), values in self._state.items() if owner is variable))

    def _store(self, key: _Key, values: Symbols, is_certain: bool) -> None:
        is_replaced = is_certain and key[1] is not None
        self._state[key] = values if is_replaced else _joined(self._state.get(key, _ZERO), values)

    def _assigned(self, node: Assignment, is_certain: bool) -> Symbols:
        values = self._value(node.value, is_certain)
        self._value(node.target, is_certain)
        values = ANY if node.operator else values
        if isinstance(node.target, Named):
            self._stores[id(node)] = node.target, values
        else:
            self._store(_key(node.target), values, is_certain)
        return values

    def _called(self, call: Call, is_certain: bool) -> Symbols:
        if call.name in ("ITEM_ID", "MEMBER_ID") and isinstance(path := call.arguments[0], Named):
            is_fixed = all(constant_value(index) is not None for index in parts(path))
            return frozenset([Written(path.outline)]) if is_fixed else ANY
        values = [self._value(argument, is_certain) for argument in call.arguments]
        self._calls[id(call)] = call, values
        signature = SIGNATURES.get(call.name)
        for letter, argument in zip(signature.arguments if signature else "", call.arguments, strict=False):
            result = argument if isinstance(argument, Cell) else next(iter(parts(argument)), None)
            if letter in "rbs" and isinstance(result, Cell):
                self._store(_key(result), ANY, is_certain)
        if signature and signature.name == "edit_local_value":
            self._state |= {(each, None if each.sizes else 0): ANY for each in self._edited(call)}
        if signature and signature.name in ("resolve_param_ref", "resolve_local_ref"):
            return frozenset(Resolved(e) if isinstance(e, int | Written) else None for e in values[-1])
        return ANY

    def _edited(self, call: Call) -> list[Variable]:
        name = str(getattr(call.arguments[-1], "value", "")).rpartition("|")[2]
        self._work += len(variables := () if self._work > _MOST_WORK else self._program.variables)
        return [variable for variable in variables if name.strip().partition("[")[0] in ("", variable.name)]


def _key(cell: Cell) -> _Key:
    if not cell.variable.sizes:
        return cell.variable, 0
    is_single = len(cell.indices) == len(cell.variable.sizes) == 1
    index = constant_value(cell.indices[0]) if is_single else None
    return cell.variable, index if isinstance(index, int) else None
