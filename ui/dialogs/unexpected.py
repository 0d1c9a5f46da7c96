"""An error that nobody foresaw is shown, and the projections stay open."""

import platform
import sys
import traceback
from collections.abc import Callable
from contextlib import suppress
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal, qVersion
from PySide6.QtWidgets import QApplication, QMessageBox

from spectrum_py.errors import Cancelled, InputError
from spectrum_py.i18n import _

from ..widgets.messages import message_box, show_message
from .about import version


class UnexpectedErrors(QObject):
    """`show` is for `sys.excepthook`. `protect` puts unsaved work on the disk first."""

    _raised = Signal(object)

    def __init__(self, protect: Callable[[], object]) -> None:
        super().__init__()
        self._protect = protect
        self._showing = False
        self._drawing_faults: set[str] = set()
        # Queued, since the error may have come from another thread or from the middle of a paint.
        self._raised.connect(self._explain, Qt.ConnectionType.QueuedConnection)

    def show(
        self, kind: type[BaseException], error: BaseException, trace: TracebackType | None
    ) -> None:
        if isinstance(error, Cancelled):
            return
        sys.__excepthook__(kind, error, trace)
        if not self._showing and not self._drawn_before(trace):
            self._showing = True
            self._raised.emit(error)

    def _drawn_before(self, trace: TracebackType | None) -> bool:
        """A fault in drawing comes back each time its dialog closes, and would bar saving."""
        frames = traceback.extract_tb(trace)
        if not frames or frames[0].name not in ("paint", "paintEvent", "data", "headerData"):
            return False
        place = f"{frames[-1].filename}:{frames[-1].lineno}"
        seen = place in self._drawing_faults
        self._drawing_faults.add(place)
        return seen

    def _explain(self, error: BaseException) -> None:
        try:
            with suppress(Exception):  # The dialog matters even if this is what broke.
                self._protect()
            parent = QApplication.activeModalWidget() or QApplication.activeWindow()
            if isinstance(error, InputError):
                show_message(parent, str(error))
                return
            text = _(
                "Something went wrong inside Spectrum-Py, and the last step may not have been "
                "done.\n\nYour projections are still open. Save them, then try again. If you "
                "report the fault, please include the details."
            )
            box = message_box(parent, QMessageBox.Icon.Critical, text)
            system = f"Python {platform.python_version()}, Qt {qVersion()}, {platform.platform()}"
            trace = "".join(traceback.format_exception(error))
            box.setDetailedText(f"Spectrum-Py {version()}, {system}\n\n{trace}")
            box.setStandardButtons(QMessageBox.StandardButton.Ok)
            box.exec()
            box.deleteLater()
        finally:
            self._showing = False
