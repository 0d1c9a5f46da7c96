"""Sums of an outcome by sex and age group, from which the indicators are read."""

from collections.abc import Callable
from functools import cached_property, lru_cache

import numpy as np

from spectrum_py.ages import FIVE_YEAR_GROUPS, TINY, Array, ages_in
from spectrum_py.impacts import cascade, tuberculosis
from spectrum_py.impacts.orphans import count_orphans
from spectrum_py.impacts.parents import CHILD_AGES
from spectrum_py.projection import Projection
from spectrum_py.results import Outcome

SEXES = ("both", "male", "female")
BROAD_AGES = ("all", "0-14", "15-49", "15+")
ALL_AGES = (*BROAD_AGES, *FIVE_YEAR_GROUPS)
CASCADE_AGES = ("all", "0-14", "15+")
ORPHAN_AGES = ("0-17", "0-14", "0-4", "5-9", "10-14")


@lru_cache(maxsize=64)
def _membership(labels: tuple[str, ...], ages: int) -> Array:
    """(group, age): 1 where the age is in the group."""
    return np.array(
        [[age in span for age in range(ages)] for span in map(ages_in, labels)], dtype=float
    )


def ratio(numerator: Array, denominator: Array, per: float = 100) -> Array:
    """Blank (NaN) where the denominator is zero, or too small to divide by."""
    result = numerator / np.where(denominator > 1e-25, denominator, np.nan)
    result *= per
    return result


def with_both_sexes(by_sex: Array) -> Array:
    return np.concatenate([by_sex[:, :1] + by_sex[:, 1:], by_sex], axis=1)


def by_age_group(people: Array, ages: tuple[str, ...]) -> Array:
    """From (year, sex, single age, draw) to (year, SEXES, `ages`, draw)."""
    groups = _membership(ages, people.shape[2])
    sums = np.empty((len(people), len(SEXES), len(groups), people.shape[-1]))
    np.matmul(groups, people, out=sums[:, 1:])
    np.add(sums[:, 1], sums[:, 2], out=sums[:, 0])
    return sums


class Lacking(Exception):
    """The method, the years projected or the data entered cannot give this indicator."""


class GroupSums:
    """Arrays are (year, sex, age group, draw), with the sexes of SEXES."""

    def __init__(
        self, projection: Projection, outcome: Outcome, spans: tuple[str, ...] = ()
    ) -> None:
        self.projection, self.outcome = projection, outcome
        #: Spans of ages that are wanted beside each indicator's own.
        self.spans = spans
        self._sums: dict[tuple[str, bool], Array] = {}

    def array(self, name: str) -> Array:
        if (array := getattr(self.outcome, name)) is None:
            raise Lacking
        return array

    def count(self, name: str, ages: tuple[str, ...] = ALL_AGES) -> Array:
        """An Outcome array by age group. `ages` is a run of ALL_AGES."""
        first = ALL_AGES.index(ages[0])
        broad = first + len(ages) <= len(BROAD_AGES) and (name, False) not in self._sums
        if (name, broad) not in self._sums:
            groups = BROAD_AGES if broad else ALL_AGES
            self._sums[name, broad] = by_age_group(self.array(name), groups)
        return self._sums[name, broad][:, :, first : first + len(ages)]

    def total(self, name: str, age: str = "all") -> Array:
        """(year, draw), for both sexes."""
        return self.count(name, (age,))[:, 0, 0]

    def input(self, name: str) -> Array:
        """A yearly input, as (year, 1)."""
        return self.projection[name][:, None]

    @cached_property
    def births(self) -> Array:
        return self.outcome.births.sum(axis=1)

    @cached_property
    def hiv_births(self) -> Array:
        return self.outcome.hiv_births.sum(axis=1)

    @cached_property
    def uninfected_before(self) -> Array:
        """The uninfected of a year earlier; in the first year, those not yet infected in it."""
        uninfected = self.count("population") - self.count("hiv_population")
        return np.concatenate([uninfected[:1] + self.count("new_infections")[:1], uninfected[:-1]])

    @cached_property
    def cascade_steps(self) -> dict[str, Array]:
        """The people at each step that has data, over CASCADE_AGES."""
        infected, on_art = (
            self.count(name, BROAD_AGES)[:, 1:, 1::2] for name in ("hiv_population", "on_art")
        )
        steps = {"hiv_population": infected, "on_art": on_art}
        if cascade.has_knowledge(self.projection):
            steps["knowing"] = cascade.knowing_status(self.projection, infected, on_art)
        if cascade.has_suppression(self.projection):
            steps["suppressed"] = cascade.suppressed(self.projection, on_art)
        return {
            name: with_both_sexes(np.concatenate([people.sum(2, keepdims=True), people], axis=2))
            for name, people in steps.items()
        }

    def cascade(self, step: str) -> Array:
        if step not in self.cascade_steps:
            raise Lacking
        return self.cascade_steps[step]

    @cached_property
    def tb_cases(self) -> tuberculosis.Cases:
        names = ("population", "hiv_population", "on_art")
        adults = (self.count(name, ("15+",))[:, 1:, 0] for name in names)
        return tuberculosis.tb_cases(self.projection, *adults)

    @cached_property
    def orphans_by_age(self) -> dict[str, Array]:
        """Each kind of orphan, as (year, age 0 to 17, draw)."""
        return count_orphans(self.projection, self.outcome)

    def orphans(self, kind: str) -> Array:
        return (_membership(ORPHAN_AGES, CHILD_AGES) @ self.orphans_by_age[kind])[:, None]

    @cached_property
    def _survival_with_aids(self) -> Array:
        alive, outcome = self.outcome.population + TINY, self.outcome
        survival = np.empty((*outcome.survival.shape, alive.shape[-1]))
        spared = np.add(alive, outcome.aids_deaths, out=survival[:, :, :81])
        np.divide(alive, spared, out=spared)
        survival[:, :, 81] = survival[:, :, 80]
        survival *= outcome.survival[..., None]
        return survival

    def of_life_table(self, measure: Callable[[Array, int], Array], *, aids: bool) -> Array:
        """A measure of `life_table` by sex; both sexes are weighted by their births."""
        survival = self._survival_with_aids if aids else self.outcome.survival[..., None]
        by_sex = measure(survival, 2)
        boys = self.input("sex_ratio_at_birth") / (100 + self.input("sex_ratio_at_birth"))
        both = boys * by_sex[:, 0] + (1 - boys) * by_sex[:, 1]
        return np.concatenate([both[:, None], by_sex], axis=1)[:, :, None]


class SpanSums(GroupSums):
    """The sums over the spans that `usual` asks for, whatever ages an indicator names."""

    def __init__(self, usual: GroupSums) -> None:
        super().__init__(usual.projection, usual.outcome, usual.spans)
        self._usual = usual

    def count(self, name: str, ages: tuple[str, ...] = ALL_AGES) -> Array:
        if (name, False) not in self._sums:
            self._sums[name, False] = by_age_group(self.array(name), self.spans)
        return self._sums[name, False]

    def orphans(self, kind: str) -> Array:
        return (_membership(self.spans, CHILD_AGES) @ self._usual.orphans_by_age[kind])[:, None]
