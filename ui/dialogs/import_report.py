"""What was taken from a Spectrum file, what was not, and what to beware of."""

import html

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QTextBrowser, QVBoxLayout, QWidget

from spectrum_py.i18n import _

from ..app.session import Document
from ..widgets.messages import plain_label


class ImportReportDialog(QDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent)
        assert document.projection.report
        self._document, self._report = document, document.projection.report
        self.setWindowTitle(_("Import report"))
        self.setProperty("help_topic", "files")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.text = QTextBrowser()
        self.text.setAccessibleName(self.windowTitle())
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        note = _(
            "The Spectrum file is never changed: your work is saved in a .spectrum file. "
            "This report stays in the File menu."
        )
        layout = QVBoxLayout(self)
        layout.addWidget(plain_label(self._report.source, scale=1.15, bold=True))
        for widget in (self.text, plain_label(note), buttons):
            layout.addWidget(widget)
        self.resize(700, 520)
        # Some warnings, such as a rerun that strays from Spectrum's results, come with the run.
        document.results_changed.connect(self._fill)
        self._fill()

    def _fill(self) -> None:
        document, report = self._document, self._report
        of_run = document.results.warnings if document.results else ()
        lists = {
            _("Warnings"): list(filter(None, (document.error, *report.warnings, *of_run))),
            _("Taken"): list(report.taken),
            _("Not taken"): list(report.not_taken),
        }
        parts = []
        for heading, lines in lists.items():
            if items := "".join(f"<li>{html.escape(line)}</li>" for line in dict.fromkeys(lines)):
                parts.append(f"<h3>{html.escape(heading)}</h3><ul>{items}</ul>")
        self.text.setHtml("".join(parts))
