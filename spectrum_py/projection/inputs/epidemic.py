"""The epidemic's inputs: its curve, progression, and age and sex patterns."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.i18n import N_, _
from spectrum_py.projection.declaration import (
    ADULT_AGE_GROUP,
    CD4,
    CLASSIC,
    PERCENT,
    SEX,
    Axis,
    Input,
    Preset,
    ProjectionView,
    Tab,
)
from spectrum_py.projection.defaults import aim_manual as tables
from spectrum_py.projection.defaults.cd4 import incidence

YEARS_SINCE_INFECTION = Axis(N_("Years since infection"), tuple(map(str, range(1, 21))))
CURVES = {"prevalence": N_("Prevalence"), "incidence": N_("Incidence")}
_PATTERN_FOLLOWS = ("epidemic", "epidemic_start", "method")


def driving_curve(projection: ProjectionView) -> str:
    """`prevalence` or `incidence`: the input that drives the chosen method."""
    return projection["cd4_driver" if projection["method"] == "cd4" else "driver"]


def pattern_kind(projection: ProjectionView) -> str:
    """`prevalence` or `incidence`: which age and sex ratios the chosen method uses."""
    return "incidence" if projection["method"] == "cd4" else projection["pattern_kind"]


def _patterns(projection: ProjectionView, epidemic: str) -> dict[str, Any]:
    since_start = np.array(projection.years, dtype=float) - projection["epidemic_start"]
    by_age = np.array(tables.INCIDENCE_RATIOS[epidemic], dtype=float)
    patterns = {
        "incidence_ratios": np.repeat(by_age[..., None], len(since_start), axis=-1),
        "incidence_sex_ratio": tables.incidence_sex_ratio(epidemic, since_start),
        **{
            name: tables.prevalence_pattern(epidemic, name, since_start)
            for name in ("prevalence_ratios", "prevalence_sex_ratio")
        },
    }
    if projection["method"] == "cd4":
        start = projection["epidemic_start"]
        patterns |= incidence.ratios(projection.country, epidemic, start, projection.years)
    return patterns


def _default_pattern(name: str) -> Callable[[ProjectionView], Array]:
    return lambda p: _patterns(p, p["epidemic"])[name]


def _pattern_preset(label: str, epidemic: str) -> Preset:
    return Preset(label, lambda p: {"epidemic": epidemic, **_patterns(p, epidemic)})


def _never_falls(cumulative: Array, years: Sequence[int]) -> str | None:
    falls = (np.diff(np.atleast_2d(cumulative)) < 0).any(axis=0)
    if falls.any():
        return _("a cumulative share cannot fall, as it does in year {year}").format(
            year=int(np.argmax(falls)) + 2
        )
    return None


def _some_adult_age(ratios: Array, years: Sequence[int]) -> str | None:
    empty = (ratios[:, :7].sum(axis=1) <= 0).any(axis=0)
    if empty.any():
        return _("in {year}, one sex has only zeros at ages 15–49").format(
            year=years[int(np.argmax(empty))]
        )
    return None


def _age_ratios(kind: str, label: str, help: str) -> Input:
    return Input(
        f"{kind}_ratios",
        label,
        help,
        default=_default_pattern(f"{kind}_ratios"),
        axes=(SEX, ADULT_AGE_GROUP),
        yearly=True,
        maximum=100,
        when=lambda p: pattern_kind(p) == kind,
        check=_some_adult_age,
        follows=_PATTERN_FOLLOWS,
    )


def _sex_ratio(kind: str, label: str, help: str) -> Input:
    return Input(
        f"{kind}_sex_ratio",
        label,
        help,
        default=_default_pattern(f"{kind}_sex_ratio"),
        yearly=True,
        maximum=100,
        when=lambda p: pattern_kind(p) == kind,
        follows=_PATTERN_FOLLOWS,
    )


def _driver(name: str, methods: tuple[str, ...]) -> Input:
    return Input(
        name,
        N_("Curve entered"),
        N_("From prevalence, new infections are worked out to match the curve."),
        default="prevalence",
        choices=CURVES,
        methods=methods,
    )


def _curve(name: str, label: str, help: str, maximum: float) -> Input:
    return Input(
        name,
        label,
        help,
        default=math.nan,
        unit=PERCENT,
        yearly=True,
        maximum=maximum,
        decimals=3,
        blank_ok=True,
        when=lambda p: driving_curve(p) == name,
    )


TABS = (
    Tab(
        "prevalence",
        N_("Adult prevalence"),
        (
            _driver("driver", CLASSIC),
            _driver("cd4_driver", CD4),
            _curve(
                "prevalence",
                N_("HIV prevalence, ages 15–49"),
                N_("Share of adults aged 15–49 who have HIV. Empty years are filled for you."),
                maximum=100,
            ),
            _curve(
                "incidence",
                N_("HIV incidence, ages 15–49"),
                N_(
                    "New infections at 15–49, as a share of those who were uninfected a year "
                    "before. Empty years are filled for you."
                ),
                maximum=50,
            ),
            Input(
                "epidemic",
                N_("Type of epidemic"),
                N_("It sets the default age and sex patterns, and the default ranges."),
                default="generalised",
                choices={
                    "generalised": N_("Generalised"),
                    "concentrated": N_("Concentrated or low-level"),
                },
            ),
            Input(
                "epidemic_start",
                N_("First year of the epidemic"),
                N_(
                    "A year or two before the first AIDS cases. Empty early years rise from zero "
                    "in this year, and the default age patterns count from it."
                ),
                default=1980,
                minimum=1950,
                maximum=2100,
                decimals=0,
                whole=True,
            ),
            Input(
                "prevalence_includes_art",
                N_("Prevalence already includes the effect of ART"),
                N_(
                    "True of EPP 5 and Spectrum curves. When off, people kept alive by ART are "
                    "added to the curve."
                ),
                default=False,
                methods=CLASSIC,
                when=lambda p: p["driver"] == "prevalence",
            ),
            Input(
                "art_reference_year",
                N_("Last year of surveillance data"),
                N_("The curve is taken to reflect the ART coverage of this year, and no more."),
                default=2005,
                minimum=1950,
                maximum=2100,
                decimals=0,
                whole=True,
                methods=CLASSIC,
                when=lambda p: p["driver"] == "prevalence" and not p["prevalence_includes_art"],
            ),
        ),
        ("new_infections", "15+"),
    ),
    Tab(
        "progression",
        N_("Progression"),
        (
            Input(
                "adult_progression",
                N_("Adults dead of AIDS, by years since infection"),
                N_("Cumulative, without treatment. Those left after 20 years never die of AIDS."),
                default=tables.ADULT_PROGRESSION["fast"],
                unit=PERCENT,
                axes=(SEX, YEARS_SINCE_INFECTION),
                maximum=100,
                decimals=1,
                check=_never_falls,
            ),
            Input(
                "child_progression",
                N_("Children dead of AIDS, by years since birth"),
                N_("Cumulative, without treatment, for children infected by their mother."),
                default=tables.CHILD_PROGRESSION,
                unit=PERCENT,
                axes=(YEARS_SINCE_INFECTION,),
                maximum=100,
                decimals=1,
                check=_never_falls,
            ),
        ),
        ("aids_deaths", "all"),
        (
            Preset(
                N_("Adults: fast"),
                lambda p: {"adult_progression": tables.ADULT_PROGRESSION["fast"]},
            ),
            Preset(
                N_("Adults: slow"),
                lambda p: {"adult_progression": tables.ADULT_PROGRESSION["slow"]},
            ),
            Preset(
                N_("Children: default"), lambda p: {"child_progression": tables.CHILD_PROGRESSION}
            ),
        ),
        CLASSIC,
    ),
    Tab(
        "age_and_sex",
        N_("Age and sex"),
        (
            Input(
                "pattern_kind",
                N_("Ratios entered"),
                N_(
                    "The manual uses ratios of prevalence. Spectrum files have ratios of incidence."
                ),
                default="prevalence",
                choices=CURVES,
                methods=CLASSIC,
            ),
            _age_ratios(
                "prevalence",
                N_("Prevalence relative to ages 25–29"),
                N_("Each age group's prevalence over that of the same sex at 25–29."),
            ),
            _sex_ratio(
                "prevalence",
                N_("Female to male ratio of prevalence"),
                N_("Women's prevalence over men's, at ages 15–49."),
            ),
            _age_ratios(
                "incidence",
                N_("Incidence relative to ages 25–29"),
                N_("Each age group's incidence over that of the same sex at 25–29."),
            ),
            _sex_ratio(
                "incidence",
                N_("Female to male ratio of incidence"),
                N_("Women's incidence over men's, at ages 15–49."),
            ),
        ),
        ("prevalence", "15-19"),
        (
            _pattern_preset(N_("Apply generalised pattern"), "generalised"),
            _pattern_preset(N_("Apply concentrated pattern"), "concentrated"),
        ),
    ),
)

#: Entered in a dialog of their own, and kept as a record of what the pattern was rescaled to.
SURVEY = (
    Input(
        "survey_year",
        N_("Year of the survey"),
        N_("The pattern matches the survey in this year. Other years change in proportion."),
        minimum=1950,
        maximum=2100,
        decimals=0,
        whole=True,
    ),
    Input(
        "survey_prevalence",
        N_("Survey prevalence"),
        N_("Prevalence by age and sex in a DHS or similar survey. Leave unsurveyed ages empty."),
        unit=PERCENT,
        axes=(SEX, ADULT_AGE_GROUP),
        maximum=100,
        decimals=1,
        blank_ok=True,
    ),
)
