"""Above a step's screen: its name and purpose, the way to the next step, and its pages."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from spectrum_py.i18n import _

from ..widgets.labels import PlainLabel
from ..widgets.style import GAP, HEADING, WIDE, button
from ..widgets.tabs import TabStrip
from .steps import STEPS, Page, Step


class StepHeader(QWidget):
    #: The id of a page or of a step.
    chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.title, self.purpose = PlainLabel(size=HEADING, bold=True), PlainLabel("muted")
        self.title.setWordWrap(False)
        self._following = ""
        self._shown: tuple[object, ...] = ()
        self.next = button("", lambda: self.chosen.emit(self._following), "arrow-right")
        self.next.setLayoutDirection(Qt.LayoutDirection.RightToLeft)  # The arrow comes last.
        row = QHBoxLayout()
        row.setSpacing(WIDE)
        row.addWidget(self.title)
        row.addWidget(self.purpose, 1)
        row.addWidget(self.next, alignment=Qt.AlignmentFlag.AlignRight)
        self._strip = TabStrip()
        self.tabs = {
            page.id: self._strip.add(_(page.label)) for step in STEPS for page in step.pages
        }
        self._strip.clicked.connect(lambda index: self.chosen.emit(list(self.tabs)[index]))
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(WIDE, GAP, WIDE, 0)
        self._column.setSpacing(0)
        self._column.addLayout(row)
        self._column.addWidget(self._strip)

    def show_step(
        self, step: Step, pages: Sequence[Page], page: Page, following: Step | None, *, short: bool
    ) -> None:
        """In a `short` window, a step's tabs take the place of its title."""
        shown = (step.id, [each.id for each in pages], page.id, following and following.id, short)
        if shown == self._shown:
            return
        self._shown, titled = shown, not short or len(pages) < 2
        self.setVisible(bool(step.purpose))
        self._column.setContentsMargins(WIDE, GAP if titled else 0, WIDE, 0)
        self.title.say(_(step.label) if titled else "")
        self.purpose.say(_(step.purpose) if titled and step.purpose else "")
        self.next.setVisible(titled and following is not None)
        if following:
            self._following = following.id
            self.next.setText(_("Next: {step}").format(step=_(following.label)))
        self._strip.setVisible(len(pages) > 1)
        for id, tab in self.tabs.items():
            tab.setVisible(any(each.id == id for each in pages))
        self._strip.mark(list(self.tabs).index(page.id))
