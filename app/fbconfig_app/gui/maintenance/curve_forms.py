"""A tank's level polynomial and a characterizer's curve, each with its plot."""

import math
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QPlainTextEdit

from fbconfig.design import curves
from fbconfig.design.curves import LevelFit, Points
from fbconfig.errors import InputError
from fbconfig.library.formats.textfiles import read_text
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.session import Session
from fbconfig.online.maintenance.characterizer import CURVE_POINTS, plan_curve, read_curve
from fbconfig.online.maintenance.tank_level import fit_warnings, fit_words, plan_tank_level
from fbconfig.protocol.datatypes import as_elements, as_float
from fbconfig.words import counted
from fbconfig_app.gui.maintenance.form import Form, Plan, RangeField
from fbconfig_app.gui.widgets import Label, button, column, row, set_look
from fbconfig_app.gui.widgets.curve_plot import CurvePlot

SHAPES = {shape: shape.replace("-", " ").capitalize() for shape in curves.SHAPES}


class PointsForm(Form):
    """Points from a tank's shape, or typed, pasted or loaded as two columns."""

    def __init__(self, axes: tuple[str, str], shape_points: int, example: str) -> None:
        super().__init__()
        self._held: Points = ()
        self._shape_points = shape_points
        self.plot = CurvePlot(*axes)
        self.shape = self.add_choice("Shape", {"": "From the points below", **SHAPES})
        self.points = QPlainTextEdit(placeholderText=example, tabChangesFocus=True)
        self.points.setAccessibleName("Points")
        self.points.setFixedHeight(96)
        self.verdict = Label("", "muted", wrap=True)
        self.rows.addRow("Points", row(self.points, column(button("Load…", self._load), None)))
        self.rows.addRow("", self.verdict)
        self.shape.currentIndexChanged.connect(self._preview)
        self.points.textChanged.connect(self._typed)

    @property
    def beside(self) -> CurvePlot:
        return self.plot

    def given(self) -> Points:
        if shape := self.shape.currentData():
            return curves.shape_points(shape, self._shape_points)
        return curves.parse_points(self.points.toPlainText(), "Points")

    def outcome(self, points: Points) -> tuple[Points, str]:
        """Return the curve that these points give, and what to say of it."""
        raise NotImplementedError

    def show_present(self, present: tuple[str, Points]) -> None:
        text, held = present
        self.now.setText(text)
        if held != self._held:
            self._held = held
            self._preview()

    def _typed(self) -> None:
        self.shape.setCurrentIndex(0)
        self._preview()

    def _preview(self) -> None:
        given: Points = ()
        new: Points = ()
        text, look = "", "muted"
        if self.shape.currentData() or self.points.toPlainText().strip():
            try:
                new, text = self.outcome(given := self.given())
            except InputError as error:
                given, text, look = (), str(error), "error"
        self._say(text, look)
        self.plot.show_curves(new, given if len(given) != curves.FIT_POINTS else given[::10], self._held)

    def _say(self, text: str, look: str) -> None:
        self.verdict.setText(text)
        set_look(self.verdict, look)

    def _load(self) -> None:
        name, _ = QFileDialog.getOpenFileName(
            self, "Load points", "", "Tables (*.csv *.txt *.tsv);;All files (*)"
        )
        if name:
            try:
                self.points.setPlainText(read_text(Path(name)))
            except InputError as error:
                self._say(str(error), "error")


class TankLevelForm(PointsForm):
    INTRO = "Fits the polynomial that turns a tank's level into its volume, and gives it to the transmitter."
    NONE = "No transducer block on this bus has a level polynomial."

    def __init__(self) -> None:
        super().__init__(("Level, %", "Volume, %"), curves.FIT_POINTS, "A level and its volume on each line")
        self.pressures = RangeField("The tank's pressure", ("empty", "full"))
        self.rows.addRow("Pressures", self.pressures)

    @staticmethod
    def offers(block: LiveBlock) -> bool:
        return block.type.kind == "TB" and block.device.quirks.level.coefficients in block.type.by_name

    @staticmethod
    def present(session: Session, name: str) -> tuple[str, Points]:
        block = session.block(name)
        level = block.device.quirks.level
        coefficients = tuple(map(as_float, as_elements(block.read(level.coefficients))))
        usable = any(coefficients) and all(map(math.isfinite, coefficients))
        curve = LevelFit(coefficients, ()).curve if usable else ()
        return f"Empty to full is {block.read_scale(level.scale)}.", curve

    def outcome(self, points: Points) -> tuple[Points, str]:
        fit = curves.fit_level(points)
        return fit.curve, " ".join([fit_words(fit), *fit_warnings(fit)])

    def given(self) -> Points:
        return curves.fit_level(super().given()).points

    def plan(self) -> Plan:
        fit = curves.fit_level(self.given())
        return partial(plan_tank_level, name=self.name, fit=fit, pressures=self.pressures.value())


class CurveForm(PointsForm):
    INTRO = f"Gives a signal characterizer its curve: up to {CURVE_POINTS} points, with x rising."
    NONE = "No device on this bus has a signal characterizer (SC) block."

    def __init__(self) -> None:
        super().__init__(("x", "y"), CURVE_POINTS, "An x and its y on each line")
        self.rows.addRow("", row(button("Start from the device's curve", self._take_held), None))

    @staticmethod
    def offers(block: LiveBlock) -> bool:
        return block.type.kind == "SC"

    @staticmethod
    def present(session: Session, name: str) -> tuple[str, Points]:
        block, points = session.block(name), read_curve(session, name)
        x, y = (block.read_scale(scale) for scale in ("X_RANGE", "Y_RANGE"))
        return f"{counted(len(points), 'point')}; x {x}, y {y}.", points

    def outcome(self, points: Points) -> tuple[Points, str]:
        if len(points) > CURVE_POINTS:
            raise InputError(f"These are {len(points)} points, and the block takes {CURVE_POINTS}.")
        return points, f"{counted(len(points), 'point')}."

    def _take_held(self) -> None:
        self.points.setPlainText("\n".join(f"{x:.9g}; {y:.9g}" for x, y in self._held))

    def plan(self) -> Plan:
        return partial(plan_curve, name=self.name, points=self.given())
