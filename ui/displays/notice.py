"""What a display says when figures are missing, with the button that leads on."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from ..widgets.labels import PlainLabel
from ..widgets.style import SMALL, WIDE


@dataclass(frozen=True)
class Notice:
    text: str
    button: str = ""
    act: Callable[[], None] | None = None


class NoticeView(QWidget):
    """A whole page in place of the figures, or a banner above them."""

    def __init__(self, *, banner: bool) -> None:
        super().__init__()
        self.label = PlainLabel("warning" if banner else "text", 1 if banner else 1.1)
        self.button = QPushButton(autoDefault=True)
        self.button.clicked.connect(self._act)
        self.notice = Notice("")
        if banner:
            row = QHBoxLayout(self)
            row.setContentsMargins(WIDE, 0, WIDE, SMALL)
            row.addWidget(self.label, 1)
            row.addWidget(self.button)
        else:
            self.label.setAlignment(Qt.AlignmentFlag.AlignCenter)
            column = QVBoxLayout(self)
            column.setContentsMargins(40, 10, 40, 10)
            column.addStretch()
            column.addWidget(self.label)
            column.addWidget(self.button, alignment=Qt.AlignmentFlag.AlignCenter)
            column.addStretch()
        self.set_notice(self.notice)

    def set_notice(self, notice: Notice) -> None:
        self.notice = notice
        self.label.say(notice.text)
        self.button.setText(notice.button)
        self.button.setVisible(notice.act is not None)

    def _act(self) -> None:
        if self.notice.act:
            self.notice.act()
