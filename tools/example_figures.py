"""The published figures behind the country examples, rounded, at a few dates.

The curve, the sex ratio, PMTCT, cotrimoxazole and ART from 2017 are from Spectrum's country
defaults (Avenir Health, MIT licence), which end in 2023. ART in 2010 and 2014 is from UNAIDS's
2019 estimates. ART is in percent of everyone with HIV.
"""

import math
from typing import NamedTuple

CURVE_YEARS = (1985, 1990, 1993, 1996, 2000, 2005, 2010, 2015, 2020, 2023)
PROGRAMME_YEARS = (2005, 2010, 2014, 2017, 2020, 2023)


class Figures(NamedTuple):
    iso3: str
    #: In `CURVE_YEARS`.
    prevalence: tuple[float, ...]
    incidence: tuple[float, ...]
    #: Year to women's incidence over men's.
    sex_ratio: dict[int, float]
    #: In 2010 and 2014.
    adult_art: tuple[float, float]
    #: In 2017, 2020 and 2023.
    men_art: tuple[float, ...]
    women_art: tuple[float, ...]
    #: In `PROGRAMME_YEARS` from 2010.
    child_art: tuple[float, ...]
    #: In `PROGRAMME_YEARS`.
    pmtct: tuple[float, ...]
    cotrimoxazole: tuple[float, ...]
    epidemic: str = "generalised"
    #: With HIV in 2018, from UNAIDS. They set the sex ratio where that is empty.
    women_and_adults: tuple[float, ...] = ()


COUNTRIES = {
    "botswana": Figures(
        "BWA",
        prevalence=(1.2, 8.0, 16.4, 23.4, 26.1, 24.4, 23.1, 22.0, 19.1, 16.6),
        incidence=(0.49, 2.89, 4.73, 4.64, 3.10, 1.83, 1.31, 1.04, 0.53, 0.32),
        sex_ratio={1975: 0.3, 1985: 1.1, 1995: 1.5, 2008: 1.5, 2020: 2.0},
        adult_art=(48, 66),
        men_art=(74, 83, 90),
        women_art=(84, 94, 99),
        child_art=(29, 42, 60, 62, 66),
        pmtct=(43, 84, 91, 88, 100, 100),
        cotrimoxazole=(57, 73, 88, 87, 100, 100),
    ),
    "cote-divoire": Figures(
        "CIV",
        prevalence=(1.2, 4.9, 6.8, 7.4, 6.6, 4.8, 3.6, 2.8, 2.2, 1.8),
        incidence=(0.47, 1.29, 1.20, 0.90, 0.49, 0.29, 0.18, 0.12, 0.07, 0.06),
        sex_ratio={1975: 0.3, 1985: 1.2, 1995: 1.6, 2008: 1.6, 2020: 2.1},
        adult_art=(18, 31),
        men_art=(38, 54, 63),
        women_art=(59, 72, 78),
        child_art=(9, 17, 48, 43, 51),
        pmtct=(6, 46, 80, 90, 89, 94),
        cotrimoxazole=(0, 23, 8, 30, 75, 81),
    ),
    "dominican-republic": Figures(
        "DOM",
        prevalence=(0.04, 0.44, 0.93, 1.32, 1.43, 1.30, 1.18, 1.08, 1.04, 1.04),
        incidence=(0.02, 0.16, 0.23, 0.20, 0.14, 0.10, 0.07, 0.06, 0.07, 0.06),
        sex_ratio={},
        adult_art=(20, 33),
        men_art=(38, 46, 60),
        women_art=(46, 54, 67),
        child_art=(37, 45, 32, 18, 19),
        pmtct=(14, 39, 45, 43, 31, 55),
        cotrimoxazole=(0, 0, 14, 23, 24, 14),
        epidemic="concentrated",
        women_and_adults=(34_000, 68_000),
    ),
    "kenya": Figures(
        "KEN",
        prevalence=(0.9, 5.4, 9.0, 9.9, 8.7, 6.6, 5.7, 4.9, 3.9, 3.3),
        incidence=(0.37, 1.75, 1.79, 1.05, 0.59, 0.39, 0.27, 0.16, 0.08, 0.04),
        sex_ratio={1975: 0.3, 1985: 1.3, 1995: 1.7, 2008: 1.7, 2020: 2.3},
        adult_art=(31, 51),
        # Without 2020: a halt and then a leap, from two rounded figures, would kink the deaths.
        men_art=(67, math.nan, 92),
        women_art=(82, math.nan, 100),
        child_art=(17, 41, 72, 76, 76),
        pmtct=(2, 78, 67, 86, 100, 91),
        cotrimoxazole=(0, 23, 43, 47, 34, 39),
    ),
    "malawi": Figures(
        "MWI",
        prevalence=(2.2, 8.5, 12.7, 15.0, 14.9, 12.4, 10.9, 9.8, 7.9, 6.7),
        incidence=(0.80, 2.24, 2.53, 2.16, 1.53, 0.99, 0.69, 0.44, 0.17, 0.10),
        sex_ratio={1975: 0.2, 1985: 1.0, 1995: 1.3, 2008: 1.3, 2020: 1.7},
        adult_art=(31, 58),
        men_art=(67, 78, 89),
        women_art=(82, 93, 94),
        child_art=(14, 35, 52, 68, 73),
        pmtct=(5, 53, 68, 88, 100, 97),
        cotrimoxazole=(0, 17, 100, 88, 86, 82),
    ),
}
