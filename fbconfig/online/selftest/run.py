"""Runs every test, on all nodes at once, until they are done or the time is up."""

import logging
import threading
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from fbconfig.errors import BusError, CancelledError, FbconfigError, NoAnswerError
from fbconfig.online.live.audit import read_log
from fbconfig.online.live.concurrent import each
from fbconfig.online.live.device import patiently
from fbconfig.online.live.guard import GuardedBus
from fbconfig.online.live.live_list import Node, identify_all
from fbconfig.online.live.session import Session
from fbconfig.online.selftest.assumptions import (
    BEYOND_READING,
    CONNECTION,
    OF_BUS,
    OF_NODES,
    Assumption,
    Needs,
    On,
    Tested,
)
from fbconfig.online.selftest.results import Check, Evidence, Result, SelfTest, TestedNode, fails, untested
from fbconfig.online.selftest.subject import Subject, Trial, UntestableError
from fbconfig.progress import Progress
from fbconfig.protocol.bus import Bus, Capability, SmState
from fbconfig.protocol.errors import DecodeError, DeviceError, Refusal

_log = logging.getLogger(__name__)

SECONDS = 55
"""No read is begun after this, so that the test ends within about a minute."""
_NO_DEVICE = "No device with a permanent address could be read."


def run_selftest(session: Session, progress: Progress | None = None, seconds: float = SECONDS) -> SelfTest:
    """Test the assumptions. Whatever the session may do, the tests get a bus that refuses every write."""
    given = session.bus
    bus = given.as_visitor() if isinstance(given, GuardedBus) else GuardedBus(given, read_only=True)
    started = bus.now()
    try:
        nodes = identify_all(bus)
    except (BusError, DeviceError) as error:
        return replace(not_connected(bus.url, error), simulated=bus.simulated)
    audit = [record for record in read_log() if record.bus == bus.url]
    reading = Session(bus, session.library, session.segment)
    run = _Run(Trial(reading, nodes, audit, started + seconds, progress or Progress()))
    tested = run.test_all()
    any_device = any(_can_be_read(node) and not node.is_host for node in nodes)

    def lacking(assumption: Assumption[Any]) -> str:
        if not _has(bus, assumption.needs):
            return assumption.needs.value
        return assumption.lacking if any_device or assumption in OF_BUS else _NO_DEVICE

    checks = _checks(run.evidence, lacking)
    return SelfTest(bus.url, checks, bus.simulated, bus.now() - started, tested, run.bus_failure)


def not_connected(url: str, error: FbconfigError) -> SelfTest:
    """Return the results for a bus that could not be opened, which are worth a report too."""
    checks = _checks({CONNECTION: [fails(str(error))]}, lambda _: "There is no connection.")
    return SelfTest(url, checks, bus_failure=str(error))


def _has(bus: Bus, needs: Needs) -> bool:
    if needs is Needs.FDA:
        return bus.driver.speaks_fda
    return needs is Needs.NOTHING or Capability.MANAGEMENT in bus.capabilities


def _checks(
    evidence: Mapping[str, Sequence[Evidence]], lacking: Callable[[Assumption[Any]], str]
) -> tuple[Check, ...]:
    tested = [
        Check.of(one.name, one.words, evidence.get(one.name, ()), lacking(one))
        for assumptions in (OF_BUS, OF_NODES)
        for one in assumptions
    ]
    return (*tested, *(Check.of(name, words, (), why) for name, words, why in BEYOND_READING))


class _Run:
    def __init__(self, trial: Trial) -> None:
        self._trial, self._bus = trial, trial.session.bus
        self.evidence: dict[str, list[Evidence]] = defaultdict(list)
        self.bus_failure = ""
        self._samples: dict[object, Subject] = {}
        """The first device of each type."""
        self._lock = threading.Lock()

    def test_all(self) -> tuple[TestedNode, ...]:
        for assumption in OF_BUS:
            self.evidence[assumption.name] += self._tried(assumption, self._trial)
        subjects = [Subject(self._trial, node) for node in self._trial.nodes if _can_be_read(node)]
        for found in each(subjects, self._test_node):
            for name, evidence in found.items():
                self.evidence[name] += evidence
        by_address = {subject.address: subject for subject in subjects}
        return tuple(_described(node, by_address.get(node.address)) for node in self._trial.nodes)

    def _test_node(self, device: Subject) -> dict[str, list[Evidence]]:
        found: dict[str, list[Evidence]] = {}
        for done, assumption in enumerate(OF_NODES):
            self._trial.progress.report(device.name, done, len(OF_NODES), assumption.name)
            failed = [n for n in assumption.after if any(e.result is Result.FAILS for e in found.get(n, ()))]
            if _has(self._bus, assumption.needs) and self._is_for(assumption, device):
                evidence = (
                    [untested(f"It builds on {failed[0]}, which fails.")]
                    if failed
                    else self._tried(assumption, device)
                )
                found[assumption.name] = [replace(e, where=device.name) for e in dict.fromkeys(evidence)]
        self._trial.progress.report(device.name, len(OF_NODES), len(OF_NODES), "done")
        return found

    def _is_for(self, assumption: Assumption[Subject], device: Subject) -> bool:
        if assumption.on is On.NODES:
            return True
        if device.is_host:
            return False
        return assumption.on is On.DEVICES or self._is_sample(device)

    def _is_sample(self, device: Subject) -> bool:
        """A device whose type cannot be read stands for itself."""
        try:
            key: object = (device.make, len(device.blocks))
        except (UntestableError, BusError, DeviceError) as error:
            _log.info("The type of %s is not known: %s", device.name, error)
            return True
        with self._lock:
            return self._samples.setdefault(key, device) is device

    def _tried(self, assumption: Assumption[Tested], tested: Tested) -> list[Evidence]:
        """Keep what a test has seen, also where it could not go on."""
        seen: list[Evidence] = []
        if not _has(self._bus, assumption.needs):
            return seen
        if self.bus_failure:
            return [untested("The bus was lost.")]
        try:
            for evidence in assumption.test(tested):
                seen.append(evidence)
        except CancelledError:
            raise
        except (UntestableError, FbconfigError) as error:
            _log.info("The check %s ends early: %s", assumption.name, error)
            is_against = self._is_misplaced(error) and assumption.locates
            seen.append(fails(str(error)) if is_against else untested(str(error)))
        return seen

    def _is_misplaced(self, error: Exception) -> bool:
        """Tell an object that is garbled or missing from a node or a bus that does not serve."""
        if isinstance(error, DeviceError):
            return error.reason is Refusal.NO_SUCH_OBJECT
        if isinstance(error, DecodeError):
            return True
        return isinstance(error, BusError) and not isinstance(error, NoAnswerError) and not self._is_lost()

    def _is_lost(self) -> bool:
        try:
            patiently(self._bus.live_list)
        except FbconfigError as error:
            self.bus_failure = self.bus_failure or str(error)
        return bool(self.bus_failure)


def _can_be_read(node: Node) -> bool:
    return not node.problem and node.identity.state is SmState.OPERATIONAL


def _described(node: Node, device: Subject | None) -> TestedNode:
    """Only with what the tests have read already."""
    known = vars(device) if device else {}
    make, device_type = known.get("make"), known.get("type")
    return TestedNode(
        node.address, node.tag, node.device_id, str(make or ""), device_type.key if device_type else ""
    )
