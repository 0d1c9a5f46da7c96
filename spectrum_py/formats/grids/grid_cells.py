"""Reading cells as the numbers of a grid. What a cell is for settles its separators."""

import math
from collections.abc import Callable, Sequence

from spectrum_py.errors import InputError
from spectrum_py.formats.io.reading import prefix_errors, quoted
from spectrum_py.formats.spreadsheets.figures import numbers_in, read_figure
from spectrum_py.formats.spreadsheets.numbers import (
    Cell,
    Notation,
    decimal_marks,
    is_ambiguous,
    refuse_parts_of_people,
)
from spectrum_py.formats.spreadsheets.sheets import as_text
from spectrum_py.i18n import _
from spectrum_py.projection import INPUTS
from spectrum_py.projection.declaration import PERCENT, Input


def is_count(entry: Input) -> bool | None:
    """What settles “1,234”: True for counts, False for rates under a thousand, else None."""
    return False if entry.maximum <= 1000 else True if entry.decimals == 0 else None


def twin_of(entry: Input) -> Input | None:
    """The same programme as a number, for a percentage, and the reverse."""
    name, _mark, unit = entry.name.rpartition("_")
    return INPUTS.get(f"{name}_{ {'number': 'percent', 'percent': 'number'}.get(unit) }")


def read_cells(
    cells: Sequence[Cell], count: bool | None, usual: str, place: Callable[[int], str]
) -> list[float]:
    """One input's cells, with NaN for the empty ones. `place` names a cell by its index.

    For `count` and `usual`, see `Notation.of`. Raises InputError.
    """
    notation = Notation.of((n for cell in cells for n in numbers_in(cell)), usual, count)
    numbers = []
    for k, cell in enumerate(cells):
        with prefix_errors(place(k)):
            figure = read_figure(cell, notation)
            # A table with its headings is read by `series`, which says what it does with these.
            if not math.isnan(figure.limit) or figure.sign == "‰":
                notation.read(cell)
            if count and figure.sign:
                raise InputError(_("“{text}” is not a number of people").format(text=quoted(cell)))
        numbers.append(figure.value)
    given = [number for number in numbers if not math.isnan(number)]
    for k, number in enumerate(numbers):
        if count and cells[k] == number != round(number, 2):
            with prefix_errors(place(k)):
                refuse_parts_of_people(number, given)
    return numbers


def in_other_unit(cells: Sequence[Cell], entry: Input) -> Cell | None:
    """A cell that seems meant for the input's twin: `42,000` as a percentage, `45%` as people."""
    if twin_of(entry) is None:
        return None
    marks = decimal_marks(cells)
    try:
        values = [read_figure(cell, Notation.of(cells, "", True)).value for cell in cells]
    except InputError:
        return None
    pairs = list(zip(cells, values, strict=True))
    if entry.unit == PERCENT:
        found = (
            cell
            for cell, value in pairs
            if "%" not in as_text(cell) and value > 100 and not (marks and is_ambiguous(cell))
        )
    else:
        small = not any(value > 100 for value in values)
        found = (cell for cell, value in pairs if "%" in as_text(cell) or (small and value % 1 > 0))
    return next(found, None)


def other_unit_cause(cell: Cell, entry: Input) -> str:
    cause = (
        _("“{text}” looks like a number of people, but “{input}” is a percentage")
        if entry.unit == PERCENT
        else _("“{text}” looks like a percentage, but “{input}” is a number of people")
    )
    return cause.format(text=quoted(as_text(cell)), input=_(entry.label))
