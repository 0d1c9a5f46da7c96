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
    """Hides what the open projections' methods lack. Lives as long as the menu does."""

    def __init__(
        self, menu: QMenu, session: Session, actions: list[QAction], entries: dict[QAction, Entry]
    ) -> None:
        super().__init__(menu)
        self._session, self._actions, self._entries = session, actions, entries
        self._methods: set[str] | None = None
        session.results_changed.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        methods = {document.projection["method"] for document in self._session.documents}
        if methods == self._methods:
            return
        self._methods = methods
        for action, entry in self._entries.items():
            action.setVisible(entry.is_offered(self._session))
        groups = {entry.group for action, entry in self._entries.items() if action.isVisible()}
        for action in self._actions:
            action.setEnabled(bool(methods))
            if action not in self._entries:
                action.setVisible(action.data() in groups)


def fill_display_menu(menu: QMenu, session: Session, show: Show) -> None:
    """Add the manual's groups to `menu`. They are enabled while a projection is open."""

    entries: dict[QAction, Entry] = {}

    def add(parent: QMenu, entry: Entry) -> QAction:
        action = parent.addAction(plain_item(entry.label))
        action.setObjectName(f"{entry.group or 'display'}/{entry.kind}/{entry.id}")
        action.setStatusTip(entry.definition)
        action.setToolTip(plain_tip(entry.definition))
        action.triggered.connect(lambda: entry.open(session, show))
        entries[action] = entry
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
            tops[-1].setData(entry.group)
        if entry.kind == "summary" and entry.group not in ended:
            ended.add(entry.group)
            submenus[entry.group].addSeparator()
        add(submenus[entry.group], entry)
    _Enabler(menu, session, tops, entries)
