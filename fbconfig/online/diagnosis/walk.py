"""The walk: from a block up to its resource and transducer blocks, and along its wires."""

from collections.abc import Iterable

from fbconfig.errors import NoAnswerError
from fbconfig.library.model import Role
from fbconfig.online.diagnosis import hardware, results, stops
from fbconfig.online.diagnosis.causes import Cause, Diagnosis, consequence
from fbconfig.online.diagnosis.notes import notes_on
from fbconfig.online.diagnosis.probe import Probe
from fbconfig.online.diagnosis.protection import idle_protection
from fbconfig.online.diagnosis.reporting import reporting_causes
from fbconfig.online.diagnosis.settings import channel_of
from fbconfig.online.diagnosis.wires import LET_IT_JOIN, Trace, Wires, period_of, shut_out_words
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.session import Session
from fbconfig.project.edits.wiring import return_port
from fbconfig.protocol.datatypes import TICKS_PER_MS, Mode
from fbconfig.protocol.standard import BlockError, Bypass, StatusOption
from fbconfig.protocol.structures import Quality, Status

_NOT_CONNECTED, _NO_COMMUNICATION = 2, (5, 6)
"""Sub-statuses of Bad."""
_INITIATE_FAULT_STATE = 8
_NOT_FOLLOWING = (3, 6, 7)
"""Sub-statuses of Good (cascade): not invited, local override and fault state active."""
_FAULT_STATE_SET = _CLEAR = 2
_SETTLING_CYCLES, _LONGEST_SETTLING = 6, 10.0
_REMOTE_INPUTS = {Mode.RCas: ("RCAS_IN", "RCAS_IN_D"), Mode.ROut: ("ROUT_IN",)}


def diagnose(session: Session, name: str) -> Diagnosis:
    """Find out why a block is not as it should be, by reading only.

    A block that shows no cause may be changing its mode, so it is given a few cycles.
    """
    block = _find(session, name)
    walk = _Walk(session, block)
    if walk.is_unexplained:
        _let_settle(session, block)
        walk = _Walk(session, block)
    return walk.conclusion()


def _find(session: Session, name: str) -> LiveBlock:
    planned = session.segment.blocks.get(name) if session.segment else None
    address = planned.device.address if planned and not session.find_block(name) else None
    if planned and address and (shut_out := shut_out_words(session, address)):
        raise NoAnswerError(
            f"{name} is in {planned.device.tag}, which is not on the live list. {shut_out} {LET_IT_JOIN}"
        )
    return session.block(name)


def diagnose_again(session: Session, name: str) -> Diagnosis:
    """Look at a block again after a remedy's write, when it has had time to follow."""
    _let_settle(session, session.block(name))
    return diagnose(session, name)


def _let_settle(session: Session, block: LiveBlock) -> None:
    period = period_of(block) / TICKS_PER_MS / 1000
    session.bus.sleep(min(_SETTLING_CYCLES * (period or 0.25), _LONGEST_SETTLING))


