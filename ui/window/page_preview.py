"""Pages as they will print, side by side where there is room."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF, QSizeF, Qt
from PySide6.QtGui import QImage, QPageSize, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QScrollArea, QWidget

from spectrum_py.content.blocks import Section
from spectrum_py.i18n import _

from ..printing.marks import paint_strips
from ..printing.pages import lay_out
from ..printing.painting import MARGINS
from ..widgets.palette import Theme
from ..widgets.style import GAP

#: In points.
_PAPER = QPageSize(QPageSize.PageSizeId.A4).size(QPageSize.Unit.Point)
#: In pixels. Narrower pages could not be read.
_NARROWEST, _WIDEST = 430, 800


class PagePreview(QScrollArea):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName(_("Print preview"))
        self.setFrameShape(QScrollArea.Shape.NoFrame)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setWidget(sheets := _Sheets())
        self._sheets = sheets

    def set_sections(self, sections: Sequence[Section]) -> None:
        self._sheets.pages = lay_out(sections, _PAPER.shrunkBy(MARGINS))
        self._sheets.fit(self.viewport().width())

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._sheets.fit(self.viewport().width())


class _Sheets(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.pages: Sequence = ()
        self._size, self._across = QSizeF(), 1
        self._pictures: dict[int, QImage] = {}

    def fit(self, width: int) -> None:
        self._across = 2 if width >= 2 * (_NARROWEST + GAP) else 1
        each = min(width // self._across - GAP, _WIDEST)
        self._size = QSizeF(each, round(each * _PAPER.height() / _PAPER.width()))
        self._pictures = {}
        self.resize(width, -(-len(self.pages) // self._across) * int(self._size.height() + GAP))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setPen(Theme.of(self).grid)
            for number in range(len(self.pages)):
                row, column = divmod(number, self._across)
                width, height = self._size.width(), self._size.height()
                box = QRectF(column * (width + GAP), row * (height + GAP), width, height)
                if box.intersects(event.rect()):
                    painter.drawImage(box, self._picture(number))
                    painter.drawRect(box)

    def _picture(self, number: int) -> QImage:
        if number not in self._pictures:
            size = (self._size * self.devicePixelRatioF()).toSize()
            image = self._pictures[number] = QImage(size, QImage.Format.Format_RGB32)
            image.fill(Qt.GlobalColor.white)
            with QPainter(image) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                scale = size.width() / _PAPER.width()
                painter.scale(scale, scale)
                painter.translate(MARGINS.left(), MARGINS.top())
                paint_strips(painter, self.pages[number])
        return self._pictures[number]
