"""The CD4 method's rules: who may start ART, how figures are counted, and transmission."""

import math
from typing import Any

from spectrum_py.i18n import N_
from spectrum_py.projection.declaration import CD4, PERCENT, SEX, Axis, Input, Tab

NEVER = 2101
_GROUPS = (
    N_("Pregnant women"),
    N_("People with TB"),
    N_("Discordant couples"),
    N_("Sex workers"),
    N_("Men who have sex with men"),
    N_("People who inject drugs"),
    N_("Other groups"),
)
OPTION = Axis(N_("Regimen"), (N_("Option A"), N_("Option B")))
_PREP = Axis(N_("PrEP"), (N_("Oral"), N_("Injectable")))


def counts_postnatal(projection: Any) -> bool:
    return bool(projection["cd4_postnatal_options"] == "counted")


def _input(name: str, label: str, help: str, **rest: Any) -> Input:
    return Input(name, label, help, methods=CD4, **rest)


def _percent(name: str, label: str, help: str, **rest: Any) -> Input:
    return _input(name, label, help, unit=PERCENT, **({"maximum": 100} | rest))


def _year(name: str, label: str, help: str, **rest: Any) -> Input:
    return _input(name, label, help, minimum=1950, maximum=NEVER, decimals=0, **rest)


_ADJUSTMENT = N_(
    "It multiplies the numbers entered, and not the percentages. Below 1, it allows for people "
    "who were counted twice or had left care."
)

_ART_RULES = (
    _input(
        "cd4_art_percent_of",
        N_("A percentage on ART is of those eligible"),
        N_("Spectrum applies each year's percentage to the need at the start of the year."),
        choices={
            "same_year": N_("At the same date"),
            "year_before": N_("At the start of the year"),
        },
    ),
    _year(
        "cd4_art_stops_from",
        N_("Falling coverage takes people off ART from"),
        N_(
            "Before this year, as in Spectrum, people leave ART only by death or loss to "
            "follow-up. It applies to adults and children."
        ),
        whole=True,
    ),
    _input(
        "cd4_art_allocation",
        N_("Who starts ART first"),
        N_("The weight given to risk of death is in the Advanced tab."),
        choices={
            "weighted": N_("By eligibility and risk of death"),
            "lowest_first": N_("Lowest CD4 counts first"),
        },
    ),
    _year(
        "cd4_eligible_from",
        N_("First year in which a group is eligible at any CD4 count"),
        N_("Leave it empty for a group that never is."),
        axes=(Axis(N_("Group"), _GROUPS),),
        blank_ok=True,
        whole=True,
    ),
    _percent(
        "cd4_eligible_share",
        N_("Each group's share of adults with HIV"),
        N_("The share of pregnant women is worked out from their births."),
        axes=(Axis(N_("Group"), _GROUPS[1:]),),
    ),
    _input(
        "cd4_art_median_count",
        N_("Median CD4 count at the start of ART"),
        N_("Optional. In a year that has it, half of new patients come from above this count."),
        unit=N_("cells per µl"),
        yearly=True,
        maximum=999,
        decimals=0,
        blank_ok=True,
    ),
    _percent(
        "cd4_art_start_rate",
        N_("Adults who start ART each year"),
        N_(
            "Optional. As a share of last year's adults with HIV plus its new infections. In a "
            "year that has it, the number or percentage on ART is not used."
        ),
        axes=(SEX,),
        yearly=True,
        blank_ok=True,
    ),
    _input(
        "cd4_art_adjustment",
        N_("Adjustment of the adults reported on ART"),
        _ADJUSTMENT,
        axes=(SEX,),
        yearly=True,
        maximum=10,
        decimals=3,
    ),
    _input(
        "cd4_child_art_adjustment",
        N_("Adjustment of the children reported on ART"),
        _ADJUSTMENT,
        yearly=True,
        maximum=10,
        decimals=3,
    ),
)

_POSTNATAL_HELP = N_(
    "Prophylaxis of the mother or her infant while breastfeeding. Women on the same option at "
    "delivery are counted among them."
)

