"""Children without ART. Spectrum's rates for them are the same in every region."""

from typing import Any

import numpy as np

from spectrum_py.projection.defaults.cd4.tables import table

#: AIDS deaths per 1,000 children a year, by months of age at infection and by age. Columns are
#: CD4 percentages, from over 30 down to under 5.
_YOUNG_MORTALITY = table("""
    birth 0-2 |  258  315  385  470  574  701  857
          3-4 | 64.7 79.0 96.5  118  144  176  215
    0-6   0-2 |  154  188  230  280  342  418  511
          3-4 | 46.2 46.2 46.2 46.2 46.2 46.2 46.2
    7-12  0-2 | 87.4 87.4 87.4 87.4 87.4 87.4 87.4
          3-4 | 33.8 34.9 36.1 37.6 39.5 41.7 44.5
    13+   0-2 | 24.5 24.5 24.5 24.5 24.5 24.5 24.5
          3-4 | 21.4 23.5 26.0 29.0 32.7 37.2 42.8
""")
#: The same at ages 5–14. Columns are CD4 counts, from over 1,000 down to under 200.
_OLDER_MORTALITY = table("""
    birth | 26.2 32.0 39.1 47.7 58.3 71.1
    0-6   | 25.7 31.4 38.4 46.9 57.2 69.9
    7-12  | 24.1 29.4 35.9 43.9 53.6 65.5
    13+   | 22.5 27.4 33.5 40.9 50.0 61.0
""")


def published() -> dict[str, Any]:
    return {
        "cd4_young_progression": np.tile((0.14, 0.37, 0.3, 0.35, 0.4, 0.4), (2, 2, 1)),
        "cd4_older_progression": np.tile((0.3028, 0.3028, 0.2575, 0.2122, 0.1669), (2, 1)),
    }


def from_spectrum_files() -> dict[str, Any]:
    return {
        "cd4_child_initial_stage": (60, 12, 10, 9, 5, 3, 1),
        "cd4_young_mortality": _YOUNG_MORTALITY.reshape(4, 2, 7) / 1000,
        "cd4_older_mortality": _OLDER_MORTALITY / 1000,
        "cd4_cotrimoxazole_effect": (33, 33, 0),
    }
