"""A region's or a sub-population's name and settings."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QDoubleSpinBox,
    QFormLayout,
    QLineEdit,
    QSpinBox,
    QWidget,
)

from spectrum_py.errors import InputError
from spectrum_py.i18n import _
from spectrum_py.projection.surveillance import Group, Turnover, check_groups, with_group

from ..widgets.status_line import StatusLine


class GroupDialog(QDialog):
    """Once it is accepted, `groups` has the change."""

    def __init__(self, groups: Sequence[Group], index: int, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Region or sub-population"))
        self.setProperty("help_topic", "fitting")
        self.groups, self._index, group = tuple(groups), index, groups[index]
        turnover = group.turnover or Turnover(10)
        self.name = QLineEdit(group.name)
        self.start = QSpinBox(minimum=1960, maximum=2020, value=group.start_year)
        self.key = QCheckBox(_("A key population: its sites test its own members"))
        self.key.setChecked(group.key_population)
        self.own_sexes = QCheckBox(_("It has its own share of men"))
        self.own_sexes.setChecked(group.percent_male is not None)
        self.men = QDoubleSpinBox(maximum=100)
        self.men.setValue(50 if group.percent_male is None else group.percent_male)
        self.turns_over = QCheckBox(_("People leave it after some years (turnover)"))
        self.turns_over.setChecked(group.turnover is not None)
        self.years = QDoubleSpinBox(minimum=0.5, maximum=100, value=turnover.years)
        self.destination = QComboBox()
        self.destination.addItem(_("No group"), "")
        for other in (each.name for each in groups if each is not group):
            self.destination.addItem(other, other)
        self.destination.setCurrentIndex(max(self.destination.findData(turnover.destination), 0))
        self.included = QCheckBox(_("That group's data already include them"))
        self.included.setChecked(turnover.included)
        self.scaled = QCheckBox(_("Scale the curve to the last survey"))
        self.scaled.setChecked(group.scaled_to_survey)
        self._status = StatusLine()
        standard = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(standard.Ok | standard.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)

        form = QFormLayout(self)
        form.addRow(_("Name:"), self.name)
        form.addRow(_("Year of the first infections:"), self.start)
        form.addRow(self.key)
        form.addRow(self.own_sexes)
        form.addRow(_("Men (%):"), self.men)
        form.addRow(self.turns_over)
        form.addRow(_("Years in the group:"), self.years)
        form.addRow(_("They then join:"), self.destination)
        form.addRow(self.included)
        form.addRow(self.scaled)
        form.addRow(self._status)
        form.addRow(buttons)
        for changed in (
            self.own_sexes.toggled,
            self.turns_over.toggled,
            self.destination.currentIndexChanged,
        ):
            changed.connect(self._enable)
        self._enable()

    def _enable(self) -> None:
        turns_over = self.turns_over.isChecked()
        self.men.setEnabled(self.own_sexes.isChecked())
        self.years.setEnabled(turns_over)
        self.destination.setEnabled(turns_over)
        self.included.setEnabled(turns_over and self.destination.currentIndex() > 0)

    def accept(self) -> None:
        turnover = Turnover(
            self.years.value(), self.destination.currentData(), self.included.isChecked()
        )
        group = replace(
            self.groups[self._index],
            name=" ".join(self.name.text().split()),
            start_year=self.start.value(),
            key_population=self.key.isChecked(),
            percent_male=self.men.value() if self.own_sexes.isChecked() else None,
            turnover=turnover if self.turns_over.isChecked() else None,
            scaled_to_survey=self.scaled.isChecked(),
        )
        groups = with_group(self.groups, self._index, group)
        try:
            check_groups(groups)
        except InputError as error:
            self._status.refuse(str(error))
            return
        self.groups = groups
        super().accept()
