"""The ways in which an engineer brings an edit, or other work, to the plant."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from fbconfig.design.rules import Rules
from fbconfig.online.change.writes import plan_located, plan_writes
from fbconfig.online.download.compare import compare, writes_to_devices
from fbconfig.online.download.plan import Scope, plan_download
from fbconfig.online.download.recover import plan_recovery
from fbconfig.online.download.restore import plan_restore
from fbconfig.online.maintenance.loop_check import plan_loop_check
from fbconfig.online.maintenance.rerange import Range, plan_rerange
from fbconfig.online.maintenance.restart import RestartKind, plan_restart
from fbconfig.online.maintenance.trim import TrimKind, plan_trim
from fbconfig.protocol.datatypes import Mode
from tests.support.rig import EJA_PID
from tests.support.valves.designs import Design, kind_of
from tests.support.valves.edits import SAFE_IN_PARTS, STRUCTURAL


@dataclass(frozen=True)
class Job:
    path: str
    plan: Callable
    """Takes a session, and gives a change."""
    design: Design
    """The project that the engineer has open."""
    edits: tuple[str, ...] = ()
    upsets: frozenset[str] = frozenset()
    """The loops that it cannot leave as they are."""
    doubts: frozenset[str] = frozenset()
    """The loops that it may upset, because it makes only a part of an edit."""
    is_part: bool = False
    """A download must follow for the devices to hold all of the project."""
    needs_in_auto: tuple[str, str] | None = None
    """The loop and the role of the input that it works on."""
    is_trim: bool = False
    """The operator moves nothing meanwhile. The plan may name the valve, which must stay all the same."""


def _downloading(world, scope=None):
    def plan(session):
        planned = plan_download(session, session.segment, Rules(), scope)
        world.planned_schedule = planned.schedule
        return planned.change

    return plan


def download(world, edit, chance=None):
    return Job("download", _downloading(world), edit.design, edit.names, edit.upsets)


def _part(path, plan, world, edit):
    safe = set(edit.names) <= SAFE_IN_PARTS
    doubts = frozenset(() if safe else world.design.loops)
    return Job(path, plan, edit.design, edit.names, edit.upsets, doubts, is_part=True)


def scoped_download(world, edit, chance):
    changed = [part for part in edit.design.parts if part not in world.design.parts] or edit.design.parts
    if not changed:
        return None
    part = chance.choice(changed)
    loop = next(name for name, loop in edit.design.loops.items() if part in loop.parts.values())
    # To name a block is to ask that it be started.
    stopped = loop not in world.live or any(twin.target == Mode.OOS for twin in world.twins(loop))
    scopes = [
        Scope(devices=part.place[:1]),
        Scope(loops=(loop,)),
        *[Scope(blocks=(part.tag,))] * (not stopped),
    ]
    scope = chance.choice(scopes)
    words = " ".join((*scope.devices, *scope.loops, *scope.blocks))
    return _part(f"download of {words}", _downloading(world, scope), world, edit)


def _changed_settings(old, new):
    """Yield each name with its value. A device checks a limit against its scale, so scales come first."""
    pairs = [
        (before.tag, before.parameters, after.parameters)
        for before, after in zip(old.parts, new.parts, strict=True)
    ]
    for before, after in zip(old.devices, new.devices, strict=True):
        if before != after:
            pairs.append((f"{after.tag}.TB1", {}, after.blocks["TB1"].parameters))
    for block, before, after in pairs:
        for name in sorted(after, key=lambda name: not name.endswith("_SCALE")):
            if name != "SP" and before.get(name) != after[name]:
                yield f"{block}.{name}", after[name]


def write(world, edit, chance):
    if STRUCTURAL & set(edit.names):
        return None
    settings = list(_changed_settings(world.design, edit.design))

    def plan(session):
        writes = []
        for name, value in settings:
            writes.append(plan_located(session.locate(name), value, writes))
        return plan_writes(session, writes)

    return Job("write", plan, edit.design, edit.names, edit.upsets) if settings else None


def send(world, edit, chance):
    def plan(session):
        differences = [each for each in compare(session, session.segment, Rules()) if each.path]
        return plan_writes(session, writes_to_devices(session, session.segment, differences))

    job = write(world, edit, chance)
    return job and replace(job, path="compare --send", plan=plan)


def rerange(world, edit, chance):
    if STRUCTURAL & set(edit.names):
        return None
    for old, new in zip(world.design.parts, edit.design.parts, strict=True):
        names = ("XD_SCALE", "OUT_SCALE")[: 1 + (old.parameters.get("L_TYPE") != "Direct")]
        if "L_TYPE" in old.parameters and any(_range(old, name) != _range(new, name) for name in names):
            measured, output, *_ = [*(_range(new, name) for name in names), Range()]
            is_sized = world.design.type_of(old.place[0]) != EJA_PID or "span" not in " ".join(edit.names)
            if is_sized:
                return _part(f"rerange of {old.tag}", _reranging(old.tag, measured, output), world, edit)
    return None


def _reranging(tag, measured, output):
    return lambda session: plan_rerange(session, tag, measured, output)


def _range(part, name):
    scale = part.parameters[name]
    return Range(scale["EU_0"], scale["EU_100"], scale["UNITS_INDEX"])


FOR_EDITS = (download, download, download, scoped_download, write, write, send, rerange, rerange)


def restore(world, backup, design, schedule):
    def plan(session):
        world.planned_schedule = schedule
        return plan_restore(session, Path(backup)).change

    return Job("restore", plan, design)


def recover(job):
    return replace(job, path="recover", plan=plan_recovery, is_part=True)


def _running_inputs(world, loop):
    parts = world.design.loops[loop].parts
    inputs = [role for role in parts if kind_of(role) in ("AI", "DI")]
    return [role for role in inputs if world.blocks(loop, role)[1].target == Mode.Auto]


def loop_check(world, loop, chance):
    role = chance.choice(_running_inputs(world, loop))
    tag = world.design.loops[loop].parts[role].tag
    plan = partial(plan_loop_check, name=tag)
    return Job(f"loop check of {tag}", plan, world.design, needs_in_auto=(loop, role))


def trim(world, loop, chance):
    """The reference is the process itself, so a true sensor is as true afterwards."""
    devices = [world.design.loops[loop].parts[role].place[0] for role in _running_inputs(world, loop)]
    tag = chance.choice([tag for tag in devices if world.design.type_of(tag) == EJA_PID])

    def plan(session):
        transducer = world.plant.device(tag).block("TB1")
        value = transducer.sensor.value / transducer.calibration_value(1)
        return plan_trim(session, tag, TrimKind.UPPER, value)

    return Job(f"trim of {tag}", plan, world.design, is_trim=True)


def restart(world, loop, chance):
    tag = chance.choice(list(world.design.loops[loop].parts.values())).place[0]
    kind = chance.choice((RestartKind.PROCESSOR, RestartKind.PROCESSOR, RestartKind.DEFAULTS))
    upsets = frozenset(
        name
        for name, each in world.design.loops.items()
        for role, part in each.parts.items()
        if part.place[0] == tag and (role == each.valve or kind is RestartKind.DEFAULTS)
    )
    path = f"restart of {tag} ({kind})"
    return Job(path, lambda session: plan_restart(session, tag, kind), world.design, upsets=upsets)


PROCEDURES = (loop_check, loop_check, trim, trim, restart, restart)
