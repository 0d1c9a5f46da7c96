"""CSV, Excel and LibreOffice files as sheets of cells, however they were saved."""

import csv
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import PurePosixPath
from typing import Any

from spectrum_py.errors import InputError
from spectrum_py.formats.io.reading import (
    SIZE_LIMIT,
    Archive,
    decode,
    encoding_warning,
    is_zip,
    quoted,
)
from spectrum_py.formats.spreadsheets.cells import CELL_LIMIT, NamedRows, Rows, too_many_cells
from spectrum_py.formats.spreadsheets.figures import is_figure
from spectrum_py.formats.spreadsheets.numbers import Cell, decimal_marks
from spectrum_py.formats.spreadsheets.ods import read_ods
from spectrum_py.formats.spreadsheets.xls import read_xls
from spectrum_py.formats.spreadsheets.xlsx import read_xlsx
from spectrum_py.formats.spreadsheets.years import year_of
from spectrum_py.i18n import _
from spectrum_py.memory import require_memory
from spectrum_py.text import plain_words

SHEET_SIZE_LIMIT = SIZE_LIMIT
SPREADSHEET_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods", ".csv", ".tsv", ".txt", ".zip")
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_END = "\x03"
_BLANKS = " \t\r\n\u00a0\u202f\u2009\u200b\ufeff"


@dataclass(frozen=True, eq=False)
class Sheet:
    """Rows by their index from 0, without the empty ones. Text is trimmed."""

    name: str  # empty for a CSV file
    rows: dict[int, list[Cell]]
    delimiter: str = ""
    warnings: tuple[str, ...] = ()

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

    def error(self, row: int, column: int, cause: str) -> InputError:
        return InputError(_("{place}: {cause}").format(place=self.place(row, column), cause=cause))

    def refuse_split_numbers(self, header: int, rows: Iterable[int]) -> None:
        """In a file split by commas, `1985,0,06` has more cells than its header."""
        width = len(self.rows[header])
        for row in rows if self.delimiter == "," else ():
            if re.fullmatch(r"\d+ ?%?", as_text(self.cell(row, width))):
                cause = _(
                    "a figure has no heading. If a comma has split a number, use decimal points, "
                    "or semicolons between the cells"
                )
                raise self.error(row, width, cause)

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
    """The visible sheets of a workbook, a CSV file, or a zip of them. Raises InputError."""
    if not is_zip(data):
        return _plain_file(data)
    archive = Archive(data, 2 * SHEET_SIZE_LIMIT)
    if sheets := _zipped_workbook(archive):
        return sheets
    # The World Bank and Our World in Data zip their tables with files of notes.
    for name in archive.names:
        path = PurePosixPath(name)
        is_table = path.suffix.lower() in (".csv", ".xls", ".xlsx", ".ods")
        if is_table and not path.name.lower().startswith(("._", "metadata_")):
            member = archive.read(name)
            if is_zip(member):
                sheets += _zipped_workbook(Archive(member))
            else:
                sheets += _plain_file(member, path.stem)
    if not sheets:
        raise InputError(_("this is not an Excel workbook; save the table as .xlsx or CSV"))
    return sheets


def pasted_sheet(text: str) -> Sheet:
    """Cells copied from a spreadsheet."""
    return _text_sheet(text, "", "\t")


def _zipped_workbook(archive: Archive) -> list[Sheet]:
    if "xl/workbook.xml" in archive.names:
        return _workbook(read_xlsx(archive))
    return _workbook(read_ods(archive)) if "content.xml" in archive.names else []


def _plain_file(data: bytes, name: str = "") -> list[Sheet]:
    if data.startswith(_OLD_EXCEL):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise InputError(_("the file is protected by a password; save a copy without one"))
        return _workbook(read_xls(data))
    text = decode(data)
    if re.match(r"(?i)\s*<(\?xml|!doctype|html|table)", text):
        raise InputError(_("this is a web page or XML; open it in Excel and save it as .xlsx"))
    sheet = _text_sheet(text, name, "\t;,|")
    return [replace(sheet, warnings=tuple(filter(None, [encoding_warning(data)])))]


def _workbook(sheets: NamedRows) -> list[Sheet]:
    try:
        return [Sheet(name, _filled(rows)) for name, rows in sheets]
    except (InputError, ImportError, MemoryError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # A damaged part may raise anything, even a panic of calamine's.
        raise InputError(_("the workbook is damaged; open it and save it again")) from None


def _filled(rows: Rows) -> dict[int, list[Cell]]:
    filled, count = {}, 0
    # A long table repeats its labels in every row. Each is stored once.
    texts: dict[str, str] = {}
    for index, row in rows:
        cells = [
            texts.get(c) or texts.setdefault(c, c.strip(_BLANKS)) if isinstance(c, str) else c
            for c in row
        ]
        while cells and cells[-1] == "":
            cells.pop()
        if cells:
            filled[index] = cells
        if (count := count + len(cells)) > CELL_LIMIT:
            raise too_many_cells()
    return filled


def _split(text: str, delimiter: str) -> Iterator[list[Any]]:
    # StringIO would make a copy of four times the size.
    lines = (line[0] for line in re.finditer(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+", text))
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True)


def _text_sheet(text: str, name: str, delimiters: str) -> Sheet:
    text = text.rstrip("\x00\x1a")
    if "\x00" in text or text.startswith("%PDF"):
        raise InputError(_("the file is damaged, or is neither CSV nor Excel"))
    cells, lines = (max(map(text.count, marks)) for marks in ("\t;,|", "\r\n"))
    if cells + lines > CELL_LIMIT:
        raise too_many_cells()
    require_memory(len(text) + 15 * cells + 300 * lines, _("open it on a larger computer"))

    def rows_with_figures(delimiter: str) -> int:
        rows = [row for row in islice(_split(text[:100_000], delimiter), 500) if len(row) > 1]
        # Rows, not cells: split at its commas, a row of decimals would have more figures.
        return sum(any(is_figure(c) or year_of(c) for c in map(str.strip, row)) for row in rows)

    try:
        delimiter = max(delimiters, key=rows_with_figures)
        # A quote that is never closed swallows every later row, and this last one with them.
        rows = _filled(enumerate(_split(f"{text}\n{_END}", delimiter)))
    except csv.Error:
        raise InputError(_("the file is damaged, or is neither CSV nor Excel")) from None
    index, last = rows.popitem()
    if last != [_END]:
        raise InputError(_("row {row}: a quotation mark is not closed").format(row=index + 1))
    return Sheet(name, rows, delimiter)
