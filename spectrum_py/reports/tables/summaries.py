"""The summary tables of the manual's chapter IV, and DemProj's."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from spectrum_py.content.blocks import Cell, Number, Table
from spectrum_py.i18n import N_, _
from spectrum_py.indicators import INDICATORS, age_label, entries
from spectrum_py.reports.captions import caption, warning_notes
from spectrum_py.reports.tables.assumptions import assumption_tables
from spectrum_py.reports.tables.indicator_tables import (
    Line,
    by_year,
    figures,
    in_one_year,
    labelled,
    notes_on,
    spread_years,
)
from spectrum_py.reports.tables.regional_table import regional_table
from spectrum_py.results import Results

HIV_HEADLINES = (
    Line("hiv_population"),
    Line("prevalence", age="15-49"),
    Line("new_infections"),
    Line("incidence", age="15-49"),
    Line("aids_deaths"),
    Line("on_art"),
    Line("hiv_population", age="0-14"),
    Line("orphans_aids", age="0-17"),
    Line("life_expectancy"),
    Line("population"),
)
DEMOGRAPHIC_HEADLINES = (
    Line("population"),
    Line("births"),
    Line("deaths"),
    Line("growth_rate"),
    Line("total_fertility"),
    Line("life_expectancy"),
    Line("under_five_mortality"),
)


@dataclass(frozen=True)
class Summary:
    #: English; pass it through `_` to show it.
    label: str
    #: The menu group that it ends, or None if it is in the Display menu itself.
    group: str | None
    #: It shows one year: the last of those given.
    needs_year: bool
    tables: Callable[[Results, Sequence[int]], list[Table]]
    needs_aim: bool = True

    def build(self, results: Results, years: Sequence[int]) -> list[Table]:
        """One projection's tables, for those of `years` that it covers, with its warnings."""
        wanted = years[-1:] if self.needs_year else years
        covered = [year for year in wanted if year in results.years]
        if self.needs_aim and not results.projection["aim"]:
            reason = _("AIDS (AIM) is off in this projection, so it has no HIV.")
        elif not covered:
            reason = _("This projection covers only {first}–{last}.").format(
                first=results.years[0], last=results.years[-1]
            )
        else:
            first, *others = self.tables(results, covered)
            return [_warned(first, results), *others]
        return [Table(_(self.label), [""], [], caption(results), [reason])]


def headlines(results: Results) -> Sequence[Line]:
    """With the main figures of any spans of ages that the run was asked for."""
    lines: Sequence[Line] = DEMOGRAPHIC_HEADLINES
    by_age = ["population"]
    if results.projection["aim"]:
        lines = HIV_HEADLINES
        by_age = ["hiv_population", "prevalence", "new_infections", "aids_deaths", "art_coverage"]
    return list(
        dict.fromkeys([*lines, *(Line(id, age=span) for span in results.spans for id in by_age)])
    )


def headline_table(results: Results) -> Table:
    """The key figures in a few years, with the warnings."""
    years = spread_years(results.years, 5)
    return _warned(by_year(results, _("Key figures"), headlines(results), years), results)


def _warned(table: Table, results: Results) -> Table:
    # An empty table's own note says what to do, and would be lost among them.
    return replace(table, notes=[*warning_notes(results), *table.notes]) if table.rows else table


def _by_sex(indicator: str, age: str = "all") -> list[Line]:
    return [Line(indicator, sex, age) for sex in INDICATORS[indicator].sexes]


def group_lines(group: str, by_sex: Sequence[str] = ()) -> list[Line]:
    return [
        line
        for indicator, age in entries(group)
        for line in _by_sex(indicator.id, age)[: None if indicator.id in by_sex else 1]
    ]


def hiv_aids_lines() -> list[Line | str]:
    return [
        _("Living with HIV"),
        *_by_sex("hiv_population"),
        Line("prevalence", age="15-49"),
        Line("hiv_pregnant_women"),
        _("Infections"),
        *_by_sex("new_infections"),
        Line("incidence", age="15-49"),
        Line("incidence_prevalence_ratio"),
        Line("new_infections_change"),
        _("AIDS"),
        *_by_sex("aids_cases"),
        *_by_sex("aids_deaths"),
        Line("cumulative_aids_deaths"),
        Line("aids_deaths_change"),
        _("Treatment"),
        Line("on_art"),
        Line("art_coverage"),
    ]


def _hiv_aids(results: Results, years: Sequence[int]) -> list[Table]:
    table = by_year(results, _("HIV/AIDS summary"), hiv_aids_lines(), years)
    return [table, *assumption_tables(results, years)]


