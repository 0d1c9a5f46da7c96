"""What ART and PMTCT have done so far."""

from functools import partial

from PySide6.QtWidgets import QStackedLayout

from spectrum_py.analysis.averted import has_averted
from spectrum_py.content.blocks import Block, Chart, Highlights, Section, Table
from spectrum_py.i18n import _
from spectrum_py.notices import Level
from spectrum_py.reports.captions import NOT_OFFICIAL, method_name, warnings_of
from spectrum_py.reports.documents.key_figures import serious_box
from spectrum_py.reports.scenarios.programmes import (
    programmes_charts,
    programmes_highlights,
    programmes_table,
)
from spectrum_py.results import Results

from ..app.later import Later
from ..app.session import Document, Session
from ..displays.notice import Notice, NoticeView
from ..displays.screen import Screen
from ..widgets.messages import errors_shown
from ..widgets.style import GAP, WIDE
from .answer_view import AnswerView
from .making import NEEDS_CD4, move_to_cd4

Findings = tuple[Results, Highlights, Table, list[Chart]]


def _findings(results: Results) -> Findings:
    charts = programmes_charts(results)
    return results, programmes_highlights(results), programmes_table(results), charts


class ProgrammesScreen(Screen):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.setWindowTitle(_("What the programmes have done"))
        self._sections: list[Section] = []
        self._asked: Results | None = None
        self._later = Later(self)
        self._later.done.connect(self._show_findings)
        self.answer, self.notice = AnswerView(), NoticeView(banner=False)
        self.answer.setContentsMargins(WIDE, GAP, WIDE, GAP)
        self._shown = QStackedLayout(self)
        self._shown.addWidget(self.notice)
        self._shown.addWidget(self.answer.in_scroll_area())

    def sections(self) -> list[Section]:
        return self._sections

    def refresh(self) -> None:
        document = self.session.current
        assert document
        results = document.results
        if results and self._asked and results.projection == self._asked.projection:
            return  # Only the ranges have arrived.
        self._asked, self._sections = results, []
        self._later.cancel()
        notice = Notice(document.error or _("Calculating the results…"))
        if document.projection["method"] != "cd4":
            notice = Notice(
                _(NEEDS_CD4), _("Move to the CD4 method"), partial(self._move, document)
            )
        elif results and has_averted(results):
            self._later.request(partial(_findings, results))
        elif results:
            go = partial(self.session.go_to, "cd4_adult_art")
            notice = Notice(
                _("Nobody receives ART or PMTCT in this projection."), _("Adult ART"), go
            )
        self.notice.set_notice(notice)
        self._shown.setCurrentIndex(0)

    def _move(self, document: Document) -> None:
        with errors_shown(self):
            move_to_cd4(self.session, document)

    def _show_findings(self, findings: Findings) -> None:
        results, figures, table, charts = findings
        provisional = _("These figures are provisional. {warning}")
        lead = "".join(
            provisional.format(warning=w) for w in warnings_of([results], Level.SERIOUS)[:1]
        )
        self.answer.set_answer(lead, figures.title, figures, charts, table.notes)
        self._shown.setCurrentIndex(1)
        blocks: list[Block] = [*serious_box([results]), table, *charts]
        self._sections = [Section(results.title, blocks, method_name(results), _(NOT_OFFICIAL))]
