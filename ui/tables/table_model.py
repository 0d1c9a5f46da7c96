"""A table's cells as text, for Qt's views."""

from typing import Any
from weakref import ref

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QWidget

from spectrum_py.content.blocks import Table
from spectrum_py.content.cells import cell_text, is_detail, is_subheading, text_columns

from ..widgets.messages import plain_tip
from ..widgets.palette import Theme

_Role, _Align = Qt.ItemDataRole, Qt.AlignmentFlag
_Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()


class TableModel(QAbstractTableModel):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self._widget = ref(parent)
        self.bold = QFont(parent.font())
        self.bold.setBold(True)
        self.set_table(Table("", (), ()))

    def set_table(self, table: Table) -> None:
        self.beginResetModel()
        self.table, columns = table, len(table.header)
        self.texts = [[*map(cell_text, row), *[""] * (columns - len(row))] for row in table.rows]
        self.subheadings = {k for k, row in enumerate(table.rows) if is_subheading(table, row)}
        self.words = text_columns(table)
        self.endResetModel()

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.texts)

    def columnCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.table.header)

    def _alignment(self, column: int) -> Qt.AlignmentFlag:
        side = _Align.AlignLeft if self.words[column] else _Align.AlignRight
        return side | _Align.AlignVCenter

    def data(self, index: _Index, role: int = 0) -> Any:
        # Qt asks seven times a cell, and plain numbers compare faster than its enumerations.
        if role == _DISPLAY:
            return self.texts[index.row()][index.column()]
        if role == _ALIGNMENT:
            return self._alignment(index.column())
        if role == _FONT and index.row() in self.subheadings:
            return self.bold
        if role == _INK and is_detail(self.table.rows[index.row()]) and (widget := self._widget()):
            return Theme.of(widget).muted
        if role == _TIP and len(text := self.texts[index.row()][index.column()]) > 30:
            return plain_tip(text)
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if role == _DISPLAY and orientation == Qt.Orientation.Horizontal:
            return self.table.header[section]
        if role == _ALIGNMENT:
            return self._alignment(section).value | Qt.TextFlag.TextWordWrap.value
        return None


_DISPLAY, _ALIGNMENT = _Role.DisplayRole.value, _Role.TextAlignmentRole.value
_FONT, _INK, _TIP = _Role.FontRole.value, _Role.ForegroundRole.value, _Role.ToolTipRole.value
