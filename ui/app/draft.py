"""A value that is being edited, with its undo history."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QAction, QKeySequence, QUndoCommand, QUndoStack

from spectrum_py.ages import Array
from spectrum_py.i18n import _, in_every_language
from spectrum_py.projection.declaration import Input
from spectrum_py.projection.model import same


class Editable(Protocol):
    """A projection, or any other immutable value with declared inputs."""

    @property
    def years(self) -> Sequence[int]: ...
    @property
    def sources(self) -> Mapping[str, str]: ...
    def __getitem__(self, name: str) -> Any: ...
    def with_values(self, **changes: Any) -> Any: ...
    def with_source(self, name: str, note: str) -> Any: ...


@dataclass(frozen=True)
class _Step:
    value: Any
    #: Tables that break a rule across cells. They wait here, so that `value` is always valid.
    unfinished: Mapping[Input, Array] = field(default_factory=dict)
    text: str = ""
    touched: tuple[str, ...] = ()


class _Change(QUndoCommand):
    def __init__(self, steps: list[_Step], step: _Step) -> None:
        super().__init__(step.text)
        self._steps, self._step = steps, step

    def redo(self) -> None:
        self._steps.append(self._step)

    def undo(self) -> None:
        self._steps.pop()


def _marked_edited(note: str) -> str:
    """A note that names a source must not claim figures that were typed over it."""
    marks = in_every_language(lambda: _("Edited since."))
    return note if not note or note.endswith(tuple(marks)) else f"{note} {marks[0]}"


class Draft(QObject):
    changed = Signal()
    #: The names of the inputs that an undo or a redo has just changed.
    revisited = Signal(list)

    def __init__(self, value: Editable, parent: QObject | None = None) -> None:
        super().__init__(parent)
        #: From the first value to the present one.
        self._steps = [_Step(value)]
        self.history = QUndoStack(self)
        self.history.indexChanged.connect(self._follow_history)
        self.undo_action = self._action(_("Undo"), QKeySequence.StandardKey.Undo, "Ctrl+Z")
        self.redo_action = self._action(_("Redo"), QKeySequence.StandardKey.Redo, "Ctrl+Y")
        self.undo_action.triggered.connect(self.undo)
        self.redo_action.triggered.connect(self.redo)

    def _action(self, text: str, standard: QKeySequence.StandardKey, usual: str) -> QAction:
        action = QAction(text, self)
        keys = QKeySequence.keyBindings(standard)
        action.setShortcuts(keys if QKeySequence(usual) in keys else [*keys, QKeySequence(usual)])
        action.setEnabled(False)
        return action

    @property
    def value(self) -> Any:
        """The last valid value: it lacks the edits to any table listed in `problems`."""
        return self._steps[-1].value

    @property
    def first(self) -> Any:
        """The value before any edit."""
        return self._steps[0].value

    @property
    def _unfinished(self) -> Mapping[Input, Array]:
        return self._steps[-1].unfinished

    @property
    def modified(self) -> bool:
        return bool(self._unfinished) or self.value != self.first

    @property
    def problems(self) -> dict[Input, str]:
        """The tables that break a rule across cells, each with a line that says how."""
        return {
            entry: _("{place}: {cause}").format(
                place=_(entry.label), cause=self._broken_rule(entry, array)
            )
            for entry, array in self._unfinished.items()
        }

    def _broken_rule(self, entry: Input, value: Any) -> str | None:
        return entry.check(value, self.value.years) if entry.check and entry.is_array else None

    def shown(self, entry: Input) -> Any:
        """What the user sees for `entry`, valid or not."""
        return self._unfinished[entry] if entry in self._unfinished else self.value[entry.name]

    def note(self, entry: Input) -> str:
        return self.value.sources.get(entry.name, "")

    def enter(
        self, entered: Mapping[Input, Any], text: str, notes: Mapping[Input, str] | None = None
    ) -> None:
        """One step of typed values and source notes. Raises InputError, and changes nothing."""
        unfinished = {e: v for e, v in self._unfinished.items() if e not in entered}
        unfinished |= {e: v for e, v in entered.items() if self._broken_rule(e, v)}
        changes = {
            entry.name: value
            for entry, value in entered.items()
            if entry not in unfinished and not same(value, self.value[entry.name])
        }
        value = self.value.with_values(**changes) if changes else self.value
        edited = {
            entry: _marked_edited(self.note(entry)) for entry in entered if entry.name in changes
        }
        for entry, note in {**edited, **(notes or {})}.items():
            value = value.with_source(entry.name, note)
        touched = tuple(entry.name for entry in (*entered, *(notes or ())))
        self._push(value, unfinished, text, touched)

    def apply(
        self, changes: Mapping[str, Any], text: str, notes: Mapping[str, str] | None = None
    ) -> None:
        """One step that fills whole inputs, as a preset does. Raises InputError."""
        unfinished = {e: v for e, v in self._unfinished.items() if e.name not in changes}
        value = self.value.with_values(**changes)
        for name, note in (notes or {}).items():
            value = value.with_source(name, note)
        self._push(value, unfinished, text, tuple(changes))

    def replace(self, value: Editable, text: str, touched: Sequence[str] = ()) -> None:
        """One step to a value made elsewhere. Undoing it brings the `touched` inputs into view."""
        unfinished = {
            entry: array
            for entry, array in self._unfinished.items()
            if same(value[entry.name], self.value[entry.name])
        }
        self._push(value, unfinished, text, tuple(touched))

    def drop_unfinished(self) -> None:
        """Put each table in `problems` back as it was when it was last valid."""
        touched = tuple(entry.name for entry in self._unfinished)
        self._push(self.value, {}, _("Go back to the last valid table"), touched)

    def _push(
        self, value: Any, unfinished: Mapping[Input, Array], text: str, touched: tuple[str, ...]
    ) -> None:
        unfinished = {e: v for e, v in unfinished.items() if v.shape == e.shape(value.years)}
        if value != self.value or not same(unfinished, self._unfinished):
            self.history.push(_Change(self._steps, _Step(value, unfinished, text, touched)))

    def undo(self) -> None:
        if self.history.canUndo():
            touched = self._steps[-1].touched
            self.history.undo()
            self.revisited.emit(list(touched))

    def redo(self) -> None:
        if self.history.canRedo():
            self.history.redo()
            self.revisited.emit(list(self._steps[-1].touched))

    def _follow_history(self) -> None:
        self.undo_action.setEnabled(self.history.canUndo())
        self.redo_action.setEnabled(self.history.canRedo())
        self.undo_action.setToolTip(self.history.undoText())
        self.redo_action.setToolTip(self.history.redoText())
        self.changed.emit()
