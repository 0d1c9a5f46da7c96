"""A warning or a note, whole, with its icon and the button that leads to where it is mended."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from spectrum_py.checks.fit import FIT_TAB
from spectrum_py.i18n import _
from spectrum_py.notices import LEVEL_LABELS, Level, Notice
from spectrum_py.projection.inputs import find_tab

from .icons import paint_icon
from .messages import plain_item
from .palette import Theme
from .style import GAP, SMALL, Card, button, label

IMPORT_PAGE = "import"
LEVEL_ICONS = {
    Level.SERIOUS: "warning-octagon-fill",
    Level.CAUTION: "warning-fill",
    Level.NOTE: "info",
}


def level_colour(level: Level, theme: Theme) -> QColor:
    return {Level.SERIOUS: theme.danger, Level.CAUTION: theme.warning}.get(level, theme.muted)


def mend_label(tab_id: str) -> str:
    """For the button that leads to a notice's tab. Empty if it has none."""
    if tab_id == FIT_TAB:
        return _("Open “{tab}”").format(tab=_("Fit the curve"))
    if tab_id == IMPORT_PAGE:
        return _("Open “{tab}”").format(tab=_("Import report"))
    found = find_tab(tab_id)
    return _("Open “{tab}”").format(tab=plain_item(_(found[1].label))) if found else ""


class _LevelIcon(QWidget):
    def __init__(self, level: Level) -> None:
        super().__init__()
        self._level = level
        self.setFixedSize(20, 20)
        self.setToolTip(_(LEVEL_LABELS[level]))
        self.setAccessibleName(self.toolTip())

    def paintEvent(self, event: QPaintEvent) -> None:
        colour = level_colour(self._level, Theme.of(self))
        with QPainter(self) as painter:
            paint_icon(painter, self.rect(), LEVEL_ICONS[self._level], colour)


class NoticeList(QWidget):
    """Takes no room while it is empty. With `go_to`, a notice has a button to its tab."""

    def __init__(self, go_to: Callable[[str], object] | None = None) -> None:
        super().__init__()
        self.notices: list[Notice] = []
        self._go_to = go_to
        self._rows: list[Card] = []
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(0, 0, 0, 0)
        self._column.setSpacing(SMALL)
        self.hide()

    def set_notices(self, notices: Sequence[Notice]) -> None:
        if list(notices) == self.notices:
            return
        for row in self._rows:
            row.hide()
            row.deleteLater()
        self.notices, self._rows = list(notices), [self._row(notice) for notice in notices]
        for row in self._rows:
            self._column.addWidget(row)
        self.setVisible(bool(notices))

    def _row(self, notice: Notice) -> Card:
        card, line = Card(GAP), QHBoxLayout()
        card.column.addLayout(line)
        line.setSpacing(GAP)
        line.addWidget(_LevelIcon(notice.level))
        line.addWidget(label(notice), 1)
        if (go_to := self._go_to) and (text := mend_label(notice.tab)):
            mend = button(text, lambda: go_to(notice.tab))
            line.addWidget(mend, alignment=Qt.AlignmentFlag.AlignVCenter)
        return card
