"""The Scenarios step's copies: a projection to edit freely, and to set beside the original."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from spectrum_py.i18n import _

from ..app.session import Session
from ..displays.comparing import compare_on_a_chart
from ..displays.screen import Screen
from ..widgets.style import GAP, WIDE, Card, button, label, primary, scrolling
from .projection_edits import ProjectionEdits


class CopiesScreen(Screen):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        edits, sheet = ProjectionEdits(self, session), QWidget()
        column = QVBoxLayout(sheet)
        column.setContentsMargins(WIDE, GAP, WIDE, GAP)
        column.setSpacing(GAP)
        about = _(
            "A copy opens beside its original, and every chart then shows both. Choose the one to "
            "edit in the list at the top of the window."
        )
        column.addWidget(label(about))
        ways = (
            (_("Duplicate as a scenario"), edits.duplicate, _("Change any input of the copy.")),
            (
                _("Duplicate as it was opened"),
                edits.duplicate_as_opened,
                _("See what your edits, or a fit, have changed."),
            ),
            (
                _("Duplicate without AIDS"),
                edits.duplicate_without_aids,
                _("See what AIDS has done to the population."),
            ),
            (
                _("Duplicate on the other method"),
                edits.duplicate_on_other_method,
                _("Compare the classic method with the CD4 method."),
            ),
        )
        self._buttons = [button(text, command, "copy") for text, command, _purpose in ways]
        for made, (*_rest, purpose) in zip(self._buttons, ways, strict=True):
            card, row = Card(), QHBoxLayout()
            row.addWidget(label(purpose), 1)
            row.addWidget(made)
            card.column.addLayout(row)
            column.addWidget(card)
        self._open = label("", muted=True)
        column.addWidget(self._open)
        self._compare = button(_("Compare them on a chart"), self._show_chart, "chart-line")
        column.addWidget(primary(self._compare), alignment=Qt.AlignmentFlag.AlignLeft)
        column.addStretch()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(scrolling(sheet))

    def refresh(self) -> None:
        assert self.session.current
        projection = self.session.current.projection
        _any, as_opened, without_aids, other_method = self._buttons
        as_opened.setEnabled(self.session.current.draft.modified)
        without_aids.setEnabled(projection["aim"])
        # A scenario runs on the CD4 method alone.
        other_method.setEnabled(projection["aim"] and not projection.changes)
        titles = [f"•  {document.projection.title}" for document in self.session.documents]
        self._open.say("\n".join([_("Open projections"), *titles]))
        self._compare.setVisible(len(titles) > 1)

    def _show_chart(self) -> None:
        compare_on_a_chart(self.session)
