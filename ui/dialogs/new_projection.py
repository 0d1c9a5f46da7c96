"""File > New projection: enough, in one dialog, for a country's first sound results."""

from collections.abc import Callable
from datetime import date
from pathlib import Path

from PySide6.QtCore import QSize
from PySide6.QtWidgets import (
    QComboBox,
    QGroupBox,
    QHBoxLayout,
    QLineEdit,
    QPushButton,
    QRadioButton,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from spectrum_py import scenarios
from spectrum_py.demography.countries import Country
from spectrum_py.errors import InputError
from spectrum_py.formats.published import from_data, type_of_epidemic
from spectrum_py.i18n import N_, _
from spectrum_py.projection import INPUTS, Projection
from spectrum_py.results import Progress

from ..app.background import in_background
from ..widgets.country_picker import CountryPicker
from .data_files import DataFiles
from .file_dialogs import choose_projection_name
from .first_curve import FirstCurve
from .projection_form import ProjectionForm, label_for, side_by_side

_METHODS = {
    "cd4": N_("CD4 method: for today's estimates"),
    "classic": N_("Classic method of the 2005 manual: for teaching, and before mass treatment"),
}


class NewProjectionDialog(ProjectionForm):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, "", (1970, (date.today().year + 9) // 5 * 5), aim=True)
        self.setWindowTitle(_("New projection"))
        #: Where to save it at once, if the user named a file.
        self.path: Path | None = None
        self.epidemic = _choice("epidemic", {"": N_("By prevalence"), **INPUTS["epidemic"].choices})
        self.years_row.addWidget(label_for(_("Type of epide&mic"), self.epidemic))
        self.years_row.addWidget(self.epidemic)
        self.file = QLineEdit(readOnly=True, placeholderText=_("Optional: it can be saved later"))
        self.name_file = QPushButton(_("File &name…"))
        self.name_file.clicked.connect(self._choose_name)
        self.form.addRow(_("File"), side_by_side(self.file, self.name_file, stretch=False))
        self.method = _choice("method", _METHODS)
        self.form.addRow(_("Modules"), side_by_side(self.aim, self.method))

        self.easyproj = QRadioButton(_("&EasyProj: the UN's figures"))
        self.easyproj.setChecked(True)
        self.own = QRadioButton(_("My &own figures, entered later"))
        self.picker = CountryPicker(with_missing=True)
        demography = QGroupBox(_("Demography"))
        inside = QVBoxLayout(demography)
        for widget in (self.easyproj, self.own, self.picker):
            inside.addWidget(widget)

        self.data, self.curve, self.tabs = DataFiles(), FirstCurve(), QTabWidget()
        self.tabs.addTab(self.data, _("Published figures and programme data"))
        self.tabs.addTab(self.curve, _("My own curve"))
        halves = QHBoxLayout()
        halves.addWidget(demography, 1)
        halves.addWidget(self.tabs, 2)
        self.body.addLayout(halves)
        self.finish_layout()

        for signal in (self.easyproj.toggled, self.picker.changed, self.aim.toggled):
            signal.connect(self._refresh)
        self._refresh()
        self.picker.setFocus()
        self.resize(self.screen().availableSize().boundedTo(QSize(900, 640)) - QSize(20, 40))

    @property
    def _country(self) -> Country | None:
        return self.picker.country if self.easyproj.isChecked() else None

    def build(self) -> Projection:
        country = self._country
        if self.easyproj.isChecked() and country is None:
            self.picker.setFocus()
            raise InputError(_("Choose a country from the list, or choose your own figures."))
        title, variant, aim = self._title(), self.picker.variant, self.aim.isChecked()
        years = self.first_year.value(), self.last_year.value()
        method, epidemic = self.method.currentData(), self.epidemic.currentData()
        files = list(self.data.files) if country else []
        if country and files and not country.has_un_data:
            start = scenarios.without_demography(title, *years, country)
        else:
            start = scenarios.create(title, *years, country, variant)
        start = start.with_values(epidemic=epidemic or start["epidemic"])
        with_curve: Callable[[Projection], Projection] = (
            self.curve.chosen(start) if aim else _as_it_is
        )

        def make(progress: Progress) -> Projection:
            if country and files:
                options = {"variant": variant, "method": method, "epidemic": epidemic}
                made = from_data(files, country, years, own_inputs=with_curve, **options)
            else:
                made = with_curve(start)
                made = made.with_values(epidemic=epidemic or type_of_epidemic(made))
                made = scenarios.ready_to_run(made, method)
            progress(1, 1)
            return made.with_title(title).with_values(aim=aim)

        return in_background(self, _("Making the projection…"), make)

    def _title(self) -> str:
        return self.title.text().strip() or self.title.placeholderText()

    def _refresh(self) -> None:
        country, aim = self._country, self.aim.isChecked()
        self.title.setPlaceholderText(country.label if country else _("Untitled"))
        self.data.show_for(country)
        self.picker.setEnabled(self.easyproj.isChecked())
        self.data.setEnabled(self.easyproj.isChecked())
        for widget in (self.method, self.curve, self.epidemic):
            widget.setEnabled(aim)

    def _choose_name(self) -> None:
        if path := choose_projection_name(self, self.path or self._title()):
            self.path = path
            self.file.setText(str(path))


def _choice(name: str, labels: dict[str, str]) -> QComboBox:
    box = QComboBox()
    for id, label in labels.items():
        box.addItem(_(label), id)
    box.setAccessibleName(_(INPUTS[name].label))
    box.setToolTip(_(INPUTS[name].help))
    return box


def _as_it_is(projection: Projection) -> Projection:
    return projection
