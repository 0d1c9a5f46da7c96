"""The program's icon, in the formats that Windows and macOS need."""

from pathlib import Path

from check_wheel import ROOT
from PIL import Image
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer


def draw_icon(path: Path) -> Path:
    """`path` ends in .ico or .icns."""
    size = (512, 512)
    image = QImage(*size, QImage.Format.Format_RGBA8888)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        QSvgRenderer(str(ROOT / "resources" / "icons" / "spectrum-py.svg")).render(painter)
    Image.frombytes("RGBA", size, bytes(image.constBits())).save(path)
    return path
