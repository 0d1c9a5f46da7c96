"""One year of the CD4 method, step by step. docs/methods/cd4.md gives the equations."""

from dataclasses import replace

import numpy as np

from spectrum_py.ages import FEMALE, FERTILE, TINY, Array
from spectrum_py.cd4 import ageing, prevalence
from spectrum_py.cd4.adults import infection
from spectrum_py.cd4.adults.art import ArtYear
from spectrum_py.cd4.adults.steps import AdultCounts, AdultYear
from spectrum_py.cd4.children import art as child_art
from spectrum_py.cd4.children import steps as child_steps
from spectrum_py.cd4.children.mothers import NEWLY_INFECTED
from spectrum_py.cd4.counts import Counts
from spectrum_py.cd4.people import (
    ADULTS,
    CHILDREN,
    ON_ART,
    STEPS,
    UNTREATED,
    People,
    over_ages,
    total,
)
from spectrum_py.cd4.plan import Plan


def project_year(before: People, plan: Plan, t: int) -> tuple[People, Counts]:
    """From the people of year `t − 1` to those of year `t`, and what happened between."""
    year = _Year(before, plan, t)
    year_end = plan.model.setup.demography.year_end

    year.grow_older_and_survive()
    if not year_end:
        year.migrate(slice(1, None))
    year.give_birth()
    if not year_end:
        year.migrate(slice(0, 1))
    year.infect_treat_and_bury_adults()
    year.transmit_to_children()
    year.treat_and_bury_children()
    if year_end:
        year.migrate(slice(None))
    year.match_known_population()
    return year.people, year.count_people()


