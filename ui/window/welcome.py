"""The first screen: new, open, recent files and examples."""

from collections.abc import Mapping

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QAction, QColor, QShowEvent
from PySide6.QtWidgets import (
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QListWidget,
    QListWidgetItem,
    QVBoxLayout,
    QWidget,
)

from spectrum_py import api
from spectrum_py.i18n import _

from ..app import appearance, settings
from ..widgets.messages import APPLICATION, plain_tip
from ..widgets.style import FIGURE, GAP, SUBHEADING, WIDE, Card, button, heading, label, primary

_NAME = Qt.ItemDataRole.UserRole


class Welcome(QWidget):
    #: With a list of one file's path, or one example's name.
    chosen = Signal(list)

    def __init__(self, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self.setProperty("help_topic", "start")
        page = QWidget()
        page.setMaximumSize(860, 520)
        grid = QGridLayout(page)
        grid.setSpacing(WIDE)
        grid.addLayout(_heading(), 0, 0, 1, 2)
        self.new = primary(button(_("New projection…"), actions["new"].trigger, "file-plus"))
        self.open = button(_("Open…"), actions["open"].trigger, "folder-open")
        self.examples, self.recent = self._list(_("Examples")), self._list(_("Recent files"))
        halves = (
            (
                self.new,
                _("Choose a country, and give UNAIDS's figures or your own."),
                self.examples,
            ),
            (self.open, _("A .spectrum or .PJNZ file. Or drop one here."), self.recent),
        )
        for column, (start, hint, entries) in enumerate(halves):
            start.setFont(heading("").font())
            start.setIconSize(QSize(30, 22))
            start.setMinimumHeight(44)
            grid.addWidget(card := Card(WIDE), 1, column)
            for widget in (start, label(hint, muted=True)):
                card.column.addWidget(widget)
            card.column.addSpacing(GAP)
            card.column.addWidget(label(entries.accessibleName(), bold=True))
            card.column.addWidget(entries, 1)
            grid.setColumnStretch(column, 1)
        footer = QHBoxLayout()
        footer.addWidget(label(_("F1 opens the guide. Everything works offline."), muted=True), 1)
        footer.addWidget(button(_("Tutorial"), actions["tutorial"].trigger, "graduation-cap"))
        grid.addLayout(footer, 2, 0, 1, 2)
        grid.setRowStretch(1, 1)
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
    logo.setPixmap(appearance.icon().pixmap(56))
    words = QVBoxLayout()
    words.setSpacing(0)
    words.addWidget(label(APPLICATION, FIGURE, bold=True))
    aim = _("Project a country's HIV epidemic: infections, deaths, treatment, orphans and TB.")
    words.addWidget(label(aim, SUBHEADING))
    row = QHBoxLayout()
    row.setSpacing(WIDE)
    row.addWidget(logo)
    row.addLayout(words, 1)
    return row
