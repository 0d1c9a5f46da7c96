"""The CD4 method's default natural history. docs/methods/cd4.md gives each source in full."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.i18n import N_

PUBLISHED_ADULTS = N_("Default: AIM's rates of 2014, as published in AIDS (supplement QAD/A492).")
TRANSMISSION = N_(
    "Default: Rollins and others, Sex Transm Infect 2012, with the rates revised since then "
    "rounded from public Spectrum files."
)
ROUNDED = N_("Default: simplified and rounded from public Spectrum files for southern Africa.")

# Rows are ages 15–24, 25–34, 35–44 and 45+; columns are CD4 stages from over 500 down.
_START_OVER_500 = (64.3, 60.7, 58.5, 55.2)
_YEARS_IN_STAGE = (
    (8.5, 4.5, 3.4, 2.0, 4.7, 2.9),
    (6.8, 4.2, 2.2, 0.9, 1.6, 0.7),
    (5.4, 2.8, 1.7, 0.8, 1.5, 0.7),
    (4.7, 1.9, 1.2, 0.6, 1.0, 0.5),
)
_UNTREATED_MORTALITY = (
    (0.005, 0.011, 0.026, 0.061, 0.139, 0.321, 0.737),
    (0.005, 0.010, 0.026, 0.069, 0.185, 0.499, 1.342),
    (0.005, 0.013, 0.036, 0.096, 0.258, 0.691, 1.851),
    (0.005, 0.013, 0.032, 0.080, 0.203, 0.513, 1.295),
)
# Rows are the first six months on ART, the next six, and later.
_TREATED_MORTALITY = (
    (0.035, 0.045, 0.05, 0.07, 0.10, 0.18, 0.32),
    (0.010, 0.015, 0.02, 0.025, 0.04, 0.075, 0.13),
    (0.003, 0.009, 0.009, 0.012, 0.015, 0.023, 0.033),
)


def _for_both_sexes(table: Any) -> Array:
    return np.array([table, table], dtype=float)


def _rising_by_stage(highest_stage: Any, factor: float, stages: int) -> Array:
    return np.multiply.outer(highest_stage, factor ** np.arange(stages)).round(4)


def _falling_to_one(years: Sequence[int], in_2005: Any) -> Array:
    """A straight line from 2005 to 2015, level before and after."""
    left = np.interp(years, (2005, 2015), (1, 0))
    return (1 + np.multiply.outer(np.subtract(in_2005, 1), left)).round(3)


def _published_adults() -> dict[str, Any]:
    initial = [(share, round(100 - share, 1), 0, 0, 0, 0, 0) for share in _START_OVER_500]
    # The published times are half a year short of the reciprocals of AIM's rates.
    progression = (1 / (np.array(_YEARS_IN_STAGE) + 0.5)).round(3)
    return {
        "cd4_initial_stage": _for_both_sexes(initial),
        "cd4_progression": _for_both_sexes(progression),
        "cd4_mortality": _for_both_sexes(_UNTREATED_MORTALITY),
    }


def _transmission() -> dict[str, Any]:
    return {
        "cd4_birth_transmission": (37, 27, 15, 18, 9, 4, 4, 2, 0.3, 2, 8),
        "cd4_breastfeeding_transmission": (0.9, 0.9, 0.51, 0.8, 0.51, 0.023, 0.13, 0.2),
        "cd4_incident_transmission": 28,
    }


def _rounded(years: Sequence[int]) -> dict[str, Any]:
    def every_year(values: Any) -> Array:
        return np.multiply.outer(values, np.ones(len(years)))

    # ART never raises the risk of death.
    on_art = np.minimum(np.array(_TREATED_MORTALITY)[:, None], _UNTREATED_MORTALITY)
    young_untreated = ((0.26, 0.065), (0.15, 0.04), (0.06, 0.03), (0.02, 0.02))
    young_on_art = ((0.13, 0.06, 0.03), (0.045, 0.02, 0.01), (0.02, 0.017, 0.008))
    older_on_art = ((0.013, 0.013), (0.005, 0.005), (0.004, 0.004))
    return {
        "cd4_art_mortality": _for_both_sexes(on_art),
        "cd4_art_mortality_trend": _falling_to_one(years, (1.1, 1.8)),
        "cd4_excess_mortality": 0,
        "cd4_art_priority": 20,
        "cd4_untreated_mortality": "falls",
        "cd4_after_dropout": "higher",
        "cd4_fertility_by_age": every_year((1.15, 1, 0.9, 0.9, 0.9, 0.9, 0.9)),
        "cd4_fertility_by_stage": (1, 0.95, 0.9, 0.8, 0.6, 0.4, 0.3),
        "cd4_fertility_on_art": (1.1, 1, 0.9, 0.8, 0.65, 0.65, 0.65),
        "cd4_fertility_factor": 1,
        "cd4_child_initial_stage": (60, 12, 10, 9, 5, 3, 1),
        "cd4_young_progression": _for_both_sexes([(0.15, 0.35, 0.35, 0.35, 0.4, 0.4)] * 2),
        "cd4_older_progression": _for_both_sexes((0.3, 0.3, 0.25, 0.2, 0.15)),
        "cd4_young_mortality": _rising_by_stage(young_untreated, 1.2, 7),
        "cd4_older_mortality": _rising_by_stage((0.025,) * 4, 1.2, 6),
        "cd4_young_art_mortality": _rising_by_stage(young_on_art, 1.15, 7),
        "cd4_older_art_mortality": _rising_by_stage(older_on_art, 1.25, 6),
        "cd4_child_art_mortality_trend": _falling_to_one(years, ((2.5, 1), (2.5, 2))),
        "cd4_child_art_start": every_year((4, 3, 2, 1.5, *[1] * 11)),
        "cd4_cotrimoxazole_effect": (33, 33, 0),
    }


def defaults_by_source(years: Sequence[int]) -> dict[str, dict[str, Any]]:
    """Source note to the inputs that it covers."""
    return {
        PUBLISHED_ADULTS: _published_adults(),
        TRANSMISSION: _transmission(),
        ROUNDED: _rounded(years),
    }


def natural_history(years: Sequence[int]) -> dict[str, Any]:
    groups = defaults_by_source(years).values()
    return {name: value for group in groups for name, value in group.items()}
