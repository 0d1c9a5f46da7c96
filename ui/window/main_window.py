"""The main window: the welcome screen, or the sidebar beside the displays."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QMimeData, Qt, QTimer, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import (
    QMainWindow,
    QPushButton,
    QSplitter,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from spectrum_py.i18n import _

from ..app import settings
from ..app.session import Document, Session
from ..displays.live_display import LiveDisplay
from ..widgets.messages import APPLICATION, errors_shown, plain_label
from .display_commands import DisplayCommands
from .exports import Exports
from .menus import Menus
from .projection_edits import ProjectionEdits
from .projection_files import ProjectionFiles
from .sidebar import Sidebar
from .status import RangesProgress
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
        self.displays = DisplayCommands(self, session)
        self.workspace = self.displays.workspace
        self.ranges = RangesProgress(session)
        self.statusBar().addPermanentWidget(self.ranges)
        # Or the displays would jump each time that the progress bar came and went.
        self.statusBar().setMinimumHeight(self.ranges.sizeHint().height() + 6)
        self.menus = Menus(
            self, session, self.files, self.edits, self.exports, self.displays, self.ranges
        )
        self.welcome = Welcome(self.menus.actions)
        self.sidebar = Sidebar(session, self.menus.actions)
        self._lay_out()
        self.setAcceptDrops(True)

        self.menus.language_chosen.connect(self.language_chosen)
        self.displays.showing.connect(self._show_workspace)
        self.displays.edit_requested.connect(self.edits.editor)
        self.welcome.chosen.connect(self.files.open_all)
        self.edits.message_given.connect(self.statusBar().showMessage)
        self.files.opened.connect(self.displays.show_overview)
        self.files.model_named.connect(self._open_model)
        session.documents_changed.connect(self._follow_documents)
        self.workspace.displays_changed.connect(self._refresh)
        self._follow_documents()

    def _show_workspace(self) -> None:
        self._pages.setCurrentWidget(self._work)
        self._stage.setCurrentWidget(self.workspace)

    def remember_layout(self) -> None:
        settings.remember("geometry", bytes(self.saveGeometry().data()).hex())

    def closeEvent(self, event: QCloseEvent) -> None:
        # Nothing is dropped until every answer is in, so Cancel at the last loses none.
        if self.workspace.may_close_all() and all(
            map(self.files.may_close, self.session.documents)
        ):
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
        self._no_display = self._invitation()
        self._stage = QStackedWidget()
        self._stage.addWidget(self.workspace)
        self._stage.addWidget(self._no_display)
        self._work = QSplitter()
        self._work.addWidget(self.sidebar)
        self._work.addWidget(self._stage)
        self._work.setStretchFactor(1, 1)
        self._work.setCollapsible(1, False)
        self._work.setSizes([240, 1000])
        self._pages = QStackedWidget()
        self._pages.addWidget(self.welcome)
        self._pages.addWidget(self._work)
        self.setCentralWidget(self._pages)
        if not self.restoreGeometry(QByteArray.fromHex(settings.recall("geometry").encode())):
            room = self.screen().availableGeometry()
            self.resize(min(1320, room.width() - 40), min(820, room.height() - 70))
            if room.height() < 800:
                self.setWindowState(Qt.WindowState.WindowMaximized)

    def _invitation(self) -> QWidget:
        text = plain_label(_("Choose a chart or a table from the Display menu."), scale=1.15)
        text.setAlignment(Qt.AlignmentFlag.AlignCenter)
        button = QPushButton(_("Show the overview"))
        button.clicked.connect(self.displays.show_overview)
        page = QWidget()
        layout = QVBoxLayout(page)
        layout.addStretch()
        layout.addWidget(text)
        layout.addWidget(button, alignment=Qt.AlignmentFlag.AlignCenter)
        layout.addStretch()
        return page

    def _open_model(self, path: Path) -> None:
        with errors_shown(self):
            self.menus.models.open_file(path)

    def _follow_documents(self) -> None:
        opened = [document for document in self.session.documents if document not in self._followed]
        emptied = self._followed and not self.session.documents
        self._followed = list(self.session.documents)
        for document in opened:
            document.changed.connect(self._refresh)
            document.undo_stack.indexChanged.connect(self._refresh)
        if opened and not self.workspace.displays:
            self.displays.show_overview()
        for display in self.workspace.displays if emptied else ():
            if isinstance(display, LiveDisplay):
                display.dismiss()
        self._refresh()

    def _refresh(self) -> None:
        document, active = self.session.current, self.workspace.active
        self.menus.refresh()
        self.sidebar.refresh()
        self.sidebar.setVisible(document is not None)
        displays = self.workspace.displays
        self._stage.setCurrentWidget(self.workspace if displays else self._no_display)
        page = self._work if document or displays else self.welcome
        if page is not self._pages.currentWidget():
            self._pages.setCurrentWidget(page)
            page.setFocus()
        self.setProperty("help_topic", active.property("help_topic") if active else "start")
        title = document.projection.title.replace("[*]", "[*][*]") if document else ""
        self.setWindowTitle(f"{title}[*] – {APPLICATION}" if document else f"{APPLICATION}[*]")
        self.setWindowModified(bool(document and document.modified))


def _local_files(data: QMimeData) -> list[str]:
    return [url.toLocalFile() for url in data.urls() if url.isLocalFile()]
