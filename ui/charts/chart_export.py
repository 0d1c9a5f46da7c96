"""Charts on white: for paper, the clipboard, PNG and SVG. They need a QApplication, no screen."""

import math
from collections.abc import Sequence

from PySide6.QtCore import QBuffer, QPointF, QRect, QRectF, QSize, QSizeF
from PySide6.QtGui import QFont, QImage, QPainter
from PySide6.QtWidgets import QApplication

from spectrum_py.content.blocks import Chart

from ..widgets.palette import PAPER
from .figure import Figure

_TEXT_PIXELS = 13
_PNG_SCALE = 2.5


def paint_chart(
    painter: QPainter, rect: QRectF | QRect, chart: Chart, least_text: float = 0, family: str = ""
) -> None:
    """Fill `rect`, on a device of any resolution. Text is about 8 points in a half-page chart."""
    rect = QRectF(rect)
    scale = math.sqrt(rect.width() * rect.height() / (800 * 440))
    _paint(painter, rect, chart, rect.size() / max(scale, least_text / _TEXT_PIXELS), family)


def _paint(painter: QPainter, rect: QRectF, chart: Chart, size: QSizeF, family: str = "") -> None:
    font = QFont(family) if family else QApplication.font()
    font.setFeature(QFont.Tag("liga"), 0)  # Ligatures would hide words from a search.
    font.setPixelSize(_TEXT_PIXELS)
    font.setHintingPreference(font.HintingPreference.PreferNoHinting)
    painter.save()
    painter.fillRect(rect, PAPER.background)
    painter.translate(rect.topLeft())
    painter.scale(rect.width() / size.width(), rect.height() / size.height())
    Figure(chart, PAPER, font, size).paint(painter)
    painter.restore()


def _sheet(charts: Sequence[Chart]) -> tuple[QSize, list[QRectF]]:
    """One chart alone, or several in rows of two."""
    width, height = (800, 480) if len(charts) == 1 else (560, 440)
    cells = [QRectF(k % 2 * width, k // 2 * height, width, height) for k in range(len(charts))]
    return QSize(width * min(len(charts), 2), height * math.ceil(len(charts) / 2)), cells


def _paint_sheet(painter: QPainter, charts: Sequence[Chart]) -> None:
    size, cells = _sheet(charts)
    try:
        painter.fillRect(QRectF(QPointF(), size), PAPER.background)
        for chart, cell in zip(charts, cells, strict=True):
            _paint(painter, cell, chart, cell.size())
    finally:
        painter.end()


def chart_image(charts: Sequence[Chart]) -> QImage:
    image = QImage(_sheet(charts)[0] * _PNG_SCALE, QImage.Format.Format_RGB32)
    painter = QPainter(image)
    painter.scale(_PNG_SCALE, _PNG_SCALE)
    _paint_sheet(painter, charts)
    # So that a word processor gives it the width of a page.
    image.setDotsPerMeterX(round(image.width() / 0.16))
    image.setDotsPerMeterY(image.dotsPerMeterX())
    return image


def chart_png(charts: Sequence[Chart]) -> bytes:
    buffer = QBuffer()
    chart_image(charts).save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def chart_svg(charts: Sequence[Chart]) -> bytes:
    from PySide6.QtSvg import QSvgGenerator

    buffer, generator, size = QBuffer(), QSvgGenerator(), _sheet(charts)[0]
    generator.setOutputDevice(buffer)
    generator.setResolution(96)
    generator.setSize(size)
    generator.setViewBox(QRectF(QPointF(), size))
    generator.setTitle(charts[0].title)
    generator.setDescription(charts[0].subtitle)
    _paint_sheet(QPainter(generator), charts)
    return bytes(buffer.data().data())
