"""A chart's two axes: their lines, ticks and labels."""

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QPainter, QPen, QTransform

from ..widgets.palette import Theme, blend
from .scales import Ticks

_TICK, _TO_LABEL = 3, 6
_Align = Qt.AlignmentFlag


def paint_axes(
    painter: QPainter,
    plot: QRectF,
    to_pixels: QTransform,
    ticks: tuple[Ticks, Ticks],
    font: QFont,
    theme: Theme,
) -> None:
    """`ticks` are those of the left axis, then of the bottom one."""
    lines = [QLineF(plot.bottomLeft(), end) for end in (plot.topLeft(), plot.bottomRight())]
    painter.save()
    painter.setFont(font)
    painter.setPen(theme.muted)

    def label(text: str, x: float, y: float, alignment: Qt.AlignmentFlag) -> None:
        painter.drawText(QRectF(x, y, 0, 0), alignment | Qt.TextFlag.TextDontClip, text)

    for value, text in ticks[0]:
        x, y = plot.left(), to_pixels.map(QPointF(0, value)).y()
        lines.append(QLineF(x - _TICK, y, x, y))
        label(text, x - _TO_LABEL, y, _Align.AlignRight | _Align.AlignVCenter)
    for value, text in ticks[1]:
        x, y = to_pixels.map(QPointF(value, 0)).x(), plot.bottom()
        lines.append(QLineF(x, y, x, y + _TICK))
        label(text, x, y + _TO_LABEL, _Align.AlignHCenter | _Align.AlignTop)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    painter.setPen(QPen(blend(theme.text, theme.background, 0.7), 1))
    painter.drawLines(lines)
    painter.restore()
