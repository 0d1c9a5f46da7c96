"""The widget that shows a chart, or a message in its place."""

from PySide6.QtCore import QEvent, QPointF, QSize, QSizeF, Qt, Signal
from PySide6.QtGui import QFont, QMouseEvent, QPainter, QPaintEvent, QPixmap, QResizeEvent
from PySide6.QtWidgets import QWidget

from spectrum_py.content.blocks import Chart

from ..widgets.palette import Theme
from .figure import Figure
from .readout import paint_readout


class ChartView(QWidget):
    double_clicked = Signal()

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        #: What is shown: one or the other.
        self.chart: Chart | None = None
        self.message = ""
        self._pointer: QPointF | None = None
        #: The chart as it was last painted.
        self.figure: Figure | None = None
        self._picture: QPixmap | None = None
        self.setMouseTracking(True)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)

    def set_chart(self, chart: Chart) -> None:
        self.chart, self.message = chart, ""
        self.setAccessibleName(chart.title)
        self._redraw()

    def set_message(self, text: str) -> None:
        self.chart, self.message = None, text
        self.setAccessibleName(text)
        self._redraw()

    def _redraw(self) -> None:
        # Laying out waits for the paint, so a hidden chart costs nothing.
        self.figure = self._picture = None
        self.update()

    def _font(self) -> QFont:
        font = QFont(self.font())
        font.setPixelSize(self.fontInfo().pixelSize())
        return font

    def sizeHint(self) -> QSize:
        return QSize(480, 300)

    def minimumSizeHint(self) -> QSize:
        return QSize(200, 150)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._picture is None or self._picture.devicePixelRatio() != self.devicePixelRatioF():
            self._picture = self._draw()
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._picture)
            if self.figure and self._pointer is not None:
                paint_readout(painter, self.figure, self._pointer, self._font())

    def _draw(self) -> QPixmap:
        theme, picture = Theme.of(self), QPixmap(self.size() * self.devicePixelRatioF())
        picture.setDevicePixelRatio(self.devicePixelRatioF())
        picture.fill(theme.background)
        with QPainter(picture) as painter:
            if self.chart is None:
                painter.setFont(self._font())
                painter.setPen(theme.muted)
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(self.rect().adjusted(20, 8, -20, -8), flags, self.message)
            else:
                self.figure = Figure(self.chart, theme, self._font(), QSizeF(self.size()))
                self.figure.paint(painter)
        return picture

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._redraw()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.FontChange):
            self._redraw()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._pointer = event.position()
        self.update()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.double_clicked.emit()

    def leaveEvent(self, event: QEvent) -> None:
        self._pointer = None
        self.update()
