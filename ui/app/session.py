"""The open projections, each with its undo stack and its current results."""

from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from spectrum_py.companions.model import Assumptions
from spectrum_py.projection import Projection
from spectrum_py.results import Results

from .runner import Runner


class _Edit(QUndoCommand):
    def __init__(self, document: "Document", after: Projection, text: str) -> None:
        super().__init__(text)
        self._document, self._before, self._after = document, document.projection, after

    def redo(self) -> None:
        self._document.replace(self._after)

    def undo(self) -> None:
        self._document.replace(self._before)


class Document(QObject):
    """One open projection. Widgets change it through `edit` alone."""

    #: The inputs, the file or the modified state changed.
    changed = Signal()
    #: `results` or `error` changed: they went stale, arrived, or gained their ranges.
    results_changed = Signal()

    def __init__(self, projection: Projection, path: Path | None = None, *, kept: bool = True):
        """`kept` says that the projection can be had again as it is: a file or an example."""
        super().__init__()
        self.projection = projection
        self.path = path
        #: An open editor's unconfirmed work, which crash recovery keeps too.
        self.draft: Projection | None = None
        self.undo_stack = QUndoStack(self)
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
        if projection != self.projection:
            self.undo_stack.push(_Edit(self, projection, text))

    def replace(self, projection: Projection) -> None:
        self.projection = projection
        self.runner.request(projection)
        self.changed.emit()

    def mark_saved(self, path: Path) -> None:
        self.path = path
        self.undo_stack.setClean()
        self.changed.emit()


@dataclass(frozen=True)
class UnsavedModel:
    inputs: Assumptions
    path: Path | None


class Session(QObject):
    #: A projection was opened or closed, or another became the current one.
    documents_changed = Signal()
    #: Anything that a display shows may have changed.
    results_changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.documents: list[Document] = []
        self.current: Document | None = None
        #: Companion models' unsaved inputs, by their screen, which crash recovery keeps too.
        self.unsaved_models: dict[QObject, UnsavedModel] = {}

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
