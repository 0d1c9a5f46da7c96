"""The cells of an .xlsx file, as Excel shows them.

calamine reads the values quickly, but not their formats. So percentages, errors and formulas
without a value are first rewritten as text in the sheets' XML.
"""

import io
import re
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree

from spectrum_py.formats.io.reading import Archive
from spectrum_py.formats.spreadsheets.cells import (
    CELL_LIMIT,
    NamedRows,
    as_cell,
    is_percent_format,
    percent_text,
    too_many_cells,
)

_BUILT_IN_PERCENT = {"9", "10"}
_CELL = rb"<(?P<ns>(?:\w+:)?)c(?P<tag> [^>]*?%b[^>]*)(?<!/)>(?P<body>.*?)</(?P=ns)c>"
_VALUE = re.compile(rb"<(?:\w+:)?v>([^<]+)<")
_FORMULA = re.compile(rb"<(?:\w+:)?f\b[^>]*>([^<]*)")
_NO_VALUE = re.compile(rb"f>(?:<(?:\w+:)?v ?/>|<v></v>)?</(?:\w+:)?c>")
_TYPE = re.compile(rb' t="(\w+)"')
_FILLED_CELL = re.compile(rb'c [^>]*?\br="([A-Z]+)(\d+)"[^>]*(?<!/)>')
_DISTANT_CELL = re.compile(rb' r="(?:[C-Z][A-Z]|[A-Z]{3}|[A-Z]+\d{6})')


def read_xlsx(archive: Archive) -> NamedRows:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    styles = _percent_styles(archive)
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w") as parts:
        for name in filter(None, dict.fromkeys(archive.names)):
            if re.search(r"worksheets/[^/]+\.xml$", name):
                xml = b"".join(_without_empty_rows(archive.pieces(name)))
                _check_extent(xml)
                parts.writestr(name, _as_shown(xml, styles))
            elif name.endswith((".xml", ".rels")):
                parts.writestr(name, re.sub(rb' uniqueCount="\d+"', b"", archive.read(name)))
    copy.seek(0)
    book = CalamineWorkbook.from_filelike(copy)
    for sheet in book.sheets_metadata:
        if sheet.visible == SheetVisibleEnum.Visible and sheet.typ == SheetTypeEnum.WorkSheet:
            rows = book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
            cells = (
                [v if type(v) is str or type(v) is float else as_cell(v) for v in row]
                for row in rows
            )
            yield sheet.name, enumerate(cells)


def _percent_styles(archive: Archive) -> list[int]:
    if "xl/styles.xml" not in archive.names:
        return []
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    formats = _BUILT_IN_PERCENT | {
        entry.get("numFmtId", "")
        for entry in styles.iterfind("{*}numFmts/*")
        if is_percent_format(entry.get("formatCode", ""))
    }
    return [
        k for k, xf in enumerate(styles.iterfind("{*}cellXfs/*")) if xf.get("numFmtId") in formats
    ]


def _without_empty_rows(pieces: Iterator[bytes]) -> Iterator[bytes]:
    """Formatting a whole column can add a million rows that contain nothing."""
    waiting, started = b"", False
    for piece in pieces:
        waiting += piece
        end = waiting.rfind(b"<row ")
        if end > 0:
            rows, waiting = waiting[:end], waiting[end:]
            if not started or b"v>" in rows or b"is>" in rows or b"f>" in rows:
                yield rows
            started = True
    yield waiting


def _check_extent(xml: bytes) -> None:
    """calamine fills the whole rectangle up to the last cell, however far away that is."""
    if _DISTANT_CELL.search(xml) and (cells := _FILLED_CELL.findall(xml)):
        letters = max((column for column, _row in cells), key=lambda text: (len(text), text))
        width = sum((letter - 64) * 26**k for k, letter in enumerate(reversed(letters)))
        if width * max(int(row) for _column, row in cells) > CELL_LIMIT:
            raise too_many_cells()


def _as_shown(xml: bytes, percent_styles: list[int]) -> bytes:
    used = [style for style in percent_styles if b' s="%d"' % style in xml]
    if used:
        wanted = rb'\bs="(?:%b)"' % b"|".join(b"%d" % style for style in used)
        xml = re.sub(_CELL % wanted, _percent_cell, xml, flags=re.DOTALL)
    if b"f>" in xml and _NO_VALUE.search(xml):
        xml = re.sub(_CELL % b"", _formula_cell, xml, flags=re.DOTALL)
    return xml.replace(b' t="e"', b' t="str"')


def _is_numeric(cell: re.Match[bytes]) -> bool:
    stated = _TYPE.search(cell["tag"])
    return not stated or stated[1] == b"n"


def _text_cell(cell: re.Match[bytes], text: bytes) -> bytes:
    return b'<c%b t="str"><v>%b</v></c>' % (_TYPE.sub(b"", cell["tag"]), text)


def _percent_cell(cell: re.Match[bytes]) -> bytes:
    if _is_numeric(cell) and (value := _VALUE.search(cell["body"])):
        return _text_cell(cell, percent_text(float(value[1])).encode())
    return cell[0]


def _formula_cell(cell: re.Match[bytes]) -> bytes:
    formula = _FORMULA.search(cell["body"])
    if formula and _is_numeric(cell) and not _VALUE.search(cell["body"]):
        return _text_cell(cell, b"=" + formula[1])
    return cell[0]
