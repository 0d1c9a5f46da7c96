"""The classic method's programmes after their last entry.

Their rows cannot be empty, so the zeros that follow the last figure stand for "not entered".
"""

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.projection.model import Projection


def entered(projection: Projection, name: str) -> Array:
    """A programme's row, with NaN in the years after its last entry if it carries on."""
    row = projection[name].copy()
    if projection["programmes_carry_on"] and row.any():
        row[np.flatnonzero(row)[-1] + 1 :] = np.nan
    return row
