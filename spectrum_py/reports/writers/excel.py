"""Tables as an Excel file: real numbers with formats, frozen headers, and text that stays text."""

import io
import math
import re
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font, NamedStyle, PatternFill
from openpyxl.utils import get_column_letter

from spectrum_py.content.blocks import Cell, Number, Table
from spectrum_py.content.cells import (
    cell_text,
    is_subheading,
    looks_like_formula,
    printable,
    text_columns,
)
from spectrum_py.errors import InputError
from spectrum_py.i18n import _, format_number

#: A sheet's name, and its tables from top to bottom.
Sheet = tuple[str, Sequence[Table]]

_MOST_ROWS = 1_048_576
_LONGEST_NAME = 31
# Excel shows some 25 lines of a cell, and stores 32,767 characters.
_LONGEST_TEXT = 2000
_WIDEST_LABEL, _WIDEST_WORDS, _WIDEST_FROZEN = 44, 100, 120
_HEADER_ROW = 3


def excel_bytes(sheets: Iterable[Sheet]) -> bytes:
    sheets = list(sheets)
    if any(sum(len(table.rows) + 100 for table in tables) > _MOST_ROWS for _name, tables in sheets):
        raise InputError(
            _("An Excel sheet can contain at most {rows} rows. Save as CSV instead.").format(
                rows=format_number(_MOST_ROWS)
            )
        )
    book = Workbook(write_only=True)
    book.properties.creator = "Spectrum-Py"
    for style in _styles():
        book.add_named_style(style)
    for name, tables in sheets:
        sheet = book.create_sheet(_sheet_name(name, book.sheetnames))
        _arrange(sheet, tables)
        for table in tables:
            for row in _rows(sheet, table):
                sheet.append(row)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def _styles() -> Iterator[NamedStyle]:
    def font(**options: Any) -> Font:
        return Font(**{"name": "Calibri", "size": 11, **options})

    yield NamedStyle("table title", font(bold=True, size=13, color="1F4E79"))
    yield NamedStyle("table note", font(color="595959"))
    yield NamedStyle("table subheading", font(bold=True))
    yield NamedStyle("table words", font(), alignment=Alignment(vertical="top", wrap_text=True))
    yield NamedStyle("table short", font(), alignment=Alignment(horizontal="right"))
    for side in ("left", "right"):
        yield NamedStyle(
            f"table header {side}",
            font(bold=True, color="FFFFFF"),
            PatternFill("solid", fgColor="1F4E79"),
            alignment=Alignment(horizontal=side, vertical="bottom", wrap_text=True),
        )


def _sheet_name(wanted: str, taken: Sequence[str]) -> str:
    stem = re.sub(r"[\s\\/*?:\[\]']+", " ", printable(wanted)).strip() or _("Table")
    name, copy = stem[:_LONGEST_NAME].strip(), 1
    while name.lower() in ("history", *map(str.lower, taken)):  # Excel keeps History for itself
        copy += 1
        name = f"{stem[: _LONGEST_NAME - 6].strip()} ({copy})"
    return name


def _arrange(sheet: Any, tables: Sequence[Table]) -> None:
    """Widths, frozen panes and page setup, which must all come before the first row."""
    widths: dict[int, int] = {}
    for table in tables:
        body = [row for row in table.rows if not is_subheading(table, row)]
        for column, words in enumerate(text_columns(table)):
            cells = [row[column] for row in body if column < len(row)]
            heading = table.header[column]
            width = max(_widest(cells), min(len(heading) + 2, 16), *map(len, heading.split()), 6)
            if words:
                width = min(width, _WIDEST_LABEL if column < table.label_columns else _WIDEST_WORDS)
            widths[column] = max(widths.get(column, 0), width + 2)
    for column, width in widths.items():
        sheet.column_dimensions[get_column_letter(column + 1)].width = width

    first, alone = tables[0], len(tables) == 1
    # Frozen columns wider than a small screen would leave no room to scroll.
    frozen = first.label_columns
    while sum(widths.get(column, 0) for column in range(frozen)) > _WIDEST_FROZEN:
        frozen -= 1
    sheet.freeze_panes = f"{get_column_letter(frozen + 1)}{_HEADER_ROW + 1 if alone else 1}"
    sheet.page_setup.orientation = "landscape"
    if alone:
        sheet.print_title_rows = f"{_HEADER_ROW}:{_HEADER_ROW}"
        if first.label_columns > 1 and first.rows:
            last = f"{get_column_letter(len(first.header))}{_HEADER_ROW + len(first.rows)}"
            sheet.auto_filter.ref = f"A{_HEADER_ROW}:{last}"


def _widest(cells: Sequence[Cell]) -> int:
    numbers = [cell for cell in cells if isinstance(cell, Number) and math.isfinite(cell.value)]
    largest = {n.decimals: n for n in sorted(numbers, key=lambda number: abs(number.value))}
    others = {cell for cell in cells if not isinstance(cell, Number)}
    return max((len(cell_text(cell)) + 1 for cell in (*largest.values(), *others)), default=0)


def _rows(sheet: Any, table: Table) -> Iterator[list[Any]]:
    words = text_columns(table)
    for text, style in ((table.title, "table title"), (table.subtitle, "table note")):
        yield [_text(sheet, text, style)] if text else []
    header = [
        _text(sheet, heading, "table header left" if left else "table header right")
        for heading, left in zip(table.header, words, strict=True)
    ]
    for cell in header:
        if re.fullmatch("[1-9][0-9]{3}", cell.value):  # a year, which formulas may look up
            cell.value = int(cell.value)
    yield header
    for row in table.rows:
        if is_subheading(table, row):
            yield [_text(sheet, cell_text(row[0]), "table subheading")]
            continue
        for part in _in_parts(row):
            yield [_cell(sheet, cell, left) for cell, left in zip(part, words, strict=False)]
    yield []
    for note in table.notes:
        yield from ([_text(sheet, line, "table note")] for line in textwrap.wrap(note, 130))
    if table.notes:
        yield []


def _in_parts(row: Sequence[Cell]) -> list[Sequence[Cell]]:
    """A very long text runs on into further rows."""
    longest = max((len(cell) for cell in row if isinstance(cell, str)), default=0)
    if longest <= _LONGEST_TEXT:
        return [row]
    return [
        [c[at : at + _LONGEST_TEXT] if isinstance(c, str) else "" if at else c for c in row]
        for at in range(0, longest, _LONGEST_TEXT)
    ]


def _cell(sheet: Any, cell: Cell, words: bool) -> Any:
    if isinstance(cell, str):
        return _text(sheet, cell, "table words" if words else "table short") if cell else None
    if not isinstance(cell, Number):
        written = WriteOnlyCell(sheet, cell)
    elif math.isfinite(cell.value):
        written = WriteOnlyCell(sheet, cell.value)
        written.number_format = f"#,##0.{'0' * cell.decimals}".rstrip(".")
    else:
        return None
    if words:
        written.alignment = Alignment(horizontal="left", vertical="top")
    return written


def _text(sheet: Any, text: str, style: str) -> Any:
    cell = WriteOnlyCell(sheet, printable(text))
    cell.data_type, cell.style = "s", style
    # Without the prefix, the text would become a formula as soon as someone edited the cell.
    cell.quotePrefix = looks_like_formula(cell.value)
    return cell
