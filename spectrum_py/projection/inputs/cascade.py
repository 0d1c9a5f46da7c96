"""Knowledge of status and viral suppression. With the number on ART, they give the three 95s."""

import math

from spectrum_py.i18n import N_
from spectrum_py.projection.declaration import PERCENT, Axis, Input, Tab

GROUP = Axis(N_("Group"), (N_("Children 0–14"), N_("Men 15+"), N_("Women 15+")))
CHILDREN, MEN, WOMEN = range(3)
#: In copies per ml. Suppression is reported at this threshold.
STANDARD_THRESHOLD = 1000.0


def _by_group(name: str, label: str, help: str, unit: str = N_("people")) -> Input:
    return Input(
        name,
        label,
        help,
        default=math.nan,
        unit=unit,
        axes=(GROUP,),
        yearly=True,
        maximum=100 if unit == PERCENT else 1e9,
        decimals=1 if unit == PERCENT else 0,
        blank_ok=True,
    )


TABS = (
    Tab(
        "know_status",
        N_("Knowledge of status"),
        (
            _by_group(
                "status_known_number",
                N_("People who know that they have HIV"),
                N_("From case reports, Shiny90 or CSAVR. Leave years without data empty."),
            ),
            _by_group(
                "status_known_percent",
                N_("Share of people with HIV who know it"),
                N_("From a survey, or a target. Where it is entered, it replaces the number."),
                PERCENT,
            ),
        ),
        ("know_status", "15+"),
    ),
    Tab(
        "viral_suppression",
        N_("Viral suppression"),
        (
            _by_group(
                "viral_load_tested",
                N_("People on ART who had a viral load test"),
                N_("Routine tests only. Leave years without data empty."),
            ),
            _by_group(
                "viral_load_suppressed",
                N_("People tested whose viral load was suppressed"),
                N_("Those whose result was below the threshold."),
            ),
            Input(
                "viral_load_threshold",
                N_("Threshold of the viral load test"),
                N_("Counts at another threshold are corrected to 1,000 copies."),
                default=STANDARD_THRESHOLD,
                unit=N_("copies per ml"),
                yearly=True,
                minimum=10,
                maximum=10_000,
                decimals=0,
            ),
            _by_group(
                "suppressed_percent",
                N_("Share of people on ART who are suppressed"),
                N_(
                    "Below 1,000 copies, from a survey, or a target. Where it is entered, it "
                    "replaces the counts."
                ),
                PERCENT,
            ),
            Input(
                "viral_load_shape",
                N_("Shape parameter of the threshold correction"),
                N_(
                    "With the default, 80% below 200 copies is 88.3% below 1,000 (Johnson and "
                    "others, 2021). Their paper also gives values by region."
                ),
                default=2.8,
                minimum=0.5,
                maximum=10,
                when=lambda p: bool((p["viral_load_threshold"] != STANDARD_THRESHOLD).any()),
            ),
        ),
        ("suppressed_of_on_art", "15+"),
    ),
)
