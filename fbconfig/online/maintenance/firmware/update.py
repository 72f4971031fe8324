"""The work of a firmware download: save, prepare, transfer, activate, verify and restore."""

import logging
from dataclasses import replace
from functools import partial

from fbconfig.errors import CancelledError, FbconfigError, NoAnswerError, RefusedError
from fbconfig.library.quirks import quirks_of_device_id
from fbconfig.library.values.plain import Plain
from fbconfig.online.change.change import Result
from fbconfig.online.change.effects import Consent
from fbconfig.online.change.executor import Run
from fbconfig.online.commissioning.addressing import give_identity
from fbconfig.online.live import audit
from fbconfig.online.live.device import ATTEMPTS, LiveDevice, patiently
from fbconfig.online.live.modes import with_message
from fbconfig.online.maintenance.firmware import carry_over
from fbconfig.online.maintenance.firmware.agent import SPARE_SECONDS, Agent, agents, has_blocks
from fbconfig.online.maintenance.firmware.file import FirmwareFile, same_software, software_words
from fbconfig.progress import Progress
from fbconfig.project.model import WorkRecord
from fbconfig.protocol.bus import DEFAULT_ADDRESSES, Identity
from fbconfig.protocol.errors import DeviceError
from fbconfig.protocol.software_download import Command, DomainHeader, State
from fbconfig.words import address_text

_log = logging.getLogger(__name__)


