"""The inputs of the demographic impact model."""

from collections.abc import Sequence

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.companions.model import Assumptions, Changes, InputTable, Page
from spectrum_py.demography.life_table import infant_mortality, survival_ratios
from spectrum_py.i18n import N_, _
from spectrum_py.projection.declaration import ADULT_AGE_GROUP, AGE, PERCENT, Input
from spectrum_py.projection.defaults.aim_manual import INCIDENCE_RATIOS
from spectrum_py.results import Results

_HIGHEST_MORTALITY, _LEAST_AT_80 = 0.9, 0.08


def _model_life_table() -> Array:
    """A Siler curve set to the paper: 50 years to live at birth, 42 at 20 and 14 at 60."""
    age = np.arange(81) + 0.5
    hazard = 0.113 * np.exp(-age) + 0.00627 + 0.0001027 * np.exp(0.09 * age)
    hazard[80] *= 1.35  # the open group is older than 80
    return np.round(-np.expm1(-hazard), 5)


def take_life_table(inputs: Assumptions, results: Results, year: int) -> Changes:
    at = results.years.index(year)
    ratios = survival_ratios(results.projection)[at]
    lived = np.cumprod(ratios, axis=1)
    # Survivors to each birthday lie between the years lived on either side of it.
    alive = np.ones((2, 81))
    alive[:, 1:] = np.sqrt(lived[:, :80] * lived[:, 1:81])
    alive[:, 1] = np.maximum(1 - infant_mortality(ratios), alive[:, 2])
    boys = results.projection["sex_ratio_at_birth"][at]
    both = np.average(alive, axis=0, weights=(boys, 100))
    open_group = np.average(ratios[:, 81], weights=alive[:, 80] * (boys, 100))
    mortality = 1 - np.append(both[1:] / both[:-1], open_group)
    changes = {"mortality": np.clip(mortality, 0, _HIGHEST_MORTALITY)}
    changes["mortality"][80] = max(changes["mortality"][80], _LEAST_AT_80)
    if results._has("prevalence", age="15-49"):
        changes["prevalence"] = results.series("prevalence", age="15-49")[at].round(3)
    return changes


def _life_ends(mortality: Array, years: Sequence[int]) -> str | None:
    if mortality[80] < _LEAST_AT_80:
        return _("at 80+ it must be at least 0.08, or too many would live past 130")
    return None


def _some_adult_age(pattern: Array, years: Sequence[int]) -> str | None:
    return None if pattern[:7].any() else _("it cannot be zero at every age from 15 to 49")


def _years(name: str, label: str, help: str, default: float, most: float) -> Input:
    return Input(name, label, help, default, unit=N_("years"), maximum=most, decimals=1)


def _percent(name: str, label: str, help: str, default: float, most: float = 100) -> Input:
    return Input(name, label, help, default, unit=PERCENT, maximum=most, decimals=1)


_PERSON = (
    Input(
        "age",
        N_("Age at infection"),
        N_("The paper takes 20 and 60."),
        default=20,
        unit=N_("years"),
        minimum=5,
        maximum=80,
        decimals=0,
        whole=True,
    ),
    Input(
        "incubation_rate",
        N_("Incubation rate a year (λ)"),
        N_("A Weibull curve: the share free of AIDS after t years is exp(−(λt)^a)."),
        default=0.08928,
        minimum=0.01,
        maximum=0.5,
        decimals=5,
    ),
    Input(
        "incubation_shape",
        N_("Incubation shape (a)"),
        N_("Above 1, the risk of AIDS grows with time since infection."),
        default=3.07,
        minimum=0.5,
        maximum=10,
    ),
    _years(
        "aids_survival",
        N_("Survival with AIDS"),
        N_("Added to incubation. The paper neglects it, as being 6 months to 2 years."),
        0.0,
        30,
    ),
)

_POPULATION = (
    _percent(
        "prevalence", N_("Prevalence at 15–49"), N_("Assumed constant for a long time."), 15.0, 60
    ),
    _percent(
        "mother_to_child",
        N_("Mother to child"),
        N_("Share infected among the children of mothers with HIV. Illustrative."),
        30.0,
    ),
    _years(
        "child_survival",
        N_("Age at death of infected children"),
        N_("Unless another cause comes first. In the paper none reaches 15. Illustrative."),
        5.0,
        15,
    ),
    Input(
        "incidence_pattern",
        N_("Relative incidence"),
        N_("Only its shape matters. Default: the generalised pattern, as the mean of the sexes."),
        default=np.mean(INCIDENCE_RATIOS["generalised"], axis=0),
        axes=(ADULT_AGE_GROUP,),
        maximum=100,
        decimals=3,
        check=_some_adult_age,
    ),
)

_MIXING = (
    _years(
        "spread",
        N_("Spread of partners' ages"),
        N_("The standard deviation of the age gap. At zero, all partners are of one's own age."),
        5.0,
        50,
    ),
    Input(
        "turnover",
        N_("New partners a year (c)"),
        N_("The same from 15 to 60. Illustrative."),
        default=1.5,
        maximum=50,
    ),
    _percent(
        "partner_risk",
        N_("Risk per infected partner (β)"),
        N_("Prevalence grows with age if β × c is more than the exit to AIDS. Illustrative."),
        10.0,
    ),
    _percent(
        "aids_exit",
        N_("Exit to AIDS each year"),
        N_("Share of the infected who develop AIDS, and take no more partners."),
        10.0,
        90,
    ),
    _percent("at_15", N_("Prevalence at 15"), N_("Each new cohort starts with it."), 4.0),
)

_LIFE_TABLE = Input(
    "mortality",
    N_("Mortality without AIDS"),
    N_(
        "The chance of dying within a year, for both sexes. The default is illustrative: it "
        "leaves 42 years to live at 20 and 14 at 60, as in the paper."
    ),
    default=_model_life_table(),
    axes=(AGE,),
    maximum=_HIGHEST_MORTALITY,
    decimals=5,
    check=_life_ends,
)

PAGES = (
    Page(N_("Infected person"), _PERSON, shows=N_("Survival after infection")),
    Page(N_("Population"), _POPULATION, shows=N_("Life expectancy against prevalence")),
    Page(N_("Age mixing"), _MIXING, shows=N_("Prevalence by age, as partners' ages differ")),
    Page(N_("Life table"), (_LIFE_TABLE,)),
)
TABLE = InputTable(("mortality",))
