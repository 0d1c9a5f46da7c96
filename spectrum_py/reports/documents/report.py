"""The report that a team shares: key figures, charts, tables, then assumptions and sources."""

from collections.abc import Sequence
from dataclasses import replace

from spectrum_py.analysis.averted import has_averted
from spectrum_py.analysis.comparison import with_baseline
from spectrum_py.content.blocks import Block, Chart, Contents, Section, Table, Text
from spectrum_py.content.cells import without_empty_rows
from spectrum_py.i18n import _
from spectrum_py.indicators import INDICATORS
from spectrum_py.projection.model import same
from spectrum_py.reports.captions import (
    NOT_OFFICIAL,
    distinct,
    indicator_notes,
    method_name,
    methods_of,
)
from spectrum_py.reports.charts.cascade import cascade_chart, cascade_table, has_cascade
from spectrum_py.reports.charts.child_infections import causes_table
from spectrum_py.reports.charts.main_charts import causes_chart, main_charts, report_charts
from spectrum_py.reports.charts.time_series import is_blank
from spectrum_py.reports.documents.in_words import in_brief
from spectrum_py.reports.documents.key_figures import highlights, serious_box
from spectrum_py.reports.scenarios.effects import (
    Effect,
    effect_table,
    effect_text,
    effects,
    first_charted,
    with_baselines,
)
from spectrum_py.reports.scenarios.programmes import programmes_charts, programmes_table
from spectrum_py.reports.tables.assumptions import assumption_tables
from spectrum_py.reports.tables.comparison import comparison_tables
from spectrum_py.reports.tables.indicator_tables import Line, by_year, spread_years
from spectrum_py.reports.tables.input_differences import input_difference_tables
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


def full_report(all_results: Sequence[Results], period: range | None = None) -> list[Section]:
    """The contents, a comparison if there is one to make, then each projection in turn."""
    all_results = list(map(with_baseline, all_results))
    compared, shown = effects(all_results, period), with_baselines(all_results)
    sections = [_comparison(all_results, shown, compared)] if len(shown) > 1 else []
    titles = distinct([results.title for results in all_results])
    for title, results in zip(titles, all_results, strict=True):
        sections += _own_sections(title, results, _same_inputs_as(results, all_results))
    return [_contents(all_results, compared), *sections]


def _same_inputs_as(scenario: Results, all_results: Sequence[Results]) -> str:
    """The title of a projection whose pages already give this scenario's inputs, or nothing."""
    for each in all_results if scenario.baseline else ():
        a, b = each.projection, scenario.projection
        if not each.baseline and same(a.values, b.values) and a.sources == b.sources:
            return each.title
    return ""


def _own_sections(title: str, results: Results, inputs_of: str) -> list[Section]:
    def section(part: str, blocks: Sequence[Block], detailed: bool = False) -> Section:
        subtitle = f"{part} · {method_name(results)}"
        return Section(title, blocks, subtitle, _(NOT_OFFICIAL), detailed_contents=detailed)

    kind = (
        _("HIV projection, {first}–{last}")
        if results.projection["aim"]
        else _("Population projection, {first}–{last}")
    )
    year = last_estimate_year(results.projection)
    years = sorted({*spread_years(results.years, _YEARS_ACROSS - 1), year})
    first_page, charts = _first_page_and_charts(results, year)
    if inputs_of:
        pointer = _("The other assumptions, and the sources, are those of “{title}”.")
        first_page.insert(0, Text("", [pointer.format(title=inputs_of)]))
    if changes := [change.words() for change in results.projection.changes]:
        first_page.insert(0, Text(_("What was changed"), [f"{_('; ').join(changes)}."]))
    sections = [
        section(kind.format(first=results.years[0], last=results.years[-1]), first_page),
        section(_("Charts"), charts, detailed=True),
        section(_("Summary tables"), _tables(results, year, years), detailed=True),
    ]
    if not inputs_of:
        *assumptions, sources = assumption_tables(results, years, brief=True)
        sections.insert(2, section(_("Programmes"), _programmes(results, year), detailed=True))
        sections.append(section(_("Assumptions"), _plain(assumptions)))
        sections.append(section(_("Sources"), [replace(sources, subtitle="")]))
    return [section for section in sections if section.blocks]


def _programmes(results: Results, year: int) -> list[Block]:
    blocks: list[Block] = []
    if has_cascade(results, year):
        chart = cascade_chart(results, year)
        blocks += [replace(chart, notes=())] * (not is_blank(chart))
        blocks.append(without_empty_rows(cascade_table(results, year)))
    if has_averted(results):
        blocks += [programmes_table(results), *programmes_charts(results)]
    if causes := causes_chart(results, year):
        blocks += [*causes, causes_table(results, year)]
    return blocks


def _contents(all_results: Sequence[Results], compared: Sequence[Effect]) -> Section:
    methods = methods_of(all_results)
    title = all_results[0].title if len(all_results) == 1 else _("Comparison of projections")
    blocks: list[Block] = [
        *serious_box(all_results),
        *map(effect_text, compared),
        Contents(_("Contents")),
    ]
    return Section(title, blocks, f"{_('Full report')} · {methods}", _(NOT_OFFICIAL))


def _plain(tables: Sequence[Table]) -> list[Table]:
    """Without empty rows, and without the caption, which the head of every page gives."""
    shown = (replace(without_empty_rows(table), subtitle="") for table in tables)
    return [table for table in shown if table.rows]


def _first_page_and_charts(results: Results, year: int) -> tuple[list[Block], list[Chart]]:
    blocks: list[Block] = [highlights(results, year), in_brief(results, year)]
    charts = report_charts(results)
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


def _comparison(
    all_results: Sequence[Results], shown: Sequence[Results], compared: Sequence[Effect]
) -> Section:
    blocks: list[Block] = [*map(effect_table, compared), *comparison_tables(shown)]
    if any(results.warnings for results in all_results):
        blocks.append(Text("", [_("Each projection's own pages give its warnings.")]))
    blocks += input_difference_tables(all_results)
    if len(shown) <= _MOST_COMPARED:
        charts = main_charts(shown, first_charted(compared))
        blocks += [replace(chart, x_label="") for chart in charts]
    subtitle = f"{_('Comparison')} · {methods_of(shown)}"
    title = _("Comparison of projections")
    return Section(title, blocks, subtitle, _(NOT_OFFICIAL), detailed_contents=True)
