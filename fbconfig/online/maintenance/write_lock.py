"""Putting a device's software write lock on, or taking it off."""

from collections.abc import Sequence
from functools import partial

from fbconfig.errors import RefusedError
from fbconfig.library.values.values import to_plain
from fbconfig.online.change.change import Change, Result
from fbconfig.online.change.executor import Run
from fbconfig.online.change.writes import (
    PlannedWrite,
    checked,
    edits_for,
    make_writes,
    plan_settings,
    project_edit,
)
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.lookup import find_device
from fbconfig.online.live.session import Session
from fbconfig.protocol.bus import Capability
from fbconfig.protocol.errors import DeviceError
from fbconfig.protocol.standard import Feature, WriteLock


def plan_write_lock(session: Session, name: str, lock: bool) -> Change[Result]:
    session.bus.require(Capability.WRITE)
    resource = find_device(session, name).blocks["RB"]
    device, word = resource.device.name, "on" if lock else "off"
    title = f"Write lock of {device} {word}"
    if (resource.read("WRITE_LOCK") == WriteLock.LOCKED) == lock:
        done = f"The write lock of {device} is {word} already."
        return Change(session, title, lambda _: Result(done), steps=[done], is_operators=True)
    selected = resource.read_int("FEATURE_SEL")
    if selected & Feature.HARD_LOCK and not selected & Feature.SOFT_LOCK:
        raise RefusedError(f"{device} follows its write lock jumper (FEATURE_SEL says so). Move the jumper.")
    if lock and not resource.read_int("FEATURES") & Feature.SOFT_LOCK:
        raise RefusedError(f"{device} has no software write lock: FEATURES does not offer one.")
    checked(resource, {"WRITE_LOCK": WriteLock.LOCKED if lock else WriteLock.UNLOCKED})
    features = selected | Feature.SOFT_LOCK if lock and not selected & Feature.SOFT_LOCK else None
    steps = [f"The software write lock is selected in {resource.name}.FEATURE_SEL."] * (features is not None)
    if lock:
        steps.append(f"{device} will refuse downloads and changes of settings and modes. Its loops run on.")
    else:
        steps.append(f"{device} will accept writes from any host again, and raises its write alarm.")
    writes = plan_settings(
        resource,
        {} if features is None else {"FEATURE_SEL": to_plain(resource.parameter("FEATURE_SEL"), features)},
    )
    work = partial(_work, resource, lock, writes)
    return Change(session, title, work, edits_for(writes), steps, devices=[resource.device])


def _work(resource: LiveBlock, lock: bool, writes: Sequence[PlannedWrite], run: Run) -> Result:
    device, word = resource.device.name, "on" if lock else "off"
    run.check()
    make_writes(run, writes)
    run.release()  # a locked device would refuse its modes
    try:
        resource.write("WRITE_LOCK", WriteLock.LOCKED if lock else WriteLock.UNLOCKED)
    except DeviceError as error:
        raise RefusedError(f"{error} See whether the write lock jumper of {device} is set.") from None
    if (resource.read("WRITE_LOCK") == WriteLock.LOCKED) != lock:
        raise RefusedError(
            f"{device} accepted the write, but its lock is not {word}. See its write lock jumper."
        )
    edit = project_edit(run.session, writes) if writes else None
    return Result(f"The write lock of {device} is {word}.", edit=edit)
