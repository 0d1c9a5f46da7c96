"""Several projections side by side."""

from collections.abc import Sequence

import numpy as np

from spectrum_py.content.blocks import Cell, Number, Table
from spectrum_py.i18n import _
from spectrum_py.reports.captions import indicator_notes, names_of, range_note
from spectrum_py.reports.tables.indicator_tables import Line, figures, labelled
from spectrum_py.reports.years import headline_year
from spectrum_py.results import Results

_STATE = (
    Line("population"),
    Line("hiv_population"),
    Line("prevalence", age="15-49"),
    Line("new_infections"),
    Line("aids_deaths"),
    Line("on_art"),
    Line("life_expectancy"),
)
_FLOWS = (Line("new_infections"), Line("aids_deaths"))


def comparison_tables(all_results: Sequence[Results]) -> list[Table]:
    """Over the years that all the projections share; none if they share no year."""
    shared = range(
        max(results.years.start for results in all_results),
        min(results.years.stop for results in all_results),
    )
    if not shared:
        return []
    years = sorted({headline_year(shared), shared[-1]})
    return [*(_in_year(all_results, year) for year in years), _totals(all_results, shared)]


def _in_year(all_results: Sequence[Results], year: int) -> Table:
    rows: list[list[Cell]] = []
    notes: list[str] = []
    for name, results in zip(names_of(all_results), all_results, strict=True):
        columns = [figures(results, line, [year]) for line in _STATE]
        measures = range(max(map(len, columns)))
        rows += labelled(
            name, [[column[k % len(column)][0] for column in columns] for k in measures]
        )
        if year == min(each.years[-1] for each in all_results):  # once, under the last table
            own = indicator_notes(results, (line.indicator for line in _STATE))
            notes += [f"{name} — {note}" for note in own]
    title = _("The projections in {year}").format(year=year)
    header = [_("Projection"), *(line.label() for line in _STATE)]
    return Table(title, header, rows, notes=notes + range_note(all_results))


def _totals(all_results: Sequence[Results], years: range) -> Table:
    def total(results: Results, line: Line) -> float:
        if not results._has(*line):
            return np.nan
        first = results.years.index(years[0])
        return float(np.nansum(results.series(*line)[first : first + len(years)]))

    totals = np.array([[total(results, line) for line in _FLOWS] for results in all_results])
    header = [_("Projection"), *(line.label() for line in _FLOWS)]
    notes = [_("Sums of the central estimates.")]
    rows: list[list[Cell]] = [
        [name, *map(Number, row)]
        for name, row in zip(names_of(all_results), totals.tolist(), strict=True)
    ]
    title = _("Totals over {first}–{last}").format(first=years[0], last=years[-1])
    return Table(title, header, rows, notes=notes)
