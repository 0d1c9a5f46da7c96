"""Tables as an Excel file: real numbers with formats, frozen headers, and text that stays text."""

import io
import math
import re
import textwrap
from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any

from xlsxwriter import Workbook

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
from spectrum_py.reports.writers.excel_charts import CHART_ROWS, Plot, insert_chart

#: A sheet's name, and its tables from top to bottom. Its charts go below them, two to a row.
Sheet = tuple[str, Sequence[Table | Plot]]

_MOST_ROWS = 1_048_576
_LONGEST_NAME = 31
# Excel shows some 25 lines of a cell, and stores 32,767 characters.
_LONGEST_TEXT = 2000
_WIDEST_LABEL, _WIDEST_WORDS, _WIDEST_FROZEN = 44, 100, 120
_HEADER_ROW = 2
_LINE = 15  # points
_MOST_ACROSS = 12  # columns on one printed page
_HEADER = {"bold": True, "font_color": "#FFFFFF", "bg_color": "#1F4E79", "text_wrap": True}
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 13, "font_color": "#1F4E79"},
    "note": {"font_color": "#595959"},
    "subheading": {"bold": True},
    "left": {"align": "left", "valign": "top", "text_wrap": True},
    "right": {"align": "right"},
    "header left": {**_HEADER, "align": "left"},
    "header right": {**_HEADER, "align": "right"},
}


