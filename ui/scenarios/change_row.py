"""One change of a scenario, as a row of fields that reads as a sentence."""

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QComboBox, QDoubleSpinBox, QSpinBox, QToolButton, QWidget

from spectrum_py.i18n import N_, _
from spectrum_py.projection.changes import HIGHEST_FACTOR, SUBJECTS, Change
from spectrum_py.projection.model import LATEST_YEAR

from ..widgets.icons import icon

HEADINGS = (N_("What"), N_("Change"), N_("Percent"), N_("From"), N_("Until"))
_ACTIONS = {
    "cut": N_("is cut by"),
    "raise": N_("is raised by"),
    "target": N_("moves to"),
    "at_least": N_("rises to at least"),
    "hold": N_("keeps its coverage"),
    "same": N_("stays as in the baseline"),
}


def year_field(name: str, first: int, last: int = LATEST_YEAR) -> QSpinBox:
    field = QSpinBox(minimum=first, maximum=last)
    field.setKeyboardTracking(False)
    field.setAccessibleName(name)
    return field


def _action_of(change: Change) -> str:
    if change.kind != "scale":
        return change.kind
    return "cut" if change.value < 1 else "raise" if change.value > 1 else "same"


class ChangeRow(QObject):
    edited = Signal()

    def __init__(self, change: Change, subjects: list[str], earliest: int) -> None:
        super().__init__()
        self.subject, self.action = QComboBox(), QComboBox()
        for id in dict.fromkeys([*subjects, change.subject]):
            self.subject.addItem(_(SUBJECTS[id]), id)
        self.percent = QDoubleSpinBox(decimals=2, singleStep=5)
        self.first, self.until = year_field("", earliest), year_field("", earliest - 1)
        self.until.setSpecialValueText(_("No end"))
        self.remove = QToolButton()
        self.remove.setIcon(icon("trash"))
        self.remove.setToolTip(_("Remove this change"))
        self.remove.setAccessibleName(self.remove.toolTip())
        self.fields: list[QWidget] = [
            self.subject,
            self.action,
            self.percent,
            self.first,
            self.until,
        ]
        for field, heading in zip(self.fields, HEADINGS, strict=True):
            field.setAccessibleName(_(heading))
        self.fields.append(self.remove)

        self.subject.setCurrentIndex(self.subject.findData(change.subject))
        self._offer_actions(_action_of(change))
        self.percent.setValue(
            abs(100 * change.value - 100) if change.kind == "scale" else change.value
        )
        self.first.setValue(change.first_year)
        self.until.setValue(change.last_year or 0)
        self._had_end = change.last_year is not None
        self.subject.currentIndexChanged.connect(
            lambda: self._offer_actions(self.action.currentData())
        )
        self.action.currentIndexChanged.connect(self._follow_action)
        self.until.valueChanged.connect(self._skip_to_first_year)
        for number in (self.percent, self.first, self.until):
            number.valueChanged.connect(self.edited)

    def _offer_actions(self, wanted: str) -> None:
        # Transmission has no coverage.
        left_out = ("hold", "at_least") if self.subject.currentData() == "transmission" else ()
        self.action.blockSignals(True)
        self.action.clear()
        for id in (id for id in _ACTIONS if id not in left_out):
            self.action.addItem(_(_ACTIONS[id]), id)
        self.action.setCurrentIndex(max(self.action.findData(wanted), 0))
        self.action.blockSignals(False)
        self._follow_action()

    def _follow_action(self) -> None:
        action, highest = self.action.currentData(), 100 * HIGHEST_FACTOR
        of_rate = action == "target" and self.subject.currentData() == "transmission"
        self.percent.setMaximum(highest - 100 if action == "raise" else highest if of_rate else 100)
        self.percent.setEnabled(action not in ("hold", "same"))
        if action in ("target", "at_least") and self.until.value() == self.until.minimum():
            self.until.setValue(self.first.value() + 4)
        self.edited.emit()

    def _skip_to_first_year(self, year: int) -> None:
        """One step up from “No end” is the change's first year, and not the projection's."""
        has_end = year > self.until.minimum()
        if has_end and not self._had_end and year == self.until.minimum() + 1:
            self.until.setValue(self.first.value())
        self._had_end = has_end

    def change(self) -> Change:
        """Raises InputError."""
        action, percent = self.action.currentData(), self.percent.value()
        factors = {"cut": 1 - percent / 100, "raise": 1 + percent / 100, "same": 1.0}
        value = round(factors.get(action, 0 if action == "hold" else percent), 6)
        last = self.until.value() if self.until.value() > self.until.minimum() else None
        kind = "scale" if action in factors else action
        return Change(self.subject.currentData(), kind, value, self.first.value(), last)
