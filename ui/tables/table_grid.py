"""One table's cells, with its header and its label columns held in view."""

from dataclasses import replace

from PySide6.QtCore import (
    QEvent,
    QObject,
    Qt,
    QTimer,
)
from PySide6.QtGui import QFontMetrics, QResizeEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QHeaderView, QTableView, QVBoxLayout

from spectrum_py.content.blocks import Table

from .table_model import TableModel

_PADDING = 18
_WIDEST_HEADING, _WIDEST_TEXT = 170, 420


class TableGrid(QFrame):
    """Two views of one model, side by side: the labels, and the figures that scroll past them."""

    def __init__(self) -> None:
        super().__init__()
        self.setFrameShape(QFrame.Shape.StyledPanel)
        self.setObjectName("table")
        self.model = TableModel(self)
        self.labels, self.cells = QTableView(), QTableView()
        self._widths: list[int] = []
        self._whole = False
        self._in_view: tuple[int, int] | None = None
        self._restore_timer = QTimer(self, singleShot=True, interval=0)
        self._restore_timer.timeout.connect(self._restore_in_view)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        for view in (self.labels, self.cells):
            view.setModel(self.model)
            view.setFrameShape(QFrame.Shape.NoFrame)
            view.setShowGrid(False)
            view.setAlternatingRowColors(True)
            view.setTabKeyNavigation(False)
            view.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
            view.setVerticalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
            view.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
            view.verticalHeader().hide()
            view.horizontalHeader().installEventFilter(self)
            if holder := view.horizontalScrollBar().parentWidget():
                holder.installEventFilter(self)
            view.horizontalHeader().setHighlightSections(False)
            view.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        # The labels stop above the figures' scroll bar, so that the rows stay level.
        self._beside = QVBoxLayout()
        self._beside.addWidget(self.labels)
        layout.addLayout(self._beside)
        layout.addWidget(self.cells, 1)
        self.labels.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.labels.setSelectionModel(self.cells.selectionModel())
        self.labels.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.labels.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.labels.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.labels.setFocusProxy(self.cells)
        self.setFocusProxy(self.cells)
        bars = self.labels.verticalScrollBar(), self.cells.verticalScrollBar()
        bars[0].valueChanged.connect(bars[1].setValue)
        bars[1].valueChanged.connect(bars[0].setValue)

    def set_table(self, table: Table, *, whole: bool) -> None:
        """`whole` makes it as tall as its rows, to scroll with its neighbours."""
        bars = self.cells.horizontalScrollBar(), self.cells.verticalScrollBar()
        scrolled = [bar.value() for bar in bars]
        self.model.set_table(table)
        self._whole = whole
        self.cells.setAccessibleName(table.title)
        self._widths = [self._natural_width(column) for column in range(len(table.header))]
        for column in range(len(table.header)):
            self.labels.setColumnHidden(column, column >= table.label_columns)
            self.cells.setColumnHidden(column, column < table.label_columns)
        self.labels.clearSpans()
        for row in self.model.subheadings if table.label_columns > 1 else ():
            self.labels.setSpan(row, 0, 1, table.label_columns)
        self._fit()
        for bar, value in zip(bars, scrolled, strict=True):
            bar.setValue(value)

    def keep_in_view(self, top: int, bottom: int) -> None:
        """Keep the header and the sideways scroll bar between these heights of a long table."""
        self._in_view = top, bottom
        height = self.cells.height()
        for header in (self.labels.horizontalHeader(), self.cells.horizontalHeader()):
            header.move(header.x(), max(min(top, height - 2 * header.height()), 0))
            header.raise_()
        if bar := self.cells.horizontalScrollBar().parentWidget():
            bar.move(bar.x(), min(max(bottom, 4 * bar.height()), height) - bar.height())
            bar.raise_()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        # Qt puts them back whenever it lays a view out.
        if event.type() == QEvent.Type.Move and self._whole and self._in_view:
            self._restore_timer.start()
        return False

    def _restore_in_view(self) -> None:
        if self._in_view:
            self.keep_in_view(*self._in_view)

    def selection(self) -> Table | None:
        """The selected block with its labels, if more than one cell is selected."""
        chosen, table = self.cells.selectionModel().selectedIndexes(), self.model.table
        if len(chosen) < 2:
            return None
        columns = sorted({*range(table.label_columns), *(index.column() for index in chosen)})
        rows = [table.rows[row] for row in sorted({index.row() for index in chosen})]
        return replace(
            table,
            header=[table.header[column] for column in columns],
            rows=[[row[column] for column in columns if column < len(row)] for row in rows],
        )

    def _natural_width(self, column: int) -> int:
        width_of = QFontMetrics(self.model.bold).horizontalAdvance
        longest = sorted((row[column] for row in self.model.texts), key=len)[-3:]
        heading = self.model.table.header[column]
        # A long heading takes two lines or more, but no word of it is broken.
        whole = width_of(heading)
        least = min(whole, max(0.62 * whole, 90), _WIDEST_HEADING)
        texts = [*longest, *heading.split(), "00,000"]
        return round(min(max(least, *map(width_of, texts)), _WIDEST_TEXT)) + _PADDING

    def _height_of(self, text: str, width: int, metrics: QFontMetrics) -> int:
        if len(text) * metrics.maxWidth() < width and "\n" not in text:
            return metrics.height()
        flags = Qt.TextFlag.TextWordWrap.value
        return metrics.boundingRect(0, 0, width - _PADDING + 6, 0, flags, text).height()

    def _fit(self) -> None:
        model, metrics = self.model, self.fontMetrics()
        count, widths = model.table.label_columns, list(self._widths)
        if (share := 0.5 * self.width() / max(sum(widths[:count]), 1)) < 1:
            widths[:count] = [max(int(width * share), min(width, 90)) for width in widths[:count]]
        self.labels.setFixedWidth(sum(widths[:count]))
        bar = self.cells.horizontalScrollBar().sizeHint().height()
        wide = sum(widths) + 2 * self.frameWidth() + (0 if self._whole else bar) > self.width()

        bold = QFontMetrics(model.bold)
        texts = zip(model.table.header, widths, strict=True)
        header = 10 + max((self._height_of(*pair, metrics) for pair in texts), default=0)
        words = [column for column in range(len(widths)) if model.words[column]]
        heights = []
        for k, row in enumerate(model.texts):
            if k in model.subheadings:
                heights.append(6 + self._height_of(row[0], sum(widths[: count or 1]), bold))
            else:
                lines = [self._height_of(row[c], widths[c], metrics) for c in words]
                heights.append(6 + max([metrics.height(), *lines]))
        policy = Qt.ScrollBarPolicy
        self.cells.setHorizontalScrollBarPolicy(
            policy.ScrollBarAlwaysOn if wide else policy.ScrollBarAlwaysOff
        )
        self._beside.setContentsMargins(0, 0, 0, bar if wide else 0)
        for view in (self.labels, self.cells):
            view.horizontalHeader().setFixedHeight(header)
            view.verticalHeader().setMinimumSectionSize(1)
            for column, width in enumerate(widths):
                view.setColumnWidth(column, width)
            for k, height in enumerate(heights):
                view.setRowHeight(k, height)
        tall = header + sum(heights) + 2 * self.frameWidth() + (bar + 2 if wide else 0)
        self.setMinimumHeight(tall if self._whole else min(tall, 120))
        self.setMaximumHeight(tall)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._fit()
