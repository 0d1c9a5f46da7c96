"""A sheet of a draft's inputs, as Qt's table model."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor, QFont, QGuiApplication

from spectrum_py.ages import Array
from spectrum_py.analysis.filled_in import filled_in
from spectrum_py.formats.grids.grid_cells import twin_of
from spectrum_py.i18n import _
from spectrum_py.projection import INPUTS, Projection
from spectrum_py.projection.declaration import PERCENT, Input
from spectrum_py.projection.model import same
from spectrum_py.reports.years import last_estimate_year

from ..app.draft import Draft
from ..widgets.messages import plain_tip
from ..widgets.palette import Theme
from .layout import GridLayout
from .number_edit import cell_text, full_text, shown_decimals

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
_NO_PARENT = QModelIndex()
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
# Qt asks for seven roles a cell at each paint: plain integers keep that quick.
_TEXT, _ALIGNMENT, _COLOUR, _TIP, _FONT = map(
    int,
    (
        Role.DisplayRole,
        Role.TextAlignmentRole,
        Role.ForegroundRole,
        Role.ToolTipRole,
        Role.FontRole,
    ),
)
_PROGRAMMES_BEGAN = 2000
#: It can be read on a light and on a dark background.
_GREY = QColor("#858585")
#: Each input's (row, column) cells, with NaN where nothing is given.
Cells = dict[Input, Array]


class GridModel(QAbstractTableModel):
    def __init__(self, draft: Draft, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.draft = draft
        self.set_inputs(())
        draft.changed.connect(self._follow_draft)

    def set_inputs(self, inputs: Sequence[Input]) -> None:
        self.beginResetModel()
        self.sheet = GridLayout(inputs, self.draft.value.years)
        self._headed = self.sheet.group_titles.keys()
        self._typed = np.full(self.sheet.shape, np.nan)
        self._read()
        self.endResetModel()

    def _read(self) -> None:
        self.cells = self.sheet.read(self.draft.shown)
        self._problems = self.draft.problems
        filled = self.sheet.read(self._filled_in)
        #: The cells that the product fills in, and what they show.
        self.is_filled = ~np.isnan(filled)
        self.shown = np.where(self.is_filled, filled, self.cells)
        self.decimals = {
            entry: shown_decimals(cells, entry)
            for entry, cells in self.sheet.split(self.cells).items()
        }

    def _filled_in(self, entry: Input) -> Array:
        value = self.draft.value
        if isinstance(value, Projection) and entry.yearly and entry not in self._problems:
            return filled_in(value, entry.name)
        return np.full(entry.shape(value.years), np.nan)

    @property
    def empty(self) -> Array:
        """What each cell has when nothing is entered: zero, for a classic programme."""
        return self.sheet.read(
            lambda e: np.full(e.shape(self.sheet.years), 0 if _starts_at_zero(e) else np.nan)
        )

    @property
    def is_entered(self) -> NDArray[np.bool_]:
        """Of an input that always has values, only the cells typed or pasted in this grid."""
        entered = ~np.isnan(self.cells) & (self.cells != self.empty)
        for part in self.sheet.parts:
            if not (part.entry.blank_ok or _starts_at_zero(part.entry)):
                at = part.rows, part.columns
                entered[at] = self.cells[at] == self._typed[at]
        return entered

    def first_column_with_data(self) -> int:
        """An empty programme opens at the years in which programmes began."""
        entered = np.flatnonzero((self.is_entered & (self.cells != 0)).any(axis=0))
        if entered.size or not self.sheet.yearly:
            return int(entered[0]) if entered.size else 0
        is_programme = any(map(twin_of, self.sheet.inputs))
        return int(np.searchsorted(self.sheet.years[:-1], _PROGRAMMES_BEGAN)) * is_programme

    def latest_programme_column(self) -> int | None:
        """The last past year with a programme's figures. None if the inputs are not a programme."""
        value, years = self.draft.value, self.sheet.years
        if not (self.sheet.yearly and isinstance(value, Projection)):
            return None
        entered = np.flatnonzero((self.is_entered & (self.cells != 0)).any(axis=0))
        past = entered[entered <= last_estimate_year(value) - years[0]]
        if past.size and (
            years[past[0]] >= _PROGRAMMES_BEGAN or any(map(twin_of, self.sheet.inputs))
        ):
            return int(past[-1])
        return None

    def _follow_draft(self) -> None:
        inputs = self.sheet.inputs
        present = [entry for entry in inputs if self.draft.shown(entry) is not None]
        if self.draft.value.years != self.sheet.years or len(present) < len(inputs):
            self.set_inputs(present)
        elif inputs:
            self._read()
            last = self.index(self.rowCount() - 1, self.columnCount() - 1)
            self.dataChanged.emit(self.index(0, 0), last)

    def enter(
        self, cells: Array, text: str, source: str = "", more: Mapping[Input, Any] | None = None
    ) -> bool:
        """All of `cells`, and `more` inputs, as one step; or InputError and no change.

        `source` is added to the notes of the inputs that change. False if none does.
        """
        changes = {**self.sheet.changes(self.cells, cells), **(more or {})}
        changes = {e: v for e, v in changes.items() if not same(v, self.draft.shown(e))}
        changes = self._overruling_percentages_emptied(changes) | changes
        notes = {}
        for entry in (entry for entry in changes if entry.is_array and source):
            note = self.draft.note(entry)
            notes[entry] = note if source in note else f"{note}\n{source}".strip()
        self.draft.enter(changes, text, notes)
        return bool(changes)

    def _overruling_percentages_emptied(self, changes: Mapping[Input, Any]) -> dict[Input, Any]:
        """A number typed for a year that has a percentage would otherwise change nothing."""
        emptied = {}
        for entry, value in changes.items():
            twin = twin_of(entry)
            if twin and twin.unit == PERCENT and twin in self.sheet.inputs:
                typed = (value > 0) & (value != self.draft.shown(entry))
                emptied[twin] = np.where(
                    typed & (self.draft.shown(twin) > 0), np.nan, self.draft.shown(twin)
                )
        return emptied

    def mark_typed(self, where: NDArray[np.bool_]) -> None:
        if where.shape == self._typed.shape:
            self._typed[where] = self.cells[where]

    def enter_given(self, given: Cells, text: str, source: str = "") -> bool:
        """The cells that are not NaN, also of a twin that is hidden, which is then switched to."""
        arrays: dict[Input, Any] = {}
        for entry, cells in given.items():
            is_given = ~np.isnan(cells)
            if not is_given.any():
                continue
            arrays[entry] = np.where(is_given, cells, entry.to_grid(self.draft.shown(entry)))
            twin = twin_of(entry)
            if unit := INPUTS.get(f"{entry.name.rpartition('_')[0]}_unit") if twin else None:
                arrays[unit] = entry.name.rpartition("_")[2]
            elif twin and twin.unit == PERCENT:
                # In a year that has both, the percentage would overrule the new number.
                kept = ~is_given | ~np.isnan(given.get(twin, np.nan))
                arrays[twin] = np.where(
                    kept, arrays.get(twin, twin.to_grid(self.draft.shown(twin))), np.nan
                )
        cells = self.cells.copy()
        for part in self.sheet.parts:
            cells[part.rows, part.columns] = arrays.pop(part.entry, cells[part.rows, part.columns])
        years = self.sheet.years
        more = {e: e.from_grid(v, years) if e.is_array else v for e, v in arrays.items()}
        return self.enter(cells, text, source, more)

    def entry_at(self, index: Index) -> Input:
        return self.sheet.part_at(index.row(), index.column()).entry

    def value_at(self, index: Index) -> float:
        return float(self.shown[index.row(), index.column()])

    def rowCount(self, parent: Index = _NO_PARENT) -> int:
        return 0 if parent.isValid() else self.sheet.shape[0]

    def columnCount(self, parent: Index = _NO_PARENT) -> int:
        return 0 if parent.isValid() else self.sheet.shape[1]

    def data(self, index: Index, role: int = _TEXT) -> Any:
        if role == _TEXT:
            entry = self.entry_at(index)
            return cell_text(self.value_at(index), entry, self.decimals[entry])
        if role == _ALIGNMENT:
            return _RIGHT
        is_filled = role in (_COLOUR, _TIP, _FONT) and self.is_filled[index.row(), index.column()]
        if role == _COLOUR and self._problems and self.entry_at(index) in self._problems:
            return Theme.of(QGuiApplication).danger
        if role == _COLOUR and is_filled:
            return _GREY
        if role == _FONT and is_filled:
            font = QFont()
            font.setItalic(True)
            return font
        if role == _TIP and is_filled:
            return _("Filled in from the years entered. Type over it to change it.")
        if role == _TIP:
            problem = self._problems.get(self.entry_at(index))
            return plain_tip(problem) if problem else full_text(self.value_at(index))
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _TEXT) -> Any:
        if (
            role == _ALIGNMENT
            and orientation == Qt.Orientation.Vertical
            and section in self._headed
        ):
            # The heading of a group covers the top of its first row.
            return Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignBottom
        if role != _TEXT:
            return None
        across = orientation == Qt.Orientation.Horizontal
        headers = self.sheet.column_headers if across else self.sheet.row_headers
        return headers[section] if 0 <= section < len(headers) else None


def _starts_at_zero(entry: Input) -> bool:
    return entry.yearly and isinstance(entry.default, float) and entry.default == 0
