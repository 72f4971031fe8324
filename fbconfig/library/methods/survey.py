"""What a method does, as far as its text tells: the methods that it brings in, and what it may write."""

import logging
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice, product

from fbconfig.library.conditions import Reference
from fbconfig.library.menus import LOCAL, PARAM, Elsewhere, Menu, Method, Place, Unread, When, listed
from fbconfig.library.methods import names
from fbconfig.library.methods.arithmetic import Number, unsigned
from fbconfig.library.methods.builtins import SIGNATURES
from fbconfig.library.methods.checker import checked
from fbconfig.library.methods.flow import ANY, Resolved, Symbol, Symbols, Written, flow_of
from fbconfig.library.methods.names import Target
from fbconfig.library.methods.syntax import Call, MethodError, Named, Program, parts
from fbconfig.library.model import BlockType

_log = logging.getLogger(__name__)

MAX_METHODS = 64
"""That one run may bring in."""
_MAX_MENUS = 200
_MAX_PAIRS = 256


@dataclass(frozen=True)
class Write:
    """A value that a method may write."""

    target: Target
    constants: frozenset[Number]
    """The values that stand in the method's text, as those of a command do."""
    is_variable: bool
    """It may also get a value that the user enters, or that the method reads or works out."""

    @property
    def path(self) -> str:
        """Return `PARAMETER`, `PARAMETER.MEMBER` or `PARAMETER[1]`."""
        return str(self.target.place)


@dataclass
class Survey:
    methods: dict[str, Method] = field(default_factory=dict)
    """The method itself, its abort methods, those that it calls, and the actions of its values."""
    writes: list[Write] = field(default_factory=list)
    used: dict[tuple[str, Place], Target] = field(default_factory=dict)
    """The parameters that it names."""
    is_open: bool = False
    """It may write values beyond those, whose ids it works out as it runs."""
    is_at_home: bool = True
    """The block has every parameter that it asks for."""

    @property
    def may_write(self) -> bool:
        return self.is_open or bool(self.writes)


def survey(block: BlockType, method: Method, blocks: Sequence[BlockType] = ()) -> Survey:
    """Check a method with all that it brings in, and raise MethodError for the first fault.

    `blocks` are all the device's blocks, for a method that works across them.
    """
    return _Surveyor(block, blocks or [block]).survey(method)


def why_not_runnable(block: BlockType, method: Method, blocks: Sequence[BlockType] = ()) -> str:
    """Say in a sentence why a method cannot run in a block, or return an empty text."""
    try:
        survey(block, method, blocks)
    except MethodError as error:
        return f'The method "{method.title}" cannot run: {error}.'
    return ""


def written_by_methods(block: BlockType, blocks: Sequence[BlockType] = ()) -> list[Write]:
    """List what the description's methods may write in a block. It takes some milliseconds: keep the result.

    With `blocks`, all of the device's, the methods of other blocks count too. Modes are among the writes.
    """
    writes: list[Write] = []
    homes = {each.items.symbol: each for each in (*blocks, block)}
    for home, method in product(homes.values(), block.items.catalog.all(Method)):
        try:
            found = survey(home, method, blocks)
        except MethodError as error:
            _log.info("What %s writes is not known: %s", method.name, error)
            continue
        if found.is_at_home or method.name in home.items.lists:
            writes += [write for write in found.writes if write.target.block.slot == block.slot]
    return list({(write.path, write.constants, write.is_variable): write for write in writes}.values())


def menu_values(block: BlockType, menu: Menu) -> list[Target]:
    """List the single values that a menu and its submenus show."""
    menus, found = [menu], []
    for each in islice(menus, _MAX_MENUS):
        for entry in listed(each.entries):
            meant = block.items.resolve(entry.target) if isinstance(entry.target, Reference) else None
            if isinstance(meant, Menu) and not any(meant is other for other in menus):
                menus.append(meant)
            elif target := isinstance(meant, Place) and names.target_at(block, meant):
                found += target.leaves()
    return list({target.key: target for target in found}.values())


