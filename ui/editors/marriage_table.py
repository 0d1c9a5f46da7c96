"""The manual's table of DHS marriage figures, from which a country's row is picked."""

import math

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QHBoxLayout,
    QHeaderView,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from spectrum_py.demography.countries import all_countries
from spectrum_py.i18n import _, format_number
from spectrum_py.projection.defaults.aim_manual import MARRIAGE
from spectrum_py.scenarios import with_marriage_figures

from ..grid.input_grid import push_button
from ..widgets.messages import plain_label
from .input_panel import InputPanel


class MarriageTable(QWidget):
    def __init__(self, panel: InputPanel) -> None:
        super().__init__()
        self._panel = panel
        self._countries = [country for country in all_countries() if country.iso3 in MARRIAGE]
        self.table = QTreeWidget()
        self.table.setRootIsDecorated(False)
        self.table.setAlternatingRowColors(True)
        self.table.setAccessibleName(_("DHS marriage figures"))
        self.table.setHeaderLabels(
            [_("Country"), _("Survey"), _("Never married (%)"), _("Monogamous (%)")]
        )
        self.table.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.table.header().setStretchLastSection(False)
        self.table.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        for country in self._countries:
            survey, *shares = MARRIAGE[country.iso3]
            figures = [format_number(math.nan if v is None else float(v), 1) for v in shares]
            item = QTreeWidgetItem(self.table, [country.label, str(survey), *figures])
            for column in (2, 3):
                item.setTextAlignment(column, Qt.AlignmentFlag.AlignRight)
            if country.iso3 == panel.draft.value.country:
                self.table.setCurrentItem(item)
        self.use = push_button(_("Use this country's figures"), self._pick)
        self.use.setEnabled(bool(self.table.selectedItems()))
        self.table.itemSelectionChanged.connect(self._follow_selection)
        self.table.itemActivated.connect(self._pick)

        purpose = _("Marriage figures from DHS reports.")
        head = QHBoxLayout()
        head.addWidget(plain_label(purpose), 1)
        head.addWidget(self.use)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(head)
        layout.addWidget(self.table)
        panel.draft.changed.connect(self.follow_draft)

    def follow_draft(self) -> None:
        """Only “Couples' shared infection” uses the marriage figures."""
        self.setVisible(self._panel.draft.value["dual_orphan_method"] == "couples")

    def _follow_selection(self) -> None:
        self.use.setEnabled(bool(self.table.selectedItems()))

    def _pick(self) -> None:
        self._panel.attempt(self._take_row)

    def _take_row(self) -> str:
        draft, country = self._panel.draft, self._countries[self.table.currentIndex().row()]
        projection = with_marriage_figures(draft.value, country)
        draft.replace(projection, self.use.text())
        lines = [_("{country}: its figures are in use.").format(country=country.label)]
        if MARRIAGE[country.iso3][2] is None:
            lines.append(
                _("Its survey has no figure for monogamous unions: that one is unchanged.")
            )
        return " ".join(lines)
