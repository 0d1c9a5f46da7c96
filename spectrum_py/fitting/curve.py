"""Fitting a projection's epidemic to its surveillance data."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from spectrum_py import engine, scenarios
from spectrum_py.ages import Array
from spectrum_py.checks.fit import require_enough_data
from spectrum_py.fitting.group import GroupDraws, fit_group, typical_prevalence
from spectrum_py.fitting.nation import Nation, combine
from spectrum_py.fitting.parallel import each_with_progress
from spectrum_py.i18n import _
from spectrum_py.projection import INPUTS, Projection
from spectrum_py.projection.attachments import CurveDraws, Region
from spectrum_py.projection.curves import with_points
from spectrum_py.projection.fit_record import DATA, FITTED_WITH, Fit, GroupFit
from spectrum_py.projection.fit_status import digest
from spectrum_py.results import Progress

#: Draws kept for the ranges. More would make the file large and the ranges no better.
_KEPT = 1000


def fit_curve(
    projection: Projection, seed: int = 0, progress: Progress | None = None, workers: int = 0
) -> Projection:
    """`projection` on the CD4 method, with the fitted curve, regions and draws. Raises InputError.

    `workers` other processes may share the groups. They do not change the result.
    """
    seed = INPUTS["range_seed"].validated(seed)
    require_enough_data(projection)
    projection = engine.on_method(projection.with_values(aim=True), "cd4")
    groups = projection.surveillance
    first_year = min(projection.first_year, *(group.start_year - 1 for group in groups))
    working = scenarios.change_years(projection, first_year, projection.last_year)
    # A scenario keeps its changes, and its baseline is what is fitted.
    working = replace(working, curve_draws=None, stored=None, fit=None, changes=())
    draws = each_with_progress(partial(_fit_one, working, seed), len(groups), workers, progress)
    return _with_fit(projection, working.years, draws, combine(groups, draws, working.years), seed)


def _fit_one(
    projection: Projection, seed: int, index: int, progress: Callable[[float], None]
) -> GroupDraws:
    groups = projection.surveillance
    levels = [typical_prevalence(group) for group in groups]
    last_data = max(each.year for group in groups for each in group.used())
    nation = np.average(levels, weights=[group.size_in([last_data])[0] for group in groups])
    random = np.random.default_rng([seed, index])
    return fit_group(projection, groups[index], float(levels[index] / nation), random, progress)


def _percent(shares: Array) -> Array:
    """To five significant digits, which keeps the saved file small."""
    shares = np.clip(shares, 0, 1)
    scale = 10.0 ** (4 - np.floor(np.log10(np.maximum(100 * shares, 1e-6))))
    return np.round(100 * shares * scale) / scale


def _band(draws: Array) -> Array:
    return _percent(np.quantile(draws, (0.5, 0.025, 0.975), axis=1))


def _with_fit(
    projection: Projection, years: range, draws: Sequence[GroupDraws], nation: Nation, seed: int
) -> Projection:
    groups = projection.surveillance
    prevalence, incidence = _band(nation.prevalence), _band(nation.incidence)
    source = _("Fitted to surveillance data, with seed {seed}.").format(seed=seed)
    for name, band in (("prevalence", prevalence), ("incidence", incidence)):
        median = np.minimum(band[0], INPUTS[name].maximum).tolist()
        projection = with_points(projection, name, dict(zip(years, median, strict=True)))
        projection = projection.with_source(name, source)
    projection = projection.with_values(cd4_driver="incidence", prevalence_includes_art=True)

    regions = tuple(
        Region(
            group.name,
            tuple(years),
            tuple(_band(curves)[0].tolist()),
            tuple(group.size_in(years).tolist()),
        )
        for group, curves in zip(groups, nation.group_prevalence, strict=True)
    )
    kept = CurveDraws(
        source,
        years.start,
        _percent(nation.prevalence[:, :_KEPT].T),
        _percent(nation.incidence[:, :_KEPT].T),
        np.ones(_KEPT),
        np.array([prevalence[0], incidence[0]]),
    )
    fitted = tuple(
        GroupFit(
            group.name,
            *(_band(own.prevalence), _band(own_incidence)),
            *(_percent(own.at_sites), _percent(own.in_census)),
            float(int(own.effective_size)),
            own.outliers,
        )
        for group, own, own_incidence in zip(groups, draws, nation.group_incidence, strict=True)
    )
    digests = {name: digest(projection, name, years) for name in (DATA, "incidence", *FITTED_WITH)}
    return replace(
        projection,
        regions=regions if len(regions) > 1 else (),
        curve_draws=kept,
        fit=Fit(seed, years.start, prevalence, incidence, fitted, digests),
    )
