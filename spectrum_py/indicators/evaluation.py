"""Working out every indicator from an outcome."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from itertools import chain

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.indicators import INDICATORS, Indicator
from spectrum_py.indicators.group_sums import GroupSums, Lacking
from spectrum_py.projection.attachments import Key


def compute(indicator: Indicator, sums: GroupSums) -> Array:
    """(year, key, draw). What no draw changes has one draw only."""
    values = indicator.compute(sums)
    return values.reshape(len(values), len(indicator.keys), -1)


def available(
    sums: GroupSums, wanted: Callable[[Indicator], bool] = lambda indicator: True
) -> Iterator[tuple[Indicator, Array]]:
    method = sums.projection["method"]
    for indicator in INDICATORS.values():
        if method in indicator.methods and wanted(indicator):
            with suppress(Lacking):
                yield indicator, compute(indicator, sums)


@cache
def _keys(indicators: tuple[Indicator, ...]) -> tuple[Key, ...]:
    return tuple(chain.from_iterable(indicator.keys for indicator in indicators))


def stack(computed: dict[Indicator, Array]) -> tuple[tuple[Key, ...], Array]:
    """The keys, and their values as (year, key, draw)."""
    draws = max(values.shape[-1] for values in computed.values())
    blocks = [
        values if values.shape[-1] == draws else np.repeat(values, draws, axis=-1)
        for values in computed.values()
    ]
    return _keys(tuple(computed)), np.concatenate(blocks, axis=1)
