"""The cohort-component step: ageing, deaths, migration and births, a year at a time.

People are (sex, age, draw) arrays. Step `t` leads from year `t − 1` to year `t`.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from spectrum_py.ages import FEMALE, FERTILE, Array, split_groups
from spectrum_py.demography.life_table import survival_ratios
from spectrum_py.errors import InputError
from spectrum_py.i18n import _
from spectrum_py.projection import Projection

#: No cohort loses more than this share to emigration in a year, whatever the input asks.
MOST_EMIGRATION = 0.95


def migrants_by_age(projection: Projection) -> Array:
    """(year, sex, age): net migrants, by the age reached at the end of the step."""
    migrants = split_groups(np.moveaxis(projection["migration"], -1, 0), axis=2)
    if projection["population_date"] != "year-end":
        # Half of those who move during the step have a birthday before it ends.
        older = migrants[..., :-1] / 2
        migrants[..., :-1] -= older
        migrants[..., 1:] += older
    return np.ascontiguousarray(migrants)


@dataclass(frozen=True)
class Demography:
    """DemProj's inputs by single age."""

    base_population: Array  # (sex, age)
    survival: Array  # (year, sex, 82), without AIDS
    fertility: Array  # (year, 35): births per woman aged 15 to 49
    birth_shares: Array  # (year, sex)
    migrants: Array  # (year, sex, age): net, by age reached at the end of the step
    #: Populations are for 31 December: migration comes last, so migrants have no deaths or births.
    year_end: bool

    @classmethod
    def of(cls, projection: Projection) -> Demography:
        if not projection["base_population"].any():
            raise InputError(
                _("Base population: it is empty. Enter it under Demography, or use EasyProj.")
            )
        pattern = projection["fertility_pattern"].T
        # Constant within each group, as in Spectrum, so that its files give its births.
        shares = np.repeat(pattern / pattern.sum(axis=1, keepdims=True) / 5, 5, axis=1)
        boys = projection["sex_ratio_at_birth"] / (100 + projection["sex_ratio_at_birth"])
        return cls(
            projection["base_population"],
            survival_ratios(projection),
            shares * projection["total_fertility"][:, None],
            np.stack([boys, 1 - boys], axis=1),
            migrants_by_age(projection),
            projection["population_date"] == "year-end",
        )

    @cached_property
    def migrant_survival(self) -> Array:
        """(year, sex, age). Mid-year migrants face half a year's deaths; infants, a third."""
        if self.year_end:
            return np.ones_like(self.migrants)
        survival = (1 + self.survival[..., :81]) / 2
        survival[..., 0] = (1 + 2 * self.survival[..., 0]) / 3
        return survival

    def survivors(self, people: Array, t: int) -> Array:
        """`people` a year older, less deaths from causes other than AIDS. Age 0 is left empty."""
        survival = self.survival[t, ..., None]
        older = np.zeros(people.shape)
        np.multiply(people[:, :-1], survival[:, 1:81], out=older[:, 1:])
        older[:, 80] += people[:, 80] * survival[:, 81]
        return older

    def newborns(self, births: Array, t: int) -> Array:
        """(sex, draw) alive at the end of the step, from `births` (draw,)."""
        return (self.birth_shares[t] * self.survival[t, :, 0])[:, None] * births

    def migrate(self, people: Array, t: int, ages: slice) -> Array:
        """Add net migrants at `ages` to `people`, in place. Returns those who moved."""
        movers = np.maximum(self.migrants[t, :, ages, None], -MOST_EMIGRATION * people[:, ages])
        people[:, ages] += movers * self.migrant_survival[t, :, ages, None]
        return movers

    def mean_women(self, before: Array, after: Array, movers: Array) -> Array:
        """(35, draw): the mean of the women aged 15 to 49 at the start and the end of the step."""
        women = before[FEMALE, FERTILE] + after[FEMALE, FERTILE]
        if self.year_end:
            women = np.maximum(women - movers[FEMALE, FERTILE], 0)
        return women / 2

    def step(self, before: Array, t: int) -> Array:
        """One year without HIV."""
        people = self.survivors(before, t)
        movers = np.zeros_like(people)
        movers[:, 1:] = self.migrate(people, t, slice(1, None))
        births = self.fertility[t] @ self.mean_women(before, people, movers)
        people[:, 0] = self.newborns(births, t)
        self.migrate(people, t, slice(0, 1))
        return people


def project(demography: Demography) -> Array:
    """(year, sex, age): DemProj's population, without HIV."""
    years = [demography.base_population[..., None]]
    for t in range(1, len(demography.survival)):
        years.append(demography.step(years[-1], t))
    return np.array(years)[..., 0]
