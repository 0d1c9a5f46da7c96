"""What the New dialog and the projection manager share: title, years, AIM and the buttons."""

from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from spectrum_py.i18n import _
from spectrum_py.projection import INPUTS, Projection
from spectrum_py.projection.model import EARLIEST_YEAR, LATEST_YEAR

from ..widgets.messages import errors_shown


def year_box(year: int) -> QSpinBox:
    box = QSpinBox(minimum=EARLIEST_YEAR, maximum=LATEST_YEAR)
    box.setValue(year)
    return box


def side_by_side(*widgets: QWidget, stretch: bool = True) -> QHBoxLayout:
    row = QHBoxLayout()
    for widget in widgets:
        row.addWidget(widget)
    if stretch:
        row.addStretch()
    return row


def label_for(text: str, buddy: QWidget) -> QLabel:
    label = QLabel(text)
    label.setBuddy(buddy)
    return label


class ProjectionForm(QDialog):
    """OK gives `projection`, from the subclass's `build`. A refusal keeps the dialog open."""

    def __init__(self, parent: QWidget, title: str, years: tuple[int, int], aim: bool) -> None:
        super().__init__(parent)
        self.setProperty("help_topic", "projections")
        self.projection: Projection | None = None
        self.title = QLineEdit(title)
        self.first_year, self.last_year = map(year_box, years)
        self.first_year.setToolTip(_("Best a year or two before the epidemic began."))
        self.aim = QCheckBox(_("AIDS (&AIM)"))
        self.aim.setChecked(aim)
        self.aim.setToolTip(_(INPUTS["aim"].help))

        self.form = QFormLayout()
        self.form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.form.addRow(_("&Title"), self.title)
        last = label_for(_("&Last year"), self.last_year)
        last.setIndent(16)
        self.years_row = side_by_side(self.first_year, last, self.last_year)
        self.form.addRow(label_for(_("&First year"), self.first_year), self.years_row)
        self.body = QVBoxLayout()
        stock = QDialogButtonBox.StandardButton
        self.buttons = QDialogButtonBox(stock.Ok | stock.Cancel)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self._layout = QVBoxLayout(self)
        self._layout.setSpacing(10)
        self._layout.addLayout(self.form)
        self._layout.addLayout(self.body, 1)

    def finish_layout(self) -> None:
        """Called last, so that Tab reaches the buttons last."""
        self._layout.addWidget(self.buttons)
        self.buttons.button(QDialogButtonBox.StandardButton.Ok).setDefault(True)

    def build(self) -> Projection:
        """Raises InputError, or Cancelled if the user cancelled."""
        raise NotImplementedError

    def accept(self) -> None:
        with errors_shown(self):
            self.projection = self.build()
            super().accept()
