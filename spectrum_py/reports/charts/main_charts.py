"""The charts that the documents lead with."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from spectrum_py.content.blocks import Chart, Series
from spectrum_py.reports.charts.child_infections import causes_over_years, has_causes
from spectrum_py.reports.charts.time_series import indicator_chart, is_blank
from spectrum_py.reports.tables.indicator_tables import Line
from spectrum_py.results import Results

_YEARS_OF_CAUSES = 15
#: More ranges than this hide each other.
_MOST_BANDS = 2
_HIV = ("new_infections", "aids_deaths", "hiv_population", "on_art")
_POPULATION = ("population", "life_expectancy", "births", "deaths")


def main_lines(all_results: Sequence[Results]) -> list[Line]:
    with_hiv = any(results.projection["aim"] for results in all_results)
    lines = list(map(Line, _HIV if with_hiv else _POPULATION))
    if with_hiv and not any(results.series("on_art").any() for results in all_results):
        lines[-1] = Line("prevalence", age="15-49")
    return lines


def main_charts(all_results: Sequence[Results], first_year: int | None = None) -> list[Chart]:
    """Four, with a line for each projection."""
    lines = main_lines(all_results)
    charts = (indicator_chart(all_results, *line, first_year=first_year) for line in lines)
    return [_branching(chart, all_results) for chart in charts if not is_blank(chart)]


def _branching(chart: Chart, all_results: Sequence[Results]) -> Chart:
    """A scenario's line starts where it leaves its baseline, and does not hide the past."""

    prefix = re.compile(rf"^{re.escape(all_results[0].title)}\s?: ")
    banded = len(all_results) <= _MOST_BANDS

    def own_years(series: Series, results: Results) -> Series:
        changes = results.projection.changes if results.baseline else ()
        first = min((change.first_year for change in changes), default=0)
        shown = np.where(np.array(chart.x) >= first - 1, 1, np.nan)
        lower, upper = (
            bound * shown if banded and bound is not None else None
            for bound in (series.lower, series.upper)
        )
        label = prefix.sub("", series.label)
        return replace(series, label=label, values=series.values * shown, lower=lower, upper=upper)

    return replace(chart, series=list(map(own_years, chart.series, all_results)))


def report_charts(results: Results) -> list[Chart]:
    if results.projection["aim"]:
        plots = [
            [Line("hiv_population")],
            [Line("prevalence", age="15-49")],
            [Line("new_infections")],
            [Line("aids_deaths")],
            [Line("on_art"), Line("art_need")],
            [Line("orphans_aids", age="0-17"), Line("orphans", age="0-17")],
            [Line("life_expectancy"), Line("life_expectancy_without_aids")],
        ]
    else:
        plots = [
            [Line(id)] for id in ("population", "total_fertility", "life_expectancy", "growth_rate")
        ]
    return [chart for lines in plots if not is_blank(chart := _chart(results, *lines))]


def _chart(results: Results, *lines: Line) -> Chart:
    """The first line's chart, with any others drawn on it."""
    charts = [indicator_chart([results], *line) for line in lines if results._has(*line)]
    if not charts:
        return indicator_chart([results], *lines[0])
    series = [
        replace(chart.series[0], label=chart.title, colour=colour, dashed=colour > 0)
        for colour, chart in enumerate(charts)
    ]
    notes = list(dict.fromkeys(note for chart in charts for note in chart.notes))
    title = " · ".join(chart.title for chart in charts)
    return replace(charts[0], title=title, series=series, notes=notes, x_label="")


def causes_chart(results: Results, year: int) -> list[Chart]:
    """Child infections by cause in the years up to `year`, if the method gives them."""
    years = [each for each in results.years if year - _YEARS_OF_CAUSES < each <= year]
    return [causes_over_years(results, years)] if has_causes(results) else []
