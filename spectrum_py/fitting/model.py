"""A small model of adults, which runs many transmission curves at once.

It has two sexes, eight age groups and seven CD4 stages, off and on ART. Curves are the last axis.
Infection takes ten steps a year; progression, deaths and ART take two.
"""

from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from spectrum_py.ages import FEMALE, FERTILE, TINY, Array
from spectrum_py.cd4.people import STAGES
from spectrum_py.fitting.rates import STEP, Ageing, Rates
from spectrum_py.results import Outcome

INFECTION_STEPS = 10  # a year
_UNDER_50 = np.s_[:, :7]
#: The CD4 stages of untreated 15-year-olds with HIV. They are few, so an even spread is enough.
_ENTRANT_STAGES = np.array([1, 1, 1, 1, 1, 0, 0]) / 5
_TINY = 1e-12
#: Single precision halves the time, and its error is far below that of the data.
_FLOAT: Any = np.float32


@dataclass(frozen=True)
class Epidemic:
    """Each is (year, curve) unless noted, and is for ages 15–49."""

    uninfected: Array
    infected: Array
    #: New infections, over those who were uninfected a year before.
    incidence: Array
    #: People with HIV who left a key population in the year, and all those who are still alive.
    leavers: Array
    former_members: Array
    #: (year, age group, curve): uninfected women, and those with HIV times their fertility ratio.
    uninfected_women: Array
    fertile_infected_women: Array

    @property
    def prevalence(self) -> Array:
        return self.infected / (self.infected + self.uninfected)


def step_times(rates: Rates) -> Array:
    """When each infection step begins. The middle of 1990 is 1990.5."""
    start = rates.years.start - (0 if rates.year_end else 0.5)
    return start + np.arange(len(rates.years) * INFECTION_STEPS) / INFECTION_STEPS


