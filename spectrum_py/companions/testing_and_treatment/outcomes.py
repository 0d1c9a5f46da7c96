"""What is read off a test-and-treat epidemic: rates, gains and costs, and an age pattern."""

import math
from dataclasses import dataclass

import numpy as np

from spectrum_py.ages import ADULT, FEMALE, MALE, Array, sum_groups
from spectrum_py.companions.model import Assumptions
from spectrum_py.companions.testing_and_treatment.equations import Epidemic, simulate
from spectrum_py.errors import InputError
from spectrum_py.i18n import _
from spectrum_py.indicators.group_sums import ratio
from spectrum_py.projection import Projection

EVERYONE, ADULTS, AGES_15_49 = slice(None), slice(ADULT, None), slice(ADULT, 50)
#: In its first years the age pattern is that of the first case's partners, and no more.
_YEARS_TO_SETTLE = 4


def total(people: Array, ages: slice = EVERYONE) -> Array:
    """(year,), from (year, sex, age)."""
    return people[..., ages].sum(axis=(1, 2))


def yearly_indicators(epidemic: Epidemic) -> dict[tuple[str, str], Array]:
    """(indicator, age) to its value by year, for both sexes."""
    e = epidemic
    people, adults = total(e.population), total(e.population, AGES_15_49)
    return {
        ("population", "all"): people,
        ("hiv_population", "all"): total(e.untreated + e.on_art),
        ("prevalence", "15-49"): ratio(total(e.untreated + e.on_art, AGES_15_49), adults),
        ("untreated_prevalence", "15-49"): ratio(total(e.untreated, AGES_15_49), adults),
        ("incidence", "15+"): ratio(total(e.infections, ADULTS), total(e.susceptible, ADULTS)),
        ("new_infections", "15+"): total(e.infections, ADULTS),
        ("infected_births", "all"): e.infected_births,
        ("deaths", "all"): total(e.deaths),
        ("aids_deaths", "all"): total(e.aids_deaths),
        ("on_art", "all"): total(e.on_art),
        ("tests", "all"): e.tests,
    }


def incidence_by_age(epidemic: Epidemic) -> Array:
    """(year, sex, single age), in percent of the uninfected."""
    return ratio(epidemic.infections, epidemic.susceptible)


def in_age_groups(people: Array) -> Array:
    """(year, sex, 0–4 to 80+), from single ages."""
    groups = sum_groups(people, axis=2)
    return np.dstack([groups[..., :16], groups[..., 16:].sum(axis=2)])


def incidence_by_group(epidemic: Epidemic) -> Array:
    """(year, sex, 15–19 to 80+), in percent of the uninfected."""
    return ratio(in_age_groups(epidemic.infections), in_age_groups(epidemic.susceptible))[..., 3:]


@dataclass(frozen=True)
class Gain:
    """A scenario against the reference, summed from the start of testing to the horizon."""

    infections_averted: float  # at 15+
    deaths_averted: float
    added_art_years: float
    added_tests: float
    added_cost: float
    cost_per_death_averted: float  # NaN where none is averted
    cost_per_infection_averted: float


def gain(inputs: Assumptions, reference: Epidemic, scenario: Epidemic) -> Gain:
    first = inputs.years.start
    period = slice(inputs["testing_start"] - first, inputs["horizon"] - first + 1)
    infections = total(reference.infections - scenario.infections, ADULTS)[period].sum()
    deaths = total(reference.deaths - scenario.deaths)[period].sum()
    art_years = total(scenario.on_art - reference.on_art)[period].sum()
    tests = (scenario.tests - reference.tests)[period].sum()
    cost = art_years * inputs["art_cost"] + tests * inputs["test_cost"]
    per_death, per_infection = (cost / n if n > 0 else math.nan for n in (deaths, infections))
    return Gain(infections, deaths, art_years, tests, cost, per_death, per_infection)


def with_incidence_pattern(projection: Projection, epidemic: Epidemic) -> Projection:
    """The projection with the model's ratios of incidence by age and sex. Its level is its own."""
    by_group = np.nan_to_num(incidence_by_group(epidemic))
    infections, at_risk = epidemic.infections, epidemic.susceptible
    by_sex = ratio(infections[..., AGES_15_49].sum(2), at_risk[..., AGES_15_49].sum(2))
    at_25 = by_group[..., 2:3]
    usable = (at_25 > 0).all(axis=(1, 2)) & (np.arange(len(at_25)) >= _YEARS_TO_SETTLE)
    if not usable.any():
        raise InputError(_("The model has no new infections at 25–29 to take a pattern from"))
    # A projection dates a flow by the end of its step. Years outside take the nearest pattern.
    years = np.array(epidemic.years)[usable] + 1
    nearest = np.abs(years - np.array(projection.years)[:, None]).argmin(axis=1)
    ratios = (by_group[usable] / at_25[usable])[nearest]
    sex_ratio = (by_sex[usable, FEMALE] / by_sex[usable, MALE])[nearest]
    changed = projection.with_values(
        pattern_kind="incidence",
        incidence_ratios=np.moveaxis(ratios, 0, -1),
        incidence_sex_ratio=sex_ratio,
    )
    note = _(
        "From the test-and-treat model (Bacaër, Pretorius and Auvert, 2010), reference scenario, "
        "{first}–{last}. Other years use the nearest pattern."
    ).format(first=years[0], last=years[-1])
    return changed.with_source("incidence_ratios", note).with_source("incidence_sex_ratio", note)


def send_incidence(inputs: Assumptions, projection: Projection) -> Projection:
    return with_incidence_pattern(projection, simulate(inputs, inputs["tested"][0] / 100))
