"""The Workbook: national prevalence from the size and prevalence of each risk group."""

import math
from dataclasses import dataclass

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.errors import InputError
from spectrum_py.formats.curves.curve_tables import by_name, by_year, require
from spectrum_py.formats.curves.given_curves import GivenCurves, Points
from spectrum_py.formats.io.reading import quoted
from spectrum_py.formats.spreadsheets.records import Record, Records
from spectrum_py.i18n import _, format_number, format_years
from spectrum_py.projection.model import EARLIEST_YEAR

#: Weight of the preference for ordinary shapes. It settles what few points leave open.
_PREFERENCE = 0.003


@dataclass(frozen=True)
class Workbook:
    #: Year to adults with HIV, summed over the groups.
    infections: Points
    groups: tuple[str, ...]
    warnings: tuple[str, ...]


def read_workbook(table: Records) -> Workbook:
    require(
        table,
        {
            "group": _("Risk group"),
            "size_low": _("Size, low"),
            "size_high": _("Size, high"),
            "prevalence_low": _("Prevalence, low (%)"),
            "prevalence_high": _("Prevalence, high (%)"),
        },
    )

    table.use_only("size_low", "size_high", "prevalence_low", "prevalence_high")

    def infected(record: Record, _role: str) -> float:
        """The mean of the four size × prevalence products, which is the product of the means."""
        product = 0.01
        for measure, read in (("size", table.people), ("prevalence", table.percent)):
            low, high = read(record, f"{measure}_low"), read(record, f"{measure}_high")
            for value, bound in ((low, "low"), (high, "high")):
                if math.isnan(value):
                    raise table.error(record, f"{measure}_{bound}", _("a number is needed"))
            if low > high:
                raise table.error(record, f"{measure}_low", _("the low value is above the high"))
            product *= (low + high) / 2
        return product

    groups = {
        name: by_year(table, records, "group", infected)
        for name, records in by_name(table, "group").items()
    }
    years = sorted({year for points in groups.values() for year in points})
    missing = _("“{group}” has no row for {years}, and adds no infections there.")
    warnings = [
        missing.format(group=quoted(name), years=format_years(years - points.keys()))
        for name, points in groups.items()
        if len(points) < len(years)
    ]
    totals = {year: math.fsum(group.get(year, 0) for group in groups.values()) for year in years}
    return Workbook(totals, tuple(groups), (*table.warnings, *warnings))


def workbook_curve(workbook: Workbook, adults: Points, start: int) -> GivenCurves:
    """The fitted curve, given each year's population aged 15–49 and the epidemic's first year."""
    warnings = list(workbook.warnings)
    observed = {}
    for year, infected in workbook.infections.items():
        if year not in adults:
            continue
        if infected >= adults[year]:
            cause = _("in {year} the groups have {infected} infections, among {adults} adults")
            raise InputError(
                cause.format(
                    year=year, infected=format_number(infected), adults=format_number(adults[year])
                )
            )
        observed[year] = 100 * infected / adults[year]
    if not any(observed.values()):
        raise InputError(_("the Workbook gives no infections in the projection's years"))
    if outside := workbook.infections.keys() - observed.keys():
        message = _("The projection has no population for {years}, so those rows are not used.")
        warnings.append(message.format(years=format_years(outside)))

    first = next(year for year, value in observed.items() if value > 0)
    if start >= first:
        start = max(first - 10, EARLIEST_YEAR)
    years = np.arange(min(start, *adults), max(adults) + 1)
    fitted, double = fit_curve(observed, start, years.astype(float))
    curve = dict(zip(years.tolist(), fitted.tolist(), strict=True))

    peak = max(observed.values())
    if missed := [year for year in observed if abs(curve[year] - observed[year]) > 0.1 * peak]:
        warnings.append(_("The curve passes far from {years}.").format(years=format_years(missed)))
    if len(observed) < 3:
        warnings.append(_("With fewer than three years, the curve's shape is mostly assumed."))
    if fitted.max() > 1.25 * peak:
        message = _("The curve rises to {value}%, well above any year in the Workbook.")
        warnings.append(message.format(value=format_number(fitted.max(), 2)))
    shape = (
        _("Prevalence has fallen, so a double logistic curve is fitted, from zero in {year}.")
        if double
        else _("A logistic curve is fitted, from zero in {year}.")
    )
    notes = (
        _("Risk groups: {names}.").format(names=", ".join(map(quoted, workbook.groups))),
        _("Their infections are divided by the projection's population aged 15–49."),
        shape.format(year=start),
    )
    return GivenCurves(
        {"prevalence": curve}, observed=observed, notes=notes, warnings=tuple(warnings)
    )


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


def fit_curve(points: Points, start: int, years: Array) -> tuple[Array, bool]:
    """The least-squares curve at `years`, and whether it is a double logistic."""
    from scipy.optimize import least_squares

    x, y = np.array(list(points), dtype=float), np.array(list(points.values()))
    peak, peak_year = y.max(), x[np.argmax(y)]
    double = bool(y[-1] < 0.98 * peak)
    span = max(peak_year - start, 1.0)
    # Ordinary value, how far it may stray, least, most. Levels are multiples of the peak.
    ranges = [
        (1.0, 0.5, 0.1, min(3.0, 100 / peak)),  # level
        (0.4, 0.3, 0.05, 1.5),  # rate of rise, a year
        (start + 0.6 * span, 10.0, start, x[-1] + 20),  # middle of the rise
        (1 - y[-1] / peak, 0.5, 0.0, 1.0),  # share lost in the fall
        (0.3, 0.2, 0.05, 1.0),  # rate of fall, a year
        (0.4 * span + (x[-1] - peak_year) / 2, 10.0, 0.0, 200.0),  # middle of the fall, after it
    ]
    ordinary, spread, least, most = np.array(ranges[: 6 if double else 3]).T

    def misses(parameters: Array) -> Array:
        off_shape = _PREFERENCE * (parameters - ordinary) / spread
        return np.concatenate([_shape(parameters, x, start) - y / peak, off_shape])

    fits = []
    for share in (0.3, 0.6, 0.9):
        guess = ordinary.copy()
        guess[2] = start + share * span
        guess = guess.clip(least, most)
        fits.append(least_squares(misses, guess, bounds=(least, most), x_scale=spread))
    best = min(fits, key=lambda fit: fit.cost)
    return np.minimum(peak * _shape(best.x, years, start), 100), double
