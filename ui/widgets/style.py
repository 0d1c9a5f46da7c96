"""The one scale of spacing and type, and the widgets that the style sheet knows by name."""

from collections.abc import Callable, Iterable

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import (
    QFrame,
    QGridLayout,
    QLabel,
    QPushButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from .icons import icon
from .labels import PlainLabel

#: Spacing, in pixels.
SMALL, GAP, WIDE = 4, 8, 16
#: Type, as multiples of the system's size.
CAPTION, SUBHEADING, HEADING, FIGURE = 0.92, 1.15, 1.4, 1.8
#: A window is narrow or short below these sizes, in lines of text. 1366×768 at 150% is both.
NARROW, SHORT = 72, 32


class Card(QFrame):
    """A sheet with round corners. Fill its `column`."""

    def __init__(self, margin: int = GAP + SMALL) -> None:
        super().__init__()
        self.setObjectName("card")
        self.column = QVBoxLayout(self)
        self.column.setContentsMargins(margin, margin, margin, margin)
        self.column.setSpacing(SMALL)


def label(text: str, size: float = 1, *, bold: bool = False, muted: bool = False) -> PlainLabel:
    made = PlainLabel("muted" if muted else "text", size, bold=bold)
    made.say(text)
    return made


def bulleted(title: str, lines: Iterable[str]) -> Card:
    """A card with a list. A long line wraps beside its bullet, not under it."""
    card, grid = Card(), QGridLayout()
    card.column.addWidget(heading(title))
    card.column.addLayout(grid)
    grid.setHorizontalSpacing(GAP)
    grid.setVerticalSpacing(2)
    grid.setColumnStretch(1, 1)
    for row, line in enumerate(lines):
        grid.addWidget(QLabel("•"), row, 0, Qt.AlignmentFlag.AlignTop)
        grid.addWidget(label(line), row, 1)
    return card


def heading(text: str) -> PlainLabel:
    return label(text, SUBHEADING, bold=True)


def button(text: str, command: Callable[[], object], icon_name: str = "") -> QPushButton:
    """Enter presses it only while it has the keyboard."""
    made = QPushButton(text, autoDefault=True)
    made.clicked.connect(lambda: command())
    if icon_name:
        made.setProperty("icon_name", icon_name)
        made.setIcon(icon(icon_name))
        made.setIconSize(QSize(22, 16))  # Qt leaves no gap before the text.
    return made


def primary(made: QPushButton) -> QPushButton:
    """Marks the button that leads on. A screen has one at most."""
    made.setProperty("primary", True)
    if name := made.property("icon_name"):
        made.setIcon(icon(name, QColor("white")))
    return made


def scrolling(content: QWidget) -> QScrollArea:
    """`content` at the full width, with a scroll bar on a screen that is too small for it."""
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidget(content)
    return area
