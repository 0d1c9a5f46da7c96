"""The report that a team shares: key figures, charts, tables, then assumptions and sources."""

from collections.abc import Sequence
from dataclasses import replace

from spectrum_py.content.blocks import Block, Chart, Contents, Section, Table, Text
from spectrum_py.content.cells import without_empty_rows
from spectrum_py.i18n import _
from spectrum_py.indicators import INDICATORS
from spectrum_py.reports.captions import (
    NOT_OFFICIAL,
    distinct,
    indicator_notes,
    method_name,
    methods_of,
)
from spectrum_py.reports.charts.time_series import indicator_chart, is_blank
from spectrum_py.reports.documents.in_words import in_brief
from spectrum_py.reports.documents.key_figures import highlights, serious_box
from spectrum_py.reports.tables.assumptions import assumption_tables
from spectrum_py.reports.tables.comparison import comparison_tables
from spectrum_py.reports.tables.indicator_tables import Line, by_year, spread_years
from spectrum_py.reports.tables.regional_table import regional_table
from spectrum_py.reports.tables.summaries import (
    DEMOGRAPHIC_HEADLINES,
    group_lines,
    headlines,
    hiv_aids_lines,
    ranges_table,
)
from spectrum_py.reports.years import last_estimate_year
from spectrum_py.results import Results

_YEARS_ACROSS = 7
#: In characters: warnings longer than this leave the first page no room for a chart.
_SHORT_WARNINGS = 850
#: More lines than this cannot be told apart in one chart.
_MOST_COMPARED = 8
_ORPHANS = (
    "orphans_maternal_aids",
    "orphans_paternal_aids",
    "orphans_dual_aids",
    "orphans_aids",
    "orphans",
)
_COMPARED = (
    Line("hiv_population"),
    Line("new_infections"),
    Line("aids_deaths"),
    Line("prevalence", age="15-49"),
)


def full_report(all_results: Sequence[Results]) -> list[Section]:
    """The contents, a comparison if there are several projections, then each in turn."""
    sections = [_comparison(all_results)] if len(all_results) > 1 else []
    titles = distinct([results.title for results in all_results])
    for title, results in zip(titles, all_results, strict=True):
        first, last = results.years[0], results.years[-1]
        kind = (
            _("HIV projection, {first}–{last}")
            if results.projection["aim"]
            else _("Population projection, {first}–{last}")
        )
        year = last_estimate_year(results.projection)
        years = sorted({*spread_years(results.years, _YEARS_ACROSS - 1), year})
        first_page, charts = _first_page_and_charts(results, year)
        parts: dict[str, Sequence[Block]] = {
            kind.format(first=first, last=last): first_page,
            _("Charts"): charts,
            _("Summary tables"): _tables(results, year, years),
            _("Assumptions and sources"): _plain(assumption_tables(results, years, brief=True)),
        }
        sections += [
            Section(
                title,
                blocks,
                f"{part} · {method_name(results)}",
                _(NOT_OFFICIAL),
                detailed_contents=blocks is not first_page and part != _("Assumptions and sources"),
            )
            for part, blocks in parts.items()
            if blocks
        ]
    return [_contents(all_results, titles), *sections]


def _contents(all_results: Sequence[Results], titles: Sequence[str]) -> Section:
    methods = methods_of(all_results)
    title = titles[0] if len(titles) == 1 else _("Comparison of projections")
    blocks = [*serious_box(all_results), Contents(_("Contents"))]
    return Section(title, blocks, f"{_('Full report')} · {methods}", _(NOT_OFFICIAL))


def _plain(tables: Sequence[Table]) -> list[Table]:
    """Without empty rows, and without the caption, which the head of every page gives."""
    shown = (replace(without_empty_rows(table), subtitle="") for table in tables)
    return [table for table in shown if table.rows]


def _first_page_and_charts(results: Results, year: int) -> tuple[list[Block], list[Chart]]:
    blocks: list[Block] = [highlights(results, year), in_brief(results, year)]
    charts = _charts(results)
    shown = [line.indicator for line in headlines(results)]
    cautions = [*results.warnings, *indicator_notes(results, shown)]
    if results.projection.report and results.projection.report.warnings:
        cautions.append(_("The imported file gave warnings. They are listed under Sources."))
    if sum(len(text) + 50 for text in cautions) + 3 * len(results.title) < _SHORT_WARNINGS:
        blocks.append(charts.pop(0))
    elif len(charts) > 6:
        del charts[-2]  # Six fill two pages, and orphans have their table.
    if cautions:
        blocks.append(Text(_("Warnings and cautions"), cautions))
    return blocks, charts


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


def _charts(results: Results) -> list[Chart]:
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


def _tables(results: Results, year: int, years: Sequence[int]) -> list[Table]:
    """The summaries without their rows by sex, or figures that rest on the manual's example."""
    if not results.projection["aim"]:
        return _plain(
            [by_year(results, _("Demographic summary"), group_lines("demography"), years)]
        )

    def summary(title: str, lines: Sequence[Line | str], age: str = "all") -> Table:
        kept = [line for line in lines if isinstance(line, str) or _is_reported(results, line)]
        return by_year(results, title, kept, years, age)

    tables = [ranges_table(results, year)] if results.draws else []
    if results.projection.regions:
        tables.append(regional_table(results, year))
    tables += [
        summary(_("HIV/AIDS summary"), hiv_aids_lines()),
        summary(_("Adults (15–49) summary"), group_lines("adults"), "15-49"),
        summary(_("Children (0–14) summary"), group_lines("children"), "0-14"),
        summary(_("Orphans"), [Line(kind, age="0-17") for kind in _ORPHANS]),
        summary(_("AIDS impacts summary"), group_lines("impacts")),
        summary(_("Demographic summary"), DEMOGRAPHIC_HEADLINES),
    ]
    return _plain(tables)


def _is_reported(results: Results, line: Line) -> bool:
    example = INDICATORS[line.indicator].needs and line.indicator in results.cautions
    return line.sex == "both" and results._has(*line) and not example


def _comparison(all_results: Sequence[Results]) -> Section:
    blocks: list[Block] = list(comparison_tables(all_results))
    if any(results.warnings for results in all_results):
        blocks.append(Text("", [_("Each projection's own pages give its warnings.")]))
    if len(all_results) <= _MOST_COMPARED:
        with_hiv = any(results.projection["aim"] for results in all_results)
        for line in _COMPARED if with_hiv else (Line("population"),):
            blocks.append(replace(indicator_chart(all_results, *line), x_label=""))
    methods = methods_of(all_results)
    return Section(_("Comparison of projections"), blocks, methods, _(NOT_OFFICIAL))
