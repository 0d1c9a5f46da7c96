"""A whole chart laid out, the same on screen, in pictures and on paper."""

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter, QPen, QTransform

from spectrum_py.content.blocks import Chart
from spectrum_py.i18n import _

from ..widgets.palette import Theme, blend
from . import scales
from .axes import paint_axes
from .captions import Captions, resized
from .end_labels import EndLabels
from .marks import Marks, depth_of

_MARGIN, _GAP = 10, 6


class Figure:
    def __init__(self, chart: Chart, theme: Theme, font: QFont, size: QSizeF) -> None:
        """`font` is sized in pixels, so that it scales with the rest."""
        self.chart, self.theme, self._font = chart, theme, font
        self.page = QRectF(QPointF(), size)
        inside = self.page.adjusted(_MARGIN, _MARGIN - 2, -_MARGIN, -_GAP)
        self.ends = EndLabels(chart, font, inside)
        self._captions = Captions(chart, theme, font, inside, self.ends.names)
        self._lay_axes(chart, self._captions.free)

    def _lay_axes(self, chart: Chart, free: QRectF) -> None:
        metrics, horizontal = QFontMetricsF(self._font), scales.is_horizontal(chart)
        line, width_of = metrics.height(), metrics.horizontalAdvance
        area = free.adjusted(0, line / 2, 0, -line - _GAP)
        area.setHeight(max(area.height(), 10))

        if horizontal:
            names = scales.position_ticks(chart, area.height(), lambda _text: 0.85 * line)
            most = 0.62 * free.width()
            left = [
                (at, metrics.elidedText(n, Qt.TextElideMode.ElideRight, most)) for at, n in names
            ]
        else:
            lines = area.height() / line
            left = scales.value_ticks(chart, max(min(lines / 1.6, 8), min(lines * 1.15, 4)))
        margin = max((width_of(text) for _at, text in left), default=0) + _GAP + 4
        widest = max(width_of(text) for _at, text in scales.value_ticks(chart, 8))
        overhang = (widest if horizontal else width_of("0000")) / 2
        area.adjust(max(margin, overhang), 0, -max(overhang, self.ends.width), 0)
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
        across, up = ranges[horizontal], ranges[not horizontal]
        if horizontal and chart.kind != "pyramid":
            up = up[1], up[0]
        self.plot, self._ticks = area, (left, bottom)
        self._to_pixels = (
            QTransform.fromTranslate(area.left(), area.bottom())
            .scale(area.width() / (across[1] - across[0]), -area.height() / (up[1] - up[0]))
            .translate(-across[0], -up[0])
        )
        self.marks = Marks(chart, self.theme, self._to_pixels)

    def index_at(self, point: QPointF) -> int | None:
        """Which of the chart's x lies nearest to a point in the plot."""
        if not (len(self.chart.x) and self.plot.adjusted(-8, -8, 8, 8).contains(point)):
            return None
        positions = scales.positions(self.chart).tolist()
        marks = [self.marks.point(position, 0) - point for position in positions]
        gaps = [gap.y() if scales.is_horizontal(self.chart) else gap.x() for gap in marks]
        return int(np.abs(gaps).argmin())

    def paint(self, painter: QPainter) -> None:
        marks, area = self.marks, self.plot
        self._captions.paint(painter, area)
        self._shade_projected_years(painter, self.chart, marks)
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
        self.ends.paint(painter, marks, area, self.theme)
        paint_axes(painter, area, self._to_pixels, self._ticks, self._font, self.theme)

    def _shade_projected_years(self, painter: QPainter, chart: Chart, marks: Marks) -> None:
        if (start := scales.projection_start(chart)) is None:
            return
        last = scales.position_extent(chart)[1]
        corners = ((start, self._grid[0][0]), (last, self._grid[-1][0]))
        shade = QRectF(*(marks.point(*corner) for corner in corners)).normalized()
        painter.fillRect(shade, blend(self.theme.text, self.theme.background, 0.945))
        font, word = resized(self._font, 0.85), _("Projected")
        if QFontMetricsF(font).horizontalAdvance(word) + 4 < shade.width():
            painter.setFont(font)
            painter.setPen(self.theme.muted)
            # At the edge that is farther from the lines.
            middle = int(np.abs(scales.positions(chart) - (start + last) / 2).argmin())
            values = np.array([series.values[middle - 1 : middle + 2] for series in chart.series])
            ends = values[np.isfinite(values)].tolist()
            low, high = self._grid[0][0], self._grid[-1][0]
            below = bool(ends) and min(ends) - low > high - max(ends)
            below = below and chart.kind == "lines"  # Bars stand on that edge.
            edge = Qt.AlignmentFlag.AlignBottom if below else Qt.AlignmentFlag.AlignTop
            painter.drawText(shade, Qt.AlignmentFlag.AlignHCenter | edge, word)