def simulate(rates: Rates, transmission: Array, imported: Array) -> Epidemic:
    """Both are (infection step, curve): r(t), and a rate of infection that is added to its own."""
    by_year = (len(rates.years), 2, INFECTION_STEPS // 2, -1)
    transmission, imported = (
        (each / INFECTION_STEPS).astype(_FLOAT).reshape(by_year)
        for each in (transmission, imported)
    )
    adults = _Adults(rates, transmission.shape[-1])
    former = _Adults(rates, transmission.shape[-1])
    everyone = (adults, former) if rates.turnover else (adults,)
    counts = []
    for t in range(len(rates.years)):
        at_risk = _total(adults.uninfected)
        for people in everyone:
            people.grow_older(t)
        shares = adults.shares_of_infections(t)
        infections = leavers = np.zeros_like(at_risk)
        for step in range(2):
            leavers = leavers + adults.leave_for(former)
            before = adults.infectious_and_all()
            for people in everyone:
                people.die(t)
                people.progress()
                people.stop_and_start_art(t, step)
                people.die(t)
            new = adults.count_infections(before, step, transmission[t, step], imported[t, step])
            adults.infect(new * shares)
            infections = infections + new
            leavers = leavers + adults.leave_for(former)
        living = _total(adults.uninfected), adults.infected() * _FLOAT(rates.correction[t])
        left = leavers, former.infected() if rates.turnover else leavers
        counts.append((*living, infections / at_risk, *left, *adults.women(t)))
    return Epidemic(*(np.array(each) for each in zip(*counts, strict=True)))


def corrections(rates: Rates, outcome: Outcome) -> Array:
    """(year,): a full run's people with HIV at 15–49, over this model's with the same incidence.

    They are within a few percent of one. They allow for the longer steps, and for the CD4 method's
    options that this model lacks.
    """
    people, infected, infections = (
        each[-len(rates.years) - 1 :, :, FERTILE].sum(axis=(1, 2))
        for each in (outcome.population, outcome.hiv_population, outcome.new_infections)
    )
    force = incidence = infections[1:] / (people - infected)[:-1]
    for _round in range(3):
        imported = np.repeat(force, INFECTION_STEPS, axis=0)
        epidemic = simulate(rates, np.zeros_like(imported), imported)
        force = force * incidence / (epidemic.incidence + TINY)
    return ((infected[1:] + 1e-6) / (epidemic.infected + 1e-6))[:, 0]


def _total(people: Array) -> Array:
    """(curve,): at ages 15–49."""
    cells = people.reshape(-1, people.shape[-1])
    return _counted(len(cells)) @ cells


@cache
def _counted(cells: int) -> Array:
    """One for each cell under age 50. A product with it is several times faster than a sum."""
    return np.tile(np.repeat(np.arange(8) < 7, cells // 16), 2).astype(_FLOAT)


def _by_sex(people: Array) -> Array:
    """(sex, curve): at all ages and stages."""
    return np.ones(8 * STAGES, _FLOAT) @ people.reshape(2, 8 * STAGES, -1)


def _each(rate: Array) -> Array:
    """The same rate for every curve."""
    return rate[..., None].astype(_FLOAT)


class _Adults:
    def __init__(self, rates: Rates, curves: int) -> None:
        self.rates = rates
        self.uninfected = np.repeat(_each(rates.population), curves, axis=-1)
        self.untreated = np.zeros((2, 8, STAGES, curves), _FLOAT)
        # Until ART begins, one column of zeros serves every curve and costs no time.
        self.treated = np.zeros((2, 8, STAGES, 1), _FLOAT)
        self._progression = rates.progression.astype(_FLOAT)
        # New infections are on average half a step old at its end.
        progressed = (rates.progression @ rates.first_stage[..., None])[..., 0]
        self._first_stage = _each((rates.first_stage + progressed) / 2)

    def _art_has_begun(self, t: int) -> bool:
        return bool(self.rates.art_number[: t + 1].any() or self.rates.art_share[: t + 1].any())

    def infected(self) -> Array:
        return _total(self.untreated) + _total(self.treated)

    def infectious_and_all(self) -> Array:
        """(2, curve): people with HIV, weighed by their infectiousness, and all people."""
        untreated, treated = _total(self.untreated), _total(self.treated)
        infectious = untreated + self._art_infectiousness * treated
        return np.array([infectious, _total(self.uninfected) + untreated + treated])

    def grow_older(self, t: int) -> None:
        """A year's ageing, migration and deaths from other causes, all at its start."""
        self._art_infectiousness = _FLOAT(self.rates.art_infectiousness[t])
        rates, before = self.rates, self.infectious_and_all()
        self._treating = self._art_has_begun(t)
        self.uninfected = _aged(self.uninfected, rates.uninfected_ageing, t)
        self.uninfected[:, 0] += _each(rates.uninfected_ageing.entrants[t])
        self.untreated = _aged(self.untreated, rates.infected_ageing, t)
        self.treated = _aged(self.treated, rates.infected_ageing, t)
        entrants = rates.infected_ageing.entrants[t, :, None] * _ENTRANT_STAGES
        on_art = rates.entrants_on_art[t, :, None] * self._treating
        self.untreated[:, 0] += _each(entrants * (1 - on_art))
        self.treated[:, 0] += _each(entrants * on_art)
        self._change_by_ageing = self.infectious_and_all() - before

    def shares_of_infections(self, t: int) -> Array:
        """(sex, age group, curve): each group's infections, for one at ages 15–49."""
        by_age = self.uninfected * _each(self.rates.age_ratios[t])
        by_sex = self.uninfected[_UNDER_50].sum(axis=1) * _each(self.rates.sex_ratios[t])
        by_sex /= by_sex.sum(axis=0) + _TINY
        return by_age * (by_sex / (by_age[_UNDER_50].sum(axis=1) + _TINY))[:, None]

    def die(self, t: int) -> None:
        """Half a step's AIDS deaths."""
        exponent = _each(-STEP / 2 * self.rates.mortality)
        if self._treating:
            if self.rates.mortality_falls:
                exponent = exponent * self.untreated / (self.untreated + self.treated + _TINY)
            self.treated *= _each(np.exp(-STEP / 2 * self.rates.art_mortality[t]))
        self.untreated *= np.exp(exponent)

    def progress(self) -> None:
        self.untreated = self._progression @ self.untreated

    def stop_and_start_art(self, t: int, step: int) -> None:
        if not self._treating:
            return
        rates = self.rates
        on_art = _by_sex(self.treated)
        with_hiv = on_art + _by_sex(self.untreated)
        target = _each(rates.art_number[t, step]) + _each(rates.art_share[t, step]) * with_hiv
        stopping = np.maximum(1 - target / (on_art + _TINY), _FLOAT(rates.art_dropout[t]))
        stopped = self.treated * stopping[:, None, None]
        self.untreated += rates.stage_after_dropout.astype(_FLOAT) @ stopped
        started = self._starting_art(t, np.maximum(target - on_art * (1 - stopping), 0))
        self.untreated -= started
        self.treated = self.treated - stopped + started * _each(1 - rates.early_art_deaths[t])

    def _starting_art(self, t: int, slots: Array) -> Array:
        """Slots go to the eligible, some by risk of death. Any left go evenly to everyone else."""

        def per_person(people: Array) -> Array:
            return (slots / (_by_sex(people) + _TINY))[:, None, None]

        priority = _FLOAT(self.rates.art_priority)
        eligible = self.untreated * _each(self.rates.eligible[t])
        dying = eligible * _each(self.rates.mortality)
        started = eligible * ((1 - priority) * per_person(eligible))
        started += dying * (priority * per_person(dying))
        np.minimum(started, eligible, out=started)
        slots = np.maximum(slots - _by_sex(started), 0)
        others = self.untreated - started
        return started + others * np.minimum(per_person(others), 1)

    def leave_for(self, former: "_Adults") -> Array | float:
        """Half a step's turnover. The uninfected replace leavers. Gives those who left with HIV."""
        if not self.rates.turnover:
            return 0.0
        leaving = _FLOAT(-np.expm1(-STEP / 2 * self.rates.turnover))
        leavers = leaving * (self.untreated + self.treated).sum(axis=2)
        self.uninfected += leavers
        former.untreated += leaving * self.untreated
        former.treated = former.treated + leaving * self.treated
        self.untreated *= 1 - leaving
        self.treated *= 1 - leaving
        return _total(leavers)

    def count_infections(
        self, before: Array, step: int, transmission: Array, imported: Array
    ) -> Array:
        """At ages 15–49, over the infection steps within one step.

        People really age all year long, so ageing counts here only as the year passes.
        """
        steps = len(transmission)
        of_step = (np.arange(steps, dtype=_FLOAT) / steps)[:, None, None]
        still_to_age = 1 - (step + of_step) / 2
        then = before + (self.infectious_and_all() - before) * of_step
        infectious, people = (then - self._change_by_ageing * still_to_age).swapaxes(0, 1)
        per_infectious = transmission / people
        from_earlier = per_infectious * infectious + imported
        uninfected = _total(self.uninfected)
        new = np.zeros_like(uninfected)
        for k in range(steps):
            new += (from_earlier[k] + per_infectious[k] * new) * (uninfected - new)
        return new

    def infect(self, infections: Array) -> None:
        infections = np.minimum(infections, self.uninfected)
        self.uninfected -= infections
        self.untreated += infections[:, :, None] * self._first_stage

    def women(self, t: int) -> tuple[Array, Array]:
        untreated = (self.untreated[FEMALE, :7] * _each(self.rates.fertility[t])).sum(axis=1)
        treated = self.treated[FEMALE, :7].sum(axis=1) * _each(self.rates.art_fertility)
        return self.uninfected[FEMALE, :7].copy(), (untreated + treated) * _FLOAT(
            self.rates.correction[t]
        )


def _aged(people: Array, ageing: Ageing, t: int) -> Array:
    shape = (2, 8, *[1] * (people.ndim - 2))
    older = people * ageing.staying[t].astype(_FLOAT).reshape(shape)
    older[:, 1:] += people[:, :-1] * ageing.moving[t].astype(_FLOAT).reshape(shape)[:, :-1]
    return older
