"""Results by age and sex, as pyramids and as tables."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from spectrum_py.ages import FIVE_YEAR_GROUPS, Array
from spectrum_py.content.blocks import GREY, SEX_COLOURS, Cell, Number, Pyramid, Series, Table
from spectrum_py.content.cells import decimals_for
from spectrum_py.i18n import _
from spectrum_py.indicators import INDICATORS, PYRAMIDS, SEX_LABELS, why_lacking
from spectrum_py.indicators.group_sums import ratio
from spectrum_py.projection.declaration import METHODS
from spectrum_py.reports.captions import range_note
from spectrum_py.reports.charts.time_series import notes_on, stored_label, stored_series
from spectrum_py.results import Results

_SIDES = ("male", "female")


def _age_names() -> list[str]:
    return [group.replace("-", "–") for group in FIVE_YEAR_GROUPS]


def _by_age(results: Results, indicator_id: str, percent: bool) -> Array:
    """(estimate and any two bounds, sex, age group, year).

    Percentages are of both sexes and all ages. The bounds of a count are not those of its
    share, so percentages have none.
    """
    rows = [[results._row((indicator_id, sex, age)) for age in FIVE_YEAR_GROUPS] for sex in _SIDES]
    if percent:
        counts = results.values[rows]
        return ratio(counts, counts.sum(axis=(0, 1)))[None]
    return np.array([values[rows] for _name, values in results._measures()])


def pyramid_reach(results: Results, indicator_id: str) -> float:
    """The longest bar of any year, so that the scale is the same in every year."""
    if why_lacking(results, INDICATORS[indicator_id]):
        return 0.0
    return float(np.nan_to_num(_by_age(results, indicator_id, percent=False)).max())


def on_one_scale(pyramids: Sequence[Pyramid], reach: float = 0.0) -> list[Pyramid]:
    bars = [series.values for pyramid in pyramids for series in pyramid.series]
    reach = float(np.nanmax(np.concatenate([[reach], *bars])))
    return [replace(pyramid, reach=reach) for pyramid in pyramids]


def _why_blank(results: Results, indicator_id: str, year: int) -> str | None:
    if year not in results.years:
        return _("The projection does not include {year}.").format(year=year)
    return why_lacking(results, INDICATORS[indicator_id])


def _heading(results: Results, indicator_id: str, year: int, name: str | None) -> tuple[str, str]:
    title = _("{indicator}, {year}").format(indicator=_(PYRAMIDS[indicator_id][1]), year=year)
    name, method = name or results.title, _(METHODS[results.method])
    return title, name if method in name else f"{name} · {method}"


def pyramid_chart(
    results: Results,
    indicator_id: str,
    year: int,
    percent: bool = False,
    *,
    name: str | None = None,
    stored: bool = False,
) -> Pyramid:
    indicator = INDICATORS[indicator_id]
    if reason := _why_blank(results, indicator_id, year):
        series, notes = [], [reason]
    else:
        figures = _by_age(results, indicator_id, percent)[..., results.years.index(year)]
        series = [
            replace(Series(_(SEX_LABELS[sex]), *figures[:, k]), colour=SEX_COLOURS[sex])
            for k, sex in enumerate(_SIDES)
        ]
        if stored:
            series += _stored(results, indicator_id, year, percent)
        notes = notes_on([results], [results.title], indicator)
        notes += [] if percent else range_note([results])
        if not np.nansum(figures[0]):
            notes = [_("There are none in {year}. Choose another year.").format(year=year)]
    title, subtitle = _heading(results, indicator_id, year, name)
    return Pyramid(
        title,
        _age_names(),
        series,
        _("Age"),
        _("% of both sexes and all ages") if percent else _(indicator.unit),
        decimals=2 if percent else indicator.decimals,
        subtitle=subtitle,
        notes=notes,
    )


def _stored(results: Results, indicator_id: str, year: int, percent: bool) -> list[Series]:
    keys = [(indicator_id, sex, age) for sex in _SIDES for age in FIVE_YEAR_GROUPS]
    found = [stored_series(results, key, [year]) for key in keys]
    if results.projection.stored is None or any(values is None for values in found):
        return []
    counts, label = np.array(found).reshape(2, -1), stored_label(results.projection.stored)
    return [
        Series(f"{label} ({_(SEX_LABELS[sex])})", values, points=True, colour=GREY)
        for sex, values in zip(
            _SIDES, ratio(counts, counts.sum()) if percent else counts, strict=True
        )
    ]


def age_table(results: Results, indicator_id: str, year: int, name: str | None = None) -> Table:
    """Age groups down, sexes across. New infections come with their incidence."""
    title, subtitle = _heading(results, indicator_id, year, name)
    if reason := _why_blank(results, indicator_id, year):
        return Table(title, [_("Age")], [], subtitle, [reason])
    indicator, column = INDICATORS[indicator_id], results.years.index(year)
    shown = [(indicator, "{sex}")]
    if indicator_id == "new_infections":
        shown.append((INDICATORS["incidence"], _("Incidence (%), {sex}")))
    bounds = {
        "value": "{series}",
        "lower": _("{series}, lower bound"),
        "upper": _("{series}, upper bound"),
    }
    header = [_("Age")]
    rows: list[list[Cell]] = [[age] for age in (*_age_names(), _("All ages"))]
    for each, heading in shown:
        for sex in (*_SIDES, "both"):
            keys = [results._row((each.id, sex, age)) for age in (*FIVE_YEAR_GROUPS, "all")]
            decimals = decimals_for(results.values[keys, column], each.decimals)
            for measure, values in results._measures():
                header.append(bounds[measure].format(series=heading.format(sex=_(SEX_LABELS[sex]))))
                for row, value in zip(rows, values[keys, column].tolist(), strict=True):
                    row.append(Number(value, decimals))
    notes = [*notes_on([results], [results.title], indicator), *range_note([results])]
    return Table(title, header, rows, f"{subtitle} · {_(indicator.unit)}", notes)
