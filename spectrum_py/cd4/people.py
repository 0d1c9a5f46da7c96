"""Who is alive at one time. Every array ends in (sex, age, draw)."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from spectrum_py.ages import ADULT, AGES, Array

#: Steps in an adult's year.
STEPS = 10
#: CD4 stages, from the highest count down. Children aged 5 to 14 use only the first six.
STAGES = 7
#: The first axis of `People.adults`: untreated, then on ART for 0–6, 7–12 and over 12 months.
UNTREATED, JUST_STARTED, LONG_ON_ART = 0, 1, 3
ON_ART = slice(1, None)
#: The first axis of `People.children_on_art`.
FIRST_YEAR, LATER_YEARS = 0, 1
#: Infected at birth, at 0–6 months, at 7–12 months, or later.
ROUTES = 4

ADULTS, CHILDREN = slice(ADULT, None), slice(ADULT)


@dataclass
class People:
    population: Array
    #: Everyone with HIV, by single age. The next three arrays divide them further.
    hiv: Array
    adults: Array  # (4 states, stage, sex, age band, draw); on ART, the stage is that at its start
    children: Array  # untreated: (route, stage, sex, age, draw)
    children_on_art: Array  # (2 durations, stage, sex, age, draw)
    #: Children without HIV whose mothers had it when they were born.
    exposed: Array

    @classmethod
    def without_hiv(cls, population: Array, bands: int, draws: int) -> People:
        return cls(
            np.repeat(population[..., None], draws, axis=-1),
            np.zeros((2, AGES, draws)),
            np.zeros((4, STAGES, 2, bands, draws)),
            np.zeros((ROUTES, STAGES, 2, ADULT, draws)),
            np.zeros((2, STAGES, 2, ADULT, draws)),
            np.zeros((2, ADULT, draws)),
        )


def total(array: Array, kept: int = 1) -> Array:
    """The sum over every axis but the last `kept`. For small arrays it is faster than `sum`."""
    shape = array.shape[array.ndim - kept :]
    rows = array.reshape(-1, math.prod(shape))
    return (_ONES[: len(rows)] @ rows).reshape(shape)


def over_ages(array: Array) -> Array:
    """(..., age, draw) to (..., draw)."""
    return _ONES[: array.shape[-2]] @ array


_ONES = np.ones(4 * STAGES * 2 * AGES)
