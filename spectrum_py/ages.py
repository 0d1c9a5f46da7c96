"""Sexes, ages and age groups, and the smooth split of groups into single ages."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

MALE, FEMALE = 0, 1
TINY = 1e-30  # added to a divisor that may be zero
AGES = 81  # 0 to 79, and 80+
ADULT = 15
FERTILE = slice(15, 50)
FIVE_YEAR_GROUPS = (*(f"{age}-{age + 4}" for age in range(0, 80, 5)), "80+")
GROUP_OF_AGE = np.arange(AGES) // 5


def sum_groups(single: Array, axis: int = 0) -> Array:
    """Sum single ages into five-year groups; age 80+ is a group by itself."""
    return np.add.reduceat(single, np.arange(0, single.shape[axis], 5), axis=axis)


@cache
def _smoothest_split(groups: int) -> Array:
    """(5 × groups, groups): least squared second differences, given each group's total."""
    ages = 5 * groups
    curvature = np.diff(np.eye(ages), 2, axis=0)
    totals = np.repeat(np.eye(groups), 5, axis=1)
    system = np.block([[curvature.T @ curvature, totals.T], [totals, np.zeros((groups, groups))]])
    return np.linalg.inv(system)[:ages, ages:]


def split_groups(groups: Array, axis: int = 0) -> Array:
    """Split five-year groups into single ages, keeping each group's total and its sign.

    17 groups give 81 ages, since the last is open; any other number gives five ages each.
    """
    values = np.moveaxis(np.asarray(groups, dtype=float), axis, -1)
    closed = values[..., :16] if values.shape[-1] == 17 else values
    smooth = (closed @ _smoothest_split(closed.shape[-1]).T).reshape(*closed.shape, 5)
    weights = np.maximum(smooth * np.sign(closed)[..., None], 1e-300)
    single = closed[..., None] * (weights / weights.sum(-1, keepdims=True))
    single = single.reshape(*closed.shape[:-1], -1)
    return np.moveaxis(np.concatenate([single, values[..., closed.shape[-1] :]], -1), -1, axis)
