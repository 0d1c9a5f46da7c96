"""Where a chart's values and positions fall on its axes, and what the ticks say."""

import math
from collections.abc import Callable

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.content.blocks import Chart, Pyramid
from spectrum_py.i18n import format_exact

Ticks = list[tuple[float, str]]

#: The share of a step by which a figure may pass the last tick. It is less than a line is thick.
_SPILL = 0.002


def is_horizontal(chart: Chart) -> bool:
    return chart.kind in ("bars", "pyramid", "tornado")


def is_continuous(chart: Chart) -> bool:
    """Lines over numbers keep their distances. Bars and categories take equal slots."""
    return chart.kind == "lines" and not any(isinstance(x, str) for x in chart.x[:1])


def positions(chart: Chart) -> Array:
    return np.array(chart.x if is_continuous(chart) else range(len(chart.x)), dtype=float)


def name_of(x: float | str) -> str:
    return x if isinstance(x, str) else format_exact(x, grouped=False)


def round_step(span: float, most: float) -> float:
    """The smallest of 1, 2, 5, 10, 20 ... that cuts `span` into at most `most` parts."""
    least = span / max(most, 1)
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least * (1 - 1e-9))


def value_extent(chart: Chart) -> tuple[float, float]:
    """From the least to the greatest figure drawn, always through zero."""
    parts = [
        part for s in chart.series for part in (s.values, s.lower, s.upper) if part is not None
    ]
    if chart.kind == "stacked":
        parts.append(np.nansum([s.values for s in chart.series if not s.points], axis=0))
    drawn = np.concatenate([[0.0], *parts])
    drawn = drawn[np.isfinite(drawn)]
    low, high = float(drawn.min()), float(drawn.max())
    if isinstance(chart, Pyramid):
        high = max(high, chart.reach) or 1.0
        return -high, high
    # Rounding noise is not worth an axis of its own.
    if high - low < 1e-7:
        return 0.0, 1.0
    return (0.0 if -low < 1e-9 * high else low), (0.0 if high < -1e-9 * low else high)


def value_ticks(chart: Chart, most: float) -> Ticks:
    """Round values, the outer two of which enclose everything drawn."""
    low, high = value_extent(chart)
    step = round_step(high - low, max(most, 2))
    steps = range(math.floor(low / step + 1e-9), math.ceil(high / step - _SPILL) + 1)
    mirrored = chart.kind == "pyramid"
    return [(k * step, format_exact((abs(k) if mirrored else k) * step)) for k in steps]


def position_extent(chart: Chart) -> tuple[float, float]:
    at = positions(chart)
    if not len(at):
        return 0.0, 1.0
    margin = 0.0 if is_continuous(chart) and np.ptp(at) > 0 else 0.5
    return float(at.min()) - margin, float(at.max()) + margin


def projection_start(chart: Chart) -> float | None:
    """The position at which the projected years begin, if the chart shows any."""
    if chart.projected_from is None or not len(chart.x) or chart.projected_from > int(chart.x[-1]):
        return None
    if is_continuous(chart):
        return max(chart.projected_from - 1, float(chart.x[0]))
    return sum(int(year) < chart.projected_from for year in chart.x) - 0.5


def position_ticks(chart: Chart, length: float, room: Callable[[str], float]) -> Ticks:
    """As many as fit in `length` pixels, when a label takes `room(label)` of them."""
    if not len(chart.x):
        return []
    low, high = position_extent(chart)
    if is_continuous(chart):
        step = round_step(high - low, min(length / (1.15 * room("0000")), 14))
        if all(float(x).is_integer() for x in chart.x):
            step = max(step, 1)
        steps = range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
        return [(k * step, name_of(k * step)) for k in steps]
    names = [name_of(x) for x in chart.x]
    every = math.ceil(max(map(room, names)) * len(names) / max(length, 1))
    if every > 1 and not isinstance(chart.x[0], str):
        gap = abs(float(chart.x[1]) - float(chart.x[0])) if len(names) > 1 else 1
        step = round_step(every * gap or 1, 1)
        round_ones = np.flatnonzero(np.array(chart.x, dtype=float) % step == 0).tolist()
        if len(round_ones) > 1 and np.diff(round_ones).min() >= every:
            return [(k, names[k]) for k in round_ones]
    return [(k, names[k]) for k in range(0, len(names), max(every, 1))]
