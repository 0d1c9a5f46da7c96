"""Who is alive at one time. Every array ends in (sex, age, draw)."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from spectrum_py.ages import ADULT, AGES, Array

#: Steps in an adult's year.
STEPS = 10
#: CD4 stages, from the highest count down. Children aged 5 to 14 use only the first six.
STAGES = 7
#: The first axis of `People.adults`: untreated, then on ART for 0–6, 7–12 and over 12 months.
UNTREATED, JUST_STARTED, LONG_ON_ART = 0, 1, 3
ON_ART = slice(1, None)
#: The first axis of `People.children`: untreated, by whether they were infected at birth, at 0–6
#: months, at 7–12 months or later; then in their first year on ART, and in later years.
ROUTES = 4
#: The first axis of `People.children_on_art`.
FIRST_YEAR, LATER_YEARS = 0, 1

ADULTS, CHILDREN = slice(ADULT, None), slice(ADULT)


@dataclass
class People:
    population: Array
    #: Everyone with HIV, by single age. The next two arrays divide them further.
    hiv: Array
    adults: Array  # (4 states, stage, sex, age band, draw); on ART, the stage is that at its start
    children: Array  # (6 states, stage, sex, age, draw)

    @classmethod
    def without_hiv(cls, population: Array, bands: int, draws: int) -> People:
        return cls(
            np.repeat(population[..., None], draws, axis=-1),
            np.zeros((2, AGES, draws)),
            np.zeros((4, STAGES, 2, bands, draws)),
            np.zeros((ROUTES + 2, STAGES, 2, ADULT, draws)),
        )

    @property
    def untreated_children(self) -> Array:
        return self.children[:ROUTES]

    @property
    def children_on_art(self) -> Array:
        return self.children[ROUTES:]


# One run is some 15,000 calls of numpy on small arrays, so the cost of a call is what counts. These
# two sums are products with a row of ones, which takes a third of the time of `sum`.


@cache
def _as_rows(shape: tuple[int, ...], kept: int) -> tuple[Array, tuple[int, int], tuple[int, ...]]:
    rows, left = math.prod(shape[:-kept]), shape[-kept:]
    return np.ones(rows), (rows, math.prod(left)), left


def total(array: Array, kept: int = 1) -> Array:
    """The sum over every axis but the last `kept`."""
    ones, rows, left = _as_rows(array.shape, kept)
    sums = ones.dot(array if array.ndim == 2 and kept == 1 else array.reshape(rows))
    return sums if kept == 1 else sums.reshape(left)


@cache
def _along_ages(shape: tuple[int, ...]) -> tuple[Array, tuple[int, ...]]:
    return np.ones(shape[-2]), (*shape[:-2], shape[-1])


def over_ages(array: Array) -> Array:
    """(..., age, draw) to (..., draw)."""
    ones, left = _along_ages(array.shape)
    return array.reshape(-1, len(ones)).dot(ones).reshape(left) if left[-1] == 1 else ones @ array


def weighted_total(weights: Array, array: Array) -> Array:
    """(draw,). `weights` have the shape of one draw."""
    return weights.reshape(-1).dot(array.reshape(weights.size, -1))
