"""Drawing the multipliers on a projection's inputs. A draw of the curve is a whole curve."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.errors import InputError
from spectrum_py.i18n import N_, _, format_exact, format_years
from spectrum_py.notices import Check, Level
from spectrum_py.projection import INPUTS, Projection
from spectrum_py.projection.attachments import CurveDraws
from spectrum_py.projection.curves import complete_curve, entered_points, smooth_through
from spectrum_py.projection.inputs.epidemic import driving_curve
from spectrum_py.results import Variation

Z95 = 1.959964
#: The fields of Variation that are one number a draw. Each has an input `spread_<name>`.
FACTORS = {
    "progression": N_("Speed of progression"),
    "transmission": N_("Transmission to children"),
    "fertility": N_("Fertility with HIV"),
    "sex_ratio": N_("Female to male ratio"),
    "art_mortality": N_("Mortality on treatment"),
}

# The default spread of the curve, which is this project's own: the standard deviation of its
# logarithm, and of its timing in years. Timing matters where the curve rises or falls.
_LEVEL_SPREAD = {
    ("generalised", "prevalence"): 0.07,
    ("generalised", "incidence"): 0.12,
    ("concentrated", "prevalence"): 0.2,
    ("concentrated", "incidence"): 0.25,
}
_TIMING_SPREAD = {"generalised": 0.7, "concentrated": 1.2}
# Errors of level this many years apart are unrelated.
_MEMORY = 40

_NO_INCIDENCE_DRAWS = Check("draws_without_incidence", Level.NOTE, "ranges")
_DRAWS_OF_ANOTHER_FIT = Check("draws_of_another_fit", Level.CAUTION, "ranges")


def log_spread(projection: Projection, factor: str) -> float:
    return float(np.sqrt(np.log1p((projection[f"spread_{factor}"] / 100) ** 2)))


def sample(projection: Projection, draws: int, seed: int, stream: int = 0) -> Variation:
    """The same seed gives the same natural history; each `stream` has its own curves."""
    normal = np.random.default_rng([seed, 0]).standard_normal((draws, len(FACTORS))).T
    factors = {
        name: np.exp(log_spread(projection, name) * z)
        for name, z in zip(FACTORS, normal, strict=True)
    }
    return Variation(
        _curves(projection, draws, np.random.default_rng([seed, 1, stream])), **factors
    )


def one_at_a_time(projection: Projection) -> dict[str, Variation]:
    """Each input's label, to draws in which it alone varies: low then high, or many curves."""
    years = len(projection.years)
    curves = sample(projection, 60, projection["range_seed"]).curve
    label = _(INPUTS[driving_curve(projection)].label)
    cases = {label: replace(Variation.none(years, curves.shape[1]), curve=curves)}
    for name, label in FACTORS.items():
        ends = np.exp(log_spread(projection, name) * np.array([-Z95, Z95]))
        cases[_(label)] = replace(Variation.none(years, 2), **{name: ends})
    return cases


def _own_curve(projection: Projection) -> Array:
    return complete_curve(projection, driving_curve(projection)).values[-len(projection.years) :]


def _curves(projection: Projection, draws: int, random: np.random.Generator) -> Array:
    own = _own_curve(projection)
    if not projection["vary_curve"] or not own.any():
        return np.ones((len(own), draws))
    if projection.curve_draws is not None:
        return _from_posterior(projection, projection.curve_draws, own, draws, random)

    early, late, timing = random.standard_normal((draws, 3)).T
    angle = (np.array(projection.years)[:, None] - 1980) * (np.pi / 2 / _MEMORY)
    z = np.cos(angle) * early + np.sin(angle) * late
    if bounds := _entered_spreads(projection, _bounded_curve(projection, own)):
        return np.exp(z * np.where(z < 0, bounds[0][:, None], bounds[1][:, None]))
    epidemic = projection["epidemic"]
    # Not into the level years after the last figure: a draw would stop falling too soon.
    last = max(entered_points(projection, driving_curve(projection))) - projection.first_year
    known = own[: max(last + 1, 2), None]
    shifted = _shifted(known[:, 0], _TIMING_SPREAD[epidemic] * timing)
    delay = np.divide(shifted, known, out=np.ones_like(shifted), where=known > 0)
    delay = np.pad(delay, ((0, len(own) - len(known)), (0, 0)), mode="edge")
    return delay * np.exp(z * _LEVEL_SPREAD[epidemic, driving_curve(projection)])


def _shifted(curve: Array, years: Array) -> Array:
    """(year, draw). The trend continues past both ends: a flat end gives a spike in incidence."""
    beyond = 8
    longer = np.maximum(np.pad(curve, beyond, "reflect", reflect_type="odd"), 0)
    time = np.arange(len(longer), dtype=float)
    return np.interp(time[beyond:-beyond, None] + years, time, longer)


