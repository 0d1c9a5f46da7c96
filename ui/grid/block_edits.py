"""Repeat, Interpolate, Multiply and Paste. Each gives new cells, or raises InputError."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from spectrum_py.ages import Array
from spectrum_py.errors import InputError
from spectrum_py.i18n import _, format_years
from spectrum_py.projection.model import EARLIEST_YEAR, LATEST_YEAR

from .layout import GridLayout

Selection = NDArray[np.bool_]


def runs_across(selected: Selection, yearly: bool) -> bool:
    """A row runs across and a column down. A block runs along the years, or else down."""
    wide, tall = (selected.sum(axis=1) > 1).any(), (selected.sum(axis=0) > 1).any()
    return bool(wide and (yearly or not tall))


def _lines(cells: Array, selected: Selection, across: bool) -> Iterator[tuple[Array, NDArray]]:
    """Each row, or column, as a view to write to, with the positions selected in it."""
    for line, chosen in zip(*((cells, selected) if across else (cells.T, selected.T)), strict=True):
        if chosen.any():
            yield line, np.flatnonzero(chosen)


def _tidy(values: Array) -> Array:
    # As in a spreadsheet, 3 × 0.1 is 0.3, and a limit is not passed by a rounding error.
    return np.array([float(f"{value:.15g}") for value in values])


def repeat(cells: Array, selected: Selection, across: bool) -> Array:
    result = cells.copy()
    lines = [(line, at) for line, at in _lines(result, selected, across) if len(at) > 1]
    if not lines:
        raise InputError(_("Select the value to repeat and the cells that follow it"))
    for line, at in lines:
        line[at] = line[at[0]]
    return result


def interpolate(cells: Array, selected: Selection, across: bool) -> Array:
    """A straight line from the first cell to the last; if some are empty, only those are filled."""
    result = cells.copy()
    lines = [(line, at) for line, at in _lines(result, selected, across) if len(at) > 2]
    if not lines:
        raise InputError(_("Select a first value, a last value and the cells between them"))
    for line, at in lines:
        empty = np.isnan(line[at])
        if empty[0] or empty[-1]:
            raise InputError(_("The first and the last cell selected must each contain a value"))
        known, wanted = (at[~empty], at[empty]) if empty.any() else (at[[0, -1]], at[1:-1])
        line[wanted] = _tidy(np.interp(wanted, known, line[known]))
    return result


def multiply(cells: Array, selected: Selection, factor: float) -> Array:
    result = cells.copy()
    if factor != 1:
        with np.errstate(over="ignore"):
            result[selected] = _tidy(cells[selected] * factor)
    return result


def copied(cells: Array, selected: Selection) -> Array:
    block = np.ix_(selected.any(axis=1), selected.any(axis=0))
    if not selected.any() or not selected[block].all():
        raise InputError(_("Select a row, a column or a block to copy"))
    return cells[block]


def paste(sheet: GridLayout, cells: Array, selected: Selection, block: Array) -> tuple[Array, str]:
    """`block` from the first selected cell on, and a remark if it was not put in as it stood."""
    if not block.size:
        raise InputError(_("There are no numbers to paste"))
    result = cells.copy()
    if block.size == 1:
        result[selected] = block.item()
        return result, ""
    row, column = np.argwhere(selected)[0].tolist()
    room = sheet.shape[0] - row, sheet.shape[1] - column
    for turned in (block, block.T) if sheet.yearly else ():
        if 1 < len(turned) <= room[0] + 1 and _are_years(turned[0], sheet, row):
            return _paste_by_year(sheet, result, row, turned)
    remark = ""
    part = sheet.part_at(row, column)
    lone_row = sheet.yearly and not part.entry.axes and block.shape[1] == 1
    lone_column = not sheet.yearly and len(part.entry.axes) == 1 and block.shape[0] == 1
    if (lone_row and block.size > room[0]) or (lone_column and block.size > room[1]):
        block = block.T
        remark = _("The pasted numbers were turned to fit the table.")
    if block.shape[0] > room[0] or block.shape[1] > room[1]:
        raise InputError(
            _(
                "{rows} × {columns} cells do not fit: from the selected cell there is room for "
                "{free_rows} × {free_columns}"
            ).format(
                rows=block.shape[0], columns=block.shape[1], free_rows=room[0], free_columns=room[1]
            )
        )
    result[row : row + block.shape[0], column : column + block.shape[1]] = block
    return result, remark


def _are_years(line: Array, sheet: GridLayout, row: int) -> bool:
    """Rising years that either follow one another or could not be values of this row."""
    if len(line) < 2 or not np.isin(line, range(EARLIEST_YEAR, LATEST_YEAR + 1)).all():
        return False
    steps = np.diff(line)
    if (steps <= 0).any():
        return False
    if (steps == 1).all() or sheet.part_at(row, 0).entry.maximum < EARLIEST_YEAR:
        return True
    raise InputError(
        _(
            "{numbers} could be years or values. Paste one row at a time, or fill the table from a "
            "spreadsheet"
        ).format(numbers=format_years(line))
    )


def _paste_by_year(sheet: GridLayout, result: Array, row: int, block: Array) -> tuple[Array, str]:
    years, values = block[0].astype(int), block[1:]
    inside = np.isin(years, sheet.years)
    if not inside.any():
        message = _("None of the pasted years, {years}, is in the table")
        raise InputError(message.format(years=format_years(years)))
    result[row : row + len(values), years[inside] - sheet.years[0]] = values[:, inside]
    remark = (
        _("The numbers were pasted under their own years: {years}.")
        if inside.all()
        else _("The numbers were pasted under their own years: {years}. Left out: {others}.")
    )
    return result, remark.format(
        years=format_years(years[inside]), others=format_years(years[~inside])
    )
