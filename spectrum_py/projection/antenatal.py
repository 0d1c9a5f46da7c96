"""What routine testing of pregnant women found."""

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.projection.inputs.validation import ANC_ROWS
from spectrum_py.projection.model import Projection


def antenatal_counts(projection: Projection) -> dict[str, Array]:
    """Each row as (year,), and two sums for the first visit: with HIV, and of known status."""
    counts = dict(zip(ANC_ROWS, projection["anc_testing"], strict=True))
    known_positive, known_negative = (
        np.nan_to_num(counts[row]) for row in ("known_positive", "known_negative")
    )
    return counts | {
        "with_hiv": counts["positive"] + known_positive,
        "of_known_status": counts["tested"] + known_positive + known_negative,
    }


def antenatal_prevalence(projection: Projection) -> Array:
    """(year,), in percent. NaN in a year without data."""
    counts = antenatal_counts(projection)
    women = np.where(counts["of_known_status"] > 0, counts["of_known_status"], np.nan)
    counted = 100 * counts["with_hiv"] / women
    return np.where(np.isnan(counted), projection["anc_prevalence"], counted)