def _bounded_curve(projection: Projection, own: Array) -> Array:
    """A table may give both curves, and the other method may be driven by the unbounded one."""
    # Bounds go with the figures as they were entered, before any rounding is smoothed.
    entered = projection[driving_curve(projection)]
    own = np.where(np.isnan(entered), own, entered)
    other = "incidence" if driving_curve(projection) == "prevalence" else "prevalence"

    def enclosed(curve: Array) -> bool:
        low, high = projection["curve_low"], projection["curve_high"]
        return not ((low > curve + 1e-9) | (high < curve - 1e-9)).any()

    if enclosed(own) or np.isnan(projection[other]).all():
        return own
    curve = complete_curve(projection, other).values[-len(own) :]
    curve = np.where(np.isnan(projection[other]), curve, projection[other])
    return curve if enclosed(curve) else own


def _entered_spreads(projection: Projection, own: Array) -> tuple[Array, Array] | None:
    """Log spreads below and above the curve, from the user's bounds. One bound serves for both."""
    years, spreads = np.array(projection.years, dtype=float), []
    for name, side, message in (
        ("curve_low", -1, _("{input}, {year}: {bound} is above the curve, which is {value}")),
        ("curve_high", 1, _("{input}, {year}: {bound} is below the curve, which is {value}")),
    ):
        bound = projection[name]
        if (wrong := side * (bound - own) < -1e-9).any():
            t = int(np.argmax(wrong))
            raise InputError(
                message.format(
                    input=_(INPUTS[name].label),
                    year=projection.years[t],
                    bound=format_exact(bound[t]),
                    value=format_exact(round(own[t], 4)),
                )
            )
        if (given := ~np.isnan(bound) & (own > 0)).any():
            spread = np.abs(np.log(np.maximum(bound[given] / own[given], 0.01))) / Z95
            spreads.append(smooth_through(years[given], spread, years))
    return (spreads[0], spreads[-1]) if spreads else None


def weighted_quantile(curves: Array, weights: Array, share: float) -> Array:
    """For each year of (curve, year): the least value with `share` of the weight at or below it."""
    each = np.broadcast_to(weights[:, None], curves.shape)
    return np.quantile(curves, share, axis=0, weights=each, method="inverted_cdf")


def _posterior(projection: Projection, posterior: CurveDraws) -> tuple[Array, Array]:
    """EPP's curves and their median, over the projection's years; the end values are repeated."""
    curves, median = posterior.prevalence, posterior.medians[0]
    if driving_curve(projection) == "incidence" and posterior.incidence is not None:
        curves, median = posterior.incidence, posterior.medians[1]
    columns = np.clip(np.array(projection.years) - posterior.first_year, 0, curves.shape[1] - 1)
    return curves[:, columns], median[columns]


def _from_posterior(
    projection: Projection,
    posterior: CurveDraws,
    own: Array,
    draws: int,
    random: np.random.Generator,
) -> Array:
    curves, median = _posterior(projection, posterior)
    # Systematic sampling gives each curve its weight's share of the draws, to within one.
    cumulative = np.cumsum(posterior.weights) / posterior.weights.sum()
    picked = np.searchsorted(cumulative[:-1], (np.arange(draws) + random.random()) / draws, "right")
    chosen = curves[random.permutation(picked)]
    ratios = np.divide(chosen, median, out=np.ones_like(chosen), where=median > 0)
    # Ratios to a median near zero are huge, and would be absurd on a curve that starts earlier.
    damping = np.minimum(np.divide(2 * median, own, out=np.ones_like(own), where=own > 0), 1)
    return np.where(ratios > 1, 1 + (ratios - 1) * damping, ratios).T


def sampling_warnings(projection: Projection) -> Iterator[str]:
    posterior = projection.curve_draws
    if posterior is None or not projection["vary_curve"]:
        return
    if driving_curve(projection) == "incidence" and posterior.incidence is None:
        yield _NO_INCIDENCE_DRAWS.notice(
            _("EPP's draws contain no incidence, so their spread of prevalence is used for it.")
        )
        return
    years, own = np.array(projection.years), _own_curve(projection)
    curves, median = _posterior(projection, posterior)
    low, high = (weighted_quantile(curves, posterior.weights, share) for share in (0.025, 0.975))
    covered = np.isin(years - posterior.first_year, range(posterior.prevalence.shape[1]))
    larger = np.maximum(own, median)
    apart = (own < low) | (own > high) | (np.abs(own - median) > 0.25 * larger)
    # The first years of an epidemic differ widely in ratio, and hardly at all in people.
    apart &= covered & (np.abs(own - median) > 0.02 * larger.max())
    if apart.any():
        message = _(
            "The projection's curve is very different from the median of EPP's draws ({file}) in "
            "{years}. The ranges keep their relative width, but may be from another fit."
        )
        yield _DRAWS_OF_ANOTHER_FIT.notice(
            message.format(file=posterior.source, years=format_years(years[apart]))
        )
