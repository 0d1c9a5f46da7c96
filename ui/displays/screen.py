"""The base of the pages that the rail's steps show."""

from collections.abc import Sequence

from PySide6.QtGui import QShowEvent

from spectrum_py.content.blocks import Section

from ..app.session import Session
from .display import Display


class Screen(Display):
    """Built when first opened, and kept. To add one, list it in `window.steps.STEPS`."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        session.results_changed.connect(self._refresh_if_visible)

    def refresh(self) -> None:
        """Called when it is shown, and while it is visible whenever any results change.

        `session.current` is then a document, whose results may be on their way.
        """

    def may_leave(self) -> bool:
        """Called before another screen, projection or command takes over. False stays here."""
        return True

    def take_focus(self) -> None:
        """Give the keyboard to the widget that the user will want first."""
        self.setFocus()

    def bring_into_view(self, names: Sequence[str]) -> None:
        """Undo or Redo has changed the inputs named."""

    def sections(self) -> list[Section]:
        return []

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self.session.current and not event.spontaneous():
            self.refresh()

    def _refresh_if_visible(self) -> None:
        if self.isVisible() and self.session.current:
            self.refresh()
