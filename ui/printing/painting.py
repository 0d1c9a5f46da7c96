"""Pages painted on a printer or a PDF."""

from collections.abc import Sequence

from PySide6.QtCore import QMarginsF
from PySide6.QtGui import QPagedPaintDevice, QPageLayout, QPainter

from spectrum_py.content.blocks import Section
from spectrum_py.errors import InputError
from spectrum_py.i18n import _
from spectrum_py.results import Progress

from .marks import paint_strips
from .pages import lay_out

MARGINS = QMarginsF(45, 42, 45, 36)  # points
_SMALLEST_SIDE = 250


def paint_pages(
    sections: Sequence[Section], device: QPagedPaintDevice, progress: Progress | None = None
) -> None:
    """Within the device's margins, and only the pages that it asks for. Raises InputError."""
    size = device.pageLayout().paintRect(QPageLayout.Unit.Point).size()
    if min(size.width(), size.height()) < _SMALLEST_SIDE:
        raise InputError(_("The paper is too small, or its margins are too wide."))
    wanted = device.pageRanges()
    pages = [
        page
        for number, page in enumerate(lay_out(sections, size), 1)
        if wanted.isEmpty() or wanted.contains(number)
    ]
    if not pages:
        raise InputError(_("There is no page to print."))
    painter = QPainter()
    if not painter.begin(device):
        raise InputError(_("Printing could not start. Check the printer, or the file's folder."))
    try:
        painter.scale(device.logicalDpiX() / 72, device.logicalDpiY() / 72)
        for index, page in enumerate(pages):
            if index and not device.newPage():
                raise InputError(_("Printing stopped before the last page."))
            paint_strips(painter, page)
            if progress:
                progress(index + 1, len(pages))
    finally:
        painter.end()
