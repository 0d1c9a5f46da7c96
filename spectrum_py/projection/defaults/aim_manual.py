"""Default tables. Figures are from J. Stover, AIM version 4 (Futures Group, 2005) unless noted."""

import json
from functools import cache
from importlib.resources import files

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.i18n import N_

#: Table 1. The manual's "late 1970s to early 1980s" is 1980, "late 1980s" 1988, "early 1990s" 1992.
EPIDEMIC_START = {
    N_("Sub-Saharan Africa"): 1980,
    N_("South and South-East Asia"): 1988,
    N_("Latin America"): 1980,
    N_("North America, Western Europe, Australia, New Zealand"): 1980,
    N_("Caribbean"): 1980,
    N_("Central and Eastern Europe, Central Asia"): 1992,
    N_("East Asia and the Pacific"): 1988,
    N_("North Africa and the Middle East"): 1988,
}
AFRICA, SOUTH_ASIA, LATIN_AMERICA, WEST, CARIBBEAN, EAST_EUROPE, PACIFIC, MIDDLE_EAST = (
    EPIDEMIC_START
)

#: Table 2: cumulative % dead of AIDS by years since infection, men then women.
ADULT_PROGRESSION = {
    "fast": (
        (0, 3, 7, 12, 19, 27, 36, 45, 54, 62, 69, 76, 82, 86, 90, 93, 95, 97, 98, 99),
        (0, 1, 3, 7, 12, 19, 27, 36, 46, 56, 65, 73, 81, 86, 91, 94, 96, 98, 99, 99),
    ),
    "slow": (
        (0, 2, 5, 10, 15, 22, 29, 37, 45, 53, 61, 68, 74, 79, 84, 88, 91, 93, 95, 97),
        (0, 1, 3, 5, 10, 15, 22, 30, 38, 47, 56, 64, 72, 79, 84, 89, 93, 95, 97, 98),
    ),
}

#: Table 3: cumulative % by years since birth.
CHILD_PROGRESSION = (36, 49, 55, 57, 59, 60, 61, 64, 72, 85, 97, *[100] * 9)

#: Tables 4 and 5: % of infants infected. A row per regimen, a column per kind of feeding.
TRANSMISSION = ((35, 32, 30, 30, 20), (28, 24, 16, 16, 11), (20, 17, 10, 10, 2))

#: Table 6, from DHS reports: % of women 15–19 never married, % of married women monogamous.
MARRIAGE: dict[str, tuple[int | str, float, float | None]] = {
    "BEN": (2001, 76.1, 54.2),
    "BWA": (1988, 93.9, None),
    "BFA": ("1998/99", 65.2, 45.3),
    "BDI": (1987, 93.2, 88.3),
    "CMR": (1998, 64.2, 66.9),
    "CAF": ("1994/95", 57.7, 71.5),
    "TCD": ("1996/97", 51.4, 60.8),
    "COM": (1996, 88.5, 74.7),
    "CIV": ("1998/99", 74.6, 65.0),
    "ERI": (1995, 62.4, 92.9),
    "ETH": (2000, 70.0, 86.4),
    "GAB": (2000, 77.6, 78.0),
    "GHA": (1998, 83.6, 77.3),
    "GIN": (1999, 53.9, 46.3),
    "KEN": (1998, 83.3, 83.7),
    "LBR": (1986, 64.0, 61.9),
    "MDG": (1997, 66.3, 96.0),
    "MWI": (2000, 63.2, None),
    "MLI": ("1995/96", 50.3, 55.7),
    "MRT": ("2000/01", 72.3, 88.4),
    "MOZ": (1997, 52.9, 71.5),
    "NAM": (1992, 92.3, 74.6),
    "NER": (1998, 38.1, 62.2),
    "NGA": (1999, 72.5, 64.3),
    "RWA": (1992, 90.2, 85.6),
    "SEN": (1997, 71.0, 51.4),
    "SDN": (1990, 84.1, 79.6),
    "TZA": (1999, 72.8, None),
    "TGO": (1998, 80.1, 57.2),
    "UGA": ("2000/01", 67.7, 67.3),
    "ZMB": (1996, 72.7, 82.9),
    "ZWE": (1999, 77.3, None),
}

#: Not in the manual: incidence at 15–19 to 80+ relative to 25–29, men then women, as in common
#: use in Spectrum files.
INCIDENCE_RATIOS = {
    "generalised": (
        (0.24, 0.79, 1, 0.99, 0.85, 0.67, 0.49, 0.36, 0.28, 0.26, 0.26, 0.25, 0.16, 0),
        (0.43, 0.98, 1, 0.85, 0.68, 0.55, 0.44, 0.34, 0.24, 0.17, 0.15, 0.17, 0, 0),
    ),
    "concentrated": (
        (0.85, 0.97, 1, 1.07, 0.97, 0.78, 0.49, 0.21, 0.10, 0.01, 0, 0, 0, 0),
        (1.41, 1.18, 1, 0.76, 0.72, 0.58, 0.38, 0.15, 0.02, 0, 0, 0, 0, 0),
    ),
}


def incidence_sex_ratio(epidemic: str, years_since_start: Array) -> Array:
    """Women's incidence over men's. Not in the manual: as in common use in Spectrum files."""
    if epidemic == "concentrated":
        return np.full(len(years_since_start), 0.4)
    return np.round(np.interp(years_since_start, (0, 10, 20), (0.25, 1.1, 1.4)), 4)


@cache
def _prevalence_patterns() -> dict[str, dict[str, list[float]]]:
    resource = files("spectrum_py.resources").joinpath("prevalence_patterns.json")
    return json.loads(resource.read_text("utf-8"))


def prevalence_pattern(epidemic: str, name: str, years_since_start: Array) -> Array:
    """`prevalence_ratios` or `prevalence_sex_ratio`, made by tools/build_prevalence_patterns.py."""
    table = np.array(_prevalence_patterns()[epidemic][name])
    return table[..., np.clip(years_since_start, 0, table.shape[-1] - 1).astype(int)]
