"""The curve, the sex ratio and the fertility of women with HIV, from published estimates."""

from collections.abc import Iterator

import numpy as np

from spectrum_py.ages import FEMALE, MALE, Array
from spectrum_py.i18n import _
from spectrum_py.projection import Projection
from spectrum_py.projection.curves import with_points
from spectrum_py.projection.smoothing import SEED, Figures, rounding_step, smoothest_incidence
from spectrum_py.scenarios.published.figures import Published, Reported, joined
from spectrum_py.scenarios.published.run import Run

#: The published estimates have another demography and other rates, so ours may stray this far from
#: their prevalence and their incidence, beyond the rounding.
_MARGINS = {"prevalence": 0.02, "incidence": 0.06}
#: The number of adults that goes with each rate. It also depends on the size of the population, so
#: its margin is twice as wide. It decides where the rate is too small to survive rounding.
_COUNTS = {"prevalence": "adults_with_hiv", "incidence": "adult_infections"}
#: Ratios are scaled to the mean of this many last years, which evens out the rounding.
_RECENT_YEARS = 10
#: Until the estimates for this year, half of new ART went by risk of death. Now a fifth does.
_LAST_OF_VERSION_5 = 2019


def epidemic_start(curve: Reported, usual: int) -> int:
    """The last year without HIV. An epidemic that is large in its first figure began earlier."""
    first = next((year for year, value in curve.values.items() if value > 0), None)
    if first is None or first > min(curve.values):
        return max((year for year in curve.values if first and year < first), default=usual)
    grown = curve.values[first] / max(curve.values.values())
    return max(min(usual, first - round(5 + 10 * grown**0.5)), min(1970, first - 1))


def needs_fitting(published: Published) -> bool:
    """Incidence that is exact and begins at zero is used as it is. So is a curve alone."""
    if not {"prevalence", "incidence"} <= published.figures.keys():
        return False
    incidence = np.array(list(published.figures["incidence"].values.values()))
    return bool(incidence[0] or rounding_step(incidence))


def with_curves(projection: Projection, published: Published) -> Projection:
    """The figures as they are. Until incidence is fitted, prevalence drives the projection."""
    curves = {name: published.figures[name] for name in _MARGINS if name in published.figures}
    for name, curve in curves.items():
        projection = with_points(projection, name, curve.values).with_source(name, curve.source)
    driver = "incidence" if "incidence" in curves and not needs_fitting(published) else "prevalence"
    return _with_bounds(
        projection.with_values(
            driver=next(iter(curves)),
            cd4_driver=driver,
            prevalence_includes_art=True,
            epidemic_start=epidemic_start(
                next(iter(curves.values())), projection["epidemic_start"]
            ),
        ),
        curves[driver],
    )


def with_rules_of_its_round(projection: Projection, published: Published) -> Projection:
    """Prevalence and incidence agree only under the deaths of the model that estimated them."""
    if (
        not needs_fitting(published)
        or max(published.figures["incidence"].values) > _LAST_OF_VERSION_5
    ):
        return projection
    note = _("As in Spectrum 5, which made the estimates that end in 2019 or before.")
    return projection.with_values(cd4_art_priority=50).with_source("cd4_art_priority", note)


def with_fitted_incidence(projection: Projection, published: Published, run: Run) -> Projection:
    """One step towards the smoothest incidence that gives the published rates."""
    start, first_year = projection["epidemic_start"], projection.first_year
    last = max(max(published.figures[name].values) for name in _MARGINS)
    # One year more: the last count on ART, of 31 December, has its effect in it. The transmission
    # rate that carries on is then taken from a year in which both are known.
    free = slice(max(start + 1 - first_year, 1), min(last + 2 - first_year, len(run.years)))
    rows = [
        row for name in _MARGINS for row in _targets(name, published, run) if row[0][free].any()
    ]
    effects, values, margins = map(np.array, zip(*rows, strict=True))
    seed = SEED * run.prevalence.max()
    incidence = np.full(len(run.years), np.nan)
    incidence[: free.start] = 0
    incidence[free] = smoothest_incidence(
        Figures(effects[:, free], values, margins), np.maximum(run.incidence[free], seed), seed
    )
    reported = published.figures["incidence"]
    note = _("A smooth curve, fitted to the estimates for {first}–{last}.").format(
        first=min(reported.values), last=last
    )
    fitted = projection.with_values(
        incidence=incidence.clip(0, 50).round(6), cd4_driver="incidence"
    )
    return _with_bounds(fitted.with_source("incidence", joined(reported.source, note)), reported)


