"""A chart and a table of curves: what a file was understood to contain, or what is attached."""

from collections.abc import Sequence

from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QSizePolicy,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

from spectrum_py.content.blocks import Chart, Table
from spectrum_py.i18n import _

from ..charts.chart_view import ChartView
from ..tables.table_view import TableView
from ..widgets.labels import PlainLabel
from ..widgets.screen_size import fit_to_screen
from ..widgets.style import scrolling
from .file_dialogs import file_filter


class Preview(QDialog):
    """With `accept`, the label of a button, it asks; without, it only shows."""

    def __init__(
        self,
        parent: QWidget | None,
        title: str,
        accept: str = "",
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setProperty("help_topic", "files")
        self.summary, self.warnings = PlainLabel(), PlainLabel("warning")
        self.chart, self.table = ChartView(), TableView()
        figures = QSplitter(childrenCollapsible=False)
        figures.addWidget(self.chart)
        figures.addWidget(self.table)
        figures.setSizes([6000, 4000])

        # A file can give many lines, which must not push the buttons off a small screen.
        page = QWidget()
        lines = QVBoxLayout(page)
        lines.setContentsMargins(0, 0, 0, 0)
        lines.addWidget(self.warnings)
        lines.addWidget(self.summary)
        lines.addWidget(figures, 1)
        figures.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
        figures.setMinimumHeight(220)

        roles = QDialogButtonBox.ButtonRole
        self.buttons = QDialogButtonBox()
        self._accept = self.buttons.addButton(accept, roles.AcceptRole) if accept else None
        if self._accept:
            self._accept.setDefault(True)
        self.buttons.addButton(_("Cancel") if accept else _("Close"), roles.RejectRole)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self.column = QVBoxLayout(self)
        self.column.addWidget(scrolling(page), 1)
        self.column.addWidget(self.buttons)
        fit_to_screen(self, 1120, 640)

    def show_figures(
        self, chart: Chart, table: Table, summary: Sequence[str] = (), warnings: Sequence[str] = ()
    ) -> None:
        self.chart.set_chart(chart)
        self.table.set_tables([table])
        self._say("\n".join(summary), "\n".join(warnings), ready=True)

    def ask(self, question: str) -> None:
        self.chart.set_message(_("Choose above how to read the table, or correct the file."))
        self._say("", question, ready=False)

    def _say(self, summary: str, warnings: str, ready: bool) -> None:
        self.summary.say(summary)
        self.warnings.say(warnings)
        self.table.setVisible(ready)
        if self._accept:
            self._accept.setEnabled(ready)

    def done(self, result: int) -> None:
        super().done(result)
        self.deleteLater()


def epp_filter() -> str:
    return file_filter(_("EPP curves and draws"), ".spt", ".spu")
