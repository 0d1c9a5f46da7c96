"""The overview's cards: a key figure above its chart, and treatment against its targets."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QVBoxLayout, QWidget

from spectrum_py.content.blocks import KeyFigure
from spectrum_py.i18n import _, format_number

from ..charts.chart_view import ChartView
from ..widgets.flow import FlowLayout
from ..widgets.labels import PlainLabel
from ..widgets.palette import Theme
from ..widgets.style import CAPTION, FIGURE, GAP, HEADING, SMALL, Card, button, label

TARGET = 95


class FigureCard(Card):
    def __init__(self) -> None:
        super().__init__(SMALL)
        self.label, self.value = PlainLabel(bold=True), PlainLabel(size=FIGURE, bold=True)
        self.detail = PlainLabel("muted", CAPTION)
        self.value.setWordWrap(False)
        self.view = ChartView()
        self.view.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.view.setMinimumSize(160, 72)
        words, row = QVBoxLayout(), QHBoxLayout()
        words.setContentsMargins(GAP, SMALL, GAP, 0)
        words.setSpacing(0)
        words.addWidget(self.label)
        words.addLayout(row)
        row.setSpacing(GAP)
        row.addWidget(self.value)
        row.addWidget(self.detail, 1)
        # The chart then stays still when the range arrives.
        row.addStrut(2 * self.detail.fontMetrics().lineSpacing() + 2)
        self.column.setSpacing(0)
        self.column.addLayout(words)
        self.column.addWidget(self.view, 1)

    def set_figure(self, figure: KeyFigure) -> None:
        self.label.say(figure.label)
        self.value.say(figure.value or "–")
        self.detail.say("\n".join(filter(None, (figure.range, figure.change))))


class _Meter(QWidget):
    """A percentage as a bar, with a tick at the target."""

    def __init__(self) -> None:
        super().__init__()
        self.percent = 0.0
        self.setFixedHeight(10)

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, unit = Theme.of(self), self.width() / 100
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            filled = theme.good if self.percent >= TARGET else theme.series(0)
            for share, colour in ((100, theme.grid), (min(self.percent, 100), filled)):
                painter.setBrush(colour)
                painter.drawRoundedRect(QRectF(0, 2, share * unit, 6), 3, 3)
            painter.fillRect(QRectF(TARGET * unit - 1, 0, 2, 10), theme.text)


class _Row(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.label, self.value = PlainLabel(), PlainLabel(size=HEADING, bold=True)
        self.detail, self.meter = PlainLabel("muted", CAPTION), _Meter()
        self.value.setWordWrap(False)
        self.detail.setWordWrap(False)
        column, row = QVBoxLayout(self), FlowLayout(spacing=0)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        self.value.setContentsMargins(0, 0, GAP, 0)
        row.addWidget(self.value)
        row.addWidget(self.detail)
        column.addWidget(self.label)
        column.addLayout(row)
        column.addWidget(self.meter)


class SideCard(Card):
    """The figures that have no chart."""

    def __init__(
        self, enter_cascade: Callable[[], object], show_cascade: Callable[[], object]
    ) -> None:
        super().__init__()
        self.setFixedWidth(15 * self.fontMetrics().height())
        self.rows = [_Row() for _k in range(5)]
        self._no_data = label(
            _("95-95-95 needs data on knowledge of status and viral suppression."), muted=True
        )
        self.enter = button(_("Enter the data"), enter_cascade)
        self.details = button(_("By sex and age"), show_cascade)
        self.column.setSpacing(GAP)
        for widget in (*self.rows, self._no_data, self.enter, self.details):
            self.column.addWidget(widget)
        self.column.addStretch()

    def set_figures(
        self, figures: Sequence[tuple[KeyFigure, float | None]], *, lacks_cascade: bool
    ) -> None:
        """One of the three 95s comes with its exact percentage."""
        for k, row in enumerate(self.rows):
            row.setVisible(k < len(figures))
        for row, (figure, percent) in zip(self.rows, figures, strict=False):
            row.label.say(figure.label)
            row.value.say(figure.value or "–")
            row.detail.say(figure.range if percent is None else against_target(percent))
            row.meter.setVisible(percent is not None)
            row.meter.percent = percent or 0
            row.meter.update()
        for widget in (self._no_data, self.enter):
            widget.setVisible(lacks_cascade)
        self.details.setVisible(any(percent is not None for _figure, percent in figures))


def against_target(percent: float) -> str:
    """A rounded 95% may be just short of the target, and must not pass for met."""
    if percent >= TARGET:
        return _("Target met")
    gap = format_number(max(TARGET - percent, 0.1), 1)
    return _("{points} points short of 95").format(points=gap)
