"""What the readers of each kind of spreadsheet share."""

import datetime
import re
from collections.abc import Iterable, Iterator

from spectrum_py.errors import InputError
from spectrum_py.formats.spreadsheets.numbers import Cell
from spectrum_py.i18n import _, format_number

#: UNAIDS's workbook of every country has 0.6 million.
CELL_LIMIT = 20_000_000
#: Each row with its index from 0.
Rows = Iterable[tuple[int, list[Cell]]]
#: Each visible sheet's name and rows.
NamedRows = Iterator[tuple[str, Rows]]


def too_many_cells() -> InputError:
    return InputError(
        _("the file has more than {limit} cells; copy the table to a file of its own").format(
            limit=format_number(CELL_LIMIT)
        )
    )


def as_cell(value: object) -> Cell:
    if isinstance(value, datetime.date):
        return value.isoformat()[:10]
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    return float(value)


def is_percent_format(code: str) -> bool:
    """A % sign in quotation marks, or escaped, is only text."""
    return "%" in re.sub(r'"[^"]*"|[\\_*].', "", code)


def percent_text(fraction: float) -> str:
    """What a spreadsheet shows: 0.05 in a percent format is 5%."""
    return f"{fraction * 100:.14g}%"
