"""Making a menu's commands, each with its keys and what it needs in order to be enabled."""

from collections.abc import Callable, Mapping
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu

#: The other commands first take what is being typed, and want each table to be valid.
_AT_ANY_TIME = (
    "undo",
    "redo",
    "help",
    "guide",
    "tutorial",
    "glossary",
    "about",
    "quit",
    "cancel_ranges",
)


class Commands(QObject):
    def __init__(self, parent: QObject, may_leave: Callable[[], bool]) -> None:
        super().__init__(parent)
        self._may_leave = may_leave
        #: Every command by its id, for the toolbar and the welcome screen.
        self.actions: dict[str, QAction] = {}
        self._needs: dict[QAction, str] = {}

    def _enable(self, have: Mapping[str, bool]) -> None:
        for action, need in self._needs.items():
            action.setEnabled(have.get(need, False))

    def _add(
        self,
        menu: QMenu,
        id: str,
        text: str,
        command: Callable[[], object],
        key: str | QKeySequence.StandardKey = "",
        needs: str = "",
    ) -> QAction:
        action = self.actions[id] = menu.addAction(text)
        action.setShortcuts(
            [QKeySequence(each) for each in key.split()]
            if isinstance(key, str)
            else QKeySequence.keyBindings(key)
        )
        action.triggered.connect(lambda: (id in _AT_ANY_TIME or self._may_leave()) and command())
        if needs:
            self._needs[action] = needs
        return action

    def _submenu(self, menu: QMenu, text: str, needs: str) -> QMenu:
        submenu = menu.addMenu(text)
        self._needs[submenu.menuAction()] = needs
        return submenu

    def _choices(
        self, menu: QMenu, labels: Mapping[str, str], chosen: str, choose: Callable[[str], object]
    ) -> None:
        group = QActionGroup(menu)
        for id, label in labels.items():
            action = self._add(menu, f"{menu.objectName()}_{id}", label, partial(choose, id))
            action.setCheckable(True)
            action.setChecked(id == chosen)
            group.addAction(action)
