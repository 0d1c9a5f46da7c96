"""A table with headings into a grid, from a file or the clipboard."""

import math
from collections.abc import Sequence
from contextlib import suppress
from functools import cache

import numpy as np
from PySide6.QtWidgets import QWidget

from spectrum_py import engine
from spectrum_py.content.blocks import Cell, Chart, Number, Series, Table
from spectrum_py.errors import InputError
from spectrum_py.formats.grids.grid_cells import is_count
from spectrum_py.formats.grids.grid_files import grid_in
from spectrum_py.formats.grids.grid_rows import Filling, Grid, Row, rows_of
from spectrum_py.formats.series import TableFile
from spectrum_py.formats.series.choosing import Choice, another_country
from spectrum_py.formats.series.meaning import RATES
from spectrum_py.formats.series.series import UNIT_LABELS
from spectrum_py.formats.spreadsheets.sheets import Sheet
from spectrum_py.i18n import _, format_years
from spectrum_py.projection import Projection

from .grid_model import Cells, GridModel


class TableImport:
    def __init__(self, model: GridModel, sheets: list[Sheet], name: str, cursor: tuple[int, int]):
        self._model, self._sheets, self._name, self._cursor = model, sheets, name, cursor
        self._country = getattr(model.draft.value, "country", None)
        self._tables = TableFile(sheets if model.sheet.yearly else [], name)

    def cells(self, parent: QWidget) -> Cells | None:
        """What the table gives, or None if the user declines it. Raises InputError."""
        found = [s for area in self._tables.areas[:1] or [""] for s in self._tables.series(area)]
        if not found:
            return self._by_labels()
        rows = rows_of(self._model.sheet.inputs)
        part = self._model.sheet.part_at(*self._cursor)
        cursor = Row(part.entry, self._cursor[0] - part.rows.start)
        # Only the reader of series converts rates and chooses a country.
        units = {series.stated_unit for series in found} & RATES.keys() - {"percent"}
        is_plain = units <= {row.unit for row in rows} and not any(
            another_country(area, self._country) for area in self._tables.areas
        )
        if is_plain and self._model.sheet.shape[0] > 1:
            with suppress(InputError):
                if any(series.label for series in found) or len(found) > 1:
                    return self._by_labels()
        return self._by_meaning(
            parent, Grid(rows, cursor, self._country, cache(self._share_of_women))
        )

    def _by_labels(self) -> Cells:
        sheet = self._model.sheet
        parts = [(part.mask(sheet.shape), is_count(part.entry)) for part in sheet.parts]
        return sheet.split(grid_in(self._sheets, list(sheet.labels_in_every_language()), parts))

    def _by_meaning(self, parent: QWidget, grid: Grid) -> Cells | None:
        from ..dialogs.table_preview import Options, TablePreview, Understood

        def understand(choice: Choice) -> Understood:
            filling = grid.filled_from(self._tables, choice)
            cells = self._as_cells(filling)
            shown = self._chart(filling), self._table(filling)
            return Understood(cells, filling.choice, *shown, filling.summary, filling.warnings)

        with suppress(InputError):
            filling = grid.filled_from(self._tables, Choice())
            cells = self._as_cells(filling)
            hidden = cells.keys() - set(self._model.sheet.inputs)
            if not (filling.is_selective or filling.warnings or hidden):
                return cells
        options = Options(
            self._tables, self._country, list(UNIT_LABELS), {r.id: r.label for r in grid.rows}
        )
        dialog = TablePreview(
            parent, self._name or _("Paste"), _("Use these figures"), understand, options
        )
        return dialog.understood.value if dialog.exec() and dialog.understood else None

    def _as_cells(self, filling: Filling) -> Cells:
        """Raises InputError for a figure that its input cannot have."""
        years = self._model.sheet.years
        result: Cells = {}
        for row, points in filling.points.items():
            empty = np.full((len(row.entry.row_labels()), len(years)), np.nan)
            result.setdefault(row.entry, empty)[row.index] = [
                points.get(y, math.nan) for y in years
            ]
            for year in points.keys() & set(years):
                if cause := row.entry.refusal(points[year]):
                    place = f"{row.label}, {year}"
                    raise InputError(_("{place}: {cause}").format(place=place, cause=cause))
        given = _years(filling)
        if not set(given) & set(years):
            raise InputError(_("None of the file's years is in the projection."))
        if outside := set(given) - set(years):
            message = _("The projection lacks {years}, so their figures are left out.")
            filling.warnings.append(message.format(years=format_years(outside)))
        if hidden := [entry for entry in result if entry not in self._model.sheet.inputs]:
            message = _("Coverage will now be entered as “{input}”.")
            filling.summary += [message.format(input=_(entry.label)) for entry in hidden]
        return result

    def _chart(self, filling: Filling) -> Chart:
        given, first = _years(filling), next(iter(filling.points)).entry
        years = range(given[0], given[-1] + 1)
        lines = [
            Series(
                row.short_label,
                np.array([points.get(y, math.nan) for y in years]),
                points=len(points) < max(len(years), 2),
            )
            for row, points in filling.points.items()
            if row.entry.unit == first.unit
        ]
        return Chart(
            _(first.label),
            list(years),
            lines[:8],
            _("Year"),
            _(first.unit) if first.unit else "",
            decimals=first.decimals,
        )

    def _table(self, filling: Filling) -> Table:
        columns = filling.points.items()
        rows: list[list[Cell]] = [
            [
                year,
                *(
                    Number(points.get(year, math.nan), row.entry.decimals)
                    for row, points in columns
                ),
            ]
            for year in _years(filling)
        ]
        return Table(self._name, [_("Year"), *(row.short_label for row in filling.points)], rows)

    def _share_of_women(self) -> dict[int, float]:
        projection = self._model.draft.value
        assert isinstance(projection, Projection)
        results = engine.run(projection)
        women, adults = (results.series("hiv_population", sex, "15+") for sex in ("female", "both"))
        return {y: w / a for y, w, a in zip(results.years, women, adults, strict=True) if a > 0}


def _years(filling: Filling) -> Sequence[int]:
    return sorted({year for points in filling.points.values() for year in points})
