"""A new projection's data files: where to get them, and what each one gives."""

import html
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QTextBrowser, QVBoxLayout, QWidget

from spectrum_py.demography.countries import Country
from spectrum_py.errors import InputError
from spectrum_py.formats.published import DataFile, summary
from spectrum_py.formats.published.template import write_programme_template
from spectrum_py.formats.spreadsheets.sheets import SPREADSHEET_SUFFIXES
from spectrum_py.i18n import N_, _

from ..app.background import in_background
from ..widgets.messages import errors_shown
from ..widgets.style import button
from .file_dialogs import choose_many_to_open, choose_spreadsheet_name, file_filter
from .projection_form import side_by_side

#: Each kind of file, what it gives, and where to get it.
_SOURCES = (
    (
        N_("UNAIDS's workbook of estimates"),
        N_("The curve, ART and PMTCT. The best start."),
        "aidsinfo.unaids.org",
    ),
    (
        N_("Your programme data"),
        N_("ART, PMTCT, viral load and antenatal testing. Save the template, and fill it in."),
        "",
    ),
    (
        N_("Spectrum's country defaults"),
        N_("The curve, programmes and breastfeeding, in a file such as BEN_V6.JSON."),
        "github.com/AvenirHealth-org/SpectrumWebDefaultData (JSONData/aim/easyAIM)",
    ),
    (
        N_("AIDSinfo, the World Bank, Our World in Data"),
        N_("One indicator in each file. Keep the file's own name."),
        "aidsinfo.unaids.org, data.worldbank.org, ourworldindata.org/hiv-aids",
    ),
    (
        N_("A .upd file"),
        N_("The UN's demography by year, in place of EasyProj's. It comes with Spectrum."),
        "avenirhealth.org",
    ),
)


class DataFiles(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.files: list[DataFile] = []
        self._country: Country | None = None
        self.list = QListWidget()
        self.list.setWordWrap(True)
        self.list.setSpacing(2)
        self.list.setAccessibleName(_("Data files"))
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        sources = QTextBrowser()
        sources.setAccessibleName(_("Where to get each file"))
        sources.setHtml("".join(map(_paragraph, _SOURCES)))
        add = button(_("A&dd files…"), self._add)
        self.remove = button(_("Remove"), self._remove)
        template = button(_("&Save the template…"), self._save_template)
        layout = QVBoxLayout(self)
        layout.addLayout(side_by_side(add, self.remove, template))
        for widget, share in ((self.list, 2), (sources, 3)):
            widget.setMinimumHeight(48)
            layout.addWidget(widget, share)
        self._refresh()

    def show_for(self, country: Country | None) -> None:
        self._country = country
        self._refresh()

    def _add(self) -> None:
        kinds = file_filter(_("Data files"), *SPREADSHEET_SUFFIXES, ".json", ".upd", ".spt", ".spu")
        for path in choose_many_to_open(self, _("Data files"), kinds):
            with errors_shown(self):
                text = _("Opening {file}…").format(file=path.name)
                self.files.append(in_background(self, text, partial(_read, path)))
        self._refresh()
        if self.files:
            self.list.setFocus()  # Enter then presses OK, and not this button again.

    def _remove(self) -> None:
        del self.files[self.list.currentRow()]
        self._refresh()

    def _save_template(self) -> None:
        if path := choose_spreadsheet_name(self, _("Save a template"), _("Programme data")):
            with errors_shown(self):
                write_programme_template(path)

    def _refresh(self) -> None:
        self.list.clear()
        self.list.addItems([self._described(file) for file in self.files])
        self.list.setCurrentRow(len(self.files) - 1)
        self.list.setVisible(bool(self.files))
        self.remove.setEnabled(bool(self.files))

    def _described(self, file: DataFile) -> str:
        if self._country is None:
            return file.name
        try:
            return f"{file.name}\n" + _("; ").join(summary.subjects(file.contents(self._country)))
        except InputError as error:
            return f"⚠ {error}"


def _read(path: Path, _progress: object) -> DataFile:
    return DataFile(path)


def _paragraph(source: tuple[str, str, str]) -> str:
    name, gives, address = (html.escape(_(text)) if text else "" for text in source)
    return f"<p style='margin: 0 0 6px 0'><b>{name}</b><br>{gives} <i>{address}</i></p>"
