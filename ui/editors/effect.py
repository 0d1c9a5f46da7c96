"""The results of an editor's draft, beside those of the projection as it stands."""

from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from spectrum_py.content.blocks import Chart
from spectrum_py.i18n import _, format_number
from spectrum_py.projection import Projection
from spectrum_py.reports.charts.time_series import indicator_chart, is_blank
from spectrum_py.results import Results

from ..app.draft import Draft
from ..app.runner import Runner
from ..app.session import Document
from ..charts.chart_view import ChartView
from .input_chart import BEFORE_COLOUR


class Effect(QObject):
    changed = Signal()

    def __init__(self, document: Document, draft: Draft, ranges: bool, parent: QObject) -> None:
        super().__init__(parent)
        self._document, self._draft, self._ranges = document, draft, ranges
        self._asked: Projection | None = None
        self.progress = ""
        self.runner = Runner(self)
        self.runner.changed.connect(self.changed)
        self.runner.progress.connect(self._count_draws)
        document.results_changed.connect(self.changed)
        draft.changed.connect(self._follow_draft)
        self._follow_draft()

    def _follow_draft(self) -> None:
        # A source note changes no figure.
        projection = replace(self._draft.value, sources={})
        if projection == self._asked:
            self.changed.emit()
            return
        self._asked = projection
        if self._ranges:
            projection = projection.with_values(show_ranges=True)
        self.runner.request(projection, ranges=self._ranges)

    def stop(self) -> None:
        self._draft.changed.disconnect(self._follow_draft)
        self._document.results_changed.disconnect(self.changed)
        self.runner.cancel()

    def _count_draws(self, done: int, total: int) -> None:
        text = _("Calculating the ranges: {done} of {total} draws")
        progress = (
            text.format(done=format_number(done), total=format_number(total)) if total else ""
        )
        if progress != self.progress:
            self.progress = progress
            self.changed.emit()

    @property
    def results(self) -> Results | None:
        """Those of the inputs on the screen, or None."""
        return None if self._draft.problems else self.runner.results

    def show_in(self, view: ChartView, indicator: str, age: str) -> None:
        if self._draft.problems:
            view.set_message(_("The effect is shown again once the table is valid."))
        elif self.runner.error:
            view.set_message(self.runner.error)
        elif (chart := self._chart(indicator, age)) is None:
            view.set_message(_("Calculating the results…"))
        elif is_blank(chart):
            view.set_message("\n".join([chart.title, *chart.notes]))
        else:
            view.set_chart(chart)

    def _chart(self, indicator: str, age: str) -> Chart | None:
        """While the new results are on their way, only the line from before the edits is drawn."""
        before, after = self._document.results, self.results
        edited = self._asked != replace(self._document.projection, sources={})
        if (newest := after or before) is None:
            return None
        chart = indicator_chart([newest], indicator, age=age)
        title = _("Effect: {indicator}").format(indicator=chart.title)
        series = []
        if before and (edited or not after):
            old = indicator_chart([before], indicator, age=age).series[0]
            label = _("Before")
            series.append(
                replace(old, label=label, lower=None, upper=None, dashed=True, colour=BEFORE_COLOUR)
            )
        if after:
            series.append(
                replace(chart.series[0], label=_("With your changes") if edited else title)
            )
        return replace(
            chart,
            title=title,
            series=series,
            subtitle=(self.progress or chart.subtitle) if after else _("Calculating the results…"),
            # Cautions go in the editor's own list: under a small chart they would leave no plot.
            notes=chart.notes if is_blank(chart) else (),
        )
