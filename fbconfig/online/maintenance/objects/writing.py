"""Writing an object by its index, as a change."""

import logging
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from fbconfig.errors import FbconfigError, InputError, NoAnswerError, RefusedError
from fbconfig.library.values.values import to_plain
from fbconfig.online.change.change import Change, Result
from fbconfig.online.change.edit import BlockEdit, Upset
from fbconfig.online.change.executor import Run
from fbconfig.online.change.writes import PlannedWrite, plan_located, plan_typed, plan_writes
from fbconfig.online.live.audit import Words
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.modes import with_message
from fbconfig.online.live.session import Located, Session
from fbconfig.online.maintenance.objects.catalogue import Reach, reach_of
from fbconfig.online.maintenance.objects.forms import Form, hex_bytes, hex_text
from fbconfig.online.maintenance.objects.reading import Place
from fbconfig.protocol.bus import Capability, SmState
from fbconfig.protocol.codec import decode
from fbconfig.protocol.errors import DeviceError, Refusal
from fbconfig.protocol.padding import fitted, has_size

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class ObjectWrite:
    place: Place
    old: bytes | None
    """None for an object that cannot be read."""
    new: bytes
    words: Words
    is_steady: bool = True
    """The device does not change it by itself, so it can be compared before and after."""

    def read(self) -> bytes:
        return fitted(self.place.read(), len(self.new))


def plan_object_write(session: Session, place: Place, text: str) -> Change[Result]:
    """Plan a write of what a user typed: bytes in hex, or a value in the form in which it is shown."""
    session.bus.require(Capability.MANAGEMENT, Capability.WRITE)
    if place.known and place.known.parameter:
        return _plan_parameter(session, place, text)
    old = _read_if_possible(place)
    try:
        new = _typed(place, text, old)
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
    old = old if old is None else fitted(old, len(new))
    writes = [_planned(*each) for each in _requests(place, old, new)]
    reach = reach_of(place.device, place.vfd, place.index, place.known)
    change = plan_object_writes(
        session, f"Write index {place.number}", writes, list(_edits(session, place, reach))
    )
    if old is not None:
        change.steps = [f"To undo it, write {hex_text(old)}."]
    return change


def _plan_parameter(session: Session, place: Place, text: str) -> Change[Result]:
    located = place.parameter
    if located is None:
        raise InputError(f"{place} is no member of a record. Write index {place.index} as a whole.")
    return plan_writes(session, [_as_bytes(located, text) or plan_typed(located, text)])


def _as_bytes(located: Located, text: str) -> PlannedWrite | None:
    part, data = located.part, hex_bytes(text)
    if data is None or len(data) != part.size:
        return None
    return plan_located(located, to_plain(part, decode(part.data_type, data)))


def _read_if_possible(place: Place) -> bytes | None:
    try:
        return place.read()
    except DeviceError as error:
        if error.reason is Refusal.NO_SUCH_OBJECT or error.denies_connection:
            raise
        _log.info("%s is written without its old value: %s", place, error)
        return None


def _typed(place: Place, text: str, old: bytes | None) -> bytes:
    data = hex_bytes(text)
    if data is not None and (old is None or has_size(old, len(data))):
        return data
    if old is None:
        raise InputError("it cannot be read, so it takes only bytes in hex, after 0x.")
    return (place.form or Form(len(old))).bytes_of(text, bytes(old))


def _requests(place: Place, old: bytes | None, new: bytes) -> list[tuple[Place, bytes | None, bytes]]:
    """The first member is what turns a trend on, so it goes last, as in a download."""
    form = place.form
    if not (form and old and place.known and place.known.by_member) or old[form.size :] != new[form.size :]:
        return [(place, old, new)]
    changed = [
        (replace(place, sub_index=number), old[part], new[part])
        for number, (_, _, part) in enumerate(form.places(), 1)
        if old[part] != new[part]
    ]
    return [*sorted(changed, key=lambda each: each[0].sub_index == 1)] or [(place, old, new)]


