"""The toolbar: the commonest commands, the open projections, and the badge of warnings."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import QAction, QKeySequence, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import (
    QComboBox,
    QSizePolicy,
    QStyle,
    QStyleOptionComboBox,
    QStylePainter,
    QToolBar,
    QToolButton,
)

from spectrum_py.i18n import N_, _
from spectrum_py.projection.declaration import METHODS

from ..app.findings import findings, warnings_among
from ..app.session import Document, Session
from ..widgets.icons import icon
from ..widgets.messages import plain_tip
from ..widgets.notice_list import LEVEL_ICONS, level_colour
from ..widgets.palette import Theme

#: A command's icon, and its short name.
_BUTTONS = {
    "new": ("file-plus", N_("New")),
    "open": ("folder-open", N_("Open")),
    "save": ("floppy-disk", N_("Save")),
    "undo": ("arrow-u-up-left", N_("Undo")),
    "redo": ("arrow-u-up-right", N_("Redo")),
    "print": ("printer", N_("Print")),
    "details": ("sliders-horizontal", N_("Title, years and method")),
    "find": ("magnifying-glass", N_("Find an indicator")),
}
_BETWEEN = "  ·  "
_NEVER_NAMED = ("redo", "details")
#: Below this width, in lines of text, the buttons lose their names.
_NARROW = 84


class Toolbar(QToolBar):
    def __init__(
        self, session: Session, actions: Mapping[str, QAction], may_leave: Callable[[], bool]
    ) -> None:
        super().__init__(movable=False)
        self.setObjectName("main")
        self.setIconSize(QSize(20, 20))
        self.setProperty("help_topic", "projections")
        self._session, self._may_leave = session, may_leave
        self.buttons = {id: self._button(actions[id], *look) for id, look in _BUTTONS.items()}
        self.projections = _Chooser()
        self.projections.setAccessibleName(_("Open projections"))
        self.projections.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.projections.setMinimumWidth(160)
        self.projections.activated.connect(self._choose)
        self.badge = Badge(session)
        for id in ("new", "open", "save", "undo", "redo", "print"):
            self.addWidget(self.buttons[id])
        self.addSeparator()
        of_projection = (
            self.projections,
            self.buttons["details"],
            self.buttons["find"],
            self.badge,
        )
        self._of_projection = [self.addWidget(widget) for widget in of_projection]

    def refresh(self) -> None:
        documents, current = self._session.documents, self._session.current
        self.projections.clear()
        self.projections.addItems([describe(document) for document in documents])
        if current:
            self.projections.setCurrentIndex(documents.index(current))
            self.projections.setToolTip(
                plain_tip(f"{describe(current)}\n{current.path or ''}".strip())
            )
        for action in self._of_projection:
            action.setVisible(current is not None)
        for button in self.buttons.values():
            action = button.defaultAction()
            keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
            name = action.text().replace("&&", "\0").replace("&", "").replace("\0", "&")
            action.setToolTip(plain_tip(f"{name} ({keys})"))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        wide, styles = self.width() >= _NARROW * self.fontMetrics().height(), Qt.ToolButtonStyle
        for id, button in self.buttons.items():
            named = wide and id not in _NEVER_NAMED
            button.setToolButtonStyle(
                styles.ToolButtonTextBesideIcon if named else styles.ToolButtonIconOnly
            )

    def _button(self, action: QAction, icon_name: str, name: str) -> QToolButton:
        action.setIcon(icon(icon_name))
        action.setIconVisibleInMenu(False)
        action.setIconText(_(name))
        button = QToolButton()
        button.setDefaultAction(action)
        button.setIconSize(self.iconSize())
        button.setAccessibleName(_(name))
        return button

    def _choose(self, row: int) -> None:
        if self._may_leave():
            self._session.set_current(self._session.documents[row])
        self.refresh()


class _Chooser(QComboBox):
    """Where room is short it leaves out the years and the method, and then the title's middle."""

    def paintEvent(self, event: QPaintEvent) -> None:
        option, metrics, room = QStyleOptionComboBox(), self.fontMetrics(), self.width() - 36
        self.initStyleOption(option)
        if metrics.horizontalAdvance(option.currentText) > room:
            title = option.currentText.partition(_BETWEEN)[0]
            option.currentText = metrics.elidedText(title, Qt.TextElideMode.ElideMiddle, room)
        painter = QStylePainter(self)
        with painter:
            painter.drawComplexControl(QStyle.ComplexControl.CC_ComboBox, option)
            painter.drawControl(QStyle.ControlElement.CE_ComboBoxLabel, option)


class Badge(QToolButton):
    """Counts the current projection's warnings, and opens their list."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.setObjectName("badge")
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self._session = session
        self.clicked.connect(lambda: session.go_to("warnings"))
        session.results_changed.connect(self._count)
        self._count()

    def _count(self) -> None:
        document = self._session.current
        if document is None or (notices := findings(document)) is None:
            return
        warnings, theme = warnings_among(notices), Theme.of(self)
        texts = {0: _("No warnings"), 1: _("1 warning")}
        self.setText(texts.get(len(warnings), _("{count} warnings").format(count=len(warnings))))
        level = warnings[0].level if warnings else None
        name, colour = "check-circle-fill", theme.good
        if level:
            name, colour = LEVEL_ICONS[level], level_colour(level, theme)
        self.setIcon(icon(name, colour))
        if self.property("level") != str(level):
            self.setProperty("level", str(level))
            self.style().polish(self)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self.isVisible():
            self._count()


def describe(document: Document) -> str:
    projection = document.projection
    title = " ".join(projection.title.split())
    method = _(METHODS[projection["method"]]) if projection["aim"] else _("Without AIDS")
    years = f"{projection.first_year}–{projection.last_year}"
    # The marks keep a title in Arabic from turning the years after it round.
    title = f"\u200e\u2068{title}\u2069\u200e{' *' * document.modified}"
    return _BETWEEN.join([title, years, method])
