"""Keys that the main window also binds, but that belong to a model while it has the keyboard."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QWidget

from ..grid.grid_view import GridView
from ..grid.number_edit import NumberEdit


class OwnKeys(QObject):
    """Without this, Ctrl+Z in a model would undo an edit to the projection, out of sight."""

    def __init__(self, screen: QWidget, actions: Sequence[QAction]) -> None:
        super().__init__(screen)
        self._actions = actions
        screen.installEventFilter(self)
        for child in screen.findChildren(QWidget):
            if child.focusPolicy() != Qt.FocusPolicy.NoFocus:
                child.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() not in (QEvent.Type.ShortcutOverride, QEvent.Type.KeyPress):
            return False
        assert isinstance(event, QKeyEvent)
        if not event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            return False
        typing = isinstance(watched, NumberEdit) and watched.typed
        if typing and event.matches(QKeySequence.StandardKey.Undo):
            return False
        in_grid = isinstance(watched, GridView) and watched.hasFocus()
        actions = [*self._actions, *(watched.actions() if in_grid else ())]  # type: ignore[attr-defined]
        keys = QKeySequence(event.keyCombination())
        action = next((action for action in actions if keys in action.shortcuts()), None)
        if action is None:
            return False
        event.accept()
        if event.type() == QEvent.Type.KeyPress:
            action.trigger()
        return True
