"""A logistic or double logistic prevalence curve through a few points."""

from collections.abc import Mapping

import numpy as np

from spectrum_py.ages import Array

#: Weight of the preference for ordinary shapes. It settles what few points leave open.
_PREFERENCE = 0.003


def _logistic(x: Array | float) -> Array:
    return 0.5 + 0.5 * np.tanh(np.asarray(x) / 2)


def _shape(parameters: Array, years: Array, start: int) -> Array:
    """A logistic rise from zero at `start`, times a logistic fall if there are six parameters."""
    level, rate, middle = parameters[:3]
    at_start = _logistic(rate * (start - middle))
    curve = level * np.maximum(_logistic(rate * (years - middle)) - at_start, 0) / (1 - at_start)
    if len(parameters) > 3:
        drop, fall_rate, delay = parameters[3:]
        curve *= 1 - drop * _logistic(fall_rate * (years - middle - delay))
    return curve


def fit_curve(points: Mapping[int, float], start: int, years: Array) -> tuple[Array, bool]:
    """The least-squares curve at `years`, and whether it is a double logistic."""
    from scipy.optimize import least_squares

    x, y = np.array(list(points), dtype=float), np.array(list(points.values()))
    peak, peak_year = y.max(), x[np.argmax(y)]
    double = bool(y[-1] < 0.98 * peak)
    span = max(peak_year - start, 1.0)
    # Ordinary value, its spread, minimum and maximum. Levels are multiples of the peak.
    ranges = [
        (1.0, 0.5, 0.1, min(3.0, 100 / peak)),  # level
        (0.4, 0.3, 0.05, 1.5),  # rate of rise, a year
        (start + 0.6 * span, 10.0, start, x[-1] + 20),  # middle of the rise
        (1 - y[-1] / peak, 0.5, 0.0, 1.0),  # share lost in the fall
        (0.3, 0.2, 0.05, 1.0),  # rate of fall, a year
        (0.4 * span + (x[-1] - peak_year) / 2, 10.0, 0.0, 200.0),  # middle of the fall, after it
    ]
    ordinary, spread, least, most = np.array(ranges[: 6 if double else 3]).T

    def residuals(parameters: Array) -> Array:
        off_shape = _PREFERENCE * (parameters - ordinary) / spread
        return np.concatenate([_shape(parameters, x, start) - y / peak, off_shape])

    fits = []
    for share in (0.3, 0.6, 0.9):
        guess = ordinary.copy()
        guess[2] = start + share * span
        guess = guess.clip(least, most)
        fits.append(least_squares(residuals, guess, bounds=(least, most), x_scale=spread))
    best = min(fits, key=lambda fit: fit.cost)
    return np.minimum(peak * _shape(best.x, years, start), 100), double
