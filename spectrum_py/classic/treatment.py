"""Antiretroviral therapy, for adults and children alike."""

import numpy as np

from spectrum_py.ages import TINY, Array
from spectrum_py.classic.infected import ON_ART
from spectrum_py.classic.parameters import Coverage


def give_art(
    people: Array, coverage: Coverage, t: int, mortality: Array, diagnosed: Array | None = None
) -> tuple[Array, Array]:
    """Fill the year's treatment slots. Returns deaths on ART and the need for it, by sex and age.

    `people` is a view of `Infected.people`, and is changed. `diagnosed` is the share at each age
    who can be offered ART, if not all.
    """
    on_art = people[ON_ART]
    deaths = on_art * mortality
    on_art -= deaths
    eligible = people[:2] if diagnosed is None else people[:2] * diagnosed
    waiting = eligible[0] + eligible[1]
    need = waiting + on_art
    continuing, eligible_total = on_art.sum(axis=(0, 1)), waiting.sum(axis=(0, 1))
    vacant = coverage.slots(t, continuing + eligible_total) - continuing

    if vacant.min() < 0:
        stopping = on_art * np.minimum(np.maximum(-vacant, 0) / (continuing + TINY), 1)
        on_art -= stopping
    else:
        stopping = None
    starting = eligible * np.minimum(np.maximum(vacant, 0) / (eligible_total + TINY), 1)
    people[:2] -= starting
    on_art += starting[0] + starting[1]
    if stopping is not None:
        people[1] += stopping  # back to their last year of life

    beyond_need = vacant - eligible_total
    if coverage.is_number and beyond_need.max() > 0:
        early = _start_early(people[2:ON_ART], beyond_need, diagnosed)
        on_art += early
        need += early
    return deaths, need


def _start_early(untreated: Array, slots: Array, diagnosed: Array | None) -> Array:
    """Take `slots` people from `untreated`, those closest to death first."""
    offered = untreated if diagnosed is None else untreated * diagnosed
    by_row = np.einsum("rsad->rd", offered)
    ahead = by_row.cumsum(axis=0) - by_row
    share = np.minimum(np.maximum(slots - ahead, 0) / (by_row + TINY), 1)
    rows = int(np.count_nonzero((slots > ahead).any(axis=1)))
    starting = np.einsum("rsad,rd->sad", offered[:rows], share[:rows])
    taken = share[:rows, None, None] if diagnosed is None else share[:rows, None, None] * diagnosed
    untreated[:rows] *= 1 - taken
    return starting
