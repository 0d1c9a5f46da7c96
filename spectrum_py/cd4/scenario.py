"""What drives a scenario's years: the baseline's transmission rate, and changed programmes."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import numpy as np

from spectrum_py.ages import FEMALE, FERTILE, TINY, Array
from spectrum_py.cd4.adults.art import ArtRecord, ArtTarget
from spectrum_py.cd4.adults.infection import Transmission
from spectrum_py.cd4.adults.programme import ELAPSED
from spectrum_py.cd4.children import art as child_art
from spectrum_py.cd4.children.art import ALL_AGES, BY_AGE, ChildTarget
from spectrum_py.cd4.children.mothers import ART
from spectrum_py.cd4.counts import Counts
from spectrum_py.cd4.model import Model
from spectrum_py.cd4.people import CHILDREN, FIRST_YEAR, People, total
from spectrum_py.cd4.plan import Plan
from spectrum_py.cd4.suppression import art_effect
from spectrum_py.projection.changes import Change, in_force

#: Where the baseline has no PMTCT, a target is met with ART begun in pregnancy.
_USUAL_REGIMEN = np.eye(7)[:, 5, None]


class ScenarioPlan(Plan):
    def __init__(
        self, model: Model, history: list[Counts], baseline: list[Counts], responds: bool
    ) -> None:
        """Unless transmission `responds`, adults' incidence is the baseline's."""
        super().__init__(model, history, first_change=0)
        self._baseline, self._responds = baseline, responds

    @cached_property
    def _art_effect(self) -> Array:
        return art_effect(self.model.setup.projection)

    def _change(self, subject: str, t: int) -> Change | None:
        setup = self.model.setup
        return in_force(setup.projection.changes, subject, setup.years[t])

    def _scaling(self, change: Change, t: int) -> bool:
        return change.kind == "scale" and not change.ended_by(self.model.setup.years[t])

    def _coverage(self, change: Change, t: int, measure: Callable[[Counts], Array]) -> Array:
        """The coverage that `change` asks for at the end of the year, as `measure` counts it."""
        years, usual = self.model.setup.years, measure(self._baseline[t])
        if change.ended_by(years[t]):
            return usual
        start = measure(self.history[max(change.first_year - years.start - 1, 0)])
        if change.kind == "hold":
            return start
        wanted = change.on_the_way(start, years[t])
        return np.maximum(wanted, usual) if change.kind == "at_least" else wanted

    def prevalence(self, t: int) -> None:
        return None

    def transmission(self, t: int, uninfected: Array) -> Transmission:
        known, factor = self._baseline[t], 1.0
        if change := self._change("transmission", t):
            year = self.model.setup.years[t]
            if self._scaling(change, t):
                factor = change.value
            elif change.kind in ("target", "at_least"):
                factor = change.on_the_way(1.0, year)
        infections, exposure = factor * known.infections_by_step, known.exposure_by_step
        # Matching a prevalence may have added a few infections at the end of the baseline's year.
        in_steps = total(known.infections_by_step)
        top_up = (total(known.new_infections[:, FERTILE]) - in_steps) / (in_steps + TINY)
        top_up *= t > self.model.setup.run_up  # Before, its infections were rescaled.
        if not self._responds:
            before = self._baseline[t - 1]
            usual = total(before.population[:, FERTILE] - before.hiv_population[:, FERTILE])
            return Transmission(infections * uninfected / (usual + TINY), top_up=top_up)
        # The epidemic's first infections come from outside, when nobody is yet infectious.
        seeded = exposure < 1e-12
        rate = np.where(seeded, 0, infections / (exposure + TINY))
        return Transmission(infections * seeded, rate, float(self._art_effect[t]), top_up)

    def treats_adults(self, t: int) -> bool:
        return super().treats_adults(t) or self._change("adult-art", t) is not None

    def treats_children(self, t: int) -> bool:
        return super().treats_children(t) or self._change("child-art", t) is not None

    def adult_art(self, t: int, need: Callable[[], Array]) -> ArtTarget:
        change = self._change("adult-art", t)
        if change is None:
            return super().adult_art(t, need)
        usual, last = self._baseline[t].adult_art, self.history[t - 1].adult_art
        usual_before = self._baseline[t - 1].adult_art
        if self._scaling(change, t):
            # The cut comes in through its first year, like any fall between two 31 Decembers.
            was = np.where(
                usual_before.on_art[-1] > 0,
                last.on_art[-1] / (usual_before.on_art[-1] + TINY),
                change.value,
            )
            ratio = was + ELAPSED * (change.value - was)
            # What the baseline asked for in vain is asked for again only if nothing has changed.
            number = usual.on_art * ratio + usual.unmet * (np.abs(ratio - 1) < 1e-3)
            starts = min(change.value, 1) * usual.starts
            target = ArtTarget(number, None, None, True, starts, keeps_all_starts=True)
        else:
            start = _adult_coverage(self.history[t - 1])
            coverage = start + ELAPSED * (self._coverage(change, t, _adult_coverage) - start)
            nobody = np.zeros(coverage.shape)
            target = ArtTarget(
                nobody, coverage, coverage, True, usual.starts, counts_eligible_at_end=True
            )
        was_cut = change.kind == "scale" and change.value < 1
        restarting = was_cut and change.last_year == self.model.setup.years[t] - 1
        return replace(target, usual_by_duration=usual.by_duration, restarting=restarting)

    def pmtct(self, t: int, hiv_births: Array, adult_art: ArtRecord) -> Array:
        usual, change = self._baseline[t], self._change("pmtct", t)
        if change is None:
            coverage = super().pmtct(t, hiv_births, adult_art)
            if self._change("adult-art", t):
                # Mothers lose or gain ART as other women do.
                now, usually = _womens_coverage(adult_art), _womens_coverage(usual.adult_art)
                coverage[ART] *= 1 - np.maximum(usually - now, 0) / (usually + TINY)
                gained = np.maximum(now - usually, 0) / (1 - usually + TINY)
                coverage[ART.start] += np.minimum(gained, 1) * np.maximum(1 - total(coverage), 0)
            return coverage
        if self._scaling(change, t):
            served = change.value * usual.pmtct_coverage * total(usual.hiv_births)
            return served / np.maximum(hiv_births, total(served) + TINY)
        mix = usual.pmtct_coverage + TINY * _USUAL_REGIMEN
        return mix / total(mix) * self._coverage(change, t, lambda year: total(year.pmtct_coverage))

    def child_art(self, t: int, people: People, before: People) -> ChildTarget:
        change, usual = self._change("child-art", t), self._baseline[t]
        if change is None:
            return super().child_art(t, people, before)
        nothing = np.zeros(self.model.draws)
        if self._scaling(change, t):
            groups = ALL_AGES if len(usual.child_target) == 1 else BY_AGE
            target = ChildTarget(
                groups, change.value * usual.child_target, nothing, usual.children_starting
            )
            self._move_children(people, change.value * usual.children_in_care, t)
            return target
        coverage = self._coverage(change, t, _child_coverage)
        # Relative to the baseline, whose need and target differ a little from its final counts.
        need = total(self.history[t - 1].art_need[:, CHILDREN])
        usual_need = total(self._baseline[t - 1].art_need[:, CHILDREN])
        treated = _child_coverage(usual) > 0.01
        ratio = treated * coverage * need / (_child_coverage(usual) * usual_need + TINY)
        in_care = np.where(treated, ratio * usual.children_in_care, total(people.children_on_art))
        self._move_children(people, in_care, t)
        number = ratio * total(usual.child_target)
        return ChildTarget(ALL_AGES, number[None], coverage * ~treated, usual.children_starting)

    def _move_children(self, people: People, wanted: Array, t: int) -> None:
        """On or off ART before the year's deaths, so that a change acts in its own year."""
        eligible, on_art = self.model.children.eligible[t], total(people.children_on_art)
        child_art.take_off(people, np.maximum(on_art - wanted, 0) / (on_art + TINY))
        waiting = total(total(people.untreated_children, 4) * eligible)
        chance = np.clip((wanted - on_art) / (waiting + TINY), 0, 1)
        people.children_on_art[FIRST_YEAR] += child_art.put_on(people, eligible * chance)


def _adult_coverage(year: Counts) -> Array:
    """(sex, draw)"""
    return year.adult_art.on_art[-1] / (year.adult_art.need[-1] + TINY)


def _womens_coverage(record: ArtRecord) -> Array:
    """Over the whole year."""
    return total(record.on_art[:, FEMALE]) / (total(record.need[:, FEMALE]) + TINY)


def _child_coverage(year: Counts) -> Array:
    return total(year.on_art[:, CHILDREN]) / (total(year.art_need[:, CHILDREN]) + TINY)
