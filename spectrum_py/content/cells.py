"""A table's cells as text, and users' text made safe for other programs."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.content.blocks import Cell, Number, Table
from spectrum_py.i18n import _, format_number

#: A row whose label starts with this belongs to the row above, as its bounds do.
INDENT = "   "

_BREAKS = re.compile("\r\n?|[\x0b\x0c\x85\u2028\u2029]")
# A rounded figure, perhaps with its range: `+8,600 [+5,100 to +12,000]`.
_FIGURE = re.compile(r"[\d\s.,%<≈+−–]*(\[.*\])?")
_UNPRINTABLE = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """`text` without the control characters that a terminal obeys or a workbook refuses."""
    return _UNPRINTABLE.sub("", _BREAKS.sub("\n", text).replace("\t", " "))


def looks_like_formula(text: str) -> bool:
    return text.lstrip().startswith(("=", "+", "-", "@"))


def escape_formula(text: str) -> str:
    """`text` on one line, with an apostrophe first if a spreadsheet would run it."""
    text = printable(text).replace("\n", " ")
    return f"'{text}" if looks_like_formula(text) else text


def cell_text(cell: Cell, *, grouped: bool = True) -> str:
    if isinstance(cell, Number):
        return format_number(cell.value, cell.decimals, grouped=grouped)
    return printable(str(cell))


def is_subheading(table: Table, row: Sequence[Cell]) -> bool:
    return len(row) == 1 < len(table.header)


def is_detail(row: Sequence[Cell]) -> bool:
    return bool(row) and isinstance(row[0], str) and row[0].startswith(INDENT)


def text_columns(table: Table) -> list[bool]:
    """For each column, whether it contains words, which wrap and align left, and not figures."""
    words = []
    for column in range(len(table.header)):
        cells = [row[column] for row in table.rows if column < len(row)]
        lengths = [
            len(cell) for cell in cells if isinstance(cell, str) and not _FIGURE.fullmatch(cell)
        ]
        # A short word, such as "n/a" or "Yes", may appear in a column of figures.
        short = 4 if len(lengths) == len(cells) else 12
        words.append(column < table.label_columns or max(lengths, default=0) > short)
    return words


def split_columns(widths: Sequence[float], room: float) -> list[range]:
    """Runs of columns that each fit in `room`: as few as can be, and of about one length."""

    def runs(longest: int) -> list[range]:
        starts = [0]
        for column in range(1, len(widths)):
            if column - starts[-1] == longest or sum(widths[starts[-1] : column + 1]) > room:
                starts.append(column)
        return list(map(range, starts, [*starts[1:], len(widths)]))

    fewest = len(runs(len(widths)))
    longest = -(-len(widths) // fewest)
    while len(runs(longest)) > fewest:
        longest += 1
    return runs(longest)


def with_unit(label: str, unit: str) -> str:
    """A translated label with its declared unit, unless that only says that people are counted."""
    if unit in ("", "people", "people a year", "children", "cases a year"):
        return label
    return f"{label} ({_(unit)})"


def decimals_for(values: Array, declared: int) -> int:
    """The declared decimals, or more for a rate so low that they would show it as nothing."""
    largest = float(np.abs(values[np.isfinite(values)]).max(initial=0))
    if declared == 0 or largest < 1e-6:
        return declared
    return max(declared, 1 - math.floor(math.log10(largest)))


def without_empty_rows(table: Table) -> Table:
    """Without the rows that have no figure, and the subheadings that then have no row."""

    def is_empty(cell: Cell) -> bool:
        return math.isnan(cell.value) if isinstance(cell, Number) else cell in ("", _("n/a"))

    rows: list[Sequence[Cell]] = []
    for row in reversed(table.rows):
        if is_subheading(table, row):
            keep = bool(rows) and not is_subheading(table, rows[-1])
        else:
            keep = not all(map(is_empty, row[table.label_columns :]))
        if keep:
            rows.append(row)
    return replace(table, rows=rows[::-1])
