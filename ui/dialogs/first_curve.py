"""A projection's first HIV curve: from a file, or from a few typed years."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import (
    QGridLayout,
    QLabel,
    QLineEdit,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from spectrum_py.errors import Cancelled, InputError
from spectrum_py.formats.spreadsheets.numbers import parse_number
from spectrum_py.formats.spreadsheets.sheets import SPREADSHEET_SUFFIXES
from spectrum_py.i18n import _
from spectrum_py.projection import INPUTS, Projection
from spectrum_py.projection.curves import with_points

from ..widgets.labels import PlainLabel
from ..widgets.messages import plain_label
from .file_dialogs import choose_to_open, file_filter
from .projection_form import label_for, side_by_side, year_box

if TYPE_CHECKING:
    from spectrum_py.formats.curves.curve_files import CurveFile

_SUGGESTED_YEARS = (1990, 1995, 2000, 2010, 2015, 2020)


class FirstCurve(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._path: Path | None = None
        self.read = QPushButton(_("&Read a file…"))
        self.read.clicked.connect(self._choose_or_remove)
        self._file = plain_label()
        self.years = [year_box(year) for year in _SUGGESTED_YEARS]
        self.values = [QLineEdit() for _year in _SUGGESTED_YEARS]

        self._typed = QWidget()
        grid = QGridLayout(self._typed)
        grid.setContentsMargins(0, 8, 0, 0)
        grid.addWidget(
            label_for(_("Or ty&pe prevalence at 15–49 for a few years:"), self.values[0]),
            0,
            0,
            1,
            6,
        )
        for k, (year, value) in enumerate(zip(self.years, self.values, strict=True)):
            year.setAccessibleName(_("Year"))
            value.setAccessibleName(_("Prevalence"))
            value.setMaximumWidth(70)
            for column, widget in enumerate((year, value, QLabel("%"))):
                grid.addWidget(widget, 1 + k // 2, 3 * (k % 2) + column)
        for column in (2, 5):
            grid.setColumnStretch(column, 1)

        note = PlainLabel("muted")
        layout = QVBoxLayout(self)
        layout.addWidget(self._file)
        layout.addLayout(side_by_side(self.read))
        layout.addWidget(self._typed)
        layout.addWidget(note)
        layout.addStretch()
        note.say(_("A smooth curve joins the years. You can also leave this for later."))
        self._set_path(None)

    def chosen(self, projection: Projection) -> Callable[[Projection], Projection]:
        """What enters the curve. A file is shown first, for `projection`. Raises InputError."""
        if self._path:
            file = self._read_file(projection, self._path)
            return lambda target: replace(file, projection=target).apply()
        points = self._points()
        return lambda target: with_points(target, "prevalence", points) if points else target

    def _read_file(self, projection: Projection, path: Path) -> "CurveFile":
        from .table_preview import ask_for_curve

        if (file := ask_for_curve(self, path, projection)) is None:
            raise Cancelled
        return file

    def _points(self) -> dict[int, float]:
        points: dict[int, float] = {}
        for box, value in zip(self.years, self.values, strict=True):
            if not value.text().strip():
                continue
            try:
                if box.value() in points:
                    raise InputError(_("the year is given twice"))
                points[box.value()] = parse_number(value.text(), count=False)
                if cause := INPUTS["prevalence"].refusal(points[box.value()]):
                    raise InputError(cause)
            except InputError as error:
                value.setFocus()
                message = _("Prevalence, {year}: {cause}")
                raise InputError(message.format(year=box.value(), cause=error)) from None
        return points

    def _choose_or_remove(self) -> None:
        kinds = file_filter(_("EPP files and spreadsheets"), ".spt", ".spu", *SPREADSHEET_SUFFIXES)
        self._set_path(None if self._path else choose_to_open(self, _("Read the HIV curve"), kinds))

    def _set_path(self, path: Path | None) -> None:
        self._path = path
        self._typed.setEnabled(path is None)
        self.read.setText(_("&Remove the file") if path else _("&Read a file…"))
        self._file.setText(
            _("From “{file}”. OK shows what it contains.").format(file=path.name)
            if path
            else _("From EPP (.SPT, .SPU), a spreadsheet or a Workbook:")
        )
