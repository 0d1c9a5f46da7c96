"""A model's results: its headline and warnings, and one chart or table at a time."""

from PySide6.QtCore import QSignalBlocker, QSize
from PySide6.QtWidgets import QComboBox, QStackedWidget, QVBoxLayout, QWidget

from spectrum_py.companions.model import Findings
from spectrum_py.content.blocks import Chart, Table
from spectrum_py.i18n import _

from ..charts.chart_view import ChartView
from ..tables.table_view import TableView
from ..widgets.labels import PlainLabel

_MOST_WARNINGS = 3


class _Stack(QStackedWidget):
    """Asks for its least size. Beside text that wraps, an ignored size would count as none."""

    def sizeHint(self) -> QSize:
        return self.minimumSize()

    def minimumSizeHint(self) -> QSize:
        return QSize(0, 0)


class FindingsView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.findings: Findings | None = None
        self.headline, self.warnings = PlainLabel(bold=True), PlainLabel("warning")
        self.choice = QComboBox(maxVisibleItems=20)
        self.choice.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.choice.currentIndexChanged.connect(self._show_block)
        self.chart_view, self.table_view = ChartView(), TableView()
        self._stack = _Stack()
        self._stack.addWidget(self.chart_view)
        self._stack.addWidget(self.table_view)
        self.choice.setAccessibleName(_("Show"))
        column = QVBoxLayout(self)
        column.setContentsMargins(4, 0, 0, 0)
        column.addWidget(self.choice)
        column.addWidget(self.headline)
        column.addWidget(self.warnings)
        column.addWidget(self._stack, 1)

    @property
    def block(self) -> Chart | Table | None:
        return self.findings.blocks[self.choice.currentIndex()] if self.findings else None

    def set_findings(self, findings: Findings) -> None:
        self.findings = findings
        self.headline.say(findings.headline)
        lines = list(findings.warnings)
        self.warnings.setToolTip("\n".join(lines))
        if len(lines) > _MOST_WARNINGS + 1:
            more = _("The printed report has {count} more warnings.")
            lines[_MOST_WARNINGS:] = [more.format(count=len(lines) - _MOST_WARNINGS)]
        self.warnings.say("\n".join(lines))
        self.choice.setEnabled(True)
        # Titles that name a year change with the inputs.
        with QSignalBlocker(self.choice):
            chosen = min(max(self.choice.currentIndex(), 0), len(findings.blocks) - 1)
            self.choice.clear()
            self.choice.addItems([block.title for block in findings.blocks])
            self.choice.setCurrentIndex(chosen)
        self._show_block()

    def set_refusal(self, reason: str) -> None:
        """No figures stay in view that the inputs no longer give."""
        self.findings = None
        self.headline.say("")
        self.warnings.say("")
        self.choice.setEnabled(False)
        self.chart_view.set_message(reason)
        self._stack.setCurrentWidget(self.chart_view)

    def _show_block(self) -> None:
        # Each bar needs a line for its name.
        bars = (
            len(self.block.x) if isinstance(self.block, Chart) and self.block.kind == "bars" else 0
        )
        self._stack.setMinimumHeight((max(bars, 4) + 8) * self.fontMetrics().height())
        block = self.block
        if isinstance(block, Chart):
            self.chart_view.set_chart(block)
            self._stack.setCurrentWidget(self.chart_view)
        elif block:
            self.table_view.set_tables([block])
            self._stack.setCurrentWidget(self.table_view)
