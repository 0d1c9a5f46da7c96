"""The Report step: the brief as it will print, and every export of the open projections."""

from functools import partial

from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QStackedWidget, QVBoxLayout, QWidget

from spectrum_py.content.blocks import Section
from spectrum_py.i18n import _
from spectrum_py.projection import Projection
from spectrum_py.reports.documents.brief import brief

from ..app.later import Later
from ..app.session import Session
from ..displays.notice import Notice, NoticeView
from ..displays.screen import Screen
from ..widgets.style import GAP, WIDE, button, heading, label, primary, scrolling
from .exports import Exports
from .page_preview import PagePreview


class _Tick(QWidget):
    """A check box whose name wraps."""

    def __init__(self) -> None:
        super().__init__()
        self.tick, self.name = QCheckBox(), label("")
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.tick)
        row.addWidget(self.name, 1)


class ReportScreen(Screen):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.setWindowTitle(_("Brief"))
        exports, side = Exports(self, session), QWidget()
        self._waiting = label("", muted=True)
        self._included = QVBoxLayout()
        self.boxes: list[_Tick] = []
        self._previewed: list[Projection] = []
        self.print = primary(button(_("Print the brief…"), exports.print_brief, "printer"))
        column = QVBoxLayout(side)
        column.setContentsMargins(0, 0, GAP, 0)
        column.setSpacing(GAP - 2)
        for widget in (
            self.print,
            button(_("Save the brief as PDF…"), exports.brief, "file-pdf"),
            self._waiting,
            heading(_("In more detail")),
            button(_("Full report as PDF…"), partial(exports.report, ""), "book-open"),
            button(_("Workbook for Excel…"), exports.workbook, "table"),
            button(_("All results as CSV…"), exports.long_csv, "rows"),
            heading(_("Projections included")),
        ):
            column.addWidget(widget)
        column.addLayout(self._included)
        column.addStretch()
        commands = scrolling(side)
        commands.setFixedWidth(side.sizeHint().width() + 2 * WIDE)
        self.preview, self._notice = PagePreview(), NoticeView(banner=False)
        self._shown = QStackedWidget()
        self._shown.addWidget(self.preview)
        self._shown.addWidget(self._notice)
        row = QHBoxLayout(self)
        row.setContentsMargins(WIDE, GAP, GAP, 0)
        row.addWidget(commands)
        row.addWidget(self._shown, 1)
        self.setFocusProxy(self.print)
        # The brief runs the projection again, without its programmes.
        self._later = Later(self)
        self._later.done.connect(self._show_brief)

    def sections(self) -> list[Section]:
        results = [document.results for document in self.session.reported]
        return brief([each for each in results if each]) if results and all(results) else []

    def refresh(self) -> None:
        self._list_projections()
        reported = self.session.reported
        waiting = any(document.runner.awaits_ranges for document in reported)
        text = _("The ranges are being calculated. Printing and saving wait for them.")
        self._waiting.say(text if waiting else "")
        self._later.cancel()
        results = [document.results for document in reported if document.results]
        if len(results) == len(reported):
            self._later.request(partial(brief, results))
        message = _("{projection}: {cause}")
        failed = [
            message.format(projection=d.projection.title, cause=d.error)
            for d in reported
            if d.error
        ]
        self._notice.set_notice(Notice("\n".join(failed) or _("Calculating the results…")))
        # The pages stay in view while they only wait for their ranges.
        if failed or self._previewed != [document.projection for document in reported]:
            self._shown.setCurrentWidget(self._notice)

    def _show_brief(self, sections: list[Section]) -> None:
        self._previewed = [document.projection for document in self.session.reported]
        self.preview.set_sections(sections)
        self._shown.setCurrentWidget(self.preview)

    def _list_projections(self) -> None:
        documents, reported = self.session.documents, self.session.reported
        while len(self.boxes) < len(documents):
            self.boxes.append(box := _Tick())
            box.tick.clicked.connect(self._include)
            self._included.addWidget(box)
        for k, box in enumerate(self.boxes):
            box.setVisible(k < len(documents))
        for box, document in zip(self.boxes, documents, strict=False):
            # A title taken from a file's name has no spaces to wrap at.
            box.name.say(document.projection.title.replace("_", "_\u200b"))
            box.tick.setAccessibleName(document.projection.title)
            box.tick.setChecked(document in reported)
            box.tick.setEnabled(reported != [document])

    def _include(self) -> None:
        reported = self.session.reported
        for box, document in zip(self.boxes, self.session.documents, strict=False):
            if box.tick.isChecked() != (document in reported):
                document.in_reports = box.tick.isChecked()
        self.refresh()