class _Walk:
    """A cause is added after those that it follows from."""

    def __init__(self, session: Session, block: LiveBlock) -> None:
        self.wires = Wires(session)
        self.start = Probe(session, block, {})
        self._causes: list[Cause] = []
        self._notes: list[str] = []
        self._visited: list[Probe] = []
        self._explain(self.start)

    @property
    def is_unexplained(self) -> bool:
        probe = self.start
        is_bad = bool(probe.output) and not probe.status(probe.output).is_good
        return (probe.actual is not probe.target or is_bad) and not any(c.is_root for c in self._causes)

    def conclusion(self) -> Diagnosis:
        probe = self.start
        output = f", and its {probe.output} is {probe.status(probe.output)}" if probe.output else ""
        state = f"{probe.name} {probe.mode_words}{output}."
        if self.is_unexplained:
            self._causes = [self._unknown(probe, state), *self._causes]
        roots = [cause for cause in self._causes if cause.is_root]
        troubled = (each for each in self._visited if any(c.where.startswith(each.name) for c in roots))
        locks = [stops.write_lock(resource) for resource in dict.fromkeys(each.resource for each in troubled)]
        follow = [cause for cause in self._causes if not cause.is_root]
        tasks = hardware.transducer_tasks(probe) if probe.kind == "TB" else ()
        causes = [*roots, *filter(None, locks), *follow, *tasks, *reporting_causes(probe, self.wires)]
        idle, doubts = idle_protection(probe, self.wires)
        causes += idle
        if not any(locks) and (lock := stops.write_lock(probe.resource)):
            self._notes.append(lock.message)
        notes = dict.fromkeys((*self._notes, *notes_on(probe), *doubts))
        return Diagnosis(probe.name, state, tuple(causes), tuple(notes))

    def _unknown(self, probe: Probe, state: str) -> Cause:
        errors = f" Its BLOCK_ERR is {probe.text('BLOCK_ERR')}." if probe.integer("BLOCK_ERR") else ""
        blind = "" if self.wires.readable else " This interface cannot read wires: give the project too."
        message = f"{state} No cause of that shows in what can be read.{errors}{blind}"
        return Cause(probe.at("MODE_BLK"), message, "Look in the device's manual, or restart the device.")

    def _add(self, *causes: Cause | None) -> bool:
        return self._add_all(filter(None, causes))

    def _add_all(self, causes: Iterable[Cause]) -> bool:
        found = list(causes)
        known = {(cause.where, cause.message) for cause in self._causes}
        self._causes += [cause for cause in found if (cause.where, cause.message) not in known]
        return bool(found)

    def _explain(self, probe: Probe) -> None:
        if probe in self._visited:
            return
        self._visited.append(probe)
        if probe.kind == "RB":
            self._add_all([*hardware.resource_faults(probe), *stops.mode_causes(probe)])
            return
        if resource_stops := probe.resource.is_stopped:
            self._explain(probe.resource)
        if probe.kind == "TB":
            self._transducer(probe, probe.status(probe.output) if probe.output else None, probe.output)
        else:
            self._add_all(stops.function_block_stops(probe, self.wires))
            if not probe.is_stopped:
                self._running(probe)
        if resource_stops:
            message = f"{probe.name} cannot run while {probe.resource.name} is out of service."
            self._add(consequence(probe.at("MODE_BLK"), message))

    def _transducer(self, probe: Probe, status: Status | None, label: str) -> None:
        if probe.has(probe.quirks.flow.rated) and probe is not probe.transducers[0]:
            before = len(self._causes)
            self._explain(probe.transducers[0])
            if len(self._causes) > before:
                status = None
                message = f"{probe.name} works its flow out from the pressure of {probe.transducers[0].name}."
                self._add(consequence(probe.name, message))
        explained = self._add_all([*hardware.transducer_settings(probe), *stops.mode_causes(probe)])
        if not probe.is_stopped:
            explained |= self._add_all(hardware.resource_faults(probe.resource))
            self._add(hardware.transducer_fault(probe, None if explained else status, label))

    def _running(self, probe: Probe) -> None:
        if probe.has("CHANNEL"):
            self._channel(probe)
        if probe.kind == "IS":
            self._selector(probe)
        elif probe.kind == "CS":
            self._control_selector(probe)
        else:
            self._signals(probe)
        for name in (each for each in probe.signals(Role.INPUT) if each.startswith("BKCAL_IN")):
            if probe.actual is Mode.IMan or (probe.kind == "OS" and _is_open(probe, name)):
                self._downstream(probe, name)
        if probe.actual is Mode.LO:
            self._override(probe)
        self._master(probe)
        self._add_all(results.own_causes(probe))

    def _channel(self, probe: Probe) -> None:
        record = probe.first("SIMULATE", "SIMULATE_D")
        if self._add(results.simulation(probe)) or (status := _field_status(probe, record)) is None:
            return
        channel = channel_of(probe)
        behind = [each for each in probe.transducers if channel and each.block.slot == channel.transducer]
        behind = behind or probe.transducers
        stopped = [each for each in behind if each.is_stopped]
        if status.is_good and not stopped:
            return
        for transducer in stopped or behind[:1]:
            self._visited.append(transducer)
            self._transducer(transducer, status, channel.label.lower() if channel else "its value")
        if not behind:
            self._add_all(hardware.resource_faults(probe.resource))
        number = probe.integer("CHANNEL")
        message = f"{probe.name} gets the status {status} from channel {number}, and {probe.mode_words}."
        self._add(consequence(probe.at(probe.output or record or "CHANNEL"), message))

    def _signals(self, probe: Probe) -> None:
        """The inputs that a block computes with."""
        if probe.get("BYPASS") == Bypass.ON:
            return
        inputs = probe.signals(Role.INPUT)
        if probe.kind in ("RA", "ML"):  # IN is only shown
            inputs = [name for name in inputs if name != "IN"]
        main = next((name for name in ("IN", "IN_1", "IN_D1") if name in inputs), "")
        others = [name for name in inputs if name.startswith("IN_") and name != main]
        spare = [name for name in others if not _is_unwired(probe, name)]
        for name in (main, *spare) if main else ():
            if name != main or not (spare and _is_unwired(probe, name)):
                self._input(probe, name)
        if probe.kind == "AR" and probe.is_bad("PRE_OUT") and not any(c.is_root for c in self._causes):
            message = f'"{probe.text("ARITH_TYPE")}" has no result: it divides by 0 or takes a negative root.'
            self._add(Cause(probe.at("PRE_OUT"), message, "Check IN_1 to IN_3, with their biases and gains."))

    def _selector(self, probe: Probe) -> None:
        if probe.status("OUT").is_good:
            return
        good = 0
        for number in range(1, 5):
            name = f"IN_{number}"
            if probe.integer("OP_SELECT.VALUE") == number or not probe.integer(f"DISABLE_{number}.VALUE"):
                good += _is_usable(probe, name)
                if not _is_unwired(probe, name) and probe.integer("OP_SELECT.VALUE") in (0, number):
                    self._input(probe, name)
        if probe.actual is not Mode.Man:
            self._add(results.selection(probe, good))

    def _control_selector(self, probe: Probe) -> None:
        names = [name for name in probe.signals(Role.INPUT) if name.startswith("SEL_")]
        for name in [each for each in names if not _is_unwired(probe, each)] or names[:1]:
            master = self._input(probe, name).source
            is_unheard = probe.actual is Mode.Man and probe.target is Mode.Auto
            if master and (is_unheard or probe.status(name).asks_for_fault_state):
                self._explain(master)

    def _input(self, probe: Probe, name: str) -> Trace:
        """Follow a wire to its source. A source that has stopped is found before the input goes stale."""
        trace, status = self.wires.trace(probe, name), probe.status(name)
        source, where = trace.source, probe.at(name)
        if source is None:
            if not self._add(trace.fault) and not _is_usable(probe, name):
                self._add(self._unwired(probe, name))
            return trace
        runs = self.wires.is_scheduled(source)
        if not runs or source.is_stopped or (trace.output and not source.status(trace.output).is_good):
            self._explain(source)
        elif source.actual is not source.target or source.actual is Mode.Man:
            self._notes.append(f"{source.name}, which feeds {name} of {probe.name}, {source.mode_words}.")
        if runs and status.quality is Quality.BAD and status.sub_status in _NO_COMMUNICATION:
            passed_on = trace.output and source.status(trace.output) == status
            self._add(None if passed_on else self.wires.silence(probe, name, source, trace.stale_limit))
        elif simulation := results.simulation(source):
            self._notes.append(simulation.message)
        if not _is_usable(probe, name):
            sent = source.at(trace.output) if trace.output else source.name
            self._add(
                consequence(where, f"{where} is {status}, from {sent}. {probe.name} {probe.mode_words}.")
            )
        return trace

    def _unwired(self, probe: Probe, name: str) -> Cause | None:
        if not (self.wires.readable or _is_unwired(probe, name)):
            return None
        message = f"{name} of {probe.name} is not wired, and is {probe.status(name)}."
        returning = "the BKCAL_OUT of the block that it drives" if name.startswith("BKCAL") else "an output"
        return Cause(probe.at(name), message, f"Wire {returning} to it in the project, and download.")

    def _downstream(self, probe: Probe, name: str) -> None:
        if name != "BKCAL_IN" and _is_unwired(probe, name):
            is_alone = all(
                _is_unwired(probe, each) for each in ("BKCAL_IN_1", "BKCAL_IN_2") if probe.has(each)
            )
            if not (probe.kind == "OS" and is_alone):
                return
        trace = self._input(probe, name)
        slave = trace.source
        if slave and slave.kind == "SC" and trace.output and not slave.is_stopped:
            slave = self._input(slave, trace.output.replace("OUT", "IN")).source
        if slave is None or slave.is_stopped:
            return
        if slave.target is not Mode.Cas and Mode.Cas & slave.block.type.modes:
            self._visited.append(slave)
            self._add_all(stops.mode_causes(slave, Mode.Cas))
        elif slave.kind == "CS" and slave.target is Mode.Man:
            self._visited.append(slave)
            self._add_all(stops.mode_causes(slave, Mode.Auto))
        else:
            self._explain(slave)
        if not probe.is_bad(name):
            effect = "stays in IMan" if probe.actual is Mode.IMan else "drives only its other output"
            message = f"{probe.name} {effect} while {slave.name} {slave.mode_words}."
            self._add(consequence(probe.at(name), message))

    def _override(self, probe: Probe) -> None:
        if probe.has("TRK_IN_D"):
            trace = self.wires.trace(probe, "TRK_IN_D")
            if probe.is_bad("TRK_IN_D") and trace.is_wired:
                self._input(probe, "TRK_IN_D")
                return
            sent = f", from {trace.source.at(trace.output)}" if trace.source else ""
            message = f"TRK_IN_D is on{sent}, so {probe.name} is in LO and its output follows TRK_VAL."
            self._add(Cause(probe.at("TRK_IN_D"), message, "Clear the condition that asks for tracking."))
        elif probe.resource.get("FAULT_STATE") == _FAULT_STATE_SET:
            resource = probe.resource
            message = f"{resource.name} has set the fault state, which holds {probe.name} in LO."
            fix = "Clear it with CLR_FSTATE, when the valve may move again."
            self._add(Cause(resource.at("FAULT_STATE"), message, fix, resource.remedy("CLR_FSTATE", _CLEAR)))

    def _master(self, probe: Probe) -> None:
        if probe.target in _REMOTE_INPUTS and probe.actual in (Mode.Cas, Mode.Auto, Mode.Man):
            name = probe.first(*_REMOTE_INPUTS[probe.target])
            message = f"No host has initialized and kept writing {name}, so {probe.name} {probe.mode_words}."
            self._add(Cause(probe.at(name), message, "Start the host's application, or choose another mode."))
        name = probe.first("CAS_IN", "CAS_IN_D")
        if probe.target is not Mode.Cas or not name:
            return
        trace, status = self._input(probe, name), probe.status(name)
        master, is_closed = trace.source, probe.actual is Mode.Cas and probe.kind != "OS"
        if master is None or is_closed or status.quality is not Quality.GOOD_CASCADE:
            return
        port = master.first(return_port(trace.output), "BKCAL_IN")
        if status.sub_status == _INITIATE_FAULT_STATE:
            self._explain(master)
            self._add(consequence(probe.at(name), f"{master.name} asks {probe.name} for its fault state."))
        elif probe.actual in (Mode.Auto, Mode.Man) and port:
            self._handshake(probe, master, port)

    def _handshake(self, probe: Probe, master: Probe, port: str) -> None:
        back = self.wires.trace(master, port)
        if back.source and back.source is not probe and back.source.kind in ("AO", "DO", "PID"):
            message = f"{port} of {master.name} comes from {back.source.name}, not from {probe.name}."
            fix = f"Wire BKCAL_OUT of {probe.name} to it in the project, and download."
            self._add(Cause(master.at(port), message, fix))
        elif master.is_bad(port):
            if port != "BKCAL_IN":
                self._input(master, port)
            self._explain(master)
        else:
            return
        message = f"{probe.name} waits for {master.name} to initialize the cascade, and {probe.mode_words}."
        self._add(consequence(probe.at("MODE_BLK"), message))


