"""The open projections, each with its undo stack and its current results."""

from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from spectrum_py.companions.model import Assumptions
from spectrum_py.formats.io.outputs import Stamp, stamp_of
from spectrum_py.projection import Projection
from spectrum_py.results import Results

from . import settings
from .draft import Draft
from .runner import Runner


class Document(QObject):
    """One open projection. Widgets change it through `edit` or `draft`."""

    #: The inputs, the file or the modified state changed.
    changed = Signal()
    #: `results` or `error` changed: they went stale, arrived, or gained their ranges.
    results_changed = Signal()

    def __init__(self, projection: Projection, path: Path | None = None, *, kept: bool = True):
        """`kept` says that the projection can be had again as it is: a file or an example."""
        super().__init__()
        self.projection = projection
        self.path = path
        #: Of the file, when it was last read or written.
        self.stamp = stamp_of(path) if path else None
        #: None until the user chooses: it is then reported with the others of its country.
        self.in_reports: bool | None = None
        #: For a scenario, the document that it was built from, if that is known.
        self.built_from: Document | None = None
        self.draft = Draft(projection, self)
        self.draft.changed.connect(self._follow_draft)
        self.undo_stack = self.draft.history
        if not kept:
            self.undo_stack.resetClean()
        self.undo_stack.cleanChanged.connect(self.changed)
        self.runner = Runner(self)
        self.runner.changed.connect(self.results_changed)
        self.runner.request(projection)

    @property
    def results(self) -> Results | None:
        """None while they are being calculated, or if the inputs cannot be run."""
        return self.runner.results

    @property
    def error(self) -> str | None:
        return self.runner.error

    @property
    def modified(self) -> bool:
        return not self.undo_stack.isClean()

    def edit(self, projection: Projection, text: str) -> None:
        """One undoable step. `text` names it in the Edit menu."""
        self.draft.replace(projection, text)

    def _follow_draft(self) -> None:
        if self.draft.value is not self.projection:
            self.projection = self.draft.value
            self.runner.request(self.projection)
        self.changed.emit()

    def mark_saved(self, path: Path) -> None:
        self.path, self.stamp = path, stamp_of(path)
        self.undo_stack.setClean()
        self.changed.emit()


@dataclass(frozen=True)
class UnsavedModel:
    inputs: Assumptions
    path: Path | None
    stamp: Stamp = None


class Session(QObject):
    #: A projection was opened or closed, or another became the current one.
    documents_changed = Signal()
    #: Anything that a display shows may have changed.
    results_changed = Signal()
    page_requested = Signal(str)
    display_requested = Signal(object)
    #: Something to know, for the status bar.
    message_given = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.documents: list[Document] = []
        self.current: Document | None = None
        #: Companion models' unsaved inputs, by their screen, which crash recovery keeps too.
        self.unsaved_models: dict[QObject, UnsavedModel] = {}

    @property
    def reported(self) -> list[Document]:
        """Those that go into reports and exports. The current one's country leads."""
        own = self.of_current_country
        chosen = [d for d in self.documents if (d in own if d.in_reports is None else d.in_reports)]
        return sorted(chosen or own, key=lambda document: document not in own)

    @property
    def of_current_country(self) -> list[Document]:
        country = self.current.projection.country if self.current else None
        return [document for document in self.documents if document.projection.country == country]

    def go_to(self, target: str) -> None:
        """Open the step, the screen or the editor's tab that has this id."""
        self.page_requested.emit(target)

    def show_display(self, display: QObject) -> None:
        """Open a `Display` among the results."""
        self.display_requested.emit(display)

    def switch_ranges(self, on: bool) -> None:
        settings.switch_ranges(on)
        for document in self.documents:
            document.runner.request(document.projection)

    def add(self, document: Document) -> Document:
        self.documents.append(document)
        document.results_changed.connect(self.results_changed)
        self.set_current(document)
        return document

    def remove(self, document: Document) -> None:
        document.runner.cancel()
        document.results_changed.disconnect(self.results_changed)
        self.documents.remove(document)
        remaining = self.documents[-1] if self.documents else None
        self.set_current(remaining if self.current is document else self.current)

    def set_current(self, document: Document | None) -> None:
        self.current = document
        self.documents_changed.emit()
        self.results_changed.emit()
