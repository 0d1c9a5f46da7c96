"""The demographic steps. People with HIV die of other causes and migrate at everyone's rates."""

import numpy as np

from spectrum_py.ages import ADULT, FEMALE, FERTILE, TINY, Array
from spectrum_py.cd4.bands import Bands
from spectrum_py.cd4.people import (
    ADULTS,
    CHILDREN,
    FIRST_YEAR,
    JUST_STARTED,
    LATER_YEARS,
    LONG_ON_ART,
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


def _restaged(table: Array, people: Array) -> Array:
    """`people` are (..., stage, sex, draw)."""
    return (table @ people.reshape(*people.shape[:-2], -1)).reshape(people.shape)


def _a_year_older(children: Array, survival: Array) -> Array:
    older = np.zeros(children.shape)
    np.multiply(children[..., :-1, :], survival[:, 1:ADULT], out=older[..., 1:, :])
    return older


def grow_older(
    before: People, demography: Demography, bands: Bands, nearness: Array | None, t: int
) -> People:
    """Everyone a year older, less deaths from causes other than AIDS. Age 0 is left empty.

    Wide bands need `nearness`: see `WithinBands`.
    """
    survival = demography.survival[t, ..., None]
    children = _a_year_older(before.children, survival)
    on_art = _a_year_older(before.children_on_art, survival)
    for group in (children, on_art):
        group[..., 5, :] = _restaged(_AT_5, group[..., 5, :])

    infected = before.hiv[:, ADULTS]
    surviving = before.adults * bands.mean(survival[:, ADULT + 1 :], infected)
    share = bands.mean(bands.is_last_age, infected)
    if nearness is not None:
        evened = total(surviving, 3) / (total(surviving * nearness, 3) + TINY)
        share = np.minimum(nearness * (share * evened), 1)
    moving = surviving * share
    adults = surviving - moving
    adults[..., 1:, :] += moving[..., :-1, :]

    untreated_at_14 = before.children[..., -1, :].sum(axis=0) * survival[:, ADULT]
    treated_at_14 = _restaged(_AT_15, before.children_on_art[..., -1, :] * survival[:, ADULT])
    adults[UNTREATED, ..., 0, :] += _restaged(_AT_15, untreated_at_14)
    adults[JUST_STARTED, ..., 0, :] += treated_at_14[FIRST_YEAR]
    adults[LONG_ON_ART, ..., 0, :] += treated_at_14[LATER_YEARS]
    return People(
        demography.survivors(before.population, t),
        demography.survivors(before.hiv, t),
        adults,
        children,
        on_art,
        _a_year_older(before.exposed, survival),
    )


def give_birth(people: People, before: People, demography: Demography, t: int) -> Array:
    """Fill age 0 with those who survive other causes. Gives births by mother's age."""
    women = before.population[FEMALE, FERTILE] + people.population[FEMALE, FERTILE]
    births = demography.fertility[t, :, None] / 2 * women
    people.population[:, 0] = demography.newborns(births.sum(axis=0), t)
    return births


def net_migrants(people: People, demography: Demography, t: int) -> Array:
    return np.maximum(demography.migrants[t, ..., None], -MOST_EMIGRATION * people.population)


def resize(people: People, change: Array, bands: Bands) -> Array:
    """Add `change` people, like those already there. Gives the change in people with HIV."""
    growth = change / np.maximum(people.population, TINY)
    with_hiv = people.hiv * growth
    growth += 1
    people.adults *= bands.mean(growth[:, ADULTS], people.hiv[:, ADULTS])
    of_children = np.ascontiguousarray(growth[:, CHILDREN])
    for group in (people.children, people.children_on_art, people.exposed):
        group *= of_children
    people.population += change
    people.hiv += with_hiv
    return with_hiv
