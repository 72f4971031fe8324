"""Why a block is not in its target mode, or its output is bad."""

from collections.abc import Callable, Iterable
from functools import partial
from itertools import groupby

from PySide6.QtWidgets import QComboBox, QFrame, QWidget
from shiboken6 import isValid

from fbconfig.online.change.change import Change, Result
from fbconfig.online.diagnosis import Cause, Diagnosis, Remedy, diagnose, diagnose_again
from fbconfig.online.live.session import Session
from fbconfig.progress import Progress
from fbconfig_app.gui.change.asking import ask_and_execute
from fbconfig_app.gui.frame.nodes import Node
from fbconfig_app.gui.frame.tasks import explain
from fbconfig_app.gui.frame.views import View
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.parameters.writes import require_same_device
from fbconfig_app.gui.widgets import Banner, Label, button, column, literal, row, scrolling, tool_button

OFFLINE = "The window is offline. Connect to a bus or start the simulator first."


def ask_why(workbench: Workbench, node: Node) -> None:
    view = workbench.views.open("diagnosis")
    if isinstance(view, WhyView):
        view.ask(node.name)


class WhyView(View):
    def __init__(self, workbench: Workbench, node: Node) -> None:
        super().__init__(workbench, node)
        self.diagnosis: Diagnosis | None = None
        self.blocks = QComboBox(placeholderText="Choose a block", minimumContentsLength=22)
        self.blocks.setAccessibleName("Block")
        self.blocks.activated.connect(lambda: self.ask(self.blocks.currentText()))
        self.again = button("Look again", lambda: self.ask(self.blocks.currentText()), "refresh")
        self.banner = Banner()
        self._findings = scrolling(QWidget())
        self._session: Session | None = None
        self._asked = 0
        top = row(Label("Why is a block stuck?", "title"), None, self.blocks, self.again)
        layout = column(top, self.banner, self._findings, margin=12)
        layout.setStretchFactor(self._findings, 1)
        self.setLayout(layout)

    def refresh(self) -> None:
        connection = self.workbench.connection
        if connection.session is not self._session or not connection.online:
            self._session = connection.session
            self.blocks.clear()
            self._clear("Choose a block." if connection.online else OFFLINE)
        self.blocks.setEnabled(connection.online)
        self.again.setEnabled(self.blocks.currentIndex() >= 0)
        if connection.online:
            connection.submit(_block_names, self._offer, self._failed, self)

    def _offer(self, names: list[str]) -> None:
        chosen = self.blocks.currentText()
        self.blocks.clear()
        self.blocks.addItems(list(dict.fromkeys([*names, chosen] if chosen else names)))
        self.blocks.setCurrentIndex(self.blocks.findText(chosen))

    def ask(self, name: str) -> None:
        if self.blocks.findText(name) < 0:
            self.blocks.addItem(name)
        self.blocks.setCurrentIndex(self.blocks.findText(name))
        self._look(f"Following {name} through the devices…", lambda session: diagnose(session, name))

    def _look(self, words: str, work: Callable[[Session], Diagnosis]) -> None:
        self._clear(words)
        self.again.setEnabled(False)
        self.workbench.connection.submit(work, partial(self._show, self._asked), self._failed, self)

    def _clear(self, words: str) -> None:
        self._asked += 1
        self.diagnosis = None
        self.banner.show_message(words, "accent")
        self._findings.setWidget(blank := QWidget())
        blank.setAutoFillBackground(False)

    def _failed(self, error: Exception) -> None:
        self.again.setEnabled(self.workbench.connection.online and self.blocks.currentIndex() >= 0)
        self.banner.show_message(explain(error))

    def _show(self, asked: int, found: Diagnosis) -> None:
        if asked != self._asked:
            return
        self.diagnosis = found
        self.again.setEnabled(True)
        if found.causes:
            self.banner.show_message(found.state, "warning")
        else:
            self.banner.show_message(f"{found.state} Nothing is wrong with it.", "good")
        parts: list[QWidget] = []
        for is_root, group in groupby(found.causes, lambda cause: cause.is_root):
            causes = list(group)
            if is_root:
                parts += map(self._card, causes)
            else:
                parts += _listed("As a result", (cause.message for cause in causes))
        parts += _listed("Worth knowing", found.notes) if found.notes else []
        page = QWidget()
        page.setLayout(column(*parts, None))
        self._findings.setWidget(page)
        page.setAutoFillBackground(False)

    def _card(self, cause: Cause) -> QFrame:
        card = QFrame()
        card.setProperty("look", "card")
        head = row(Label(cause.where, "heading"), None)
        if self.workbench.connection.segment:
            head.addWidget(
                tool_button("arrow-right", "Show it in the project", partial(self._go, cause), "Show")
            )
        foot = row(Label(cause.fix, "good", wrap=True))
        foot.setStretch(0, 1)
        if cause.remedy and not self.workbench.connection.read_only:
            text = literal(f"Write {cause.remedy.text or 'none'}…")
            foot.addWidget(button(text, partial(self._plan, cause.remedy), look="primary"))
        card.setLayout(column(head, Label(cause.message, wrap=True), foot, margin=10))
        return card

    def _go(self, cause: Cause) -> None:
        self.workbench.navigate(cause.where, self.workbench.connection.segment)

    def _plan(self, remedy: Remedy) -> None:
        name = self.blocks.currentText()

        def plan(session: Session, _: Progress) -> Change[Result]:
            require_same_device(session, remedy.block)
            return remedy.plan(session)

        def look_again(_: Result) -> None:
            if isValid(self):
                self._look(f"Waiting for {name} to follow…", lambda session: diagnose_again(session, name))

        ask_and_execute(self.workbench, plan, look_again)


def _listed(title: str, texts: Iterable[str]) -> list[QWidget]:
    return [Label(title, "heading"), *(Label(text, wrap=True) for text in texts)]


def _block_names(session: Session) -> list[str]:
    """Blocks with a tag first: the others are mostly unused."""
    return [block.name for block in sorted(session.blocks(), key=lambda block: (not block.tag, block.name))]