class _Year:
    def __init__(self, before: People, plan: Plan, t: int) -> None:
        self.before, self.plan, self.t, self.model = before, plan, t, plan.model
        self.demography, self.bands = plan.model.setup.demography, plan.model.bands
        self.counts = Counts.of_nobody(before.population)

    def grow_older_and_survive(self) -> None:
        nearness = self.model.within[self.t - 1].nearness if self.model.within else None
        self.people = ageing.grow_older(self.before, self.demography, self.bands, nearness, self.t)

    def migrate(self, ages: slice) -> None:
        people, counts = self.people, self.counts
        counts.migrants[:, ages] = ageing.net_migrants(people, self.demography, self.t)[:, ages]
        arriving = counts.migrants * self.demography.migrant_survival[self.t, ..., None]
        if ages.stop == 1:  # No infant has HIV yet.
            people.population[:, ages] += arriving[:, ages]
        else:
            counts.hiv_net_migration = over_ages(ageing.resize(people, arriving, self.bands))

    def give_birth(self) -> None:
        self.counts.births = ageing.give_birth(self.people, self.before, self.demography, self.t)

    def infect_treat_and_bury_adults(self) -> None:
        people, model, plan, t = self.people, self.model, self.plan, self.t
        last = plan.history[t - 1]
        pregnant = self.bands.sum_under_50(last.hiv_births)
        pregnant = pregnant / (self.bands.sum_under_50(last.hiv_population[FEMALE, FERTILE]) + TINY)
        self.eligible = model.eligibility.share(t, pregnant)
        target = None
        if plan.treats_adults(t) or people.adults[ON_ART].any():
            need = total(people.adults[ON_ART], 4) + self.eligible * people.adults[UNTREATED]
            target = plan.adult_art(t, over_ages(total(need, 3)))

        by_sex = infection.uninfected_by_sex(self.before)
        uninfected, women = total(by_sex), infection.womens_share(by_sex, model.adults.sex_ratio[t])
        transmission = plan.transmission(t, uninfected)

        def trial(infections: Array | None = None) -> AdultYear:
            art = (
                ArtYear(target, self.eligible, model.eligibility, model.adults, t)
                if target
                else None
            )
            risk = model.within[t].risk if model.within else 1
            year = AdultYear(people, model.adults, self.bands, risk, art, t)
            given = (
                transmission.given
                if infections is None
                else np.tile(infections / STEPS, (STEPS, 1))
            )
            year.run(replace(transmission, given=given), women)
            return year

        if (wanted := plan.prevalence(t)) is None:
            year = trial()
            adults = year.counts()
        else:
            year, adults = prevalence.match_prevalence(
                trial,
                people,
                wanted,
                uninfected=uninfected,
                migrants_to_come=self.demography.migrants[t, ..., None]
                if self.demography.year_end
                else None,
                history=plan.history,
                within=prevalence.VERY_CLOSE
                if plan.records_exposure(t)
                else prevalence.CLOSE_ENOUGH,
            )
        self._take_adults(adults)

    def _take_adults(self, adults: AdultCounts) -> None:
        people, counts = self.people, self.counts
        people.adults = adults.adults
        infected = people.hiv[:, ADULTS] + adults.infections
        deaths = adults.aids_deaths + adults.excess_deaths
        survivors = np.maximum(infected - deaths, 0)
        people.hiv[:, ADULTS] = self.bands.share_out(total(adults.adults, 3), survivors)
        people.population[:, ADULTS] -= deaths
        counts.new_infections[:, ADULTS] = adults.infections
        counts.aids_deaths[:, ADULTS] = adults.aids_deaths
        counts.excess_deaths = adults.excess_deaths
        counts.infections_by_step = adults.infections_by_step
        counts.exposure_by_step = adults.exposure_by_step
        counts.adult_art = adults.art or counts.adult_art
        counts.art_surplus += total(counts.adult_art.surplus.max(axis=0))

    def transmit_to_children(self) -> None:
        people, counts, mothers, t = self.people, self.counts, self.model.mothers, self.t
        fertility = self.demography.fertility[t]
        counts.hiv_births = np.minimum(
            mothers.births(people, self.before, fertility, t), counts.births
        )
        births, hiv_births = total(counts.births), total(counts.hiv_births)
        counts.pmtct_coverage = self.plan.pmtct(t, hiv_births, counts.adult_art)
        counts.on_pmtct = total(counts.pmtct_coverage) * hiv_births
        incidence = mothers.incidence(people, counts.new_infections[FEMALE, FERTILE], fertility, t)
        infected = mothers.transmit(people, births, hiv_births, counts.pmtct_coverage, incidence, t)
        counts.mothers_infected = infected.mothers_infected

        by_age = child_steps.infect(
            people, infected.by_age, self.demography.birth_shares[t], self.model.children
        )
        counts.new_infections[:, CHILDREN] = by_age
        # Fewer than worked out, if a cohort has too few children left to infect.
        counts.child_infections_by_cause = infected.by_cause * (
            total(by_age) / (total(infected.by_age) + TINY)
        )
        people.exposed[:, 0] = self.demography.newborns(hiv_births, t)
        people.exposed[:, 0] += self.demography.birth_shares[t, :, None] * total(
            infected.by_cause[:, NEWLY_INFECTED]
        )
        np.maximum(people.exposed - by_age, 0, out=people.exposed)

    def treat_and_bury_children(self) -> None:
        people, counts, rates, t = self.people, self.counts, self.model.children, self.t
        programmes = self.model.setup.programmes
        counts.cotrimoxazole_need, on_cotrimoxazole = child_steps.cotrimoxazole(
            people, self.before, total(counts.hiv_births), programmes.cotrimoxazole, rates, t
        )
        counts.on_cotrimoxazole = counts.cotrimoxazole_need * on_cotrimoxazole
        counts.children_in_care = total(people.children_on_art)
        treating = self.plan.treats_children(t)
        if treating:
            target, surplus = self.plan.child_art(t, people, self.before)
            counts.art_surplus += surplus
        deaths = child_steps.progress_and_die(people, rates, on_cotrimoxazole, t)
        if treating:
            on_art, counts.child_target = child_art.treat(
                people, target, rates, on_cotrimoxazole, t
            )
            deaths += on_art
        counts.aids_deaths[:, CHILDREN] = deaths
        people.population[:, CHILDREN] -= deaths
        people.hiv[:, CHILDREN] = total(people.children, 3) + total(people.children_on_art, 3)
        if rates.other_infections[t].any():
            counts.new_infections[:, CHILDREN] += child_steps.infect_otherwise(people, rates, t)

    def match_known_population(self) -> None:
        """In the years before the projection, each cohort has its known size and its own HIV."""
        setup, people, counts = self.model.setup, self.people, self.counts
        if self.t <= setup.run_up:
            known = setup.known_populations[self.t, ..., None]
            scale = known / (people.population + TINY)
            counts.new_infections *= scale
            counts.aids_deaths *= scale
            ageing.resize(people, known - people.population, self.bands)

    def count_people(self) -> Counts:
        people, counts, bands = self.people, self.counts, self.bands
        counts.population, counts.hiv_population = people.population, people.hiv
        counts.exposed_uninfected = people.exposed
        if bands.single:
            counts.adults = people.adults
        untreated, infected = people.adults[UNTREATED], people.hiv[:, ADULTS]
        counts.untreated_by_cd4 = over_ages(untreated).swapaxes(0, 1)
        counts.on_art[:, ADULTS] = bands.share_out(total(people.adults[ON_ART], 3), infected)
        counts.on_art[:, CHILDREN] = total(people.children_on_art, 3)
        counts.art_need[:, ADULTS] = bands.share_out(total(untreated * self.eligible, 3), infected)
        counts.art_need[:, CHILDREN] = total(
            people.children * self.model.children.eligible[self.t], 3
        )
        counts.art_need += counts.on_art
        return counts
