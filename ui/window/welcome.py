"""The first screen: new, open, recent files and examples."""

from collections.abc import Mapping

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction, QColor, QShowEvent
from PySide6.QtWidgets import (
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from spectrum_py import api
from spectrum_py.i18n import _

from ..app import appearance, settings
from ..widgets.labels import PlainLabel
from ..widgets.messages import APPLICATION, plain_label, plain_tip

_NAME = Qt.ItemDataRole.UserRole


class Welcome(QWidget):
    #: With a list of one file's path, or one example's name.
    chosen = Signal(list)

    def __init__(self, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self.setProperty("help_topic", "start")
        page = QWidget()
        page.setMaximumSize(820, 470)
        grid = QGridLayout(page)
        grid.setHorizontalSpacing(24)
        grid.addLayout(_heading(), 0, 0, 1, 2)

        self.new, self.open = QPushButton(_("New projection…")), QPushButton(_("Open…"))
        self.examples, self.recent = self._list(_("Examples")), self._list(_("Recent files"))
        halves = (
            (self.new, "new", _("Choose a country, and give its HIV prevalence."), self.examples),
            (self.open, "open", _("A .spectrum or .PJNZ file. Or drop one here."), self.recent),
        )
        for column, (button, id, hint, entries) in enumerate(halves):
            button.setFont(plain_label(scale=1.15, bold=True).font())
            button.setMinimumHeight(48)
            button.setAutoDefault(True)
            button.clicked.connect(actions[id].trigger)
            grid.addWidget(button, 2, column)
            grid.addWidget(note := PlainLabel("muted"), 3, column)
            note.say(hint)
            grid.addWidget(plain_label(entries.accessibleName(), bold=True), 5, column)
            grid.addWidget(entries, 6, column)
            grid.setColumnStretch(column, 1)
        grid.addWidget(footer := PlainLabel("muted"), 8, 0, 1, 2)
        footer.say(_("F1 opens the guide. Everything works offline."))
        for row, height in ((1, 20), (4, 14), (7, 4)):
            grid.setRowMinimumHeight(row, height)
        grid.setRowStretch(6, 1)
        self.setTabOrder(self.new, self.open)
        self.setFocusProxy(self.new)
        QGridLayout(self).addWidget(page)

    def showEvent(self, event: QShowEvent) -> None:
        self.examples.clear()
        for name, title in api.examples().items():
            QListWidgetItem(title, self.examples).setData(_NAME, name)
        self.recent.clear()
        for path in settings.recent_files():
            item = QListWidgetItem(f"{path.name}  ({path.parent.name or path.parent})", self.recent)
            item.setData(_NAME, str(path))
            item.setToolTip(plain_tip(str(path)))
        if not self.recent.count():
            item = QListWidgetItem(_("Files that you open or save will be here."), self.recent)
            item.setFlags(Qt.ItemFlag.NoItemFlags)
            item.setForeground(QColor("gray"))

    def _list(self, name: str) -> QListWidget:
        entries = QListWidget()
        entries.setSpacing(3)
        entries.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        entries.setAccessibleName(name)
        entries.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        entries.setCursor(Qt.CursorShape.PointingHandCursor)
        entries.itemClicked.connect(self._choose)
        entries.itemActivated.connect(self._choose)
        return entries

    def _choose(self, item: QListWidgetItem) -> None:
        # A click may also count as an activation; by then this screen has gone.
        if self.isVisible() and item.data(_NAME):
            self.chosen.emit([item.data(_NAME)])


def _heading() -> QHBoxLayout:
    logo = QLabel()
    logo.setPixmap(appearance.icon().pixmap(72))
    words = QVBoxLayout()
    words.setSpacing(0)
    words.addWidget(plain_label(APPLICATION, scale=2.2, bold=True))
    aim = _("Project a country's HIV epidemic: infections, deaths, treatment, orphans and TB.")
    words.addWidget(plain_label(aim, scale=1.1))
    row = QHBoxLayout()
    row.setSpacing(16)
    row.addWidget(logo)
    row.addLayout(words, 1)
    return row
