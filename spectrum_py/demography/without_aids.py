"""Mortality without AIDS, solved so that a projection with its epidemic has the UN's mortality.

The UN's rates are known in every tenth year, so the epidemic's own death rates are taken out of
those years. What is left changes slowly, and is interpolated between them.
"""

import numpy as np

from spectrum_py.ages import TINY, Array
from spectrum_py.demography import un_mortality
from spectrum_py.demography.life_table import life_expectancy
from spectrum_py.demography.un_data import (
    DECADES,
    YEARS,
    CountryData,
    between_decades,
    read_country,
)
from spectrum_py.results import Outcome

#: However many AIDS deaths a curve gives, a rate keeps a share of EasyProj's: more of one whose
#: AIDS hump is already bridged than of one that includes AIDS.
_LEAST_OF_BRIDGED, _LEAST_OF_ALL_CAUSES = 0.7, 0.4
#: Where that floor leaves too many deaths in all, other adult rates are lowered by up to this.
_MOST_LOWERED = 0.2
#: The last tenth year in which a projection without ART gives realistic AIDS deaths.
LAST_YEAR_WITHOUT_ART = 2000


def mortality_without_aids(iso3: str, outcome: Outcome, years: range) -> dict[str, Array]:
    """The two inputs of mortality, for `years`, which `outcome` covers."""
    rates = _other_death_rates(read_country(iso3), outcome, years)
    survival = un_mortality.survival_from_rates(rates[..., np.isin(YEARS, years)]).round(6)
    return {
        "mortality_pattern": survival,
        "life_expectancy": life_expectancy(survival, axis=1).round(3),
    }


def _other_death_rates(data: CountryData, outcome: Outcome, years: range) -> Array:
    """(sex, the UN's age group, year from 1950 to 2100)."""
    all_causes, crisis_deaths = un_mortality.apart_from_crises(data)
    bridged = un_mortality.bridged(all_causes) if data.aids_hump else all_causes
    aids = _aids_death_rates(outcome)[..., np.clip(DECADES, years[0], years[-1]) - years[0]]
    least = bridged * (_LEAST_OF_BRIDGED if data.aids_hump else _LEAST_OF_ALL_CAUSES)
    others = np.maximum(all_causes - aids, least)
    others = _lowered_to_match(others, aids, all_causes)
    if not outcome.on_art.any():
        # Until ART is entered the later deaths are far too many, so the correction fades instead.
        k = int(np.searchsorted(DECADES, LAST_YEAR_WITHOUT_ART))
        left = np.interp(DECADES[k:], (LAST_YEAR_WITHOUT_ART, un_mortality.BRIDGE[1]), (1, 0))
        others[..., k:] = bridged[..., k:] * (others / bridged)[..., k, None] ** left
    return between_decades(others) + crisis_deaths


def _aids_death_rates(outcome: Outcome) -> Array:
    """(sex, the UN's age group, year). The groups from 80 on share the rate of 80+."""
    starts = np.minimum(un_mortality.GROUP_STARTS, 80)
    deaths, people = (
        np.add.reduceat(np.moveaxis(counts[..., 0], 0, -1), starts, axis=1)
        for counts in (outcome.aids_deaths, outcome.population)
    )
    return deaths / (people + deaths / 2 + TINY)


def _lowered_to_match(others: Array, aids: Array, all_causes: Array) -> Array:
    def years_lived(rates: Array) -> Array:
        return life_expectancy(un_mortality.survival_from_rates(rates), axis=1)

    adult = (un_mortality.GROUP_STARTS >= 15)[:, None]
    now = years_lived(others + aids)
    at_most = years_lived(others * (1 - _MOST_LOWERED * adult) + aids)
    share = np.clip((years_lived(all_causes) - now) / (at_most - now), 0, 1)
    return others * (1 - _MOST_LOWERED * adult * share[:, None])
