"""Incidence at one age that no population has had."""

from collections.abc import Iterator

import numpy as np

from spectrum_py.ages import FIVE_YEAR_GROUPS
from spectrum_py.i18n import _, format_number, format_years
from spectrum_py.notices import Check, Level, Notice
from spectrum_py.results import Results

_IMPOSSIBLE = Check("impossible_incidence", Level.CAUTION, "age_and_sex")
#: In percent a year: about three times the highest in a general population.
_HIGHEST = 30


def impossible_incidence(results: Results) -> Iterator[Notice]:
    """High prevalence, times a high ratio, leaves almost nobody uninfected at some ages."""
    ages = FIVE_YEAR_GROUPS[3:10]
    rates = np.nan_to_num(
        [[results.series("incidence", sex, age) for age in ages] for sex in ("male", "female")]
    )
    if (too_high := (rates > _HIGHEST).any(axis=(0, 1))).any():
        message = _(
            "In {years}, incidence at some ages is impossibly high: up to {value}% a year at "
            "{age}. Results by age are then unreliable. Check the curve and the age and sex ratios."
        )
        yield _IMPOSSIBLE.notice(
            message.format(
                years=format_years(np.array(results.years)[too_high]),
                value=format_number(rates.max()),
                age=ages[int(rates.max(axis=(0, 2)).argmax())],
            )
        )