def _targets(name: str, published: Published, run: Run) -> Iterator[tuple[Array, float, float]]:
    """For each figure: the effect on it of each year's incidence, its value, and its margin."""
    rates = published.figures[name]
    counts = published.figures.get(_COUNTS[name], Reported({}, ""))
    effects, our_rates, our_counts = (
        (run.response, run.prevalence, run.adults_with_hiv.sum(axis=0))
        if name == "prevalence"
        else (np.eye(len(run.years)), run.incidence, run.adult_infections)
    )
    step = rounding_step(np.array([rates.limits.get(y, v) for y, v in rates.values.items()]))
    for year, value in rates.values.items():
        if year in run.years:
            rounding = max(rates.limits.get(year, step) / 2, 1e-6)
            yield effects[run.years.index(year)], value, np.hypot(rounding, _MARGINS[name] * value)
    for year, count in counts.values.items():
        if count and year in run.years:
            t = run.years.index(year)
            value = count * our_rates[t] / our_counts[t]
            yield effects[t], value, value * (1 if year in counts.limits else 2 * _MARGINS[name])


def _with_bounds(projection: Projection, curve: Reported) -> Projection:
    """The published bounds, at the same ratio to the driving curve as to their own estimate."""
    ours = projection[projection["cd4_driver"]]
    for name, bound, nearest in (("curve_low", curve.low, min), ("curve_high", curve.high, max)):
        points = {
            year: ours[projection.years.index(year)] * nearest(value / curve.values[year], 1)
            for year, value in bound.items()
            if year in projection.years and curve.values.get(year) and year not in curve.limits
        }
        projection = with_points(projection, name, {y: min(v, 100) for y, v in points.items()})
        projection = projection.with_source(name, curve.source if points else "")
    return projection


def with_fitted_ratios(projection: Projection, published: Published, run: Run) -> Projection:
    """One step towards the published share of women, and number of mothers with HIV."""
    figures = published.figures
    women, adults = figures.get("women_with_hiv"), figures.get("adults_with_hiv")
    if women and adults and "incidence_sex_ratio" not in published.inputs:
        years = [year for year in _recent(women, run) if year in _recent(adults, run)]
        theirs = [sum(each.values[year] for year in years) for each in (women, adults)]
        ours = run.adults_with_hiv[:, np.isin(run.years, years)].sum(axis=1)
        if 0 < theirs[0] < theirs[1]:
            factor = theirs[0] / (theirs[1] - theirs[0]) * ours[MALE] / ours[FEMALE]
            note = _("The default pattern, scaled to the share of women among adults with HIV.")
            ratio = (projection["incidence_sex_ratio"] * factor).clip(0.01, 10).round(3)
            projection = projection.with_values(incidence_sex_ratio=ratio)
            projection = projection.with_source("incidence_sex_ratio", joined(women.source, note))
            women_change = theirs[0] / theirs[1] / (ours[FEMALE] / ours.sum())
            return _with_fertility(projection, published, run, women_change)
    return _with_fertility(projection, published, run, 1)


def _with_fertility(
    projection: Projection, published: Published, run: Run, women_change: float
) -> Projection:
    mothers = published.figures.get("pmtct_need")
    if not mothers or not (years := _recent(mothers, run)):
        return projection
    ours = run.mothers_with_hiv[np.isin(run.years, years)].sum() * women_change
    factor = projection["cd4_fertility_factor"] * sum(mothers.values[y] for y in years) / ours
    note = _("Fitted to the number of mothers who need PMTCT.")
    fitted = projection.with_values(cd4_fertility_factor=round(float(np.clip(factor, 0.5, 2.5)), 3))
    return fitted.with_source("cd4_fertility_factor", joined(mothers.source, note))


def _recent(count: Reported, run: Run) -> list[int]:
    known = [year for year in count.values if year in run.years and year not in count.limits]
    return known[-_RECENT_YEARS:]
