"""The heading row of each group of rows. It stays in view while the years scroll."""

from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QFontMetrics, QPainter, QPalette
from PySide6.QtWidgets import QLabel, QStyledItemDelegate, QTableView

from .grid_model import Index


def _height(metrics: QFontMetrics) -> int:
    return metrics.lineSpacing() + 6


class _UnderHeading(QStyledItemDelegate):
    def paint(self, painter: QPainter, option: Any, index: Index) -> None:
        option.rect = option.rect.adjusted(0, _height(option.fontMetrics), 0, 0)
        super().paint(painter, option, index)


class GroupHeadings:
    """Each lies over the top of its group's first row, so that rows keep their inputs' order."""

    def __init__(self, view: QTableView) -> None:
        self._view, self._delegate = view, _UnderHeading(view)
        self.labels: dict[int, QLabel] = {}

    def height_at(self, row: int) -> int:
        return _height(self._view.fontMetrics()) if row in self.labels else 0

    def show(self, titles: dict[int, str]) -> None:
        for row, label in self.labels.items():
            self._view.setItemDelegateForRow(row, self._view.itemDelegate())
            label.hide()
            label.deleteLater()
        for row in titles:
            self._view.setItemDelegateForRow(row, self._delegate)
        self.labels = {row: self._label(title) for row, title in titles.items()}

    def _label(self, title: str) -> QLabel:
        label = QLabel(title, self._view, textFormat=Qt.TextFormat.PlainText, indent=4)
        font = label.font()
        font.setBold(True)
        label.setFont(font)
        label.setBackgroundRole(QPalette.ColorRole.Window)
        label.setAutoFillBackground(True)
        return label

    def place(self) -> None:
        view = self._view
        area = view.viewport().geometry()
        for row, label in self.labels.items():
            top = area.top() + view.rowViewportPosition(row)
            height = min(self.height_at(row), area.bottom() - top)
            label.setGeometry(view.frameWidth(), top, area.right() - view.frameWidth() + 1, height)
            label.setVisible(top >= area.top() and height > 0)
