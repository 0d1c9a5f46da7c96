"""What outlives a window: the open projections, their recovery files, and the options."""

import gc
import sys
from collections.abc import Sequence

from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

from spectrum_py import i18n

from ..app import appearance, settings
from ..app.recovery import Recovery
from ..app.session import Session
from ..dialogs.help import HelpKey
from ..widgets.messages import APPLICATION
from .main_window import MainWindow
from .recovery_offer import offer_recovery


class Application(QObject):
    def __init__(self) -> None:
        super().__init__()
        # Each call from Qt into Python waits this long for a thread that is calculating.
        sys.setswitchinterval(0.0005)
        QApplication.setApplicationName(APPLICATION)
        QApplication.setWindowIcon(appearance.icon())
        appearance.apply_language(i18n.language())
        appearance.apply_chosen_theme()
        QApplication.styleHints().colorSchemeChanged.connect(self._follow_system_theme)
        self.session = Session()
        self.recovery = Recovery(self.session, self)
        self._help_key = HelpKey(self)
        self.window = self._new_window()
        qt = QApplication.instance()
        assert isinstance(qt, QApplication)
        qt.commitDataRequest.connect(self.recovery.keep_now)
        if qt.platformName() == "cocoa":  # The Finder hands over files as events.
            qt.installEventFilter(self)

    def start(self, names: Sequence[str]) -> None:
        """Offer back any lost work, then open the files and examples named."""
        offer_recovery(self.window, self.recovery)
        self.window.files.open_all(names)

    def change_language(self, choice: str) -> None:
        """`choice` is a language's code, or `system`. The window is built again around the work."""
        settings.remember("language", choice)
        code, old = appearance.chosen_language(), self.window
        if code == i18n.language():
            return
        appearance.apply_language(code)
        for document in self.session.documents:
            document.runner.request(document.projection)  # Its warnings are worded as it runs.
        old.remember_layout()
        old.stop_following()
        self.window = self._new_window()
        self.window.show()
        self.window.take_over_from(old)
        old.hide()
        old.deleteLater()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent):
            self.window.files.open_all([event.file()])
            return True
        return False

    def _follow_system_theme(self) -> None:
        if settings.recall("theme", "system") == "system":
            appearance.apply_chosen_theme()

    def _new_window(self) -> MainWindow:
        window = MainWindow(self.session)
        window.language_chosen.connect(self.change_language)
        self.recovery.failed.connect(window.statusBar().showMessage)
        return window


def collect_garbage() -> None:
    """What Python would do by itself, but on this thread: Qt objects must not die on another."""
    counts, limits = gc.get_count(), gc.get_threshold()
    if counts[0] > limits[0]:
        gc.collect(2 if counts[2] > limits[2] else 1)
