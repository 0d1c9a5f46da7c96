"""What the small model takes from a projection, and from one run of it by the CD4 method.

Everything is summed to the model's age groups: 15–19 to 45–49, and 50+.
"""

from dataclasses import dataclass, replace

import numpy as np

from spectrum_py.ages import ADULT, TINY, Array, sum_groups
from spectrum_py.cd4.adults.rates import AdultRates, eligible_stage
from spectrum_py.cd4.bands import Bands
from spectrum_py.cd4.coverage import Programmes
from spectrum_py.cd4.people import STAGES, STEPS
from spectrum_py.cd4.suppression import art_effect
from spectrum_py.projection import Projection
from spectrum_py.projection.surveillance import Group
from spectrum_py.results import Outcome, Variation

STEP = 0.5  # years, for progression, deaths and ART
_FIRST_AGES = np.arange(0, 36, 5)  # of each age group, counted from 15
_AGE_GROUPS = Bands((ADULT + _FIRST_AGES).tolist())


@dataclass(frozen=True)
class Ageing:
    """A year's ageing, deaths from other causes and migration. Each is (year, sex, age group)."""

    staying: Array  # the share who are in the same group a year later
    moving: Array  # the share who are in the next one
    entrants: Array  # (year, sex): people who turn 15


@dataclass(frozen=True)
class Rates:
    """Shapes begin (year, sex, age group, CD4 stage), less the axes named as absent."""

    years: range
    #: Whether people are counted on 31 December, and not at mid-year.
    year_end: bool
    population: Array  # no year or stage: the year before the first
    uninfected_ageing: Ageing
    infected_ageing: Ageing
    entrants_on_art: Array  # (year, sex): a share of the entrants with HIV
    age_ratios: Array  # no stage
    sex_ratios: Array  # (year, sex)
    first_stage: Array  # no year
    progression: Array  # (sex, age group, to stage, from stage), over one step
    mortality: Array  # no year
    mortality_falls: bool
    art_mortality: Array  # after the first year on ART
    early_art_deaths: Array  # the extra share who die in that first year
    art_dropout: Array  # (year,): the share who stop in one step
    stage_after_dropout: Array  # (to stage, from stage)
    #: (year, step, sex), at the end of each step: people, and a share of those with HIV. A year
    #: has one or the other.
    art_number: Array
    art_share: Array
    eligible: Array  # (year, stage): 1 or 0
    art_priority: float
    art_infectiousness: Array  # (year,)
    turnover: float  # a year
    births: Array  # (year, age group under 50): shares
    fertility: Array  # (year, age group under 50, stage)
    art_fertility: Array  # (age group under 50,)
    #: (year,): on people with HIV, for what the small model leaves out. See `model.corrections`.
    correction: Array

    def until(self, last_year: int) -> "Rates":
        return replace(self, years=range(self.years.start, last_year + 1))


def _by_group(people: Array) -> Array:
    """(year, sex, age from 15) to (year, sex, age group)."""
    return np.add.reduceat(people, _FIRST_AGES, axis=-1)


def _a_year_older(people: Array) -> Array:
    """(year, sex, age) to (year, sex, age from 15)."""
    older = people[..., ADULT - 1 : -1].copy()
    older[..., -1] += people[..., -1]
    return older


def _ageing(before: Array, survival: Array, sexes: Array) -> Ageing:
    """From people of all ages in the year before, and the survival to each age from 15."""
    after = _a_year_older(before) * survival
    arrived = after[..., _FIRST_AGES]
    size = _by_group(before[..., ADULT:]) + TINY
    moved_on = np.append(arrived[..., 1:], np.zeros_like(arrived[..., :1]), axis=-1)
    return Ageing((_by_group(after) - arrived) / size, moved_on / size, arrived[..., 0] * sexes)


def _by_stage(rates: Array) -> Array:
    """The CD4 method's (..., stage, sex, age group, 1) as (..., sex, age group, stage)."""
    return np.moveaxis(rates[..., 0], -3, -1)


def _progression(leaving: Array) -> Array:
    """From the share who leave each stage in one of the CD4 method's steps."""
    stage = np.arange(STAGES - 1)
    flows = np.zeros((*leaving.shape[:2], STAGES, STAGES))
    flows[..., stage, stage], flows[..., stage + 1, stage] = -leaving, leaving
    return np.linalg.matrix_power(np.eye(STAGES) + flows, round(STEP * STEPS))


