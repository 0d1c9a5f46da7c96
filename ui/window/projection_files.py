"""The File menu's work on projections: new, open, save, write back and close."""

from collections.abc import Iterable
from pathlib import Path
from weakref import WeakKeyDictionary

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from spectrum_py import api
from spectrum_py.formats.io.outputs import stamp_of
from spectrum_py.i18n import _
from spectrum_py.projection import Projection
from spectrum_py.results import Progress

from ..app import settings
from ..app.background import in_background
from ..app.session import Document, Session
from ..dialogs.changed_file import ask_if_changed
from ..dialogs.file_dialogs import choose_many_to_open, choose_projection_name, file_filter
from ..widgets.messages import ask, errors_shown

#: The file that each projection was read from or saved to.
_origins: WeakKeyDictionary[Document, Path] = WeakKeyDictionary()


class ProjectionFiles(QObject):
    #: A projection was created or opened, and is now the current one.
    opened = Signal()
    #: With the path of a companion model's file, which is not a projection.
    model_named = Signal(object)

    def __init__(self, window: QWidget, session: Session) -> None:
        super().__init__(window)
        self._window, self._session = window, session

    def new(self) -> None:
        from ..dialogs.new_projection import NewProjectionDialog

        dialog = NewProjectionDialog(self._window)
        if dialog.exec() and dialog.projection:
            document = self._session.add(Document(dialog.projection, kept=False))
            self.opened.emit()
            if dialog.path:
                self._write(document, dialog.path)
            if dialog.projection.report:
                self._session.go_to("import")
        dialog.deleteLater()

    def choose_and_open(self) -> None:
        kinds = file_filter(_("Projections"), ".spectrum", ".PJNZ", ".zip")
        self.open_all(choose_many_to_open(self._window, _("Open projection"), kinds))

    def open_all(self, names: Iterable[str | Path]) -> None:
        """Files and examples. One that is refused does not stop the rest."""
        for name in (member for given in names for member in _projections_in(given)):
            with errors_shown(self._window):
                if _is_model(Path(name)):
                    self.model_named.emit(Path(name))
                    continue
                if str(name) in api.examples() and not Path(name).is_file():
                    self._session.add(Document(self._read(name)))
                else:
                    self._open_file(name)
                self.opened.emit()
                current = self._session.current
                if current and current.projection.stored and current.path is None:
                    self._session.go_to("import")

    def save(self, document: Document) -> bool:
        """False if the user gave up, or the file could not be written."""
        if document.path is None:
            return self.save_as(document)
        answer = ask_if_changed(self._window, document.path, document.stamp)
        if answer != "replace":
            return answer == "other" and self.save_as(document)
        return self._write(document, document.path)

    def save_as(self, document: Document) -> bool:
        name: str | Path = document.path or document.projection.title
        if document.path is None and document in _origins:
            name = _origins[document].with_suffix(".spectrum")
            if name.parent.is_file():  # It came out of a zip.
                name = name.parent.with_name(name.name)
        path = choose_projection_name(self._window, name)
        return path is not None and self._write(document, path)

    def write_back(self, document: Document) -> None:
        from ..dialogs.write_back import ask_and_write_back

        report = document.projection.report
        # A copy or a scenario has the report of the projection that was opened.
        opened = (
            p for d, p in _origins.items() if d.path is None and d.projection.report == report
        )
        with errors_shown(self._window):
            if path := ask_and_write_back(self._window, document.projection, next(opened, None)):
                self._session.message_given.emit(_("Saved as “{file}”.").format(file=path.name))

    def close(self, document: Document) -> None:
        if self.may_close(document):
            self._session.remove(document)

    def may_close(self, document: Document) -> bool:
        """Whether the projection is saved, after asking, or the user agrees to lose it."""
        if not document.modified:
            return True
        question = _("Save the changes to “{title}”?").format(title=document.projection.title)
        answers = {"save": _("&Save"), "discard": _("Do &not save"), "cancel": _("Cancel")}
        answer = ask(self._window, question, answers)
        return answer == "discard" or (answer == "save" and self.save(document))

    def _open_file(self, name: str | Path) -> None:
        path = Path(name).resolve()
        if already := next((d for d in self._session.documents if d.path == path), None):
            self._session.set_current(already)
            return
        stamp = stamp_of(path)
        if stamp is None:
            settings.remove_recent(path)
        projection = self._read(name)
        # Only the project's own files are saved in place. Anything else is asked a new name.
        imported = path.suffix.lower() != ".spectrum"
        document = Document(projection, None if imported else path)
        document.stamp, _origins[document] = stamp, path
        settings.add_recent(path)
        self._session.add(document)

    def _read(self, name: str | Path) -> Projection:
        def read(progress: Progress) -> Projection:
            projection = api.load(name)
            progress(1, 1)
            return projection

        text = _("Opening {file}…").format(file=Path(name).name)
        return in_background(self._window, text, read)

    def _write(self, document: Document, path: Path) -> bool:
        path = path.resolve()
        with errors_shown(self._window):
            text = _("Saving {file}…").format(file=path.name)
            in_background(self._window, text, lambda _: api.save(document.projection, path))
            for other in self._session.documents:
                if other is not document and other.path == path:  # Its file is no longer its own.
                    other.path = None
                    other.undo_stack.resetClean()
            _origins[document] = path
            settings.add_recent(path)
            document.mark_saved(path)
            return True
        return False


def _projections_in(name: str | Path) -> list[str]:
    if Path(name).suffix.lower() != ".zip":
        return [str(name)]
    from spectrum_py.formats.pjnz.bundles import projections_in

    return projections_in(name)


def _is_model(path: Path) -> bool:
    if path.suffix in ("", ".spectrum"):  # The usual start need not load the models' readers.
        return False
    from spectrum_py.companions.files import is_model_file

    return is_model_file(path)
