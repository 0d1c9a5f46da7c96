"""The open projections, and the buttons that edit the current one."""

from collections.abc import Mapping

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QCheckBox,
    QListWidget,
    QListWidgetItem,
    QMenu,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from spectrum_py.i18n import N_, _
from spectrum_py.projection.declaration import METHODS
from spectrum_py.projection.inputs import EDITORS

from ..app.session import Document, Session
from ..widgets.messages import plain_label, plain_tip

_SECTIONS = {
    N_("Edit"): {
        "details": N_("Title, years and method"),
        **{editor.id: editor.label for editor in EDITORS},
    },
    N_("Compare"): {
        "duplicate": N_("Duplicate as a scenario"),
        "without_aids": N_("Duplicate without AIDS"),
        "other_method": N_("Duplicate on the other method"),
    },
    N_("Display"): {"overview": N_("Overview"), "find": N_("Find an indicator")},
}
_CONTEXT_MENU = ("details", "save", "save_as", "duplicate", "import_report", "close")


class Sidebar(QScrollArea):
    """It scrolls only where the text is enlarged or the screen is very small."""

    def __init__(self, session: Session, actions: Mapping[str, QAction]) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QScrollArea.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._session, self._actions = session, actions
        self.setProperty("help_topic", "projections")
        self.list = QListWidget()
        self.list.setSpacing(2)
        self.list.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.list.setAccessibleName(_("Open projections"))
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.list.customContextMenuRequested.connect(self._offer_commands)
        self.list.currentRowChanged.connect(self._choose)
        self.list.itemDoubleClicked.connect(actions["details"].trigger)
        self.list.setMinimumSize(190, 84)
        self.list.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)

        page = QWidget()
        layout = QVBoxLayout(page)
        layout.setContentsMargins(10, 8, 6, 4)
        layout.setSpacing(3)
        layout.addWidget(plain_label(_("Open projections"), bold=True))
        layout.addWidget(self.list, 1)
        self.buttons: dict[str, QPushButton | QCheckBox] = {}
        for heading, labels in _SECTIONS.items():
            layout.addSpacing(6)
            layout.addWidget(plain_label(_(heading), bold=True))
            for id, label in labels.items():
                layout.addWidget(self._button(id, QPushButton(_(label))))
        layout.addSpacing(2)
        layout.addWidget(self._button("show_ranges", QCheckBox(_("Show 95% ranges"))))
        self.setWidget(page)
        self.setMinimumWidth(page.minimumSizeHint().width() + 20)

    def refresh(self) -> None:
        documents, current = self._session.documents, self._session.current
        self.list.blockSignals(True)
        while self.list.count() > len(documents):
            self.list.takeItem(0)
        for row, document in enumerate(documents):
            item = self.list.item(row) or QListWidgetItem(self.list)
            item.setText(_describe(document))
            item.setToolTip(plain_tip(f"{item.text()}\n{document.path or ''}".strip()))
        self.list.setCurrentRow(documents.index(current) if current else -1)
        self.list.blockSignals(False)
        for id, button in self.buttons.items():
            button.setEnabled(self._actions[id].isEnabled())
            button.setChecked(self._actions[id].isChecked())

    def _button(self, id: str, button: QPushButton | QCheckBox) -> QWidget:
        action = self._actions[id]
        button.clicked.connect(action.trigger)
        button.setToolTip(action.shortcut().toString(action.shortcut().SequenceFormat.NativeText))
        self.buttons[id] = button
        return button

    def _choose(self, row: int) -> None:
        if row >= 0:
            self._session.set_current(self._session.documents[row])

    def _offer_commands(self, point: QPoint) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addActions([self._actions[id] for id in _CONTEXT_MENU])
        menu.popup(self.list.viewport().mapToGlobal(point))


def _describe(document: Document) -> str:
    projection = document.projection
    title = " ".join(projection.title.split())
    method = _(METHODS[projection["method"]]) if projection["aim"] else _("Without AIDS")
    years = f"{projection.first_year}–{projection.last_year}"
    return f"{title}{' *' if document.modified else ''}\n{years} · {method}"
