"""A chart and a table of curves: what a file was understood to contain, or what is attached."""

from collections.abc import Sequence

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QSplitter, QVBoxLayout, QWidget

from spectrum_py.content.blocks import Chart, Table
from spectrum_py.formats.curves.curve_files import CurveFile
from spectrum_py.formats.curves.curve_preview import curve_chart, curve_table
from spectrum_py.i18n import _

from ..charts.chart_view import ChartView
from ..tables.table_view import TableView
from ..widgets.labels import PlainLabel
from ..widgets.screen_size import fit_to_screen
from .file_dialogs import file_filter


class Preview(QDialog):
    """With `accept`, the label of a button, it asks; without, it only shows."""

    def __init__(
        self,
        parent: QWidget | None,
        title: str,
        chart: Chart,
        table: Table,
        summary: Sequence[str] = (),
        warnings: Sequence[str] = (),
        accept: str = "",
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setProperty("help_topic", "files")
        self.summary, self.warnings = PlainLabel(), PlainLabel("warning")
        self.chart, self.table = ChartView(), TableView()
        self.chart.set_chart(chart)
        self.table.set_tables([table])
        splitter = QSplitter(childrenCollapsible=False)
        splitter.addWidget(self.chart)
        splitter.addWidget(self.table)
        splitter.setSizes([5500, 4500])

        roles = QDialogButtonBox.ButtonRole
        self.buttons = QDialogButtonBox()
        if accept:
            self.buttons.addButton(accept, roles.AcceptRole).setDefault(True)
        self.buttons.addButton(_("Cancel") if accept else _("Close"), roles.RejectRole)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.addWidget(self.summary)
        layout.addWidget(self.warnings)
        layout.addWidget(splitter, 1)
        layout.addWidget(self.buttons)
        self.summary.say("\n".join(summary))
        self.warnings.say("\n".join(warnings))
        fit_to_screen(self, 1120, 640)

    def done(self, result: int) -> None:
        super().done(result)
        self.deleteLater()


class CurvePreview(Preview):
    def __init__(self, file: CurveFile, parent: QWidget | None) -> None:
        accept = _("Use these draws") if file.kind == "spu" else _("Use this curve")
        chart, table = curve_chart(file), curve_table(file)
        super().__init__(parent, file.name, chart, table, file.summary, file.warnings, accept)


def epp_filter() -> str:
    return file_filter(_("EPP curves and draws"), ".spt", ".spu")
