"""ω: how much ART lowers transmission, year by year."""

from dataclasses import replace

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.projection import Projection
from spectrum_py.projection.suppression import adult_suppression


def art_effect(projection: Projection) -> Array:
    """It moves in proportion to viral suppression, and is as entered after the last data."""
    entered = projection["cd4_art_infectiousness_reduction"] / 100
    suppressed = adult_suppression(projection)
    known = adult_suppression(replace(projection, changes=()))
    if suppressed is None or known is None or not known[-1]:
        return np.full(len(projection.years), entered)
    return np.minimum(entered * suppressed / known[-1], 1)
