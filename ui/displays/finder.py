"""A searchable list of every display, with definitions."""

from PySide6.QtCore import QEvent, QObject, QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QApplication,
    QLineEdit,
    QPushButton,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from spectrum_py.i18n import _
from spectrum_py.indicators import GROUPS
from spectrum_py.text import plain_words

from ..app.session import Session
from ..widgets.labels import PlainLabel
from ..widgets.messages import plain_tip
from .catalogue import Entry, Show, catalogue

_MOVES = (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)


class IndicatorFinder(QWidget):
    #: A display was opened from the list.
    opened = Signal()

    def __init__(self, session: Session, show: Show) -> None:
        super().__init__()
        self.setWindowTitle(_("Find an indicator"))
        self._session, self._show = session, show
        self.search = QLineEdit(placeholderText=_("Search indicators"), clearButtonEnabled=True)
        self.search.setAccessibleName(_("Search indicators"))
        self.search.installEventFilter(self)
        self.setFocusProxy(self.search)
        self.list = QTreeWidget()
        self.list.setHeaderHidden(True)
        self.list.setIndentation(12)
        self.definition, self.button = PlainLabel(), QPushButton(_("Display"), autoDefault=False)
        self.definition.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.definition.setMinimumHeight(4 * self.fontMetrics().lineSpacing())
        column = QVBoxLayout(self)
        for widget in (self.search, self.list, self.definition, self.button):
            column.addWidget(widget, widget is self.list)

        self._rows: list[tuple[QTreeWidgetItem, Entry]] = []
        self._groups: dict[str | None, QTreeWidgetItem] = {}
        for entry in catalogue():
            item = QTreeWidgetItem(self._group(entry.group), [entry.label])
            item.setToolTip(0, plain_tip(f"{entry.label}\n{entry.definition}"))
            self._rows.append((item, entry))
        self.list.expandAll()

        self.search.textChanged.connect(self._filter)
        self.list.currentItemChanged.connect(self._describe)
        self.list.itemActivated.connect(self._open)
        self.button.clicked.connect(self._open)
        session.documents_changed.connect(self._describe)
        self._filter()

    def sizeHint(self) -> QSize:
        return QSize(320, 520)

    def _group(self, group: str | None) -> QTreeWidgetItem:
        if group not in self._groups:
            label = _(GROUPS[group]) if group else _("Regions and ranges")
            self._groups[group] = item = QTreeWidgetItem(self.list, [label])
            font = self.font()
            font.setBold(True)
            item.setFont(0, font)
            item.setFlags(Qt.ItemFlag.ItemIsEnabled)
        return self._groups[group]

    def matches(self) -> list[Entry]:
        return [entry for item, entry in self._rows if not item.isHidden()]

    def current(self) -> Entry | None:
        chosen = self.list.currentItem()
        return next((e for item, e in self._rows if item is chosen and not item.isHidden()), None)

    def _filter(self) -> None:
        words = plain_words(self.search.text()).split()
        ranked = []
        for k, (item, entry) in enumerate(self._rows):
            label, group = plain_words(entry.label), self._group(entry.group).text(0)
            about = plain_words(f"{entry.label} {entry.definition} {group} {entry.id}")
            item.setHidden(
                not (all(word in about for word in words) and entry.is_offered(self._session))
            )
            if not item.isHidden():
                # A word in the name counts for more than one in the definition.
                ranked.append((sum(word not in label for word in words), k))
        used = {entry.group for entry in self.matches()}
        for group_id, item in self._groups.items():
            item.setHidden(group_id not in used)
        if ranked:
            self.list.setCurrentItem(self._rows[min(ranked)[1]][0])
        self._describe()

    def _describe(self) -> None:
        if entry := self.current():
            self.definition.say(entry.definition)
        elif self.matches():
            self.definition.say(_("Choose an indicator to read its definition."))
        else:
            self.definition.say(_("Nothing matches. Try fewer or shorter words."))
        self.button.setEnabled(bool(entry and self._session.documents))

    def _open(self) -> None:
        if (entry := self.current()) and self._session.documents:
            entry.open(self._session, self._show)
            self.opened.emit()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.KeyPress and isinstance(event, QKeyEvent):
            if event.key() in _MOVES:
                return QApplication.sendEvent(self.list, event)
            if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
                self._open()
                return True
        return False
