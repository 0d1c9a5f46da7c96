"""The summary tables, one projection after another."""

from dataclasses import replace
from typing import Any

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QWidget

from spectrum_py.content.blocks import Section, Table
from spectrum_py.i18n import _
from spectrum_py.reports.captions import distinct
from spectrum_py.reports.tables.summaries import SUMMARIES

from ..app.runner import draws_wanted
from ..app.session import Document, Session
from ..tables.table_view import TableView
from . import options
from .live_display import LiveDisplay, results_of
from .notice import Notice
from .options import Option

#: The widths of the labels and of a column, in digits.
_LABEL_DIGITS, _COLUMN_DIGITS = 46, 11


class SummaryDisplay(LiveDisplay):
    def __init__(self, session: Session, summary_id: str) -> None:
        super().__init__(session, summary_id)
        self.summary, self._of_ranges = SUMMARIES[summary_id], summary_id == "ranges"
        self.setWindowTitle(_(self.summary.label))
        self.table_view = TableView()

    def options(self) -> list[Option]:
        years = options.years_of(self.session.documents)
        if self.summary.needs_year:
            return [
                options.year_option(
                    "year", _("Year"), years, options.usual_year(self.session.documents)
                )
            ]
        step = options.interval_option(5 if len(years) > 15 else 1)
        start = self._first_that_fits(years, step.resolve(self.settings))
        first = options.year_option("first_year", _("First year"), years, start)
        later = range(first.resolve(self.settings), years.stop)
        return [
            first,
            options.year_option("last_year", _("Last year"), later, years[-1]),
            step,
        ]

    def _first_that_fits(self, years: range, step: int) -> int:
        """The latest years matter most, so a narrow table leaves out the earliest."""
        digit = self.fontMetrics().horizontalAdvance("0")
        columns = max((self.width() - _LABEL_DIGITS * digit) // (_COLUMN_DIGITS * digit), 3)
        return max((years[-1] + step - 1) // step * step - (columns - 1) * step, years[0])

    def resizeEvent(self, event: QResizeEvent) -> None:
        if "first_year" not in self.settings:
            self.refresh()

    def build(self, documents: list[Document], values: dict[str, Any]) -> list[Section] | Notice:
        if self._of_ranges and len(self._without_ranges()) == len(documents):
            return self._offer_ranges()
        if self.summary.needs_year:
            years = [values["year"]]
        else:
            last = values["last_year"]
            years = [*range(values["first_year"], last, values["interval"]), last]
        results = results_of(documents)
        sections = []
        for each, name in zip(results, distinct([each.title for each in results]), strict=True):
            if name != each.title:
                each = replace(each, projection=each.projection.with_title(name))
            title = f"{self.windowTitle()} · {name}"
            sections.append(Section(title, self.summary.build(each, years)))
        return sections

    def draw(self, sections: list[Section]) -> QWidget:
        self.table_view.set_tables([b for s in sections for b in s.blocks if isinstance(b, Table)])
        return self.table_view

    def advice(self) -> Notice:
        failure = self.failure()
        lacking = self._of_ranges and self._without_ranges() and not failure.text
        return self._offer_ranges() if lacking else failure

    def _without_ranges(self) -> list[Document]:
        documents = self.session.documents
        return [d for d in documents if d.projection["aim"] and d.results and not d.results.draws]

    def _offer_ranges(self) -> Notice:
        documents = self._without_ranges()
        off = [document for document in documents if not draws_wanted(document.projection)]
        titles = ", ".join(document.projection.title for document in off or documents)
        if not off:
            text = _("The ranges of {projections} will appear here once they are calculated.")
            button = _("Start again")
        else:
            text = _("Plausibility ranges are switched off for {projections}.")
            button = _("Switch ranges on")
        return Notice(text.format(projections=titles), button, self._switch_ranges_on)

    def _switch_ranges_on(self) -> None:
        self.session.switch_ranges(True)
