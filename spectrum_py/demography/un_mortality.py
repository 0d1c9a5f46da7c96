"""From the UN's death rates, by age group and tenth year, to yearly survival ratios by age."""

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.demography.un_data import DECADES, YEARS, CountryData, between_decades

#: The last tenth year before AIDS shows in death rates, and the first after most of it has gone.
BRIDGE = (1980, 2030)

#: Years of war, famine or disaster between two tenth years. The UN's yearly life expectancy (2024
#: revision) is then more than six years below what the tenth years give.
MISSED_CATASTROPHES = {
    "AFG": (1984, 1985),
    "ARM": (1988,),
    "BDI": (1972, 1973, 1993),
    "BGD": (1971,),
    "BIH": (1992, 1993),
    "CAF": (2009, 2014, 2017, 2019, 2021, 2022),
    "COG": (1997,),
    "CYP": (1974,),
    "ERI": (*range(1983, 1987), 1999),
    "ETH": (1957, 1958, 1983, 1984, 1985),
    "GNQ": (1976,),
    "GTM": (1982,),
    "IDN": (1965,),
    "KHM": tuple(range(1975, 1979)),
    "LBN": (1976, 1982),
    "MMR": (2008,),
    "NIC": (1972,),
    "PSE": (2023,),
    "RWA": (1994, 1995),
    "SSD": (1987, 1988, 1992, 1993, *range(1995, 1999), *range(2014, 2019)),
    "SYR": (1982, *range(2012, 2019)),
    "TJK": (1993,),
    "TLS": (*range(1975, 1980), 1998, 1999),
}

#: Where the UN's age groups start. The last, 100+, is followed to age 104 and then left open.
GROUP_STARTS = np.array([0, 1, *range(5, 101, 5)])
_WIDTHS = np.diff(GROUP_STARTS, append=105)


def death_rates(data: CountryData, all_cause: bool) -> Array:
    """(sex, age group, year). A crisis keeps to its own years, and AIDS is bridged over."""
    usual, crisis_deaths = apart_from_crises(data)
    if not data.aids_hump:
        return between_decades(usual) + crisis_deaths
    if all_cause:
        return between_decades(usual) * _peak_of_aids(usual) + crisis_deaths
    return between_decades(bridged(usual)) + crisis_deaths


def apart_from_crises(data: CountryData) -> tuple[Array, Array]:
    """The usual rates (sex, age group, decade), and those that crises add (…, year)."""
    usual = data.death_rates.copy()
    crisis_deaths = np.zeros((*usual.shape[:2], len(YEARS)))
    for first, last in data.crises:
        k = int(np.searchsorted(DECADES, first))
        usual[..., k] = np.minimum(usual[..., k], _expected_from_neighbours(usual, k))
        excess = data.death_rates[..., k] - usual[..., k]
        crisis_deaths[..., (first <= YEARS) & (last >= YEARS)] += excess[..., None]
    return usual, crisis_deaths


def bridged(rates: Array) -> Array:
    """Rates by decade, none above the log-linear line across the years of AIDS."""
    start, end = np.searchsorted(DECADES, BRIDGE)
    line = np.geomspace(rates[..., start], rates[..., end], end - start + 1, axis=-1)
    lowered = rates.copy()
    lowered[..., start : end + 1] = np.minimum(rates[..., start : end + 1], line)
    return lowered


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
    middles = GROUP_STARTS + (_WIDTHS - 1) / 2
    weights = np.array([np.interp(np.arange(105), middles, row) for row in np.eye(len(middles))])
    # Infants stand apart: ages 1 and 2 carry on the line from age 7 down to the middle of 1–4.
    towards_seven = (np.array([1, 2]) - middles[1]) / (middles[2] - middles[1])
    weights[:3, 1:3] = (0, 0), 1 - towards_seven, towards_seven
    knots = np.log(rates)
    for _round in range(6):
        single = np.exp(knots @ weights)
        lived = _years_lived(single)
        deaths = np.add.reduceat(single * lived, GROUP_STARTS, axis=-1)
        correction = rates * np.add.reduceat(lived, GROUP_STARTS, axis=-1) / deaths
        knots += np.log(correction)
    return single * np.repeat(correction, _WIDTHS, axis=-1)
