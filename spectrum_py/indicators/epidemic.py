"""Indicators of infection, death and treatment."""

from collections.abc import Callable

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.i18n import N_
from spectrum_py.indicators.declaration import PEOPLE_A_YEAR, Indicator, head_count
from spectrum_py.indicators.group_sums import (
    ALL_AGES,
    BROAD_AGES,
    SEXES,
    GroupSums,
    Lacking,
    ratio,
    with_both_sexes,
)
from spectrum_py.projection.declaration import CD4, CLASSIC, METHODS

_EVERYONE = ("total", "adults", "children")
_TREATED = ("adults", "children")
_BASELINE_YEAR = 2010


def _broad(
    id: str,
    label: str,
    groups: tuple[str, ...],
    definition: str,
    compute: Callable[[Callable[[str], Array]], Array],
    unit: str = "%",
    decimals: int = 1,
    methods: tuple[str, ...] = tuple(METHODS),
) -> Indicator:
    """By sex and broad age. `compute` is given the function that counts an Outcome array."""
    return Indicator(
        id,
        label,
        groups,
        definition,
        lambda t: compute(lambda name: t.count(name, BROAD_AGES)),
        unit,
        SEXES,
        BROAD_AGES,
        decimals,
        methods,
    )


def _change_since_2010(name: str, label: str, definition: str) -> Indicator:
    def compute(t: GroupSums) -> Array:
        if _BASELINE_YEAR not in t.projection.years:
            raise Lacking
        counts, baseline = t.count(name, BROAD_AGES), t.projection.years.index(_BASELINE_YEAR)
        change = ratio(counts, counts[baseline]) - 100
        change[:baseline] = np.nan
        return change

    return Indicator(
        f"{name}_change",
        label,
        ("total",),
        definition,
        compute,
        "%",
        SEXES,
        BROAD_AGES,
        1,
        without_data=N_("The projection does not include 2010."),
    )


def _cd4_stage(stage: int, id: str, label: str) -> Indicator:
    return Indicator(
        f"untreated_cd4_{id}",
        label,
        ("cd4",),
        N_("Adults with HIV who are not on ART, by their count of CD4 cells per mm³."),
        lambda t: with_both_sexes(t.array("untreated_by_cd4")[:, :, stage, None]),
        sexes=SEXES,
        ages=("15+",),
        methods=CD4,
    )


