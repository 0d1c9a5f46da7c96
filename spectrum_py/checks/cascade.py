"""Checks of the data on knowledge of status and viral suppression."""

from collections.abc import Iterator

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.checks.series import before_scenario, exceeds, in_years
from spectrum_py.i18n import _, format_years
from spectrum_py.impacts.cascade import entered_knowing
from spectrum_py.notices import Check, Level, Notice
from spectrum_py.projection.inputs.cascade import GROUP
from spectrum_py.projection.suppression import entered_suppression
from spectrum_py.results import Results

_ART_ABOVE_KNOWN = Check("art_above_known", Level.CAUTION, "know_status")
_KNOWN_ABOVE_HIV = Check("known_above_hiv", Level.CAUTION, "know_status")
_KNOWLEDGE_FILLED = Check("knowledge_filled", Level.NOTE, "know_status")
_SUPPRESSED_ABOVE_TESTED = Check("suppressed_above_tested", Level.CAUTION, "viral_suppression")
_HALF_ENTERED = Check("viral_load_half_entered", Level.CAUTION, "viral_suppression")
_SUPPRESSION_FILLED = Check("suppression_filled", Level.NOTE, "viral_suppression")

#: The sex and age of each row of the inputs.
_ROWS = (("both", "0-14"), ("male", "15+"), ("female", "15+"))


def knowledge(results: Results) -> Iterator[Notice]:
    infected, on_art = (
        np.array([results.series(id, *row) for row in _ROWS]) for id in ("hiv_population", "on_art")
    )
    known = entered_knowing(results.projection, infected[..., None])[..., 0]
    too_few = _(
        "{group}: in {years} more are on ART than know their status ({first} against {second} in "
        "{year}). All those on ART are counted as knowing."
    )
    too_many = _(
        "{group}: in {years} more know their status than live with HIV ({first} against {second} "
        "in {year}). The first 95 is limited to 100%."
    )
    for row, label in enumerate(GROUP.items):
        for check, message, pair in (
            (_ART_ABOVE_KNOWN, too_few, (on_art[row], known[row])),
            (_KNOWN_ABOVE_HIV, too_many, (known[row], infected[row])),
        ):
            failed = exceeds(*pair) & before_scenario(results)
            yield from in_years(check, message, results.years, failed, pair, group=_(label))
    message = _("Knowledge of status: {years} filled from the years entered.")
    yield from _filled(_KNOWLEDGE_FILLED, message, results.years, known)


def suppression(results: Results) -> Iterator[Notice]:
    projection = results.projection
    too_many = _(
        "{group}: in {years} more are suppressed than were tested ({first} against {second} in "
        "{year}). The third 95 is limited to 100%."
    )
    half = _("{group}: in {years} the number tested or the number suppressed is missing.")
    for row, label in enumerate(GROUP.items):
        pair = projection["viral_load_suppressed"][row], projection["viral_load_tested"][row]
        one_only = ((pair[0] > 0) & np.isnan(pair[1])) | ((pair[1] > 0) & np.isnan(pair[0]))
        counts_used = np.isnan(projection["suppressed_percent"][row])
        for check, message, failed in (
            (_SUPPRESSED_ABOVE_TESTED, too_many, exceeds(*pair)),
            (_HALF_ENTERED, half, one_only),
        ):
            failed &= counts_used
            yield from in_years(check, message, results.years, failed, pair, group=_(label))
    message = _("Viral suppression: {years} filled from the years entered.")
    yield from _filled(_SUPPRESSION_FILLED, message, results.years, entered_suppression(projection))


def _filled(check: Check, message: str, years: range, entered: Array) -> Iterator[Notice]:
    """`entered` is (group, year)."""
    empty = np.isnan(entered)
    if (filled := (empty & (np.cumsum(~empty, axis=1) > 0)).any(axis=0)).any():
        yield check.notice(message.format(years=format_years(np.array(years)[filled])))
