"""The smoothest incidence that agrees with a few, or rounded, figures.

Infections are a prevalence curve's slope plus its deaths. A curve that only looks smooth therefore
gives false waves of them, and so it is incidence that is made smooth.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from spectrum_py.ages import Array

#: The usual change, from one year to the next, in the yearly growth of incidence.
_USUAL_BEND = 0.03
#: Incidence in an epidemic's first year is near this share of its highest prevalence.
SEED, _SEED_SPREAD = 0.004, 0.3
#: Rounding counts if its step is this share of the peak, and yearly figures zigzag this often.
_NOTICEABLE_STEP, _FEWEST_ZIGZAGS = 0.002, 4
#: As shares of the peak: the margin of a figure that is not rounded, and the gap beyond the margin
#: which shows that no epidemic can follow the figures.
_CLOSELY, _IMPOSSIBLE = 0.002, 0.02
#: An empty year stays near the plain interpolation: within this share of its value, plus this share
#: of the difference between the figures on either side.
_OF_ITS_VALUE, _OF_THE_DIFFERENCE = 0.04, 0.3
#: An epidemic with fewer years than this before its first figure keeps the rise that it has.
SHORTEST_RISE = 4


@dataclass(frozen=True)
class Figures:
    """What is known of a run of years' incidence: `effects @ incidence` is near `values`."""

    effects: Array  # (figure, year)
    values: Array
    #: How far each may be from the truth, as half a step of rounding.
    margins: Array


def rounding_step(values: Array) -> float:
    """0.1 if every value has at most one decimal, and so on. Zero beyond three decimals."""
    for step in (0.1, 0.01, 0.001):
        if np.allclose(values / step, (values / step).round(), rtol=0, atol=1e-6):
            return step
    return 0.0


def smoothest_incidence(figures: Figures, guess: Array, seed: float | None) -> Array:
    """Incidence whose logarithm bends as little as the figures allow.

    `guess` is positive. The first year is near `seed`, if that is given.
    """
    # An error of rounding has a standard deviation of its margin over √3.
    weights = np.sqrt(3) / figures.margins
    effects, values = figures.effects * weights[:, None], figures.values * weights
    prior = np.diff(np.eye(len(guess)), 2, axis=0) / _USUAL_BEND
    expected = np.zeros(len(prior))
    if seed:
        prior = np.vstack([prior, np.eye(1, len(guess)) / _SEED_SPREAD])
        expected = np.append(expected, np.log(seed) / _SEED_SPREAD)

    def misfits(logs: Array) -> Array:
        return np.concatenate([effects @ np.exp(logs) - values, prior @ logs - expected])

    # Gauss–Newton, with a shorter step wherever the full one does not help.
    logs = np.log(guess)
    for _round in range(200):
        now = misfits(logs)
        step = np.linalg.lstsq(np.vstack([effects * np.exp(logs), prior]), -now)[0]
        step /= max(1, np.abs(step).max())
        while np.abs(step).max() > 1e-8 and np.square(misfits(logs + step)).sum() > now @ now:
            step /= 2
        logs += step
        if np.abs(step).max() < 1e-7:
            break
    return np.exp(logs)


def _typical_response(years: Array) -> Array:
    """(year, year of infection): prevalence at 15–49 for each point of incidence.

    It only shapes the curve between figures, so round numbers serve. It ignores the projection's
    own programmes, so that editing them never moves its prevalence.
    """
    since = np.maximum(years[:, None] - years, 0)
    # Growing older than 49 and a growing population, then deaths.
    leaving = 0.045 + np.minimum(0.02 * since * (since / 8) ** 0.5, 0.2)
    return np.tril(np.exp(-np.cumsum(leaving * (since > 0), axis=0)))


def rounding_margin(years: Array, figures: Array) -> float:
    """Half the step of a yearly curve's rounding, or zero if that would not show in infections."""
    step = rounding_step(figures)
    bends = np.diff(figures, 2)[years[2:] - years[:-2] == 2].round(6)
    zigzags = np.count_nonzero(np.diff(np.sign(bends[bends != 0])))
    shows = zigzags >= _FEWEST_ZIGZAGS and step >= _NOTICEABLE_STEP * figures.max()
    return step / 2 if shows else 0.0


def smooth_prevalence(plain: Array, years: Array, is_given: NDArray[np.bool_]) -> Array:
    """`plain` is a plain interpolation, from the first year with HIV to the last figure.

    It comes back as it is if it needs no smoothing, or if no smooth epidemic can follow it.
    """
    if is_given.sum() < 2 or not plain[is_given].all():
        return plain
    margin, peak = rounding_margin(years[is_given], plain[is_given]), plain.max()
    before = np.maximum(np.searchsorted(years[is_given], years) - 1, 0)
    difference = np.abs(np.diff(plain[is_given]))[before]
    # Between two equal figures the curve stays level.
    is_given = is_given | ((difference == 0) & (years > years[is_given][0]))
    given, figures = years[is_given], plain[is_given]
    if not margin and (np.diff(given) == 1).all():
        return plain
    response = _typical_response(years)
    incidence = np.linalg.solve(response, plain)
    has_rise = given[0] - years[0] + 1 >= SHORTEST_RISE
    free = years > given[0] - (np.inf if has_rise else 0)
    known = free & (years >= given[0])

    margins = np.where(
        is_given, margin or _CLOSELY * peak, _OF_ITS_VALUE * plain + _OF_THE_DIFFERENCE * difference
    )
    left = plain - response @ (incidence * ~free)
    incidence[free] = smoothest_incidence(
        Figures(response[known][:, free], left[known], margins[known]),
        np.maximum(incidence[free], SEED * peak),
        SEED * peak if has_rise else None,
    )
    curve = response @ incidence
    gaps = figures - curve[is_given]
    gaps -= gaps.clip(-margin, margin)
    if np.abs(gaps).max() > _IMPOSSIBLE * peak:
        return plain
    curve *= np.interp(years, given, 1 + gaps / curve[is_given])
    return np.minimum(curve if margin else np.where(is_given, plain, curve), 100)
