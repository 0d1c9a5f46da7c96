"""A projection on the CD4 method, from published figures and a team's programme data.

`epidemic` makes the curve and `programmes` the ART and PMTCT. Each depends on the other, and on
mortality, so they take turns with a `run` of the method until they agree.
"""

import numpy as np

from spectrum_py import engine
from spectrum_py.projection import INPUTS, Projection
from spectrum_py.scenarios.mortality import with_mortality_matched
from spectrum_py.scenarios.published import epidemic
from spectrum_py.scenarios.published.figures import Given, Published, Reported
from spectrum_py.scenarios.published.programmes import (
    PROGRAMMES,
    with_classic_programmes,
    with_programmes,
)
from spectrum_py.scenarios.published.run import Run

__all__ = ["Given", "Published", "Reported", "with_published"]

_ROUNDS = 5
_COVERAGE = {f"cd4_{name}_{unit}" for name in PROGRAMMES for unit in ("number", "percent")}


def with_published(projection: Projection, published: Published) -> Projection:
    """`projection` must begin before the epidemic, and cover the years of `published`."""
    if published.has_curve:
        projection = epidemic.with_curves(projection, published)
    driver = projection["cd4_driver"]
    projection = engine.on_method(projection, "cd4").with_values(cd4_driver=driver)
    projection = epidemic.with_rules_of_its_round(projection, published)
    for name, given in published.inputs.items():
        if name not in _COVERAGE:
            projection = _with_input(projection, name, given)
    for round_ in range(_ROUNDS):
        run = Run(projection)
        # The first run has no ART, so it says little about anything but prevalence.
        if round_ and epidemic.needs_fitting(published):
            projection = epidemic.with_fitted_incidence(projection, published, run)
        if round_ and projection.variant and run.outcome.aids_deaths.any():
            projection = with_mortality_matched(projection, run.outcome)
        projection = epidemic.with_fitted_ratios(projection, published, run)
        projection = with_programmes(projection, published, run)
    return with_classic_programmes(projection, Run(projection))


def _with_input(projection: Projection, name: str, given: Given) -> Projection:
    """An input that cannot be empty is a straight line between its figures, then level."""
    entry, known = INPUTS[name], sorted(given.by_year)
    if not entry.yearly:
        last = given.by_year[known[-1]].item()
        return projection.with_values(**{name: last}).with_source(name, given.source)
    years, grid = np.array(projection.years), entry.to_grid(projection[name])
    for row, figures in zip(grid, np.array([given.by_year[y] for y in known]).T, strict=True):
        if (has := ~np.isnan(figures)).any():
            at = np.array(known)[has]
            filled = np.isin(years, at) if entry.blank_ok else years >= at[0]
            row[filled] = np.interp(years[filled], at, figures[has])
    value = entry.from_grid(grid, projection.years)
    return projection.with_values(**{name: value}).with_source(name, given.source)