def excel_bytes(sheets: Iterable[Sheet]) -> bytes:
    """The figures behind any charts go on a last sheet, which the charts refer to."""
    stream = io.BytesIO()
    book = _Book(stream)
    plots = []
    for name, blocks in sheets:
        sheet, starts = book.add(name, [block for block in blocks if isinstance(block, Table)])
        own = (block for block in blocks if isinstance(block, Plot))
        plots += [(sheet, starts[-1] + k // 2 * CHART_ROWS, k % 2, p) for k, p in enumerate(own)]
    if plots:
        data, starts = book.add(_("Chart data"), [plot.table for *_where, plot in plots])
        for (sheet, row, across, plot), start in zip(plots, starts, strict=False):
            insert_chart(book.file, sheet, row, across, plot, data.name, start + _HEADER_ROW)
    book.file.close()
    return stream.getvalue()


class _Book:
    def __init__(self, stream: io.BytesIO) -> None:
        self.file = Workbook(stream, {"in_memory": True})
        self.file.set_properties({"author": "Spectrum-Py"})
        self._format = cache(self._new_format)

    def _new_format(self, style: str, decimals: int | None = None, quoted: bool = False) -> Any:
        number = "General" if decimals is None else f"#,##0.{'0' * decimals}".rstrip(".")
        options = {**_STYLES[style], "num_format": number, "quote_prefix": quoted}
        return self.file.add_format(options)

    def add(self, name: str, tables: Sequence[Table]) -> tuple[Any, list[int]]:
        """The new sheet, and the row at which each table starts, then the first free row."""
        if sum(len(table.rows) + 100 for table in tables) > _MOST_ROWS:
            message = _("An Excel sheet can contain at most {rows} rows. Save as CSV instead.")
            raise InputError(message.format(rows=format_number(_MOST_ROWS)))
        sheet = self.file.add_worksheet(_sheet_name(name, list(self.file.sheetnames)))
        sheet.set_landscape()
        starts, words = [0], [text_columns(table) for table in tables]
        if all(len(table.header) <= _MOST_ACROSS for table in tables):
            sheet.fit_to_pages(1, 0)
        widths = _arrange(sheet, tables, words) if tables else {}
        for table, left in zip(tables, words, strict=True):
            # Not every spreadsheet program makes room for a wrapped heading by itself.
            lines = (len(textwrap.wrap(h, widths[k] - 2)) for k, h in enumerate(table.header))
            sheet.set_row(starts[-1] + _HEADER_ROW, _LINE * max(1, *lines) + 1)
            starts.append(self._table(sheet, starts[-1], table, left))
        return sheet, starts

    def _table(self, sheet: Any, row: int, table: Table, words: Sequence[bool]) -> int:
        styles = ["left" if left else "right" for left in words]
        self._text(sheet, row, 0, table.title, "title")
        self._text(sheet, row + 1, 0, table.subtitle, "note")
        row += _HEADER_ROW
        for column, (heading, style) in enumerate(zip(table.header, styles, strict=True)):
            if re.fullmatch("[1-9][0-9]{3}", heading):  # a year, which formulas may look up
                sheet.write_number(row, column, int(heading), self._format(f"header {style}"))
            else:
                self._text(sheet, row, column, heading or " ", f"header {style}")
        for cells in table.rows:
            own = ["subheading"] if is_subheading(table, cells) else styles
            for part in _in_parts(cells):
                row += 1
                self._row(sheet, row, part, own)
        row += 2
        for line in (line for note in table.notes for line in textwrap.wrap(note, 130)):
            self._text(sheet, row, 0, line, "note")
            row += 1
        return row + bool(table.notes)

    def _row(self, sheet: Any, row: int, cells: Sequence[Cell], styles: Sequence[str]) -> None:
        write, format = sheet.write_number, self._format
        for column, (cell, style) in enumerate(zip(cells, styles, strict=False)):
            if isinstance(cell, Number):
                if math.isfinite(cell.value):
                    write(row, column, cell.value, format(style, cell.decimals))
            elif isinstance(cell, str):
                self._text(sheet, row, column, cell, style)
            else:
                write(row, column, cell, format(style))

    def _text(self, sheet: Any, row: int, column: int, text: str, style: str) -> None:
        text = printable(text)
        # Without the quote, the text would become a formula as soon as someone edited the cell.
        format = self._format(style, None, looks_like_formula(text))
        if text.startswith("<r>") and text.endswith("</r>"):
            text += " "  # or XlsxWriter would take it for its own markup
        if text:
            sheet.write_string(row, column, text, format)


def _sheet_name(wanted: str, taken: Sequence[str]) -> str:
    stem = re.sub(r"[\s\\/*?:\[\]']+", " ", printable(wanted)).strip() or _("Table")
    name, copy = stem[:_LONGEST_NAME].strip(), 1
    while name.lower() in ("history", *map(str.lower, taken)):  # Excel keeps History for itself
        copy += 1
        name = f"{stem[: _LONGEST_NAME - 6].strip()} ({copy})"
    return name


def _arrange(sheet: Any, tables: Sequence[Table], text: Sequence[Sequence[bool]]) -> dict[int, int]:
    """Set the frozen panes, the filter and the columns' widths, and give those."""
    widths: dict[int, int] = {}
    for table, text_column in zip(tables, text, strict=True):
        body = [row for row in table.rows if not is_subheading(table, row)]
        for column, words in enumerate(text_column):
            cells = [row[column] for row in body if column < len(row)]
            heading = table.header[column]
            width = max(_widest(cells), min(len(heading) + 2, 16), *map(len, heading.split()), 6)
            if words:
                width = min(width, _WIDEST_LABEL if column < table.label_columns else _WIDEST_WORDS)
            widths[column] = max(widths.get(column, 0), width + 2)
    for column, width in widths.items():
        sheet.set_column(column, column, width)

    first, alone = tables[0], len(tables) == 1
    # Frozen columns wider than a small screen would leave no room to scroll.
    frozen = first.label_columns
    while sum(widths.get(column, 0) for column in range(frozen)) > _WIDEST_FROZEN:
        frozen -= 1
    sheet.freeze_panes(_HEADER_ROW + 1 if alone else 0, frozen)
    if alone:
        sheet.repeat_rows(_HEADER_ROW)
        if first.label_columns > 1 and first.rows:
            sheet.autofilter(_HEADER_ROW, 0, _HEADER_ROW + len(first.rows), len(first.header) - 1)
    return widths


def _widest(cells: Sequence[Cell]) -> int:
    largest: dict[int, float] = {}
    others = set()
    for cell in cells:
        if not isinstance(cell, Number):
            others.add(cell)
        elif largest.get(cell.decimals, -1) < abs(cell.value) < math.inf:
            largest[cell.decimals] = abs(cell.value)
    numbers = (Number(-value, decimals) for decimals, value in largest.items())
    return max((len(cell_text(cell)) + 1 for cell in (*numbers, *others)), default=0)


def _in_parts(row: Sequence[Cell]) -> list[Sequence[Cell]]:
    """A very long text runs on into further rows."""
    longest = max((len(cell) for cell in row if isinstance(cell, str)), default=0)
    if longest <= _LONGEST_TEXT:
        return [row]
    return [
        [c[at : at + _LONGEST_TEXT] if isinstance(c, str) else "" if at else c for c in row]
        for at in range(0, longest, _LONGEST_TEXT)
    ]
