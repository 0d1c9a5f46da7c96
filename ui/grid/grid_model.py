"""A sheet of a draft's inputs, as Qt's table model."""

from collections.abc import Mapping, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt
from PySide6.QtGui import QGuiApplication

from spectrum_py.ages import Array
from spectrum_py.projection.declaration import Input

from ..app.draft import Draft
from ..widgets.messages import plain_tip
from ..widgets.status_line import fault_colour
from .layout import INDENT, GridLayout
from .number_edit import cell_text, full_text, shown_decimals

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
_NO_PARENT = QModelIndex()
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_LOW_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignBottom
# Qt asks for seven roles a cell at each paint: plain integers keep that quick.
_TEXT, _ALIGNMENT, _COLOUR, _TIP = map(
    int, (Role.DisplayRole, Role.TextAlignmentRole, Role.ForegroundRole, Role.ToolTipRole)
)


class GridModel(QAbstractTableModel):
    def __init__(self, draft: Draft, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.draft = draft
        self.set_inputs(())
        draft.changed.connect(self._follow_draft)

    def set_inputs(self, inputs: Sequence[Input]) -> None:
        self.beginResetModel()
        self.sheet = GridLayout(inputs, self.draft.value.years)
        self._read()
        self.endResetModel()

    def _read(self) -> None:
        self.cells = self.sheet.read(self.draft.shown)
        self._problems = self.draft.problems
        self.decimals = {
            part.entry: shown_decimals(self.cells[part.rows, part.columns], part.entry)
            for part in self.sheet.parts
        }

    def _follow_draft(self) -> None:
        inputs = self.sheet.inputs
        present = [entry for entry in inputs if self.draft.shown(entry) is not None]
        if self.draft.value.years != self.sheet.years or len(present) < len(inputs):
            self.set_inputs(present)
        elif inputs:
            self._read()
            last = self.index(self.rowCount() - 1, self.columnCount() - 1)
            self.dataChanged.emit(self.index(0, 0), last)

    def enter(self, cells: Array, text: str, notes: Mapping[Input, str] | None = None) -> None:
        """All of `cells` as one step, or InputError and no change."""
        self.draft.enter(self.sheet.changes(self.cells, cells), text, notes)

    def entry_at(self, index: Index) -> Input:
        return self.sheet.part_at(index.row(), index.column()).entry

    def value_at(self, index: Index) -> float:
        return float(self.cells[index.row(), index.column()])

    def rowCount(self, parent: Index = _NO_PARENT) -> int:
        return 0 if parent.isValid() else self.sheet.shape[0]

    def columnCount(self, parent: Index = _NO_PARENT) -> int:
        return 0 if parent.isValid() else self.sheet.shape[1]

    def data(self, index: Index, role: int = _TEXT) -> Any:
        if role == _TEXT:
            entry = self.entry_at(index)
            return cell_text(self.value_at(index), entry, self.decimals[entry])
        if role == _ALIGNMENT:
            # An input's first row has its name above its own label, and lines up with the label.
            return _LOW_RIGHT if f"\n{INDENT}" in self.sheet.row_headers[index.row()] else _RIGHT
        if role == _COLOUR and self._problems and self.entry_at(index) in self._problems:
            return fault_colour(QGuiApplication.palette())
        if role == _TIP:
            problem = self._problems.get(self.entry_at(index))
            return plain_tip(problem) if problem else full_text(self.value_at(index))
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _TEXT) -> Any:
        if role != _TEXT:
            return None
        across = orientation == Qt.Orientation.Horizontal
        headers = self.sheet.column_headers if across else self.sheet.row_headers
        return headers[section] if 0 <= section < len(headers) else None
