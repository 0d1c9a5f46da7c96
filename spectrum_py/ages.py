"""Sexes, ages and age groups, and the smooth split of groups into single ages."""

import re
from collections.abc import Iterable
from functools import cache

import numpy as np
from numpy.typing import NDArray

from spectrum_py.errors import InputError
from spectrum_py.i18n import _

Array = NDArray[np.float64]

MALE, FEMALE = 0, 1
#: Added to a divisor that may be zero. numpy adds an array in half the time of a Python number.
TINY = np.array(1e-30)
TINY.flags.writeable = False
AGES = 81  # 0 to 79, and 80+
ADULT = 15
FERTILE = slice(15, 50)
FIVE_YEAR_GROUPS = (*(f"{age}-{age + 4}" for age in range(0, 80, 5)), "80+")
GROUP_OF_AGE = np.arange(AGES) // 5
#: Adolescents, young people and older adults: the spans that the window offers.
USUAL_SPANS = ("10-19", "15-24", "50+")
_SPAN = re.compile(r"(0|[1-9][0-9]?)(?:(\+)|-([1-9][0-9]?|0))?")


def ages_in(label: str) -> range:
    """The single ages of `all`, `10-19`, `50+` or `17`. Empty for any other text."""
    if not (span := _SPAN.fullmatch("0+" if label == "all" else str(label))):
        return range(0)
    if span[2]:
        return range(int(span[1]), AGES)
    last = int(span[3] or span[1])
    return range(int(span[1]), last + 1 if last < AGES - 1 else 0)


def checked_spans(spans: str | Iterable[str]) -> tuple[str, ...]:
    """Each span once, from a list or from text such as `10-19, 50+`. Raises InputError."""
    typed = spans.split(",") if isinstance(spans, str) else spans
    labels = [re.sub(r"\s*[-–]\s*", "-", str(span).strip()) for span in typed]
    for label in labels:
        if not ages_in(label):
            message = _(
                "Ages: “{span}” is not a span such as 10-19 or 50+. The oldest group is 80+."
            )
            raise InputError(message.format(span=label))
    return tuple(dict.fromkeys(labels))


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
