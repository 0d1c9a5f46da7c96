"""Figures that a projection is compared with. They change no result."""

import math

from spectrum_py.i18n import N_
from spectrum_py.projection.declaration import PERCENT, Axis, Input, Tab

ANC_ROWS = {
    "first_visits": N_("First antenatal visits"),
    "tested": N_("Tested for HIV"),
    "positive": N_("Positive at the first test"),
    "known_positive": N_("Already known to have HIV"),
    "retested": N_("Tested again"),
    "positive_at_retest": N_("Positive when tested again"),
    "births": N_("Births reported"),
    "known_negative": N_("Recently tested negative"),
}

#: The (indicator, age) of each row of `last_round`.
LAST_ROUND_ROWS = {
    ("hiv_population", "15+"): N_("Adults living with HIV"),
    ("new_infections", "15+"): N_("New infections in adults"),
    ("aids_deaths", "15+"): N_("AIDS deaths in adults"),
    ("hiv_population", "0-14"): N_("Children living with HIV"),
    ("new_infections", "0-14"): N_("New infections in children"),
    ("aids_deaths", "0-14"): N_("AIDS deaths in children"),
}


def _counts(name: str, label: str, help: str, rows: Axis) -> Input:
    return Input(
        name,
        label,
        help,
        default=math.nan,
        unit=N_("people"),
        axes=(rows,),
        yearly=True,
        maximum=1e9,
        decimals=0,
        blank_ok=True,
    )


TABS = (
    Tab(
        "anc_testing",
        N_("Antenatal testing"),
        (
            _counts(
                "anc_testing",
                N_("Routine testing of pregnant women"),
                N_(
                    "National totals. They change no result: the projection's births, and its "
                    "prevalence in pregnant women, are checked against them."
                ),
                Axis(N_("Pregnant women"), tuple(ANC_ROWS.values())),
            ),
            Input(
                "anc_prevalence",
                N_("Prevalence at antenatal clinics"),
                N_("Used only in the years that have no counts."),
                default=math.nan,
                unit=PERCENT,
                yearly=True,
                maximum=100,
                blank_ok=True,
            ),
        ),
        ("prevalence_pregnant", "all"),
    ),
    Tab(
        "last_round",
        N_("Last year's estimates"),
        (
            _counts(
                "last_round",
                N_("Estimates of the last round"),
                N_(
                    "Read them from last year's file, or paste the published figures. They change "
                    "no result: a check says where this projection differs from them."
                ),
                Axis(N_("Indicator"), tuple(LAST_ROUND_ROWS.values())),
            ),
        ),
        ("new_infections", "15+"),
    ),
)
