"""The CD4 method's programme inputs. A projection lacks them until it moves to that method."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.i18n import N_, _
from spectrum_py.projection.declaration import CD4, PERCENT, SEX, Axis, Input, Tab
from spectrum_py.projection.inputs import cd4_options
from spectrum_py.projection.inputs.cd4_natural_history import ADVANCED, REGIMEN

CHILD_AGE_GROUP = Axis(N_("Age"), ("0-4", "5-9", "10-14"))

_MIXED_HELP = N_(
    "Give each year as a number or as a percentage. A percentage above zero overrules a number. "
    "Empty years are filled for you."
)


def _yearly(name: str, label: str, help: str, **rest: Any) -> Input:
    return Input(name, label, help, yearly=True, methods=CD4, **rest)


def _people(name: str, label: str, help: str = _MIXED_HELP, **rest: Any) -> Input:
    rest = {"blank_ok": True, "decimals": 0} | rest
    return _yearly(name, label, help, unit=N_("people"), maximum=1e9, **rest)


def _share(name: str, label: str, help: str, maximum: float = 100, **rest: Any) -> Input:
    return _yearly(name, label, help, unit=PERCENT, maximum=maximum, decimals=1, **rest)


def _at_most_everyone(shares: Array, years: Sequence[int]) -> str | None:
    # Shares rounded to one decimal may pass 100 by a little.
    over = np.nansum(shares, axis=0) > 100.5
    if over.any():
        return _("the shares of {year} add up to more than 100").format(
            year=years[int(np.argmax(over))]
        )
    return None


_ADULT_ART = (
    _people("cd4_art_number", N_("Adults on ART on 31 December"), axes=(SEX,)),
    _share(
        "cd4_art_percent",
        N_("ART coverage of eligible adults on 31 December"),
        _MIXED_HELP,
        axes=(SEX,),
        blank_ok=True,
    ),
    _yearly(
        "cd4_art_threshold",
        N_("CD4 count below which adults are eligible"),
        N_(
            "200, 250, 350 or 500; 999 makes everyone eligible. 200 counts as 250, to allow for "
            "those who are eligible by their symptoms."
        ),
        unit=N_("cells per µl"),
        minimum=50,
        maximum=9999,
        decimals=0,
    ),
    _share(
        "cd4_art_dropout",
        N_("Adults lost to follow-up each year"),
        N_("Share of those on ART who stop. Others start in their place, to meet the coverage."),
        maximum=90,
    ),
)

_PMTCT = (
    _people("cd4_pmtct_number", N_("Women receiving PMTCT, by regimen"), axes=(REGIMEN,)),
    _share(
        "cd4_pmtct_percent",
        N_("PMTCT coverage at delivery, by regimen"),
        _MIXED_HELP,
        axes=(REGIMEN,),
        blank_ok=True,
        check=_at_most_everyone,
    ),
    _share(
        "cd4_pmtct_retention",
        N_("Women still on ART at delivery"),
        N_("The others transmit HIV as untreated mothers do."),
        axes=(Axis(N_("Regimen"), REGIMEN.items[4:6]),),
    ),
    _share(
        "cd4_pmtct_dropout",
        N_("Mothers who stop ARVs each month of breastfeeding"),
        N_("It applies to ART and to options A and B."),
        maximum=50,
        axes=(Axis(N_("Child's age"), (N_("Under 12 months"), N_("12 months and over"))),),
    ),
    _share(
        "cd4_abortion",
        N_("Pregnancies of women with HIV ended by abortion"),
        N_("Beyond those that the fertility ratios already allow for."),
    ),
)

_BREASTFEEDING = (
    _share(
        "cd4_not_breastfeeding",
        N_("Mothers with HIV not breastfeeding, by child's age in months"),
        N_("As in Spectrum, this is the share who are not breastfeeding: 100 means that none is."),
        axes=(
            Axis(N_("Mother"), (N_("Without ARVs"), N_("On ARVs"))),
            Axis(N_("Months"), tuple(f"{month}-{month + 1}" for month in range(0, 36, 2))),
        ),
    ),
)

_CHILD_TREATMENT = (
    _people("cd4_child_art_number", N_("Children on ART on 31 December")),
    _people(
        "cd4_child_art_by_age",
        N_("Children on ART on 31 December, by age"),
        N_("Optional. In a year that has these numbers, they are used in place of the total."),
        axes=(CHILD_AGE_GROUP,),
    ),
    _share(
        "cd4_child_art_percent",
        N_("ART coverage of eligible children on 31 December"),
        _MIXED_HELP,
        blank_ok=True,
    ),
    _people("cd4_cotrimoxazole_number", N_("Children receiving cotrimoxazole")),
    _share("cd4_cotrimoxazole_percent", N_("Cotrimoxazole coverage"), _MIXED_HELP, blank_ok=True),
    _share(
        "cd4_child_art_dropout",
        N_("Children lost to follow-up each year"),
        N_("Share of those on ART who stop. Others start in their place, to meet the coverage."),
        maximum=90,
    ),
    _yearly(
        "cd4_child_eligible_age",
        N_("Age below which all children are eligible"),
        N_("Whole years count: 180 makes every child eligible."),
        unit=N_("months"),
        maximum=240,
        decimals=0,
    ),
    _yearly(
        "cd4_child_threshold",
        N_("CD4 level below which older children are eligible"),
        N_("A CD4 percentage under age 5, and a CD4 count from age 5."),
        axes=(
            Axis(
                N_("Age"),
                (
                    N_("Under 1, CD4 %"),
                    N_("1–2, CD4 %"),
                    N_("3–4, CD4 %"),
                    N_("5–14, CD4 count"),
                ),
            ),
        ),
        maximum=9999,
        decimals=0,
    ),
    _people(
        "cd4_child_other_infections",
        N_("Children infected other than by their mother"),
        N_("Through health care, for instance."),
        axes=(CHILD_AGE_GROUP,),
        blank_ok=False,
    ),
)

PROGRAMME_TABS = (
    Tab("cd4_adult_art", N_("Adult ART"), _ADULT_ART, ("aids_deaths", "15+"), methods=CD4),
    Tab("cd4_pmtct", N_("PMTCT"), _PMTCT, ("new_infections", "0-14"), methods=CD4),
    Tab(
        "cd4_breastfeeding",
        N_("Breastfeeding"),
        _BREASTFEEDING,
        ("new_infections", "0-14"),
        methods=CD4,
    ),
    Tab(
        "cd4_child_treatment",
        N_("Child treatment"),
        _CHILD_TREATMENT,
        ("aids_deaths", "0-14"),
        methods=CD4,
    ),
)
TABS = (*PROGRAMME_TABS, *cd4_options.TABS, ADVANCED)
NAMES = tuple(entry.name for tab in TABS for entry in tab.inputs)
