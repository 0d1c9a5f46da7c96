"""The box in which one number is typed, in a form or over a cell."""

import math

import numpy as np
from PySide6.QtCore import QEvent, QPoint, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QLineEdit, QToolTip, QWidget

from spectrum_py import i18n
from spectrum_py.ages import Array
from spectrum_py.errors import InputError
from spectrum_py.formats.grids.grid_cells import in_other_unit, is_count, other_unit_cause
from spectrum_py.formats.spreadsheets.numbers import is_ambiguous, parse_number
from spectrum_py.i18n import format_number
from spectrum_py.projection.declaration import Input

from ..widgets.messages import plain_tip
from ..widgets.palette import Theme


def full_text(value: float, decimal_mark: str | None = None) -> str:
    """The 15 digits that a spreadsheet keeps, with no grouping."""
    if math.isnan(value):
        return ""
    text = np.format_float_positional(value + 0.0, precision=15, fractional=False, trim="-")
    text += "0" * is_ambiguous(text)  # or 12.345 would be 12,345 people
    text = f"{value:.15g}" if 0 < abs(value) < 1e-12 else text
    return text.replace(".", decimal_mark or i18n.decimal_mark())


def shown_decimals(values: Array, entry: Input) -> int:
    """The input's own, and up to two more where a typed figure would otherwise seem rounded."""
    if entry.decimals:
        for decimals in (entry.decimals + 2, entry.decimals + 1):
            ends_here = values.round(decimals - 1) != values
            if (ends_here & (values.round(decimals) == values)).any():
                return decimals
    return entry.decimals


def cell_text(value: float, entry: Input, decimals: int) -> str:
    """A small figure gets the decimals that tell it from zero."""
    if 0 < abs(value) < 10**-decimals:
        decimals = max(decimals, min(-math.floor(math.log10(abs(value))), 8 if decimals else 1))
    return format_number(value, decimals, grouped=not entry.whole)


class NumberEdit(QLineEdit):
    #: The user went elsewhere in the window.
    left = Signal()

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self._loaded = ""
        self.textEdited.connect(self._unmark)

    def load(self, value: float) -> None:
        self._loaded = full_text(value)
        self.setText(self._loaded)
        self.setCursorPosition(0)
        self._unmark()

    @property
    def typed(self) -> bool:
        """False while the text is the one loaded, which then must not replace the stored value."""
        return self.text() != self._loaded

    def number(self, entry: Input) -> float:
        """Raises InputError with the cause."""
        text = self.text().strip()
        # With a mark that is not this language's decimal one, `42,000` is no percentage.
        is_foreign = is_ambiguous(text) and i18n.decimal_mark() not in text
        if (is_foreign or "%" in text) and in_other_unit([text], entry):
            raise InputError(other_unit_cause(text, entry))
        number = parse_number(text, is_count(entry))
        if cause := entry.refusal(number):
            raise InputError(cause)
        return number

    def mark_refused(self, reason: str) -> None:
        self.setStyleSheet(f"QLineEdit {{ border: 2px solid {Theme.of(self).danger.name()} }}")
        self.selectAll()
        QToolTip.showText(self.mapToGlobal(QPoint(0, self.height() // 2)), plain_tip(reason))

    def _unmark(self) -> None:
        if self.styleSheet():
            self.setStyleSheet("")
            QToolTip.hideText()

    def event(self, event: QEvent) -> bool:
        # With nothing typed here, Undo and Redo belong to the editor.
        if event.type() == QEvent.Type.ShortcutOverride and not self.typed:
            assert isinstance(event, QKeyEvent)
            keys = QKeySequence.StandardKey
            if event.matches(keys.Undo) or event.matches(keys.Redo):
                return False
        return super().event(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        reasons = Qt.FocusReason
        if event.reason() not in (reasons.ActiveWindowFocusReason, reasons.PopupFocusReason):
            self.left.emit()
