"""Blocks of cells to and from the clipboard, as Excel writes and reads them."""

import json
from dataclasses import dataclass

from PySide6.QtCore import QLocale, QMimeData
from PySide6.QtGui import QGuiApplication

from spectrum_py.ages import Array
from spectrum_py.errors import InputError
from spectrum_py.formats.spreadsheets.figures import is_figure, is_nothing
from spectrum_py.formats.spreadsheets.sheets import Sheet, pasted_sheet
from spectrum_py.formats.spreadsheets.years import year_of
from spectrum_py.i18n import _

from .number_edit import full_text
from .pasting import Block

# Beside the text, so that a copy from one grid to another is exact whatever the decimal mark.
_EXACT = "application/x-spectrum-py-cells"
_MOST_CELLS = 1_000_000


@dataclass(frozen=True)
class Copied:
    sheet: Sheet
    #: The source note of the cells, if they come from a grid.
    note: str = ""

    @property
    def has_words(self) -> bool:
        cells = {cell for row in self.sheet.rows.values() for cell in row}
        return not all(is_figure(cell) or is_nothing(cell) or year_of(cell) for cell in cells)

    def block(self) -> Block:
        height = max(self.sheet.rows, default=-1) + 1
        width = max(map(len, self.sheet.rows.values()), default=0)
        if width * height > _MOST_CELLS:
            raise InputError(_("Too many cells were pasted."))
        return [[self.sheet.cell(r, c) for c in range(width)] for r in range(height)]


def put(block: Array, note: str) -> None:
    # Excel reads numbers by the computer's settings, not by this program's language.
    system = QLocale.system()
    mark = None if system.language() == QLocale.Language.C else system.decimalPoint()
    rows = block.tolist()
    data = QMimeData()
    data.setText("".join("\t".join(full_text(v, mark) for v in row) + "\n" for row in rows))
    data.setData(_EXACT, json.dumps([rows, note]).encode())
    QGuiApplication.clipboard().setMimeData(data)


def take() -> Copied:
    clipboard = QGuiApplication.clipboard()
    data = clipboard.mimeData()
    if data is not None and data.hasFormat(_EXACT):
        rows, note = json.loads(bytes(data.data(_EXACT).data()))
        return Copied(Sheet("", dict(enumerate(rows))), note)
    return Copied(pasted_sheet(clipboard.text()))
