"""Which years an output leads with, starts at, and marks as projected."""

import datetime
from collections.abc import Sequence

import numpy as np

from spectrum_py.projection import Projection
from spectrum_py.projection.curves import entered_points
from spectrum_py.projection.inputs.epidemic import driving_curve
from spectrum_py.results import Results

#: Below this share of its peak, the number with HIV cannot be seen on a chart.
_VISIBLE = 0.002


def headline_year(years: range) -> int:
    """This year, or the last of `years` if they do not include it."""
    today = datetime.date.today().year
    return today if today in years else years[-1]


def last_estimate_year(projection: Projection) -> int:
    """The last year with data, and never a future one. Later years are projected.

    A Spectrum file's curve runs to its last year, so counts of people on ART are the better sign.
    """
    with_data: list[int] = []
    if projection["aim"]:
        if projection["method"] == "cd4" and (on_art := projection["cd4_art_number"]) is not None:
            with_data = np.array(projection.years)[(on_art > 0).any(axis=0)].tolist()
        with_data = with_data or list(entered_points(projection, driving_curve(projection)))
        if projection.fit:
            with_data += [each.year for group in projection.surveillance for each in group.used()]
    latest = headline_year(projection.years)
    latest = min([latest, *(change.first_year - 1 for change in projection.changes)])
    return max(min(max(with_data, default=latest), latest), projection.first_year)


def first_projected_year(all_results: Sequence[Results]) -> int:
    return min(last_estimate_year(results.projection) for results in all_results) + 1


def epidemic_start(all_results: Sequence[Results]) -> int:
    """The round year before HIV can first be seen on a chart; with no HIV, the first year."""
    first, starts = min(results.years[0] for results in all_results), []
    for results in all_results:
        if results._has("hiv_population"):
            people = np.nan_to_num(results.series("hiv_population"))
            if people.any():
                starts.append(results.years[int(np.argmax(people > _VISIBLE * people.max()))] - 1)
    return max(min(starts, default=first) // 5 * 5, first)
