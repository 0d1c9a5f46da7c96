"""A whole chart as one graphics item, the same on screen, in pictures and on paper."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter, QPen
from PySide6.QtWidgets import QGraphicsItem

from spectrum_py.content.blocks import Chart

from ..widgets.palette import PAPER, Theme, blend
from . import scales
from .captions import Captions
from .marks import Marks, depth_of

_MARGIN, _GAP = 10, 6


class _Axis(pg.AxisItem):
    def __init__(self, side: str, box: pg.ViewBox, parent: QGraphicsItem) -> None:
        super().__init__(side, linkView=box, parent=parent, maxTickLength=3)
        self.setStyle(
            autoExpandTextSpace=False,
            tickTextOffset=4,
            textFillLimits=[(0, 10)],
        )

    def boundingRect(self) -> QRectF:
        # The labels at the two ends overhang the axis, and would be dropped.
        return self.rect().adjusted(-120, -30, 120, 30)

    def paint(self, painter: QPainter, *_: object) -> None:
        # pyqtgraph would replay a QPicture, which a printer's resolution rescales.
        painter.setFont(self.style["tickFont"])
        if specs := self.generateDrawSpecs(painter):
            self.drawPicture(painter, *specs)


class Figure(pg.GraphicsWidget):
    def __init__(self) -> None:
        super().__init__()
        self.chart: Chart | None = None
        self.theme = PAPER
        self.box = pg.ViewBox(self, enableMouse=False, enableMenu=False, defaultPadding=0)
        self.left, self.bottom = _Axis("left", self.box, self), _Axis("bottom", self.box, self)
        self._grid: scales.Ticks = []

    def show_chart(self, chart: Chart, theme: Theme, font: QFont, size: QSizeF) -> None:
        """Lay `chart` out. `font` is sized in pixels, so that it scales with the rest."""
        self.chart, self.theme, self._font = chart, theme, font
        self.setGeometry(QRectF(QPointF(), size))
        page = self.rect().adjusted(_MARGIN, _MARGIN - 2, -_MARGIN, -_GAP)
        self._captions = Captions(chart, theme, font, page)
        self._lay_axes(chart, self._captions.free)
        self.update()

    def _lay_axes(self, chart: Chart, free: QRectF) -> None:
        metrics, horizontal = QFontMetricsF(self._font), scales.is_horizontal(chart)
        line, width_of = metrics.height(), metrics.horizontalAdvance
        area = free.adjusted(0, line / 2, 0, -line - _GAP)
        area.setHeight(max(area.height(), 10))

        if horizontal:
            names = scales.position_ticks(chart, area.height(), lambda _: 0.85 * line)
            most = 0.46 * free.width()
            left = [
                (at, metrics.elidedText(n, Qt.TextElideMode.ElideRight, most)) for at, n in names
            ]
        else:
            left = scales.value_ticks(chart, min(area.height() / (1.25 * line), 8))
        margin = max((width_of(text) for _, text in left), default=0) + _GAP + 4
        widest = max(width_of(text) for _, text in scales.value_ticks(chart, 8))
        overhang = (widest if horizontal else width_of("0000")) / 2
        area.adjust(max(margin, overhang), 0, -overhang, 0)
        area.setWidth(max(area.width(), 10))

        slot = (area.height() if horizontal else area.width()) / max(len(chart.x), 1)
        depth = min(depth_of(chart, slot)[1], area.height() / 2, area.width() / 2)
        area.adjust(0, depth, -depth, 0)
        if horizontal:
            bottom = scales.value_ticks(chart, min(area.width() / (widest + 2 * line), 10))
        else:
            bottom = scales.position_ticks(chart, area.width(), lambda t: width_of(t) + line / 2)

        self._grid = bottom if horizontal else left
        ranges = scales.position_extent(chart), (self._grid[0][0], self._grid[-1][0])
        self.box.setGeometry(area)
        self.box.invertY(horizontal and chart.kind != "pyramid")
        self.box.setRange(xRange=ranges[horizontal], yRange=ranges[not horizontal], padding=0)
        self.box.updateMatrix()
        self.left.setWidth(margin)
        self.left.setGeometry(area.left() - margin, area.top(), margin, area.height())
        self.bottom.setHeight(line + _GAP)
        self.bottom.setGeometry(area.left(), area.bottom(), area.width(), line + _GAP)
        for axis, ticks in ((self.left, left), (self.bottom, bottom)):
            axis.setTicks([ticks])
            axis.setTickFont(self._font)
            axis.setPen(QPen(blend(self.theme.text, self.theme.background, 0.6), 1))
            axis.setTextPen(QPen(self.theme.muted))

    def marks(self) -> Marks:
        assert self.chart
        return Marks(self.chart, self.theme, self.box.childGroup.itemTransform(self)[0])

    def index_at(self, point: QPointF) -> int | None:
        """Which of the chart's x lies nearest to a point in the plot."""
        if not (self.chart and len(self.chart.x)):
            return None
        if not self.box.geometry().adjusted(-8, -8, 8, 8).contains(point):
            return None
        data = self.box.childGroup.mapFromItem(self, point)
        position = data.y() if scales.is_horizontal(self.chart) else data.x()
        return int(np.abs(scales.positions(self.chart) - position).argmin())

    def paint(self, painter: QPainter, *_: object) -> None:
        if self.chart is None:
            return
        marks, area = self.marks(), self.box.geometry()
        self._captions.paint(painter, area)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        ends = scales.position_extent(self.chart)
        back = depth_of(self.chart, marks.slot)[1]
        for value, _text in self._grid:
            zero = value == 0 and self._grid[0][0] < 0
            painter.setPen(QPen(self.theme.muted if zero else self.theme.grid, 1))
            line = QLineF(*(marks.point(end, value) for end in ends))
            if scales.is_horizontal(self.chart):
                line = QLineF(line.p2(), line.p1()) if line.dy() > 0 else line
            # In 3-D the grid runs along the side wall, then along the back.
            far = line.translated(back, -back)
            painter.drawLines([QLineF(line.p1(), far.p1()), far] if back else [line])
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        marks.paint(painter)
