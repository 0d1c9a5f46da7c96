"""From the UN's death rates, by age group and tenth year, to yearly survival ratios by age."""

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.demography.un_data import DECADES, YEARS, CountryData, between_decades

#: The last tenth year before AIDS shows in death rates, and the first after most of it has gone.
BRIDGE = (1980, 2030)

#: Where the UN's age groups start. The last, 100+, is followed to age 104 and then left open.
_STARTS = np.array([0, 1, *range(5, 101, 5)])
_WIDTHS = np.diff(_STARTS, append=105)


def death_rates(data: CountryData, all_cause: bool) -> Array:
    """(sex, age group, year). A crisis affects only its own years. AIDS deaths are removed."""
    usual = data.death_rates.copy()
    crisis_deaths = np.zeros((*usual.shape[:2], len(YEARS)))
    for first, last in data.crises:
        k = int(np.searchsorted(DECADES, first))
        usual[..., k] = np.minimum(usual[..., k], _expected_from_neighbours(usual, k))
        excess = data.death_rates[..., k] - usual[..., k]
        crisis_deaths[..., (first <= YEARS) & (last >= YEARS)] += excess[..., None]
    if data.aids_hump and not all_cause:
        start, end = np.searchsorted(DECADES, BRIDGE)
        line = np.geomspace(usual[..., start], usual[..., end], end - start + 1, axis=-1)
        usual[..., start : end + 1] = np.minimum(usual[..., start : end + 1], line)
    rates = between_decades(usual)
    if data.aids_hump and all_cause:
        rates *= _peak_of_aids(usual)
    return rates + crisis_deaths


def _peak_of_aids(rates: Array) -> Array:
    """AIDS deaths peaked between 2000 and 2010, and a straight line would cut the peak off.

    The factor that bends the line into a cubic, which carries on the rise of the 1990s and leads
    into the fall of the 2010s. Without it, the residual would count those deaths as departures.
    """
    k = int(np.searchsorted(DECADES, 2000))
    before, during, after = np.moveaxis(np.diff(np.log(rates[..., k - 1 : k + 3])), -1, 0)[
        ..., None
    ]
    x = np.clip((YEARS - 2000) / 10, 0, 1)
    return np.exp(np.maximum(x * (1 - x) * ((before - during) * (1 - x) + (during - after) * x), 0))


def _expected_from_neighbours(rates: Array, k: int) -> Array:
    if k == 0:
        return rates[..., 1] * np.maximum(rates[..., 1] / rates[..., 2], 1)
    return np.sqrt(rates[..., k - 1] * rates[..., k + 1])


def survival_from_rates(rates: Array) -> Array:
    """(sex, age group, year) death rates to (sex, 82, year) survival ratios."""
    single = _single_ages(np.moveaxis(rates, 1, -1))
    lived = _years_lived(single)
    beyond_80 = lived[..., 81:].sum(axis=-1, keepdims=True)
    ratios = [
        lived[..., :1],
        lived[..., 1:81] / lived[..., :80],
        beyond_80 / (beyond_80 + lived[..., 80:81]),
    ]
    return np.moveaxis(np.concatenate(ratios, axis=-1), -1, 1)


def _years_lived(rates: Array) -> Array:
    """The life table's L for each single age (the last axis), out of one birth."""
    dying = -np.expm1(-rates)
    # Infants die early in their year: Coale and Demeny's separation factor, sexes averaged.
    infant = rates[..., 0]
    dying[..., 0] = infant / (1 + (1 - np.minimum(0.049 + 2.742 * infant, 0.34)) * infant)
    dying[..., -1] = 1
    alive = np.ones_like(rates)
    alive[..., 1:] = np.cumprod(1 - dying[..., :-1], axis=-1)
    return alive * dying / rates


def _single_ages(rates: Array) -> Array:
    """Rates by single age: log-linear between the groups' middles, keeping each group's rate."""
    middles = _STARTS + (_WIDTHS - 1) / 2
    weights = np.array([np.interp(np.arange(105), middles, row) for row in np.eye(len(middles))])
    # Infants stand apart: ages 1 and 2 carry on the line from age 7 down to the middle of 1–4.
    towards_seven = (np.array([1, 2]) - middles[1]) / (middles[2] - middles[1])
    weights[:3, 1:3] = (0, 0), 1 - towards_seven, towards_seven
    knots = np.log(rates)
    for _round in range(6):
        single = np.exp(knots @ weights)
        lived = _years_lived(single)
        deaths = np.add.reduceat(single * lived, _STARTS, axis=-1)
        correction = rates * np.add.reduceat(lived, _STARTS, axis=-1) / deaths
        knots += np.log(correction)
    return single * np.repeat(correction, _WIDTHS, axis=-1)
