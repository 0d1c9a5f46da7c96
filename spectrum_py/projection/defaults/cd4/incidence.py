"""The age and sex ratios of incidence, from Spectrum's published default data."""

from collections.abc import Sequence

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.projection.defaults.aim_manual import INCIDENCE_RATIOS
from spectrum_py.projection.defaults.cd4.regions import REGION_OF, Region
from spectrum_py.projection.defaults.cd4.tables import every_year, labelled_rows, table

#: Incidence at 15–19 to 80+, relative to 25–29.
_BY_AGE = {
    "generalised": np.array(INCIDENCE_RATIOS["generalised"]),
    "concentrated": table("""
        men   | 0.08 0.48 1 1.57 1.65 1.23 0.69 0.39 0.20 0.12 0.04 0.01 0.03 0
        women | 0.21 0.66 1 0.96 0.76 0.55 0.35 0.26 0.13 0.06 0.01 0    0.01 0
    """),
    "injecting": table("""
        men   | 0.13 0.66 1 0.85 0.70 0.51 0.40 0.28 0.16 0.10 0.06 0.04 0.02 0
        women | 0.36 0.82 1 1.11 0.86 0.58 0.39 0.35 0.25 0.17 0.11 0.03 0.03 0
    """),
}
#: Women's incidence over men's, in every third year from the start of the epidemic.
_BY_SEX = labelled_rows("""
    generalised  | 0.240 0.530 0.790 1.000 1.160 1.280 1.350 1.380
    concentrated | 0.240 0.393 0.529 0.640 0.724 0.787 0.824 0.840
    injecting    | 0.240 0.286 0.327 0.360 0.385 0.404 0.415 0.420
""")
#: The same in 2015, in countries' own published data. Concentrated epidemics differ too much for
#: one pattern, and a country's local adjustment of fertility was fitted with its own ratio.
_COUNTRY_BY_SEX = {
    "IDN": 0.53, "IND": 0.71, "MMR": 0.62, "PAK": 0.27, "THA": 0.32, "VNM": 0.45,
    "COL": 0.15, "DOM": 0.67, "MEX": 0.21, "PER": 0.28,
    "BLR": 0.64, "FRA": 0.52, "KAZ": 0.39, "MDA": 0.42,
    "DZA": 0.94, "IRN": 0.72, "MAR": 0.76, "SDN": 0.83,
}  # fmt: skip


def ratios(
    country: str | None, epidemic: str, epidemic_start: int, years: Sequence[int]
) -> dict[str, Array]:
    injecting = epidemic == "concentrated" and REGION_OF.get(country or "") is Region.EASTERN_EUROPE
    pattern = "injecting" if injecting else epidemic
    by_sex = np.interp(years, epidemic_start + 3 * np.arange(8), _BY_SEX[pattern])
    if pattern == "generalised":
        # The published country files share this rise of 40%, half of it reached by 2015.
        by_sex *= 1 + 0.405 / (1 + np.exp(-0.4 * (np.array(years) - 2015)))
    elif country in _COUNTRY_BY_SEX:
        by_sex[:] = _COUNTRY_BY_SEX[country]
    return {
        "incidence_ratios": every_year(_BY_AGE[pattern], years),
        "incidence_sex_ratio": by_sex.round(3),
    }
