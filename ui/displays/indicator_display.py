"""One indicator over the years, for every open projection."""

from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QInputDialog

from spectrum_py.ages import USUAL_SPANS, checked_spans
from spectrum_py.content.blocks import Section
from spectrum_py.errors import Cancelled, InputError
from spectrum_py.i18n import N_, _
from spectrum_py.indicators import INDICATORS, SEX_LABELS, age_label, usual_age
from spectrum_py.projection.attachments import Key
from spectrum_py.reports.charts.time_series import indicator_chart, is_blank
from spectrum_py.reports.writers.spreadsheets import chart_as_table
from spectrum_py.results import Results

from ..app.background import in_background
from ..app.session import Document, Session
from ..charts.trimming import first_year_to_show
from ..widgets.messages import errors_shown
from . import options
from .block_display import BlockDisplay
from .live_display import colours_of, document_names, results_of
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
_OTHER_AGES = "other"


class IndicatorDisplay(BlockDisplay):
    def __init__(self, session: Session, indicator_id: str, age: str | None = None) -> None:
        super().__init__(session, indicator_id)
        self.indicator = INDICATORS[indicator_id]
        self._start = 0
        self.choose(sex="both", age=age or usual_age(self.indicator))

    def choose(self, **settings: Any) -> None:
        if settings.get("age") == _OTHER_AGES:
            settings["age"] = self._ask_for_ages() or self.settings["age"]
        super().choose(**settings)
        sex, age = self.settings["sex"], self.settings["age"]
        words = [_(self.indicator.label)]
        words += [] if sex == "both" else [_(SEX_LABELS[sex])]
        words += [] if age == "all" else [age_label(age)]
        self.setWindowTitle(" · ".join(words))

    def documents(self) -> list[Document]:
        everywhere = self.settings.get("other_countries", True)
        return self.session.documents if everywhere else self.session.of_current_country

    def options(self) -> list[Option]:
        documents, years = self.documents(), options.years_of(self.documents())
        styles = {style: _(label) for style, (label, *_rest) in STYLES.items()}
        baselines: dict[Document | None, str] = {None: _("Each projection")}
        if len(documents) > 1:
            for document, name in document_names(documents).items():
                baselines[document] = _("Difference from {projection}").format(projection=name)
        first = options.year_option("first_year", _("From"), years[:-1], self._usual_start(years))
        later = range(first.resolve(self.settings) + 1, years.stop)
        offered = [
            Option("style", _("Type of display"), styles, "lines", on_toolbar=True),
            *self._sex_and_age(),
            options.interval_option(),
            first,
            options.year_option("last_year", _("To"), later, years[-1]),
            Option("baseline", _("Compare"), baselines, None, on_toolbar=True),
        ]
        key = self._key
        stores = [d.projection.stored for d in documents if d.projection.stored]
        if self.settings.get("baseline") not in documents and any(key in s.series for s in stores):
            offered.append(options.stored_option())
        if self.session.of_current_country != self.session.documents:
            offered.append(Option("other_countries", _("Other countries"), None, True, True))
        return offered

    @property
    def _key(self) -> Key:
        return self.indicator.id, self.settings["sex"], self.settings["age"]

    def _sex_and_age(self) -> list[Option]:
        indicator = self.indicator
        sex, age = options.breakdown_options(indicator, usual_age(indicator))
        if not indicator.any_span_of:
            return [sex, age]
        spans = filter(indicator.allows, (*USUAL_SPANS, self.settings["age"]))
        ages = (*indicator.ages[:4], *spans, *indicator.ages[4:])
        choices = {each: age_label(each) for each in ages} | {_OTHER_AGES: _("Other ages…")}
        return [sex, replace(age, choices=choices)]

    def _ask_for_ages(self) -> str | None:
        prompt = _("The first and the last age, such as 10-24, or an open span such as 60+:")
        text, accepted = QInputDialog.getText(self, _("Age group"), prompt)
        with errors_shown(self):
            if accepted:
                (span,) = checked_spans([text])
                if self.indicator.allows(span):
                    return span
                message = _("This indicator goes up to age {age} only.")
                raise InputError(message.format(age=self.indicator.any_span_of[-1]))
        return None

    def _awaiting_ranges(self) -> list[Results]:
        """The usual draws leave out other spans of ages, which would slow every edit."""
        return [r for r in results_of(self.documents()) if not r._range_is_ready(self._key)]

    def advice(self) -> Notice:
        if (failure := self.failure()).text or not self._awaiting_ranges():
            return failure
        text = _("The ranges for these ages need another set of draws.")
        return Notice(text, _("Calculate the ranges"), self._calculate_ranges)

    def _calculate_ranges(self) -> None:
        spans = tuple(dict.fromkeys((*USUAL_SPANS, self.settings["age"])))
        with suppress(Cancelled), errors_shown(self):
            for results in self._awaiting_ranges():
                in_background(
                    self, _("Calculate the ranges"), partial(results._prepare_ranges, spans)
                )
        self.refresh()

    def _usual_start(self, years: range) -> int:
        documents, baseline = self.documents(), self.settings.get("baseline")
        if results := results_of(documents):
            self._start = int(indicator_chart(results, self.indicator.id).x[0])
        charted = self.settings.get("style") != "table" and len(results) == len(documents) > 1
        if charted and baseline in documents:  # A scenario differs in its last years only.
            gaps = indicator_chart(results, *self._key, baseline=documents.index(baseline))
            self._start = self._start if is_blank(gaps) else first_year_to_show(gaps)
        return self._start if self._start in years[:-1] else years[0]

    def build(self, documents: list[Document], values: dict[str, Any]) -> list[Section] | Notice:
        _label, kind, three_d = STYLES[values["style"]]
        baseline = values["baseline"]
        if baseline and (baseline not in documents or len(documents) < 2):
            return self.failure()
        key = self._key
        chart = indicator_chart(
            [r if r._range_is_ready(key) else r._source_of(key, 0) for r in results_of(documents)],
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
