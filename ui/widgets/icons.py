"""The Phosphor icons, from the font that QtAwesome ships.

Importing QtAwesome would load all its eleven fonts, and add a tenth of a second to each start.
"""

import json
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontDatabase,
    QIcon,
    QIconEngine,
    QPainter,
    QPalette,
    QPixmap,
)
from PySide6.QtWidgets import QApplication


@cache
def _font() -> tuple[str, dict[str, str]]:
    """Its family, and the code of each icon."""
    package = find_spec("qtawesome")
    assert package and package.origin, "QtAwesome is a dependency"
    folder = Path(package.origin).with_name("fonts")
    loaded = QFontDatabase.addApplicationFont(str(next(folder.glob("phosphor*.ttf"))))
    codes = json.loads(next(folder.glob("phosphor*.json")).read_bytes())
    return QFontDatabase.applicationFontFamilies(loaded)[0], codes


def paint_icon(painter: QPainter, box: QRect, name: str, colour: QColor) -> None:
    family, codes = _font()
    font = QFont(family)
    font.setPixelSize(max(min(box.width(), box.height()), 1))
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    font.setStyleStrategy(QFont.StyleStrategy.NoSubpixelAntialias)
    painter.save()
    painter.setFont(font)
    painter.setPen(colour)
    painter.drawText(box, Qt.AlignmentFlag.AlignCenter, chr(int(codes[name], 16)))
    painter.restore()


class _Engine(QIconEngine):
    def __init__(self, name: str, colour: QColor | None) -> None:
        super().__init__()
        self._name, self._colour = name, colour

    def clone(self) -> QIconEngine:
        return _Engine(self._name, self._colour)

    def paint(self, painter: QPainter, rect: QRect, mode: QIcon.Mode, state: QIcon.State) -> None:
        disabled = mode == QIcon.Mode.Disabled
        group = QPalette.ColorGroup.Disabled if disabled else QPalette.ColorGroup.Active
        ink = QApplication.palette().color(group, QPalette.ColorRole.ButtonText)
        paint_icon(painter, rect, self._name, ink if disabled else self._colour or ink)

    def pixmap(self, size: QSize, mode: QIcon.Mode, state: QIcon.State) -> QPixmap:
        picture = QPixmap(size)
        picture.fill(Qt.GlobalColor.transparent)
        with QPainter(picture) as painter:
            self.paint(painter, picture.rect(), mode, state)
        return picture


def icon(name: str, colour: QColor | None = None) -> QIcon:
    """Without `colour`, it takes that of the theme's text each time that it is drawn."""
    return QIcon(_Engine(name, colour))
