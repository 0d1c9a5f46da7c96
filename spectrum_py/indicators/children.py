"""Indicators of transmission from mother to child."""

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.i18n import N_
from spectrum_py.indicators.declaration import PEOPLE_A_YEAR, Indicator
from spectrum_py.indicators.group_sums import SEXES, GroupSums, by_age_group, ratio
from spectrum_py.projection.declaration import CD4

#: In the order of `Outcome.child_infections_by_cause`.
PERIODS = {"pregnancy": N_("Pregnancy and delivery"), "breastfeeding": N_("Breastfeeding")}
CAUSES = {
    "mother_infected": N_("Mother newly infected"),
    "no_art": N_("Mother had no ART"),
    "dropped_out": N_("Mother stopped ART"),
    "art_late": N_("ART began late in pregnancy"),
    "art_during": N_("ART began during pregnancy"),
    "art_before": N_("ART began before pregnancy"),
}
_LABELS = (
    (
        N_("By birth: mother newly infected"),
        N_("By birth: mother had no ART"),
        N_("By birth: mother stopped ART"),
        N_("By birth: ART began late in pregnancy"),
        N_("By birth: ART began during pregnancy"),
        N_("By birth: ART began before pregnancy"),
    ),
    (
        N_("Breastfeeding: mother newly infected"),
        N_("Breastfeeding: mother had no ART"),
        N_("Breastfeeding: mother stopped ART"),
        N_("Breastfeeding: ART began late in pregnancy"),
        N_("Breastfeeding: ART began during pregnancy"),
        N_("Breastfeeding: ART began before pregnancy"),
    ),
)
OTHER_CAUSES = "child_infections_other"
_CHILD_AGES = ("0-14", "0-4", "5-9", "10-14")


def cause_id(period: str, cause: str) -> str:
    return f"child_infections_{period}_{cause}"


def _cause(period: int, cause: int) -> Indicator:
    return Indicator(
        cause_id(list(PERIODS)[period], list(CAUSES)[cause]),
        _LABELS[period][cause],
        ("causes",),
        N_(
            "New infections in children, by when and why they happened. Short courses of ARVs "
            "count as no ART."
        ),
        lambda t: t.array("child_infections_by_cause")[:, period, cause],
        PEOPLE_A_YEAR,
        ages=("0-14",),
        methods=CD4,
    )


def _not_from_mothers(t: GroupSums) -> Array:
    from_mothers = t.array("child_infections_by_cause").sum(axis=(1, 2))
    others = t.total("new_infections", "0-14") - from_mothers
    # In a year with none entered, the difference is only rounding.
    return np.maximum(others, 0) * t.projection["cd4_child_other_infections"].any(axis=0)[:, None]


def _transmission_rate(t: GroupSums, infections: Array) -> Array:
    """UNAIDS's rate, which counts the children of newly infected mothers but not their births.

    As an epidemic takes off those mothers are the majority, and the rate has no meaning.
    """
    rate, newly_infected = ratio(infections, t.hiv_births), t.outcome.mothers_infected
    if newly_infected is None:
        return np.minimum(rate, 100)
    return np.where((newly_infected > t.hiv_births) | (rate > 100), np.nan, rate)


def _final_rate(t: GroupSums) -> Array:
    by_cause = t.outcome.child_infections_by_cause
    infections = (
        t.total("new_infections", "0-14") if by_cause is None else by_cause.sum(axis=(1, 2))
    )
    return _transmission_rate(t, infections)


INDICATORS = (
    Indicator(
        "mtct_rate",
        N_("Final mother-to-child transmission rate"),
        ("children",),
        N_(
            "Children infected by their mother, breastfeeding included, as a share of births to "
            "mothers with HIV. It is empty early in an epidemic, while most mothers with HIV are "
            "newly infected."
        ),
        _final_rate,
        "%",
        decimals=1,
    ),
    Indicator(
        "mtct_rate_6_weeks",
        N_("Mother-to-child transmission at six weeks"),
        ("children",),
        N_("Children infected in pregnancy or delivery, as a share of births to mothers with HIV."),
        lambda t: _transmission_rate(t, t.array("child_infections_by_cause")[:, 0].sum(axis=1)),
        "%",
        decimals=1,
        methods=CD4,
    ),
    Indicator(
        "exposed_uninfected",
        N_("Children exposed but uninfected"),
        ("children",),
        N_("Children without HIV who were born to mothers with HIV."),
        lambda t: by_age_group(t.array("exposed_uninfected"), _CHILD_AGES),
        N_("children"),
        SEXES,
        _CHILD_AGES,
        methods=CD4,
    ),
    *(_cause(period, cause) for period in range(len(PERIODS)) for cause in range(len(CAUSES))),
    Indicator(
        OTHER_CAUSES,
        N_("Not from the mother"),
        ("causes",),
        N_("New infections in children from other causes, such as health care."),
        _not_from_mothers,
        PEOPLE_A_YEAR,
        ages=("0-14",),
        additive=True,
        methods=CD4,
    ),
)
