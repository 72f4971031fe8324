"""Controls that are bound to something in the simulator, and follow it when it changes otherwise."""

import math
from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QCheckBox, QFormLayout, QWidget

from fbconfig_app.gui.widgets import Label, NumberField, literal, tooltip


class Part(QWidget):
    """A form whose rows `follow` the simulator."""

    def __init__(self) -> None:
        super().__init__()
        self.form = QFormLayout(self, horizontalSpacing=10, verticalSpacing=5)
        self.form.setContentsMargins(0, 0, 0, 0)
        self.form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self._followers: list[Callable[[], object]] = []

    def follow(self) -> None:
        for follower in self._followers:
            follower()

    def heading(self, text: str) -> None:
        self.form.addRow(Label(text, "muted", wrap=True))

    def reading(self, name: str, text: Callable[[], str]) -> None:
        label = Label()
        label.setAccessibleName(name)
        label.setMinimumWidth(1)
        self.form.addRow(Label(name), label)
        self._followers.append(lambda: label.setText(text()))

    def switch(
        self, name: str, get: Callable[[], bool], put: Callable[[bool], object], tip: str = ""
    ) -> None:
        box = QCheckBox(literal(name))
        box.setToolTip(tooltip(tip))
        box.clicked.connect(lambda: put(box.isChecked()))
        self.form.addRow(box)
        self._followers.append(lambda: box.setChecked(get()))

    def setting(self, name: str, owner: object, attribute: str, tip: str, minimum: float = -math.inf) -> None:
        field = NumberField(name, minimum=minimum)
        self.number(name, field, partial(getattr, owner, attribute), partial(setattr, owner, attribute), tip)

    def number(
        self,
        name: str,
        field: NumberField,
        get: Callable[[], float | None],
        put: Callable[..., object],
        tip: str,
    ) -> None:
        def follow() -> None:
            if not field.hasFocus():
                field.set_value(get())

        label = Label(name)
        label.setToolTip(tooltip(tip))
        label.setBuddy(field)
        field.committed.connect(put)
        self.form.addRow(label, field)
        self._followers.append(follow)
