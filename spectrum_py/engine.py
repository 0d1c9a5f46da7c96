"""From a projection to its results, by either method."""

import threading
from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from functools import partial

import numpy as np

from spectrum_py import cd4, checks, classic
from spectrum_py.ages import Array
from spectrum_py.errors import InputError
from spectrum_py.i18n import _
from spectrum_py.indicators.evaluation import ANY_SPAN, available, stack
from spectrum_py.indicators.group_sums import GroupSums
from spectrum_py.notices import Check, Level
from spectrum_py.projection import INPUTS, Projection
from spectrum_py.results import COMPARED, Outcome, Progress, Results, Variation
from spectrum_py.uncertainty.quantiles import plausibility_range
from spectrum_py.uncertainty.sampling import sample, sampling_warnings
from spectrum_py.workers import in_threads

# Draws worked out at once: enough to spread numpy's overhead, few enough to stay in the cache.
DRAWS_AT_ONCE = {"classic": 64, "cd4": 64}
_OWN_PROGRAMMES = Check("programmes_of_other_method", Level.CAUTION)


def on_method(projection: Projection, method: str | None) -> Projection:
    """`projection`, ready to run on `method`, or on its own if that is None."""
    if method is not None and method != projection["method"]:
        projection = projection.with_values(method=method)
    if projection["method"] == "cd4" and projection["aim"]:
        return cd4.prepare(projection)
    return projection


def switch_warnings(projection: Projection, method: str | None) -> tuple[str, ...]:
    """Programmes are carried over to the CD4 method once. After that, edits do not follow."""
    if method in (None, projection["method"]) or not projection["aim"]:
        return ()
    if projection["cd4_art_number"] is None:
        return ()
    text = _(
        "Each method keeps its own ART, PMTCT and child treatment. Changes made to them "
        "under one method do not reach the other."
    )
    return (_OWN_PROGRAMMES.notice(text),)


def outcome(projection: Projection, variation: Variation | None = None) -> Outcome:
    variation = variation or Variation.none(len(projection.years))
    if projection["method"] == "classic" and projection["aim"] and projection.changes:
        raise InputError(_("A scenario runs on the CD4 method only. Choose that method again."))
    if projection["method"] == "classic":
        return classic.simulate(projection, variation)
    if projection["aim"]:
        return cd4.simulate(projection, variation)
    # Without HIV both methods are DemProj, and nobody is in any CD4 stage.
    nobody = np.zeros((len(projection.years), 2, 7, variation.draws))
    return replace(classic.simulate(projection, variation), untreated_by_cd4=nobody)


def check_draws(draws: int, seed: int) -> None:
    if draws:
        INPUTS["range_draws"].validated(draws)
    INPUTS["range_seed"].validated(seed)


def with_ranges(
    results: Results,
    evaluate: Callable[[slice], Array],
    draws: int,
    progress: Progress | None,
    workers: int = 0,
    chunk: int | None = None,
) -> Results:
    """`evaluate` gives a run of draws as (year, key, draw)."""
    chunk = chunk or DRAWS_AT_ONCE[results.method]
    runs = [slice(first, first + chunk) for first in range(0, draws, chunk)]
    compared = [results._row(key) for key in COMPARED]
    each_draw = np.empty((len(results.years), len(COMPARED), draws))

    def noted(some: slice) -> Array:
        values = evaluate(some)
        each_draw[..., some] = values[:, compared]
        return values

    with closing(in_threads(noted, runs, workers)) as chunks:
        lower, upper = plausibility_range(results.values.T, chunks, draws, chunk, progress)
    return replace(results, draws=draws, lower=lower.T, upper=upper.T, each_draw=each_draw)


def sampler(projection: Projection) -> Callable[[Variation], Outcome]:
    """What runs many draws of `projection`."""
    if projection["method"] == "classic" or not projection["aim"]:
        return partial(outcome, projection)
    return cd4.QuickDraws(projection)


class _Draws:
    """Every indicator in a run of draws."""

    def __init__(self, projection: Projection, variation: Variation, ages: tuple[str, ...]) -> None:
        self._projection, self._variation, self._ages = projection, variation, ages
        self._outcome = sampler(projection)
        self._kept = threading.local()

    def __call__(self, some: slice) -> Array:
        # The last sums are kept until the next are made. Freed first, their memory would go back to
        # the system, and asking for it again is slow.
        self._kept.sums = GroupSums(
            self._projection, self._outcome(self._variation[some]), self._ages
        )
        return stack(dict(available(self._kept.sums)))[1]


def run(
    projection: Projection,
    method: str | None = None,
    draws: int = 0,
    seed: int = 0,
    *,
    ages: tuple[str, ...] = (),
    progress: Progress | None = None,
    workers: int = 0,
    chunk: int | None = None,
) -> Results:
    """`workers` threads may share the draws. Neither they nor `chunk` change the result."""
    check_draws(draws, seed)
    switched = switch_warnings(projection, method)
    projection = on_method(projection, method)
    sums = GroupSums(projection, outcome(projection), ages)
    keys, values = stack(dict(available(sums)))
    results = Results(
        projection,
        keys,
        np.ascontiguousarray(values[..., 0].T),
        cautions=checks.cautions(projection),
        orphans_by_age={kind: counts[..., 0] for kind, counts in sums.orphans_by_age.items()},
        spans=ages,
        any_span=ANY_SPAN,
        seed=seed,
        rerun=partial(run, projection, seed=seed),
    )
    results = results._with_warnings([*switched, *checks.of_run(results, sums.outcome)])
    if not draws:
        return results
    evaluate = _Draws(projection, sample(projection, int(draws), int(seed)), ages)
    results = results._with_warnings(sampling_warnings(projection))
    return with_ranges(results, evaluate, int(draws), progress, workers, chunk)
