"""The rail of steps down the left of the window."""

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QRect, QSize, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter
from PySide6.QtWidgets import (
    QListWidget,
    QListWidgetItem,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
)

from spectrum_py.i18n import _

from ..widgets.icons import paint_icon
from ..widgets.style import CAPTION, GAP, SMALL, WIDE
from .step_states import State
from .steps import STEPS

# The rail is dark in both themes.
_INK, _MUTED, _DISABLED = QColor("#ffffff"), QColor("#b4c4d4"), QColor("#6b8095")
_MARKS = {
    State.DONE: ("check-circle-fill", QColor("#5fd0a0")),
    State.DEFAULTS: ("circle-dashed-bold", _MUTED),
    State.ATTENTION: ("warning-fill", QColor("#ffc857")),
    State.PROVISIONAL: ("warning-fill", QColor("#ffc857")),
}
_ICON, _MARK = 22, 14
_Index = QModelIndex | QPersistentModelIndex


class Rail(QListWidget):
    """In a narrow window it shows icons alone."""

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("rail")
        self.setAccessibleName(_("Steps"))
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.setMouseTracking(True)
        self.setItemDelegate(_StepPainter(self))
        self.states = {step.id: State.NONE for step in STEPS}
        self.compact = False
        for step in STEPS:
            QListWidgetItem(_(step.label), self)
        self.set_compact(False)

    def set_compact(self, compact: bool) -> None:
        self.compact, bold = compact, QFont(self.font())
        bold.setBold(True)
        words = [*(_(step.label) for step in STEPS), *(_(state.value) for state in _MARKS)]
        widest = max(map(QFontMetrics(bold).horizontalAdvance, words))
        self.setFixedWidth(_ICON + 2 * WIDE + (0 if compact else widest + GAP + WIDE))

    def set_step(self, row: int, state: State, *, enabled: bool) -> None:
        item, step = self.item(row), STEPS[row]
        if item.toolTip() and (state, enabled) == (self.states[step.id], bool(item.flags())):
            return
        self.states[step.id] = state
        words = " · ".join([_(step.label), *([_(state.value)] if state.value else [])])
        item.setToolTip(words)
        item.setData(Qt.ItemDataRole.AccessibleTextRole, words)
        usable = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        item.setFlags(usable if enabled else Qt.ItemFlag.NoItemFlags)


class _StepPainter(QStyledItemDelegate):
    def __init__(self, rail: Rail) -> None:
        super().__init__(rail)
        self._rail = rail

    def sizeHint(self, option: QStyleOptionViewItem, index: _Index) -> QSize:
        roomy = 2 * self._rail.fontMetrics().height() + WIDE + SMALL
        return QSize(1, min(roomy, self._rail.viewport().height() // len(STEPS)))

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: _Index) -> None:
        step, flags = STEPS[index.row()], QStyle.StateFlag
        state, box = self._rail.states[step.id], option.rect.adjusted(6, 1, -6, -1)
        chosen = index.row() == self._rail.currentRow()
        ink = _INK if option.state & flags.State_Enabled else _DISABLED
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if chosen or option.state & flags.State_MouseOver:
            painter.setPen(_MUTED if chosen and self._rail.hasFocus() else Qt.PenStyle.NoPen)
            painter.setBrush(QColor(255, 255, 255, 46 if chosen else 18))
            painter.drawRoundedRect(box, 6, 6)
        icon = QRect(WIDE, box.center().y() - _ICON // 2 + 1, _ICON, _ICON)
        paint_icon(painter, icon, step.icon, ink)
        mark = QRect(icon.right() - 3, icon.bottom() - GAP, _MARK, _MARK)
        if not self._rail.compact:
            words = box.adjusted(icon.right() + SMALL + 2, 0, 0, 0)
            mark = self._paint_words(painter, words, _(step.label), state, ink, chosen)
        if state in _MARKS:
            paint_icon(painter, mark, *_MARKS[state])
        painter.restore()

    def _paint_words(
        self, painter: QPainter, box: QRect, name: str, state: State, ink: QColor, bold: bool
    ) -> QRect:
        """Gives the place of the state's mark."""
        font, line = QFont(self._rail.font()), self._rail.fontMetrics().height()
        top = box.center().y() + 1 - (line if state in _MARKS else line // 2)
        middle = Qt.AlignmentFlag.AlignVCenter
        font.setBold(bold)
        painter.setFont(font)
        painter.setPen(ink)
        painter.drawText(QRect(box.left(), top, box.width(), line), middle, name)
        below = QRect(box.left() + _MARK + SMALL, top + line + 1, box.width(), line)
        if state in _MARKS:
            font.setBold(False)
            font.setPointSizeF(self._rail.fontInfo().pointSizeF() * CAPTION)
            painter.setFont(font)
            painter.setPen(_MUTED)
            painter.drawText(below, middle, _(state.value))
        return QRect(box.left(), below.center().y() - _MARK // 2 + 1, _MARK, _MARK)
