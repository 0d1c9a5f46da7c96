"""Exact 95% ranges over many draws, in memory that only their tails need."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from spectrum_py.ages import Array
from spectrum_py.i18n import _
from spectrum_py.memory import require_memory
from spectrum_py.results import Progress

_TAIL = 0.025


def plausibility_range(
    central: Array,
    chunks: Iterable[Array],
    draws: int,
    chunk: int,
    progress: Progress | None = None,
) -> tuple[Array, Array]:
    """The 2.5th and 97.5th percentiles, widened if necessary to include `central`.

    Each of `chunks` is shaped like `central`, with a last axis of at most `chunk` draws.
    """
    position = (draws - 1) * _TAIL
    below, tail = int(position), int(position) + 2
    room = max(chunk, min(max(2 * tail, 200), 1024))
    # Single precision halves the memory. It is enough for a draw's distance from the estimate.
    width = min(draws, 2 * tail + room)
    require_memory(central.size * (4 * width + 40 * chunk), _("ask for fewer draws"))
    kept = np.empty((*central.shape, width), dtype=np.float32)
    filled = done = 0
    inner_ends = None
    if progress:
        progress(0, draws)
    for values in chunks:
        distance = np.subtract(values, central[..., None], out=np.empty(values.shape, np.float32))
        np.copyto(distance, 0, where=np.isnan(distance))
        if inner_ends is not None:
            distance = _tails_only(distance, inner_ends)
        size = distance.shape[-1]
        if filled + size > kept.shape[-1]:
            kept[..., :filled].sort()
            kept[..., tail : 2 * tail] = kept[..., filled - tail : filled]
            filled, inner_ends = 2 * tail, kept[..., tail - 1 : tail + 1].copy()
        kept[..., filled : filled + size] = distance
        filled, done = filled + size, done + values.shape[-1]
        if progress:
            progress(done, draws)
    ranked = kept[..., :filled]
    ranked.sort()

    def percentile(from_end: NDArray[np.float32]) -> Array:
        nearer, further = from_end[..., below].astype(float), from_end[..., below + 1]
        return nearer + (position - below) * (further - nearer)

    lower = central + np.minimum(percentile(ranked), 0)
    upper = central + np.maximum(percentile(ranked[..., ::-1]), 0)
    # Rounding must not make a count of zero negative.
    return np.where(np.abs(lower) < 1e-6 * np.abs(central), 0, lower), upper


def _tails_only(
    distance: NDArray[np.float32], inner_ends: NDArray[np.float32]
) -> NDArray[np.float32]:
    """Ranked, and without the middle ranks at which no result reaches either of its tails."""
    distance.sort()
    outside = (distance < inner_ends[..., :1]) | (distance > inner_ends[..., 1:])
    return distance.compress(outside.reshape(-1, distance.shape[-1]).any(axis=0), axis=-1)
