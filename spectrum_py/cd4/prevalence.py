"""Finding the year's adult infections that give the prevalence entered."""

from collections.abc import Callable

import numpy as np

from spectrum_py.ages import FERTILE, TINY, Array
from spectrum_py.cd4.adults.infection import UNDER_50
from spectrum_py.cd4.adults.steps import AdultCounts, AdultYear
from spectrum_py.cd4.counts import Counts
from spectrum_py.cd4.people import People, total
from spectrum_py.demography.components import MOST_EMIGRATION

HIGHEST_INCIDENCE = 0.5
#: A first trial this close is put right at the end of the year, and not run again. It moves that
#: share of the year's infections by half a year, and deaths by about 0.1%.
_CLOSE_ENOUGH = 0.15
_MOST_TRIALS = 8


def _expected_deaths(history: list[Counts]) -> Array:
    """Last year's, with their trend."""
    earlier, last = (
        total(year.aids_deaths[:, FERTILE]) + total(year.excess_deaths[:, UNDER_50])
        for year in (history[max(len(history) - 2, 0)], history[-1])
    )
    return last * np.clip(last / (earlier + TINY), 0.7, 1.5)


def match_prevalence(
    trial: Callable[[Array], AdultYear],
    people: People,
    prevalence: Array,
    *,
    uninfected: Array,
    migrants_to_come: Array | None,
    history: list[Counts],
) -> AdultCounts:
    """`trial` runs the year with a number of infections at 15–49, for each draw."""
    population, infected = people.population[:, FERTILE], people.hiv[:, FERTILE]
    most = HIGHEST_INCIDENCE * uninfected
    guess = prevalence * total(population) - total(infected)
    infections = np.clip(guess + (1 - prevalence) * _expected_deaths(history), 0, most)
    for trials in range(1, _MOST_TRIALS + 1):
        year = trial(infections)
        counts = year.counts()
        deaths = (counts.aids_deaths + counts.excess_deaths)[:, UNDER_50]
        alive = population - deaths
        weight = np.ones(alive.shape)
        if migrants_to_come is not None:
            weight += np.maximum(migrants_to_come[:, FERTILE] / (alive + TINY), -MOST_EMIGRATION)
        with_hiv = infected + counts.infections[:, UNDER_50] - deaths
        lacking = total(weight * (prevalence * alive - with_hiv))
        change = lacking / (total(weight * year.pattern[:, UNDER_50]) + TINY)
        change = np.clip(infections + change, 0, most) - infections
        close = (np.abs(change) <= _CLOSE_ENOUGH * infections + 1e-9) & year.can_adjust(change)
        if close.all() or trials == _MOST_TRIALS:
            break
        # Draws that are close run again as they were, so that no draw depends on the others.
        infections = infections + change * ~close
    year.adjust_infections(change * close)
    return year.counts()
