"""Beside the table: what the selected parameter means, and what can be done with it."""

from PySide6.QtWidgets import QFrame, QWidget

from fbconfig.library.values.lines import Line, Values
from fbconfig.library.values.values import range_text
from fbconfig.protocol.datatypes import Kind, Mode, Simple
from fbconfig_app.gui.widgets import Label, column, scrolling

WIDTH = 250
LEGEND = (
    "Bold values with a dot are set in the project. Those with a wand are implied by the loop. "
    "A download writes only these two.\n\nGrey values are as the device ships."
)
LIVE_LEGEND = "Double-click a value to write it to the device. You are asked before anything is written."


def mode_needed(line: Line) -> str:
    if not line.part.writable:
        return "Read-only"
    return {Mode.Man: "Man or OOS", Mode.OOS: "OOS", None: ""}.get(line.write_mode, "")


class Details(QFrame):
    def __init__(self, *buttons: QWidget) -> None:
        super().__init__()
        self.setProperty("look", "card")
        self.setFixedWidth(WIDTH)
        self.title, self.name = Label("", "heading", wrap=True), Label("", "muted", wrap=True)
        self.help, self.facts = Label(wrap=True), Label("", "muted", wrap=True)
        self.caution = Label("", "warning", wrap=True)
        words = QWidget()
        words.setLayout(column(self.title, self.name, self.help, self.facts, self.caution, None))
        self.setLayout(layout := column(scrolling(words), *buttons, margin=10))
        layout.setSpacing(5)

    def show_text(self, title: str, text: str) -> None:
        self._fill(title, "", text, "", "")

    def show_line(self, line: Line, values: Values) -> None:
        part, whole = line.part, line.parameter
        title = " · ".join(dict.fromkeys([whole.label or whole.name, part.label or part.name]))
        cautions = [
            "Writing it changes the device's calibration." if part.calibration else "",
            f"It is {part.nature.text}: {part.nature_reason}." if part.nature_reason else "",
            f"Assumed: {whole.assumed}. It is never written to real hardware." if whole.assumed else "",
        ]
        help_text = "\n".join(dict.fromkeys(filter(None, [part.help, whole.help])))
        self._fill(
            title, line.name, help_text, "\n".join(facts_of(line, values)), "\n".join(filter(None, cautions))
        )

    def _fill(self, *texts: str) -> None:
        for label, text in zip(
            (self.title, self.name, self.help, self.facts, self.caution), texts, strict=True
        ):
            label.setText(text)
            label.setVisible(bool(text))


def facts_of(line: Line, values: Values) -> list[str]:
    part, data_type, facts = line.part, line.part.data_type, []
    if isinstance(data_type, Simple) and data_type.kind is Kind.VISIBLE_STRING:
        facts.append(f"Up to {data_type.size} characters")
    if isinstance(data_type, Simple) and data_type.kind is Kind.FLOAT and part.writable:
        facts.append("Takes 1.5 or 1,5, and inf or -inf")
    if unit := line.unit(values):
        facts.append(f"Unit: {unit}" + (f", from {part.unit_from}" if part.unit_from else ""))
    if limits := range_text(part):
        facts.append(f"Range: {limits}")
    shipped = None if line.parameter.dynamic else line.parameter.default
    if shipped is not None and (default := line.text(line.within({line.parameter.name: shipped}), {})):
        facts.append(f"As shipped: {default}")
    mode = mode_needed(line)
    if not part.writable:
        facts.append(mode)
    elif mode:
        facts.append(f"A write needs {mode}")
    else:
        facts.append("Can be written in any mode" if part.mode_stated else "Mode for a write: not stated")
    return facts
