"""Labels of plain text whose colour follows the theme."""

from typing import Literal

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QLabel

from .palette import Theme


class PlainLabel(QLabel):
    """Wraps, can be selected, and takes no room while it is empty."""

    _tone = "text"

    def __init__(
        self,
        tone: Literal["text", "muted", "warning"] = "text",
        size: float = 1,
        *,
        bold: bool = False,
    ) -> None:
        super().__init__()
        self.setForegroundRole(QPalette.ColorRole.WindowText)
        self._tone = tone
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.setWordWrap(True)
        self.setMinimumWidth(1)
        font = self.font()
        font.setPointSizeF(self.fontInfo().pointSizeF() * size)
        font.setBold(bold)
        self.setFont(font)
        self._follow_theme()
        self.hide()

    def say(self, text: str) -> None:
        self.setText(text)
        if text and self.parentWidget() is None:
            # Showing it now would open a window. It appears with the widget that takes it in.
            self.setAttribute(Qt.WidgetAttribute.WA_WState_ExplicitShowHide, False)
        else:
            self.setVisible(bool(text))

    def _follow_theme(self) -> None:
        colour, palette = getattr(Theme.of(self), self._tone), QPalette()
        if self.palette().color(QPalette.ColorRole.WindowText) != colour:
            palette.setColor(QPalette.ColorRole.WindowText, colour)
            self.setPalette(palette)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            self._follow_theme()