def rates_of(projection: Projection, outcome: Outcome, group: Group) -> Rates:
    """For the years from the group's first infections. `projection` must begin before them."""
    first = group.start_year - projection.first_year
    now, before = slice(first, None), slice(first - 1, -1)
    everyone, with_hiv = outcome.population[..., 0], outcome.hiv_population[..., 0]
    without_hiv = everyone - with_hiv
    # The uninfected show how each cohort changes by migration and by deaths from other causes.
    but_for_hiv = (without_hiv + outcome.new_infections[..., 0])[now, :, ADULT:]
    survival = but_for_hiv / (_a_year_older(without_hiv[before]) + TINY)
    uninfected, infected, on_art = (
        each[:, :, ADULT:] for each in (without_hiv, with_hiv, outcome.on_art[..., 0])
    )
    men = group.percent_male
    sexes = np.ones(2) if men is None else np.clip([men / 50, 2 - men / 50], 1e-6, 2)
    # The run gives the group's prevalence to the whole nation, and so to the mothers of those who
    # turn 15. That is far too high for a key population's entrants.
    apart = group.key_population or group.turnover is not None
    # Where the run has nobody with HIV, they age like everyone else.
    infected_ageing = replace(
        _ageing((with_hiv + 1e-9 * everyone)[before], survival, sexes),
        entrants=with_hiv[before, :, ADULT - 1] * survival[..., 0] * sexes * (not apart),
    )

    def yearly(name: str) -> Array:
        return np.moveaxis(projection[name], -1, 0)[now]

    def by_step(values: Array) -> Array:
        return np.stack([(values[before] + values[now]) / 2, values[now]], axis=1)

    adults = AdultRates(projection, Variation.none(len(projection.years)), _AGE_GROUPS)
    on_art_rates = [adults.art_mortality(t) for t in range(first, len(projection.years))]
    first_half, second_half, later = STEPS * _by_stage(np.array(on_art_rates)).swapaxes(0, 1)
    programmes = Programmes.of(projection)
    in_percent = np.column_stack([programmes.male_art.is_percent, programmes.female_art.is_percent])
    # Numbers on ART are the whole nation's, and do not suit a group with another mix of people.
    as_share = in_percent[now, None] | (men is not None or apart)
    treated = on_art.sum(axis=2)
    births = sum_groups(outcome.births[now, :, 0], axis=1) + TINY
    factor = projection["cd4_fertility_factor"]
    return Rates(
        years=range(group.start_year, projection.last_year + 1),
        year_end=projection["population_date"] == "year-end",
        population=_by_group(uninfected[first - 1]) * sexes[:, None],
        uninfected_ageing=_ageing(without_hiv[before], survival, sexes),
        infected_ageing=infected_ageing,
        entrants_on_art=(on_art / (infected + TINY))[now, :, 0],
        age_ratios=_AGE_GROUPS.mean(adults.ratios, uninfected[..., None])[now, ..., 0],
        sex_ratios=adults.risk_by_sex[now, :, 0],
        first_stage=_by_stage(adults.initial_stage),
        progression=_progression(_by_stage(adults.progression)),
        mortality=STEPS * _by_stage(adults.mortality),
        mortality_falls=adults.mortality_falls,
        art_mortality=later,
        early_art_deaths=-np.expm1(later - (first_half + second_half) / 2),
        art_dropout=-np.expm1(-STEP * STEPS * adults.dropout[now]),
        stage_after_dropout=adults.returning[:, -STAGES:],
        art_number=by_step(treated) * ~as_share,
        art_share=by_step(treated / (infected.sum(axis=2) + TINY)) * as_share,
        eligible=np.triu(np.ones((STAGES, STAGES)))[eligible_stage(yearly("cd4_art_threshold"))],
        art_priority=projection["cd4_art_priority"] / 100,
        art_infectiousness=1 - art_effect(projection)[now],
        turnover=1 / group.turnover.years if group.turnover else 0.0,
        births=births / births.sum(axis=1, keepdims=True),
        fertility=factor
        * yearly("cd4_fertility_by_age")[..., None]
        * projection["cd4_fertility_by_stage"],
        art_fertility=factor * projection["cd4_fertility_on_art"],
        correction=np.ones(len(births)),
    )
