"""Tables with an indicator on each row, for chosen years."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from spectrum_py.content.blocks import Cell, Number, Table
from spectrum_py.content.cells import INDENT, decimals_for, with_unit
from spectrum_py.i18n import _
from spectrum_py.indicators import INDICATORS, SEX_LABELS
from spectrum_py.reports.captions import caption, indicator_notes, range_note
from spectrum_py.results import Results


class Line(NamedTuple):
    """One row of results. It is a `Key`, with defaults."""

    indicator: str
    sex: str = "both"
    age: str = "all"

    def label(self, usual_age: str = "all") -> str:
        """Names the sex unless it is both, and the age unless the table has already said it."""
        indicator = INDICATORS[self.indicator]
        parts = [_(indicator.label)]
        if self.sex != "both":
            parts.append(_(SEX_LABELS[self.sex]).lower())
        if self.age not in (usual_age, "all"):
            parts.append(self.age.replace("-", "–"))
        return with_unit(", ".join(parts), indicator.unit)


def spread_years(years: Sequence[int], most: int) -> list[int]:
    """At most `most` round years out of consecutive `years`, ending with the last.

    Up to a third of the years, the earliest, may go unshown: an epidemic is small then.
    """
    for step in (1, 2, 5, 10, 20, 25, 50):
        chosen = [year for year in years if year % step == 0 or year == years[-1]][-most:]
        if chosen[0] - years[0] < max(step, (len(years) + 1) / 3):
            break
    return chosen


def figures(results: Results, line: Line, years: Sequence[int]) -> list[list[Cell]]:
    """The estimate in each year, then any lower and upper bounds. Other years are blank."""
    if not results._has(*line):
        return [[_("n/a")] * len(years)]
    estimate = results.series(*line)
    decimals = decimals_for(estimate, INDICATORS[line.indicator].decimals)
    covered = results.years
    columns = [year - covered.start if year in covered else -1 for year in years]
    return [
        [Number(value, decimals) for value in np.append(row, math.nan)[columns].tolist()]
        for row in (estimate, *(results.bounds(*line) or ()))
    ]


def labelled(label: str, rows: Sequence[Sequence[Cell]]) -> list[list[Cell]]:
    """The rows of `figures`, each led by its label."""
    labels = (label, INDENT + _("lower bound"), INDENT + _("upper bound"))
    return [[name, *row] for name, row in zip(labels, rows, strict=False)]


def notes_on(results: Results, lines: Sequence[Line | str]) -> list[str]:
    notes = indicator_notes(results, (line.indicator for line in lines if isinstance(line, Line)))
    return [*notes, *range_note([results])]


def by_year(
    results: Results,
    title: str,
    lines: Sequence[Line | str],
    years: Sequence[int],
    usual_age: str = "all",
) -> Table:
    """The years across. A string among `lines` is a subheading, already translated."""
    rows: list[list[Cell]] = []
    for line in lines:
        if isinstance(line, str):
            rows.append([line])
        else:
            rows += labelled(line.label(usual_age), figures(results, line, years))
    header = [_("Indicator"), *map(str, years)]
    return Table(title, header, rows, caption(results), notes_on(results, lines))


def in_one_year(results: Results, title: str, lines: Sequence[Line | str], year: int) -> Table:
    """The estimate, with any bounds beside it."""
    header = [_("Indicator"), _("Estimate")]
    if results.draws:
        header += [_("Lower bound"), _("Upper bound")]
    rows: list[list[Cell]] = []
    for line in lines:
        if isinstance(line, str):
            rows.append([line])
        else:
            cells = [row[0] for row in figures(results, line, [year])]
            rows.append([line.label(), *cells, *cells * (len(header) - 1 - len(cells))])
    return Table(title, header, rows, caption(results), notes_on(results, lines))
