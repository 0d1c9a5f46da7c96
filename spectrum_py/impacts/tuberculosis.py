"""New cases of TB among adults. People and cases are (year, sex, draw)."""

from typing import NamedTuple

import numpy as np

from spectrum_py.ages import TINY, Array
from spectrum_py.projection import Projection


class Cases(NamedTuple):
    due_to_hiv: Array
    other: Array
    #: (year, draw): the factor that was applied to both, to match the country's own figures.
    scale: Array


def tb_cases(p: Projection, adults: Array, infected: Array, on_art: Array) -> Cases:
    at_full_risk = infected - p["tb_art_effect"] / 100 * on_art
    risk = p["latent_tb"] / 100 * p["tb_incidence_with_hiv"] / 100
    due_to_hiv = at_full_risk * risk[:, None, None]
    other = adults * (p["tb_incidence"] / 1000)[:, None, None]
    scale = _scale(p, (due_to_hiv + other).sum(axis=1))
    return Cases(due_to_hiv * scale[:, None], other * scale[:, None], scale)


def _scale(p: Projection, cases: Array) -> Array:
    """A straight line between the years entered, and constant before and after them."""
    entered = np.flatnonzero(~np.isnan(p["tb_country_cases"]))
    # The country's figure includes the cases due to HIV, so it cannot scale a run without HIV.
    if not len(entered) or not p["aim"]:
        return np.ones_like(cases)
    ratios = p["tb_country_cases"][entered, None] / (cases[entered] + TINY)
    weights = [np.interp(np.arange(len(cases)), entered, row) for row in np.eye(len(entered))]
    return np.transpose(weights) @ ratios
