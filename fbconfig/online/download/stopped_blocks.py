"""Stops blocks for a download and starts them again, and knows at every moment which are left stopped."""

import logging
from functools import partial

from fbconfig.errors import FbconfigError, NoAnswerError, RefusedError
from fbconfig.library.values.values import to_text
from fbconfig.online.download import journal
from fbconfig.online.download.journal import Unfinished
from fbconfig.online.download.model import DevicePlan, Plan, Service
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.concurrent import each
from fbconfig.online.live.device import patiently
from fbconfig.online.live.modes import SETTLING_SECONDS, set_target
from fbconfig.online.live.settings import operators_names, operators_values
from fbconfig.protocol.bus import Bus
from fbconfig.protocol.datatypes import Mode, Value, as_members
from fbconfig.protocol.errors import DeviceError
from fbconfig.protocol.records import leading, mode_text

_log = logging.getLogger(__name__)


def moves_a_valve(service: Service) -> bool:
    return service.block.type.is_output


class Servicing:
    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._stopped = [service for service in plan.services if service.stop is None and service.final]
        """Those that are, or may be, in a mode that is not their final one."""
        self._kept: dict[LiveBlock, tuple[int, dict[str, Value]]] = {}
        self.extra_writes = 0

    def note_operating_values(self, plan: DevicePlan) -> None:
        """Before anything stops: a setpoint may track while its loop is open, and an output initialises."""
        entries = {}
        for service in plan.services:
            block, final = service.block, service.final
            if final is None:
                continue
            if not service.resumes:
                given, names = service.goal.settings.operating, operators_names(block, final)
                if values := {name: given[name].value for name in names if name in given}:
                    self._kept[block] = final, values
                continue
            values = dict(service.values) or operators_values(block, final)
            self._kept[block] = final, values
            tags = [block.tag, service.goal.tag or block.tag, block.place_tag]
            entries[block.slot] = Unfinished(int(service.stop or service.found), final, values, tags)
        for block in self._plan.watched:
            if block.device is plan.device:
                target = block.target_mode()
                self._kept[block] = target, operators_values(block, target)
        journal.update(plan.device, entries)

    def stop(self, service: Service) -> None:
        if service.stop:
            if service.final:
                self._stopped.append(service)
            set_target(service.block, service.stop)

    def start(self, service: Service) -> None:
        block = service.block
        for name, value in service.values.items():
            patiently(partial(block.write, name, value))
        if service.final is not None:
            self._set(service, service.final)
        journal.update(block.device, {block.slot: None})

    def _set(self, service: Service, target: int) -> None:
        set_target(service.block, target)
        if (held := service.block.target_mode()) != target and leading(held) in (Mode.OOS, service.stop):
            raise RefusedError(
                f"{service.goal.name} took the target {mode_text(target)}, but does not keep it."
            )
        self._stopped = [other for other in self._stopped if other is not service]

    def put_back_untouched(self, touched: set[LiveBlock]) -> None:
        """After a failure. A block that was written to stays stopped: it is neither the old nor the new."""

        def put_back(services: list[Service]) -> None:
            try:
                for service in services:
                    self._set(service, service.found)
                    journal.update(service.block.device, {service.block.slot: None})
            except FbconfigError as error:
                _log.info("A block is not put back: %s", error)

        untouched = [s for s in self._stopped if s.stop and s.block not in touched]
        devices = {service.block.device for service in untouched}
        each(([s for s in untouched if s.block.device is device] for device in devices), put_back)

    def left_stopped(self) -> str:
        """A sentence for the user."""
        left = list(self._stopped)
        sentences = [
            f"Left {words}: {', '.join(names)}."
            for mode, words in ((Mode.OOS, "out of service"), (Mode.Man, "in Man"))
            if (names := sorted({s.goal.name for s in left if leading(s.stop or s.found) is mode}))
        ]
        return " ".join(sentences) or "No block is left out of service."

    def settle(self, bus: Bus) -> list[str]:
        """Wait a little for the actual modes, then undo what blocks did to themselves. Gives notices."""
        blocks = {
            s.block: s.goal.name for s in self._plan.services if s.final and leading(s.final) is not Mode.OOS
        }
        targets = {s.block: s.final for s in self._plan.services}
        waiting: dict[LiveBlock, int] = dict.fromkeys(blocks, 0)

        def look(device_blocks: list[LiveBlock]) -> None:
            for block in device_blocks:
                waiting[block] = block.read_modes().actual

        def have_settled() -> bool:
            devices = {block.device for block in waiting}
            each(([block for block in waiting if block.device is device] for device in devices), look)
            for block, actual in list(waiting.items()):
                if actual == leading(targets[block] or 0):
                    del waiting[block]
            return not waiting

        cycles = max((plan.goal.timing.macrocycle for plan in self._plan.devices), default=0) / 32_000
        bus.wait_until(have_settled, min(3 + 8 * cycles, SETTLING_SECONDS), poll=0.5)
        notices = [notice for block, kept in self._kept.items() for notice in self._undo_drift(block, *kept)]
        return notices + [
            f"{blocks[block]} is still in {mode_text(actual)}. If it stays so, ask `fbconfig why`."
            for block, actual in waiting.items()
        ]

    def _undo_drift(self, block: LiveBlock, target: int, values: dict[str, Value]) -> list[str]:
        notices = []
        if block.target_mode() != target:
            self.extra_writes += 1
            set_target(block, target)
            notices.append(f"{block.name} had shed its target meanwhile, and is back in {mode_text(target)}.")
        for name, value in values.items():
            if any(
                block.read(f"{name}.{member}") != part
                for member, part in as_members(value).items()
                if member != "STATUS"
            ):
                self.extra_writes += 1
                try:
                    block.write(name, value)
                except (DeviceError, NoAnswerError) as error:
                    text = to_text(block.parameter(name), value)
                    notices.append(f"{block.name}.{name} moved, and is not back at {text}. {error}")
        return notices
