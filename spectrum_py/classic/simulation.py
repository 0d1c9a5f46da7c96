"""The yearly step of the classic method (AIM 4 manual, chapter VI)."""

import numpy as np

from spectrum_py.ages import ADULT, AGES, FEMALE, FERTILE, TINY, Array
from spectrum_py.classic import infections
from spectrum_py.classic.infected import ON_ART, Infected
from spectrum_py.classic.parameters import Parameters
from spectrum_py.classic.treatment import give_art
from spectrum_py.demography.components import Demography

INFANTS, CHILDREN, ADULTS = slice(0, 1), slice(0, ADULT), slice(ADULT, None)
AGED_1_UP, AGED_15_49 = slice(1, None), slice(15, 50)
# An antibody test tells nothing before 18 months: none of those aged 0, half of those aged 1.
_DIAGNOSED_BY_ANTIBODY = np.array([0, 0.5, *[1] * 13])[:, None]


class Simulation:
    """Runs on creation. Its arrays are (simulated year, sex, age, draw) unless noted.

    Up to and including the projection's first year, the population is fixed at the base
    population. That dates the infections of an older epidemic and estimates the first flows.
    """

    def __init__(self, demography: Demography, parameters: Parameters) -> None:
        self.demography, self.parameters = demography, parameters
        years, draws = parameters.curve.shape
        self._infected = Infected(draws)
        self._base = np.repeat(demography.base_population[..., None], draws, axis=-1)
        self._any_hiv = False
        (
            self.population,
            self.movers,
            self.hiv_population,
            self.new_infections,
            self.aids_deaths,
            self.aids_cases,
            self.on_art,
            self.art_need,
            self.new_art_need,
        ) = (np.zeros((years, 2, AGES, draws)) for _ in range(9))
        self.births, self.hiv_births = np.zeros((2, years, 35, draws))  # by mother's age
        self.on_pmtct = np.zeros((years, draws))
        #: (year, draw): the people with HIV at 15–49 that a prevalence curve asks for.
        self.wanted = np.zeros((years, draws))
        for t in range(years):
            self._project_year(t)

    def _project_year(self, t: int) -> None:
        self._any_hiv = self._any_hiv or bool(self.parameters.curve[t].any())
        self._age_and_migrate(t)
        if self._any_hiv:
            self._treat_adults(t)
            self._aids_deaths(t, ADULTS)
            self._infect_adults(t)
        self._give_birth(t)
        if self._any_hiv:
            self._treat_children(t)
            self._aids_deaths(t, CHILDREN)
            self._count(t)

    def _is_fixed(self, t: int) -> bool:
        return t <= self.parameters.run_up

    def population_before(self, t: int) -> Array:
        return self._base if self._is_fixed(t) else self.population[t - 1]

    def _age_and_migrate(self, t: int) -> None:
        """People with HIV age, die of other causes and migrate at everyone's rates."""
        year = self.parameters.input_year[t]
        people = self.population[t]
        people[:] = self.demography.survivors(self.population_before(t), year)
        stayed = people[:, AGED_1_UP] + TINY
        self.movers[t, :, AGED_1_UP] = self.demography.migrate(people, year, AGED_1_UP)
        if self._any_hiv:
            survival = self.demography.survival[year, ..., None]
            self._infected.grow_older(survival, people[:, AGED_1_UP] / stayed)
        if self._is_fixed(t):
            self._fix_at_base(t, AGED_1_UP)

    def _fix_at_base(self, t: int, ages: slice) -> None:
        """Scale each age to the base population, which is net of AIDS deaths, at its prevalence."""
        infected, base = self._infected.people[:, :, ages], self._base[:, ages]
        people = self.population[t, :, ages]
        infected *= base / (np.maximum(people - infected[0], people / 2) + TINY)
        people[:] = base

    def _treat_adults(self, t: int) -> None:
        parameters, adults = self.parameters, self._infected.people[:, :, ADULTS]
        self.new_art_need[t] = self._infected.people[1]
        if parameters.art.values[t] or adults[ON_ART].any():
            self.aids_deaths[t, :, ADULTS], self.art_need[t, :, ADULTS] = give_art(
                adults, parameters.art, t, parameters.art_mortality[t]
            )
        else:
            np.add(adults[0], adults[1], out=self.art_need[t, :, ADULTS])

    def _aids_deaths(self, t: int, ages: slice) -> None:
        deaths, people = self.aids_deaths[t, :, ages], self.population[t, :, ages]
        deaths += self._infected.die(ages)
        if not self._is_fixed(t):
            np.maximum(people - deaths, 0, out=people)
        np.minimum(self._infected.total(ages), people, out=self.hiv_population[t, :, ages])

    def _infect_adults(self, t: int) -> None:
        parameters = self.parameters
        infected = self.hiv_population[t, :, ADULTS]
        uninfected = self.population[t, :, ADULTS] - infected
        total = self._infections_at_15_49(t)
        ratios = parameters.age_ratios[t], parameters.sex_ratios[t]
        if parameters.ratios_of_prevalence:
            new = infections.by_prevalence_ratios(total, uninfected, infected, *ratios)
        else:
            new = infections.by_incidence_ratios(total, uninfected, *ratios)
        self._infected.infect(ADULTS, new, parameters.adult_schedule)
        self.new_infections[t, :, ADULTS] = new
        infected += new

    def _infections_at_15_49(self, t: int) -> Array:
        parameters = self.parameters

        def total(people: Array) -> Array:
            return people[:, AGED_15_49].sum(axis=(0, 1))

        if not parameters.by_prevalence:
            infected_before = total(self.hiv_population[t - 1]) if t else 0
            return parameters.curve[t] * (total(self.population_before(t)) - infected_before)
        wanted = parameters.curve[t] * total(self.population[t])
        if parameters.art_effect:
            wanted += parameters.art_effect * total(self._infected.people[ON_ART])
        self.wanted[t] = wanted
        return np.maximum(wanted - total(self.hiv_population[t]), 0)

    def _give_birth(self, t: int) -> None:
        demography, year = self.demography, self.parameters.input_year[t]
        people, before = self.population[t], self.population_before(t)
        # A fixed population has had no migrants, so none are to be left out.
        movers = 0 * self.movers[t] if self._is_fixed(t) else self.movers[t]
        women = demography.mean_women(before, people, movers)
        np.multiply(women, demography.fertility[year, :, None], out=self.births[t])
        infected_infants = self._mother_to_child(t) if self._any_hiv else None

        people[:, 0] = demography.newborns(self.births[t].sum(axis=0), year)
        stayed = people[:, INFANTS] + TINY
        self.movers[t, :, INFANTS] = demography.migrate(people, year, INFANTS)
        if infected_infants is not None:
            self.new_infections[t, :, 0] = demography.birth_shares[year, :, None] * infected_infants
            alive = (
                demography.newborns(infected_infants, year)[:, None] * people[:, INFANTS] / stayed
            )
            self._infected.infect(INFANTS, alive, self.parameters.child_schedule)
        if self._is_fixed(t):
            self._fix_at_base(t, INFANTS)

    def _mother_to_child(self, t: int) -> Array:
        """Record the births to mothers with HIV. Returns the infants infected, by draw."""
        parameters, births = self.parameters, self.births[t]
        women = self.population[t, FEMALE, FERTILE]
        infected = self.hiv_population[t, FEMALE, FERTILE]
        prevalence = (infected + self.hiv_population[max(t - 1, 0), FEMALE, FERTILE]) / (
            women + self.population_before(t)[FEMALE, FERTILE] + TINY
        )
        # Fertility relative to that of uninfected women: of those with HIV, then of all.
        with_hiv = prevalence * parameters.fertility_ratio
        everyone = 1 - prevalence + with_hiv
        if parameters.fertility_excludes_hiv:
            births *= everyone
        if parameters.births_shortcut:
            self.hiv_births[t] = births * infected.sum(axis=0) / (women.sum(axis=0) + TINY)
        else:
            self.hiv_births[t] = births * with_hiv / everyone
        mothers = self.hiv_births[t].sum(axis=0)
        treated = self.on_pmtct[t] = np.minimum(parameters.pmtct.slots(t, mothers), mothers)
        return (
            mothers - treated
        ) * parameters.transmission + treated * parameters.transmission_with_pmtct

    def _treat_children(self, t: int) -> None:
        parameters, children = self.parameters, self._infected.people[:, :, CHILDREN]
        diagnosed = None if parameters.early_diagnosis else _DIAGNOSED_BY_ANTIBODY
        self.new_art_need[t, :, 0] = children[0, :, 0] + children[1, :, 0]
        if parameters.child_art.values[t] or children[ON_ART].any():
            self.aids_deaths[t, :, CHILDREN], self.art_need[t, :, CHILDREN] = give_art(
                children, parameters.child_art, t, parameters.child_art_mortality[t], diagnosed
            )
        else:
            window = children[0] + children[1]
            self.art_need[t, :, CHILDREN] = window if diagnosed is None else window * diagnosed
        if coverage := parameters.cotrimoxazole[t]:
            spared = children[0] * (coverage * (1 - parameters.cotrimoxazole_mortality))
            children[0] -= spared
            children[1] += spared

    def _count(self, t: int) -> None:
        self.aids_cases[t] = self._infected.people[1]
        self.on_art[t] = self._infected.people[ON_ART]
