"""Runs a block with no project: by itself, or for the length of a procedure that needs it."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial

from fbconfig.errors import FbconfigError, InputError, RefusedError
from fbconfig.online.change import setups
from fbconfig.online.change.change import Change, Result
from fbconfig.online.change.edit import BlockEdit
from fbconfig.online.change.effects import EffectKind
from fbconfig.online.change.executor import Run
from fbconfig.online.change.holding import OperatorError
from fbconfig.online.change.picture import State
from fbconfig.online.change.setups import Scheduling, Setting, Setup
from fbconfig.online.change.waiting import cycle_seconds
from fbconfig.online.download.model import Step
from fbconfig.online.download.verified_writes import write_all, write_surely
from fbconfig.online.live.audit import Words
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.lookup import find_block, require_unlocked
from fbconfig.online.live.modes import swap_target, with_message
from fbconfig.online.live.session import Session
from fbconfig.online.live.tables import timing_indices
from fbconfig.online.live.wiring import Wiring
from fbconfig.online.maintenance.bench.scheduling import VERSION, schedule_steps
from fbconfig.online.maintenance.bench.settings import Needs, permit, select_readback
from fbconfig.protocol.bus import Capability, SmState, Vfd
from fbconfig.protocol.datatypes import Mode
from fbconfig.protocol.padding import fitted
from fbconfig.protocol.records import leading, mode_text
from fbconfig.protocol.standard import BlockError
from fbconfig.words import plain_text

SCHEDULING = "a device's block schedule"
KINDS = ("AI", "DI", "AO", "DO")


def find_on_bench(session: Session, name: str, kinds: tuple[str, ...], purpose: str) -> LiveBlock:
    """Find a block of one of these kinds, and say so if its device can run none yet."""
    for device in session.devices():
        if device.identity.state is not SmState.OPERATIONAL and device.tag in (name, name.rpartition(".")[0]):
            raise RefusedError(
                f"{device.name} runs no block at a default address. Give it a tag and an address first."
            )
    return find_block(session, name, kinds, purpose)


def runs(block: LiveBlock) -> bool:
    """Tell whether a block is in service."""
    return State(block, block.name, {}).runs


def running_words(block: LiveBlock) -> str:
    """Describe an input or output block's present state, for someone who is about to work on it."""
    is_alone = any(setup.slot == block.slot for setup in setups.standing(block.device))
    words = mode_text(block.read_modes().actual) + ", set up to run alone" * is_alone
    if not runs(block):
        return f"{words}; it does not run."
    name = ("READBACK" if block.type.is_output else "OUT") + "_D" * (block.type.kind in ("DI", "DO"))
    signal = block.read_signal(name)
    return f"{words}; {name} is {signal.value:.4g} ({signal.status})."


def is_wired(wiring: Wiring, block: LiveBlock) -> bool:
    return bool(wiring.publishes(block) or wiring.into(block) or wiring.out_of(block))


