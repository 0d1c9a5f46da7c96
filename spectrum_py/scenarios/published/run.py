"""One run of the CD4 method, as the totals that published figures are set against."""

from functools import cached_property

import numpy as np

from spectrum_py import engine
from spectrum_py.ages import ADULT, FERTILE, TINY, Array
from spectrum_py.projection import Projection

#: How fast people with HIV leave ages 15–49, by years since infection, relative to each other.
#: Only this shape is assumed: each year's level is the run's own.
_LEAVING = np.minimum(1 + np.arange(201) / 3, 5)


class Run:
    """Years are the last axis. Rates are in percent, at ages 15–49."""

    def __init__(self, projection: Projection) -> None:
        self.years = projection.years
        self.outcome = outcome = engine.outcome(projection)

        def by_sex(counts: Array | None, ages: slice) -> Array:
            assert counts is not None
            return counts[:, :, ages, 0].sum(axis=2).T + TINY

        adults, children = slice(ADULT, None), slice(ADULT)
        #: (sex, year)
        self.adults_with_hiv = by_sex(outcome.hiv_population, adults)
        self.adults_in_need = by_sex(outcome.art_need, adults)
        self.children_with_hiv = by_sex(outcome.hiv_population, children).sum(axis=0)
        self.children_in_need = by_sex(outcome.art_need, children).sum(axis=0)
        self.adult_infections = by_sex(outcome.new_infections, adults).sum(axis=0)
        self.mothers_with_hiv = outcome.hiv_births[..., 0].sum(axis=1) + TINY

        people, infected, infections = (
            by_sex(counts, FERTILE).sum(axis=0)
            for counts in (outcome.population, outcome.hiv_population, outcome.new_infections)
        )
        uninfected = np.append(people[0], (people - infected)[:-1])
        self.prevalence, self.incidence = 100 * infected / people, 100 * infections / uninfected
        self._at_risk = uninfected / people

    @cached_property
    def response(self) -> Array:
        """(year, year of infection): `response @ incidence` is `prevalence`, here and nearby."""
        matrix = np.diag(self._at_risk)
        for t in range(1, len(self.years)):
            cohorts, leaving = matrix[t - 1, :t], _LEAVING[t:0:-1]
            lost = self.prevalence[t - 1] + matrix[t, t] * self.incidence[t] - self.prevalence[t]
            level = lost / ((cohorts * leaving) @ self.incidence[:t])
            matrix[t, :t] = cohorts * np.clip(1 - level * leaving, 0, 2)
        return matrix
