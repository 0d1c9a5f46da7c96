"""Repeat, Interpolate and Multiply. Each gives new cells, or raises InputError."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from spectrum_py.ages import Array
from spectrum_py.errors import InputError
from spectrum_py.i18n import _

Selection = NDArray[np.bool_]


def runs_across(selected: Selection, yearly: bool) -> bool:
    """A row runs across and a column down. A block runs along the years, or else down."""
    wide, tall = (selected.sum(axis=1) > 1).any(), (selected.sum(axis=0) > 1).any()
    return bool(wide and (yearly or not tall))


def _lines(cells: NDArray, selected: Selection, across: bool) -> Iterator[tuple[NDArray, NDArray]]:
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


def interpolate(cells: Array, entered: Selection, selected: Selection, across: bool) -> Array:
    """Straight lines between the `entered` cells of the selection, which stay as they are."""
    result, was_possible = cells.copy(), False
    lines = zip(_lines(result, selected, across), _lines(entered, selected, across), strict=True)
    for (line, at), (is_entered, _at) in lines:
        # The two ends count if they have a value, such as the zero that a programme starts from.
        ends = np.isin(at, at[[0, -1]]) & ~np.isnan(line[at])
        known = at[is_entered[at] | ends]
        if len(at) > 2 and len(known) > 1:
            was_possible = True
            wanted = np.setdiff1d(at[(at > known[0]) & (at < known[-1])], known)
            line[wanted] = _tidy(np.interp(wanted, known, line[known]))
    if not was_possible:
        raise InputError(_("Select at least two values and the cells between them"))
    return result


def multiply(cells: Array, selected: Selection, factor: float) -> Array:
    result = cells.copy()
    if factor != 1:
        with np.errstate(over="ignore"):
            result[selected] = _tidy(cells[selected] * factor)
    return result


def with_neighbours(selected: Selection) -> Selection:
    """And the year before and the year after."""
    padded = np.pad(selected, ((0, 0), (1, 1)))
    return selected | padded[:, 2:] | padded[:, :-2]


def copied(cells: Array, selected: Selection) -> Array:
    block = np.ix_(selected.any(axis=1), selected.any(axis=0))
    if not selected.any() or not selected[block].all():
        raise InputError(_("Select a row, a column or a block to copy"))
    return cells[block]
