"""The demographic steps. People with HIV die of other causes and migrate at everyone's rates."""

from typing import Any

import numpy as np

from spectrum_py.ages import ADULT, FEMALE, FERTILE, TINY, Array
from spectrum_py.cd4.bands import Bands
from spectrum_py.cd4.people import (
    ADULTS,
    CHILDREN,
    JUST_STARTED,
    LONG_ON_ART,
    ROUTES,
    UNTREATED,
    People,
    total,
)
from spectrum_py.demography.components import MOST_EMIGRATION, Demography


def _as_shares(rows: list[tuple[float, ...]]) -> Array:
    """Rows that say where one stage goes, as a (new stage, old stage) matrix that loses nobody."""
    table = np.array(rows, dtype=float)
    return (table / table.sum(axis=1, keepdims=True)).T


# Both tables are Spectrum's, in percent, as leapfrog publishes them.
#: At age 5, from each CD4 percentage to the six CD4 counts.
_AT_5 = _as_shares(
    [
        (60.84, 18.52, 10.58, 5.56, 1.85, 2.65, 0),
        (33.87, 22.26, 29.35, 9.35, 3.55, 1.61, 0),
        (20.04, 25.62, 36.36, 10.74, 5.79, 1.45, 0),
        (9.50, 16.93, 30.82, 24.97, 14.49, 3.29, 0),
        (3.88, 9.03, 27.59, 25.99, 25.57, 7.93, 0),
        (1.86, 1.86, 9.92, 16.51, 36.35, 33.50, 0),
        (0, 0.14, 0.99, 0.71, 4.96, 93.20, 0),
    ]
)
#: At age 15, from the children's stages to the adults'. The last row is the unused stage.
_AT_15 = _as_shares(
    [
        *[(100, 0, 0, 0, 0, 0, 0)] * 3,
        (0, 100, 0, 0, 0, 0, 0),
        (0, 0, 66.66, 33.34, 0, 0, 0),
        *[(0, 0, 0, 0, 35, 21, 44)] * 2,
    ]
)


#: (adult state × stage, child state × stage). A child's first year on ART becomes 0–6 months.
_TO_ADULT: Any = np.kron(np.eye(4)[:, [*[UNTREATED] * ROUTES, JUST_STARTED, LONG_ON_ART]], _AT_15)
_TO_COUNTS: Any = np.kron(np.eye(ROUTES + 2), _AT_5)


def _restaged(table: Array, people: Array) -> Array:
    """`people` are (state, stage, sex, draw)."""
    return table.dot(people.reshape(table.shape[1], -1)).reshape(-1, *people.shape[1:])


def grow_older(
    before: People, demography: Demography, bands: Bands, nearness: Array | None, t: int
) -> People:
    """Everyone a year older, less deaths from causes other than AIDS. Age 0 is left empty.

    Wide bands need `nearness`: see `WithinBands`.
    """
    survival, infected = demography.survival[t, ..., None], before.hiv[:, ADULTS]
    surviving = before.children * survival[:, 1 : ADULT + 1]
    children = np.zeros(surviving.shape)
    children[..., 1:, :] = surviving[..., :-1, :]
    children[..., 5, :] = _restaged(_TO_COUNTS, surviving[..., 4, :])
    turning_15 = _restaged(_TO_ADULT, surviving[..., -1, :])

    surviving = before.adults * bands.mean(survival[:, ADULT + 1 :], infected)
    if nearness is None:
        adults = np.zeros(surviving.shape)
        adults[..., 1:, :] = surviving[..., :-1, :]
        adults[..., -1, :] += surviving[..., -1, :]
    else:
        in_last_age = bands.sum(bands.is_last_age * survival[:, ADULT + 1 :] * infected)
        moving = surviving * nearness
        moving *= in_last_age / (total(moving, 3) + TINY)
        np.minimum(moving, surviving, out=moving)
        adults = surviving - moving
        adults[..., 1:, :] += moving[..., :-1, :]
    adults[..., 0, :] += turning_15
    population, hiv = (
        demography.survivors(before.population, t),
        demography.survivors(before.hiv, t),
    )
    return People(population, hiv, adults, children)


def give_birth(people: People, before: People, demography: Demography, t: int) -> Array:
    """Fill age 0 with those who survive other causes. Gives births by mother's age."""
    women = before.population[FEMALE, FERTILE] + people.population[FEMALE, FERTILE]
    births = demography.fertility[t, :, None] / 2 * women
    people.population[:, 0] = demography.newborns(total(births), t)
    return births


def net_migrants(people: People, demography: Demography, t: int) -> Array:
    return np.maximum(demography.migrants[t, ..., None], -MOST_EMIGRATION * people.population)


def resize(people: People, change: Array, bands: Bands) -> Array:
    """Add `change` people, like those already there. Gives the change in people with HIV."""
    growth = change / np.maximum(people.population, TINY)
    with_hiv = people.hiv * growth
    growth += 1
    people.adults *= np.ascontiguousarray(bands.mean(growth[:, ADULTS], people.hiv[:, ADULTS]))
    people.children *= np.ascontiguousarray(growth[:, CHILDREN])
    people.population += change
    people.hiv += with_hiv
    return with_hiv