class _Surveyor:
    def __init__(self, block: BlockType, blocks: Sequence[BlockType]) -> None:
        self._block, self._blocks = block, blocks
        self._catalog = block.items.catalog
        self._found = Survey()
        self._waiting: list[tuple[BlockType, Method]] = []

    def survey(self, first: Method) -> Survey:
        self._bring_in(self._block, first)
        for block, method in self._waiting:
            self._block = block
            try:
                self._follow(checked(self._block, method))
            except MethodError as error:
                raise error if method is first else MethodError(f"it uses {method.name}: {error}") from None
        return self._found

    def _bring_in(self, block: BlockType, method: Method | None) -> None:
        if method and not any(each is method and home is block for home, each in self._waiting):
            if len(self._waiting) == MAX_METHODS:
                raise MethodError(f"it brings in more than the limit of {MAX_METHODS} methods")
            self._found.methods[method.name] = method
            self._waiting.append((block, method))

    def _follow(self, program: Program) -> None:
        flow = flow_of(program)
        for call, arguments in flow.calls:
            self._call(call, arguments)
        for node in program.nodes():
            for target in self._named(node) if isinstance(node, Named) else ():
                self._use(target)
        for node, values in flow.stores:
            targets = self._named(node)
            is_picked = node.steps[0] not in (PARAM, LOCAL) and bool(parts(node))
            self._found.is_open |= is_picked and not names.list_named(self._block, node.steps[0])
            for target in targets:
                self._write(
                    target.at(None) if parts(node) and isinstance(target.step, int) else target, values
                )

    def _named(self, node: Named) -> list[Target]:
        found = names.named(self._block, node.outline)
        places = [(self._block, found)]
        if isinstance(found, Elsewhere):
            others = (each for each in self._blocks if each.items.symbol == found.block)
            places = [(other, other.items.resolve(found.reference)) for other in others]
        targets = (names.target_at(block, place) for block, place in places if isinstance(place, Place))
        return [target for target in targets if target]

    def _call(self, call: Call, arguments: list[Symbols]) -> None:
        signature = SIGNATURES.get(call.name)
        if signature is None:
            self._bring_in(self._block, self._catalog.get(call.name, Method))
            return
        name, groups = signature.name, signature.grouped(arguments)
        if name == "add_abort_method":
            self._abort_methods(arguments[0])
        elif name == "MenuDisplay":
            self._menus(arguments[0])
        elif name == "resolve_param_ref" and not signature.across_blocks:
            self._found.is_at_home &= all(
                self._ids(self._block, Resolved(e)) != 0 for e in _fixed(arguments[0])
            )
        is_writing = name.startswith("put_") or name in ("edit_device_value", "assign")
        for number, ids in enumerate(ids for letter, ids in groups if letter in "VI"):
            is_written = is_writing and not number
            values = groups[1][1][0] if name.startswith("put_") and groups[1][0] == "n" else ANY
            for target in self._targets(ids, name.startswith("resolve_"), is_written):
                self._use(target)
                if is_written:
                    self._write(target, values)

    def _abort_methods(self, ids: Symbols) -> None:
        for symbol in ids:
            if (number := self._ids(self._block, symbol)) is None:
                raise MethodError("it works the id of an abort method out, so that cannot be checked")
            name = names.name_of(self._block, number)
            if self._catalog.get(name, Unread):
                raise MethodError(f"its abort method {name} could not be read")
            self._bring_in(self._block, self._catalog.get(name, Method))

    def _menus(self, ids: Symbols) -> None:
        for number in (self._ids(self._block, symbol) for symbol in ids):
            self._found.is_open |= number is None
            menu = self._catalog.get(names.name_of(self._block, number or 0), Menu)
            for target in menu_values(self._block, menu) if menu else ():
                self._use(target)
                if target.part.writable:
                    self._write(target, ANY)

    def _targets(self, ids: list[Symbols], is_resolving: bool, is_written: bool) -> Iterator[Target]:
        """Yield the values that the ids of one argument may name. One with a computed member is whole."""
        if is_resolving and len(ids) % 2:
            ids = [*ids[:-1], frozenset(map(Resolved, _fixed(ids[-1]))), frozenset([0])]
        *where, items, members = ids
        blocks = self._instances(where[0]) if where else [self._block]
        self._found.is_open |= is_written and (not blocks or len(items) * len(members) > _MAX_PAIRS)
        for block, (item, member) in product(blocks, islice(product(items, members), _MAX_PAIRS)):
            item_id = self._ids(block, item)
            self._found.is_open |= is_written and item_id is None
            for place in names.places_of(block, item_id or 0):
                if target := names.target_of(block, item_id or 0, self._ids(block, member) or 0, place):
                    yield target

    def _instances(self, ids: Symbols) -> list[BlockType]:
        """Ids that are kept in an array may be any block's."""
        numbers = {self._ids(self._block, symbol) for symbol in ids}
        return [b for b in self._blocks if None in numbers or names.id_of(b, b.items.symbol) in numbers]

    def _ids(self, block: BlockType, symbol: Symbol) -> int | None:
        if isinstance(symbol, Written):
            return names.path_id(block, symbol.path)
        if isinstance(symbol, Resolved):
            name = names.name_of(block, self._ids(block, symbol.member) or 0)
            return names.place_id(block, Place(LOCAL if name in block.items.local_items else PARAM, (name,)))
        return unsigned(symbol) if isinstance(symbol, int) else None

    def _use(self, target: Target) -> None:
        whole = target.at(None)
        if whole.key not in self._found.used:
            self._found.used[whole.key] = whole
            places = [
                whole.place,
                *(leaf.place for leaf in whole.leaves()[: 1 if whole.parameter.element else None]),
            ]
            for place, when in product(places, When):
                for action in target.block.items.actions(place, when):
                    self._bring_in(target.block, action)

    def _write(self, target: Target, values: Symbols) -> None:
        if target.place.area == PARAM:
            constants = frozenset(value for value in values if isinstance(value, int | float))
            self._found.writes.append(Write(target, constants, len(constants) < len(values)))


def _fixed(symbols: Symbols) -> list[int | Written]:
    return [symbol for symbol in symbols if isinstance(symbol, int | Written)]