@dataclass(frozen=True)
class Bench:
    """The plan for making one block run. Making it writes nothing."""

    session: Session = field(compare=False)
    block: LiveBlock
    channel: int | None
    setup: Setup
    steps: list[Step] = field(compare=False)
    warnings: list[str] = field(compare=False)

    @property
    def writes(self) -> dict[str, list[Words]]:
        return {self.block.device.name: self.setup.writes(self.block.device)}

    @property
    def sentence(self) -> str:
        """Say what a procedure does about the block, for its plan."""
        return f"{self.block.name} does not run. It is set up to run for this work, and put back afterwards."

    @property
    def effect(self) -> tuple[EffectKind, str]:
        return EffectKind.STARTS, f"runs in {mode_text(self.setup.mode)} meanwhile, and is then stopped again"

    def start(self, run: Run, for_good: bool = False) -> None:
        """Journal the set-up, make it, and wait until the block runs.

        The executor undoes it when the change ends. With `for_good`, it does so only after a failure.
        """
        block, setup, device = self.block, self.setup, self.block.device
        if plan_bench(self.session, block, Mode(setup.mode), self.channel) != self:
            raise RefusedError(f"{device.name} has changed since the plan was made.\nNothing was written.")
        earlier = setups.standing(device)
        try:
            setups.save(device, [*earlier, setup])
        except InputError as error:
            raise RefusedError(f"No block is set up unless the journal has it first. {error}") from None
        undo = partial(self._take_down, earlier)
        run.last_of_all.append(undo)
        run.progress.report(block.name, 0, 1, "Setting the block up")
        self._write(run)
        if not run.wait_until(partial(runs, block), 5 + 6 * cycle_seconds(block)):
            errors = plain_text(self.session.read(f"{device.name}.{block.slot}.BLOCK_ERR"))
            is_wrong = block.read_int("BLOCK_ERR") & BlockError.CONFIGURATION
            hint = "Check its CHANNEL and scales." if is_wrong else "Ask `fbconfig why`."
            raise RefusedError(f"{block.name} stays out of service. Its BLOCK_ERR is {errors}. {hint}")
        if for_good:
            setups.try_to_save(device, [*earlier, replace(setup, is_kept=True)])
            run.last_of_all.remove(undo)

    def _write(self, run: Run) -> None:
        block, setup, device = self.block, self.setup, self.block.device
        own = [each for each in setup.settings if each.slot == block.slot]
        self._swap(setup.found, Mode.OOS)
        for setting in own:
            run.check()
            block.write(setting.path, setting.new)
        run.check()
        write_all(self.steps, partial(write_surely, device))
        for setting in (each for each in setup.settings if each not in own):
            run.check()
            device.blocks[setting.slot].write(setting.path, setting.new)
        run.stored.add(device.device_id)
        self._swap(Mode.OOS, setup.mode)

    def _swap(self, expected: int, target: int) -> None:
        if (other := swap_target(self.block, int(expected), int(target))) is not None:
            mode = mode_text(leading(other))
            raise OperatorError(f"Someone has put {self.block.name} in {mode}, so this has stopped.")

    def _take_down(self, earlier: list[Setup], is_operated: bool) -> list[str]:
        block, setup = self.block, self.setup
        target = block.target_mode()
        if target == Mode.OOS or not (is_operated or target not in (setup.mode, setup.found)):
            return setups.undo(block.device, keep=len(earlier))
        setups.try_to_save(block.device, [*earlier, replace(setup, is_kept=True)])
        if not setups.standing(block.device, tidy=True):
            return [f"{block.name} stays in service, because someone has taken it over."]
        return [f"{block.name} stays set up, because someone is using it. `fbconfig recover` undoes that."]


def plan_bench(session: Session, block: LiveBlock, mode: Mode, channel: int | None = None) -> Bench | None:
    """Plan what makes a block run in this mode, or return None if it runs already.

    A transducer block needs only its mode, and that of the resource block.
    """
    device, wiring = block.device, Wiring(session)
    if runs(block):
        if channel not in (None, State(block, block.name, {}).get("CHANNEL")):
            raise RefusedError(f"{block.name} runs already, on channel {block.read_int('CHANNEL')}.")
        return None
    require_unlocked(device)
    busy = next(_at_work(wiring, block), "")
    if block.type.is_function_block:
        needs = Needs(block, mode, channel)
        settings, warnings, steps = needs.settings, needs.warnings, schedule_steps(block, busy)
        slot = needs.channel.transducer if needs.channel else ""
        behind = [b for b in device.blocks.values() if b.type.kind == "TB"]
        behind = [b for b in behind if b.slot == slot or b == behind[0]]
    else:
        settings, warnings, steps, behind = list(permit(block, mode)), [], [], []
    stopped = [b for b in (device.blocks["RB"], *behind) if leading(b.target_mode()) is Mode.OOS]
    if busy and (stopped or not block.type.is_function_block):
        name = (stopped or [block])[0].name
        raise RefusedError(
            f"{name} is out of service, and starting it would start {busy} too. Start it yourself."
        )
    if block.type.is_output and not busy:
        settings += select_readback(device.blocks["RB"])
    for other in stopped:
        settings += permit(other, Mode.Auto)
        settings.append(Setting(other.slot, "MODE_BLK.TARGET", int(other.target_mode()), int(Mode.Auto)))
    if Capability.MANAGEMENT not in session.bus.capabilities and block.type.is_function_block:
        warnings.append(f"This interface cannot schedule, so {block.name} runs only if it is scheduled.")
    version = setups.version_of(device)
    setup = Setup(
        block.slot,
        int(block.target_mode()),
        int(mode),
        settings,
        [each for step in steps if (each := _journalled(block, step)).old != each.new],
        setups.links_of(device),
        [version, version or VERSION],
        is_wired(wiring, block),
    )
    return Bench(session, block, channel, setup, steps, warnings)


