"""The adult ages that share one mix of CD4 stages and times on ART.

The estimate gives each single age a band of its own. Draws use a few wide bands, for speed.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from spectrum_py.ages import ADULT, AGES, TINY, Array


class Bands:
    """Arrays by age are (..., ages from 15, draw), and arrays by band are (..., band, draw)."""

    def __init__(self, first_ages: Iterable[int]) -> None:
        self.first_ages = np.array(first_ages)
        ages = np.arange(ADULT, AGES)
        self.count = len(self.first_ages)
        #: How many bands cover ages 15–49.
        self.under_50 = int((self.first_ages < 50).sum())
        #: 1 at the ages from which people move to the next band.
        self.is_last_age = np.isin(ages + 1, self.first_ages).astype(float)[:, None]
        self.single = self.count == len(ages)
        self._band_of_age = np.searchsorted(self.first_ages, ages, side="right") - 1
        self._members = (self._band_of_age == np.arange(self.count)[:, None]).astype(float)

    def sum(self, by_age: Array) -> Array:
        return by_age if self.single else self._members @ by_age

    def sum_under_50(self, by_age: Array) -> Array:
        """For an array that stops at age 49."""
        return by_age if self.single else self._members[: self.under_50, : 50 - ADULT] @ by_age

    def mean(self, by_age: Array, people: Array) -> Array:
        """Weighted by `people`."""
        return by_age if self.single else self.sum(by_age * people) / (self.sum(people) + TINY)

    def repeat(self, by_band: Array) -> Array:
        """Each age takes its band's value. The bands may stop at age 49."""
        if self.single:
            return by_band
        return by_band.take(self._band_of_age[self._band_of_age < by_band.shape[-2]], axis=-2)

    def share_out(self, by_band: Array, people: Array) -> Array:
        """Each band's number, divided between its ages as `people` are."""
        return by_band if self.single else self.repeat(by_band / (self.sum(people) + TINY)) * people


SINGLE_AGES = Bands(range(ADULT, AGES))
#: No band spans two age groups of the rates, or age 50. They are narrow where the survivors of
#: infection at birth, who are ill, meet the newly infected.
WIDE_BANDS = Bands((15, *range(17, 25), *range(25, 65, 5), 70))


@dataclass(frozen=True)
class WithinBands:
    """How the ages of a band differ in one year, learnt from the run by single ages."""

    #: For each state and stage, its share in the band's last age, over that of everyone with HIV.
    #: Those who are ill or treated are older than the newly infected.
    nearness: Array
    #: (sex, age, 1): the year's risk of death.
    risk: Array

    @classmethod
    def of(cls, bands: Bands, adults: Array, deaths: Array) -> "WithinBands":
        """`adults` are by single age, at the end of the year."""
        adults = adults + 1e-12
        infected = adults.sum(axis=(0, 1))
        near, everyone = (bands.mean(bands.is_last_age, x) + TINY for x in (adults, infected))
        return cls(near / everyone, deaths / (infected + deaths) + 1e-9)
