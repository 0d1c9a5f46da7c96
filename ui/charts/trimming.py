"""Leaving out the years before there is anything to see."""

from dataclasses import replace

import numpy as np

from spectrum_py.content.blocks import Chart


def first_year_to_show(chart: Chart) -> int:
    """The round year before the first figure that could be told from zero."""
    sizes = np.abs(np.nan_to_num([series.values for series in chart.series]))
    seen = np.flatnonzero((sizes > 1e-4 * sizes.max(initial=0)).any(axis=0))
    return max((int(chart.x[seen[0] if len(seen) else 0]) - 1) // 5 * 5, int(chart.x[0]))


def from_first_figure(chart: Chart) -> Chart:
    """A chart of every year, without the decades before the epidemic or a programme began."""
    shown = slice(first_year_to_show(chart) - int(chart.x[0]), None)
    series = [
        replace(
            each,
            values=each.values[shown],
            lower=None if each.lower is None else each.lower[shown],
            upper=None if each.upper is None else each.upper[shown],
        )
        for each in chart.series
    ]
    return replace(chart, x=chart.x[shown], series=series)
