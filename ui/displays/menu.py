"""The Display menu."""

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu

from spectrum_py.i18n import _
from spectrum_py.indicators import GROUPS

from ..app.session import Session
from ..widgets.messages import plain_item, plain_tip
from .catalogue import Entry, Show, catalogue


class _Enabler(QObject):
    """Lives as long as the menu does."""

    def __init__(self, menu: QMenu, session: Session, actions: list[QAction]) -> None:
        super().__init__(menu)
        self._session, self._actions = session, actions
        session.documents_changed.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        for action in self._actions:
            action.setEnabled(bool(self._session.documents))


def fill_display_menu(menu: QMenu, session: Session, show: Show) -> None:
    """Add the manual's groups to `menu`. They are enabled while a projection is open."""

    def add(parent: QMenu, entry: Entry) -> QAction:
        action = parent.addAction(plain_item(entry.label))
        action.setObjectName(f"{entry.group or 'display'}/{entry.kind}/{entry.id}")
        action.setStatusTip(entry.definition)
        action.setToolTip(plain_tip(entry.definition))
        action.triggered.connect(lambda: entry.open(session, show))
        return action

    submenus: dict[str, QMenu] = {}
    tops: list[QAction] = []
    ended: set[str] = set()
    for entry in catalogue():
        if entry.group is None:
            tops.append(add(menu, entry))
            continue
        if entry.group not in submenus:
            if entry.group == "demography":
                menu.addSeparator()
            submenus[entry.group] = QMenu(_(GROUPS[entry.group]), menu, toolTipsVisible=True)
            tops.append(menu.addMenu(submenus[entry.group]))
        if entry.kind == "summary" and entry.group not in ended:
            ended.add(entry.group)
            submenus[entry.group].addSeparator()
        add(submenus[entry.group], entry)
    _Enabler(menu, session, tops)
