"""Putting a device's software write lock on, or taking it off."""

from functools import partial

from fbconfig.errors import RefusedError
from fbconfig.online.change.block_settings import settings_edit
from fbconfig.online.change.procedure import Procedure, Result, checked, find_device
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.modes import in_mode
from fbconfig.online.live.session import Session
from fbconfig.progress import Progress
from fbconfig.protocol.bus import Capability
from fbconfig.protocol.errors import DeviceError
from fbconfig.protocol.standard import Feature, WriteLock


def plan_write_lock(session: Session, name: str, lock: bool) -> Procedure:
    session.bus.require(Capability.WRITE)
    resource = find_device(session, name).blocks["RB"]
    device, word = resource.device.name, "on" if lock else "off"
    title = f"Write lock of {device} {word}"
    if (resource.read("WRITE_LOCK") == WriteLock.LOCKED) == lock:
        done = f"The write lock of {device} is {word} already."
        return Procedure(title, [done], lambda _: Result(done))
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
    return Procedure(title, steps, partial(_perform, session, resource, lock, features))


def _perform(
    session: Session, resource: LiveBlock, lock: bool, features: int | None, progress: Progress
) -> Result:
    device, word = resource.device.name, "on" if lock else "off"
    progress.check()
    if features is not None:
        with in_mode(resource, resource.parameter("FEATURE_SEL").write_mode):
            resource.write("FEATURE_SEL", features)
    try:
        resource.write("WRITE_LOCK", WriteLock.LOCKED if lock else WriteLock.UNLOCKED)
    except DeviceError as error:
        raise RefusedError(f"{error} See whether the write lock jumper of {device} is set.") from None
    if (resource.read("WRITE_LOCK") == WriteLock.LOCKED) != lock:
        raise RefusedError(
            f"{device} accepted the write, but its lock is not {word}. See its write lock jumper."
        )
    edit = None if features is None else settings_edit(session, resource, {"FEATURE_SEL": features})
    return Result(f"The write lock of {device} is {word}.", edit=edit)
