"""A projection's first HIV curve: from a file, or from a few typed years."""

from pathlib import Path

from PySide6.QtWidgets import (
    QComboBox,
    QGridLayout,
    QGroupBox,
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

_SUGGESTED_YEARS = (1990, 2000, 2010, 2020)


class FirstCurve(QGroupBox):
    def __init__(self) -> None:
        super().__init__(_("Adult HIV prevalence, ages 15–49"))
        self._path: Path | None = None
        self.read = QPushButton(_("&Read a file…"))
        self.read.clicked.connect(self._choose_or_remove)
        self._file = plain_label()
        self.years = [year_box(year) for year in _SUGGESTED_YEARS]
        self.values = [QLineEdit() for _year in _SUGGESTED_YEARS]

        self._typed = QWidget()
        grid = QGridLayout(self._typed)
        grid.setContentsMargins(0, 8, 0, 0)
        grid.addWidget(label_for(_("Or ty&pe it for a few years:"), self.values[0]), 0, 0, 1, 3)
        for row, (year, value) in enumerate(zip(self.years, self.values, strict=True), start=1):
            year.setAccessibleName(_("Year"))
            value.setAccessibleName(_("Prevalence"))
            value.setMaximumWidth(90)
            for column, widget in enumerate((year, value, QLabel("%"))):
                grid.addWidget(widget, row, column)
        grid.setColumnStretch(2, 1)

        self.epidemic = QComboBox()
        for id, label in INPUTS["epidemic"].choices.items():
            self.epidemic.addItem(_(label), id)
        self.epidemic.setToolTip(_(INPUTS["epidemic"].help))
        kind = label_for(_("Type of epide&mic"), self.epidemic)

        note = PlainLabel("muted")
        layout = QVBoxLayout(self)
        layout.addWidget(self._file)
        layout.addLayout(side_by_side(self.read))
        layout.addWidget(self._typed)
        layout.addWidget(note)
        layout.addStretch()
        layout.addLayout(side_by_side(kind, self.epidemic))
        note.say(_("A smooth curve joins the years. You can also leave this for later."))
        self._set_path(None)

    def applied_to(self, projection: Projection) -> Projection:
        """Raises InputError, or Cancelled."""
        projection = projection.with_values(epidemic=self.epidemic.currentData())
        if self._path:
            return self._with_file(projection, self._path)
        points = self._points()
        return with_points(projection, "prevalence", points) if points else projection

    def _with_file(self, projection: Projection, path: Path) -> Projection:
        from .table_preview import ask_for_curve

        if (file := ask_for_curve(self, path, projection)) is None:
            raise Cancelled
        return file.apply()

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
