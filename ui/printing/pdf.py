"""Sections as a PDF file, with or without a window, from any thread."""

import os
import sys
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from pathlib import Path

from PySide6.QtCore import QBuffer, QObject, QThread, QTimer
from PySide6.QtGui import QFont, QFontDatabase, QPageLayout, QPageSize, QPdfWriter
from PySide6.QtWidgets import QApplication

from spectrum_py.content.blocks import Section
from spectrum_py.content.cells import printable
from spectrum_py.errors import InputError
from spectrum_py.formats.io.safe_write import write_atomically
from spectrum_py.i18n import _
from spectrum_py.results import Progress

from .marks import paper_family
from .painting import MARGINS, paint_pages

PAPERS = {"A4": QPageSize.PageSizeId.A4, "Letter": QPageSize.PageSizeId.Letter}


def write_pdf(
    sections: Sequence[Section],
    path: str | os.PathLike[str],
    paper: str = "A4",
    progress: Progress | None = None,
) -> None:
    """`progress` is called after each page. After an error, any file at `path` is as it was."""
    size = PAPERS.get(paper.capitalize())
    if size is None:
        raise InputError(_("“{paper}” is not A4 or Letter").format(paper=paper))
    application = QApplication.instance() or _start_without_screen()
    if QThread.currentThread() == application.thread():
        data = _pdf_bytes(sections, size, progress)
    else:
        data = _on_main_thread(application, lambda: _pdf_bytes(sections, size, progress))
    write_atomically(path, data)


def _start_without_screen() -> QApplication:
    arguments = ["spectrum-py"]
    if sys.platform == "win32":
        # Windows' own platform needs no screen. The offscreen one must be told where fonts are.
        fonts = Path(os.environ.get("WINDIR", "C:/Windows"), "Fonts")
        os.environ.setdefault("QT_QPA_FONTDIR", str(fonts))
    else:
        arguments += ["-platform", "offscreen"]
    application = QApplication(arguments)
    application.setFont(QFont(paper_family()))
    return application


def _pdf_bytes(
    sections: Sequence[Section], size: QPageSize.PageSizeId, progress: Progress | None
) -> bytes:
    if not QFontDatabase.families():
        raise InputError(_("No font is installed, so a PDF would be blank. Install DejaVu Sans."))
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setPageLayout(QPageLayout(QPageSize(size), QPageLayout.Orientation.Portrait, MARGINS))
    writer.setCreator("Spectrum-Py")
    writer.setTitle(printable(sections[0].title) if sections else "")
    paint_pages(sections, writer, progress)
    return bytes(buffer.data().data())


def _on_main_thread(application: QObject, work: Callable[[], bytes]) -> bytes:
    """Charts are drawn by widgets, which only the application's own thread may touch."""
    done: Future[bytes] = Future()

    def run() -> None:
        try:
            done.set_result(work())
        except Exception as error:
            done.set_exception(error)

    QTimer.singleShot(0, application, run)
    return done.result()
