"""A year's leading figures, rounded as UNAIDS rounds them, for the window and for paper."""

import math
from collections.abc import Sequence

from spectrum_py.content.blocks import Highlights, KeyFigure, Text
from spectrum_py.content.rounding import count_text, percent_text
from spectrum_py.i18n import N_, _, format_number
from spectrum_py.indicators import INDICATORS
from spectrum_py.notices import Level
from spectrum_py.projection.curves import lacks_curve
from spectrum_py.projection.declaration import PERCENT
from spectrum_py.reports.captions import warnings_of
from spectrum_py.reports.tables.indicator_tables import Line
from spectrum_py.reports.years import last_estimate_year
from spectrum_py.results import Results

_BASE_YEAR = 2010  # of the global targets
_HIV = {
    Line("hiv_population"): N_("People living with HIV"),
    Line("new_infections"): N_("New HIV infections"),
    Line("aids_deaths"): N_("AIDS deaths"),
    Line("prevalence", age="15-49"): N_("Prevalence at 15–49"),
    Line("on_art"): N_("People on ART"),
    Line("art_coverage"): N_("ART coverage"),
}
THREE_95S = {
    Line("know_status"): N_("Know their status"),
    Line("on_art_of_known"): N_("On ART, of those who know"),
    Line("suppressed_of_on_art"): N_("Suppressed, of those on ART"),
}
_DEMOGRAPHY = (
    "population",
    "births",
    "deaths",
    "growth_rate",
    "total_fertility",
    "life_expectancy",
)
_WITH_CHANGE = ("new_infections", "aids_deaths")


def value_in(results: Results, line: Line, year: int) -> float:
    """NaN if the results do not have it."""
    has = results._has(*line) and year in results.years
    return float(results.series(*line)[results.years.index(year)]) if has else math.nan


def rounded_text(line: Line, value: float) -> str:
    indicator = INDICATORS[line.indicator]
    if math.isnan(value) or not indicator.decimals:
        return count_text(value)
    if indicator.unit != PERCENT:
        return format_number(value, 1)
    decimals = {"prevalence": 1, "growth_rate": 1, "incidence": 2}.get(line.indicator, 0)
    return _("{value}%").format(value=percent_text(value, decimals))


def key_lines(results: Results, year: int) -> dict[Line, str]:
    """The leading figures, with their labels. The three 95s are left out if there are no data."""
    if not results.projection["aim"] or lacks_curve(results.projection):
        return {line: line.label() for line in map(Line, _DEMOGRAPHY)}
    known = {k: v for k, v in THREE_95S.items() if not math.isnan(value_in(results, k, year))}
    return {line: _(label) for line, label in (_HIV | known).items()}


def key_figures(results: Results, year: int | None = None) -> list[KeyFigure]:
    """By default for the last year with data."""
    year = year or last_estimate_year(results.projection)
    return [_figure(results, line, label, year) for line, label in key_lines(results, year).items()]


def highlights(results: Results, year: int) -> Highlights:
    title = (
        _("Provisional figures for {year}") if results._provisional else _("Key figures for {year}")
    )
    return Highlights(title.format(year=year), key_figures(results, year))


def serious_box(all_results: Sequence[Results]) -> list[Text]:
    lines = warnings_of(all_results, Level.SERIOUS)
    return [Text(_("Serious warnings: the figures are provisional"), lines, "alert")] * bool(lines)


def _figure(results: Results, line: Line, label: str, year: int) -> KeyFigure:
    value, span, change = value_in(results, line, year), "", ""
    if not math.isnan(value) and (bounds := results.bounds(*line)):
        low, high = (rounded_text(line, bound[results.years.index(year)]) for bound in bounds)
        span = f"[{low} – {high}]" * (low != high)
    before = value_in(results, line, _BASE_YEAR)
    if line.indicator in _WITH_CHANGE and year > _BASE_YEAR and before >= 1:
        percent = round(100 * (value / before - 1))
        words = (
            _("{percent}% more than in 2010") if percent > 0 else _("{percent}% fewer than in 2010")
        )
        change = words.format(percent=format_number(abs(percent))) if percent else _("As in 2010")
    return KeyFigure(rounded_text(line, value), label, span, change)
