"""The print preview, and the system's print dialog."""

from collections.abc import Sequence
from functools import cache

from PySide6.QtCore import QLocale
from PySide6.QtGui import QPageLayout, QPageSize
from PySide6.QtPrintSupport import QPageSetupDialog, QPrintDialog, QPrinter, QPrintPreviewWidget
from PySide6.QtWidgets import QDialog, QGraphicsView, QHBoxLayout, QLabel, QVBoxLayout, QWidget

from spectrum_py.content.blocks import Section
from spectrum_py.content.cells import printable
from spectrum_py.errors import InputError
from spectrum_py.i18n import _

from ..widgets.messages import show_message
from ..widgets.screen_size import fit_to_screen
from ..widgets.style import button, primary
from .painting import MARGINS, paint_pages
from .pdf import PAPERS


def preview(sections: Sequence[Section], parent: QWidget | None) -> None:
    """Show the pages. From there one sets the paper up and prints."""
    dialog = _Preview(sections, parent)
    dialog.exec()
    dialog.deleteLater()


def print_sections(sections: Sequence[Section], parent: QWidget | None) -> bool:
    """False if the user gave up."""
    printer = _printer(sections)
    dialog = QPrintDialog(printer, parent)
    if accepted := bool(dialog.exec()):
        _print(sections, printer, parent)
    dialog.deleteLater()
    return accepted


class _Preview(QDialog):
    """Qt's own has sixteen unlabelled buttons, which the keyboard cannot reach."""

    def __init__(self, sections: Sequence[Section], parent: QWidget | None) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Print preview"))
        self.setProperty("help_topic", "reports")
        self._sections, self._count = sections, QLabel()
        self.pages = pages = QPrintPreviewWidget(_printer(sections))
        pages.setZoomMode(QPrintPreviewWidget.ZoomMode.FitToWidth)
        pages.paintRequested.connect(self._paint)
        pages.previewChanged.connect(self._count_pages)
        row = QHBoxLayout()
        for text, command, name in (
            (_("Zoom out"), pages.zoomOut, "magnifying-glass-minus"),
            (_("Zoom in"), pages.zoomIn, "magnifying-glass-plus"),
        ):
            row.addWidget(zoom := button("", command, name))
            zoom.setToolTip(text)
            zoom.setAccessibleName(text)
        row.addWidget(self._count, 1)
        row.addWidget(button(_("Page setup…"), self._set_up))
        row.addWidget(go := primary(button(_("&Print…"), self._print, "printer")))
        row.addWidget(button(_("Close"), self.reject))
        column = QVBoxLayout(self)
        column.addWidget(pages, 1)
        column.addLayout(row)
        go.setDefault(True)
        if view := pages.findChild(QGraphicsView):  # It scrolls with the keys.
            view.setFocus()
        fit_to_screen(self, 860, 900)

    def _paint(self, printer: QPrinter) -> None:
        _print(self._sections, printer, self)

    def _count_pages(self) -> None:
        numbers = {"number": self.pages.currentPage(), "count": self.pages.pageCount()}
        self._count.setText(_("Page {number} of {count}").format(**numbers))

    def _set_up(self) -> None:
        dialog = QPageSetupDialog(_printer(self._sections), self)
        if dialog.exec():
            self.pages.updatePreview()
        dialog.deleteLater()

    def _print(self) -> None:
        if print_sections(self._sections, self):
            self.accept()


@cache
def _kept_printer() -> QPrinter:
    """One printer for as long as the program runs, so that its paper need be chosen only once."""
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    if printer.outputFormat() == QPrinter.OutputFormat.PdfFormat:  # no printer to say its paper
        imperial = (
            QLocale.system().measurementSystem() == QLocale.MeasurementSystem.ImperialUSSystem
        )
        printer.setPageSize(QPageSize(PAPERS["Letter" if imperial else "A4"]))
    printer.setPageMargins(MARGINS, QPageLayout.Unit.Point)
    printer.setCreator("Spectrum-Py")
    return printer


def _printer(sections: Sequence[Section]) -> QPrinter:
    printer = _kept_printer()
    # Printing to a file takes this name, where “HIV/AIDS” would be a folder that does not exist.
    printer.setDocName(printable(sections[0].title).replace("/", "-") if sections else "")
    printer.setPrintRange(QPrinter.PrintRange.AllPages)
    printer.setFromTo(0, 0)
    return printer


def _print(sections: Sequence[Section], printer: QPrinter, parent: QWidget | None) -> None:
    try:
        paint_pages(sections, printer)
    except InputError as error:
        show_message(parent, str(error))
