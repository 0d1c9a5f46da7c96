"""Edit > Projection: the manual's projection manager."""

from pathlib import Path

from PySide6.QtWidgets import QGroupBox, QLineEdit, QPushButton, QRadioButton, QVBoxLayout, QWidget

from spectrum_py import api, cd4, scenarios
from spectrum_py.demography.countries import Country, all_countries
from spectrum_py.demography.easyproj import VARIANTS
from spectrum_py.engine import on_method
from spectrum_py.errors import InputError
from spectrum_py.i18n import _
from spectrum_py.projection import INPUTS, Projection

from ..app.background import in_background
from ..app.session import Document
from ..widgets.country_picker import EasyProjDialog
from ..widgets.labels import PlainLabel
from ..widgets.messages import errors_shown, plain_label
from ..widgets.screen_size import fit_to_screen
from .file_dialogs import choose_to_open, file_filter
from .projection_form import ProjectionForm, side_by_side


class ProjectionDetailsDialog(ProjectionForm):
    def __init__(self, parent: QWidget, document: Document) -> None:
        self._before = before = document.projection
        super().__init__(parent, before.title, (before.first_year, before.last_year), before["aim"])
        self.setWindowTitle(_("Projection manager"))
        self._country: tuple[Country, str] | None = None
        self._lender: Projection | None = None
        kept = PlainLabel("muted")
        kept.setWordWrap(False)
        self.form.addRow("", kept)
        kept.say(_("Changing the years keeps what you entered."))
        file = QLineEdit(str(document.path or ""), readOnly=True)
        file.setPlaceholderText(_("Not saved yet"))
        self.form.addRow(_("File"), file)
        self.form.addRow(_("Modules"), self.aim)
        self.body.addWidget(self._demography_box())
        self.body.addWidget(methods := self._method_box())
        self.body.addStretch()
        methods.setEnabled(before["aim"])
        self.aim.toggled.connect(methods.setEnabled)
        self.finish_layout()
        self.setMinimumWidth(600)
        # Qt's own first size is at most two thirds of the screen, which cuts the explanation.
        fit_to_screen(self, 680, self.heightForWidth(680))

    def build(self) -> Projection:
        title, before = self.title.text().strip(), self._before
        if not title:
            self.title.setFocus()
            raise InputError(_("The projection needs a title."))
        years = self.first_year.value(), self.last_year.value()
        projection = before.with_title(title).with_values(aim=self.aim.isChecked())
        if years != (before.first_year, before.last_year):
            projection = scenarios.change_years(projection, *years)
        if self._country:
            projection = scenarios.with_easyproj(projection, *self._country)
        if self._lender:
            projection = cd4.borrow(projection, self._lender)
        method = "cd4" if self.cd4.isChecked() else "classic"
        return on_method(projection, method)

    def _demography_box(self) -> QGroupBox:
        self._demography = plain_label(_("Your own or imported figures"))
        country = next((c for c in all_countries() if c.iso3 == self._before.country), None)
        if country and self._before.variant in VARIANTS:
            self._name_demography(country, self._before.variant)
        self.easyproj = QPushButton(_("&EasyProj…"))
        self.easyproj.clicked.connect(self._choose_country)
        box = QGroupBox(_("Demography"))
        box.setLayout(row := side_by_side(self._demography, self.easyproj, stretch=False))
        row.setStretch(0, 1)
        return box

    def _method_box(self) -> QGroupBox:
        self.classic = QRadioButton(_("&Classic method"))
        self.cd4 = QRadioButton(_("C&D4 method"))
        (self.cd4 if self._before["method"] == "cd4" else self.classic).setChecked(True)
        self.borrow = QPushButton(_("&Borrow parameters from a .PJNZ…"))
        self.borrow.setToolTip(_("Take the CD4 method's parameters from a Spectrum file."))
        self.borrow.clicked.connect(self._choose_lender)
        explanation, self._borrowed = PlainLabel("muted"), PlainLabel()
        box = QGroupBox(_("Method"))
        layout = QVBoxLayout(box)
        layout.addWidget(explanation)
        layout.addWidget(self.classic)
        layout.addLayout(row := side_by_side(self.cd4))
        row.addWidget(self.borrow)
        layout.addWidget(self._borrowed)
        explanation.say(_(INPUTS["method"].help))
        return box

    def _name_demography(self, country: Country, variant: str) -> None:
        text = _("From EasyProj: {country}. UN variant: {variant}.")
        self._demography.setText(text.format(country=country.label, variant=_(VARIANTS[variant])))

    def _choose_country(self) -> None:
        dialog = EasyProjDialog(self, self._before.country, self._before.variant)
        if dialog.exec() and dialog.picker.country:
            self._country = dialog.picker.country, dialog.picker.variant
            self._name_demography(*self._country)
        dialog.deleteLater()

    def _choose_lender(self) -> None:
        kinds = file_filter(_("Spectrum files"), ".PJNZ")
        if path := choose_to_open(self, _("Borrow the CD4 method's parameters"), kinds):
            with errors_shown(self):
                self._borrow_from(path)

    def _borrow_from(self, path: Path) -> None:
        text = _("Opening {file}…").format(file=path.name)
        lender = in_background(self, text, lambda _progress: api.load(path))
        cd4.borrow(self._before, lender)  # A file with no CD4 parameters is refused now, not at OK.
        self._lender = lender
        self._borrowed.say(_("OK will take the parameters of “{file}”.").format(file=path.name))
        self.cd4.setChecked(True)
