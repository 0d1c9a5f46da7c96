"""Indicators of TB, the health sector and orphans."""

from collections.abc import Callable

from spectrum_py.ages import Array
from spectrum_py.i18n import N_
from spectrum_py.impacts import health
from spectrum_py.impacts.tuberculosis import Cases
from spectrum_py.indicators.declaration import PEOPLE_A_YEAR, Indicator
from spectrum_py.indicators.group_sums import ORPHAN_AGES, SEXES, GroupSums, ratio, with_both_sexes
from spectrum_py.projection.declaration import CLASSIC

_GROUP = ("impacts",)


def _tb(id: str, label: str, definition: str, part: Callable[[Cases], Array]) -> Indicator:
    return Indicator(
        id,
        label,
        _GROUP,
        definition,
        lambda t: with_both_sexes(part(t.tb_cases))[:, :, None],
        N_("cases a year"),
        SEXES,
        ("15+",),
        needs=("tb_country_cases",),
        additive=True,
    )


def _spending(t: GroupSums) -> Array:
    return health.care_spending(t.projection, t.total("aids_cases"))


def _bed_days(t: GroupSums) -> Array:
    return health.bed_days(t.projection, t.total("aids_cases"))


def _orphans(id: str, label: str, definition: str) -> Indicator:
    return Indicator(
        id,
        label,
        ("orphans",),
        definition,
        lambda t: t.orphans(id),
        N_("children"),
        ages=ORPHAN_AGES,
        additive=True,
    )


INDICATORS = (
    _tb(
        "tb_cases",
        N_("TB cases"),
        N_("New cases of tuberculosis among adults in the year."),
        lambda cases: cases.due_to_hiv + cases.other,
    ),
    _tb(
        "tb_cases_hiv",
        N_("TB cases due to HIV"),
        N_("Adults with HIV and latent TB who fall ill in the year. ART lowers their risk."),
        lambda cases: cases.due_to_hiv,
    ),
    _tb(
        "tb_cases_non_hiv",
        N_("TB cases not due to HIV"),
        N_("New cases among adults at the incidence expected without HIV."),
        lambda cases: cases.other,
    ),
    Indicator(
        "young_adult_deaths",
        N_("Young adult deaths"),
        _GROUP,
        N_("Deaths at ages 15–49, from AIDS and other causes."),
        lambda t: t.count("deaths", ("15-49",)),
        PEOPLE_A_YEAR,
        SEXES,
        ("15-49",),
    ),
    Indicator(
        "aids_care_spending",
        N_("Spending on AIDS care"),
        _GROUP,
        N_("AIDS cases times spending per patient."),
        _spending,
        N_("currency units"),
        methods=CLASSIC,
        needs=("spending_per_patient",),
        additive=True,
    ),
    Indicator(
        "aids_care_budget_share",
        N_("AIDS care's share of the health budget"),
        _GROUP,
        N_("Spending on AIDS care, as a share of the Ministry of Health's budget."),
        lambda t: ratio(_spending(t), health.health_budget(t.projection)),
        "%",
        decimals=1,
        methods=CLASSIC,
        needs=("spending_per_patient", "health_budget"),
    ),
    Indicator(
        "aids_bed_days",
        N_("Hospital bed-days for AIDS"),
        _GROUP,
        N_("AIDS cases times the share admitted, times the days that each stays."),
        _bed_days,
        N_("days"),
        methods=CLASSIC,
        needs=("aids_admitted",),
        additive=True,
    ),
    Indicator(
        "aids_bed_share",
        N_("AIDS's share of hospital capacity"),
        _GROUP,
        N_("Bed-days for AIDS, as a share of beds times 365 times occupancy."),
        lambda t: ratio(_bed_days(t), health.bed_capacity(t.projection)),
        "%",
        decimals=2,
        methods=CLASSIC,
        needs=("aids_admitted", "hospital_beds"),
    ),
    Indicator(
        "measles_deaths",
        N_("Measles deaths"),
        _GROUP,
        N_("Deaths from measles under age 5, to compare with those from AIDS."),
        lambda t: health.measles_deaths(t.projection, t.total("population", "0-4")),
        PEOPLE_A_YEAR,
        ages=("0-4",),
        needs=("measles_coverage",),
        additive=True,
    ),
    Indicator(
        "malaria_deaths",
        N_("Malaria deaths"),
        _GROUP,
        N_("Deaths from malaria under age 5, to compare with those from AIDS."),
        lambda t: health.malaria_deaths(t.projection, t.total("population", "0-4")),
        PEOPLE_A_YEAR,
        ages=("0-4",),
        needs=("malaria_episodes",),
        additive=True,
    ),
    _orphans(
        "orphans_maternal_aids",
        N_("Maternal AIDS orphans"),
        N_("Children whose mother has died of AIDS."),
    ),
    _orphans(
        "orphans_paternal_aids",
        N_("Paternal AIDS orphans"),
        N_("Children whose father has died of AIDS."),
    ),
    _orphans(
        "orphans_dual_aids",
        N_("Dual AIDS orphans"),
        N_("Children who have lost both parents, at least one of them to AIDS."),
    ),
    _orphans(
        "orphans_dual_both_aids",
        N_("Dual orphans, both parents to AIDS"),
        N_("Children whose mother and father have both died of AIDS."),
    ),
    _orphans(
        "orphans_aids",
        N_("All AIDS orphans"),
        N_("Children who have lost at least one parent to AIDS."),
    ),
    _orphans(
        "orphans_maternal_non_aids",
        N_("Maternal non-AIDS orphans"),
        N_("Children whose mother has died of another cause than AIDS."),
    ),
    _orphans(
        "orphans_paternal_non_aids",
        N_("Paternal non-AIDS orphans"),
        N_("Children whose father has died of another cause than AIDS."),
    ),
    _orphans(
        "orphans_dual_non_aids",
        N_("Dual non-AIDS orphans"),
        N_("Children who have lost both parents, neither of them to AIDS."),
    ),
    _orphans(
        "orphans_non_aids",
        N_("All non-AIDS orphans"),
        N_("Children who have lost one parent or both, and none to AIDS."),
    ),
    _orphans(
        "orphans_maternal",
        N_("Maternal orphans"),
        N_("Children whose mother has died, of any cause."),
    ),
    _orphans(
        "orphans_paternal",
        N_("Paternal orphans"),
        N_("Children whose father has died, of any cause."),
    ),
    _orphans(
        "orphans_dual", N_("Dual orphans"), N_("Children who have lost both parents, to any cause.")
    ),
    _orphans(
        "orphans", N_("All orphans"), N_("Children who have lost one parent or both, to any cause.")
    ),
)
