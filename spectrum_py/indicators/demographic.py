"""DemProj's indicators."""

from collections.abc import Callable

import numpy as np

from spectrum_py.ages import FEMALE, FERTILE, TINY, Array
from spectrum_py.demography import life_table
from spectrum_py.i18n import N_
from spectrum_py.indicators.declaration import PEOPLE_A_YEAR, Indicator, head_count
from spectrum_py.indicators.group_sums import SEXES, GroupSums, ratio, with_both_sexes

_GROUP = ("demography",)
_PER_1000 = N_("per 1,000")
_PER_1000_BIRTHS = N_("per 1,000 births")


def _growth_rate(t: GroupSums) -> Array:
    change = t.births - t.total("deaths") + t.outcome.net_migration.sum(axis=1)
    population = t.total("population")
    return ratio(change, np.concatenate([population[:1], population[:-1]]))


def _total_fertility(t: GroupSums) -> Array:
    women = t.outcome.population[:, FEMALE, FERTILE]
    mean_women = (women + np.concatenate([women[:1], women[:-1]])) / 2
    return (t.outcome.births / (mean_women + TINY)).sum(axis=1)


def _with_and_without_aids(
    id: str,
    labels: tuple[str, str],
    definitions: tuple[str, str],
    measure: Callable[[Array, int], Array],
    unit: str,
    per: float,
) -> tuple[Indicator, ...]:
    def declare(aids: bool) -> Indicator:
        return Indicator(
            id if aids else f"{id}_without_aids",
            labels[not aids],
            _GROUP,
            definitions[not aids],
            lambda t: per * t.of_life_table(measure, aids=aids),
            unit,
            SEXES,
            decimals=1,
        )

    return declare(True), declare(False)


INDICATORS = (
    head_count(
        "population",
        N_("Population"),
        ("demography", "adults", "children"),
        N_("Everyone alive, with or without HIV."),
    ),
    Indicator(
        "births",
        N_("Births"),
        _GROUP,
        N_("Live births in the year."),
        lambda t: t.births,
        PEOPLE_A_YEAR,
    ),
    head_count(
        "deaths", N_("Deaths"), _GROUP, N_("Deaths of every cause in the year."), unit=PEOPLE_A_YEAR
    ),
    Indicator(
        "net_migration",
        N_("Net migrants"),
        _GROUP,
        N_("Arrivals less departures in the year."),
        lambda t: with_both_sexes(t.outcome.net_migration)[:, :, None],
        PEOPLE_A_YEAR,
        SEXES,
    ),
    Indicator(
        "growth_rate",
        N_("Population growth"),
        _GROUP,
        N_("Births and net migrants less deaths, as a share of the population a year before."),
        _growth_rate,
        "%",
        decimals=2,
    ),
    Indicator(
        "birth_rate",
        N_("Crude birth rate"),
        _GROUP,
        N_("Births for every 1,000 people."),
        lambda t: ratio(t.births, t.total("population"), 1000),
        _PER_1000,
        decimals=1,
    ),
    Indicator(
        "death_rate",
        N_("Crude death rate"),
        _GROUP,
        N_("Deaths of every cause for every 1,000 people."),
        lambda t: ratio(t.total("deaths"), t.total("population"), 1000),
        _PER_1000,
        decimals=1,
    ),
    Indicator(
        "total_fertility",
        N_("Total fertility rate (TFR)"),
        _GROUP,
        N_("Children that a woman would bear at the year's rates."),
        _total_fertility,
        N_("children per woman"),
        decimals=2,
    ),
    *_with_and_without_aids(
        "life_expectancy",
        (N_("Life expectancy"), N_("Life expectancy without AIDS")),
        (
            N_("Years that a newborn would live at the year's death rates, AIDS included."),
            N_("Years that a newborn would live at the year's death rates from other causes."),
        ),
        life_table.life_expectancy,
        N_("years"),
        1,
    ),
    *_with_and_without_aids(
        "infant_mortality",
        (N_("Infant mortality"), N_("Infant mortality without AIDS")),
        (
            N_("Deaths before age 1, AIDS included."),
            N_("Deaths before age 1 from other causes than AIDS."),
        ),
        life_table.infant_mortality,
        _PER_1000_BIRTHS,
        1000,
    ),
    *_with_and_without_aids(
        "under_five_mortality",
        (N_("Under-five mortality"), N_("Under-five mortality without AIDS")),
        (
            N_("Deaths before age 5, AIDS included."),
            N_("Deaths before age 5 from other causes than AIDS."),
        ),
        life_table.under_five_mortality,
        _PER_1000_BIRTHS,
        1000,
    ),
)
