"""The three kinds of workbook give the cells that their programs show."""

import datetime
import io
import tracemalloc
import zipfile

import openpyxl
import pytest
import xlwt
from pjnz_builder import zipped

from spectrum_py.errors import InputError
from spectrum_py.formats.spreadsheets.sheets import read_sheets

SHOWN = {1: ["", "Année", "Prév. VIH"], 2: ["", 1990.0, "4.5%"], 3: ["", "1991-07-01", 5.25]}
SHEET = "xl/worksheets/sheet1.xml"


def saved(book):
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def xlsx(**more):
    book = openpyxl.Workbook()
    book.active.title = "Data"
    cells = {"B2": "Année", "C2": "Prév. VIH", "B3": 1990, "C3": 0.045, "C4": 5.25}
    for place, value in (cells | {"B4": datetime.date(1991, 7, 1)} | more).items():
        book.active[place] = value
    book.active["C3"].number_format = "0.0%"
    book.create_sheet("Old").sheet_state = "hidden"
    return saved(book)


def xls():
    book = xlwt.Workbook()
    sheet = book.add_sheet("Data")
    for row, column, value in ((1, 1, "Année"), (1, 2, "Prév. VIH"), (2, 1, 1990), (3, 2, 5.25)):
        sheet.write(row, column, value)
    sheet.write(2, 2, 0.045, xlwt.easyxf(num_format_str="0.0%"))
    sheet.write(3, 1, datetime.date(1991, 7, 1), xlwt.easyxf(num_format_str="DD/MM/YYYY"))
    book.add_sheet("Old").visibility = 1
    return saved(book)


def ods():
    def row(*cells):
        inside = "".join(f"<table:table-cell {cell}</table:table-cell>" for cell in cells)
        rest = '<table:table-cell table:number-columns-repeated="16000"/>'
        return f"<table:table-row><table:table-cell/>{inside}{rest}</table:table-row>"

    def typed(kind, value):
        return f'office:value-type="{kind}" office:{"date-" * (kind == "date")}value="{value}">'

    names = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "style")
    )
    content = f"""<office:document-content {names}>
        <style:style style:name="hide"><style:table-properties table:display="false"/></style:style>
        <table:table table:name="Data">{row()}
        {row("><text:p>Année</text:p>", "><text:p>Prév.<text:s/>VIH</text:p>")}
        {row(typed("float", 1990), typed("percentage", 0.045))}
        {row(typed("date", "1991-07-01"), typed("float", 5.25))}
        <table:table-row table:number-rows-repeated="1048000"><table:table-cell/></table:table-row>
        </table:table><table:table table:name="Old" table:style-name="hide"/>
        </office:document-content>"""
    return zipped({"content.xml": content})


@pytest.mark.parametrize("make", [xlsx, xls, ods])
def test_percentages_dates_and_hidden_sheets(make):
    (sheet,) = read_sheets(make())
    assert (sheet.name, sheet.rows) == ("Data", SHOWN)


def test_an_error_is_not_an_empty_cell():
    assert read_sheets(xlsx(C4="#DIV/0!"))[0].cell(3, 2) == "#DIV/0!"


def test_a_cell_at_the_far_corner_is_refused():
    with pytest.raises(InputError, match="more than 20,000,000 cells"):
        read_sheets(xlsx(XFD1048576=1))


def test_formatted_empty_rows_take_no_memory():
    with zipfile.ZipFile(io.BytesIO(xlsx())) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    empty = b"".join(b'<row r="%d"><c r="A%d" s="1"/></row>' % (r, r) for r in range(5, 600_000))
    parts[SHEET] = parts[SHEET].replace(b"</sheetData>", empty + b"</sheetData>")
    data = zipped(parts)
    tracemalloc.start()
    try:
        assert read_sheets(data)[0].rows == SHOWN
        assert tracemalloc.get_traced_memory()[1] < 20e6
    finally:
        tracemalloc.stop()
