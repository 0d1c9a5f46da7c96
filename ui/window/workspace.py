"""The area that contains the displays: as tabs, tiled or in cascade."""

from PySide6.QtCore import QEvent, QSize, Qt, Signal
from PySide6.QtWidgets import QMdiArea, QMdiSubWindow, QTabBar, QToolButton

from spectrum_py.i18n import _

from ..displays.display import Display
from ..widgets.messages import plain_item, plain_tip

_RIGHT = QTabBar.ButtonPosition.RightSide


class Workspace(QMdiArea):
    #: A display was opened or closed, or another became the active one.
    displays_changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setDocumentMode(True)
        self.setTabsMovable(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAsNeeded)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAsNeeded)
        self.setBackground(self.palette().window())
        self.arrangement = "tabs"
        self.arrange("tabs")
        self.subWindowActivated.connect(self.displays_changed)

    @property
    def displays(self) -> list[Display]:
        widgets = (frame.widget() for frame in self.subWindowList())
        return [widget for widget in widgets if isinstance(widget, Display)]

    @property
    def active(self) -> Display | None:
        # Unlike the active frame, the current one stays while a dialog has the focus.
        frame = self.currentSubWindow()
        widget = frame.widget() if frame else None
        return widget if isinstance(widget, Display) else None

    def add(self, display: Display) -> None:
        """Bring `display` to the front, taking it in if it is new."""
        if display not in self.displays:
            if not display.property("help_topic"):
                display.setProperty("help_topic", "displays")
            frame = self.addSubWindow(display)
            frame.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            # Its menu binds the same keys as the Window menu, and Qt would then obey neither.
            for action in frame.systemMenu().actions():
                action.setShortcuts([])
            frame.windowTitleChanged.connect(self._name_tabs, Qt.ConnectionType.QueuedConnection)
            frame.destroyed.connect(self.displays_changed, Qt.ConnectionType.QueuedConnection)
            if self.arrangement == "tabs":
                frame.showMaximized()
            else:
                frame.show()
                self.arrange(self.arrangement)
            self._name_tabs()
        self.setActiveSubWindow(_frame(display))
        display.setFocus()  # So that F1 and the context-menu key are the display's.
        self.displays_changed.emit()

    def arrange(self, arrangement: str) -> None:
        """`tabs`, `tile` or `cascade`. Displays opened later fall in with it."""
        self.arrangement = arrangement
        tabbed = arrangement == "tabs"
        self.setViewMode(self.ViewMode.TabbedView if tabbed else self.ViewMode.SubWindowView)
        if bar := self._tab_bar():
            bar.setExpanding(False)
            bar.setIconSize(QSize(0, 0))
            bar.setElideMode(Qt.TextElideMode.ElideNone)
            self._name_tabs()
        if arrangement == "tile":
            self.tileSubWindows()
        elif arrangement == "cascade":
            self._cascade()

    def close_all(self) -> None:
        """The rest stay open as soon as one refuses."""
        for display in reversed(self.displays):
            if not _frame(display).close():
                return

    def may_close_all(self) -> bool:
        return all(display.may_close() for display in reversed(self.displays))

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self.setBackground(self.palette().window())
        super().changeEvent(event)

    def _cascade(self) -> None:
        # Qt's own cascade shrinks each frame to its size hint, too small for a chart.
        frames = self.subWindowList(self.WindowOrder.StackingOrder)
        step, room = 28, self.maximumViewportSize()
        spread = step * min(len(frames) - 1, 6)
        for place, frame in enumerate(frames):
            frame.showNormal()
            offset = step * (place % 7)
            frame.setGeometry(offset, offset, room.width() - spread, room.height() - spread)

    def _tab_bar(self) -> QTabBar | None:
        return self.findChild(QTabBar, options=Qt.FindChildOption.FindDirectChildrenOnly)

    def _name_tabs(self) -> None:
        if bar := self._tab_bar():
            for place, frame in enumerate(self.subWindowList()):
                title = frame.windowTitle().replace("[*]", "")
                short = bar.fontMetrics().elidedText(title, Qt.TextElideMode.ElideMiddle, 280)
                bar.setTabText(place, plain_item(short))
                bar.setTabToolTip(place, plain_tip(title))
                if not bar.tabButton(place, _RIGHT):
                    bar.setTabButton(place, _RIGHT, _close_button(frame, bar))


def _close_button(frame: QMdiSubWindow, bar: QTabBar) -> QToolButton:
    """Qt's own is a red square in some styles, and a row of them is loud."""
    button = QToolButton(bar, autoRaise=True)
    button.setText("×")
    button.setFixedSize(20, 20)
    button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    button.setToolTip(_("Close"))
    button.clicked.connect(frame.close)
    return button


def _frame(display: Display) -> QMdiSubWindow:
    frame = display.parentWidget()
    assert isinstance(frame, QMdiSubWindow)
    return frame
