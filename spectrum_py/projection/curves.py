"""Completing a prevalence or incidence curve that has empty years."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.errors import InputError
from spectrum_py.i18n import _, format_years
from spectrum_py.notices import Check, Level
from spectrum_py.projection.inputs import INPUTS
from spectrum_py.projection.inputs.epidemic import driving_curve
from spectrum_py.projection.model import Projection
from spectrum_py.projection.smoothing import smooth_prevalence

_NO_CURVE = Check("no_curve", Level.SERIOUS, "prevalence")
_CURVE_FILLED = Check("curve_filled", Level.NOTE, "prevalence")


@dataclass(frozen=True)
class Curve:
    """A value for every year up to the projection's last, in percent."""

    #: Before the projection's first year if the epidemic is older; the curve is then zero in it.
    first_year: int
    values: Array
    warnings: tuple[str, ...]


def entered_points(projection: Projection, name: str) -> dict[int, float]:
    """Year to value, for the years entered, inside the projection or not."""
    points = {year: float(value) for year, value in projection.shelved.get(name, {}).items()}
    points.update(zip(projection.years, projection[name].tolist(), strict=True))
    return {year: value for year, value in sorted(points.items()) if not np.isnan(value)}


def lacks_curve(projection: Projection) -> bool:
    return projection["aim"] and not entered_points(projection, driving_curve(projection))


def with_points(projection: Projection, name: str, points: Mapping[int, float]) -> Projection:
    """Replace a curve. Years not given are left empty; years outside the projection are kept."""
    entry = INPUTS[name]
    for year in points:
        if not isinstance(year, int | np.integer) or not 1900 <= year <= 2200:
            message = _("{input}: “{year}” is not a year")
            raise InputError(message.format(input=_(entry.label), year=year))
    values = entry.validated(list(points.values()), list(points))
    given = dict(zip(map(int, points), values, strict=True))
    outside = {year: np.array(v) for year, v in given.items() if year not in projection.years}
    shelved = {key: kept for key, kept in {**projection.shelved, name: outside}.items() if kept}
    inside = [given.get(year, np.nan) for year in projection.years]
    return replace(projection, shelved=shelved).with_values(**{name: inside})


def smooth_through(x: Array, y: Array, at: Array) -> Array:
    """A curve through the points with no kink and no overshoot, level beyond both ends."""
    if set(at[(at > x[0]) & (at < x[-1])]) <= set(x):
        return np.interp(at, x, y)
    from scipy.interpolate import PchipInterpolator

    return PchipInterpolator(x, y)(np.clip(at, x[0], x[-1]))


def complete_curve(projection: Projection, name: str) -> Curve:
    """Fill gaps, raise early years from zero at the epidemic's start, and repeat the last value."""
    points = entered_points(projection, name)
    label = _(INPUTS[name].label)
    if not points:
        warning = _("{input}: nothing is entered, so the projection has no HIV.")
        empty = np.zeros(len(projection.years))
        return Curve(projection.first_year, empty, (_NO_CURVE.notice(warning.format(input=label)),))

    x, y = np.array(list(points), dtype=float), np.array(list(points.values()))
    if y[0] > 0:
        start = min(projection["epidemic_start"], int(x[0]) - 1)
    else:
        start = int(x[np.argmax(y > 0) - 1]) if y.any() else projection.first_year
    # Figures after the last year count too, so that shortening a projection changes nothing.
    years = np.arange(min(start, projection.first_year), max(projection.last_year, *points) + 1)
    # A second zero before the first makes the curve leave it gently.
    knots, heights = (np.append(x[0] - 1, x), np.append(0, y)) if y[0] == 0 else (x, y)
    values = smooth_through(knots, heights, years.astype(float))
    early = years < x[0]
    if y[0] > 0:
        # A power of time, whose slope matches the curve's first step where it can.
        span = x[0] - start
        slope = smooth_through(knots, heights, x[:1] + 1)[0] - y[0]
        time = np.maximum(years[early] - start, 0) / span
        power = slope * span / y[0]
        values[early] = y[0] * (
            time**power
            if power >= 3
            else time**2 * (3 - max(power, 0) + (max(power, 0) - 2) * time)
        )

    plain, is_given = values.copy(), np.isin(years, list(points))
    if name == "prevalence":
        known = (years > start) & (years <= x[-1])
        values[known] = smooth_prevalence(plain[known], years[known], is_given[known])
        values[years > x[-1]] = np.interp(x[-1], years, values)

    within = years <= projection.last_year
    filled = ~is_given & (values > 0)
    repeated = _("{input}: {years} filled with the last value entered.")
    carried_on = _("{input}: in {years} the transmission rate of the last year entered carries on.")
    messages = (
        (
            filled & early,
            _("{input}: {years} filled with a rise from zero at the epidemic's start."),
        ),
        (filled & ~early & (years < x[-1]), _("{input}: {years} filled by interpolation.")),
        (filled & (years > x[-1]), carried_on if projection["method"] == "cd4" else repeated),
        (is_given & (values != plain), _("{input}: {years} smoothed within their rounding.")),
    )
    warnings = tuple(
        _CURVE_FILLED.notice(message.format(input=label, years=format_years(years[part & within])))
        for part, message in messages
        if (part & within).any()
    )
    return Curve(int(years[0]), values[within], warnings)
