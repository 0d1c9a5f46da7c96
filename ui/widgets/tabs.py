"""Tabs tall enough for French."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QTabBar, QTabWidget


class _Bar(QTabBar):
    def tabSizeHint(self, index: int) -> QSize:
        # Qt lowers the labels of the tabs behind, which cuts the accents off their capitals.
        return super().tabSizeHint(index) + QSize(0, 4)


class Tabs(QTabWidget):
    """A lone page has no tab."""

    def __init__(self) -> None:
        super().__init__()
        self.setTabBar(_Bar())
        self.setTabBarAutoHide(True)

    def tabInserted(self, index: int) -> None:
        # Tab would stop for good at the hidden bar.
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus if self.count() > 1 else Qt.FocusPolicy.NoFocus)
