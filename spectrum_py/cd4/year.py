"""One year of the CD4 method, step by step. docs/methods/cd4.md gives the equations."""

from dataclasses import replace

import numpy as np

from spectrum_py.ages import FEMALE, FERTILE, TINY, Array
from spectrum_py.cd4 import ageing, prevalence
from spectrum_py.cd4.adults import infection
from spectrum_py.cd4.adults.art import ArtYear
from spectrum_py.cd4.adults.infection import UNDER_50, Transmission
from spectrum_py.cd4.adults.steps import AdultYear
from spectrum_py.cd4.children import art as child_art
from spectrum_py.cd4.children import steps as child_steps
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
    year_end, with_hiv = plan.model.setup.demography.year_end, t >= plan.first_infections

    year.grow_older_and_survive()
    if not year_end:
        year.migrate()
    year.give_birth()
    if not year_end:
        year.migrate_as_infants()
    if with_hiv:
        year.follow_adults_for_ten_steps()
        year.transmit_to_children()
        year.follow_children()
    if year_end:
        year.migrate()
    year.match_known_population()
    if with_hiv:
        year.count_people_with_hiv()
    return year.people, year.counts


class _Year:
    def __init__(self, before: People, plan: Plan, t: int) -> None:
        self.before, self.plan, self.t, self.model = before, plan, t, plan.model
        self.demography, self.bands = plan.model.setup.demography, plan.model.bands
        # The first year has nobody with HIV. Its arrays are replaced here, and never changed.
        self.counts = Counts(**vars(plan.history[0]))

    def grow_older_and_survive(self) -> None:
        nearness = self.model.within[self.t - 1].nearness if self.model.within else None
        self.people = ageing.grow_older(self.before, self.demography, self.bands, nearness, self.t)
        self.counts.population, self.counts.hiv_population = self.people.population, self.people.hiv

    def migrate(self) -> None:
        migrants = self.counts.migrants = ageing.net_migrants(self.people, self.demography, self.t)
        if not self.demography.year_end:
            migrants[:, 0] = 0
            migrants = migrants * self.demography.migrant_survival[self.t, ..., None]
        self.counts.hiv_net_migration = over_ages(ageing.resize(self.people, migrants, self.bands))

    def give_birth(self) -> None:
        self.counts.births = ageing.give_birth(self.people, self.before, self.demography, self.t)

    def migrate_as_infants(self) -> None:
        """None of them has HIV yet."""
        infants = slice(1)
        self.counts.migrants[:, infants] = self.demography.migrate(
            self.people.population, self.t, infants
        )

    def follow_adults_for_ten_steps(self) -> None:
        people, counts, model, plan, t = self.people, self.counts, self.model, self.plan, self.t
        last = plan.history[t - 1]
        self.eligible = model.eligibility.share(
            t, last.hiv_births, last.hiv_population[FEMALE, FERTILE]
        )
        # Children who turn 15 on ART stay on it.
        treating = plan.treats_adults(t) or plan.treats_children(t - 1)
        self.target = plan.adult_art(t, self._adults_in_need) if treating else None
        uninfected = infection.uninfected_by_sex(self.before)
        self.by_sex = infection.shares_by_sex(uninfected, model.adults.risk_by_sex[t])
        transmission = plan.transmission(t, total(uninfected))
        if (wanted := plan.prevalence(t)) is None:
            adults = self._try_adults(transmission).counts()
        else:
            adults = prevalence.match_prevalence(
                lambda infections: self._try_adults(
                    replace(transmission, given=infections[None] / STEPS)
                ),
                people,
                wanted,
                uninfected=total(uninfected),
                migrants_to_come=self.demography.migrants[t, ..., None]
                if self.demography.year_end
                else None,
                history=plan.history,
            )
        self.adults, people.adults = adults, adults.adults
        people.hiv[:, ADULTS] = adults.with_hiv
        people.population[:, ADULTS] -= adults.aids_deaths + adults.excess_deaths
        counts.excess_deaths = adults.excess_deaths
        counts.infections_by_step = adults.infections_by_step
        counts.exposure_by_step = adults.exposure_by_step
        if adults.art:
            counts.adult_art, counts.art_surplus = adults.art, total(adults.art.surplus.max(axis=0))

    def _adults_in_need(self) -> Array:
        adults = self.people.adults
        return over_ages(total(adults[ON_ART], 3) + total(self.eligible * adults[UNTREATED], 3))

    def _try_adults(self, transmission: Transmission) -> AdultYear:
        model, t, art = self.model, self.t, None
        if self.target:
            recorded = self.plan.records_art(t)
            art = ArtYear(self.target, self.eligible, model.eligibility, model.adults, recorded, t)
        risk = model.within[t].risk if model.within else None
        year = AdultYear(self.people, model.adults, self.bands, risk, art, t)
        year.run(transmission, self.by_sex)
        return year

    def transmit_to_children(self) -> None:
        people, counts, model, t = self.people, self.counts, self.model, self.t
        fertility = self.demography.fertility[t]
        counts.hiv_births = np.minimum(
            model.fertility.births(people, self.before, fertility, t), counts.births
        )
        births, hiv_births = total(counts.births), total(counts.hiv_births)
        coverage = counts.pmtct_coverage = self.plan.pmtct(t, hiv_births, counts.adult_art)
        counts.on_pmtct = total(coverage) * hiv_births
        incidence = model.mothers.incidence(
            people, self.adults.infections[FEMALE, UNDER_50], fertility, t
        )
        infected = model.mothers.transmit(people, births, hiv_births, coverage, incidence, t)
        counts.mothers_infected = infected.mothers_infected

        by_age, shares = over_ages(infected.by_age_and_cause), self.demography.birth_shares[t]
        counts.new_infections = np.zeros(people.hiv.shape)
        counts.new_infections[:, ADULTS] = self.adults.infections
        counts.new_infections[:, :3] = children = child_steps.infect(
            people, by_age, shares, model.children
        )
        # Fewer than worked out, if a cohort has too few children left to infect.
        counts.child_infections = infected.by_age_and_cause * (
            total(children) / (total(by_age) + TINY)
        )

    def follow_children(self) -> None:
        people, counts, rates, t = self.people, self.counts, self.model.children, self.t
        entered = self.model.setup.programmes.cotrimoxazole
        need, covered = child_steps.cotrimoxazole(
            people, self.before, total(counts.hiv_births), entered, rates, t
        )
        counts.cotrimoxazole_need, counts.on_cotrimoxazole = need, need * covered
        target = None
        if self.plan.treats_children(t):
            counts.children_in_care = total(people.children_on_art)
            target = self.plan.child_art(t, people, self.before)
        deaths = child_steps.progress_and_die(people, rates, covered, t)
        if target:
            treated = child_art.treat(people, target, rates, covered, t)
            counts.child_target, counts.children_starting = treated.target, treated.starts
            counts.art_surplus = counts.art_surplus + treated.surplus
            deaths += treated.deaths
        counts.aids_deaths = np.concatenate([deaths, self.adults.aids_deaths], axis=1)
        people.population[:, CHILDREN] -= deaths
        people.hiv[:, CHILDREN] = total(people.children, 3)
        if rates.any_other_infections[t]:
            counts.new_infections[:, CHILDREN] += child_steps.infect_otherwise(people, rates, t)

    def match_known_population(self) -> None:
        """In the years before the projection, each cohort has its known size and its own HIV."""
        setup, people, counts = self.model.setup, self.people, self.counts
        if self.t <= setup.run_up:
            known = setup.known_populations[self.t, ..., None]
            scale = known / (people.population + TINY)
            counts.new_infections = counts.new_infections * scale
            counts.aids_deaths = counts.aids_deaths * scale
            ageing.resize(people, known - people.population, self.bands)

    def count_people_with_hiv(self) -> None:
        people, counts, bands = self.people, self.counts, self.bands
        untreated, infected = people.adults[UNTREATED], people.hiv[:, ADULTS]
        counts.untreated_by_cd4 = over_ages(untreated).swapaxes(0, 1)
        children = total(
            total(people.untreated_children, 4) * self.model.children.eligible[self.t], 3
        )
        adults = bands.share_out(total(untreated * self.eligible, 3), infected)
        counts.art_need = np.concatenate([children, adults], axis=1)
        if self.target or self.plan.treats_children(self.t):
            adults = bands.share_out(total(people.adults[ON_ART], 3), infected)
            counts.on_art = np.concatenate([total(people.children_on_art, 3), adults], axis=1)
            counts.art_need += counts.on_art
        if bands.single:
            counts.adults = people.adults
