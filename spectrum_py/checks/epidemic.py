"""Checks of the epidemic's course over time."""

from collections.abc import Iterator

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from spectrum_py.ages import Array
from spectrum_py.checks.series import Years, before_scenario, in_years
from spectrum_py.i18n import _, format_years
from spectrum_py.notices import Check, Level, Notice
from spectrum_py.projection.curves import entered_points
from spectrum_py.projection.inputs import tab_of
from spectrum_py.results import Results

_INFECTIONS_JUMP = Check("jump_in_infections", Level.CAUTION, "prevalence")
_DEATHS_JUMP = Check("jump_in_deaths", Level.CAUTION)
_FLAT_PREVALENCE = Check("flat_prevalence", Level.SERIOUS, "prevalence")

#: A jump is a change by more than this factor, both in itself and against the trend around it.
_JUMP = 1.3
#: It must also be this share of the peak, and this many people: small numbers are unsteady.
_OF_THE_PEAK, _PEOPLE = 0.04, 50
#: A curve typed with the same value in this many last years was extended, and not estimated.
_FLAT_YEARS = 5


def jumps_in(counts: Array) -> Years:
    """The years that break sharply from the year before. An epidemic's fast rise is no jump."""
    growth = np.diff(np.log(counts + 0.01 * counts.max() + 1))
    trend = np.sort(sliding_window_view(np.pad(growth, 2, "reflect"), 5))[:, 2]  # the median
    sharp = np.minimum(np.abs(growth), np.abs(growth - trend)) > np.log(_JUMP)
    large = np.abs(np.diff(counts)) > max(_OF_THE_PEAK * counts.max(), _PEOPLE)
    established = np.maximum.accumulate(counts)[1:] > counts.max() / 4
    return np.append(False, sharp & large & established)


def jumps(results: Results) -> Iterator[Notice]:
    art = tab_of("cd4_art_number" if results.method == "cd4" else "art_number")
    for check, indicator, tab, message in (
        (
            _INFECTIONS_JUMP,
            "new_infections",
            "",
            _(
                "New infections in adults jump in {years} (from {first} to {second} in {year}). "
                "Look for a break in the curve, in ART or in migration."
            ),
        ),
        (
            _DEATHS_JUMP,
            "aids_deaths",
            art,
            _(
                "AIDS deaths in adults jump in {years} (from {first} to {second} in {year}). Look "
                "for a break in the number on ART."
            ),
        ),
    ):
        counts = results.series(indicator, age="15+")
        pair, failed = (np.roll(counts, 1), counts), jumps_in(counts) & before_scenario(results)
        yield from in_years(check, message, results.years, failed, pair, tab=tab)


def flat_prevalence(results: Results) -> Iterator[Notice]:
    """The CD4 method carries on the transmission rate instead."""
    projection = results.projection
    if results.method != "classic" or projection["driver"] != "prevalence":
        return
    points = entered_points(projection, "prevalence")
    if not points or not (last := points[max(points)]):
        return
    changed = max((year for year, value in points.items() if value != last), default=0)
    level = [year for year in points if changed < year <= projection.last_year]
    since = level[0] if len(level) >= _FLAT_YEARS else max(points)
    if years := [year for year in results.years if year > since]:
        message = _(
            "Prevalence is flat in {years}, so every death is replaced by a new infection. New "
            "infections can then be far too high. Enter the curve for these years, end the "
            "projection earlier, or use the CD4 method."
        )
        yield _FLAT_PREVALENCE.notice(message.format(years=format_years(years)))
