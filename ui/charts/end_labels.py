"""The names of lines, written at their ends, where that is easier to read than a legend."""

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QFont, QFontMetricsF, QPainter, QPen

from spectrum_py.content.blocks import Chart

from ..widgets.palette import Theme, blend
from .captions import resized, wrapped
from .marks import Marks, colour_of
from .scales import is_continuous, positions

_LEADER, _MOST_LINES = 12, 3
#: Shares of the chart's width and height that the names may take.
_WIDTH, _HEIGHT = 0.24, 0.5


class EndLabels:
    """If a name would have to be cut, or the names would crowd, they are left to the legend."""

    def __init__(self, chart: Chart, font: QFont, page: QRectF) -> None:
        self._chart, self._font = chart, resized(font, 0.92)
        self._metrics = metrics = QFontMetricsF(self._font)
        room = _WIDTH * page.width() - _LEADER
        ended = [
            k
            for k, series in enumerate(chart.series if is_continuous(chart) else ())
            if series.label not in ("", chart.title)
            and not series.points
            and np.isfinite(series.values[-1:]).any()
        ]
        #: A series' index, to the lines of its name.
        self.names = {k: wrapped(chart.series[k].label, self._font, room, 9) for k in ended}
        lines = [line for name in self.names.values() for line in name]
        words = [word for k in ended for word in chart.series[k].label.split()]
        if (
            any(len(name) > _MOST_LINES for name in self.names.values())
            or any(metrics.horizontalAdvance(word) > room for word in words)
            or len(lines) * metrics.height() > _HEIGHT * page.height()
        ):
            self.names, lines = {}, []
        self.width = max((metrics.horizontalAdvance(line) + _LEADER for line in lines), default=0)

    def paint(self, painter: QPainter, marks: Marks, plot: QRectF, theme: Theme) -> None:
        if not self.names:
            return
        chart, line = self._chart, self._metrics.height()
        last = positions(chart)[-1]
        ends = {k: marks.point(last, chart.series[k].values[-1]) for k in self.names}
        order = sorted(ends, key=lambda k: ends[k].y())
        heights = [line * len(self.names[k]) + 2 for k in order]
        wanted = [ends[k].y() - height / 2 for k, height in zip(order, heights, strict=True)]
        tops = spread(wanted, heights, plot.top() - line / 2, plot.bottom() + 2)
        painter.setFont(self._font)
        for k, top, height in zip(order, tops, heights, strict=True):
            colour, left = colour_of(chart, k, theme), plot.right() + _LEADER
            painter.setPen(QPen(colour, 0.8))
            painter.drawLine(QLineF(ends[k] + QPointF(2, 0), QPointF(left - 3, top + height / 2)))
            painter.setPen(blend(colour, theme.text, 0.2))
            for row, text in enumerate(self.names[k]):
                painter.drawText(QPointF(left, top + 1 + row * line + self._metrics.ascent()), text)


def spread(tops: list[float], heights: list[float], least: float, most: float) -> list[float]:
    """Boxes in order from the top, moved so that none overlaps another or passes `most`."""
    placed = []
    for top, height in zip(tops, heights, strict=True):
        placed.append(max(top, least))
        least = placed[-1] + height
    for k in reversed(range(len(placed))):
        most = placed[k] = min(placed[k], most - heights[k])
    return placed
