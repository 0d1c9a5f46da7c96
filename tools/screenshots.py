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
from PySide6.QtWidgets import QApplication, QWidget

from spectrum_py import i18n
from spectrum_py.ui.app.appearance import apply_theme
from spectrum_py.ui.dialogs.new_projection import NewProjectionDialog
from spectrum_py.ui.editors.dialog import EditorDialog
from spectrum_py.ui.window.application import Application

ROOT = Path(__file__).resolve().parents[1]
#: The guide's pages are this wide, in pixels.
GUIDE_WIDTH = 720


def settle(application: Application) -> None:
    """Wait for the results, then for the charts to follow them."""
    while not all(document.results or document.error for document in application.session.documents):
        QApplication.processEvents()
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
    window.resize(1260, 700)

    dialog = NewProjectionDialog(window)
    dialog.picker.search.setText("bots")
    for field, value in zip(dialog.curve.values, (6.1, 27, 23.3), strict=False):
        field.setText(i18n.format_exact(value))
    dialog.show()
    dialog.curve.values[3].setFocus()
    settle(application)
    save(dialog, folder / "new.png", 600)
    dialog.close()

    window.files.open_all(["botswana"])
    settle(application)
    save(window, folder / "overview.png", GUIDE_WIDTH)
    if language == "en":
        save(window, ROOT / "docs" / "images" / "window.png", window.width())

    editor = EditorDialog(application.session.documents[0], "epidemiology", window)
    editor.show()
    editor.resize(1200, 660)
    settle(application)
    save(editor, folder / "editor.png", GUIDE_WIDTH)
    editor.discard()

    window.files.open_all(["botswana-without-aids"])
    window.findChild(QAction, "demography/indicator/life_expectancy").trigger()
    settle(application)
    save(window, folder / "display.png", GUIDE_WIDTH)
    window.close()
    application.recovery.release()


def main() -> None:
    os.environ |= {"QT_QPA_PLATFORM": "offscreen", "QT_SCALE_FACTOR": "2"}
    with tempfile.TemporaryDirectory() as home:
        os.environ["SPECTRUM_PY_HOME"] = home
        qt = QApplication([])
        qt.setFont(QFont(["Noto Sans", "Segoe UI", "Helvetica Neue", "DejaVu Sans"], 9))
        apply_theme("light")
        for language in i18n.LANGUAGES:
            photograph(language)


if __name__ == "__main__":
    main()