INDICATORS = (
    head_count(
        "hiv_population",
        N_("People living with HIV"),
        _EVERYONE,
        N_("Everyone alive who has HIV, on treatment or not."),
    ),
    Indicator(
        "prevalence",
        N_("HIV prevalence"),
        ("adults",),
        N_("Share of the population that has HIV."),
        lambda t: ratio(t.count("hiv_population"), t.count("population")),
        "%",
        SEXES,
        ALL_AGES,
        2,
    ),
    Indicator(
        "hiv_pregnant_women",
        N_("Pregnant women with HIV"),
        ("total",),
        N_("Women with HIV who give birth in the year, and so need PMTCT."),
        lambda t: t.hiv_births,
        PEOPLE_A_YEAR,
    ),
    Indicator(
        "prevalence_pregnant",
        N_("HIV prevalence in pregnant women"),
        ("adults",),
        N_("Share of the year's births that are to mothers with HIV."),
        lambda t: ratio(t.hiv_births, t.births),
        "%",
        decimals=2,
    ),
    head_count(
        "new_infections",
        N_("New HIV infections"),
        _EVERYONE,
        N_("People infected in the year. Children are infected by their mothers."),
        unit=PEOPLE_A_YEAR,
    ),
    Indicator(
        "incidence",
        N_("HIV incidence"),
        ("adults", "total"),
        N_("New infections, as a share of those who were uninfected a year before."),
        lambda t: ratio(t.count("new_infections"), t.uninfected_before),
        "%",
        SEXES,
        ALL_AGES,
        3,
    ),
    head_count(
        "aids_cases",
        N_("New AIDS cases"),
        _EVERYONE,
        N_("People alive with AIDS: those due to die of it next year, on ART or not."),
        methods=CLASSIC,
    ),
    head_count(
        "aids_deaths",
        N_("AIDS deaths"),
        _EVERYONE,
        N_("Deaths from AIDS in the year."),
        unit=PEOPLE_A_YEAR,
    ),
    _broad(
        "cumulative_aids_deaths",
        N_("Cumulative AIDS deaths"),
        ("total",),
        N_("Deaths from AIDS since the first year of the projection."),
        lambda count: count("aids_deaths").cumsum(axis=0),
        N_("people"),
        0,
    ),
    head_count(
        "new_art_need",
        N_("Newly needing ART"),
        ("adults",),
        N_("People who come within two years of AIDS death in the year."),
        BROAD_AGES,
        unit=PEOPLE_A_YEAR,
        methods=CLASSIC,
    ),
    head_count(
        "art_need",
        N_("Needing ART"),
        _TREATED,
        N_(
            "People on ART, and those who should be: within two years of AIDS death in the "
            "classic method, or eligible in the CD4 method."
        ),
        BROAD_AGES,
    ),
    head_count(
        "on_art",
        N_("On ART"),
        (*_TREATED, "total"),
        N_("People receiving antiretroviral therapy."),
        BROAD_AGES,
    ),
    _broad(
        "unmet_art_need",
        N_("Unmet need for ART"),
        _TREATED,
        N_("People who need ART and do not receive it."),
        lambda count: np.maximum(count("art_need") - count("on_art"), 0),
        N_("people"),
        0,
    ),
    _broad(
        "art_coverage",
        N_("ART coverage of everyone with HIV"),
        _EVERYONE,
        N_("People on ART, as a share of all people living with HIV."),
        lambda count: ratio(count("on_art"), count("hiv_population")),
    ),
    Indicator(
        "cotrimoxazole_need",
        N_("Children needing cotrimoxazole"),
        ("children",),
        N_(
            "Children with HIV and, without early diagnosis, all children under 18 months of "
            "mothers with HIV."
        ),
        lambda t: t.array("cotrimoxazole_need"),
        ages=("0-14",),
    ),
    Indicator(
        "on_cotrimoxazole",
        N_("Children on cotrimoxazole"),
        ("children",),
        N_("Children receiving cotrimoxazole."),
        lambda t: t.array("on_cotrimoxazole"),
        ages=("0-14",),
    ),
    Indicator(
        "on_pmtct",
        N_("Women receiving PMTCT"),
        ("children",),
        N_("Pregnant women with HIV whom the programme reaches."),
        lambda t: t.array("on_pmtct"),
        PEOPLE_A_YEAR,
    ),
    _broad(
        "incidence_prevalence_ratio",
        N_("Incidence-to-prevalence ratio"),
        ("total",),
        N_("New infections for every 100 people living with HIV."),
        lambda count: ratio(count("new_infections"), count("hiv_population")),
        decimals=2,
    ),
    _broad(
        "incidence_mortality_ratio",
        N_("Incidence-to-mortality ratio"),
        ("total",),
        N_(
            "New infections for each death, of any cause, among people with HIV. Below 1, the "
            "number with HIV falls."
        ),
        lambda count: ratio(count("new_infections"), count("hiv_deaths"), per=1),
        N_("infections per death"),
        2,
        CD4,
    ),
    _change_since_2010(
        "new_infections",
        N_("Change in new infections since 2010"),
        N_("New infections against those of 2010. A fall is negative."),
    ),
    _change_since_2010(
        "aids_deaths",
        N_("Change in AIDS deaths since 2010"),
        N_("AIDS deaths against those of 2010. A fall is negative."),
    ),
    _cd4_stage(0, "over_500", N_("Untreated, CD4 over 500")),
    _cd4_stage(1, "350_500", N_("Untreated, CD4 350–500")),
    _cd4_stage(2, "250_349", N_("Untreated, CD4 250–349")),
    _cd4_stage(3, "200_249", N_("Untreated, CD4 200–249")),
    _cd4_stage(4, "100_199", N_("Untreated, CD4 100–199")),
    _cd4_stage(5, "50_99", N_("Untreated, CD4 50–99")),
    _cd4_stage(6, "under_50", N_("Untreated, CD4 under 50")),
)
