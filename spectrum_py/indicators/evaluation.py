"""Working out every indicator from an outcome."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cache
from itertools import chain

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.indicators import INDICATORS, Indicator
from spectrum_py.indicators.group_sums import GroupSums, Lacking, SpanSums
from spectrum_py.projection.attachments import Key


def compute(indicator: Indicator, sums: GroupSums) -> Array:
    """(year, key, draw). What no draw changes has one draw only."""
    values = indicator.compute(sums)
    return values.reshape(len(values), len(indicator.keys), -1)


def available(
    sums: GroupSums, wanted: Callable[[Indicator], bool] = lambda indicator: True
) -> Iterator[tuple[Indicator, Array]]:
    """Each indicator with its values, and then a copy of it for any other spans of ages."""
    method, over_spans = sums.projection["method"], SpanSums(sums)
    for indicator in INDICATORS.values():
        if method in indicator.methods and wanted(indicator):
            with suppress(Lacking):
                yield indicator, compute(indicator, sums)
                if sums.spans and (copy := _for_spans(indicator, sums.spans)).ages:
                    values = indicator.compute(over_spans)
                    values = values[:, :, [sums.spans.index(span) for span in copy.ages]]
                    yield copy, values.reshape(len(values), len(copy.keys), -1)


@cache
def _for_spans(indicator: Indicator, spans: tuple[str, ...]) -> Indicator:
    others = (span for span in spans if span not in indicator.ages and indicator.allows(span))
    return replace(indicator, ages=tuple(others))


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


#: Indicator to the single ages within which results can give any span.
ANY_SPAN = {id: each.any_span_of for id, each in INDICATORS.items() if each.any_span_of}
