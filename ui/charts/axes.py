"""A chart's axes, drawn by pyqtgraph.

One pair of items draws every chart's. With a scene for each chart, PySide can crash in a paint
after other charts' items have been deleted.
"""

from functools import cache

import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QFont, QPainter, QPen

from ..widgets.palette import Theme, blend
from .scales import Ticks


class _Axis(pg.AxisItem):
    def __init__(self, side: str) -> None:
        super().__init__(side, maxTickLength=3)
        self.setStyle(autoExpandTextSpace=False, tickTextOffset=4, textFillLimits=[(0, 10)])

    def mapToDevice(self, point: QPointF) -> QPointF:
        # pyqtgraph would ask a view, and this axis is in none.
        return point

    def boundingRect(self) -> QRectF:
        # The labels at the two ends overhang the axis, and would be dropped.
        return self.rect().adjusted(-120, -30, 120, 30)


_axis = cache(_Axis)


def paint_axis(
    painter: QPainter,
    side: str,
    box: QRectF,
    ends: tuple[float, float],
    ticks: Ticks,
    font: QFont,
    theme: Theme,
) -> None:
    """`side` is `left` or `bottom`. `ends` run from the bottom up, or from left to right."""
    axis = _axis(side)
    axis.setWidth(box.width()) if side == "left" else axis.setHeight(box.height())
    axis.setGeometry(box)
    axis.setRange(*ends)
    axis.setTicks([ticks])
    axis.style["tickFont"] = font
    if axis.textPen().color() != theme.muted:
        axis.setPen(QPen(blend(theme.text, theme.background, 0.7), 1))
        axis.setTextPen(QPen(theme.muted))
    painter.save()
    painter.translate(box.topLeft())
    painter.setFont(font)
    painter.setPen(theme.muted)  # Without a pen, text measures nothing.
    # Its own `paint` would replay a QPicture, which a printer's resolution rescales.
    if specs := axis.generateDrawSpecs(painter):
        axis.drawPicture(painter, *specs)
    painter.restore()
