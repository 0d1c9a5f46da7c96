"""The inputs of the plausibility ranges. The default spreads are this project's own."""

import math

from spectrum_py.i18n import N_
from spectrum_py.projection.declaration import PERCENT, Input, Tab

MOST_DRAWS = 100_000


def _bound(name: str, label: str) -> Input:
    return Input(
        name,
        label,
        N_(
            "A 95% bound on the curve that you entered. A few years are enough. With none, the "
            "range follows the type of epidemic and its trend."
        ),
        default=math.nan,
        unit=PERCENT,
        yearly=True,
        maximum=100,
        decimals=3,
        blank_ok=True,
        when=lambda p: p.curve_draws is None,
    )


def _spread(name: str, label: str, default: float) -> Input:
    return Input(
        name,
        label,
        N_("Standard deviation across draws, relative to the value entered. Zero keeps it fixed."),
        default=default,
        unit=PERCENT,
        maximum=100,
        decimals=1,
    )


TABS = (
    Tab(
        "ranges",
        N_("Plausibility ranges"),
        (
            Input(
                "show_ranges",
                N_("Always show 95% ranges"),
                N_("For this projection, even while they are switched off in the Display menu."),
                default=False,
            ),
            Input(
                "range_draws",
                N_("Number of draws"),
                N_("More draws give steadier bounds and take longer."),
                default=300,
                minimum=2,
                maximum=MOST_DRAWS,
                decimals=0,
                whole=True,
            ),
            Input(
                "range_seed",
                N_("Random seed"),
                N_("The same seed gives the same ranges."),
                default=0,
                maximum=2**31 - 1,
                decimals=0,
                whole=True,
            ),
            Input(
                "vary_curve",
                N_("Vary the prevalence or incidence curve"),
                N_("From EPP's draws if there are any, else from your bounds, else by default."),
                default=True,
            ),
            _bound("curve_low", N_("Low bound of the curve")),
            _bound("curve_high", N_("High bound of the curve")),
            _spread("spread_progression", N_("Spread of progression"), 8.0),
            _spread("spread_transmission", N_("Spread of transmission to children"), 10.0),
            _spread("spread_fertility", N_("Spread of fertility with HIV"), 10.0),
            _spread("spread_sex_ratio", N_("Spread of the sex ratio"), 10.0),
            _spread("spread_art_mortality", N_("Spread of mortality on treatment"), 15.0),
        ),
        ("hiv_population", "all"),
    ),
)
