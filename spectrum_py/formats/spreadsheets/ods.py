"""The cells of an .ods file, LibreOffice's format. calamine would lose its percent signs."""

from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from spectrum_py.formats.io.reading import Archive
from spectrum_py.formats.spreadsheets.cells import (
    CELL_LIMIT,
    NamedRows,
    Rows,
    percent_text,
    too_many_cells,
)
from spectrum_py.formats.spreadsheets.numbers import Cell

_OFFICE, _TABLE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "table", "text", "style")
)


def read_ods(archive: Archive) -> NamedRows:
    content = ElementTree.fromstring(archive.read("content.xml"))
    hidden = {
        style.get(f"{_STYLE}name")
        for style in content.iter(f"{_STYLE}style")
        if any(part.get(f"{_TABLE}display") == "false" for part in style)
    }
    for table in content.iter(f"{_TABLE}table"):
        if table.get(f"{_TABLE}style-name", "") not in hidden:
            yield table.get(f"{_TABLE}name", ""), _rows(table)


def _rows(table: Element) -> Rows:
    """Equal neighbours are stored once, with their number. Empty ones may be a million."""
    index = 0
    for row in table.iter(f"{_TABLE}table-row"):
        cells: list[Cell] = []
        column = 0
        for element in row:
            repeats = int(element.get(f"{_TABLE}number-columns-repeated", 1))
            if (cell := _cell(element)) != "":
                if column + repeats > CELL_LIMIT:
                    raise too_many_cells()
                cells += [""] * (column - len(cells)) + [cell] * repeats
            column += repeats
        repeats = int(row.get(f"{_TABLE}number-rows-repeated", 1))
        if len(cells) * repeats > CELL_LIMIT:
            raise too_many_cells()
        if cells:
            yield from ((index + k, cells) for k in range(repeats))
        index += repeats


def _cell(element: Element) -> Cell:
    kind = element.get(f"{_OFFICE}value-type")
    text = " ".join(map(_text, element.iterfind(f"{_TEXT}p")))
    if kind == "date":
        return element.get(f"{_OFFICE}date-value", "")[:10]
    if kind in ("float", "currency", "percentage") and not text.startswith(("#", "Err:")):
        value = float(element.get(f"{_OFFICE}value", ""))
        return percent_text(value) if kind == "percentage" else value
    return text


def _text(element: Element) -> str:
    if element.tag in (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break"):
        return " "
    return (element.text or "") + "".join(_text(part) + (part.tail or "") for part in element)
