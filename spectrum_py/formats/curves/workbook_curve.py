"""A Workbook's infections as a national prevalence curve, on a projection's population."""

from collections.abc import Callable

import numpy as np

from spectrum_py import engine
from spectrum_py.ages import FERTILE
from spectrum_py.errors import InputError
from spectrum_py.fitting.logistic import fit_curve
from spectrum_py.formats.curves.given_curves import GivenCurves, Points
from spectrum_py.formats.curves.risk_groups import Workbook
from spectrum_py.formats.io.reading import quoted
from spectrum_py.i18n import _, format_number, format_years
from spectrum_py.projection import Projection
from spectrum_py.projection.model import EARLIEST_YEAR


def workbook_curve(
    workbook: Workbook, projection: Projection, apply: Callable[[GivenCurves], Projection]
) -> GivenCurves:
    """The number of adults depends a little on the curve: start without HIV, and repeat."""
    trial = projection.with_values(aim=False, method="classic")
    for _pass in range(3):
        people = engine.outcome(trial).population[:, :, FERTILE, 0].sum(axis=(1, 2))
        adults = dict(zip(projection.years, people.tolist(), strict=True))
        given = _curve(workbook, adults, projection["epidemic_start"])
        trial = apply(given).with_values(method="classic")
    return given


def _curve(workbook: Workbook, adults: Points, start: int) -> GivenCurves:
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
        warnings.append(
            _("The curve does not match the Workbook in {years}.").format(
                years=format_years(missed)
            )
        )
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
