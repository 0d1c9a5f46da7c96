"""Comparing a projected series with another, for the checks' messages."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from spectrum_py.ages import Array
from spectrum_py.i18n import format_number, format_years
from spectrum_py.notices import Check, Notice
from spectrum_py.results import Results

Years = NDArray[np.bool_]


def before_scenario(results: Results) -> Years:
    """The years that no change of a scenario affects. Later years are meant to differ."""
    first = min((change.first_year for change in results.projection.changes), default=np.inf)
    return np.array(results.years) < first


def exceeds(first: Array, second: Array, share: float = 0.0, people: float = 0.5) -> Years:
    """Where `first` is above `second` by more than both allowances. Never where either is NaN."""
    return first - second > np.maximum(share * second, people)


def differs(first: Array, second: Array, share: float, people: float = 0.0) -> Years:
    return np.abs(first - second) > np.maximum(share * second, people)


def in_years(
    check: Check,
    message: str,
    years: range,
    failed: Years,
    pair: tuple[Array, Array],
    *,
    decimals: int = 0,
    tab: str = "",
    **fields: Any,
) -> Iterator[Notice]:
    """One notice if any year failed.

    `message` may use {years}, and the {year} of the widest gap with its {first} and {second}.
    """
    if failed.any():
        worst = int(np.argmax(np.where(failed, np.abs(pair[0] - pair[1]), -1)))
        first, second = (format_number(values[worst], decimals) for values in pair)
        when = format_years(np.array(years)[failed])
        text = message.format(years=when, year=years[worst], first=first, second=second, **fields)
        yield check.notice(text, tab)
