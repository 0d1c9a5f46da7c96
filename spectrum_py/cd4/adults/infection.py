"""New adult infections: how many in each step, and who gets them."""

from dataclasses import dataclass

import numpy as np

from spectrum_py.ages import ADULT, AGES, FERTILE, TINY, Array
from spectrum_py.cd4.bands import Bands
from spectrum_py.cd4.people import ADULTS, ON_ART, STEPS, UNTREATED, People, over_ages, total

UNDER_50 = slice(50 - ADULT)

# Everyone turns a year older before the first step. So in step k, 1 − k/10 of those now aged 15
# are really still 14, and as many of those aged 50 are still 49.
_AGES = np.arange(ADULT, AGES)[:, None]
_IN_AGE_RANGE = (_AGES < 50).astype(float)
_NOT_YET_AGED = (_AGES == 50).astype(float) - (_AGES == ADULT)


@dataclass(frozen=True)
class Transmission:
    """One year's infections at 15–49. In each step they are `given + rate × exposure`."""

    #: (step, draw), or (1, draw) if every step has as many.
    given: Array
    #: The transmission rate r, per year: (step, draw). None where incidence is an input.
    rate: Array | None = None
    #: ω, the fall in infectiousness on ART. None where exposure need not be worked out.
    art_effect: float | None = None
    #: (draw,): added at the end of the year, as a share of the steps' infections.
    top_up: Array | None = None


class Exposure:
    """A step's infections if the transmission rate is 1: S · (U + (1 − ω)·A) / N / 10."""

    def __init__(self, people: People, bands: Bands, art_effect: float) -> None:
        infected = people.hiv[:, ADULTS]
        uninfected = people.population[:, ADULTS] - infected
        self._uninfected = total(uninfected * _IN_AGE_RANGE)
        self._uninfected_edge = total(uninfected * _NOT_YET_AGED)
        self._counted = (bands.first_ages < 50)[:, None]
        self._counted_edge = bands.mean(_NOT_YET_AGED, infected)
        self._art_effect = art_effect

    def in_step(self, step: int, adults: Array, infected_so_far: Array | float) -> Array:
        not_yet = 1 - step / STEPS
        counted = self._counted + not_yet * self._counted_edge
        untreated = total(total(adults[UNTREATED], 3) * counted)
        treated = total(total(adults[ON_ART], 3) * counted)
        uninfected = self._uninfected - infected_so_far
        everyone = uninfected + not_yet * self._uninfected_edge + untreated + treated
        infectious = untreated + (1 - self._art_effect) * treated
        return uninfected * infectious / np.maximum(everyone, TINY) / STEPS


def uninfected_by_sex(people: People) -> Array:
    """(sex, draw), at 15–49."""
    return over_ages(people.population[:, FERTILE] - people.hiv[:, FERTILE])


def shares_by_sex(uninfected: Array, relative_risk: Array) -> Array:
    """(sex, 1, draw): of the infections at 15–49, given the `uninfected` a year before."""
    at_risk = uninfected * relative_risk
    return (at_risk / (total(at_risk) + TINY))[:, None]


def by_sex_and_age(uninfected: Array, ratios: Array, shares: Array, expected: Array) -> Array:
    """(sex, age from 15, draw): the infections that go with each one at 15–49.

    `expected`, the year's number, allows for the uninfected becoming fewer where risk is high.
    """
    at_risk = uninfected * ratios
    # On average, a step begins when 0.45 of the year has passed.
    force = shares * (0.45 * expected) / (_IN_AGE_RANGE.T @ at_risk + TINY)
    at_risk /= 1 + force * ratios
    at_risk *= shares / (_IN_AGE_RANGE.T @ at_risk + TINY)
    return np.minimum(at_risk, uninfected / (expected + TINY))


def most_infections(uninfected: Array, pattern: Array) -> Array:
    """(draw,): the number at 15–49 that leaves nobody uninfected at some age."""
    return 1 / ((pattern / (uninfected + TINY)).max(axis=(0, 1)) + TINY)
