"""The table of cells: moving about it, and typing into it as in a spreadsheet."""

import numpy as np
from PySide6.QtCore import QEvent, QItemSelection, QObject, QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QHeaderView, QTableView, QWidget

from spectrum_py.errors import InputError

from ..widgets.palette import Theme
from ..widgets.status_line import typing_refused
from .block_edits import Selection
from .grid_model import GridModel, Index
from .group_headings import GroupHeadings
from .number_edit import NumberEdit, cell_text

Key = Qt.Key
_FEW_ROWS = 8
_ENTER = (Key.Key_Return, Key.Key_Enter)
_STEPS: dict[int, tuple[int, int]] = {
    Key.Key_Up: (-1, 0),
    Key.Key_Down: (1, 0),
    Key.Key_Left: (0, -1),
    Key.Key_Right: (0, 1),
    Key.Key_Backtab: (0, -1),
    Key.Key_Tab: (0, 1),
}


class GridView(QTableView):
    """Qt's own cell editors close on a bad value. This one stays open until it is corrected."""

    #: Why a typed value was not taken; empty once it is taken or given up.
    refused = Signal(str)

    def __init__(self, model: GridModel, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._model = model
        self.headings = GroupHeadings(self)
        #: The first column with data, until the user selects, scrolls or types.
        self._opening: int | None = None
        self._typing: tuple[int, int] | None = None
        # After F2 or a double click, the left and right arrows move in the text.
        self._amending = False
        self.editor = NumberEdit(self.viewport())
        self.editor.hide()
        self.editor.installEventFilter(self)
        self.editor.left.connect(self._commit)
        self.setModel(model)
        self.setEditTriggers(QTableView.EditTrigger.NoEditTriggers)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.setShowGrid(False)
        self.setAlternatingRowColors(True)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setMinimumSectionSize(1)
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.setHighlightSections(False)
            header.viewport().installEventFilter(self)
        self.doubleClicked.connect(self._amend)
        self.selectionModel().selectionChanged.connect(self._stay)
        self.horizontalScrollBar().actionTriggered.connect(self._stay)
        self.pressed.connect(self._stay)
        model.modelReset.connect(self._lay_out)
        model.dataChanged.connect(self._follow_cells)

    def selection(self) -> Selection:
        selected = np.zeros(self._model.sheet.shape, dtype=bool)
        for block in self.selectionModel().selection():  # type: ignore[attr-defined]
            selected[block.top() : block.bottom() + 1, block.left() : block.right() + 1] = True
        return selected

    def sizeHint(self) -> QSize:
        """Tall enough for the whole of a short table."""
        rows = sum(map(self.rowHeight, range(min(self._model.rowCount(), _FEW_ROWS))))
        bars = self.horizontalHeader().sizeHint() + self.horizontalScrollBar().sizeHint()
        return QSize(super().sizeHint().width(), rows + bars.height() + 2 * self.frameWidth() + 2)

    def minimumSizeHint(self) -> QSize:
        return super().minimumSizeHint().boundedTo(self.sizeHint())

    def _lay_out(self) -> None:
        self._close_editor()
        line = self.fontMetrics().lineSpacing()
        padding = 8 if self._model.rowCount() <= _FEW_ROWS else 4
        self.headings.show(self._model.sheet.group_titles)
        for row, header in enumerate(self._model.sheet.row_headers):
            height = line * (header.count("\n") + 1) + padding
            self.setRowHeight(row, height + self.headings.height_at(row))
        self._fit_columns(shrink=True)
        # A year half scrolled away would show 27,612 for 127,612.
        modes, yearly = QTableView.ScrollMode, self._model.sheet.yearly
        self.setHorizontalScrollMode(modes.ScrollPerItem if yearly else modes.ScrollPerPixel)
        first = self._model.first_column_with_data()
        self.setCurrentIndex(self._model.index(0, first))
        self._opening = first
        self.updateGeometry()
        if self.isVisible():
            self._open_at_data()

    def _open_at_data(self) -> None:
        if (first := self._opening) is None:
            return
        self.updateGeometries()
        self.horizontalScrollBar().setValue(first if self._model.sheet.yearly else 0)
        if (latest := self._model.latest_programme_column()) is not None:
            # Each round adds a year, so the one after the latest is in view too.
            self.scrollTo(self._model.index(0, min(latest + 1, self._model.columnCount() - 1)))
            column = latest if self.columnViewportPosition(first) < 0 else first
            self.setCurrentIndex(self._model.index(0, column))
            self._opening = first

    def _stay(self) -> None:
        self._opening = None

    def show_cells(self, cells: Selection) -> None:
        """Select what was pasted, and scroll to it."""
        if not cells.any():
            return
        (top, left), (bottom, right) = (
            np.argwhere(cells).min(axis=0),
            np.argwhere(cells).max(axis=0),
        )
        first, last = self._model.index(top, left), self._model.index(bottom, right)
        self.scrollTo(last)
        self.setCurrentIndex(first)
        flags = self.selectionModel().SelectionFlag.ClearAndSelect
        self.selectionModel().select(QItemSelection(first, last), flags)
        self.scrollTo(first)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._open_at_data()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._open_at_data()  # A grid is shown before its page has given it its width.

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        super().scrollContentsBy(dx, dy)
        header, column = self.horizontalHeader(), self.horizontalScrollBar().value()
        if self._model.sheet.yearly and header.offset() != header.sectionPosition(column):
            header.setOffsetToSectionPosition(column)  # At the end, Qt would cut one again.
            self.viewport().update()
            self._place_editor()
        self.headings.place()

    def _follow_cells(self) -> None:
        self._stay()
        self._close_editor()
        self._fit_columns(shrink=False)

    def _fit_columns(self, *, shrink: bool) -> None:
        """No number is cut short. Measuring each input's widest is far quicker than every cell."""
        sheet, header = self._model.sheet, self.horizontalHeader()
        widths = np.zeros(sheet.shape[1], dtype=int)
        for part in sheet.parts:
            values = np.nan_to_num(self._model.shown[part.rows, part.columns])
            sizes = np.abs(values[values != 0])
            samples = (values.min(), values.max(), sizes.min() if sizes.size else 0)
            decimals = self._model.decimals[part.entry]
            texts = [cell_text(float(value), part.entry, decimals) for value in samples]
            width = max(self.fontMetrics().horizontalAdvance(text) for text in texts) + 18
            widths[part.columns] = np.maximum(widths[part.columns], width)
        for column, width in enumerate(widths.tolist()):
            least = header.sectionSizeHint(column) + 12 if shrink else self.columnWidth(column)
            self.setColumnWidth(column, max(width, least))

    @property
    def has_typing(self) -> bool:
        return self._typing is not None and self.editor.typed

    def finish_typing(self) -> bool:
        """Enter what is being typed. If it is refused, go back to it and give False."""
        if self._commit():
            return True
        self.editor.setFocus()
        return False

    def _amend(self) -> None:
        self._open_editor(amending=True)

    def _open_editor(self, *, amending: bool) -> None:
        index = self.currentIndex()
        if not index.isValid() or self._typing:
            return
        self._stay()
        self._typing, self._amending = (index.row(), index.column()), amending
        self.scrollTo(index)
        self.editor.load(
            self._model.value_at(index) if amending else self._model.cells[self._typing]
        )
        self.editor.setAccessibleName(self._model.sheet.place(*self._typing))
        self._place_editor()
        self.editor.show()
        self.editor.setFocus()
        self.editor.selectAll()

    def _place_editor(self) -> None:
        if self._typing:
            box = self.visualRect(self._model.index(*self._typing))
            box.setTop(box.top() + self.headings.height_at(self._typing[0]))
            needed = self.fontMetrics().horizontalAdvance(self.editor.text()) + 16
            box.setWidth(max(box.width(), needed))
            if box.left() < self.viewport().width() < box.right():
                box.moveRight(self.viewport().width() - 1)
            self.editor.setGeometry(box)

    def _close_editor(self) -> None:
        if self._typing:
            self._typing = None
            if self.editor.hasFocus():
                self.setFocus()
            self.editor.hide()
            self.editor.load(np.nan)
            self.refused.emit("")

    def _commit(self) -> bool:
        if self._typing and self.editor.typed:
            place = self._model.sheet.place(*self._typing)
            cells, typed = self._model.cells.copy(), np.zeros(self._model.sheet.shape, dtype=bool)
            typed[self._typing] = True
            try:
                cells[typed] = self.editor.number(self._model.sheet.part_at(*self._typing).entry)
                self._model.enter(cells, place)
                self._model.mark_typed(typed)
            except InputError as error:
                self.editor.mark_refused(str(error))
                self.refused.emit(typing_refused(place, error))
                return False
        self._close_editor()
        return True

    def _step(self, event: QKeyEvent) -> bool:
        """Move the cursor as the key asks; False at the table's edge."""
        index = self.currentIndex()
        if not index.isValid():
            return False
        if event.key() in _ENTER:
            # Enter follows the input: along the years if it has one row, or else down.
            way = -1 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1
            down, right = (way, 0) if self._model.entry_at(index).axes else (0, way)
        else:
            down, right = _STEPS[event.key()]
        target = self._model.index(index.row() + down, index.column() + right)
        if target.isValid():
            self.selectionModel().setCurrentIndex(
                target, self.selectionModel().SelectionFlag.ClearAndSelect
            )
        return target.isValid()

    def _editor_key(self, event: QKeyEvent) -> bool:
        key = event.key()
        if key == Key.Key_Escape:
            self._close_editor()
        elif self._amending and key in (Key.Key_Left, Key.Key_Right):
            return False
        elif key in _STEPS or key in _ENTER:
            if self._commit():
                self._step(event)
        elif key not in (Key.Key_PageUp, Key.Key_PageDown):
            return False
        return True

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            return watched is self.editor and self._editor_key(event)
        if event.type() == QEvent.Type.MouseButtonPress and watched is not self.editor:
            return not self.finish_typing()
        return False

    def event(self, event: QEvent) -> bool:
        # Tab moves along the row, and leaves the table at the row's end.
        tab = isinstance(event, QKeyEvent) and event.key() in (Key.Key_Tab, Key.Key_Backtab)
        if tab and event.type() == QEvent.Type.KeyPress:
            assert isinstance(event, QKeyEvent)
            if not event.modifiers() & Qt.KeyboardModifier.ControlModifier and self._step(event):
                return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        text = event.text()
        if self._typing:
            # A key that the cell's editor had no use for must not move the cursor from under it.
            if not self.editor.hasFocus():
                self.editor.setFocus()
                if not self._editor_key(event):
                    self.editor.keyPressEvent(event)
        elif event.key() in _ENTER:
            self._step(event)
        elif event.key() == Key.Key_F2:
            self._amend()
        elif text.strip() and text.isprintable() and not _is_command(event):
            self._open_editor(amending=False)
            self.editor.insert(text)
        else:
            super().keyPressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.finish_typing():
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if not self._typing:
            super().mouseMoveEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        # Qt's own lines vanish on a dark background, and empty cells with them.
        super().paintEvent(event)
        rows, columns = self._model.sheet.shape
        ys = [self.rowViewportPosition(r) + self.rowHeight(r) - 1 for r in range(rows)]
        xs = [self.columnViewportPosition(c) + self.columnWidth(c) - 1 for c in range(columns)]
        with QPainter(self.viewport()) as painter:
            painter.setPen(Theme.of(self).grid)
            for y in ys:
                painter.drawLine(0, y, xs[-1], y)
            for x in xs:
                painter.drawLine(x, 0, x, ys[-1])

    def updateGeometries(self) -> None:
        super().updateGeometries()
        self.headings.place()
        self._place_editor()

    def currentChanged(self, current: Index, previous: Index) -> None:
        self._commit()
        super().currentChanged(current, previous)


def _is_command(event: QKeyEvent) -> bool:
    modifiers = Qt.KeyboardModifier
    return bool(event.modifiers() & (modifiers.ControlModifier | modifiers.AltModifier))