def _planned(place: Place, old: bytes | None, new: bytes) -> ObjectWrite:
    if old is None:
        return ObjectWrite(place, None, new, Words(str(place), "not readable", place.words(new)), False)
    is_steady = fitted(place.read(), len(old)) == old
    return ObjectWrite(place, old, new, Words(str(place), *_contrast(place, old, new)), is_steady)


def _contrast(place: Place, old: bytes, new: bytes) -> tuple[str, str]:
    """Of a record, only the members that differ are shown, unless bytes beyond them differ too."""
    form = place.form
    if not (form and form.members and len(old) >= form.size) or old == new:
        return place.words(old), place.words(new)
    if old[form.size :] != new[form.size :]:
        return hex_text(old), hex_text(new)
    before, after = form.parts(old), form.parts(new)
    names = [name for name, _, part in form.places() if old[part] != new[part]]
    return "; ".join(f"{n}={before[n]}" for n in names), "; ".join(f"{n}={after[n]}" for n in names)


def _edits(session: Session, place: Place, reach: Reach) -> Iterator[BlockEdit]:
    """Nobody can tell what such a write does, so every block that it may concern is taken to be upset."""
    risk = f"{place.device.name} {place.name or f'index {place.number}'} is written by hand"
    for block in _blocks_within(session, place, reach):
        if block.type.is_function_block:
            yield BlockEdit(block, upset=Upset.PAUSE, risk=risk)


def _blocks_within(session: Session, place: Place, reach: Reach) -> list[LiveBlock]:
    device = place.device
    if reach is Reach.NOTHING or device.identity.state is not SmState.OPERATIONAL:
        return []
    session.forget()
    if reach is Reach.LINK:
        return session.blocks()
    try:
        return list(session.device_at(device.address).blocks.values())
    except DeviceError as error:
        why = "Without its blocks, fbconfig cannot tell which valves the write could move."
        raise RefusedError(f"{error} {why} Nothing was written.") from None


def plan_object_writes(
    session: Session,
    title: str,
    writes: Sequence[ObjectWrite],
    edits: Sequence[BlockEdit] = (),
    warnings: Sequence[str] = (),
) -> Change[Result]:
    """Make one change of these writes. None is made if an object has changed since it was read."""
    table: dict[str, list[Words]] = {}
    for write in writes:
        table.setdefault(write.place.device.name, []).append(write.words)
    devices = list({write.place.device.address: write.place.device for write in writes}.values())

    alters = "an object that is no block parameter" if writes else ""

    def work(run: Run) -> Result:
        if changed := [str(write.place) for write in writes if write.is_steady and write.read() != write.old]:
            raise RefusedError(
                f"{', '.join(changed)} has changed since the plan was made. Nothing was written."
            )
        run.hold()
        _write_all(run, writes)
        return Result(f"Written to {', '.join(table)}." if writes else "Nothing needed writing.")

    return Change(
        session,
        title,
        work,
        edits,
        writes=table,
        warnings=warnings,
        devices=devices,
        holds_first=False,
        alters=alters,
    )


def _write_all(run: Run, writes: Sequence[ObjectWrite]) -> None:
    for number, write in enumerate(writes):
        try:
            run.check()
            _write(write)
        except FbconfigError as error:
            done = ", ".join(each.words.what for each in writes[:number])
            raise with_message(
                error, f"{error} Written before that: {done}." if done else str(error)
            ) from None
        run.stored.add(write.place.device.device_id)


def _write(write: ObjectWrite) -> None:
    """It is never repeated, because an unknown object may be a command."""
    place = write.place
    try:
        place.device.write(place.vfd, place.index, write.new, place.sub_index, write.words)
    except NoAnswerError as error:
        if not (write.is_steady and _is_kept(write, write.read())):
            raise with_message(error, f"{error} The write may have taken effect: read {place}.") from None
    if write.is_steady and not _is_kept(write, held := write.read()):
        raise RefusedError(f"{place} was accepted, but reads back as {place.words(held)}.")


def _is_kept(write: ObjectWrite, held: bytes) -> bool:
    known = write.place.known if write.place.sub_index is None else None
    return held == write.new or bool(
        known and known.essence and known.essence(held) == known.essence(write.new)
    )
