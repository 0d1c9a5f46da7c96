"""The fertility of women with HIV, their breastfeeding, and transmission to their children."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.projection.defaults.cd4.regions import REGION_OF, Region
from spectrum_py.projection.defaults.cd4.tables import every_year, labelled_rows

#: Fertility without ART over that of uninfected women, at 15–19 to 45–49.
_FERTILITY = {
    Region.EAST_AFRICA: (1.340, 0.860, 0.835, 0.824, 0.602, 0.602, 0.602),
    Region.SOUTHERN_AFRICA: (1.425, 1.002, 0.910, 0.913, 0.884, 0.884, 0.884),
    Region.CENTRAL_AFRICA: (1.452, 0.770, 0.865, 0.790, 0.735, 0.735, 0.735),
    Region.WEST_AFRICA: (1.452, 0.770, 0.865, 0.790, 0.735, 0.735, 0.735),
}
_FERTILITY_ELSEWHERE = (2.21, 0.79, 0.75, 0.64, 0.58, 0.58, 0.58)

#: The local adjustment of fertility, then breastfeeding without ARVs and on ARVs. Each of those
#: is a log-logistic curve fitted to the country's published shares: the percent who start, the
#: median months among them, and the shape.
COUNTRIES = labelled_rows("""
    BDI | 0.73     92  25.1   4.6     92  25.1   4.6
    ETH | 0.99     87  26.9   3.6     87  26.9   3.6
    KEN | 1.16     86  19.1   4.7     86  19.1   4.7
    MWI | 0.95     87  21.1   8.4     87  21.1   8.4
    RWA | 0.80     96  28.7   3.5     96  28.7   3.5
    TZA | 0.98     94  17.9   6.2     94  17.9   6.2
    UGA | 0.86     87  17.0   5.0     87  17.0   5.0
    AGO | 1.19     69  19.3   7.6     69  19.3   7.6
    BWA | 1.13     76  11.4   3.9     48  10.1   3.8
    LSO | 1.02     80  15.1   4.1     80  15.1   4.1
    MOZ | 0.94     89  18.8   6.8     89  18.8   6.8
    NAM | 1.48     84  10.2   3.3     84  10.2   3.3
    SWZ | 1.16     81  14.0   4.6     81  14.0   4.6
    ZAF | 1.45     73  21.4   4.3     58   6.0   3.2
    ZMB | 0.73     92  17.6   8.0     92  17.6   8.0
    ZWE | 1.05     91  16.0   8.2     91  16.0   8.2
    CMR | 1.01     83  15.5   5.2     83  15.5   5.2
    COD | 0.78     94  21.1   4.7     94  21.1   4.7
    TCD | 1.19     84  21.3   5.4     84  21.3   5.4
    BFA | 1.35     98  23.1   8.6     98  23.1   8.6
    CIV | 0.89     93  17.9   6.6     93  17.9   6.6
    GHA | 1.37     99  20.0   8.1     99  20.0   8.1
    MLI | 0.77     94  21.1   6.3     94  21.1   6.3
    NGA | 1.00     97  20.2   7.0     90  10.3   2.8
    IDN | 1.00     85  13.2   3.6      0     0     0
    IND | 0.83     96  31.5   2.8     98   5.9  20.0
    MMR | 0.77     99  15.8   3.1     60  15.5   5.0
    PAK | 1.00     89  23.4   4.6     89  23.4   4.6
    THA | 1.11      0     0     0      0     0     0
    VNM | 1.20     99  18.7   5.1     99  18.7   5.1
    COL | 2.27     97  15.9   2.4     10   3.0   3.6
    DOM | 1.80     81  10.7   1.8      0     0     0
    HTI | 1.40     95  17.9   6.4     95  17.9   6.4
    MEX | 1.10     75  12.5   2.3      0     0     0
    PER | 2.00     96  21.7   4.5      0     0     0
    BLR | 1.44      0     0     0      0     0     0
    KAZ | 1.52     94  16.3   3.7     94  16.3   3.7
    MDA | 1.86     85  14.8   5.5      0     0     0
    DZA | 1.40     74  16.0   2.8      0     0     0
    IRN | 1.03     91  23.3   5.2      0     0     0
    MAR | 1.80     85  15.8   4.8      0     0     0
    SDN | 1.00     99  20.9   4.4     99  20.9   4.4
    FRA | 1.00      0     0     0      0     0     0
""")
#: The middle of each two-month group of children's ages.
MONTHS = np.arange(1, 36, 2)


def published(region: Region, years: Sequence[int]) -> dict[str, Any]:
    return {
        "cd4_fertility_by_age": every_year(_FERTILITY.get(region, _FERTILITY_ELSEWHERE), years),
        "cd4_fertility_by_stage": (1, 0.96, 0.88, 0.78, 0.61, 0.38, 0.3),
        "cd4_fertility_on_art": (1.094, 1.007, 0.916, 0.811, 0.637, 0.637, 0.637),
    }


def from_spectrum_files() -> dict[str, Any]:
    return {
        "cd4_birth_transmission": (33.4, 25.1, 16.7, 18, 8.3, 3.1, 3.1, 1.8, 0.33, 1, 5.2),
        "cd4_breastfeeding_transmission": (1.07, 0.94, 0.8, 0.74, 0.2, 0.02, 0.13, 0.13),
        "cd4_incident_transmission": 28.2,
    }


def fertility_factor(country: str | None) -> float:
    return COUNTRIES[country][0] if country in COUNTRIES else 1


def not_breastfeeding(country: str | None, region: Region) -> Array:
    """Percent by (ARVs, child's age): the country's own, or else the median in its region."""
    like = [country] if country in COUNTRIES else [c for c in COUNTRIES if REGION_OF[c] is region]
    curves = [[_breastfeeding(*curve) for curve in COUNTRIES[c][1:].reshape(2, 3)] for c in like]
    # np.median would import numpy.ma, which slows the window's start.
    middle = np.sort(curves, axis=0)[(len(like) - 1) // 2 : len(like) // 2 + 1]
    return (100 - middle.mean(axis=0)).round(1)


def _breastfeeding(start: float, median: float, shape: float) -> Array:
    return start / (1 + (MONTHS / median) ** shape) if start else np.zeros(len(MONTHS))
