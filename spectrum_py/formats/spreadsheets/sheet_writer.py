"""Saving one table that is meant to be edited and read back, as Excel or CSV."""

import csv
import io
import math
from collections.abc import Sequence
from pathlib import Path

from spectrum_py.errors import InputError
from spectrum_py.formats.io.reading import FilePath
from spectrum_py.formats.io.safe_write import write_atomically
from spectrum_py.formats.spreadsheets.numbers import Cell
from spectrum_py.i18n import _, decimal_mark

_HEADER_ROW = 3


def write_sheet(
    path: FilePath, title: str, table: Sequence[Sequence[Cell]], notes: Sequence[str] = ()
) -> None:
    """A title, the table under its header, then notes. Numbers keep every digit."""
    writer = {".xlsx": _excel, ".csv": _csv}.get(Path(path).suffix.lower())
    if writer is None:
        message = _("{file}: the name must end in .xlsx or .csv")
        raise InputError(message.format(file=Path(path).name))
    rows = [[title], [], *table, *([[]] if notes else []), *([note] for note in notes)]
    write_atomically(path, writer([[_storable(cell) for cell in row] for row in rows]))


def _storable(cell: Cell) -> Cell:
    if isinstance(cell, str):
        return "".join(c if c.isprintable() or c == "\u00a0" else " " for c in cell)
    return "" if math.isnan(cell) else cell


def _csv(rows: list[list[Cell]]) -> bytes:
    """As Excel expects it in the current language."""
    mark = decimal_mark()

    def text(cell: Cell) -> str:
        if isinstance(cell, str):
            return "'" + cell if cell.lstrip().startswith(("=", "+", "-", "@")) else cell
        digits = repr(float(cell)).removesuffix(".0")
        # A fourth decimal, so that 1.234 is never read as a thousand and more.
        ambiguous = len(digits.partition(".")[2]) == 3 and "e" not in digits
        return (digits + "0" * ambiguous).replace(".", mark)

    buffer = io.StringIO()
    csv.writer(buffer, delimiter=";" if mark == "," else ",").writerows(map(text, r) for r in rows)
    return buffer.getvalue().encode("utf-8-sig")


def _excel(rows: list[list[Cell]]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.styles import Font

    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title = _("Data")
    for r, row in enumerate(rows, 1):
        for c, value in enumerate(row, 1):
            if value == "":
                continue
            cell = sheet.cell(r, c, value)
            if isinstance(value, str):
                cell.data_type = "s"  # never a formula
            if r <= _HEADER_ROW:
                cell.font = Font(bold=True)
            if len(row) > 1:
                column = sheet.column_dimensions[cell.column_letter]
                column.width = max(column.width, len(value) + 3 if isinstance(value, str) else 0)
    sheet.freeze_panes = sheet.cell(_HEADER_ROW + 1, 2).coordinate
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()
