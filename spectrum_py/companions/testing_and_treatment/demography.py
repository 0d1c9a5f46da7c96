"""The test-and-treat model's demography: South Africa's by default, or a projection's."""

import math
from functools import cache

import numpy as np

from spectrum_py.ages import FEMALE, FERTILE, FIVE_YEAR_GROUPS, Array, sum_groups
from spectrum_py.companions.model import Assumptions, Changes
from spectrum_py.demography.components import Demography, project
from spectrum_py.demography.easyproj import easyproj
from spectrum_py.demography.life_table import survival_ratios
from spectrum_py.projection import Projection
from spectrum_py.results import Results

FIRST_YEAR, LAST_YEAR = 1986, 2030


def _vital_rates(projection: Projection, year: int) -> dict[str, Array]:
    at = projection.years.index(year)
    ratios = survival_ratios(projection)[at]
    survival = ratios[:, 1:].copy()
    survival[:, 0] *= ratios[:, 0]  # the paper's first age class contains the whole year's births
    return {"mortality": 1 - survival, "fertility": projection["fertility_pattern"][:, at]}


@cache
def south_africa() -> dict[str, Array]:
    def country(all_cause: bool) -> Projection:
        values = easyproj("ZAF", FIRST_YEAR, LAST_YEAR + 1, all_cause=all_cause)
        return Projection._build("", FIRST_YEAR, LAST_YEAR + 1, {"aim": False, **values})

    # Births are the ones that took place, AIDS or not; mortality is without AIDS.
    actual = Demography.of(country(all_cause=True))
    people = project(actual)
    women = people[:, FEMALE, FERTILE]
    births = (actual.fertility[1:] * (women[:-1] + women[1:]) / 2).sum(axis=1)
    rates = _vital_rates(country(all_cause=False), FIRST_YEAR)
    return {"population": sum_groups(people[0], axis=1), "births": births, **rates}


def take_demography(inputs: Assumptions, results: Results, year: int) -> Changes:
    years = np.arange(year, inputs["last_year"] + 1)
    at = results.years.index(year)
    population = [
        [results.series("population", sex, age)[at] for age in FIVE_YEAR_GROUPS]
        for sex in ("male", "female")
    ]
    observed = np.full(len(years), math.nan)
    if results._has("prevalence", age="15-49"):
        prevalence = results.series("prevalence", age="15-49")
        observed = np.interp(years, results.years, prevalence, left=math.nan, right=math.nan)
    return {
        "first_year": year,
        "population": population,
        **_vital_rates(results.projection, year),
        # A projection dates a flow by the end of its step, and this model by the start.
        "births": np.interp(years + 1, results.years[1:], results.series("births")[1:]),
        "observed_prevalence": observed,
        "observed_deaths": math.nan,
    }
