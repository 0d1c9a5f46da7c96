"""A chart's lines, bands, bars and whiskers.

They are drawn in pixels, not in the data's units: the depth of 3-D bars is a length on the page,
and SVG readers stretch a line's width along with its axes.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF, QTransform

from spectrum_py.ages import Array
from spectrum_py.content.blocks import Chart, Series

from ..widgets.palette import Theme, blend
from .scales import is_horizontal, positions, value_extent

_FILLED = 0.8  # of a slot
_BROKEN = ([4, 3], [1.2, 3], [5, 5, 1, 5])


def colour_of(chart: Chart, index: int, theme: Theme) -> QColor:
    chosen = chart.series[index].colour
    return theme.series(index if chosen is None else chosen)


def _is_bar(chart: Chart, series: Series) -> bool:
    return chart.kind != "lines" and not series.points


def depth_of(chart: Chart, slot: float) -> tuple[float, float]:
    """Pixels that one bar recedes by, and that the farthest does, in slots of `slot` pixels."""
    if chart.kind == "lines" or not (chart.three_d or chart.kind == "perspective"):
        return 0, 0
    bars = max(sum(not series.points for series in chart.series), 1)
    if chart.kind == "perspective":
        depth = min(max(slot * 0.4, 5), 14, 70 / bars)
        return depth, depth * (1.5 * bars - 0.5)
    depth = min(max(slot * 0.3 / (1 if chart.kind == "overlap" else bars), 2), 10)
    return depth, depth


def _runs(*arrays: Array) -> Iterator[NDArray[np.intp]]:
    """The indices of each stretch with no blank."""
    known = np.flatnonzero(np.isfinite(arrays).all(axis=0))
    if len(known):
        yield from np.split(known, np.flatnonzero(np.diff(known) > 1) + 1)


@lru_cache(32)
def overlaps(chart: Chart) -> list[int]:
    """For each solid line, how many earlier ones it would hide for a good part of their length."""
    low, high = value_extent(chart)
    near, solid, counts = 0.012 * (high - low), list[Array](), []
    for series in chart.series:
        if series.dashed or series.points or chart.kind != "lines":
            counts.append(0)
            continue
        # All lines are together before the epidemic, and that confuses nobody.
        drawn = np.abs(series.values) > near
        shared = [(drawn & (np.isclose(series.values, other, 0, near))).sum() for other in solid]
        counts.append(sum(4 * int(count) > drawn.sum() for count in shared))
        solid.append(series.values)
    return counts


def line_pen(chart: Chart, index: int, theme: Theme) -> QPen:
    """A line that lies on another is broken, so that both can be seen."""
    series, hidden = chart.series[index], overlaps(chart)[index]
    pen = QPen(colour_of(chart, index, theme), 1.6 if series.dashed else 2.2)
    pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
    pen.setCapStyle(Qt.PenCapStyle.FlatCap)
    if series.dashed:
        pen.setDashPattern([4, 2.5])
    elif hidden:
        pen.setDashPattern(_BROKEN[(hidden - 1) % len(_BROKEN)])
    return pen


def _set_bar_style(painter: QPainter, colour: QColor, series: Series, theme: Theme) -> None:
    """A dashed series is pale with an outline."""
    painter.setPen(QPen(colour, 1) if series.dashed else Qt.PenStyle.NoPen)
    painter.setBrush(blend(colour, theme.background, 0.75) if series.dashed else colour)


def paint_dot(painter: QPainter, at: QPointF, colour: QColor, theme: Theme) -> None:
    painter.setPen(QPen(theme.background, 1))
    painter.setBrush(colour)
    painter.drawEllipse(at, 3.8, 3.8)


def paint_swatch(painter: QPainter, box: QRectF, chart: Chart, index: int, theme: Theme) -> None:
    """A series' sample, for a legend."""
    series, colour, centre = chart.series[index], colour_of(chart, index, theme), box.center()
    if series.points:
        paint_dot(painter, centre, colour, theme)
    elif _is_bar(chart, series):
        _set_bar_style(painter, colour, series, theme)
        painter.drawRect(QRectF(centre.x() - 7, centre.y() - 5, 14, 10))
    else:
        painter.setPen(line_pen(chart, index, theme))
        painter.drawLine(QLineF(box.left(), centre.y(), box.right(), centre.y()))


