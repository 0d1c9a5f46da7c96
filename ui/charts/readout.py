"""The values under the pointer."""

import math

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen

from spectrum_py.content.blocks import Chart, Series
from spectrum_py.content.cells import decimals_for
from spectrum_py.i18n import _, format_number

from . import scales
from .captions import SWATCH, elided, resized
from .figure import Figure
from .marks import colour_of, paint_dot, paint_swatch

_PADDING = 7


def reading(chart: Chart, series: Series, index: int) -> str:
    decimals = decimals_for(series.values, chart.decimals)
    value = format_number(series.values[index], decimals)
    if not value or series.lower is None or series.upper is None:
        return value or "–"
    lower, upper = (format_number(b[index], decimals) for b in (series.lower, series.upper))
    if not (lower and upper):
        return value
    return _("{value} ({lower} to {upper})").format(value=value, lower=lower, upper=upper)


def _point_out(painter: QPainter, figure: Figure, chart: Chart, index: int) -> None:
    marks, area, theme = figure.marks, figure.plot, figure.theme
    position = scales.positions(chart)[index]
    at = marks.point(position, 0)
    if chart.kind == "lines":
        painter.setPen(QPen(theme.muted, 1))
        painter.drawLine(QLineF(at.x(), area.top(), at.x(), area.bottom()))
        for k, series in enumerate(chart.series):
            if math.isfinite(value := series.values[index]):
                paint_dot(painter, marks.point(position, value), colour_of(chart, k, theme), theme)
        return
    shade = QColor(theme.text)
    shade.setAlpha(24)
    if scales.is_horizontal(chart):
        slot = QRectF(area.left(), at.y() - marks.slot / 2, area.width(), marks.slot)
    else:
        slot = QRectF(at.x() - marks.slot / 2, area.top(), marks.slot, area.height())
    painter.fillRect(slot, shade)


def paint_readout(painter: QPainter, figure: Figure, pointer: QPointF, font: QFont) -> None:
    chart, theme, index = figure.chart, figure.theme, figure.index_at(pointer)
    if index is None:
        return
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    _point_out(painter, figure, chart, index)

    page, bold = figure.page.adjusted(2, 2, -2, -2), resized(font, 1, bold=True)
    metrics = QFontMetricsF(font)
    line, width_of = metrics.height(), metrics.horizontalAdvance
    values = [reading(chart, series, index) for series in chart.series]
    values = values[: max(int(page.height() / line) - 2, 1)]
    fixed = SWATCH + 16 + max(map(width_of, values), default=0)
    room = min(page.width() - fixed - 2 * _PADDING, 22 * line)
    labels = [elided(series.label, font, room) for series in chart.series[: len(values)]]
    heading = elided(scales.name_of(chart.x[index]), bold, page.width() - 2 * _PADDING)
    width = fixed + max(map(width_of, labels), default=0)
    width = max(width, QFontMetricsF(bold).horizontalAdvance(heading)) + 2 * _PADDING
    height = line * (1 + len(values)) + 2 * _PADDING
    x = pointer.x() + 16 if pointer.x() + 16 + width < page.right() else pointer.x() - 16 - width
    y = min(pointer.y() + 12, page.bottom() - height)
    box = QRectF(max(x, page.left()), max(y, page.top()), width, height)

    painter.setPen(QPen(theme.muted, 0.7))
    painter.setBrush(theme.background)
    painter.drawRoundedRect(box, 4, 4)
    box.adjust(_PADDING, _PADDING, -_PADDING, -_PADDING)
    painter.setPen(theme.text)
    painter.setFont(bold)
    painter.drawText(box.topLeft() + QPointF(0, metrics.ascent()), heading)
    painter.setFont(font)
    for k, (label, value) in enumerate(zip(labels, values, strict=True)):
        top = box.top() + line * (k + 1)
        paint_swatch(painter, QRectF(box.left(), top, SWATCH - 2, line), chart, k, theme)
        painter.setPen(theme.text)
        painter.drawText(QPointF(box.left() + SWATCH + 4, top + metrics.ascent()), label)
        painter.drawText(QPointF(box.right() - width_of(value), top + metrics.ascent()), value)
