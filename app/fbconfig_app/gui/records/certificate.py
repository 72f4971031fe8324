"""The button that writes a record's certificate."""

from PySide6.QtWidgets import QWidget

from fbconfig.project.model import WorkRecord
from fbconfig.report.certificate import build_certificate
from fbconfig_app.gui.exchange.exporting import REPORT_FILTERS, uses_letter
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.widgets import button, row
from fbconfig_app.reports import write_report


class CertificateButton(QWidget):
    def __init__(self, workbench: Workbench) -> None:
        super().__init__()
        self._workbench = workbench
        self.record: WorkRecord | None = None
        self.button = button("Certificate…", self._write, "certificate-outline")
        self.button.setToolTip("Write the record as a PDF or a web page, to print and sign")
        self.setLayout(row(self.button))
        self.hide()

    def offer(self, record: WorkRecord | None) -> None:
        """Show the button for this record, or hide it."""
        self.record = record
        self.setVisible(record is not None)

    def _write(self) -> None:
        workbench, record, letter = self._workbench, self.record, uses_letter()
        if record is None:
            return
        name = f"{record.tag} {record.kind} {record.when[:10]}"
        if path := workbench.ask_save_path("Write the certificate to", f"{name}.pdf", REPORT_FILTERS):
            workbench.run_dialog(
                f"Writing {path.name}",
                lambda progress: write_report(build_certificate(record), path, progress, letter),
                lambda _: workbench.notify(f"Wrote {path}."),
            )
