"""Blocks of numbers to and from the clipboard, as Excel writes and reads them."""

import json

import numpy as np
from PySide6.QtCore import QLocale, QMimeData
from PySide6.QtGui import QGuiApplication

from spectrum_py.ages import Array
from spectrum_py.formats.spreadsheets.numbers import parse_block
from spectrum_py.projection.declaration import Input

from .layout import GridLayout
from .number_edit import are_counts, full_text

# Beside the text, so that a copy from one grid to another is exact whatever the decimal mark.
_EXACT = "application/x-spectrum-py-cells"


def put_block(block: Array) -> None:
    # Excel reads numbers by the computer's settings, not by this program's language.
    system = QLocale.system()
    mark = None if system.language() == QLocale.Language.C else system.decimalPoint()
    rows = block.tolist()
    data = QMimeData()
    data.setText("".join("\t".join(full_text(v, mark) for v in row) + "\n" for row in rows))
    data.setData(_EXACT, json.dumps(rows).encode())
    QGuiApplication.clipboard().setMimeData(data)


def take_block(sheet: GridLayout, first: Input) -> Array:
    """The block to paste from a cell of `first` on. Raises InputError for what is no number."""
    clipboard = QGuiApplication.clipboard()
    data = clipboard.mimeData()
    if data is not None and data.hasFormat(_EXACT):
        return np.array(json.loads(bytes(data.data(_EXACT).data())), dtype=float)
    text = clipboard.text()
    within_first = sheet.yearly and len(text.strip().splitlines()) == 1
    counts = are_counts([first] if within_first else sheet.inputs)
    return np.array(parse_block(text, counts), dtype=float, ndmin=2)
