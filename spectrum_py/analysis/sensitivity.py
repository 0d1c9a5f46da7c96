"""Which inputs move one result most."""

from contextlib import closing
from functools import partial

import numpy as np

from spectrum_py import engine
from spectrum_py.ages import Array
from spectrum_py.indicators import INDICATORS
from spectrum_py.indicators.evaluation import compute
from spectrum_py.indicators.group_sums import GroupSums
from spectrum_py.projection import Projection
from spectrum_py.projection.attachments import Key
from spectrum_py.results import Progress, Variation
from spectrum_py.uncertainty.sampling import one_at_a_time
from spectrum_py.workers import in_threads


def _one_result(projection: Projection, key: Key, year: int, variation: Variation) -> Array:
    indicator = INDICATORS[key[0]]
    values = compute(indicator, GroupSums(projection, engine.outcome(projection, variation)))
    cell = projection.years.index(year), indicator.keys.index(key)
    return np.broadcast_to(values[cell], variation.draws)


def sensitivity(
    projection: Projection, key: Key, year: int, progress: Progress | None = None, workers: int = 0
) -> tuple[float, list[tuple[str, float, float]]]:
    """A result, and where each input alone takes it at the ends of its 95% range, widest first."""
    projection = engine.on_method(projection, None)
    chunk = engine.DRAWS_AT_ONCE[projection["method"]]
    result = partial(_one_result, projection, key, year)
    runs = [
        (label, variation[first : first + chunk])
        for label, variation in one_at_a_time(projection).items()
        for first in range(0, variation.draws, chunk)
    ]
    found: dict[str, list[float]] = {label: [] for label, _run in runs}
    variations = [variation for _label, variation in runs]
    with closing(in_threads(result, variations, workers)) as values:
        for done, some in enumerate(values):
            found[runs[done][0]] += some.tolist()
            if progress:
                progress(done + 1, len(runs))
    bars = [
        (label, *(ends if len(ends) == 2 else np.quantile(ends, (0.025, 0.975)).tolist()))
        for label, ends in found.items()
    ]
    central = float(result(Variation.none(len(projection.years)))[0])
    return central, sorted(bars, key=lambda bar: -abs(bar[2] - bar[1]))  # type: ignore[arg-type]
