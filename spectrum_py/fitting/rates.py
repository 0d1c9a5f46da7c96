"""What the small model takes from a projection, and from one run of it by the CD4 method.

Everything is summed to the model's age groups: 15–19 to 45–49, and 50+.
"""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from spectrum_py.ages import ADULT, TINY, Array, sum_groups
from spectrum_py.demography.components import Demography
from spectrum_py.projection import Projection
from spectrum_py.projection.surveillance import Group
from spectrum_py.results import Outcome

STAGES = 7
STEP = 0.5  # years, for progression, deaths and ART
_FIRST_AGES = np.arange(0, 36, 5)  # of each age group, counted from 15
#: Each age group's row in the CD4 method's tables, which have 15–24, 25–34, 35–44 and 45+.
_TABLE_ROW = [0, 0, 1, 1, 2, 2, 3, 3]
_STAGE_TOPS = np.array([999, 500, 350, 250, 200, 100, 50])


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
    art_infectiousness: float
    turnover: float  # a year
    births: Array  # (year, age group under 50): shares
    fertility: Array  # (year, age group under 50, stage)
    art_fertility: Array  # (age group under 50,)

    def until(self, last_year: int) -> "Rates":
        return replace(self, years=range(self.years.start, last_year + 1))


def _by_group(people: Array) -> Array:
    """(year, sex, age from 15) to (year, sex, age group)."""
    return np.add.reduceat(people, _FIRST_AGES, axis=-1)


def _ageing(before: Array, after: Array, sexes: Array) -> Ageing:
    """From people at the end of the year before, and the same people before this year's HIV."""
    arrived = after[..., _FIRST_AGES]
    size = _by_group(before) + TINY
    moved_on = np.append(arrived[..., 1:], np.zeros_like(arrived[..., :1]), axis=-1)
    return Ageing((_by_group(after) - arrived) / size, moved_on / size, arrived[..., 0] * sexes)


def _progression(rates: Array) -> Array:
    from scipy.linalg import expm

    stage = np.arange(STAGES - 1)
    flows = np.zeros((*rates.shape[:2], STAGES, STAGES))
    flows[..., stage, stage], flows[..., stage + 1, stage] = -rates, rates
    return expm(STEP * flows)


def _eligible(threshold: Array) -> Array:
    # As in Spectrum, 200 counts as 250, for those who are eligible by their symptoms.
    return (np.where(threshold == 200, 250, threshold)[:, None] >= _STAGE_TOPS).astype(float)


def _is_percent(projection: Projection) -> NDArray[np.bool_]:
    """(year, sex): whether adult ART was last entered as a percentage."""
    percent, number = (projection[f"cd4_art_{unit}"].T > 0 for unit in ("percent", "number"))
    entered = np.where(percent | number, np.arange(len(percent))[:, None], 0)
    return np.take_along_axis(percent, np.maximum.accumulate(entered), axis=0)


def rates_of(projection: Projection, outcome: Outcome, group: Group) -> Rates:
    """For the years from the group's first infections. `projection` must begin before them."""
    first = group.start_year - projection.first_year
    now, before = slice(first, None), slice(first - 1, -1)
    people, infected, infections, deaths, on_art = (
        getattr(outcome, name)[:, :, ADULT:, 0]
        for name in ("population", "hiv_population", "new_infections", "aids_deaths", "on_art")
    )
    uninfected = people - infected
    # Where the run has nobody with HIV, they age like everyone else.
    trace = 1e-9 * uninfected
    men = group.percent_male
    sexes = np.ones(2) if men is None else np.clip([men / 50, 2 - men / 50], 1e-6, 2)
    infected_ageing = _ageing(
        (infected + trace)[before], (infected + deaths - infections + trace).clip(0)[now], sexes
    )
    # The run gives the group's prevalence to the whole nation, and so to the mothers of a key
    # population's entrants. Theirs is much lower.
    born_infected = (infected + deaths - infections).clip(0)[now, :, 0] * sexes
    apart = group.key_population or group.turnover is not None
    infected_ageing = replace(infected_ageing, entrants=born_infected * (not apart))

    def yearly(name: str) -> Array:
        return np.moveaxis(projection[name], -1, 0)[now]

    older = sum_groups(uninfected[now], axis=2)[..., 7:]
    ratios = yearly("incidence_ratios")
    over_50 = (ratios[..., 7:] * older).sum(-1, keepdims=True) / (
        older.sum(-1, keepdims=True) + TINY
    )
    first_stage = projection["cd4_initial_stage"][:, _TABLE_ROW]

    first_half, second_half, later = projection["cd4_art_mortality"][:, :, _TABLE_ROW].swapaxes(
        0, 1
    )
    first_trend, later_trend = yearly("cd4_art_mortality_trend").T[..., None, None, None]
    early = first_trend * (first_half + second_half) / 2 - later_trend * later
    moves_up = projection["cd4_after_dropout"] == "higher"
    treated, everyone = on_art.sum(axis=2), infected.sum(axis=2) + TINY
    # Numbers on ART are the whole nation's, and do not suit a group of another mix of sexes.
    as_share = _is_percent(projection)[now, None] | (men is not None or apart)

    def by_step(values: Array) -> Array:
        return np.stack([(values[before] + values[now]) / 2, values[now]], axis=1)

    births = sum_groups(outcome.births[now, :, 0], axis=1) + TINY
    factor = projection["cd4_fertility_factor"]
    return Rates(
        years=range(group.start_year, projection.last_year + 1),
        year_end=Demography.of(projection).year_end,
        population=_by_group(uninfected[first - 1]) * sexes[:, None],
        uninfected_ageing=_ageing(uninfected[before], (uninfected + infections)[now], sexes),
        infected_ageing=infected_ageing,
        entrants_on_art=(on_art / (infected + TINY))[now, :, 0],
        age_ratios=np.concatenate([ratios[..., :7], over_50], axis=-1),
        sex_ratios=np.column_stack([np.ones(len(ratios)), yearly("incidence_sex_ratio")]),
        first_stage=first_stage / first_stage.sum(axis=-1, keepdims=True),
        progression=_progression(projection["cd4_progression"][:, _TABLE_ROW]),
        mortality=projection["cd4_mortality"][:, _TABLE_ROW],
        mortality_falls=projection["cd4_untreated_mortality"] == "falls",
        art_mortality=later_trend * later,
        early_art_deaths=-np.expm1(-early),
        art_dropout=1 - (1 - yearly("cd4_art_dropout") / 100) ** STEP,
        stage_after_dropout=np.eye(STAGES)[:, np.maximum(np.arange(STAGES) - moves_up, 0)],
        art_number=by_step(treated) * ~as_share,
        art_share=by_step(treated / everyone) * as_share,
        eligible=_eligible(yearly("cd4_art_threshold")),
        art_priority=projection["cd4_art_priority"] / 100,
        art_infectiousness=0.3,
        turnover=1 / group.turnover.years if group.turnover else 0.0,
        births=births / births.sum(axis=1, keepdims=True),
        fertility=factor
        * yearly("cd4_fertility_by_age")[..., None]
        * projection["cd4_fertility_by_stage"],
        art_fertility=factor * projection["cd4_fertility_on_art"],
    )
