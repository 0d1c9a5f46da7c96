"""The print preview, and the system's print dialog."""

from collections.abc import Sequence
from functools import cache

from PySide6.QtCore import QLocale
from PySide6.QtGui import QPageLayout, QPageSize
from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrintPreviewDialog
from PySide6.QtWidgets import QWidget

from spectrum_py.content.blocks import Section
from spectrum_py.content.cells import printable
from spectrum_py.errors import InputError
from spectrum_py.i18n import _

from ..widgets.messages import show_message
from .painting import MARGINS, paint_pages
from .pdf import PAPERS


def preview(sections: Sequence[Section], parent: QWidget | None) -> None:
    """Show the pages. From there one sets the paper up and prints."""
    dialog = QPrintPreviewDialog(_printer(sections), parent)
    dialog.setWindowTitle(_("Print preview"))
    dialog.paintRequested.connect(lambda printer: _print(sections, printer, dialog))
    room = dialog.screen().availableSize()
    dialog.resize(min(900, room.width()), int(0.88 * room.height()))
    dialog.exec()
    dialog.deleteLater()


def print_sections(sections: Sequence[Section], parent: QWidget | None) -> None:
    printer = _printer(sections)
    dialog = QPrintDialog(printer, parent)
    if dialog.exec():
        _print(sections, printer, parent)
    dialog.deleteLater()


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
