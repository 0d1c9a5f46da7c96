"""A population simple enough to work out by hand."""

import numpy as np

from spectrum_py import Projection, engine, new_projection
from spectrum_py.demography.life_table import life_expectancy

MALE, FEMALE = 0, 1


def toy(first=2000, last=2030, survival=1.0, **inputs):
    """1,000 people at each age and sex, renewed by nobody, who survive until 80 by default."""
    pattern = np.full((2, 82, last - first + 1), survival)
    pattern[:, 81] = 0.5
    values = {
        "base_population": 1000.0,
        "total_fertility": 0.0,
        "fertility_pattern": 100 / 7,
        "sex_ratio_at_birth": 100.0,
        "mortality_pattern": pattern,
        "life_expectancy": life_expectancy(pattern, axis=1),
        "epidemic_start": first,
        "prevalence_ratios": 1.0,
        "prevalence_sex_ratio": 1.0,
        "incidence_ratios": 1.0,
        "incidence_sex_ratio": 1.0,
        "prevalence_includes_art": True,
    }
    return Projection._build("Toy", first, last, values).with_values(**inputs)


def series(*first, rest=0.0, years=31):
    return np.array([*first, *[rest] * (years - len(first))], dtype=float)


def one_cohort(**inputs):
    """7,000 adults aged 15–49 are infected in 2001, 100 at each age and sex, and nobody after."""
    ratios = np.zeros((2, 14, 31))
    ratios[:, :7] = 1
    return toy(driver="incidence", incidence=series(0, 10), prevalence_ratios=ratios, **inputs)


def dying_after(years):
    """A progression on which everyone dies exactly `years` after infection."""
    return np.tile(100.0 * (np.arange(1, 21) >= years), (2, 1))


def counts(projection, name, ages=slice(None), sex=slice(None)):
    array = getattr(engine.outcome(projection), name)[:, sex, ages]
    return array.reshape(len(array), -1).sum(axis=1)


def treated_epidemic(art=70, pmtct=80):
    """A short epidemic on the CD4 method, whose programmes reach these percentages by 2008."""
    projection = new_projection("BWA", 1990, 2015, title="Botswana").with_values(
        driver="incidence", incidence=np.interp(range(1990, 2016), (1990, 1998, 2015), (0, 3, 1))
    )
    rise = np.interp(projection.years, (2000, 2008), (0, 1))
    return engine.on_method(projection, "cd4").with_values(
        cd4_art_number=np.nan,
        cd4_art_percent=[art * rise] * 2,
        cd4_pmtct_number=np.nan,
        cd4_pmtct_percent=np.outer(np.eye(7)[5], pmtct * rise),
    )
