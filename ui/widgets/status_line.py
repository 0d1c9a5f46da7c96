"""The line that says what was done, or why it was not."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QWidget

from spectrum_py.errors import InputError
from spectrum_py.i18n import _

from .palette import Theme


def typing_refused(place: str, error: InputError) -> str:
    message = _("{place}: {cause}. Correct it, or press Esc to keep the old value.")
    return message.format(place=place, cause=str(error).rstrip("."))


class StatusLine(QLabel):
    """Plain text that takes no room while it is empty."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent, textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self.hide()

    def say(self, text: str = "") -> None:
        if self.styleSheet():
            self.setStyleSheet("")
        self.setText(text)
        self.setVisible(bool(text))

    def refuse(self, reason: str) -> None:
        self.say(reason)
        self.setStyleSheet(f"QLabel {{ color: {Theme.of(self).danger.name()} }}")