def _field_status(probe: Probe, record: str) -> Status | None:
    """Return the status that a block gets from its transducer, or the worst of a multiple block's."""
    if record:
        return Status.of(probe.integer(f"{record}.TRANSDUCER_STATUS"))
    if probe.kind in ("MAO", "MDO") and probe.has_error(BlockError.OUTPUT_FAILURE):
        return Status.of(0)
    points = probe.signals(Role.OUTPUT) if probe.kind in ("MAI", "MDI") else ()
    return min(map(probe.status, points), key=lambda status: status.quality, default=None)


def _is_open(probe: Probe, name: str) -> bool:
    """Tell from a back calculation whether the block that sends it does not follow."""
    return probe.is_bad(name) or probe.status(name).sub_status in _NOT_FOLLOWING


def _is_unwired(probe: Probe, name: str) -> bool:
    return probe.is_bad(name) and probe.status(name).sub_status == _NOT_CONNECTED


def _is_usable(probe: Probe, name: str) -> bool:
    quality = probe.status(name).quality
    takes_uncertain = (name != "IN" and probe.kind not in ("IS", "RA", "BG")) or probe.option(
        "STATUS_OPTS", StatusOption.USE_UNCERTAIN
    )
    return quality >= Quality.GOOD or (quality is Quality.UNCERTAIN and takes_uncertain)
