"""The words around a plot: title, axis labels, legend and notes. All are plain text."""

from collections.abc import Collection

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QTextLayout, QTextOption

from spectrum_py.content.blocks import Chart

from ..widgets.palette import Theme
from .marks import paint_swatch
from .scales import is_horizontal

SWATCH = 24


def resized(font: QFont, factor: float, *, bold: bool = False) -> QFont:
    font = QFont(font)
    font.setPixelSize(round(font.pixelSize() * factor))
    font.setBold(bold)
    return font


def elided(text: str, font: QFont, width: float) -> str:
    text = " ".join(text.splitlines())
    return QFontMetricsF(font).elidedText(text, Qt.TextElideMode.ElideMiddle, width)


def wrapped(text: str, font: QFont, width: float, most: int) -> list[str]:
    """At most `most` lines, the last ending in an ellipsis if there is more."""
    text = " ".join(text.splitlines())
    if not text or most < 1:
        return []
    layout, option = QTextLayout(text, font), QTextOption()
    option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
    layout.setTextOption(option)
    layout.beginLayout()
    starts: list[int] = []
    while len(starts) < most and (line := layout.createLine()).isValid():
        line.setLineWidth(width)
        starts.append(2 * line.textStart())
    layout.endLayout()
    units = text.encode("utf-16-le", "replace")  # Qt counts in UTF-16
    ends = [*starts[1:], len(units)]
    lines = [units[a:b].decode("utf-16-le").rstrip() for a, b in zip(starts, ends, strict=True)]
    last = QFontMetricsF(font).elidedText(lines[-1], Qt.TextElideMode.ElideRight, width + 1)
    return [*lines[:-1], last]


class Captions:
    """Takes its room from the top and the bottom of `page`, and leaves `free` for the plot."""

    def __init__(
        self, chart: Chart, theme: Theme, font: QFont, page: QRectF, named: Collection[int]
    ) -> None:
        """`named` are the series that have their name beside them, and need no legend."""
        self._chart, self._theme, self._font = chart, theme, font
        self._texts: list[tuple[QPointF, str, QFont, QColor]] = []
        self._swatches: dict[int, QRectF] = {}
        self._line = line = QFontMetricsF(font).height()
        self.free = QRectF(page)
        width, most = page.width(), 3 if page.height() > 14 * line else 2

        large = resized(font, 1.15 if most == 3 else 1, bold=True)
        small = resized(font, 0.92)
        for text in wrapped(chart.title, large, width, most):
            self._at_top(text, large, theme.text)
        for text in wrapped(chart.subtitle, font, width, most):
            self._at_top(text, font, theme.muted)
        notes = [text for note in chart.notes for text in wrapped(note, small, width, 4)]
        most = int(0.25 * page.height() / line)
        if len(notes) > most:
            notes = wrapped(" ".join(chart.notes), small, width, most)
        for text in reversed(notes):
            self._at_bottom(text, small, theme.muted)
        self._legend(page, [k for k, s in enumerate(chart.series) if s.label and k not in named])

        upright, self._across = chart.y_label, chart.x_label
        if is_horizontal(chart):
            upright, self._across = self._across, upright
        if upright:
            self.free.adjust(0, 3, 0, 0)
            self._at_top(elided(upright, small, width), small, theme.muted)
        if self._texts:  # The top tick's label must not read as one more line of these.
            self.free.adjust(0, line / 4, 0, 0)
        if self._across:
            self.free.adjust(0, 0, 0, -line - 2)
        self._small = small

    def _at_top(self, text: str, font: QFont, colour: QColor) -> None:
        metrics = QFontMetricsF(font)
        self._texts.append((self.free.topLeft() + QPointF(0, metrics.ascent()), text, font, colour))
        self.free.adjust(0, metrics.height(), 0, 0)

    def _at_bottom(self, text: str, font: QFont, colour: QColor) -> None:
        metrics = QFontMetricsF(font)
        baseline = self.free.bottomLeft() - QPointF(0, metrics.descent())
        self._texts.append((baseline, text, font, colour))
        self.free.adjust(0, 0, 0, -metrics.height())

    def _legend(self, page: QRectF, listed: list[int]) -> None:
        labels = [self._chart.series[k].label for k in listed]
        if not labels or labels == [self._chart.title]:
            return
        # Many series share the rows that there are, in smaller type and then cut short.
        for factor, across in ((1, 1), (0.85, 1), *((0.85, n) for n in range(2, 9))):
            font = resized(self._font, factor)
            metrics = QFontMetricsF(font)
            names = [elided(label, font, page.width() / across - SWATCH - 18) for label in labels]
            corners, x, y = [], 0.0, 0.0
            for name in names:
                width = SWATCH + 4 + metrics.horizontalAdvance(name)
                if x and x + width > page.width():
                    x, y = 0, y + metrics.height()
                corners.append(QPointF(x, y))
                x += width + 14
            if y < (0.22 if factor == 1 else 0.42) * page.height():
                break
        self.free.adjust(0, 0, 0, -y - metrics.height() - 7)
        for k, name, corner in zip(listed, names, corners, strict=True):
            corner += self.free.bottomLeft() + QPointF(0, 5)
            self._swatches[k] = QRectF(corner.x(), corner.y(), SWATCH - 2, metrics.height())
            baseline = corner + QPointF(SWATCH + 4, metrics.ascent())
            self._texts.append((baseline, name, font, self._theme.text))

    def paint(self, painter: QPainter, plot: QRectF) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        across = elided(self._across, self._small, plot.width())
        left = plot.center().x() - QFontMetricsF(self._small).horizontalAdvance(across) / 2
        baseline = QPointF(left, self.free.bottom() + 0.7 * self._line + 2)
        for at, text, font, colour in (
            *self._texts,
            (baseline, across, self._small, self._theme.muted),
        ):
            painter.setFont(font)
            painter.setPen(colour)
            painter.drawText(at, text)
        for index, box in self._swatches.items():
            paint_swatch(painter, box, self._chart, index, self._theme)
