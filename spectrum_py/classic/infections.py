"""Sharing the year's adult infections between sexes and ages.

People are (sex, age 15 to 80+, draw). `total` is the new infections at 15–49, by draw.
"""

import numpy as np

from spectrum_py.ages import TINY, Array

UNDER_50, GROUPS_UNDER_50 = slice(0, 35), slice(0, 7)
_GROUP_OF_AGE = np.arange(66) // 5
_GROUPS = np.equal.outer(np.arange(14), _GROUP_OF_AGE).astype(float)


def by_incidence_ratios(
    total: Array, uninfected: Array, age_ratios: Array, sex_ratios: Array
) -> Array:
    at_risk = uninfected * age_ratios
    by_sex = uninfected[:, UNDER_50].sum(axis=1) * sex_ratios
    by_sex *= total / (by_sex.sum(axis=0) + TINY)
    at_risk *= (by_sex / (at_risk[:, UNDER_50].sum(axis=1) + TINY))[:, None]
    return _capped(at_risk, total, uninfected)


def by_prevalence_ratios(
    total: Array, uninfected: Array, infected: Array, age_ratios: Array, sex_ratios: Array
) -> Array:
    """Each group gets the infections that it needs to reach its ratio, scaled to `total`."""
    negative, positive = _GROUPS @ uninfected, _GROUPS @ infected
    population = negative + positive
    by_sex = population[:, GROUPS_UNDER_50].sum(axis=1) * sex_ratios
    by_sex *= (positive[:, GROUPS_UNDER_50].sum(axis=(0, 1)) + total) / (by_sex.sum(axis=0) + TINY)
    wanted = population * age_ratios
    wanted *= (by_sex / (wanted[:, GROUPS_UNDER_50].sum(axis=1) + TINY))[:, None]
    needed = np.maximum(wanted - positive, 0)
    needed *= np.minimum(total / (needed[:, GROUPS_UNDER_50].sum(axis=(0, 1)) + TINY), 1)
    incidence = needed / (negative + TINY)
    return _capped(uninfected * incidence.take(_GROUP_OF_AGE, axis=1), total, uninfected)


def _capped(infections: Array, total: Array, uninfected: Array) -> Array:
    """No age gets more infections than it has uninfected people; the others take the rest."""
    np.minimum(infections, uninfected, out=infections)
    short = total - infections[:, UNDER_50].sum(axis=(0, 1))
    if (short > 1e-9 * total).any():
        room = (uninfected - infections)[:, UNDER_50]
        infections[:, UNDER_50] += room * np.clip(short / (room.sum(axis=(0, 1)) + TINY), 0, 1)
    return infections
