"""What changed since last year's file."""

from collections.abc import Iterator

import numpy as np

from spectrum_py.checks.series import before_scenario, differs, in_years
from spectrum_py.i18n import _, format_years
from spectrum_py.notices import Check, Level, Notice
from spectrum_py.projection import Projection
from spectrum_py.projection.differences import changed_inputs
from spectrum_py.projection.inputs import tab_of
from spectrum_py.projection.inputs.validation import LAST_ROUND_ROWS
from spectrum_py.projection.model import same
from spectrum_py.results import Results

_REVISED = Check("revised_since_last_round", Level.CAUTION, "last_round")
_INPUT_CHANGED = Check("input_changed_since_last_round", Level.NOTE)

#: A revision is reported if it is above this share of last year's figure, and of its peak.
_ALLOWED, _OF_THE_PEAK = 0.1, 0.02


def with_last_round(projection: Projection, previous: Results) -> Projection:
    """Take last year's estimates: those that Spectrum stored, or else our rerun of its file."""
    stored = previous.projection.stored
    values = np.full(projection["last_round"].shape, np.nan)
    for row, (indicator, age) in zip(values, LAST_ROUND_ROWS, strict=True):
        key = indicator, "both", age
        first, series = previous.years[0], previous.series(*key)
        if stored and key in stored.series:
            first, series = stored.first_year, stored.series[key]
        by_year = dict(enumerate(series.round(), first))
        row[:] = [by_year.get(year, np.nan) for year in projection.years]
    note = _("From “{title}”.").format(title=previous.title)
    return projection.with_values(last_round=values).with_source("last_round", note)


def revisions(results: Results) -> Iterator[Notice]:
    message = _(
        "{indicator}: revised by over a tenth since the last round in {years} (from {second} to "
        "{first} in {year})."
    )
    rows = zip(results.projection["last_round"], LAST_ROUND_ROWS.items(), strict=True)
    for before, ((indicator, age), label) in rows:
        if not np.isnan(before).all():
            pair = results.series(indicator, age=age), before
            failed = differs(*pair, _ALLOWED, max(_OF_THE_PEAK * np.nanmax(before), 10))
            failed &= before_scenario(results)
            yield from in_years(_REVISED, message, results.years, failed, pair, indicator=_(label))


def input_changes(projection: Projection, previous: Projection) -> Iterator[Notice]:
    for entry, years in changed_inputs(previous, projection):
        if entry.name == "last_round":
            continue
        message = (
            _("{input}: changed since the last round in {years}.")
            if years
            else _("{input}: changed since the last round.")
        )
        text = message.format(input=_(entry.label), years=format_years(years))
        yield _INPUT_CHANGED.notice(text, tab_of(entry.name))
    for name, label in (("surveillance", _("Surveillance data")), ("age_surveys", _("Surveys"))):
        now, before = getattr(projection, name), getattr(previous, name)
        if len(now) != len(before) or not all(map(same, now, before)):
            text = _("{input}: changed since the last round.").format(input=label)
            yield _INPUT_CHANGED.notice(text)
