"""The CD4 method's natural history: progression, mortality, fertility and transmission."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from spectrum_py.ages import Array
from spectrum_py.i18n import N_, _
from spectrum_py.projection.declaration import (
    CD4,
    MOTHER_AGE_GROUP,
    PERCENT,
    SEX,
    Axis,
    Input,
    Preset,
    Tab,
)
from spectrum_py.projection.defaults.cd4 import natural_history, notes_in, region_name, values_in

STAGE = Axis(
    N_("CD4 count"),
    tuple(
        f"CD4 {count}"
        for count in (">500", "350-500", "250-349", "200-249", "100-199", "50-99", "<50")
    ),
)
YOUNG_STAGE = Axis(
    N_("CD4 percentage"),
    tuple(f"CD4 {share}%" for share in (">30", "26-30", "21-25", "16-20", "11-15", "5-10", "<5")),
)
OLDER_STAGE = Axis(
    N_("CD4 count"),
    tuple(
        f"CD4 {count}" for count in (">1000", "750-999", "500-749", "350-499", "200-349", "<200")
    ),
)
ADULT_AGE = Axis(N_("Age"), ("15-24", "25-34", "35-44", "45+"))
YOUNG_AGE = Axis(N_("Age"), ("0-2", "3-4"))
TIME_ON_ART = Axis(N_("Time on ART"), (N_("0–6 months"), N_("7–12 months"), N_("Over 12 months")))
YEAR_ON_ART = Axis(N_("Time on ART"), (N_("First year"), N_("Later years")))
TIME_OF_INFECTION = Axis(
    N_("Infected"), (N_("At birth"), N_("0–6 months"), N_("7–12 months"), N_("Over 12 months"))
)
REGIMEN = Axis(
    N_("Regimen"),
    (
        N_("Single-dose nevirapine"),
        N_("Dual ARV"),
        N_("Option A"),
        N_("Option B"),
        N_("ART from before pregnancy"),
        N_("ART from over 4 weeks before delivery"),
        N_("ART from the last 4 weeks"),
    ),
)
_UNTREATED = (N_("Untreated, CD4 <200"), N_("Untreated, CD4 200–350"), N_("Untreated, CD4 >350"))
_NEWLY_INFECTED = N_("Newly infected mother")

#: The engine takes ten steps a year, and no step may empty a stage: rates have this ceiling.
FASTEST_RATE = 4.0
_PER_YEAR = N_("per year")


def _left(stage: Axis) -> Axis:
    """The stages that one can leave for a lower one."""
    return Axis(stage.label, stage.items[:-1])


def _some_stage(shares: Array, years: Sequence[int]) -> str | None:
    if (shares.sum(axis=-1) <= 0).any():
        return _("the shares of the CD4 stages cannot all be zero")
    return None


def _table(name: str, label: str, help: str, *axes: Axis, **rest: Any) -> Input:
    rest.setdefault("decimals", 4)
    return Input(name, label, help, axes=axes, methods=CD4, **rest)


def _rates(name: str, label: str, help: str, *axes: Axis, maximum: float = FASTEST_RATE) -> Input:
    return _table(name, label, help, *axes, unit=_PER_YEAR, maximum=maximum)


def _ratios(name: str, label: str, help: str, *axes: Axis, **rest: Any) -> Input:
    return _table(name, label, help, *axes, **({"maximum": 20, "decimals": 3} | rest))


def _shares(name: str, label: str, help: str, *axes: Axis, **rest: Any) -> Input:
    return _table(name, label, help, *axes, unit=PERCENT, decimals=2, **({"maximum": 100} | rest))


_RESCALED = N_("The shares of the CD4 stages are rescaled to sum to 100.")
_TO_NEXT_STAGE = N_("From this CD4 stage to the next lower one, without ART.")
_BEYOND_OTHER_CAUSES = N_("On top of mortality from other causes.")
_BY_STAGE_AT_START = N_("By CD4 stage at the start of ART. The trend multiplies it.")
_TREND = N_("It multiplies mortality on ART, year by year.")
_FERTILITY = N_("Relative to uninfected women. Total births do not change.")

_ADULTS = (
    _shares(
        "cd4_initial_stage",
        N_("Adults: CD4 count at infection"),
        _RESCALED,
        *(SEX, ADULT_AGE, STAGE),
        check=_some_stage,
    ),
    _rates(
        "cd4_progression", N_("Adults: progression"), _TO_NEXT_STAGE, SEX, ADULT_AGE, _left(STAGE)
    ),
    _rates(
        "cd4_mortality",
        N_("Adults: AIDS mortality without ART"),
        _BEYOND_OTHER_CAUSES,
        *(SEX, ADULT_AGE, STAGE),
    ),
    _rates(
        "cd4_art_mortality",
        N_("Adults: AIDS mortality on ART"),
        _BY_STAGE_AT_START,
        *(SEX, TIME_ON_ART, ADULT_AGE, STAGE),
    ),
    _ratios(
        "cd4_art_mortality_trend",
        N_("Adults: trend in mortality on ART"),
        _TREND,
        YEAR_ON_ART,
        yearly=True,
    ),
    _rates(
        "cd4_excess_mortality",
        N_("Adults: excess mortality from other causes"),
        N_("Extra deaths of people with HIV that do not count as AIDS deaths."),
        *(SEX, Axis(N_("ART"), (N_("Not on ART"), N_("On ART"))), ADULT_AGE, STAGE),
        maximum=1,
    ),
    _shares(
        "cd4_art_priority",
        N_("New ART places given by risk of death"),
        N_("The rest are spread evenly over everyone eligible."),
    ),
    Input(
        "cd4_untreated_mortality",
        N_("Mortality of untreated adults"),
        N_("Since version 5.73, Spectrum assumes that the sickest start ART first."),
        choices={"falls": N_("Falls as ART coverage rises"), "fixed": N_("Stays as entered")},
        methods=CD4,
    ),
    Input(
        "cd4_after_dropout",
        N_("CD4 stage on stopping ART"),
        N_("Since version 6.13, Spectrum moves those treated for over a year one stage up."),
        choices={"higher": N_("One stage higher"), "same": N_("As at the start of ART")},
        methods=CD4,
    ),
)

_MOTHERS = (
    _ratios(
        "cd4_fertility_by_age",
        N_("Fertility ratio without ART, by age"),
        _FERTILITY,
        MOTHER_AGE_GROUP,
        yearly=True,
    ),
    _ratios(
        "cd4_fertility_by_stage",
        N_("Fertility ratio without ART, by CD4 count"),
        N_("It multiplies the ratio by age."),
        STAGE,
    ),
    _ratios("cd4_fertility_on_art", N_("Fertility ratio on ART"), _FERTILITY, MOTHER_AGE_GROUP),
    _ratios(
        "cd4_fertility_factor",
        N_("Local adjustment of fertility"),
        N_("It multiplies every fertility ratio, to meet prevalence at antenatal clinics."),
    ),
    _shares(
        "cd4_birth_transmission",
        N_("Transmission in pregnancy and delivery"),
        N_("Share of infants infected by six weeks of age."),
        Axis(N_("Mother"), (*_UNTREATED, _NEWLY_INFECTED, *REGIMEN.items)),
    ),
    _shares(
        "cd4_breastfeeding_transmission",
        N_("Transmission in each month of breastfeeding"),
        N_("The engine counts none under options A and B."),
        Axis(N_("Mother"), (*_UNTREATED, *REGIMEN.items[:2], *REGIMEN.items[4:])),
        maximum=10,
    ),
    _shares(
        "cd4_incident_transmission",
        N_("Transmission from mothers infected while breastfeeding"),
        N_("Share of their infants who are infected."),
    ),
)

_CHILDREN = (
    _shares(
        "cd4_child_initial_stage",
        N_("Children: CD4 percentage at infection"),
        _RESCALED,
        YOUNG_STAGE,
        check=_some_stage,
    ),
    _rates(
        "cd4_young_progression",
        N_("Ages 0–4: progression"),
        _TO_NEXT_STAGE,
        *(SEX, YOUNG_AGE, _left(YOUNG_STAGE)),
        maximum=1,
    ),
    _rates(
        "cd4_older_progression",
        N_("Ages 5–14: progression"),
        _TO_NEXT_STAGE,
        *(SEX, _left(OLDER_STAGE)),
        maximum=1,
    ),
    _rates(
        "cd4_young_mortality",
        N_("Ages 0–4: AIDS mortality without ART, by age at infection"),
        _BEYOND_OTHER_CAUSES,
        *(TIME_OF_INFECTION, YOUNG_AGE, YOUNG_STAGE),
        maximum=1,
    ),
    _rates(
        "cd4_older_mortality",
        N_("Ages 5–14: AIDS mortality without ART, by age at infection"),
        _BEYOND_OTHER_CAUSES,
        *(TIME_OF_INFECTION, OLDER_STAGE),
        maximum=1,
    ),
    _rates(
        "cd4_young_art_mortality",
        N_("Ages 0–4: AIDS mortality on ART"),
        _BY_STAGE_AT_START,
        *(TIME_ON_ART, Axis(N_("Age"), ("0", "1-2", "3-4")), YOUNG_STAGE),
    ),
    _rates(
        "cd4_older_art_mortality",
        N_("Ages 5–14: AIDS mortality on ART"),
        _BY_STAGE_AT_START,
        *(TIME_ON_ART, Axis(N_("Age"), ("5-9", "10-14")), OLDER_STAGE),
    ),
    _ratios(
        "cd4_child_art_mortality_trend",
        N_("Children: trend in mortality on ART"),
        _TREND,
        *(Axis(N_("Age"), ("0-4", "5-14")), YEAR_ON_ART),
        yearly=True,
    ),
    _ratios(
        "cd4_child_art_start",
        N_("Children: relative chance of starting ART, by age"),
        N_("It shares the year's new places among eligible children."),
        Axis(N_("Age"), tuple(map(str, range(15)))),
        yearly=True,
        maximum=100,
    ),
    _shares(
        "cd4_cotrimoxazole_effect",
        N_("Child deaths prevented by cotrimoxazole"),
        N_("The fall in AIDS mortality among those who receive it."),
        Axis(N_("ART"), (N_("Not on ART"), N_("First year on ART"), N_("Later years on ART"))),
    ),
)

ADVANCED = Tab(
    "cd4_advanced",
    N_("Advanced"),
    (*_ADULTS, *_MOTHERS, *_CHILDREN),
    ("aids_deaths", "all"),
    (
        Preset(
            N_("Default parameters"),
            lambda p: values_in(natural_history(p)),
            notes=lambda p: notes_in(natural_history(p)),
            detail=region_name,
        ),
    ),
    CD4,
)
