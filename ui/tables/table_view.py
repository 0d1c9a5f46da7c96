"""The widget that shows tables, one after another."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QObject, QPoint, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QFrame, QScrollArea, QVBoxLayout, QWidget

from spectrum_py.content.blocks import Table

from ..widgets.labels import PlainLabel
from ..widgets.style import SMALL, WIDE
from .table_grid import TableGrid


def copy_tables(tables: Sequence[Table]) -> None:
    from spectrum_py.reports.writers.spreadsheets import table_as_text

    QApplication.clipboard().setText("\n".join(table_as_text(table) for table in tables))


class _Pane(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.title, self.subtitle = PlainLabel(size=1.15, bold=True), PlainLabel("muted")
        self.grid, self.notes = TableGrid(), PlainLabel("muted")
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(3)
        for widget in (self.title, self.subtitle, self.grid, self.notes):
            layout.addWidget(widget, widget is self.grid)
        layout.addStretch()

    def set_table(self, table: Table, *, whole: bool) -> None:
        self.title.say(table.title)
        self.subtitle.say(table.subtitle)
        self.notes.say("\n".join(table.notes))
        self.grid.set_table(table, whole=whole)
        self.grid.setVisible(bool(table.rows))


class TableView(QScrollArea):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.tables: list[Table] = []
        self._panes: list[_Pane] = []
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        page = QWidget()
        self._column = QVBoxLayout(page)
        self._column.setContentsMargins(WIDE, SMALL, WIDE, SMALL)
        self._column.setSpacing(WIDE)
        self._column.addStretch()
        self.setWidget(page)
        self.verticalScrollBar().valueChanged.connect(self._keep_headers_in_view)
        self.verticalScrollBar().rangeChanged.connect(
            self._keep_headers_in_view, Qt.ConnectionType.QueuedConnection
        )

    @property
    def grids(self) -> list[TableGrid]:
        return [pane.grid for pane in self._panes]

    def set_tables(self, tables: Sequence[Table]) -> None:
        """Panes are kept, so that new figures leave the view where it was scrolled to."""
        self.tables = list(tables)
        while len(self._panes) > len(tables):
            pane = self._panes.pop()
            pane.hide()
            pane.deleteLater()
        while len(self._panes) < len(tables):
            pane = _Pane()
            pane.grid.cells.installEventFilter(self)
            self._column.insertWidget(len(self._panes), pane)
            self._panes.append(pane)
        alone = len(tables) == 1
        for pane, table in zip(self._panes, tables, strict=True):
            pane.set_table(table, whole=not alone)
            self._column.setStretchFactor(pane, alone)
        self.setFocusProxy(self._panes[0].grid if alone else None)  # type: ignore[arg-type]

    def _keep_headers_in_view(self) -> None:
        for grid in self.grids if len(self.tables) > 1 else ():
            top = -grid.cells.mapTo(self.viewport(), QPoint()).y()
            grid.keep_in_view(top, top + self.viewport().height())

    def copy(self) -> None:
        """The block selected in the table that was last clicked, or else everything."""
        grids = [grid for grid in self.grids if grid.cells is self.focusWidget()]
        selected = grids[0].selection() if grids else None
        copy_tables([selected] if selected else self.tables)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.KeyPress and isinstance(event, QKeyEvent):
            if event.matches(QKeySequence.StandardKey.Copy):
                self.copy()
                return True
            if len(self.tables) > 1 and event.key() in (Qt.Key.Key_PageUp, Qt.Key.Key_PageDown):
                self.keyPressEvent(event)
                return True
        return super().eventFilter(watched, event)
