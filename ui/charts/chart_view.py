"""The widget that shows a chart, or a message in its place."""

from PySide6.QtCore import QEvent, QPointF, QRect, QRectF, QSize, QSizeF, Qt, Signal
from PySide6.QtGui import QFont, QMouseEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QFrame, QGraphicsScene, QGraphicsView, QWidget

from spectrum_py.content.blocks import Chart

from ..widgets.palette import Theme
from .figure import Figure
from .readout import paint_readout


class ChartView(QGraphicsView):
    double_clicked = Signal()

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        #: What is shown: one or the other.
        self.chart: Chart | None = None
        self.message = ""
        self._pointer: QPointF | None = None
        self._laid_out = False
        self.figure = Figure()
        self.figure.hide()
        self.setScene(QGraphicsScene(self))
        self.scene().addItem(self.figure)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignTop)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setViewportUpdateMode(QGraphicsView.ViewportUpdateMode.NoViewportUpdate)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        # Dropped files, the wheel and right-clicks are for the window around the chart.
        self.setInteractive(False)
        self.setAcceptDrops(False)
        self.viewport().setMouseTracking(True)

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
        self._laid_out = False
        self.viewport().update()

    def _font(self) -> QFont:
        font = QFont(self.font())
        font.setPixelSize(self.fontInfo().pixelSize())
        return font

    def sizeHint(self) -> QSize:
        return QSize(480, 300)

    def minimumSizeHint(self) -> QSize:
        return QSize(200, 150)

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self._laid_out:
            self._laid_out = True
            size = QSizeF(self.viewport().size())
            self.setSceneRect(QRectF(QPointF(), size))
            self.figure.setVisible(self.chart is not None)
            if self.chart is not None:
                self.figure.show_chart(self.chart, Theme.of(self), self._font(), size)
        super().paintEvent(event)

    def drawBackground(self, painter: QPainter, rect: QRectF | QRect) -> None:
        painter.fillRect(rect, Theme.of(self).background)

    def drawForeground(self, painter: QPainter, rect: QRectF | QRect) -> None:
        if self.chart is None:
            painter.setPen(Theme.of(self).muted)
            flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
            painter.drawText(self.viewport().rect().adjusted(20, 8, -20, -8), flags, self.message)
        elif self._pointer is not None:
            paint_readout(painter, self.figure, self._pointer, self._font())

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._redraw()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.FontChange):
            self._redraw()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._pointer = event.position()
        self.viewport().update()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.double_clicked.emit()

    def leaveEvent(self, event: QEvent) -> None:
        self._pointer = None
        self.viewport().update()
