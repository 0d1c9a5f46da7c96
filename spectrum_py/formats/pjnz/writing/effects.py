"""A projection's inputs as a Spectrum file must have them: one plain value in every year."""

from typing import Any

import numpy as np

from spectrum_py.ages import ADULT, FERTILE, TINY, Array
from spectrum_py.cd4.coverage import Coverage, Programmes
from spectrum_py.demography.life_table import life_expectancy, survival_ratios
from spectrum_py.formats.pjnz.dp import DP
from spectrum_py.impacts.cascade import by_group, entered_knowing
from spectrum_py.projection import Projection
from spectrum_py.results import Outcome

_OLDEST_CHILD_IN_MONTHS = 12 * ADULT


def effects(projection: Projection, dp: DP) -> dict[str, Any]:
    """Each input. Shares are rescaled, mortality is shifted and empty years are filled."""
    pattern, survival = projection["fertility_pattern"], survival_ratios(projection)
    values = {
        **projection.values,
        "fertility_pattern": 100 * pattern / pattern.sum(axis=0),
        "mortality_pattern": np.moveaxis(survival, 0, -1),
        "life_expectancy": life_expectancy(survival).T,
    }
    if projection["cd4_art_number"] is None:
        return values
    eligible_age = np.minimum(projection["cd4_child_eligible_age"], _OLDEST_CHILD_IN_MONTHS)
    return values | _programmes(projection, dp) | {"cd4_child_eligible_age": eligible_age}


def _programmes(projection: Projection, dp: DP) -> dict[str, Any]:
    tags = {
        "cd4_art_adjustment": "AdultARTAdjFactor",
        "cd4_child_art_adjustment": "ChildARTAdjFactor",
    }
    # An adjustment that the file has no block for goes into the numbers.
    kept = {name: 1 for name, tag in tags.items() if dp.has(tag)}
    filled = Programmes.of(projection.with_values(**kept))
    values = {name: np.ones_like(projection[name]) for name in tags if name not in kept}

    men, women = _by_unit(filled.male_art), _by_unit(filled.female_art)
    (numbers, percents), (pmtct_numbers, shares) = map(_by_unit, (filled.child_art, filled.pmtct))
    by_age = np.nan_to_num(numbers[1:]).any(axis=0)
    units: dict[str, Any] = {
        "art": np.concatenate([men, women], axis=1),
        "pmtct": (pmtct_numbers, shares * 100 / np.maximum(shares.sum(axis=0), 100)),
        "postnatal": _by_unit(filled.postnatal),
        "child_art": (np.where(by_age, np.nan, numbers[0]), percents[0]),
        "cotrimoxazole": _by_unit(filled.cotrimoxazole)[:, 0],
    }
    for programme, (number, percent) in units.items():
        values |= {f"cd4_{programme}_number": number, f"cd4_{programme}_percent": percent}
    return values | {"cd4_child_art_by_age": np.where(by_age, numbers[1:], np.nan)}


def _by_unit(coverage: Coverage) -> Array:
    """(number or percent, row, year), empty in the other unit's years."""
    in_unit = np.array([~coverage.is_percent, coverage.is_percent])[:, None]
    return np.where(in_unit, coverage.values, np.nan)


def incidence(projection: Projection, outcome: Outcome) -> Array:
    """In percent: what gives the run's infections, whatever drove them."""
    infections = outcome.new_infections[1:, :, FERTILE].sum(axis=(1, 2, 3))
    uninfected = (outcome.population - outcome.hiv_population)[:-1, :, FERTILE].sum(axis=(1, 2, 3))
    found, typed = 100 * infections / (uninfected + TINY), projection["incidence"][1:]
    return np.append(0, np.where(np.isclose(found, typed, 1e-6, 0), typed, found.round(12)))


def knowing_status(projection: Projection, outcome: Outcome) -> Array:
    """(group, year): the numbers entered, and those that the percentages entered come to."""
    infected = np.add.reduceat(outcome.hiv_population, [0, ADULT], axis=2)
    return entered_knowing(projection, by_group(infected))[..., 0]