class Marks:
    def __init__(self, chart: Chart, theme: Theme, to_pixels: QTransform) -> None:
        self._chart, self._theme, self._to_pixels = chart, theme, to_pixels
        self._at, self._horizontal = positions(chart), is_horizontal(chart)
        self.slot = abs(to_pixels.m22() if self._horizontal else to_pixels.m11())
        self._depth = depth_of(chart, self.slot)[0]

    def point(self, position: float, value: float) -> QPointF:
        x, y = (value, position) if self._horizontal else (position, value)
        return self._to_pixels.map(QPointF(x, y))

    def paint(self, painter: QPainter) -> None:
        chart = self._chart
        coloured = [(s, colour_of(chart, k, self._theme)) for k, s in enumerate(chart.series)]
        self._bars(painter, [pair for pair in coloured if _is_bar(chart, pair[0])])
        others = [pair for pair in coloured if not _is_bar(chart, pair[0])]
        lines = [pair for pair in others if not pair[0].points]
        for rank, (series, colour) in enumerate(lines):
            self._band(painter, series, colour, [earlier for earlier, _colour in lines[:rank]])
        # Data are drawn last, over the lines.
        for rank, (series, _colour) in sorted(
            enumerate(others), key=lambda each: each[1][0].points
        ):
            pen = line_pen(chart, chart.series.index(series), self._theme)
            if chart.kind == "pyramid" and rank % 2 == 0:
                series = replace(series, values=-series.values)
            self._line(painter, series, pen)

    def _points(self, run: NDArray[np.intp], values: Array) -> list[QPointF]:
        pair, scale = (self._at[run], np.asarray(values)[run]), self._to_pixels
        x, y = reversed(pair) if self._horizontal else pair
        pixels = x * scale.m11() + scale.dx(), y * scale.m22() + scale.dy()
        return list(map(QPointF, *(each.tolist() for each in pixels)))

    def _band(
        self, painter: QPainter, series: Series, colour: QColor, earlier: list[Series]
    ) -> None:
        if series.lower is None or series.upper is None:
            return
        # A scenario's past is its baseline's, and two equal bands would only make a muddy one.
        own = np.ones(len(series.lower), dtype=bool)
        for other in (
            each for each in earlier if each.lower is not None and each.upper is not None
        ):
            own &= (series.lower != other.lower) | (series.upper != other.upper)
        own[:-1] |= own[1:].copy()
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(colour.red(), colour.green(), colour.blue(), 52))
        for run in _runs(np.where(own, series.lower, np.nan), series.upper):
            outline = self._points(run, series.lower) + self._points(run[::-1], series.upper)
            painter.drawPolygon(QPolygonF(outline))

    def _line(self, painter: QPainter, series: Series, pen: QPen) -> None:
        for run in _runs(series.values):
            points = self._points(run, series.values)
            if series.points or len(points) == 1:
                for k, point in zip(run, points, strict=True):
                    self._whisker(painter, series, k, self._at[k], 1, QPointF(), 3)
                    paint_dot(painter, point, pen.color(), self._theme)
            else:
                painter.setPen(pen)
                painter.drawPolyline(points)

    def _place(self, k: int, rank: int, count: int) -> tuple[float, float]:
        """A bar's offset from the middle of its slot, and its width, in slots."""
        if self._chart.kind == "overlap":
            return 0, _FILLED * (1 - 0.9 * rank / count)
        if self._chart.kind in ("perspective", "stacked"):
            return 0, 0.6
        if self._chart.kind == "pyramid":
            return 0, _FILLED + 0.06
        if self._chart.kind == "tornado":
            signs = {np.sign(series.values[k]) for series in self._chart.series}
            if len(signs) == count:  # on opposite sides, neither hides the other
                return 0, _FILLED
        return _FILLED * ((rank + 0.5) / count - 0.5), _FILLED / count

    def _bars(self, painter: QPainter, bars: list[tuple[Series, QColor]]) -> None:
        kind, count = self._chart.kind, len(bars)
        order = [(k, rank) for k in range(len(self._at)) for rank in range(count)]
        # Whatever stands behind is drawn first.
        if kind == "perspective":
            order.sort(key=lambda bar: bar[1])
        elif kind == "bars":
            order.reverse()
        whiskers = []
        for k, rank in order:
            series, colour = bars[rank]
            if not np.isfinite(value := float(series.values[k])):
                continue
            offset, width = self._place(k, rank, count)
            sign = -1 if kind == "pyramid" and rank == 0 else 1
            back = 1.5 * self._depth * (count - 1 - rank) if kind == "perspective" else 0
            shift, middle = QPointF(back, -back), self._at[k] + offset
            below = [other.values[k] for other, _colour in bars[:rank] if kind == "stacked"]
            base = float(np.nansum(below)) if below else 0
            corners = (
                self.point(middle - width / 2, base),
                self.point(middle + width / 2, base + sign * value),
            )
            front = QRectF(*corners).normalized().translated(shift)
            if self._depth and value:
                self._sides(painter, front, series, colour)
            _set_bar_style(painter, colour, series, self._theme)
            if series.dashed and width * self.slot < 4:
                painter.setPen(Qt.PenStyle.NoPen)
            painter.drawRect(front)
            whiskers.append((series, k, middle, sign, shift, min(width * self.slot / 4, 4)))
            if kind == "perspective":  # the rows in front hide it
                self._whisker(painter, *whiskers.pop())
        for whisker in whiskers:
            self._whisker(painter, *whisker)

    def _sides(self, painter: QPainter, front: QRectF, series: Series, colour: QColor) -> None:
        away = QPointF(self._depth, -self._depth)
        for a, b, shade in (
            (front.topLeft(), front.topRight(), blend(colour, QColor("white"), 0.35)),
            (front.topRight(), front.bottomRight(), blend(colour, QColor("black"), 0.3)),
        ):
            _set_bar_style(painter, shade, series, self._theme)
            painter.drawPolygon(QPolygonF([a, b, b + away, a + away]))

    def _whisker(
        self,
        painter: QPainter,
        series: Series,
        k: int,
        position: float,
        sign: int,
        shift: QPointF,
        cap: float,
    ) -> None:
        if series.lower is None or series.upper is None:
            return
        bounds = (series.lower[k], series.upper[k])
        if not np.isfinite(bounds).all() or bounds[0] == bounds[1]:
            return
        low, high = (self.point(position, sign * bound) + shift for bound in bounds)
        across = QPointF(0, cap) if self._horizontal else QPointF(cap, 0)
        painter.setPen(QPen(self._theme.text, 1 if cap > 2 else 0.6))
        painter.drawLines(
            [QLineF(low, high), *(QLineF(p - across, p + across) for p in (low, high))]
        )
