"""Taking figures from an open projection, and sending a model's results to one."""

from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QFormLayout, QSpinBox, QWidget

from spectrum_py.companions.model import Assumptions, Transfer
from spectrum_py.engine import run
from spectrum_py.errors import InputError
from spectrum_py.i18n import _

from ..app.background import in_background
from ..app.session import Document, Session
from ..widgets.messages import plain_label


class ProjectionDialog(QDialog):
    """Says what will happen, and asks which projection, and which year if there is a `year`."""

    def __init__(
        self, parent: QWidget, session: Session, title: str, text: str, year: int | None = None
    ) -> None:
        if not session.current:
            raise InputError(_("No projection is open. Open or create one from the File menu."))
        super().__init__(parent)
        self.setWindowTitle(title)
        self._documents = list(session.documents)
        self.projection, self.year = QComboBox(), QSpinBox()
        self.projection.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.projection.addItems([document.projection.title for document in self._documents])
        self.projection.setCurrentIndex(self._documents.index(session.current))
        self.projection.currentIndexChanged.connect(self._limit_year)
        self._limit_year()
        buttons = QDialogButtonBox(accepted=self.accept, rejected=self.reject)  # type: ignore[call-overload]
        buttons.addButton(_("OK"), QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.addButton(_("Cancel"), QDialogButtonBox.ButtonRole.RejectRole)
        form = QFormLayout(self)
        form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        form.addRow(plain_label(text))
        form.addRow(_("Projection"), self.projection)
        if year is not None:
            self.year.setValue(year)
            form.addRow(_("Year"), self.year)
        form.addRow(buttons)
        self.setMinimumWidth(460)

    @property
    def document(self) -> Document:
        return self._documents[self.projection.currentIndex()]

    def _limit_year(self) -> None:
        self.year.setRange(self.document.projection.first_year, self.document.projection.last_year)


def take(parent: QWidget, session: Session, inputs: Assumptions) -> Assumptions | None:
    """None if the user cancels. Raises InputError or Cancelled."""
    title, text = _("Take from a projection"), _(inputs.model.takes)
    dialog = ProjectionDialog(parent, session, title, text, inputs.year_to_take)
    if not dialog.exec():
        return None
    projection, results = dialog.document.projection, dialog.document.results
    year = dialog.year.value()
    return in_background(
        parent,
        _("Running the projection…"),
        lambda progress: inputs.taken_from(results or run(projection, progress=progress), year),
    )


def send(
    parent: QWidget, session: Session, inputs: Assumptions, transfer: Transfer
) -> Document | None:
    """The projection that was changed, or None if the user cancels. Raises InputError."""
    dialog = ProjectionDialog(parent, session, _(transfer.label), _(transfer.explanation))
    if not dialog.exec():
        return None
    document = dialog.document
    document.edit(transfer.apply(inputs, document.projection), _(transfer.label))
    session.set_current(document)
    return document
