"""The inputs of the test-and-treat model. Symbols are those of the paper's table 1."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.companions.model import InputTable, Page
from spectrum_py.companions.testing_and_treatment.demography import (
    FIRST_YEAR,
    LAST_YEAR,
    south_africa,
)
from spectrum_py.i18n import N_, _
from spectrum_py.projection.declaration import (
    AGE,
    AGE_GROUP,
    MOTHER_AGE_GROUP,
    PERCENT,
    SEX,
    Axis,
    Input,
)

WOMEN = np.arange(14, 80)
WOMANS_AGE = Axis(N_("Woman's age"), tuple(map(str, WOMEN)))
SCENARIO = Axis(N_("Scenario"), (N_("Reference"), N_("Second scenario"), N_("Third scenario")))


def rebuilt_turnover() -> Array:
    """Reported new partners a year: a rise from 14 to 17, then a decline, to 8 in a lifetime."""
    # The 12 years of decline are the one figure chosen here to match the past course of prevalence.
    shape = np.minimum((WOMEN - 13) / 4, np.exp(-(WOMEN - 17) / 12))
    return np.round(8 * shape / shape.sum(), 4)


def condom_rise(years: Sequence[int] | Array, final: float = 80) -> Array:
    """c0 in percent, as it rose in South Africa."""
    return np.interp(years, (1987, 1995, 2007), (0, final / 8, final))


def condom_decline(years: Sequence[int] | Array) -> Array:
    return np.interp(years, (1998, 2008), (0.03, 0.01))


def _line(years: Sequence[int], values: Sequence[float]) -> Callable[[Any], Array]:
    return lambda inputs: np.round(np.interp(inputs.years, years, values), 6)


def _year(name: str, label: str, help: str, default: int) -> Input:
    return Input(name, label, help, default, minimum=1950, maximum=2100, decimals=0, whole=True)


def _percent(name: str, label: str, help: str, default: Any, **rest: Any) -> Input:
    rest.setdefault("maximum", 100)
    return Input(name, label, help, default, unit=PERCENT, decimals=1, **rest)


def _partner_age(name: str, label: str, gap: int) -> Input:
    return Input(
        name,
        label,
        N_("A woman's choice of partner is triangular between these three ages. Rebuilt."),
        default=np.clip(WOMEN + gap, 14, 99),
        unit=N_("years"),
        axes=(WOMANS_AGE,),
        minimum=10,
        maximum=99,
        decimals=0,
        whole=True,
    )


def _not_all_zero(values: Array, years: Sequence[int]) -> str | None:
    return None if values.any(axis=-1).all() else _("it cannot be zero at every age")


_SCENARIOS = (
    _year("testing_start", N_("Testing starts"), N_("Access is zero in this year (h3)."), 2010),
    _year(
        "testing_full", N_("Testing reaches everyone"), N_("Access rises at a steady rate."), 2012
    ),
    _year(
        "horizon",
        N_("Compare up to"),
        N_("Scenarios are summed from the start of testing to this year, both included."),
        2020,
    ),
    Input(
        "art_cost",
        N_("Cost of a year of ART"),
        N_("Drugs and follow-up for one person."),
        default=1000.0,
        unit=N_("US$"),
        maximum=1e6,
        decimals=0,
    ),
    Input(
        "test_cost",
        N_("Cost of a test"),
        N_("Everyone who is not on ART may be tested. The paper leaves this cost out."),
        default=0.0,
        unit=N_("US$"),
        maximum=1e4,
    ),
    _percent(
        "tested",
        N_("Tested each year"),
        N_("All who test positive start ART (τ). The others are compared with the reference."),
        (0, 20, 50),
        axes=(SCENARIO,),
    ),
)

_EPIDEMIC = (
    _year("first_year", N_("First year"), N_("HIV arrives in this year (t0)."), FIRST_YEAR),
    _year("last_year", N_("Last year"), N_("Added years repeat the last values."), LAST_YEAR),
    Input(
        "first_case_age",
        N_("Age of the first case"),
        N_("The first case is a woman (x0)."),
        default=16,
        unit=N_("years"),
        minimum=14,
        maximum=79,
        decimals=0,
        whole=True,
    ),
    Input(
        "community_births",
        N_("Girls born a year per first case"),
        N_("The paper's community has one first case, and 20 births of each sex a year."),
        default=20.0,
        minimum=1,
        maximum=1e8,
        decimals=0,
    ),
    _percent("to_women", N_("Transmission, man to woman"), N_("Per partnership (pf)."), 85.0),
    _percent("to_men", N_("Transmission, woman to man"), N_("Per partnership (pm)."), 50.0),
    _percent(
        "reported",
        N_("Share of partners reported"),
        N_("Reported turnover is divided by this (u)."),
        50.0,
        minimum=1,
    ),
    _percent("to_child", N_("Mother to child"), N_("Without prevention (q0)."), 40.0),
    _percent("to_child_pmtct", N_("Mother to child, with PMTCT"), N_("With prevention (q1)."), 5.0),
)

_SURVIVAL = (
    Input(
        "median_survival",
        N_("Median survival without ART"),
        N_("From infection to death of AIDS, on a Weibull curve (ρ1)."),
        default=10.0,
        unit=N_("years"),
        minimum=1,
        maximum=50,
        decimals=1,
    ),
    Input(
        "survival_shape",
        N_("Weibull shape"),
        N_("Above 1, the risk of death grows with time since infection."),
        default=2.25,
        minimum=0.5,
        maximum=10,
    ),
    _percent(
        "child_mortality",
        N_("AIDS mortality of infants"),
        N_("At birth (ρ0). It falls steadily to the adult rate in the fourth year of life."),
        40.0,
    ),
    _percent(
        "ever_treated",
        N_("Treated before they die"),
        N_("Under the existing programme, at full access (ψ)."),
        40.0,
        maximum=99,
    ),
    _percent(
        "art_mortality",
        N_("AIDS mortality on ART"),
        N_("As a share of the rate just before treatment (σ / ρ1)."),
        50.0,
    ),
    _percent(
        "art_infectiousness",
        N_("Infectiousness on ART"),
        N_("Compared with untreated people (ε)."),
        1.0,
    ),
    _percent("dropout", N_("Stop ART each year"), N_("Their infection resumes (φ)."), 1.5),
)

_BY_YEAR = (
    _percent(
        "condoms",
        N_("Condom use at 14"),
        N_("Use is highest at first sex, and falls with the woman's age (c0)."),
        lambda inputs: condom_rise(inputs.years).round(6),
        yearly=True,
    ),
    Input(
        "condom_decline",
        N_("Fall of condom use with age"),
        N_("c1 in c0 × exp(−c1 × (age − 14)^1.2)."),
        default=lambda inputs: condom_decline(inputs.years).round(6),
        yearly=True,
        maximum=1,
        decimals=3,
    ),
    _percent(
        "pmtct",
        N_("Access to PMTCT"),
        N_("Prevention of mother-to-child transmission (h1)."),
        _line((2003, 2008), (0, 75)),
        yearly=True,
    ),
    _percent(
        "art_access",
        N_("Access to existing ART"),
        N_("It treats those who come to hospital ill (h2)."),
        _line((2003, 2007), (0, 100)),
        yearly=True,
    ),
    Input(
        "births",
        N_("Births"),
        N_("Half are girls. Default: South Africa, from EasyProj."),
        default=lambda inputs: np.interp(
            inputs.years, range(FIRST_YEAR, LAST_YEAR + 1), south_africa()["births"].round()
        ),
        yearly=True,
        minimum=1,
        maximum=1e8,
        decimals=0,
    ),
    _percent(
        "observed_prevalence",
        N_("Prevalence to compare with"),
        N_("At 15–49, from surveys or a projection. A large gap from the model gives a warning."),
        math.nan,
        yearly=True,
        blank_ok=True,
    ),
    Input(
        "observed_deaths",
        N_("AIDS deaths to compare with"),
        N_("From a projection. If the model has far more, its deaths averted are too high."),
        default=math.nan,
        yearly=True,
        maximum=1e8,
        decimals=0,
        blank_ok=True,
    ),
)

_PARTNERS = (
    Input(
        "turnover",
        N_("New partners a year"),
        N_("As women report them (u × r). Rebuilt from the paper's text: 8 in a lifetime."),
        default=rebuilt_turnover(),
        axes=(WOMANS_AGE,),
        maximum=100,
        decimals=4,
    ),
    _partner_age("youngest", N_("Youngest partner"), -2),
    _partner_age("preferred", N_("Preferred age"), 3),
    _partner_age("oldest", N_("Oldest partner"), 15),
)

_POPULATION = Input(
    "population",
    N_("Population in the first year"),
    N_("Default: South Africa in 1986, from EasyProj. The model has no migration."),
    default=lambda inputs: south_africa()["population"].round(),
    unit=N_("people"),
    axes=(SEX, AGE_GROUP),
    maximum=2e9,
    decimals=0,
    check=_not_all_zero,
)
_MORTALITY = Input(
    "mortality",
    N_("Mortality without AIDS"),
    N_("The chance of dying within a year (μ), the same in all years. Default: South Africa."),
    default=lambda inputs: south_africa()["mortality"].round(5),
    axes=(SEX, AGE),
    maximum=1,
    decimals=5,
)
_FERTILITY = Input(
    "fertility",
    N_("Age pattern of fertility"),
    N_("It decides how many births are to mothers with HIV (β). Only its shape matters."),
    default=lambda inputs: south_africa()["fertility"].round(2),
    unit=PERCENT,
    axes=(MOTHER_AGE_GROUP,),
    maximum=100,
    check=_not_all_zero,
)

PAGES = (
    Page(N_("Scenarios"), _SCENARIOS),
    Page(N_("Epidemic"), _EPIDEMIC),
    Page(N_("Survival"), _SURVIVAL),
    Page(N_("By year"), _BY_YEAR),
    Page(N_("Partners"), _PARTNERS),
    Page(N_("Demography"), (_POPULATION, _MORTALITY, _FERTILITY)),
)
TABLE = InputTable(tuple(entry.name for entry in _PARTNERS))
