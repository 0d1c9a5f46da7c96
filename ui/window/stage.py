"""The rail, and beside it the page of the step that the user is on."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QGridLayout, QSizePolicy, QStackedWidget, QWidget

from spectrum_py.i18n import _
from spectrum_py.projection import Projection

from ..app.findings import findings
from ..app.session import Session
from ..displays.display import Display
from ..displays.screen import Screen
from ..widgets.messages import ask
from ..widgets.style import NARROW, SHORT
from .rail import Rail
from .results_screen import ResultsScreen
from .step_header import StepHeader
from .step_states import State, state_of
from .steps import STEPS, Page, Step, locate


class Stage(QWidget):
    #: Another page is shown.
    moved = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.rail, self.header, self._stack = Rail(), StepHeader(), QStackedWidget()
        # A screen that is out of sight must not keep the window from shrinking.
        self._stack.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self._offered_to: Projection | None = None
        self._offered: dict[str, list[Page]] = {}
        self._screens: dict[str, Screen] = {}
        self.step = self._results_step = locate("results")[0]
        self.page = self.step.pages[0]
        self._last_pages: dict[str, Page] = {}
        results = self._screen_of(self.page)
        assert isinstance(results, ResultsScreen)
        self.results = results
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(0)
        grid.addWidget(self.rail, 0, 0, 2, 1)
        grid.addWidget(self.header, 0, 1)
        grid.addWidget(self._stack, 1, 1)
        grid.setRowStretch(1, 1)
        self.rail.currentRowChanged.connect(self._choose_step)
        self.rail.itemActivated.connect(self._focus_screen)
        self.rail.itemClicked.connect(self._focus_screen)
        self.header.chosen.connect(self.go_to)
        session.page_requested.connect(self.go_to)
        session.results_changed.connect(self._follow_projection)
        self._follow_projection()

    @property
    def screen_shown(self) -> Screen:
        return self._screens[self.page.id]

    @property
    def display(self) -> Display | None:
        """What Copy, Export and Print act on."""
        if self.step is self._results_step:
            return self.results.workspace.active
        return None if self.page.tab else self.screen_shown

    def go_to(self, target: str) -> None:
        """`target` is the id of a page or of a step. The page shown may refuse to be left."""
        step, page = locate(target)
        pages = self._pages_of(step)
        wanted = page or self._last_pages.get(step.id)
        page = wanted if wanted in pages else next(iter(pages), None)
        if page and page is not self.page and self.may_leave():
            on_rail = self.rail.hasFocus()  # There, the arrow keys go on through the steps.
            self._show(step, page)
            self.rail.setFocus() if on_rail else self._focus_screen()
        self._show_position()

    def turn_page(self, by: int) -> None:
        if self.step is self._results_step:
            space = self.results.workspace
            space.activateNextSubWindow() if by > 0 else space.activatePreviousSubWindow()
        else:
            pages = self._pages_of(self.step)
            self.go_to(pages[(pages.index(self.page) + by) % len(pages)].id)

    def may_leave(self) -> bool:
        """Takes what is being typed. A table that breaks a rule is corrected or given up first."""
        if not self.screen_shown.may_leave():
            return False
        document = self._session.current
        if not (document and (problems := document.draft.problems)):
            return True
        answers = {"stay": _("Continue editing"), "back": _("Go back to the last valid table")}
        if ask(self, "\n".join(problems.values()), answers, escape="stay") == "back":
            document.draft.drop_unfinished()
            return True
        self._reveal([entry.name for entry in problems])
        return False

    def follow_undo(self, names: Sequence[str]) -> None:
        """In an editor, Undo shows what it changed. Elsewhere the user is watching the results."""
        if (document := self._session.current) and (self.page.tab or document.draft.problems):
            self._reveal(names)

    def _reveal(self, names: Sequence[str]) -> None:
        pages = [
            page
            for step in STEPS
            for page in self._pages_of(step)
            if page.tab and any(entry.name in names for entry in page.tab.inputs)
        ]
        if pages and self.page not in pages:
            self._show(locate(pages[0].id)[0], pages[0])
            self._show_position()
            self._focus_screen()
        self.screen_shown.bring_into_view(names)

    def _pages_of(self, step: Step) -> list[Page]:
        if document := self._session.current:
            if document.projection is not self._offered_to:
                self._offered_to = document.projection
                self._offered = {each.id: each.offered(document.projection) for each in STEPS}
            return self._offered[step.id]
        return list(step.pages) if step is self._results_step else []

    def _screen_of(self, page: Page) -> Screen:
        if page.id not in self._screens:
            self._screens[page.id] = page.build(self._session)
            self._stack.addWidget(self._screens[page.id])
        return self._screens[page.id]

    def _show(self, step: Step, page: Page) -> None:
        screen = self._screen_of(page)
        self.step, self.page, self._last_pages[step.id] = step, page, page
        self._stack.setCurrentWidget(screen)
        self.moved.emit()

    def _focus_screen(self) -> None:
        self.screen_shown.take_focus()

    def _choose_step(self, row: int) -> None:
        if row >= 0:
            self.go_to(STEPS[row].id)

    def _show_position(self) -> None:
        row = STEPS.index(self.step)
        self.rail.blockSignals(True)
        self.rail.setCurrentRow(row)
        self.rail.blockSignals(False)
        following = next((step for step in STEPS[row + 1 :] if self._pages_of(step)), None)
        short = self.height() < SHORT * self.fontMetrics().height()
        pages = self._pages_of(self.step)
        self.header.show_step(self.step, pages, self.page, following, short=short)

    def _follow_projection(self) -> None:
        if self.page not in (pages := self._pages_of(self.step)):
            step = self.step if pages else self._results_step
            self._show(step, self._pages_of(step)[0])
        document = self._session.current
        others = len(self._session.of_current_country) - 1 if document else 0
        notices = findings(document) if document else None
        self.rail.setVisible(document is not None)
        for row, step in enumerate(STEPS):
            # The marks stay as they are while the results are on their way.
            state = self.rail.states[step.id] if document else State.NONE
            if document and notices is not None:
                state = state_of(step, self._pages_of(step), document.projection, notices, others)
            self.rail.set_step(row, state, enabled=bool(self._pages_of(step)))
        self._show_position()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.rail.set_compact(self.width() < NARROW * self.fontMetrics().height())
        self._show_position()