_MOTHERS = (
    _input(
        "cd4_retention_applies",
        N_("Retention at delivery applies to PMTCT"),
        N_("Since version 6, Spectrum applies it to percentages too."),
        choices={"always": N_("In numbers or percentages"), "numbers": N_("In numbers only")},
    ),
    _input(
        "cd4_postnatal_options",
        N_("Options A and B while breastfeeding"),
        N_(
            "Spectrum 6 keeps the figures of postnatal prophylaxis but does not use them, and "
            "counts no transmission from mothers who stay on these options."
        ),
        choices={"counted": N_("Counted"), "left_out": N_("Left out, as in Spectrum 6")},
    ),
    _input(
        "cd4_postnatal_number",
        N_("Mothers receiving postnatal prophylaxis"),
        _POSTNATAL_HELP,
        unit=N_("people"),
        axes=(OPTION,),
        when=counts_postnatal,
        yearly=True,
        maximum=1e9,
        decimals=0,
        blank_ok=True,
    ),
    _percent(
        "cd4_postnatal_percent",
        N_("Coverage of postnatal prophylaxis"),
        _POSTNATAL_HELP,
        axes=(OPTION,),
        when=counts_postnatal,
        yearly=True,
        decimals=1,
        blank_ok=True,
    ),
    _percent(
        "cd4_postnatal_transmission",
        N_("Transmission in each month of breastfeeding, under options A and B"),
        N_("For as long as the mother stays on them."),
        axes=(OPTION,),
        when=counts_postnatal,
        maximum=10,
    ),
    _input(
        "cd4_prep_number",
        N_("Pregnant and breastfeeding women on PrEP"),
        N_("It lowers the infections of children whose mothers are newly infected."),
        unit=N_("people"),
        axes=(_PREP,),
        yearly=True,
        maximum=1e9,
        decimals=0,
    ),
    _percent(
        "cd4_prep_adherence",
        N_("Adherence to PrEP"),
        N_("The share of infections that it prevents while it is used."),
        axes=(_PREP,),
    ),
    _input(
        "cd4_prep_years",
        N_("Years on PrEP for each client"),
        N_("During pregnancy and breastfeeding."),
        axes=(_PREP,),
        maximum=4,
    ),
    _input(
        "cd4_prep_risk_ratio",
        N_("Risk of infection of PrEP clients"),
        N_("Without PrEP, relative to all pregnant and breastfeeding women."),
        maximum=20,
    ),
)

_TRANSMISSION = (
    _percent(
        "cd4_art_infectiousness_reduction",
        N_("Fall in transmission on ART"),
        N_(
            "It acts after the last year of the curve, and in scenarios. Where viral suppression "
            "is entered, this is its value in the last year entered."
        ),
        decimals=1,
    ),
    _input(
        "cd4_infection_timing",
        N_("A year's new infections are added"),
        N_("Spectrum 5 added them at the end, so that nobody died in the year of infection."),
        choices={"spread": N_("Through the year"), "year_end": N_("At the end of the year")},
    ),
    _input(
        "cd4_child_trend_applies",
        N_("The trend in children's mortality applies to"),
        N_("For untreated children, the trend of the later years on ART is used."),
        choices={"on_art": N_("Children on ART"), "all": N_("All children with HIV")},
    ),
    _percent(
        "cd4_injecting_share",
        N_("Adults with HIV who inject drugs"),
        N_("At ages 15–49."),
        yearly=True,
    ),
    _percent(
        "cd4_injecting_mortality",
        N_("People who inject drugs: extra deaths a year"),
        N_("Such as overdose. They do not count as AIDS deaths."),
        maximum=50,
    ),
)

TABS = (
    Tab("cd4_art_rules", N_("ART rules"), _ART_RULES, ("on_art", "15+"), methods=CD4),
    Tab(
        "cd4_postnatal",
        N_("Postnatal care and PrEP"),
        _MOTHERS,
        ("new_infections", "0-14"),
        methods=CD4,
    ),
    Tab(
        "cd4_transmission",
        N_("Transmission and deaths"),
        _TRANSMISSION,
        ("new_infections", "15+"),
        methods=CD4,
    ),
)

#: What a projection starts from. The figures for options A and B, PrEP, people who inject drugs
#: and transmission on ART are Spectrum 6's.
STARTING_VALUES: dict[str, Any] = {
    "cd4_art_percent_of": "same_year",
    "cd4_art_stops_from": 1950,
    "cd4_art_allocation": "weighted",
    "cd4_eligible_from": math.nan,
    "cd4_eligible_share": 0,
    "cd4_art_median_count": math.nan,
    "cd4_art_start_rate": math.nan,
    "cd4_art_adjustment": 1,
    "cd4_child_art_adjustment": 1,
    "cd4_retention_applies": "always",
    "cd4_postnatal_options": "counted",
    "cd4_postnatal_number": math.nan,
    "cd4_postnatal_percent": math.nan,
    "cd4_postnatal_transmission": (0.2, 0.14),
    "cd4_prep_number": 0,
    "cd4_prep_adherence": (75, 90),
    "cd4_prep_years": (0.59, 0.85),
    "cd4_prep_risk_ratio": 1,
    "cd4_art_infectiousness_reduction": 80,
    "cd4_infection_timing": "spread",
    "cd4_child_trend_applies": "on_art",
    "cd4_injecting_share": 0,
    "cd4_injecting_mortality": 2.5,
}


def as_released(from_spectrum: bool) -> dict[str, Any]:
    """For a projection saved in format 1 or 2: the rules that it was run by."""
    return STARTING_VALUES | {
        "cd4_retention_applies": "numbers",
        "cd4_postnatal_options": "left_out",
        "cd4_art_stops_from": NEVER if from_spectrum else STARTING_VALUES["cd4_art_stops_from"],
    }
