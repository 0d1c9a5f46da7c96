"""Rebuild resources/prevalence_patterns.json, the default ratios of prevalence by age and sex.

The AIM 4 manual's graphs of them are lost. They are made here as the manual says its own were:
constant ratios of incidence are run through a typical epidemic, and the prevalence that results
is recorded by years since the epidemic's start.
"""

from pathlib import Path

import numpy as np

from spectrum_py import engine, new_projection
from spectrum_py.ages import FEMALE, MALE, Array, sum_groups
from spectrum_py.formats.io.readable_json import encode

START, YEARS = 1980, 35
# A country's demography, and prevalence that rises along a logistic curve to a plateau, in percent.
TYPICAL = {"generalised": ("TZA", 8.0, 10, 0.5), "concentrated": ("COL", 0.6, 13, 0.35)}


def pattern(epidemic: str) -> dict[str, Array]:
    country, plateau, midpoint, steepness = TYPICAL[epidemic]
    time = np.arange(YEARS + 1)
    logistic = 1 / (1 + np.exp(-steepness * (time - midpoint)))
    curve = plateau * logistic * (1 - np.exp(-time / 3))
    projection = new_projection(country, START, START + YEARS, epidemic=epidemic).with_values(
        prevalence=curve, epidemic_start=START, pattern_kind="incidence"
    )
    outcome = engine.outcome(projection)
    # Year 0 has no HIV, and takes the pattern of year 1.
    adults, infected = (
        sum_groups(people[np.maximum(time, 1), :, 15:, 0], axis=2)
        for people in (outcome.population, outcome.hiv_population)
    )
    by_age = infected / adults
    by_sex = infected[..., :7].sum(axis=2) / adults[..., :7].sum(axis=2)
    return {
        "prevalence_ratios": np.moveaxis(by_age / by_age[..., 2:3], 0, -1).round(3),
        "prevalence_sex_ratio": (by_sex[:, FEMALE] / by_sex[:, MALE]).round(3),
    }


if __name__ == "__main__":
    target = Path(__file__).parents[1] / "resources" / "prevalence_patterns.json"
    target.write_bytes(encode({epidemic: pattern(epidemic) for epidemic in TYPICAL}))
