"""File > New projection: enough, in one dialog, for a country's first HIV chart."""

from datetime import date
from pathlib import Path

from PySide6.QtWidgets import (
    QComboBox,
    QGroupBox,
    QHBoxLayout,
    QLineEdit,
    QPushButton,
    QRadioButton,
    QVBoxLayout,
    QWidget,
)

from spectrum_py import scenarios
from spectrum_py.errors import InputError
from spectrum_py.i18n import _
from spectrum_py.projection import INPUTS, Projection
from spectrum_py.projection.declaration import METHODS
from spectrum_py.scenarios.creation import ready_to_run

from ..widgets.country_picker import CountryPicker
from .file_dialogs import choose_projection_name
from .first_curve import FirstCurve
from .projection_form import ProjectionForm, side_by_side


class NewProjectionDialog(ProjectionForm):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, "", (1970, (date.today().year + 9) // 5 * 5), aim=True)
        self.setWindowTitle(_("New projection"))
        #: Where to save it at once, if the user named a file.
        self.path: Path | None = None
        self.file = QLineEdit(readOnly=True, placeholderText=_("Optional: it can be saved later"))
        self.name_file = QPushButton(_("File &name…"))
        self.name_file.clicked.connect(self._choose_name)
        self.form.addRow(_("File"), side_by_side(self.file, self.name_file, stretch=False))
        self.method = QComboBox()
        for id, label in METHODS.items():
            self.method.addItem(_(label), id)
        self.method.setAccessibleName(_("Method"))
        self.method.setToolTip(_(INPUTS["method"].help))
        self.form.addRow(_("Modules"), side_by_side(self.aim, self.method))

        self.easyproj = QRadioButton(_("&EasyProj: the UN's figures for a country"))
        self.easyproj.setChecked(True)
        self.picker = CountryPicker()
        self.own = QRadioButton(_("My &own figures, entered in the DemProj editor"))
        demography = QGroupBox(_("Demography"))
        inside = QVBoxLayout(demography)
        for widget in (self.easyproj, self.own, self.picker):
            inside.addWidget(widget)
        self.curve = FirstCurve()
        halves = QHBoxLayout()
        halves.addWidget(demography, 1)
        halves.addWidget(self.curve, 1)
        self.body.addLayout(halves)
        self.finish_layout()

        self.easyproj.toggled.connect(self.picker.setEnabled)
        self.easyproj.toggled.connect(self._suggest_title)
        self.picker.changed.connect(self._suggest_title)
        self.aim.toggled.connect(self.curve.setEnabled)
        self.aim.toggled.connect(self.method.setEnabled)
        self._suggest_title()
        self.picker.setFocus()
        self.resize(820, 540)

    def build(self) -> Projection:
        country = self.picker.country if self.easyproj.isChecked() else None
        if self.easyproj.isChecked() and country is None:
            self.picker.setFocus()
            raise InputError(_("Choose a country from the list, or choose your own figures."))
        years = self.first_year.value(), self.last_year.value()
        aim = self.aim.isChecked()
        projection = scenarios.create(self._title(), *years, country, self.picker.variant, aim)
        if not aim:
            return projection
        return ready_to_run(self.curve.applied_to(projection), self.method.currentData())

    def _title(self) -> str:
        return self.title.text().strip() or self.title.placeholderText()

    def _suggest_title(self) -> None:
        country = self.picker.country if self.easyproj.isChecked() else None
        self.title.setPlaceholderText(country.label if country else _("Untitled"))

    def _choose_name(self) -> None:
        if path := choose_projection_name(self, self.path or self._title()):
            self.path = path
            self.file.setText(str(path))
