"""The sum of several projections, such as provinces that make a nation."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import fields
from functools import partial

import numpy as np

from spectrum_py import checks, engine
from spectrum_py.ages import Array
from spectrum_py.errors import InputError
from spectrum_py.i18n import _, format_years
from spectrum_py.indicators import Indicator
from spectrum_py.indicators.evaluation import ANY_SPAN, available, stack
from spectrum_py.indicators.group_sums import GroupSums
from spectrum_py.notices import Check, Level, Notice
from spectrum_py.projection import Projection
from spectrum_py.projection.attachments import Key
from spectrum_py.results import Outcome, Progress, Results
from spectrum_py.uncertainty.sampling import sample

_COUNTS = [f.name for f in fields(Outcome) if f.name not in ("survival", "warnings", "earlier")]
_SHARED_YEARS = Check("total_of_shared_years", Level.NOTE)
_SERIOUS_IN_PART = Check("serious_in_part", Level.SERIOUS)


def total(
    projections: Sequence[Projection],
    title: str,
    draws: int = 0,
    seed: int = 0,
    progress: Progress | None = None,
    ages: tuple[str, ...] = (),
) -> Results:
    """Over the years that all share. Rates are worked out again from the summed people.

    A draw gives all parts the same natural history, and each part a curve of its own.
    """
    if len({p["method"] for p in projections}) > 1:
        raise InputError(_("Total: the projections use different methods. Choose one for all."))
    first, last = max(p.first_year for p in projections), min(p.last_year for p in projections)
    if last <= first:
        raise InputError(_("Total: the projections have too few years in common."))
    whole = Projection._build(title, first, last, {"method": projections[0]["method"]})
    keys, values, orphans = _summed(whole, ((p, engine.outcome(p)) for p in projections), ages)
    warnings = []
    if any(p.years != whole.years for p in projections):
        message = _("The total covers only {years}, the years that all the projections share.")
        warnings.append(_SHARED_YEARS.notice(message.format(years=format_years(whole.years))))
    cautions = {id: text for p in projections for id, text in checks.cautions(p).items()}
    parts = tuple(p.title for p in projections)
    results = Results(
        whole,
        keys,
        values[..., 0].T,
        (),
        cautions,
        orphans,
        parts,
        spans=ages,
        any_span=ANY_SPAN,
        rerun=partial(total, projections, title, seed=seed),
    )
    results = results._with_warnings([*warnings, *_serious_in_parts(projections)])
    if not draws:
        return results
    varied = [
        (p, engine.sampler(p), sample(p, draws, seed, stream))
        for stream, p in enumerate(projections)
    ]

    def evaluate(some: slice) -> Array:
        return _summed(whole, ((p, run(variation[some])) for p, run, variation in varied), ages)[1]

    return engine.with_ranges(results, evaluate, draws, progress)


def _serious_in_parts(projections: Sequence[Projection]) -> Iterator[Notice]:
    """A total is provisional if any of its parts is."""
    for part in projections:
        for warning in engine.run(part).warnings:
            if warning.level is Level.SERIOUS:
                text = _("{place}: {cause}").format(place=part.title, cause=warning)
                yield _SERIOUS_IN_PART.notice(text)


def _summed(
    whole: Projection, parts: Iterable[tuple[Projection, Outcome]], ages: tuple[str, ...]
) -> tuple[tuple[Key, ...], Array, dict[str, Array]]:
    counts: dict[str, Array | None] = {}
    added: dict[Indicator, Array] = {}
    orphans: dict[str, Array] = {}
    cascade: dict[str, Array] | None = None
    weight, survival = np.zeros(1), np.zeros(1)
    for projection, outcome in parts:
        sums = GroupSums(projection, outcome, ages)
        start = whole.first_year - projection.first_year
        years = slice(start, start + len(whole.years))
        for name in _COUNTS:
            part, so_far = getattr(sums.outcome, name), counts.get(name, 0)
            counts[name] = None if part is None or so_far is None else so_far + part[years]
        for indicator, values in available(sums, lambda indicator: indicator.additive):
            added[indicator] = added.get(indicator, 0) + values[years]
        for kind, children in sums.orphans_by_age.items():
            orphans[kind] = orphans.get(kind, 0) + children[years, :, 0]
        steps = {name: people[years] for name, people in sums.cascade_steps.items()}
        # A step that one part has no data for is left out.
        cascade = (
            steps if cascade is None else {n: cascade[n] + steps[n] for n in cascade if n in steps}
        )
        # Death rates are weighted by the base population, which no draw changes.
        people = projection["base_population"][:, [*range(81), 80]] + 1e-9
        weight, survival = weight + people, survival + people * sums.outcome.survival[years]

    sums = GroupSums(whole, Outcome(survival=survival / weight, **counts), ages)  # type: ignore[arg-type]
    sums.cascade_steps = cascade or {}
    # Shares of a budget or of hospital beds depend on each part's own inputs, and are left out.
    computed = available(sums, lambda i: not i.additive and not i.needs)
    return (*stack(dict(computed) | added), orphans)
