"""The charts that the documents lead with."""

from collections.abc import Sequence
from dataclasses import replace

from spectrum_py.content.blocks import Chart
from spectrum_py.reports.charts.time_series import indicator_chart, is_blank
from spectrum_py.reports.tables.indicator_tables import Line
from spectrum_py.results import Results

_HIV = ("new_infections", "aids_deaths", "hiv_population", "on_art")
_POPULATION = ("population", "life_expectancy", "births", "deaths")


def main_lines(all_results: Sequence[Results]) -> list[Line]:
    with_hiv = any(results.projection["aim"] for results in all_results)
    return list(map(Line, _HIV if with_hiv else _POPULATION))


def main_charts(all_results: Sequence[Results], first_year: int | None = None) -> list[Chart]:
    """Four, with a line for each projection."""
    lines = main_lines(all_results)
    charts = (indicator_chart(all_results, *line, first_year=first_year) for line in lines)
    return [chart for chart in charts if not is_blank(chart)]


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
