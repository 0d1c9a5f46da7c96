"""The Results step: the open displays, or the way to open one."""

from PySide6.QtWidgets import QStackedLayout

from spectrum_py.i18n import _

from ..app.session import Session
from ..displays.display import Display
from ..displays.notice import Notice, NoticeView
from ..displays.screen import Screen
from .workspace import Workspace


class ResultsScreen(Screen):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.workspace, self._invitation = Workspace(), NoticeView(banner=False)
        text = _("Choose a chart or a table from the Display menu.")
        self._invitation.set_notice(Notice(text, _("Show the overview"), self.show_overview))
        self._pages = QStackedLayout(self)
        self._pages.addWidget(self.workspace)
        self._pages.addWidget(self._invitation)
        self.workspace.displays_changed.connect(self._invite_if_empty)
        session.display_requested.connect(self.show_display)

    def show_display(self, display: Display) -> None:
        self.session.go_to("results")
        self._pages.setCurrentWidget(self.workspace)
        self.workspace.add(display)

    def show_overview(self) -> None:
        from ..displays.overview import Overview

        overviews = (each for each in self.workspace.displays if isinstance(each, Overview))
        self.session.show_display(next(overviews, None) or Overview(self.session))

    def take_focus(self) -> None:
        (self.workspace.active or self._invitation.button).setFocus()

    def _invite_if_empty(self) -> None:
        self._pages.setCurrentWidget(
            self.workspace if self.workspace.displays else self._invitation
        )
