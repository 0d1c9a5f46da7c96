"""Take the pictures of the user guide, in each language, and the README's.

    python tools/screenshots.py

It needs no screen, and leaves your own settings alone.
"""

import os
import tempfile
import time
from pathlib import Path

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QFont, QImage, QPainter
from PySide6.QtWidgets import QApplication, QPushButton, QWidget

from spectrum_py import i18n
from spectrum_py.scenarios import READY_MADE
from spectrum_py.ui.app import settings
from spectrum_py.ui.dialogs.new_projection import NewProjectionDialog
from spectrum_py.ui.window.application import Application

ROOT = Path(__file__).resolve().parents[1]
#: The guide's pages are this wide, in pixels.
GUIDE_WIDTH = 720


def settle(application: Application) -> None:
    """Wait for the results and their ranges, then for the charts to follow them."""
    runners = [document.runner for document in application.session.documents]
    while any(runner.awaits_ranges or not runner.results for runner in runners):
        QApplication.processEvents()
        time.sleep(0.01)
    for _turn in range(50):
        QApplication.processEvents()
        time.sleep(0.01)


def with_256_colours(image: QImage) -> QImage:
    """A third of the size. Qt's own choice of colours would lose the greys and the grid lines."""
    image = image.convertToFormat(QImage.Format.Format_RGB32)
    colours, counts = np.unique(np.frombuffer(image.constBits(), np.uint32), return_counts=True)
    commonest = colours[np.argsort(-counts)]
    _shades, distinct = np.unique(commonest & 0xFCFCFC, return_index=True)
    table = commonest[np.sort(distinct)][:256].tolist()
    return image.convertToFormat(QImage.Format.Format_Indexed8, table)


def save(widget: QWidget, path: Path, width: int) -> None:
    image = widget.grab().toImage().scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
    image.setDevicePixelRatio(1)
    with QPainter(image) as painter:
        painter.setPen(Qt.GlobalColor.gray)
        painter.drawRect(image.rect().adjusted(0, 0, -1, -1))
    path.parent.mkdir(parents=True, exist_ok=True)
    with_256_colours(image).save(str(path), quality=0)
    print(path.relative_to(ROOT))


def photograph(language: str) -> None:
    i18n.set_language(language)
    application = Application()
    window, folder = application.window, ROOT / "resources" / "help" / language / "pictures"
    window.showNormal()
    window.resize(1280, 720)
    session = application.session

    def take(name: str) -> None:
        settle(application)
        save(window, folder / f"{name}.png", GUIDE_WIDTH)

    dialog = NewProjectionDialog(window)
    dialog.picker.search.setText("ken")
    dialog.resize(900, 520)
    dialog.show()
    settle(application)
    save(dialog, folder / "new.png", 600)
    dialog.close()

    window.files.open_all(["kenya"])
    take("overview")
    if language == "en":
        save(window, ROOT / "docs" / "images" / "window.png", window.width())
    for page, name in (("cd4_adult_art", "editor"), ("warnings", "checks")):
        session.go_to(page)
        take(name)

    session.go_to("what_if")
    cut = i18n._(READY_MADE["cut"].label)
    next(each for each in window.findChildren(QPushButton) if each.text() == cut).click()
    take("scenario")
    window.findChild(QAction, "total/indicator/aids_deaths").trigger()
    take("display")
    session.go_to("brief")
    while not window.stage.screen_shown.preview.isVisible():
        settle(application)
    take("report")
    for document in list(session.documents):
        session.remove(document)
    window.close()
    application.recovery.release()


def main() -> None:
    os.environ |= {"QT_QPA_PLATFORM": "offscreen", "QT_SCALE_FACTOR": "2"}
    with tempfile.TemporaryDirectory() as home:
        os.environ["SPECTRUM_PY_HOME"] = home
        qt = QApplication([])
        qt.setFont(QFont(["Noto Sans", "Segoe UI", "Helvetica Neue", "DejaVu Sans"], 9))
        settings.remember("theme", "light")
        for language in i18n.GUIDE_LANGUAGES:
            photograph(language)


if __name__ == "__main__":
    main()
