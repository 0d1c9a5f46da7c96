"""DemProj's inputs. A yearly value applies to the step that ends in its year."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from spectrum_py.ages import Array, split_groups, sum_groups
from spectrum_py.i18n import N_, _
from spectrum_py.projection.declaration import (
    AGE,
    AGE_GROUP,
    MOTHER_AGE_GROUP,
    PERCENT,
    SEX,
    Axis,
    Input,
    ProjectionView,
    Tab,
)

SURVIVAL_STEP = Axis(
    N_("Age"), (N_("birth to 0"), *(f"{age}→{age + 1}" for age in range(80)), "80+")
)

# This project's own round figures: migrants are mostly young adults and their children.
_MIGRANT_AGES = (
    np.array([7, 5, 5, 10, 19, 18, 12, 8, 5, 3.5, 2.5, 2, 1.3, 0.8, 0.5, 0.3, 0.1]) / 100
)

# This project's own general pattern: deaths per 1,000 at these steps of SURVIVAL_STEP, men then
# women. They are the medians of EasyProj's life tables of 1980, 1990, 2000 and 2010 that have no
# AIDS hump and lie within 1.5 years of the default life expectancy.
_GENERAL_STEPS = (0, 1, 2, 5, 8, 12, 16, 20, 30, 40, 50, 60, 70, 80, 81)
_GENERAL_DEATHS = (
    (43.3, 14.7, 5.12, 2.12, 1.05, 0.935, 1.53, 2.32, 3.34, 5.17, 10.5, 22.6, 52.6, 123, 181),
    (37.6, 11.8, 5.15, 1.91, 0.801, 0.797, 1.18, 1.54, 2.26, 3.65, 6.83, 14.9, 38.4, 103, 165),
)


def _general_survival(projection: ProjectionView) -> Array:
    logs = [np.interp(np.arange(82), _GENERAL_STEPS, np.log(row)) for row in _GENERAL_DEATHS]
    return np.round(1 - np.exp(logs) / 1000, 6)


def _write_base_groups(projection: ProjectionView, groups: Array) -> dict[str, Any]:
    """Split the groups that changed, and leave the single ages of the others as they are."""
    single = projection["base_population"]
    kept = np.isclose(groups, sum_groups(single, axis=1), rtol=1e-12, atol=0)
    return {
        "base_population": np.where(kept[:, np.arange(81) // 5], single, split_groups(groups, 1))
    }


def _write_migration_totals(projection: ProjectionView, totals: Array) -> dict[str, Any]:
    """Spread the change in each total over a standard age pattern; a zero total clears it."""
    by_age = projection["migration"]
    change = totals - by_age.sum(axis=1)
    cleared = (totals == 0) & (change != 0)
    spread = by_age + change[:, None] * _MIGRANT_AGES[:, None]
    return {"migration": np.where(cleared[:, None], 0.0, spread)}


def _some_fertile_age(pattern: Array, years: Sequence[int]) -> str | None:
    empty = pattern.sum(axis=0) <= 0
    if empty.any():
        return _("the shares of {year} are all zero").format(year=years[int(np.argmax(empty))])
    return None


TABS = (
    Tab(
        "base_population",
        N_("Base population"),
        (
            Input(
                "base_population_groups",
                N_("Base population by age group"),
                N_("People in the first year. An edited group is split smoothly into single ages."),
                unit=N_("people"),
                axes=(SEX, AGE_GROUP),
                maximum=2e9,
                decimals=0,
                read=lambda p: sum_groups(p["base_population"], axis=1),
                write=_write_base_groups,
            ),
            Input(
                "base_population",
                N_("Base population by single age"),
                N_("People in the first year of the projection."),
                default=0.0,
                unit=N_("people"),
                axes=(SEX, AGE),
                maximum=2e9,
                decimals=0,
            ),
            Input(
                "population_date",
                N_("Date of each year's population"),
                N_("Spectrum counts at mid-year before version 6.2, and on 31 December since."),
                default="mid-year",
                choices={"mid-year": N_("Mid-year"), "year-end": N_("31 December")},
            ),
        ),
        ("population", "all"),
    ),
    Tab(
        "fertility",
        N_("Fertility"),
        (
            Input(
                "total_fertility",
                N_("Total fertility rate (TFR)"),
                N_("Children that a woman would bear at the year's rates."),
                default=3.0,
                unit=N_("children per woman"),
                yearly=True,
                maximum=15,
            ),
            Input(
                "fertility_pattern",
                N_("Age pattern of fertility"),
                N_("Share of total fertility at each age. Each year is rescaled to sum to 100."),
                default=(11.0, 24.0, 25.0, 20.0, 13.0, 5.5, 1.5),
                unit=PERCENT,
                axes=(MOTHER_AGE_GROUP,),
                yearly=True,
                maximum=100,
                check=_some_fertile_age,
            ),
        ),
        ("births", "all"),
    ),
    Tab(
        "sex_ratio_at_birth",
        N_("Sex ratio at birth"),
        (
            Input(
                "sex_ratio_at_birth",
                N_("Sex ratio at birth"),
                N_("Boys born for every 100 girls."),
                default=105.0,
                unit=N_("boys per 100 girls"),
                yearly=True,
                minimum=50,
                maximum=200,
                decimals=1,
            ),
        ),
        ("population", "0-14"),
    ),
    Tab(
        "life_expectancy",
        N_("Life expectancy"),
        (
            Input(
                "life_expectancy",
                N_("Life expectancy without AIDS"),
                N_(
                    "At birth, if there were no AIDS: the projection adds AIDS deaths itself. The "
                    "mortality pattern is shifted until it matches this value."
                ),
                default=(62.0, 66.0),
                unit=N_("years"),
                axes=(SEX,),
                yearly=True,
                minimum=5,
                maximum=110,
                decimals=1,
            ),
        ),
        ("life_expectancy", "all"),
    ),
    Tab(
        "mortality_pattern",
        N_("Mortality pattern"),
        (
            Input(
                "mortality_pattern",
                N_("Survival ratios without AIDS"),
                N_(
                    "Share who survive from one age to the next. It gives the age pattern of "
                    "mortality; life expectancy gives its level."
                ),
                default=_general_survival,
                axes=(SEX, SURVIVAL_STEP),
                yearly=True,
                minimum=0.01,
                maximum=1,
                decimals=6,
            ),
        ),
        ("under_five_mortality", "all"),
    ),
    Tab(
        "migration",
        N_("Migration"),
        (
            Input(
                "net_migration",
                N_("Net migrants"),
                N_(
                    "Arrivals less departures in the year. A change is spread over a standard age "
                    "pattern, and zero clears the year."
                ),
                unit=N_("people"),
                axes=(SEX,),
                yearly=True,
                minimum=-1e8,
                maximum=1e8,
                decimals=0,
                read=lambda p: p["migration"].sum(axis=1),
                write=_write_migration_totals,
            ),
            Input(
                "migration",
                N_("Net migrants by age"),
                N_("Arrivals less departures in the year, by age group."),
                default=0.0,
                unit=N_("people"),
                axes=(SEX, AGE_GROUP),
                yearly=True,
                minimum=-1e8,
                maximum=1e8,
                decimals=0,
            ),
        ),
        ("population", "all"),
    ),
)
