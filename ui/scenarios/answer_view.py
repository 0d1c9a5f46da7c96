"""An answer: a few sentences, figures in large type, and charts."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QGridLayout, QScrollArea, QSizePolicy, QVBoxLayout, QWidget

from spectrum_py.content.blocks import Chart, Highlights, KeyFigure
from spectrum_py.i18n import _

from ..charts.chart_view import ChartView
from ..widgets.labels import PlainLabel
from ..widgets.style import CAPTION, GAP, HEADING, SMALL, SUBHEADING, Card, scrolling

#: In lines of text.
_TILE_WIDTH, _CHART_WIDTH, _CHART_HEIGHT = 12, 20, 14


class _Tile(Card):
    def __init__(self) -> None:
        super().__init__(GAP)
        self.value, self.label = PlainLabel(size=HEADING, bold=True), PlainLabel()
        self.detail = PlainLabel("muted", CAPTION)
        self.column.setSpacing(0)
        for widget in (self.value, self.label, self.detail):
            self.column.addWidget(widget)
        self.column.addStretch()

    def set_figure(self, figure: KeyFigure) -> None:
        self.value.say(f"{figure.value}  ({figure.change})" if figure.change else figure.value)
        self.label.say(figure.label)
        self.detail.say(figure.range)


class _ChartCard(Card):
    def __init__(self) -> None:
        super().__init__(SMALL)
        self.view = ChartView()
        self.view.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.view.setMinimumSize(1, _CHART_HEIGHT * self.fontMetrics().height())
        self.column.addWidget(self.view)


class AnswerView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.headline, self.lead = PlainLabel(size=SUBHEADING, bold=True), PlainLabel()
        self.notes = PlainLabel("muted", CAPTION)
        self.tiles: list[_Tile] = []
        self.cards: list[_ChartCard] = []
        self._tile_grid, self._chart_grid = QGridLayout(), QGridLayout()
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(GAP - 2)
        column.addWidget(self.lead)
        column.addWidget(self.headline)
        column.addLayout(self._tile_grid)
        column.addLayout(self._chart_grid, 1)
        column.addWidget(self.notes)

    def in_scroll_area(self) -> QScrollArea:
        """It has no field, so the area itself takes the keyboard."""
        area = scrolling(self)
        area.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        area.setAccessibleName(_("Results"))
        return area

    def set_answer(
        self,
        lead: str,
        headline: str,
        figures: Highlights,
        charts: Sequence[Chart],
        notes: Sequence[str],
    ) -> None:
        self.lead.say(lead)
        self.headline.say(headline)
        self.notes.say("\n".join(notes))
        self.tiles += [_Tile() for _k in figures.items[len(self.tiles) :]]
        self.cards += [_ChartCard() for _k in charts[len(self.cards) :]]
        for widgets, count in ((self.tiles, len(figures.items)), (self.cards, len(charts))):
            while len(widgets) > count:
                (spare := widgets.pop()).hide()
                spare.deleteLater()
        for tile, figure in zip(self.tiles, figures.items, strict=True):
            tile.set_figure(figure)
        for card, chart in zip(self.cards, charts, strict=True):
            card.view.set_chart(replace(chart, subtitle="", x_label="", notes=()))
        self._arrange()

    def _arrange(self) -> None:
        lines = self.width() // self.fontMetrics().height()
        for grid, widgets, room in (
            (self._tile_grid, self.tiles, min(lines // _TILE_WIDTH, 4)),
            (self._chart_grid, self.cards, min(lines // _CHART_WIDTH, 2)),
        ):
            rows = -(-len(widgets) // max(room, 1))
            across = -(-len(widgets) // max(rows, 1))
            for column in range(max(grid.columnCount(), across)):
                grid.setColumnStretch(column, column < across)
            for k, widget in enumerate(widgets):
                grid.removeWidget(widget)
                grid.addWidget(widget, *divmod(k, across))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()
