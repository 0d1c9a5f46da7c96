"""What a page is made of: words, boxes and charts, placed in points (1/72 inch)."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QFont, QFontDatabase, QFontMetricsF, QPainter

from spectrum_py.content.blocks import Chart
from spectrum_py.content.cells import printable

from ..charts.captions import wrapped

INK, MUTED, ACCENT, RULE, TINT = "#1b1f24", "#59636e", "#1f4e79", "#c9d1d9", "#eef3f8"

_FAMILIES = ("Segoe UI", "Helvetica Neue", "Noto Sans", "Liberation Sans", "Arial", "DejaVu Sans")
# Fonts are sized in pixels, ten to a point, so that every device breaks lines alike.
_FINE = 10


@cache
def paper_family() -> str:
    installed = QFontDatabase.families()
    return next((family for family in _FAMILIES if family in installed), QFont().family())


@cache
def _font(size: float, bold: bool) -> tuple[QFont, QFontMetricsF]:
    font = QFont(paper_family())
    font.setPixelSize(round(size * _FINE))
    font.setBold(bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    # Ligatures such as "fi" would hide words from a search of the PDF.
    font.setFeature(QFont.Tag("liga"), 0)
    return font, QFontMetricsF(font)


@dataclass(frozen=True)
class Style:
    size: float
    bold: bool = False
    colour: str = INK

    @property
    def leading(self) -> float:
        return 1.32 * self.size

    def width(self, text: str) -> float:
        return _font(self.size, self.bold)[1].horizontalAdvance(text) / _FINE

    def lines(self, text: str, width: float, most: int | None = None) -> list[str]:
        """`text` wrapped to `width`. Past `most` lines, it ends in an ellipsis."""
        text = printable(text).strip()
        if "\n" not in text and self.width(text) <= width:
            return [text] if text else []
        font = _font(self.size, self.bold)[0]
        if most:
            return wrapped(text, font, width * _FINE, most)
        return [
            line
            for paragraph in text.split("\n")
            for line in wrapped(paragraph, font, width * _FINE, len(paragraph)) or [""]
        ]


@dataclass(frozen=True)
class Words:
    left: float
    top: float
    text: str
    style: Style

    def paint(self, painter: QPainter, at: QPointF) -> None:
        baseline = at + QPointF(self.left, self.top + self.style.size)
        painter.save()
        painter.scale(1 / _FINE, 1 / _FINE)
        painter.setFont(_font(self.style.size, self.style.bold)[0])
        painter.setPen(QColor(self.style.colour))
        painter.drawText(baseline * _FINE, self.text)
        painter.restore()


@dataclass(frozen=True)
class Box:
    rect: QRectF
    colour: str

    def paint(self, painter: QPainter, at: QPointF) -> None:
        painter.fillRect(self.rect.translated(at), QColor(self.colour))


@dataclass(frozen=True)
class Plot:
    rect: QRectF
    chart: Chart

    def paint(self, painter: QPainter, at: QPointF) -> None:
        from ..charts.chart_export import paint_chart

        paint_chart(
            painter, self.rect.translated(at), self.chart, least_text=7.5, family=paper_family()
        )


@dataclass(frozen=True)
class Shrunk:
    """Strips that were laid out for a larger page."""

    strips: Sequence["Strip"]
    scale: float

    def paint(self, painter: QPainter, at: QPointF) -> None:
        painter.save()
        painter.translate(at)
        painter.scale(self.scale, self.scale)
        paint_strips(painter, self.strips)
        painter.restore()


@dataclass
class Strip:
    """A slice across the page that is never split, such as a line of text or a table's row."""

    height: float
    marks: list[Words | Box | Plot | Shrunk] = field(default_factory=list)
    #: It must not end a page: a heading, or a row whose bounds follow.
    keep_with_next: bool = False
    #: What goes above it if it starts a page: its table's title and header.
    reminder: list["Strip"] = field(default_factory=list)
    #: The titles of the blocks that start here, for the list of contents.
    starts: Sequence[str] = ()


def text_strips(
    text: str, style: Style, width: float, *, heading: bool = False, most: int | None = None
) -> list[Strip]:
    """A strip for each line. Neither the first line nor the last is left alone on a page."""
    lines = style.lines(text, width, most)
    kept = {0, len(lines) - 2} if len(lines) > 1 else set()
    return [
        Strip(style.leading, [Words(0, 0, line, style)], heading or k in kept)
        for k, line in enumerate(lines)
    ]


def height_of(strips: Iterable[Strip]) -> float:
    return sum(strip.height for strip in strips)


def paint_strips(painter: QPainter, strips: Iterable[Strip]) -> None:
    top = 0.0
    for strip in strips:
        for mark in strip.marks:
            mark.paint(painter, QPointF(0, top))
        top += strip.height
