"""Creating and deleting blocks, the write lock, and restarts."""

from functools import partial

from PySide6.QtWidgets import QCheckBox

from fbconfig.errors import InputError
from fbconfig.library.values.values import to_text
from fbconfig.online.download.instantiate import plan_delete_block, plan_instantiate
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.lookup import find_device
from fbconfig.online.live.session import Session
from fbconfig.online.maintenance.restart import RestartKind, plan_restart
from fbconfig.online.maintenance.write_lock import plan_write_lock
from fbconfig.protocol.records import mode_text
from fbconfig.protocol.standard import WriteLock
from fbconfig_app.gui.maintenance.form import Form, Plan

ALLOW_ASSUMED = "Allow on real hardware, where this is untried"


class InstantiateForm(Form):
    INTRO = (
        "Creates a further function block in a device that can instantiate it, and adds it to the project."
    )
    NONE = "No device on this bus can instantiate blocks, as far as its files say."
    ON_DEVICE = True

    def __init__(self) -> None:
        super().__init__()
        self.kind = self.add_choice("Kind", {})
        self.assumed = QCheckBox(ALLOW_ASSUMED)
        self.rows.addRow("", self.assumed)

    @staticmethod
    def offers(block: LiveBlock) -> bool:
        return bool(block.device.type and block.device.type.instantiable)

    @staticmethod
    def present(session: Session, name: str) -> tuple[str, dict[str, str]]:
        device = find_device(session, name)
        slots = ", ".join(slot for slot, block in device.blocks.items() if block.type.is_function_block)
        templates = device.type.instantiable if device.type else ()
        return f"Has {slots}.", {each.kind: f"{each.kind}: {each.label}" for each in templates}

    def show_present(self, present: tuple[str, dict[str, str]]) -> None:
        text, kinds = present
        self.now.setText(text)
        if list(kinds) != [self.kind.itemData(place) for place in range(self.kind.count())]:
            self.kind.clear()
            for kind, label in kinds.items():
                self.kind.addItem(label, kind)

    def plan(self) -> Plan:
        if not (kind := self.kind.currentData()):
            raise InputError("Choose the kind of block.")
        return partial(plan_instantiate, name=self.name, kind=kind, allow_assumed=self.assumed.isChecked())


class DeleteBlockForm(Form):
    INTRO = (
        "Deletes an instantiated block that is neither wired nor scheduled, in the device and the project."
    )
    NONE = "No device on this bus has an instantiated block."

    def __init__(self) -> None:
        super().__init__()
        self.assumed = QCheckBox(ALLOW_ASSUMED)
        self.rows.addRow("", self.assumed)

    @staticmethod
    def offers(block: LiveBlock) -> bool:
        known = block.device.type
        return bool(known and known.instantiable and block.slot not in known.by_slot)

    @staticmethod
    def present(session: Session, name: str) -> str:
        return f"In {mode_text(session.block(name).read_int('MODE_BLK.ACTUAL'))}."

    def plan(self) -> Plan:
        return partial(plan_delete_block, name=self.name, allow_assumed=self.assumed.isChecked())


class WriteLockForm(Form):
    INTRO = "A locked device refuses every change of its blocks, from any host. Its loops run on."
    NONE = "There is no device on this bus."
    ON_DEVICE = True

    def __init__(self) -> None:
        super().__init__()
        self.state = self.add_choice("Write lock", {"on": "Put it on", "off": "Take it off"})

    @staticmethod
    def present(session: Session, name: str) -> str:
        return (
            "Locked."
            if find_device(session, name).blocks["RB"].read("WRITE_LOCK") == WriteLock.LOCKED
            else "Not locked."
        )

    def plan(self) -> Plan:
        return partial(plan_write_lock, name=self.name, lock=self.state.currentData() == "on")


class RestartForm(Form):
    INTRO = "Restarts a device. Before it gets its factory defaults, its settings are saved in a backup."
    NONE = WriteLockForm.NONE
    ON_DEVICE = True

    def __init__(self) -> None:
        super().__init__()
        kinds: dict[str, str] = {
            RestartKind.RESOURCE: "Resource: drop alarms and live values",
            RestartKind.PROCESSOR: "Processor: as after a power cut",
            RestartKind.DEFAULTS: "Factory defaults: lose all block settings",
        }
        self.kind = self.add_choice("Restart", kinds)
        self.who = self.add_who()

    @staticmethod
    def present(session: Session, name: str) -> str:
        resource = find_device(session, name).blocks["RB"]
        return f"Resource state: {to_text(resource.parameter('RS_STATE'), resource.read('RS_STATE'))}."

    def plan(self) -> Plan:
        return partial(
            plan_restart, name=self.name, kind=RestartKind(self.kind.currentData()), who=self.who.text()
        )
