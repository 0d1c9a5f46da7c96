"""CSV and Excel files as sheets of cells, however they were saved."""

import csv
import datetime
import io
import re
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any

from spectrum_py.errors import InputError
from spectrum_py.formats.io.reading import MEGABYTE, Archive, decode, is_zip, quoted
from spectrum_py.formats.spreadsheets.numbers import Cell, decimal_marks, is_number
from spectrum_py.i18n import _, format_number
from spectrum_py.text import plain_words

#: For a spreadsheet or an EPP file, and for what an Excel file unpacks to.
SHEET_SIZE_LIMIT = 50 * MEGABYTE
CELL_LIMIT = 500_000
_EXCEL_ROWS = 1_048_576
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_END = "\x03"


@dataclass(frozen=True, eq=False)
class Sheet:
    """Rows by their index from 0, without the empty ones. Text is trimmed."""

    name: str  # empty for a CSV file
    rows: dict[int, list[Cell]]
    delimiter: str = ""

    def cell(self, row: int, column: int) -> Cell:
        cells = self.rows.get(row, [])
        return cells[column] if column < len(cells) else ""

    def place(self, row: int, column: int) -> str:
        """A cell's place as a spreadsheet program shows it."""
        letters, rest = "", column + 1
        while rest:
            rest, letter = divmod(rest - 1, 26)
            letters = chr(ord("A") + letter) + letters
        message = (
            _("sheet “{sheet}”, row {row}, column {column}")
            if self.name
            else _("row {row}, column {column}")
        )
        return message.format(sheet=quoted(self.name), row=row + 1, column=letters)

    def refuse_split_numbers(self, header: int, rows: Iterable[int]) -> None:
        """In a file split by commas, `1985,0,06` has more cells than its header."""
        width = len(self.rows[header])
        for row in rows if self.delimiter == "," else ():
            if re.fullmatch(r"\d+ ?%?", as_text(self.cell(row, width))):
                cause = _(
                    "a figure has no heading. If a comma has split a number, use decimal points, "
                    "or semicolons between the cells"
                )
                place = self.place(row, width)
                raise InputError(_("{place}: {cause}").format(place=place, cause=cause))

    def usual_mark(self) -> str:
        """The decimal marks in use; failing any, the one that goes with the delimiter."""
        shown = decimal_marks(cell for row in self.rows.values() for cell in row)
        return shown or ("," if self.delimiter == ";" else "")


def as_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.12g}"


def plain(cell: Cell) -> str:
    """A label's words and numbers, without case, accents or punctuation."""
    return plain_words(as_text(cell)[:300])


def is_office_file(data: bytes) -> bool:
    return is_zip(data) or data.startswith(_OLD_EXCEL)


def read_sheets(data: bytes) -> list[Sheet]:
    """The visible sheets of an Excel file, or the one of a CSV file. Raises InputError."""
    if data.startswith(_OLD_EXCEL):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise InputError(_("the file is protected by a password; save a copy without one"))
        raise InputError(
            _("this is an old Office file, or one with a password; save it as .xlsx or CSV")
        )
    return _excel_sheets(data) if is_zip(data) else [_text_sheet(decode(data))]


def _too_many_cells() -> InputError:
    return InputError(
        _("the file has more than {limit} cells; copy the table to a file of its own").format(
            limit=format_number(CELL_LIMIT)
        )
    )


def _trimmed(cells: list[Cell]) -> list[Cell]:
    cells = [
        cell.strip().strip("\u200b\ufeff") if isinstance(cell, str) else cell for cell in cells
    ]
    while cells and cells[-1] == "":
        cells.pop()
    return cells


def _split(text: str, delimiter: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)


def _text_sheet(text: str) -> Sheet:
    text = text.rstrip("\x00\x1a")
    if "\x00" in text or text.startswith("%PDF"):
        raise InputError(_("the file is damaged, or is neither CSV nor Excel"))
    if sum(map(text.count, "\t;,|")) + max(map(text.count, "\r\n")) > CELL_LIMIT:
        raise _too_many_cells()

    def numbers_found(delimiter: str) -> int:
        rows = islice(_split(text[:100_000], delimiter), 2000)
        return sum(sum(map(is_number, row)) for row in rows if len(row) > 1)

    try:
        delimiter = max("\t;,|", key=numbers_found)
        # A quote that is never closed swallows every later row, and this last one with them.
        *rows, last = _split(f"{text}\n{_END}", delimiter)
    except csv.Error:
        raise InputError(_("the file is damaged, or is neither CSV nor Excel")) from None
    if last != [_END]:
        raise InputError(_("row {row}: a quotation mark is not closed").format(row=len(rows) + 1))
    trimmed = (_trimmed(list(row)) for row in rows)
    return Sheet("", {index: row for index, row in enumerate(trimmed) if row}, delimiter)


def _excel_sheets(data: bytes) -> list[Sheet]:
    archive = Archive(data, SHEET_SIZE_LIMIT)
    if not any(name.startswith("xl/") for name in archive.names):
        raise InputError(_("this is not an Excel workbook; save the table as .xlsx or CSV"))
    unpacked = archive.unpacked()
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            return _read_workbook(unpacked)
    except InputError:
        raise
    except Exception:  # openpyxl lets through whatever a damaged part happens to raise
        raise InputError(_("the Excel file is damaged; open it and save it again")) from None


def _read_workbook(data: bytes) -> list[Sheet]:
    import openpyxl

    values, formulas = (
        openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=only, keep_links=False)
        for only in (True, False)
    )
    sheets, cells_seen = [], 0
    for sheet, twin in zip(values.worksheets, formulas.worksheets, strict=True):
        if sheet.sheet_state != "visible":
            continue
        # Some programs state too small a size, which would cut the table short.
        sheet.reset_dimensions()
        twin.reset_dimensions()
        rows = {}
        both = zip(sheet.iter_rows(), twin.iter_rows(values_only=True), strict=False)
        for index, (row, written) in enumerate(islice(both, _EXCEL_ROWS)):
            cells_seen += len(row)
            if cells_seen > CELL_LIMIT:
                raise _too_many_cells()
            if row and (cells := _trimmed(list(map(_excel_cell, row, written)))):
                rows[index] = cells
        sheets.append(Sheet(sheet.title, rows))
    return sheets


def _excel_cell(cell: Any, written: object) -> Cell:
    """What Excel shows: 0.05 in a percent format is 5%."""
    value = cell.value
    if value is None:
        never_calculated = cell.data_type == "n" and written is not None
        return str(getattr(written, "text", written)) if never_calculated else ""
    if isinstance(value, datetime.date):
        return value.isoformat()[:10]
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    if "%" in re.sub(r'"[^"]*"|[\\_*].', "", cell.number_format or ""):
        return f"{value * 100:.14g}%"
    return float(value)
