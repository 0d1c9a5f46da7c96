"""The dialog in which a scenario's changes are listed."""

from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QVBoxLayout,
    QWidget,
)

from spectrum_py import scenarios
from spectrum_py.errors import InputError
from spectrum_py.i18n import _
from spectrum_py.impacts.cascade import has_knowledge, has_suppression
from spectrum_py.projection import Projection
from spectrum_py.projection.changes import PUBLIC_SUBJECTS, Change
from spectrum_py.reports.scenarios.effects import TRANSMISSION_NOTE

from ..widgets.labels import PlainLabel
from ..widgets.screen_size import fit_to_screen
from ..widgets.style import GAP, button, label, scrolling
from .change_row import HEADINGS, ChangeRow, year_field
from .making import Recipe


class BuilderDialog(QDialog):
    """Once it is accepted, `scenario` is `recipe`, as edited, applied to `projection`."""

    def __init__(self, parent: QWidget, projection: Projection, recipe: Recipe) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Scenario builder"))
        self.setProperty("help_topic", "scenarios")
        self._projection = self.scenario = projection
        self._first_year = recipe.changes[0].first_year
        self._subjects = list(PUBLIC_SUBJECTS)
        self._subjects += ["know-status"] * has_knowledge(projection)
        self._subjects += ["suppression"] * has_suppression(projection)
        self.rows: list[ChangeRow] = []
        self.title = QLineEdit(recipe.title, placeholderText=_("Named after its first change"))
        self.last_year = year_field(_("Last year"), projection.first_year + 1)
        self.last_year.setValue(recipe.last_year)
        self.protected = QCheckBox(
            _("PMTCT is protected: mothers keep ART when other adults lose it")
        )
        self.protected.toggled.connect(self._describe)
        self.words, self.problem = PlainLabel("muted"), PlainLabel("warning")
        self._add = button(_("Add a change"), self._add_another, "plus")
        self._lay_out()
        for change in recipe.changes:
            self._add_row(change)
        fit_to_screen(self, 840, 440)

    def _lay_out(self) -> None:
        top = QHBoxLayout()
        for text, field in ((_("Title"), self.title), (_("Last year"), self.last_year)):
            top.addWidget(name := QLabel(text))
            top.addWidget(field, field is self.title)
            name.setBuddy(field)
        self._grid = QGridLayout()
        for k, heading in enumerate(HEADINGS):
            self._grid.addWidget(label(_(heading), muted=True), 0, k)
            self._grid.setColumnStretch(k, k < 2)
        below = QHBoxLayout()
        below.addWidget(self._add)
        below.addWidget(self.protected)
        below.addStretch()
        sheet = QWidget()
        changes = QVBoxLayout(sheet)
        changes.setContentsMargins(0, GAP, 0, 0)
        changes.addLayout(self._grid)
        changes.addLayout(below)
        changes.addWidget(self.words)
        changes.addStretch()
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.build = buttons.addButton(_("Build"), QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        column = QVBoxLayout(self)
        column.addLayout(top)
        column.addWidget(scrolling(sheet), 1)
        column.addWidget(self.problem)
        column.addWidget(buttons)
        self.build.setDefault(True)

    def _add_row(self, change: Change) -> None:
        row = ChangeRow(change, self._subjects, self._projection.first_year + 1)
        line = self._grid.rowCount()
        before: QWidget = self.rows[-1].remove if self.rows else self.last_year
        for column, field in enumerate(row.fields):
            self._grid.addWidget(field, line, column)
            self.setTabOrder(before, before := field)
        self.setTabOrder(before, self._add)
        self.setTabOrder(self._add, self.protected)
        row.edited.connect(self._describe)
        row.remove.clicked.connect(lambda: self._remove(row))
        self.rows.append(row)
        self._describe()

    def _add_another(self) -> None:
        used = {row.subject.currentData() for row in self.rows}
        subject = next((id for id in self._subjects if id not in used), self._subjects[0])
        first = self.rows[-1].first.value() if self.rows else self._first_year
        self._add_row(Change(subject, "scale", 1.1 if subject == "transmission" else 0.7, first))
        self.rows[-1].subject.setFocus()

    def _remove(self, row: ChangeRow) -> None:
        self.rows.remove(row)
        for field in row.fields:
            field.hide()
            field.deleteLater()
        self._add.setFocus()
        self._describe()

    def _changes(self) -> list[Change]:
        changes = [row.change() for row in self.rows]
        subjects = {change.subject for change in changes}
        self.protected.setEnabled("adult-art" in subjects and "pmtct" not in subjects)
        if self.protected.isEnabled() and self.protected.isChecked():
            changes += [scenarios.protected_pmtct(c) for c in changes if c.subject == "adult-art"]
        return changes

    def _describe(self) -> None:
        try:
            changes, problem = self._changes(), ""
        except InputError as error:
            changes, problem = [], str(error)
        lines = [f"•  {change.words()}" for change in changes]
        if any(change.subject == "transmission" for change in changes):
            lines.append(_(TRANSMISSION_NOTE))
        self.words.say("\n".join(lines))
        self.problem.say(problem)
        self.build.setEnabled(bool(changes))

    def accept(self) -> None:
        self.build.setFocus()  # enters a year that is still being typed
        try:
            recipe = Recipe(self._changes(), self.last_year.value(), self.title.text().strip())
            self.scenario = recipe.applied_to(self._projection)
        except InputError as error:
            self.problem.say(str(error))
        else:
            super().accept()
