"""Figures into and out of a grid: Copy, Paste, and reading a spreadsheet."""

from contextlib import suppress
from functools import partial
from pathlib import Path

import numpy as np

from spectrum_py.errors import InputError
from spectrum_py.formats.grids.grid_cells import is_count, other_unit_cause, twin_of
from spectrum_py.formats.io.reading import prefix_errors, read_bytes
from spectrum_py.formats.spreadsheets.sheets import Sheet, read_sheets
from spectrum_py.i18n import _, format_number
from spectrum_py.projection.declaration import PERCENT

from ..app.background import in_background
from . import block_edits, clipboard, pasting
from .grid_model import Cells, GridModel
from .grid_view import GridView
from .layout import Part
from .offer import Command, Offer
from .pasting import Paste


class Transfer:
    """Each method gives a remark, or raises InputError having changed nothing."""

    def __init__(self, view: GridView, model: GridModel, offer: Offer) -> None:
        self._view, self._model, self._offer = view, model, offer

    def copy(self) -> None:
        model, selected = self._model, self._view.selection()
        inputs = [entry for entry, cells in model.sheet.split(selected).items() if cells.any()]
        notes = dict.fromkeys(filter(None, map(model.draft.note, inputs)))
        clipboard.put(block_edits.copied(model.shown, selected), "\n".join(notes))

    def paste(self) -> str | None:
        selected, copied = self._view.selection(), clipboard.take()
        if not selected.any():
            raise InputError(_("Select the cell where the numbers should start"))
        sheet, block = self._model.sheet, copied.block()
        if copied.has_words:
            figures = pasting.without_row_labels(sheet, int(selected.any(axis=1).argmax()), block)
            # In a single row, other words are a mistake, and their cell is named.
            if figures is None and len(copied.sheet.rows) > 1:
                return self._from_table([copied.sheet], "")
            block = figures or block
        paste = pasting.place(sheet, selected, block)
        if doubtful := paste.in_other_unit():
            part, cell = next(iter(doubtful.items()))
            self._offer.make(self._answers(paste, tuple(doubtful), copied.note))
            raise InputError(other_unit_cause(cell, part.entry))
        return self._enter(paste, copied.note)

    def _answers(self, paste: Paste, doubtful: tuple[Part, ...], note: str) -> dict[str, Command]:
        as_people, as_percent = _("Enter them as numbers of people"), _("Enter them as percentages")
        is_percent = doubtful[0].entry.unit == PERCENT
        switch, keep = (as_people, as_percent) if is_percent else (as_percent, as_people)
        answers: dict[str, Command] = {switch: partial(self._enter_in_twins, paste, doubtful, note)}
        with suppress(InputError):
            self._model.sheet.changes(self._model.cells, paste.into(self._model.cells))
            answers[keep] = partial(self._enter, paste, note)
        return answers

    def _enter(self, paste: Paste, note: str) -> str:
        changed = self._model.enter(paste.into(self._model.cells), _("Paste"), note)
        pasted = np.zeros(paste.sheet.shape, dtype=bool)
        pasted[tuple(zip(*paste.places, strict=True))] = True
        self._model.mark_typed(pasted)
        self._view.show_cells(pasted)
        return paste.remark if changed else _same_figures()

    def _enter_in_twins(self, paste: Paste, parts: tuple[Part, ...], note: str) -> str:
        given: Cells = {}
        for part in paste.sheet.parts:
            entry = (twin_of(part.entry) if part in parts else None) or part.entry
            cells = np.full(paste.sheet.shape, np.nan)
            for at, number in paste.numbers(part, is_count(entry)).items():
                cells[at] = number
            if not np.isnan(cells).all():
                given[entry] = cells[part.rows, part.columns]
        return paste.remark if self._enter_given(given, _("Paste"), note) else _same_figures()

    def _enter_given(self, given: Cells, text: str, note: str) -> bool:
        changed, sheet = self._model.enter_given(given, text, note), self._model.sheet
        blank = {entry: np.nan * cells for entry, cells in sheet.split(self._model.cells).items()}
        where = ~np.isnan(
            np.concatenate([given.get(e, blank[e]) for e in blank], 0 if sheet.yearly else 1)
        )
        self._model.mark_typed(where)
        self._view.show_cells(where)
        return changed

    def read_file(self, path: Path) -> str | None:
        reading = _("Reading “{file}”…").format(file=path.name)
        with prefix_errors(path.name):
            sheets = in_background(self._view, reading, lambda _p: read_sheets(read_bytes(path)))
            return self._from_table(sheets, path.name)

    def _from_table(self, sheets: list[Sheet], name: str) -> str | None:
        from .table_import import TableImport

        cursor = self._view.currentIndex()
        table = TableImport(
            self._model, sheets, name, (max(cursor.row(), 0), max(cursor.column(), 0))
        )
        if (given := table.cells(self._view)) is None:
            return None
        note = _("Read from the file “{file}”.").format(file=name) if name else ""
        if not self._enter_given(given, _("Fill from a spreadsheet") if name else _("Paste"), note):
            return _same_figures()
        count = sum(np.isfinite(cells).sum() for cells in given.values())
        return _("Cells filled by their headings: {count}.").format(count=format_number(count))


def _same_figures() -> str:
    return _("Nothing was changed: the grid already has these figures.")
