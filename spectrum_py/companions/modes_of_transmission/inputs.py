"""The inputs of the modes of transmission model."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.companions.model import Assumptions, Button, Changes, InputTable, Page
from spectrum_py.companions.modes_of_transmission import filling as fill
from spectrum_py.companions.modes_of_transmission.blood_safety import ESTIMATES, WHO_REGIONS
from spectrum_py.companions.modes_of_transmission.risk_groups import (
    AT_RISK,
    EXCLUSIVE,
    GROUP,
    GROUPS,
    MEDICAL,
    ROUTE,
    SEXUAL,
    Mask,
)
from spectrum_py.i18n import N_, _
from spectrum_py.projection.declaration import PERCENT, Input

_NONE = math.nan
_NOBODY = np.zeros(len(GROUPS), dtype=bool)

# An invented country of a million adults, in the order of GROUPS.
_EXAMPLE_ADULTS = 1e6
EXAMPLE = {
    "size": (2e3, 1e3, 8e3, 6e4, 3e4, 1e4, 3e3, 2e5, 1e5, 386e3, 2e5, 1e6, 5e3),
    "prevalence": (20, 10, 30, 9, 7, 15, 7, 7, 6, 4.5, 0.5, _NONE, _NONE),
    "sti_prevalence": (5, _NONE, 40, 12, _NONE, 12, _NONE, 7, _NONE, 3, _NONE, _NONE, _NONE),
    "partners": (4, 1, 120, 16, 1, 3, 1, 2.5, 1, 1, _NONE, 2, 1),
    "acts": (30, 70, 4, 4, 70, 12, 40, 35, 70, 70, _NONE, 1, 1),
    "protected": (60, 10, 65, 65, 8, 45, 10, 35, 8, 5, _NONE, 95, 96),
}

# Per act, from the reviews named in the inputs' help. A group of both sexes, or of both roles,
# has the mean of the two directions.
_TO_WOMAN, _TO_MAN, _BETWEEN_MEN, _ULCER_FACTOR = 0.0008, 0.0004, 0.0075, 5.3
_EITHER = 0.0006
_RISK = np.array(
    [
        *(0.008, _TO_WOMAN, _TO_WOMAN, _TO_MAN, _TO_WOMAN, _BETWEEN_MEN, _TO_WOMAN),
        *(_EITHER, _EITHER, _EITHER, _NONE, 0.0045, 0.925),
    ]
)


def _column(
    name: str, label: str, help: str, needed: Mask, used: Mask = AT_RISK, **rest: Any
) -> Input:
    """A figure by group. It must be given where `needed`, and has no meaning but where `used`."""

    def check(values: Array, years: Sequence[int]) -> str | None:
        for fault, cause in (
            (needed & np.isnan(values), _("“{group}” needs a number")),
            (~used & (values > 0), _("it does not apply to “{group}”: leave it empty")),
            (MEDICAL & (values != 1) & (name == "acts"), _("it is always 1 for “{group}”")),
        ):
            if fault.any():
                return cause.format(group=_(GROUPS[int(np.argmax(fault))].label))
        return None

    rest.setdefault("default", EXAMPLE.get(name))
    return Input(name, label, help, axes=(GROUP,), blank_ok=True, check=check, **rest)


def _adults_unless_entered(inputs: Assumptions) -> Changes:
    total = inputs["size"][EXCLUSIVE].sum()
    return {"adults": total} if total and inputs["adults"] == _EXAMPLE_ADULTS else {}


_SIZES = Page(
    N_("Sizes"),
    (
        Input(
            "adults",
            N_("Adults aged 15–49"),
            N_("The first 11 groups should add up to this: each adult is in one of them."),
            default=_EXAMPLE_ADULTS,
            unit=N_("people"),
            minimum=1,
            maximum=2e9,
            decimals=0,
        ),
        Input(
            "size",
            N_("Size"),
            N_("People whose main risk this is; zero if none. Medical injections reach all."),
            default=EXAMPLE["size"],
            unit=N_("people"),
            axes=(GROUP,),
            maximum=2e9,
            decimals=0,
        ),
        Input(
            "share",
            N_("Share of adults"),
            N_("The same size as a percentage. Enter whichever you know."),
            unit=PERCENT,
            axes=(GROUP,),
            read=lambda inputs: 100 * inputs["size"] / inputs["adults"],
            write=fill.write_shares,
        ),
    ),
    (
        Button(
            N_("Scale groups to all adults"), lambda a: {"size": fill.scaled_sizes(a, a["adults"])}
        ),
        Button(N_("Put the rest at low risk"), fill.rest_at_low_risk),
    ),
)

_PREVALENCE = Page(
    N_("Prevalence"),
    (
        Input(
            "national_prevalence",
            N_("Prevalence in the projection"),
            N_("At ages 15–49. It is shown beside the prevalence that the groups imply."),
            default=_NONE,
            unit=PERCENT,
            maximum=100,
            blank_ok=True,
        ),
        _column(
            "prevalence",
            N_("HIV prevalence"),
            N_("Left empty, injections and transfusions take the mean of the other groups."),
            EXCLUSIVE,
            ~_NOBODY,
            unit=PERCENT,
            maximum=100,
        ),
        _column(
            "sti_prevalence",
            N_("STI prevalence"),
            N_("The higher of a group's and its partners' is used, so partners may be left empty."),
            _NOBODY,
            EXCLUSIVE,
            unit=PERCENT,
            maximum=100,
            decimals=1,
        ),
    ),
)

_BEHAVIOUR = Page(
    N_("Behaviour"),
    (
        _column(
            "partners",
            N_("Partners a year"),
            N_("Sexual or needle-sharing partners. Each injection or transfusion counts as one."),
            AT_RISK,
            maximum=10000,
            decimals=1,
        ),
        _column(
            "acts",
            N_("Acts per partner"),
            N_("Sexual acts, or injections shared, with each partner in a year."),
            AT_RISK,
            maximum=10000,
            decimals=1,
        ),
        _column(
            "protected",
            N_("Acts protected"),
            N_("By a condom used well, a sterile needle, or a test that detects infected blood."),
            AT_RISK,
            unit=PERCENT,
            maximum=100,
            decimals=1,
        ),
    ),
)

_TRANSMISSION = Page(
    N_("Transmission"),
    (
        _column(
            "risk",
            N_("Risk per act, no STI"),
            N_(
                "A probability, from 0 to 1. Defaults: Boily and others (2009), Patel and others "
                "(2014), Baggaley and others (2006)."
            ),
            AT_RISK,
            default=_RISK,
            maximum=1,
            decimals=4,
        ),
        _column(
            "risk_with_sti",
            N_("Risk per act, with STI"),
            N_("For sexual routes. Default: 5.3 times more, as with genital ulcers (Boily, 2009)."),
            SEXUAL,
            SEXUAL,
            default=np.where(SEXUAL, np.round(_RISK * _ULCER_FACTOR, 4), _NONE),
            maximum=1,
            decimals=4,
        ),
    ),
)

_BLOOD = Page(
    N_("Blood"),
    (
        Input(
            "who_region",
            N_("WHO region"),
            N_("Its countries are listed under the table of regions."),
            default="AFR E",
            choices={name: name for name in WHO_REGIONS},
        ),
        Input(
            "screening_estimate",
            N_("Estimate of screening"),
            N_("Three estimates of the share of donations tested for HIV in 2000."),
            default="database",
            choices=ESTIMATES,
        ),
        Input(
            "test_sensitivity",
            N_("Sensitivity of the test"),
            N_("The region's share protected is its share tested times this."),
            default=100.0,
            unit=PERCENT,
            maximum=100,
            decimals=1,
        ),
    ),
    (Button(N_("Use the region's figures for transfusions"), fill.regional_figures),),
    shows=N_("Transfusions and screening by WHO region, 2000"),
)

_WHAT_IF = Page(
    N_("What if"),
    (
        _column(
            "what_if_protected",
            N_("What if: acts protected"),
            N_("Enter a share or press a button. An empty cell keeps the baseline."),
            _NOBODY,
            default=_NONE,
            unit=PERCENT,
            maximum=100,
            decimals=1,
        ),
    ),
    (
        Button(N_("Halve sex without condoms"), fill.protect(SEXUAL, 0.5)),
        Button(
            N_("Clean needles for all"), fill.protect(np.isin(ROUTE, ("needle", "injection")), 1)
        ),
        Button(N_("Screen all blood"), fill.protect(ROUTE == "transfusion", 1)),
        Button(N_("Back to the baseline"), lambda inputs: {"what_if_protected": _NONE}),
    ),
    shows=N_("New infections by group"),
)

PAGES = (_SIZES, _PREVALENCE, _BEHAVIOUR, _TRANSMISSION, _BLOOD, _WHAT_IF)
TABLE = InputTable(
    (*EXAMPLE, "risk", "risk_with_sti", "what_if_protected"),
    optional=("risk", "risk_with_sti", "what_if_protected"),
    then=_adults_unless_entered,
)
