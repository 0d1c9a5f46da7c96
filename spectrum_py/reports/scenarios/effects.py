"""What was changed and what follows. A difference always has its sign, or says more or fewer."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from spectrum_py.analysis.comparison import (
    CHILD_INFECTIONS,
    DEATHS,
    INFECTIONS,
    ORPHANS,
    TREATMENT_YEARS,
    Comparison,
    Difference,
    comparisons,
    with_baseline,
)
from spectrum_py.content.blocks import Cell, Highlights, KeyFigure, Number, Table, Text
from spectrum_py.content.cells import INDENT
from spectrum_py.content.rounding import change_text, round_count
from spectrum_py.i18n import N_, _, format_number, format_years
from spectrum_py.projection.differences import changed_inputs
from spectrum_py.reports.captions import names_of
from spectrum_py.results import Results

_MEASURES = {
    DEATHS: N_("AIDS deaths"),
    INFECTIONS: N_("New HIV infections"),
    CHILD_INFECTIONS: N_("New infections in children"),
    ORPHANS: N_("AIDS orphans in {last}"),
    TREATMENT_YEARS: N_("Years of treatment"),
}
TRANSMISSION_NOTE = N_(
    "The change in transmission is the user's assumption. Condoms, PrEP and circumcision are not "
    "modelled one by one."
)
NOT_COMPARED_NOTE = N_(
    "New infections are not compared: both projections follow one curve, which does not respond "
    "to treatment. Build a scenario to see that effect."
)
_MOST_INPUTS_NAMED = 6
_YEARS_BEFORE = 8


@dataclass(frozen=True)
class Effect:
    """A comparison over a period, with the names of its two sides."""

    comparison: Comparison
    period: range
    name: str
    base_name: str

    def differences(self) -> Iterator[tuple[str, Difference]]:
        for measure, label in _MEASURES.items():
            if measure != INFECTIONS or not self.comparison.ignores_treatment:
                difference = self.comparison.over(self.period, measure)
                yield _(label).format(last=self.period[-1]), difference
        if spending := self.comparison.spending(self.period):
            yield _("Spending on ART (US$)"), spending

    def changes(self) -> list[str]:
        base, other = self.comparison.base.projection, self.comparison.other.projection
        if self.comparison.is_scenario:
            return [change.words() for change in other.changes]
        labels = [_(entry.label) for entry, _years in changed_inputs(base, other)]
        named = _("; ").join(labels[:_MOST_INPUTS_NAMED]) + "…" * (len(labels) > _MOST_INPUTS_NAMED)
        edited = _("Inputs that differ from “{title}”: {inputs}")
        return [edited.format(title=self.base_name, inputs=named or _("none"))]

    def outcome(self) -> str:
        deaths, infections = (self.comparison.over(self.period, k) for k in (DEATHS, INFECTIONS))
        sentence = (
            _("Over {years}, this gives {deaths}.")
            if self.comparison.ignores_treatment
            else _("Over {years}, this gives {deaths} and {infections}.")
        )
        return sentence.format(
            years=format_years(self.period),
            deaths=_in_words(
                deaths,
                _("{count} more AIDS deaths"),
                _("{count} fewer AIDS deaths"),
                _("no clear change in AIDS deaths"),
            ),
            infections=_in_words(
                infections,
                _("{count} more HIV infections"),
                _("{count} fewer HIV infections"),
                _("no clear change in HIV infections"),
            ),
        )

    def cost(self) -> list[str]:
        per_death = self.comparison.spending_per_death(self.period)
        parts = (self.comparison.over(self.period, k) for k in (DEATHS, TREATMENT_YEARS))
        if math.isnan(per_death) or any(map(_is_noise, parts)):
            return []
        sentence = (
            _("The cost is US$ {cost} for each death averted.")
            if self.comparison.over(self.period, DEATHS).change < 0
            else _("One more person dies for each US$ {cost} not spent on ART.")
        )
        return [sentence.format(cost=_rounded(per_death))]

    def notes(self) -> list[str]:
        notes, changes = [], self.comparison.other.projection.changes
        if draws := self.comparison.draws:
            note = _("Ranges are 95% bounds on the difference, from {draws} paired draws.")
            notes.append(note.format(draws=format_number(draws)))
        if self.comparison.spending(self.period):
            notes.append(_("Spending is not discounted, and covers ART only."))
        if any(change.subject == "transmission" for change in changes):
            notes.append(_(TRANSMISSION_NOTE))
        if self.comparison.ignores_treatment:
            notes.append(_(NOT_COMPARED_NOTE))
        return notes


def effects(all_results: Sequence[Results], period: range | None = None) -> list[Effect]:
    """By default, each over the years from its first change."""
    all_results = list(map(with_baseline, all_results))
    names = dict(zip(all_results, names_of(all_results), strict=True))
    return [
        Effect(
            each,
            period or each.usual_period,
            names[each.other],
            names.get(each.base, _("Baseline")),
        )
        for each in comparisons(all_results)
    ]


def _is_noise(difference: Difference) -> bool:
    """Too small for the model to know its sign."""
    return abs(difference.change) < max(0.5, 0.005 * abs(difference.base))


def _change_text(difference: Difference) -> str:
    return "≈ 0" if _is_noise(difference) else change_text(difference.change)


def _rounded(count: float) -> str:
    return format_number(round_count(count))


def _in_words(difference: Difference, more: str, fewer: str, same: str) -> str:
    if _is_noise(difference) or difference.low < 0 < difference.high:
        return same
    sign = np.sign(difference.change)
    words = (more if sign > 0 else fewer).format(count=_rounded(sign * difference.change))
    return f"{words} {_range(difference.times(sign), _rounded)}".strip()


def _range(difference: Difference, text: Callable[[float], str] = change_text) -> str:
    if math.isnan(difference.low) or _is_noise(difference):
        return ""
    low, high = map(text, sorted((difference.low, difference.high)))
    return _("[{low} to {high}]").format(low=low, high=high).replace(" ", "\u00a0") * (low != high)


def _percent(difference: Difference) -> float:
    return 100 * difference.change / difference.base if difference.base >= 1 else math.nan


def _percent_text(difference: Difference) -> str:
    percent = _percent(difference)
    return (
        ""
        if math.isnan(percent) or _is_noise(difference)
        else _("{value}%").format(value=change_text(percent))
    )


def effect_text(effect: Effect) -> Text:
    changed = f"{_('; ').join(effect.changes())}."
    return Text(effect.name, [changed, " ".join([effect.outcome(), *effect.cost()])])


def effect_highlights(effect: Effect) -> Highlights:
    figures = [
        KeyFigure(_change_text(each), label, _range(each), _percent_text(each))
        for label, each in effect.differences()
    ]
    return Highlights(_title(effect), figures)


def _title(effect: Effect) -> str:
    title = _("Difference from “{base}”, {years}")
    if effect.comparison.is_scenario:
        title = _("Difference from the baseline, {years}")
    return title.format(base=effect.base_name, years=format_years(effect.period))


def effect_table(effect: Effect) -> Table:
    """Unrounded, with what was changed and what follows in its notes."""
    ranged = effect.comparison.draws
    last = [_("Lower bound"), _("Upper bound")] if ranged else [_("Change (%)")]
    other = _("Scenario") if effect.comparison.is_scenario else effect.name
    header = [_("Indicator"), effect.base_name, other, _("Difference"), *last]
    rows: list[list[Cell]] = []
    for label, each in effect.differences():
        ends = [Number(each.low), Number(each.high)] if ranged else [Number(_percent(each), 1)]
        rows.append([label, *map(Number, (each.base, each.other, each.change)), *ends])
    notes = [*effect_text(effect).paragraphs, *effect.notes()]
    return Table(_title(effect), header, rows, effect.name, notes)


def rounded_table(shown: Sequence[Effect]) -> Table:
    """A column for each effect."""
    columns = [dict(effect.differences()) for effect in shown]
    rows = []
    for label in dict.fromkeys(label for column in columns for label in column):
        found = [column.get(label) for column in columns]
        rows.append([label, *(_change_text(each) if each else "" for each in found)])
        if any(ranges := [_range(each) if each else "" for each in found]):
            rows.append([INDENT, *ranges])
    periods = [_("Years"), *(format_years(effect.period) for effect in shown)]
    header = ["", *(effect.name for effect in shown)]
    return Table(_("Differences that the changes make"), header, [periods, *rows])


def first_charted(shown: Sequence[Effect]) -> int | None:
    """Beside the epidemic's peak, a scenario's few years would be hard to see."""
    starts = [e.comparison.usual_period.start for e in shown if e.comparison.is_scenario]
    return (min(starts) - _YEARS_BEFORE) // 5 * 5 if starts else None


def with_baselines(all_results: Sequence[Results]) -> list[Results]:
    """For charts: each scenario's baseline too, once, under the name of its own projection."""
    shown = list(all_results)
    for results in all_results:
        if baseline := with_baseline(results).baseline:
            at = next((k for k, each in enumerate(shown) if _same_course(each, baseline)), None)
            if at is None:
                shown.insert(shown.index(results), titled(baseline, _("Baseline")))
            elif len(shown[at].years) < len(baseline.years):
                shown[at] = titled(baseline, shown[at].title)
    return shown


def _same_course(results: Results, baseline: Results) -> bool:
    if results.projection.changes or results.years.start != baseline.years.start:
        return False
    length = min(len(results.years), len(baseline.years))
    a, b = (each.series("aids_deaths")[:length] for each in (results, baseline))
    return np.allclose(a, b, rtol=1e-3, atol=0.5)


def titled(results: Results, title: str) -> Results:
    return replace(results, projection=results.projection.with_title(title))
