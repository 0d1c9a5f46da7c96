"""EasyProj: a country's demographic inputs from the UN's World Population Prospects."""

from functools import lru_cache
from typing import Any

import numpy as np

from spectrum_py.ages import Array, split_groups
from spectrum_py.demography import un_mortality
from spectrum_py.demography.components import Demography, project
from spectrum_py.demography.countries import find_country, with_un_data
from spectrum_py.demography.life_table import life_expectancy
from spectrum_py.demography.un_data import (
    DECADES,
    YEARS,
    CountryData,
    between_decades,
    read_country,
)
from spectrum_py.errors import InputError
from spectrum_py.i18n import N_, _
from spectrum_py.projection import Projection
from spectrum_py.projection.model import check_years

VARIANTS = {"low": N_("Low"), "medium": N_("Medium"), "high": N_("High")}

#: Children per woman between the medium variant and the others, from each of these years on.
_VARIANT_GAPS = {2024: 0.25, 2029: 0.4, 2034: 0.5}
_VARIANT_SIGNS = {"low": -1, "medium": 0, "high": 1}


def easyproj(
    iso3: str, first_year: int, last_year: int, variant: str = "medium", all_cause: bool = False
) -> dict[str, Any]:
    """Input name to value, for every demographic input. Raises InputError.

    Mortality is without AIDS unless `all_cause`, which is for comparing with the UN's figures.
    """
    check_years(first_year, last_year)
    if variant not in VARIANTS:
        message = _("UN variant: “{value}” is not one of {choices}")
        raise InputError(message.format(value=variant, choices=", ".join(VARIANTS)))
    iso3 = with_un_data(find_country(iso3)).iso3
    return {
        "base_population": _population(iso3, first_year, variant),
        "population_date": "mid-year",
        **_within(_all_years(iso3, variant, all_cause), first_year, last_year),
    }


def source_notes(iso3: str, variant: str = "medium") -> dict[str, str]:
    """Input name to the note that credits the UN and says what was done to its figures."""
    mortality = (
        _("Derived from death rates of every tenth year, with the AIDS hump bridged, 1980–2030.")
        if read_country(iso3).aids_hump
        else _("Derived from death rates of every tenth year, which include any AIDS deaths.")
    )
    fertility = _(
        "Rates of the 2022 revision, scaled to this revision's births. UN variant: {variant}."
    ).format(variant=_(VARIANTS[variant]))
    methods = {
        "base_population": _("Population of the last tenth year, projected to the first year."),
        "total_fertility": fertility,
        "fertility_pattern": _("Rates of the 2022 revision."),
        "sex_ratio_at_birth": _("Derived from the population aged 0–4."),
        "life_expectancy": mortality,
        "mortality_pattern": mortality,
        "migration": _("Derived so as to match the population of every tenth year."),
    }
    return {name: credited(iso3, method) for name, method in methods.items()}


def credited(iso3: str, method: str) -> str:
    """A source note: the UN's credit, then `method`."""
    note = _(
        "EasyProj, {country}: United Nations, World Population Prospects 2024 (CC BY 3.0 IGO). "
        "{method}"
    )
    return note.format(country=find_country(iso3).label, method=method)


def un_life_expectancy(iso3: str, year: int) -> Array:
    """(sex,): from all causes. It is the UN's own in a tenth year, and interpolated in others."""
    return _all_years(iso3, "medium", True)["life_expectancy"][:, year - YEARS[0]]


def yearly_inputs(data: CountryData, variant: str, all_cause: bool) -> dict[str, Array]:
    """The yearly inputs from 1950 to 2100, rounded so that files stay readable."""
    births = data.fertility.sum(axis=0)
    gap = np.zeros(len(YEARS))
    for year, children in _VARIANT_GAPS.items():
        gap[year - YEARS[0] :] = children
    rates = un_mortality.death_rates(data, all_cause)
    survival = un_mortality.survival_from_rates(rates).round(6)
    return {
        "total_fertility": (5 * births / 1000 + _VARIANT_SIGNS[variant] * gap).round(3),
        "fertility_pattern": (100 * data.fertility / births).round(2),
        "sex_ratio_at_birth": between_decades(data.sex_ratio_at_birth).round(1),
        "life_expectancy": life_expectancy(survival, axis=1).round(3),
        "mortality_pattern": survival,
        "migration": data.migration,
    }


@lru_cache(maxsize=8)
def _all_years(iso3: str, variant: str, all_cause: bool) -> dict[str, Array]:
    return yearly_inputs(read_country(iso3), variant, all_cause)


def _within(inputs: dict[str, Array], first_year: int, last_year: int) -> dict[str, Array]:
    years = slice(first_year - YEARS[0], last_year - YEARS[0] + 1)
    return {name: values[..., years].copy() for name, values in inputs.items()}


def _population(iso3: str, year: int, variant: str) -> Array:
    """(sex, age): those really alive, so AIDS deaths up to `year` are taken out."""
    # The embedded populations are the medium variant's.
    known = year if variant == "medium" else min(year, min(_VARIANT_GAPS) - 1)
    decade = int(np.searchsorted(DECADES, known, side="right")) - 1
    start = int(DECADES[decade])
    people = split_groups(read_country(iso3).population[..., decade], axis=1)
    if start < year:
        inputs = _within(_all_years(iso3, variant, True), start, year)
        since = Projection._build("", start, year, {"base_population": people, **inputs})
        people = project(Demography.of(since))[-1]
    return people.round()
