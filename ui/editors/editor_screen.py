"""One declared tab of inputs, for whichever projection is the current one."""

from collections.abc import Sequence

import shiboken6
from PySide6.QtGui import QHideEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QVBoxLayout

from spectrum_py.projection.declaration import Tab

from ..app.session import Session
from ..displays.screen import Screen
from ..widgets.style import NARROW
from .page import Page


class EditorScreen(Screen):
    """Each edit goes straight into the projection, as one step of Undo."""

    def __init__(self, session: Session, tab: Tab) -> None:
        super().__init__(session)
        self.tab = tab
        self.page: Page | None = None
        self._built_for: tuple[object, ...] = ()
        self._last_seen: object = None
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(0, 0, 0, 0)
        session.results_changed.connect(self._drop_outdated_page)

    def refresh(self) -> None:
        self._drop_outdated_page()
        document = self.session.current
        if self.page is None and document and document.projection._inputs_of(self.tab):
            self.page, self._built_for = (
                Page(document, self.tab, narrow=self._narrow),
                self._subject(),
            )
            self._column.addWidget(self.page)
            self.page.show()
            self.page.panel.follow_in_tab_order()

    def may_leave(self) -> bool:
        return self.page is None or self.page.panel.finish_typing()

    def showEvent(self, event: QShowEvent) -> None:
        if self.page and not event.spontaneous():
            self.page.start_comparing()
        super().showEvent(event)

    def hideEvent(self, event: QHideEvent) -> None:
        self._last_seen = self.session.current and self.session.current.projection

    def take_focus(self) -> None:
        # Typing that is refused takes the keyboard back by itself.
        if self.page and self.page.panel.finish_typing():
            self.page.panel.take_focus()

    def bring_into_view(self, names: Sequence[str]) -> None:
        if self.page:
            self.page.panel.bring_into_view(names)

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self.isVisible() and self._built_for != self._subject() and self.may_leave():
            self.refresh()

    @property
    def _narrow(self) -> bool:
        return self.window().width() < NARROW * self.fontMetrics().height()

    def _subject(self) -> tuple[object, ...]:
        """A page is laid out for one projection, with one method, years and kind of window."""
        if (document := self.session.current) is None:
            return ()
        return document, document.projection["method"], document.projection.years, self._narrow

    def _drop_outdated_page(self) -> None:
        current = self.session.current
        # A page that is out of sight would slow down each edit made elsewhere.
        unseen = not self.isVisible() and self._last_seen is not (current and current.projection)
        if self.page and (unseen or self._built_for != self._subject()):
            # At once: its grid must not hear of the change that made it outdated.
            shiboken6.delete(self.page)
            self.page, self._built_for = None, ()