def _adults(results: Results, years: Sequence[int]) -> list[Table]:
    lines = group_lines("adults", ("hiv_population", "prevalence", "new_infections", "aids_deaths"))
    tables = [by_year(results, _("Adults (15–49) summary"), lines, years, "15-49")]
    if results.method == "cd4":
        tables.append(by_year(results, _("CD4 stages"), group_lines("cd4"), years))
    return tables


def _children(results: Results, years: Sequence[int]) -> list[Table]:
    return [by_year(results, _("Children (0–14) summary"), group_lines("children"), years, "0-14")]


def _demography(results: Results, years: Sequence[int]) -> list[Table]:
    lines = group_lines("demography", ("population", "life_expectancy"))
    after = lines.index(Line("population", "female")) + 1
    lines[after:after] = [Line("population", age=age) for age in ("0-14", "15-49", "15+")]
    return [by_year(results, _("Demographic summary"), lines, years)]


def _impacts(results: Results, years: Sequence[int]) -> list[Table]:
    return [by_year(results, _("AIDS impacts summary"), group_lines("impacts"), years)]


def _orphans_by_year(results: Results, years: Sequence[int]) -> list[Table]:
    return [
        by_year(
            results,
            _("Orphans aged {ages}, by year").format(ages=age.replace("-", "–")),
            [Line(indicator.id, age=age) for indicator, _usual in entries("orphans")],
            years,
            age,
        )
        for age in ("0-17", "0-14")
    ]


def _orphans_by_age(results: Results, years: Sequence[int]) -> list[Table]:
    year = years[-1]
    kinds = [indicator for indicator, _usual in entries("orphans")]
    header = [_("Age"), *(_(kind.label) for kind in kinds)]
    lacking = np.full((len(results.years), 18), math.nan)
    counts = [results.orphans_by_age.get(k.id, lacking)[year - results.years.start] for k in kinds]
    rows: list[list[Cell]] = [
        [str(age), *map(Number, row)] for age, row in enumerate(np.transpose(counts).tolist())
    ]
    rows.append([_("Totals")])
    for age in ("0-4", "5-9", "10-14", "0-14", "0-17"):
        columns = [figures(results, Line(kind.id, age=age), [year]) for kind in kinds]
        measures = [[cell for (cell,) in measure] for measure in zip(*columns, strict=False)]
        rows += labelled(age_label(age), measures)
    title = _("Orphans by age in {year}").format(year=year)
    notes = notes_on(results, [Line(kind.id) for kind in kinds])
    return [Table(title, header, rows, caption(results), notes)]


def ranges_table(results: Results, year: int) -> Table:
    counted = ("hiv_population", "new_infections", "aids_deaths", "art_need", "on_art")
    lines: list[Line | str] = [
        _("Total population"),
        *map(Line, counted),
        _("Adults"),
        *(Line(indicator, age="15+") for indicator in counted),
        Line("hiv_population", "female", "15+"),
        Line("prevalence", age="15-49"),
        Line("incidence", age="15-49"),
        _("Children"),
        *(Line(indicator, age="0-14") for indicator in counted),
        Line("hiv_pregnant_women"),
        Line("mtct_rate"),
        Line("orphans_aids", age="0-17"),
    ]
    title = _("Plausibility ranges in {year}").format(year=year)
    table = in_one_year(results, title, lines, year)
    if not results.draws:
        advice = _(
            "No ranges have been worked out. Turn them on in the Plausibility ranges editor."
        )
        table = replace(table, notes=[advice, *table.notes])
    return table


SUMMARIES = {
    "hiv_aids": Summary(N_("HIV/AIDS summary"), "total", False, _hiv_aids),
    "inputs": Summary(N_("Summary of inputs"), "total", False, assumption_tables, needs_aim=False),
    "adults": Summary(N_("Adults (15–49) summary"), "adults", False, _adults),
    "children": Summary(N_("Children (0–14) summary"), "children", False, _children),
    "orphans_by_year": Summary(N_("Orphans summary by year"), "orphans", False, _orphans_by_year),
    "orphans_by_age": Summary(N_("Orphans summary by age"), "orphans", True, _orphans_by_age),
    "regional": Summary(
        N_("Regional table"),
        None,
        True,
        lambda results, years: [regional_table(results, years[-1])],
    ),
    "ranges": Summary(
        N_("Ranges summary"), None, True, lambda results, years: [ranges_table(results, years[-1])]
    ),
    "demography": Summary(
        N_("Demographic summary"), "demography", False, _demography, needs_aim=False
    ),
    "impacts": Summary(N_("AIDS impacts summary"), "impacts", False, _impacts),
}
