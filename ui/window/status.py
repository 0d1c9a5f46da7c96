"""The status bar's progress bar for the ranges that are being calculated."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QToolButton, QWidget

from spectrum_py.i18n import _

from ..app.session import Document, Session
from ..widgets.messages import plain_label


class RangesProgress(QWidget):
    """One bar for all the open projections, hidden while there is nothing to wait for."""

    #: Whether any ranges are under way.
    working = Signal(bool)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._counts: dict[Document, tuple[int, int]] = {}
        label = plain_label(_("Calculating the 95% ranges"))
        label.setWordWrap(False)
        self.bar = QProgressBar()
        self.bar.setFixedWidth(180)
        self.bar.setAccessibleName(label.text())
        self.cancel = QToolButton()
        self.cancel.setText(_("Cancel"))
        self.cancel.clicked.connect(self.cancel_all)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addStretch()
        for widget in (label, self.bar, self.cancel):
            layout.addWidget(widget)
        session.documents_changed.connect(self._follow)
        self._follow()

    def cancel_all(self) -> None:
        for document in self._session.documents:
            document.runner.cancel_ranges()

    def _follow(self) -> None:
        for document in self._session.documents:
            if document not in self._counts:
                document.runner.progress.connect(self._note)
        self._counts = {d: self._counts.get(d, (0, 0)) for d in self._session.documents}
        self._refresh()

    def _note(self, done: int, total: int) -> None:
        for document in self._counts:
            if document.runner is self.sender():
                self._counts[document] = (done, total)
        self._refresh()

    def _refresh(self) -> None:
        total = sum(total for _done, total in self._counts.values())
        self.bar.setMaximum(max(total, 1))
        self.bar.setValue(sum(done for done, _total in self._counts.values()))
        self.setVisible(total > 0)
        self.working.emit(total > 0)
