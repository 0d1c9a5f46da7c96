"""The Edit menu's work on the current projection: its details, and copies of it."""

import itertools

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from spectrum_py import scenarios
from spectrum_py.engine import on_method, switch_warnings
from spectrum_py.i18n import _
from spectrum_py.projection import Projection
from spectrum_py.projection.declaration import METHODS

from ..app.session import Document, Session
from ..displays.comparing import add_copy_as_opened
from ..widgets.messages import errors_shown


def other_method(projection: Projection) -> str:
    return "classic" if projection["method"] == "cd4" else "cd4"


class ProjectionEdits(QObject):
    def __init__(self, window: QWidget, session: Session) -> None:
        super().__init__(window)
        self._window, self._session = window, session

    @property
    def _document(self) -> Document:
        assert self._session.current, "these commands are disabled while nothing is open"
        return self._session.current

    def details(self) -> None:
        from ..dialogs.projection_details import ProjectionDetailsDialog

        document = self._document
        dialog = ProjectionDetailsDialog(self._window, document)
        if dialog.exec() and dialog.projection:
            remarks = switch_warnings(document.projection, dialog.projection["method"])
            document.edit(dialog.projection, _("Projection manager"))
            self._session.message_given.emit(" ".join(remarks))
        dialog.deleteLater()

    def select_next_projection(self) -> None:
        documents = self._session.documents
        self._session.set_current(documents[(documents.index(self._document) + 1) % len(documents)])

    def duplicate(self) -> None:
        projection = self._document.projection
        title = _("{title}, scenario").format(title=projection.title)
        self._add(scenarios.duplicate(projection, title))

    def duplicate_as_opened(self) -> None:
        add_copy_as_opened(self._session)

    def duplicate_without_aids(self) -> None:
        self._add(scenarios.without_aids(self._document.projection))

    def duplicate_on_other_method(self) -> None:
        projection = self._document.projection
        method = other_method(projection)
        title = _("{title} ({method})").format(title=projection.title, method=_(METHODS[method]))
        with errors_shown(self._window):
            self._add(on_method(scenarios.duplicate(projection, title), method))
            self._session.message_given.emit(" ".join(switch_warnings(projection, method)))

    def _add(self, projection: Projection) -> None:
        taken = {document.projection.title for document in self._session.documents}
        numbered = (f"{projection.title} {number}" for number in itertools.count(2))
        title = next(t for t in itertools.chain([projection.title], numbered) if t not in taken)
        self._session.add(Document(projection.with_title(title), kept=False))
