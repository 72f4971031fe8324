"""A run's own copies of the device's values, and which of them it has changed and not yet sent."""

import logging
from collections.abc import Callable, Sequence
from functools import partial

from fbconfig.library.menus import LOCAL, PARAM, Place, When
from fbconfig.library.methods import names
from fbconfig.library.methods.builtins import Code
from fbconfig.library.methods.names import Target
from fbconfig.online.methods.device import Changes, Device, changed, part_of
from fbconfig.online.methods.failures import BuiltinError, Failures, response_code
from fbconfig.protocol.codec import zero
from fbconfig.protocol.datatypes import Value
from fbconfig.protocol.errors import DeviceError

_log = logging.getLogger(__name__)

Key = tuple[str, Place]
Act = Callable[[Target, When, Value | None], Value | None]
"""Runs a value's actions, and returns what they made of it."""


class Cache:
    def __init__(self, device: Device, act: Act, lost: Callable[[str], None]) -> None:
        """`lost` is told of each write that failed, since methods seldom look."""
        self.failures = Failures()
        self.writes = 0
        self._device, self._act, self._lost = device, act, lost
        self._values: dict[Key, Value] = {}
        self._marked: dict[Key, Target] = {}

    @property
    def unsent(self) -> list[tuple[Target, Value]]:
        return [(target, self._values[key]) for key, target in self._marked.items()]

    def get(self, target: Target) -> Value:
        leaves = target.leaves()
        if missing := [leaf for leaf in leaves if leaf.key not in self._values]:
            is_array = isinstance(target.step, int)
            self._fetch(target, self._unknown(target.at(None)) if is_array else missing)
        if leaves == [target]:
            if target.key not in self._values:
                raise BuiltinError(Code.CANNOT_READ_VARIABLE)
            return self._values[target.key]
        found = {leaf.step: self._values[leaf.key] for leaf in leaves if leaf.key in self._values}
        return changed(zero(target.parameter.data_type), found)

    def _unknown(self, whole: Target) -> list[Target]:
        return [leaf for leaf in whole.leaves() if leaf.key not in self._values]

    def lend(self, target: Target, value: Value) -> list[Target]:
        """Hold a value without marking it as changed, and return the single values in it."""
        parts = [(e, value if e.step == target.step else part_of(value, e.step)) for e in target.leaves()]
        self._values |= {leaf.key: part for leaf, part in parts if part is not None}
        return [leaf for leaf, part in parts if part is not None]

    def put(self, target: Target, value: Value) -> None:
        self._marked |= {leaf.key: leaf for leaf in self.lend(target, value)}

    def read(self, target: Target) -> None:
        """Read from the device, in place of an unsent change."""
        self._fetch(target, target.leaves())

    def refresh(self, target: Target) -> None:
        """Read from the device, but keep an unsent change."""
        if leaves := [leaf for leaf in target.leaves() if leaf.key not in self._marked]:
            self._fetch(target, leaves)

    def _fetch(self, target: Target, leaves: Sequence[Target]) -> None:
        whole = target.at(None)
        owners = [whole, *(leaf for leaf in leaves if leaf.step is not None)]
        for owner in owners:
            self._act(owner, When.PRE_READ, None)
        value = self.failures.attempt(partial(self._read, whole), _ids(target), _log.info)
        found = [(leaf, part) for leaf in leaves if (part := part_of(value, leaf.step)) is not None]
        for leaf, part in found:
            self._values[leaf.key] = part
            self._marked.pop(leaf.key, None)
        for leaf, part in found:
            self._values[leaf.key] = self._through(leaf, When.POST_READ, part)
        if len(owners) > 1:
            self._act(whole, When.POST_READ, None)

    def _through(self, leaf: Target, when: When, value: Value) -> Value:
        result = self._act(leaf, when, value)
        return value if result is None else result

    def _read(self, whole: Target) -> Value:
        if whole.place.area != LOCAL:
            return self._device.read(whole)
        parameter = whole.parameter
        default = zero(parameter.data_type) if parameter.default is None else parameter.default
        held: Value = self._device.kept.get((whole.block.slot, whole.place.name), default)
        return held

    def send(self, target: Target) -> None:
        """Write the changed values in a parameter, in one request where the parameter allows it."""
        leaves = [leaf for leaf in target.leaves() if leaf.key in self._marked]
        if not leaves:
            raise BuiltinError(Code.NO_DATA_TO_SEND)
        for leaf in leaves:
            del self._marked[leaf.key]
        whole = target.at(None)
        if leaves != [whole]:
            self._act(whole, When.PRE_WRITE, None)
        values = {leaf.key: self._values[leaf.key] for leaf in leaves}
        changes = {leaf.step: self._through(leaf, When.PRE_WRITE, values[leaf.key]) for leaf in leaves}
        for key in values:
            self._values.pop(key, None)  # so that a refused value is not taken for the device's
        self.failures.attempt(partial(self._write, leaves[0], changes), _ids(target), self._lost)
        self._values |= values
        for leaf in leaves:
            self._act(leaf, When.POST_WRITE, values[leaf.key])
        if leaves != [whole]:
            self._act(whole, When.POST_WRITE, None)

    def _write(self, first: Target, changes: Changes) -> None:
        whole = first.at(None)
        if whole.place.area == LOCAL:
            self._device.kept[whole.block.slot, whole.place.name] = changed(self._read(whole), changes)
            return
        self.writes += 1
        try:
            self._device.write(whole, changes)
        except DeviceError as error:
            if text := first.block.items.response_text(first.place, response_code(error)):
                error.args = (f'{error} Its description says: "{text}"',)
            raise

    def send_all(self, areas: Sequence[str] = (PARAM, LOCAL)) -> None:
        """Write each changed parameter, in the order of their first changes. The first failure counts."""
        wholes = {leaf.at(None).key: leaf.at(None) for leaf in self._marked.values()}
        failures = []
        for whole in wholes.values():
            try:
                if whole.place.area in areas:
                    self.send(whole)
            except BuiltinError as error:
                failures += [error] if error.code is not Code.NO_DATA_TO_SEND else []
        if failures:
            raise failures[0]


def _ids(target: Target) -> tuple[int, int]:
    step = target.step or 0
    member = step if isinstance(step, int) else names.id_of(target.block, step)
    return names.place_id(target.block, target.at(None).place), member
