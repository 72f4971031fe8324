"""The values that the project gives a device, for its menus."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from fbconfig.errors import FbconfigError, InputError
from fbconfig.library.model import BlockType
from fbconfig.online.menus.acting import Actor, Changes
from fbconfig.online.menus.reading import Job, Rounds
from fbconfig.online.menus.sheet import Key, Sheet, Spot
from fbconfig.project.edits import find_segment, with_segment
from fbconfig.project.model import Project
from fbconfig.protocol.datatypes import Value
from fbconfig.words import counted
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.menus.side import Side, T
from fbconfig_app.gui.parameters.project_values import BlockValues, with_values


class ProjectSide(Side):
    def __init__(self, workbench: Workbench, owner: QWidget) -> None:
        super().__init__(workbench, owner)
        self._blocks: dict[str, BlockValues] = {}
        self._rounds: Rounds | None = None
        self._resolved: object = None

    def follow(self, segment: str, tag: str) -> None:
        """Take the values that the project now gives a device."""
        resolved = self.workbench.document.resolved(segment)
        device = next((each for each in resolved.devices if each.device.tag == tag), None)
        if resolved is self._resolved and tag == self.name:
            return
        types = [block.type for block in device.blocks.values()] if device else []
        if self.sheet and (not device or self.sheet.device_type is not device.type):
            self.drop("The device's type has changed.")
        self._resolved, self.name = resolved, tag
        if device is None:
            return
        sheet = self.sheet = self.sheet or Sheet(device.type, types)
        sheet.blocks = {block.slot: block for block in types}
        self._blocks = {slot: BlockValues.of(resolved, block.name) for slot, block in device.blocks.items()}
        sheet.headers = {slot: {"BLOCK_TAG": block.block.tag} for slot, block in device.blocks.items()}
        keys = tuple(Key(slot, name) for slot, block in self._blocks.items() for name in block.expected)
        batch = Job(keys).run(sheet, self._read)
        sheet.held, sheet.problems, self._rounds = batch.values, batch.problems, Rounds(sheet)

    def is_own(self, spot: Spot) -> bool:
        line = self.sheet.plain_line(spot) if self.sheet else None
        return line is not None and line.within(self._blocks[spot.slot].downloaded) is not None

    def fetch(self, seconds: float) -> None:
        if self.sheet and self._rounds and (moments := self._rounds.missing().moments):
            self._rounds.take(batch := Job(moments=moments).run(self.sheet, self._read))
            self._say(batch.notices)
            self.changed.emit()

    def act(self, work: Callable[[Actor], T], done: Callable[[T], object]) -> None:
        if self.sheet:
            actor = Actor(self.sheet, self._read)
            try:
                self._finish(actor, done, work(actor))
            except FbconfigError as error:
                self._refused(error)

    def send(self, changes: Changes, sent: Callable[[], object]) -> None:
        def change(project: Project) -> Project:
            for slot, lines in changes.items():
                values = self._blocks[slot]
                segment = with_values(find_segment(project, values.segment), values.block, lines)
                project = with_segment(project, segment)
            return project

        count = sum(map(len, changes.values()))
        self.workbench.document.edit(f"Set {counted(count, 'value')} of {self.name}", change)
        sent()

    def _read(self, block: BlockType, name: str) -> Value:
        value = self._blocks[block.slot].expected.get(name)
        if value is None:
            raise InputError(f"The project has no value for {name}, and the device is offline.")
        return {k: v for k, v in value.items() if k != "ACTUAL"} if isinstance(value, dict) else value
