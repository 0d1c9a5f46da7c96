"""The cells of an .xls file, the format of Excel 97 to 2003."""

import io
from typing import Any

from spectrum_py.formats.spreadsheets.cells import (
    NamedRows,
    as_cell,
    is_percent_format,
    percent_text,
)
from spectrum_py.formats.spreadsheets.numbers import Cell


def read_xls(data: bytes) -> NamedRows:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    percent = {
        index
        for index, style in enumerate(book.xf_list)
        if style.format_key in book.format_map
        and is_percent_format(book.format_map[style.format_key].format_str or "")
    }

    def shown(cell: Any) -> Cell:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return as_cell(xlrd.xldate_as_datetime(cell.value, book.datemode))
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return as_cell(bool(cell.value))
        if cell.ctype == xlrd.XL_CELL_NUMBER and cell.xf_index in percent:
            return percent_text(cell.value)
        return as_cell(cell.value)

    for sheet in book.sheets():
        if not sheet.visibility:
            yield sheet.name, enumerate(list(map(shown, row)) for row in sheet.get_rows())