def _at_work(wiring: Wiring, block: LiveBlock) -> Iterator[str]:
    """Name the device's other blocks that are in a loop or drive a valve, unless they were set up here."""
    alone = {setup.slot for setup in setups.standing(block.device)}
    for other in block.device.blocks.values():
        is_other = other != block and other.type.is_function_block and other.slot not in alone
        is_on = is_other and leading(other.target_mode()) is not Mode.OOS
        if is_on and (other.type.is_output or not wiring.is_known or is_wired(wiring, other)):
            yield other.name


def _journalled(block: LiveBlock, step: Step) -> Scheduling:
    old = fitted(block.device.read(step.vfd, step.index, step.sub_index), len(step.data))
    is_shared = step.vfd is Vfd.MANAGEMENT and step.index in timing_indices(block.device)
    place = (step.vfd.name, step.index, step.sub_index)
    return Scheduling(list(step.words), *place, old.hex(), step.data.hex(), is_shared)


def plan_run_block(session: Session, name: str, channel: int | None = None) -> Change[Result]:
    """Plan to run a block alone until `plan_undo_run`. An input starts in Auto, and an output in Man."""
    block = find_on_bench(session, name, KINDS, "Running alone")
    title, mode = f"Run {block.name} alone", Mode.Man if block.type.is_output else Mode.Auto
    if not runs(block) and is_wired(Wiring(session), block):
        raise RefusedError(f"{block.name} is wired into a loop. Set its mode, or download the loop.")
    if (bench := plan_bench(session, block, mode, channel)) is None:
        result = Result(f"{block.name} runs already, and needs nothing.")
        return Change(session, title, lambda _: result, is_operators=True)

    def work(run: Run) -> Result:
        bench.start(run, for_good=True)
        return Result(f"{block.name} runs in {mode.name}, until this set-up is undone.")

    moves = [(EffectKind.MOVES, "may move, because it begins to drive its valve")] * block.type.is_output
    edit = BlockEdit(block, effects=[(EffectKind.STARTS, f"is put in {mode.name}"), *moves])
    if block.type.is_output and (busy := next(_at_work(Wiring(session), block), "")):
        edit.driven_in, edit.risk = mode, f"it begins to drive a valve in the device where {busy} is at work"
        edit.effects = edit.effects[:1]
    step = f"{block.name} is set up to run alone, and stays so until you undo that."
    return Change(
        session,
        title,
        work,
        [edit],
        [step],
        bench.writes,
        bench.warnings,
        holds_first=False,
        alters=SCHEDULING,
    )


def plan_undo_run(session: Session, name: str) -> Change[Result]:
    """Plan to undo a block's set-up, and those that were made after it in the same device."""
    block = session.block(name)
    device, title = block.device, f"Undo the set-up of {block.name}"
    standing = setups.standing(device)
    keep = next((number for number, setup in enumerate(standing) if setup.slot == block.slot), None)
    if keep is None:
        result = Result(f"This computer has not set {block.name} up to run alone, so nothing is undone.")
        return Change(session, title, lambda _: result, is_operators=True)
    require_unlocked(device)

    def work(run: Run) -> Result:
        if setups.standing(device) != standing:
            raise RefusedError(f"{device.name} has changed since the plan was made.\nNothing was written.")
        try:
            run.notices += setups.undo(device, keep)
        except FbconfigError as error:
            raise with_message(error, f"{error} Undo the set-up again later.") from None
        run.stored.add(device.device_id)
        return Result(f"{block.name} is as it was found.")

    undone = standing[keep:]
    steps = [f"{device.blocks[each.slot].name} is stopped, and gets its old settings." for each in undone]
    writes = {device.name: setups.undoing_writes(device, undone)}
    return Change(
        session, title, work, list(setups.undoing_edits(device, undone)), steps, writes, alters=SCHEDULING
    )
