"""What one projection gains or loses against another, with ranges from paired draws."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from spectrum_py import engine
from spectrum_py.ages import Array
from spectrum_py.errors import InputError
from spectrum_py.i18n import _, format_years
from spectrum_py.projection.curves import entered_points
from spectrum_py.projection.inputs.epidemic import driving_curve
from spectrum_py.results import COMPARED, Progress, Results

INFECTIONS, DEATHS, CHILD_INFECTIONS, ORPHANS, TREATMENT_YEARS = range(len(COMPARED))


class Difference(NamedTuple):
    base: float
    other: float
    #: The 95% range of `change`, or NaN without draws.
    low: float = math.nan
    high: float = math.nan

    @property
    def change(self) -> float:
        return self.other - self.base

    def times(self, factor: float) -> "Difference":
        return Difference(*(factor * value for value in self))


def with_baseline(results: Results, progress: Progress | None = None, workers: int = 0) -> Results:
    """A scenario's results with those of the same inputs and draws, without its changes."""
    projection = results.projection
    if results.baseline or results.parts or not (projection.changes and projection["aim"]):
        return results
    baseline = engine.run(
        replace(projection, changes=()),
        draws=results.draws,
        seed=results.seed,
        progress=progress,
        workers=workers,
    )
    return replace(results, baseline=baseline)


@dataclass(frozen=True, eq=False)
class Comparison:
    base: Results
    other: Results

    @property
    def is_scenario(self) -> bool:
        return self.other.baseline is self.base

    @cached_property
    def years(self) -> range:
        a, b = self.base.years, self.other.years
        return range(max(a.start, b.start), min(a.stop, b.stop))

    @cached_property
    def _central(self) -> Array:
        """(base or other, year, measure)"""
        return np.array([self._shared(each, _yearly(each)) for each in (self.base, self.other)])

    @cached_property
    def _draws(self) -> Array | None:
        """(year, measure, draw): other less base. Only draws of one seed are pairs."""
        a, b = self.base, self.other
        if a.each_draw is None or b.each_draw is None or (a.draws, a.seed) != (b.draws, b.seed):
            return None
        return self._shared(b, b.each_draw) - self._shared(a, a.each_draw)

    def _shared(self, results: Results, values: Array) -> Array:
        values = np.nan_to_num(values)
        # The years lived on ART in a step are the mean of the numbers at its two ends.
        on_art = values[:, TREATMENT_YEARS]
        values[1:, TREATMENT_YEARS] = (on_art[:-1] + on_art[1:]) / 2
        first = self.years.start - results.years.start
        return values[first : first + len(self.years)]

    @property
    def draws(self) -> int:
        return 0 if self._draws is None else self.other.draws

    @property
    def usual_period(self) -> range:
        """From the first change, or else from the first year in which the results differ."""
        if self.is_scenario:
            first = min(change.first_year for change in self.other.projection.changes)
        else:
            base, other = self._central
            differs = ~np.isclose(base, other, rtol=1e-4, atol=0.5).all(axis=1)
            first = self.years[int(differs.argmax())]
        return range(min(max(first, self.years.start), self.years[-1]), self.years.stop)

    @property
    def ignores_treatment(self) -> bool:
        """Whether treatment differs while both follow one curve, which cannot respond to it."""
        a, b = self.base.projection, self.other.projection
        if a.changes != b.changes or not (a["aim"] and b["aim"]) or a["method"] != b["method"]:
            return False
        curves = [entered_points(each, driving_curve(each)) for each in (a, b)]
        base, other = self._central[..., TREATMENT_YEARS]
        return curves[0] == curves[1] and not np.allclose(base, other, rtol=1e-3, atol=0.5)

    def over(self, period: range, measure: int) -> Difference:
        """Summed over `period`; orphans are counted at its end. Raises InputError."""
        if not period or period[0] not in self.years or period[-1] not in self.years:
            message = _("The period compared must be within {years}.")
            raise InputError(message.format(years=format_years(self.years)))
        counted = period[-1:] if measure == ORPHANS else period
        rows = slice(counted.start - self.years.start, counted.stop - self.years.start)
        base, other = self._central[:, rows, measure].sum(axis=1).tolist()
        if self._draws is None:
            return Difference(base, other)
        low, high = np.percentile(self._draws[rows, measure].sum(axis=0), (2.5, 97.5)).tolist()
        return Difference(base, other, min(low, other - base), max(high, other - base))

    def spending(self, period: range) -> Difference | None:
        """On ART, undiscounted, at one cost for both. None unless a cost is entered."""
        cost = self.other.projection["art_cost"] or self.base.projection["art_cost"]
        return self.over(period, TREATMENT_YEARS).times(cost) if cost else None

    def spending_per_death(self, period: range) -> float:
        """Spent for each death averted, or saved for each death added. NaN if it is neither."""
        spending, deaths = self.spending(period), self.over(period, DEATHS).change
        if spending is None or abs(deaths) < 1 or spending.change * deaths >= 0:
            return math.nan
        return -spending.change / deaths


def _yearly(results: Results) -> Array:
    return np.column_stack([results.series(*key) for key in COMPARED])


def comparisons(all_results: Sequence[Results]) -> list[Comparison]:
    """Each scenario against its baseline, and any other copy against the first projection."""
    plain = [each for each in all_results if not each.projection.changes and not each.parts]
    found = []
    for results in map(with_baseline, all_results):
        if results.baseline:
            found.append(Comparison(results.baseline, results))
        elif any(results is each for each in plain[1:]) and _same_population(plain[0], results):
            found.append(Comparison(plain[0], results))
    return found


def _same_population(a: Results, b: Results) -> bool:
    """A difference means something within one population, and not between two places."""
    year = max(a.years.start, b.years.start)
    if a.projection.country != b.projection.country or year > min(a.years[-1], b.years[-1]):
        return False
    people = (each.series("population")[each.years.index(year)] for each in (a, b))
    return math.isclose(*people, rel_tol=0.02)
