"""The main window: the welcome screen, or the rail of steps and their screens."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QMimeData, Qt, QTimer, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import (
    QMainWindow,
    QStackedWidget,
)

from ..app import settings
from ..app.session import Document, Session
from ..displays.live_display import LiveDisplay
from ..widgets.messages import APPLICATION, errors_shown
from .exports import Exports
from .menus import Menus
from .projection_edits import ProjectionEdits
from .projection_files import ProjectionFiles
from .stage import Stage
from .status import RangesProgress
from .toolbar import Toolbar
from .welcome import Welcome


class MainWindow(QMainWindow):
    #: A language's code, or `system`.
    language_chosen = Signal(str)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self._followed: list[Document] = []
        self.files = ProjectionFiles(self, session)
        self.edits = ProjectionEdits(self, session)
        self.exports = Exports(self, session)
        self.stage = Stage(session)
        self.workspace = self.stage.results.workspace
        self.ranges = RangesProgress(session)
        self.statusBar().addPermanentWidget(self.ranges)
        # Or the displays would jump each time that the progress bar came and went.
        self.statusBar().setMinimumHeight(self.ranges.sizeHint().height() + 4)
        self.statusBar().setSizeGripEnabled(False)
        self.menus = Menus(
            self, session, self.files, self.edits, self.exports, self.stage, self.ranges
        )
        self.welcome = Welcome(self.menus.actions)
        self.toolbar = Toolbar(session, self.menus.actions, self.stage.may_leave)
        self._lay_out()
        self.setAcceptDrops(True)

        self.menus.language_chosen.connect(self.language_chosen)
        self.welcome.chosen.connect(self.files.open_all)
        self.files.opened.connect(self.stage.results.show_overview)
        self.files.model_named.connect(self._open_model)
        session.message_given.connect(self._show_message)
        session.documents_changed.connect(self._follow_documents)
        self.workspace.displays_changed.connect(self._refresh)
        self.stage.moved.connect(self._refresh)
        self._follow_documents()

    def stop_following(self) -> None:
        """Before another window takes over the session."""
        self.session.display_requested.disconnect(self.stage.results.show_display)
        self.session.page_requested.disconnect(self.stage.go_to)

    def take_over_from(self, old: "MainWindow") -> None:
        """Open the displays and the page that `old` has, in the language that is now in use."""
        self.workspace.close_all()
        self.menus.actions[f"arrange_{old.workspace.arrangement}"].trigger()
        for display in old.workspace.displays:
            if isinstance(display, LiveDisplay):
                self.session.show_display(display.reopened())
            else:
                self.menus.models.reopen(display)
        if active := old.workspace.active:
            self.workspace.add(self.workspace.displays[old.workspace.displays.index(active)])
        self.stage.go_to(old.stage.page.id)

    def remember_layout(self) -> None:
        settings.remember("geometry", bytes(self.saveGeometry().data()).hex())

    def closeEvent(self, event: QCloseEvent) -> None:
        # Nothing is dropped until every answer is in, so Cancel at the last loses none.
        closable = self.stage.may_leave() and self.workspace.may_close_all()
        if closable and all(map(self.files.may_close, self.session.documents)):
            self.remember_layout()
            self.session.unsaved_models.clear()
            for document in list(self.session.documents):
                self.session.remove(document)
        else:
            event.ignore()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _local_files(event.mimeData()):
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        names = _local_files(event.mimeData())
        # Always a copy: after a move, the program that the file came from would delete it.
        event.setDropAction(Qt.DropAction.CopyAction)
        event.accept()
        # That program is frozen until the drop ends, so no dialog may open during it.
        QTimer.singleShot(0, self, lambda: self.files.open_all(names))

    def _lay_out(self) -> None:
        self.addToolBar(self.toolbar)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self._pages = QStackedWidget()
        self._pages.addWidget(self.welcome)
        self._pages.addWidget(self.stage)
        self.setCentralWidget(self._pages)
        if not self.restoreGeometry(QByteArray.fromHex(settings.recall("geometry").encode())):
            room = self.screen().availableGeometry()
            self.resize(min(1320, room.width() - 40), min(820, room.height() - 70))
            if room.height() < 800:
                self.setWindowState(Qt.WindowState.WindowMaximized)

    def _show_message(self, text: str) -> None:
        self.statusBar().showMessage(text, 15_000)

    def _open_model(self, path: Path) -> None:
        with errors_shown(self):
            self.menus.models.open_file(path)

    def _follow_documents(self) -> None:
        opened = [document for document in self.session.documents if document not in self._followed]
        emptied = self._followed and not self.session.documents
        self._followed = list(self.session.documents)
        for document in opened:
            document.changed.connect(self._refresh)
            document.draft.revisited.connect(self.stage.follow_undo)
        if opened and not self.workspace.displays:
            self.stage.results.show_overview()
        for display in self.workspace.displays if emptied else ():
            if isinstance(display, LiveDisplay):
                display.dismiss()
        self._refresh()

    def _refresh(self) -> None:
        document, active = self.session.current, self.stage.display or self.stage.screen_shown
        self.menus.refresh()
        self.toolbar.refresh()
        page = self.stage if document or self.workspace.displays else self.welcome
        self.toolbar.setVisible(page is self.stage)
        if page is not self._pages.currentWidget():
            self._pages.setCurrentWidget(page)
            page.setFocus()
        self.setProperty(
            "help_topic", active.property("help_topic") if page is self.stage else "start"
        )
        title = document.projection.title.replace("[*]", "[*][*]") if document else ""
        self.setWindowTitle(f"{title}[*] – {APPLICATION}" if document else f"{APPLICATION}[*]")
        self.setWindowModified(bool(document and document.modified))


def _local_files(data: QMimeData) -> list[str]:
    return [url.toLocalFile() for url in data.urls() if url.isLocalFile()]
