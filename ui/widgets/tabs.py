"""Tabs that flow on to a second line, where Qt's tab bar would hide some."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QStackedWidget, QToolButton, QVBoxLayout, QWidget

from .flow import FlowLayout
from .messages import plain_item
from .style import SMALL


class TabStrip(QWidget):
    #: The index of the tab that was clicked. It is marked only once `mark` says so.
    clicked = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.buttons: list[QToolButton] = []
        self._flow = FlowLayout(self, SMALL)

    def add(self, label: str) -> QToolButton:
        tab, index = QToolButton(), len(self.buttons)
        tab.setObjectName("tab")
        tab.setCheckable(True)
        tab.setText(plain_item(label))
        tab.clicked.connect(lambda: self.clicked.emit(index))
        self._flow.addWidget(tab)
        self.buttons.append(tab)
        return tab

    def mark(self, index: int) -> None:
        for k, tab in enumerate(self.buttons):
            tab.setChecked(k == index)


class Tabs(QWidget):
    """A lone page has no tab."""

    currentChanged = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self._strip, self._pages = TabStrip(), QStackedWidget()
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self._strip)
        column.addWidget(self._pages, 1)
        self._strip.clicked.connect(self.setCurrentIndex)
        self._pages.currentChanged.connect(self.currentChanged)

    def addTab(self, page: QWidget, label: str) -> None:
        self._strip.add(label)
        self._pages.addWidget(page)
        self._strip.setVisible(self.count() > 1)
        self._strip.mark(self.currentIndex())

    def count(self) -> int:
        return self._pages.count()

    def currentIndex(self) -> int:
        return self._pages.currentIndex()

    def currentWidget(self) -> QWidget | None:
        return self._pages.currentWidget()

    def setCurrentIndex(self, index: int) -> None:
        self._pages.setCurrentIndex(index)
        self._strip.mark(index)
