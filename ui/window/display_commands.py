"""The Display menu's commands: showing, finding and printing displays."""

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QDialog, QVBoxLayout, QWidget

from spectrum_py.i18n import _

from ..app.session import Session
from ..displays.display import Display
from ..widgets.messages import show_message
from .workspace import Workspace


class DisplayCommands(QObject):
    #: A display is about to be shown, so the workspace must come into view.
    showing = Signal()
    #: The ids of an editor and of its tab, which may be empty.
    edit_requested = Signal(str, str)

    def __init__(self, window: QWidget, session: Session) -> None:
        super().__init__(window)
        self._window, self._session = window, session
        self.workspace = Workspace()

    def show(self, display: Display) -> None:
        self.showing.emit()
        self.workspace.add(display)

    def show_overview(self) -> None:
        from ..displays.overview import Overview

        overview = next((d for d in self.workspace.displays if isinstance(d, Overview)), None)
        if overview is None:
            overview = Overview(self._session, self.show)
            overview.edit_requested.connect(self.edit_requested)
        self.show(overview)

    def find_indicator(self) -> None:
        from ..displays.finder import IndicatorFinder

        dialog = QDialog(self._window)
        dialog.setWindowTitle(_("Find an indicator"))
        dialog.setProperty("help_topic", "displays")
        finder = IndicatorFinder(self._session, self.show)
        finder.opened.connect(dialog.accept)
        QVBoxLayout(dialog).addWidget(finder)
        finder.setFocus()
        dialog.resize(720, 540)
        dialog.exec()
        dialog.deleteLater()

    def print_display(self, display: Display) -> None:
        from ..printing import print_sections

        if sections := display.sections():
            print_sections(sections, self._window)
        else:
            show_message(self._window, _("This display has no figures yet."))
