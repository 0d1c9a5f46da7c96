"""The chart and the table that show what a curve file contains."""

import math
from dataclasses import replace

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.content.blocks import Cell, Chart, Number, Series, Table
from spectrum_py.formats.curves.curve_files import CurveFile
from spectrum_py.formats.curves.given_curves import Points
from spectrum_py.i18n import _
from spectrum_py.projection.curves import entered_points
from spectrum_py.projection.inputs.epidemic import CURVES
from spectrum_py.uncertainty.sampling import weighted_quantile

_CHARTED_REGIONS = 6


def curve_chart(file: CurveFile) -> Chart:
    """The file's curve, beside the projection's present one and what it was made from."""
    given = file.given
    name, points = next(iter(given.curves.items()))
    own = entered_points(file.projection, name)
    years = range(min(points), max(points) + 1)

    def values(points: Points) -> Array:
        return np.array([points.get(year, math.nan) for year in years])

    def series(label: str, points: Points, dashed: bool = False) -> Series:
        sparse = len(points) == 1 or len(points) <= max(points) - min(points)
        return Series(label, values(points), dashed=dashed, points=sparse)

    curve = series(_("Fitted curve") if given.observed else _("In the file"), points)
    if given.draws:
        draws, weights = given.draws.prevalence, given.draws.weights
        lower, upper = (weighted_quantile(draws, weights, share) for share in (0.025, 0.975))
        curve = replace(curve, lower=lower, upper=upper)
    elif name in given.bounds and not curve.points:
        curve = replace(
            curve, lower=values(given.bounds[name][0]), upper=values(given.bounds[name][1])
        )
    lines = [curve]
    if name in given.bounds and curve.points:
        lines += [series(*bound) for bound in _bounds(file) if bound[1]]
    if given.observed:
        lines.append(Series(_("Workbook"), values(given.observed), points=True))
    if len(given.regions) <= _CHARTED_REGIONS:
        for region in given.regions:
            lines.append(
                series(region.name, dict(zip(region.years, region.prevalence, strict=True)))
            )
    if own.keys() & set(years):
        lines.append(series(_("In the projection now"), own, dashed=True))
    return Chart(
        _(CURVES[name]), list(years), lines, _("Year"), "%", decimals=2, subtitle=file.name
    )


def _bounds(file: CurveFile) -> list[tuple[str, Points]]:
    bounds = file.given.bounds.get(next(iter(file.given.curves)), ())
    return list(zip((_("Low"), _("High")), bounds, strict=False))


def curve_table(file: CurveFile) -> Table:
    given = file.given
    columns = [(_(CURVES[name]), points) for name, points in given.curves.items()]
    columns[1:1] = _bounds(file)
    if given.observed:
        columns.append((_("Workbook"), given.observed))
    columns += [(r.name, dict(zip(r.years, r.prevalence, strict=True))) for r in given.regions]
    rows: list[list[Cell]] = [
        [year, *(Number(points.get(year, math.nan), 3) for _label, points in columns)]
        for year in sorted({year for _label, points in columns for year in points})
    ]
    header = [_("Year"), *(label for label, _points in columns)]
    return Table(file.name, header, rows, subtitle=_("Percent, at ages 15–49"))
