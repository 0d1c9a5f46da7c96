"""One indicator over the years, for every open projection."""

from functools import cached_property
from typing import Any

from PySide6.QtWidgets import QWidget

from spectrum_py.content.blocks import Chart, Section, Table
from spectrum_py.i18n import N_, _
from spectrum_py.indicators import INDICATORS, SEX_LABELS, age_label, usual_age
from spectrum_py.reports.charts.time_series import indicator_chart, is_blank
from spectrum_py.reports.writers.spreadsheets import chart_as_table

from ..app.session import Document, Session
from ..charts.chart_view import ChartView
from ..tables.table_view import TableView
from . import options
from .live_display import LiveDisplay, colours_of, document_names, results_of
from .notice import Notice
from .options import Option

#: Style to its label, the kind of chart, and whether it is in 3-D.
STYLES = {
    "lines": (N_("Lines"), "lines", False),
    "columns": (N_("Columns"), "columns", False),
    "columns_3d": (N_("Columns, 3-D"), "columns", True),
    "bars": (N_("Horizontal bars"), "bars", False),
    "bars_3d": (N_("Horizontal bars, 3-D"), "bars", True),
    "overlap": (N_("Overlapping bars"), "overlap", False),
    "overlap_3d": (N_("Overlapping bars, 3-D"), "overlap", True),
    "perspective": (N_("Bars in perspective"), "perspective", True),
    "table": (N_("Table"), "lines", False),
}


class IndicatorDisplay(LiveDisplay):
    def __init__(self, session: Session, indicator_id: str, age: str | None = None) -> None:
        super().__init__(session, indicator_id)
        self.indicator = INDICATORS[indicator_id]
        self._start = 0
        self.choose(sex="both", age=age or usual_age(self.indicator))

    @cached_property
    def chart_view(self) -> ChartView:
        return ChartView()

    @cached_property
    def table_view(self) -> TableView:
        return TableView()

    def choose(self, **settings: Any) -> None:
        super().choose(**settings)
        sex, age = self.settings["sex"], self.settings["age"]
        words = [_(self.indicator.label)]
        words += [] if sex == "both" else [_(SEX_LABELS[sex])]
        words += [] if age == "all" else [age_label(age)]
        self.setWindowTitle(" · ".join(words))

    def options(self) -> list[Option]:
        documents, years = self.session.documents, options.years_of(self.session.documents)
        styles = {style: _(label) for style, (label, *_rest) in STYLES.items()}
        baselines: dict[Document | None, str] = {None: _("Each projection")}
        if len(documents) > 1:
            for document, name in document_names(documents).items():
                baselines[document] = _("Difference from {projection}").format(projection=name)
        first = options.year_option("first_year", _("From"), years[:-1], self._usual_start(years))
        later = range(first.resolve(self.settings) + 1, years.stop)
        offered = [
            Option("style", _("Type of display"), styles, "lines", on_toolbar=True),
            *options.breakdown_options(self.indicator, usual_age(self.indicator)),
            options.interval_option(),
            first,
            options.year_option("last_year", _("To"), later, years[-1]),
            Option("baseline", _("Compare"), baselines, None, on_toolbar=True),
        ]
        key = (self.indicator.id, self.settings["sex"], self.settings["age"])
        stores = [d.projection.stored for d in documents if d.projection.stored]
        if self.settings.get("baseline") not in documents and any(key in s.series for s in stores):
            offered.append(options.stored_option())
        return offered

    def _usual_start(self, years: range) -> int:
        if results := results_of(self.session.documents):
            self._start = int(indicator_chart(results, self.indicator.id).x[0])
        return self._start if self._start in years[:-1] else years[0]

    def build(self, documents: list[Document], values: dict[str, Any]) -> list[Section] | Notice:
        _label, kind, three_d = STYLES[values["style"]]
        baseline = values["baseline"]
        if baseline and (baseline not in documents or len(documents) < 2):
            return self.failure()
        chart = indicator_chart(
            results_of(documents),
            self.indicator.id,
            values["sex"],
            values["age"],
            kind=kind,
            three_d=three_d,
            interval=values["interval"],
            first_year=values["first_year"],
            last_year=values["last_year"],
            stored=values.get("stored", False),
            baseline=documents.index(baseline) if baseline else None,
            colours=colours_of(self.session, documents),
        )
        if is_blank(chart):
            why = chart.notes or [_("It has no value in these years, for this sex and age group.")]
            return Notice("\n".join([chart.title, "", *why]))
        block = chart_as_table(chart) if values["style"] == "table" else chart
        return [Section(chart.title, [block])]

    def draw(self, sections: list[Section]) -> QWidget:
        block = sections[0].blocks[0]
        if isinstance(block, Chart):
            self.chart_view.set_chart(block)
            return self.chart_view
        assert isinstance(block, Table)
        self.table_view.set_tables([block])
        return self.table_view