class Update:
    def __init__(self, run: Run, agent: Agent, file: FirmwareFile, who: str) -> None:
        self._run, self._session, self._agent, self._file = run, run.session, agent, file
        self._who, self._progress = who, run.progress
        self._was = agent.device
        self._name, self._bus = self._was.name, run.bus
        self._keeps_running = agent.properties.download_class == 1
        self._blocks = [edit.block for edit in run.change.edits]
        run.way_on = "When its input is right again, `fbconfig recover` puts that back."
        self._saved: carry_over.Saved | None = None
        self._notices: list[str] = []
        self._whole = True
        """Every setting is back, so its values can be trusted."""
        self._sent = 0
        self._old = DomainHeader()

    def carry_out(self) -> Result:
        """Carry the download out.

        A refusal gives a failed result with its record. A cancel and a bus failure are raised.
        """
        self._old = self._agent.running()
        self._save()
        try:
            self._load()
        except FbconfigError as error:
            return self._failed(error, self._withdraw())
        try:
            self._activate()
            self._restore()
        except FbconfigError as error:
            return self._failed(error, self._way_on())
        finally:
            self._session.forget()
        if self._file.header.device_revision != self._old.device_revision:
            self._notices.append("Change the device's type in the project to the new revision.")
        text = f"{self._name} runs {software_words(self._file.header)}."
        return self._result([text, *self._notices], passed=self._whole)

    def _say(self, text: str) -> None:
        self._progress.report(self._name, self._sent, len(self._file.data), text)

    def _save(self) -> None:
        if has_blocks(self._was):
            self._say("Saving its settings")
            self._saved = carry_over.save(self._was)

    def _hold(self) -> None:
        """By the wires and modes as they are now, which may be long after the plan.

        A device that returns with its factory's scales publishes a good but wrong value, so what depends on
        it stays held until its settings are back.
        """
        self._say("Holding the valves")
        self._run.hold(afresh=True)
        if self._keeps_running or self._run.consent is Consent.LEAVE_MANUAL:
            self._save()  # the operator has had the loops all this time, or a valve is to stay in Man
        self._run.half_written.update(self._blocks)

    def _load(self) -> None:
        """Everything before the activation. It can be cancelled."""
        self._progress.check()
        if not self._keeps_running:
            self._hold()
        for attempt in range(1, ATTEMPTS + 1):
            self._sent = 0
            self._say("Preparing")
            self._agent.prepare(self._progress.check)
            try:
                self._agent.transfer(self._file.data, self._sending)
                break
            except NoAnswerError as error:
                _log.info("Attempt %d of the transfer to %s broke off: %s", attempt, self._name, error)
                if attempt == ATTEMPTS:
                    raise NoAnswerError(
                        f"The transfer to {self._name} broke off {ATTEMPTS} times. Look for noise on the bus."
                    ) from None
        self._sent = len(self._file.data)
        if not same_software(received := self._agent.received(), self._file.header):
            raise RefusedError(f"{self._name} says that it has received {software_words(received)}.")
        if self._keeps_running:
            self._hold()
        self._progress.check()

    def _sending(self, sent: int) -> None:
        self._sent = sent
        self._say("Transferring")
        self._run.check()

    def _withdraw(self) -> list[str]:
        """Leave it with its old software, and say how things stand."""
        self._say("Cancelling")
        try:
            self._agent.cancel()
            if not self._keeps_running:
                self._rejoin()
                self._restore()
        except FbconfigError as error:
            return [f"The download could not be closed: {error}", *self._way_on()]
        finally:
            if self._keeps_running:
                self._run.half_written.clear()
            self._session.forget()
        return [f"{self._name} keeps {software_words(self._old)}.", *self._notices]

    def _activate(self) -> None:
        self._say("Activating")
        for _ in range(ATTEMPTS):
            self._agent.command(Command.ACTIVATE)
            self._rejoin()
            if (found := self._agent.descriptor()).state != State.OK:
                break  # else the command never reached it
        self._say("Verifying")
        running = self._agent.running()
        if found.state != State.NOT_READY or found.error_code:
            raise RefusedError(f"{self._name} did not activate the software: {self._agent.words(found)}.")
        if not same_software(running, self._file.header):
            raise RefusedError(f"{self._name} came back with {software_words(running)}, not the file's.")

    def _rejoin(self) -> None:
        """Wait until it has restarted, and give it its tag and address again if it has lost them."""
        seconds = self._agent.properties.activation_delay + SPARE_SECONDS
        self._bus.wait_until(self._has_restarted, seconds, poll=1)
        found = self._find()
        if found is None:
            raise NoAnswerError(f"{self._name} has not come back in {seconds} s. Do not switch it off.")
        if found.device_id != self._was.device_id:
            raise RefusedError(
                f"{self._name} came back as {found.device_id} at {address_text(found.address)}: "
                "the download failed. "
                "Give it a tag and a permanent address, and download the file again."
            )
        if found != self._was.identity:
            self._say("Setting its tag and address")
            give_identity(self._session, found.device_id, self._was.tag, self._was.address)
        self._session.forget()
        self._agent = self._same_domain(self._session.device_at(self._was.address))

    def _has_restarted(self) -> bool:
        try:
            if (found := self._find()) and found != self._was.identity:
                return True
            return bool(found) and self._agent.descriptor().state != State.OK
        except (NoAnswerError, DeviceError) as error:
            _log.info("%s is not back yet: %s", self._name, error)
        return False

    def _find(self) -> Identity | None:
        """At its own address or a default one."""
        own = self._was.device_id
        ending = quirks_of_device_id(own).firmware.failed_id_ending
        for address in sorted({self._was.address, *DEFAULT_ADDRESSES} & {*patiently(self._bus.live_list)}):
            try:
                found = patiently(partial(self._bus.identify, address))
                failed = (
                    bool(ending) and found.device_id.endswith(ending) and found.device_id[:10] == own[:10]
                )
                if found.device_id == own or failed:
                    return found
            except (NoAnswerError, DeviceError) as error:
                _log.info("The node at %s is passed over: %s", address_text(address), error)
        return None

    def _same_domain(self, device: LiveDevice) -> Agent:
        """New software may keep its objects elsewhere."""
        for agent in agents(device):
            if agent.descriptor().domain_name.upper() == self._old.domain_name.upper():
                return replace(agent, error_texts=agent.error_texts or self._agent.error_texts)
        raise RefusedError(f"{self._name} no longer has the domain {self._old.domain_name}.")

    def _restore(self) -> None:
        """Never cancelled: finishing is safer."""
        if self._saved is None:
            self._notices.append("It had no settings to save. Download the project, or restore a backup.")
            return
        steps = Progress(lambda _task, _done, _total, text: self._say(f"Restoring: {text}"))
        restored = carry_over.restore(self._session, self._agent.device, self._saved, steps)
        notices = [each for each in restored.notices if "IMan" not in each]  # it is, while its valve is held
        back = f"are restored and verified ({restored.writes} writes)" if restored.writes else "are unchanged"
        self._notices += [f"Its {'other ' * bool(restored.lost)}settings {back}.", *notices]
        if restored.lost:
            self._notices.append(f"Not restored: {', '.join(restored.lost)}. See {self._saved.path}.")
            self._whole = False
            return
        self._run.half_written.clear()

    def _way_on(self) -> list[str]:
        if self._saved is None:
            return []
        return [f"Its settings are in {self._saved.path}. Restore them, or download the project."]

    def _failed(self, error: FbconfigError, more: list[str]) -> Result:
        sentences = [str(error), *more]
        if isinstance(error, RefusedError) and not isinstance(error, CancelledError):
            return self._result(sentences, passed=False)
        raise with_message(error, " ".join(sentences)) from None

    def _result(self, sentences: list[str], passed: bool) -> Result:
        self._say("Waiting for the measurement")
        self._run.release(unsafe=self._run.half_written)
        text = " ".join(sentences)
        details: dict[str, Plain] = {
            "from": software_words(self._old),
            "to": software_words(self._file.header),
            "file": self._file.name,
            "sha256": self._file.sha256,
            "device id": self._was.device_id,
        }
        if not passed:
            details["outcome"] = text
        if self._bus.simulated:
            details["bus"] = "the simulator, not a real device"
        result = "passed" if passed else "failed"
        record = WorkRecord("firmware", self._name, audit.now(), self._who or audit.who(), result, details)
        return Result(text, passed, record=record)
