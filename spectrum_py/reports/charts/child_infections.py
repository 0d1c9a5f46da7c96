"""New infections in children, by when and why they happened."""

from collections.abc import Sequence

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.content.blocks import GREY, Cell, Chart, Number, Series, Table
from spectrum_py.i18n import _
from spectrum_py.indicators import INDICATORS
from spectrum_py.indicators.children import CAUSES, OTHER_CAUSES, PERIODS, cause_id
from spectrum_py.indicators.declaration import PEOPLE_A_YEAR
from spectrum_py.reports.years import first_projected_year
from spectrum_py.results import Results


def has_causes(results: Results) -> bool:
    return results._has(cause_id("pregnancy", "no_art"), age="0-14")


def _infections(results: Results, years: Sequence[int]) -> tuple[Array, Array]:
    """From mothers, as (cause, period, year), and from other causes, as (year,)."""
    columns = np.array(years) - results.years[0]
    ids = [[cause_id(period, cause) for period in PERIODS] for cause in CAUSES]
    by_cause = np.array([[results.series(id, age="0-14") for id in row] for row in ids])
    return by_cause[..., columns], results.series(OTHER_CAUSES, age="0-14")[columns]


def _series(by_cause: Array, others: Array) -> list[Series]:
    series = [Series(_(label), row) for label, row in zip(CAUSES.values(), by_cause, strict=True)]
    if others.any():
        series.append(Series(_(INDICATORS[OTHER_CAUSES].label), others, colour=GREY))
    return series


def _title(year: int) -> str:
    return _("Child infections by cause, {year}").format(year=year)


def causes_in_year(results: Results, year: int) -> Chart:
    """A stacked bar for each period."""
    by_cause, others = (array[..., 0] for array in _infections(results, [year]))
    bars = [_(label) for label in PERIODS.values()]
    if others:
        bars, by_cause = [*bars, _("Other")], np.pad(by_cause, ((0, 0), (0, 1)))
    series = _series(by_cause, np.append(np.zeros(len(bars) - 1), others))
    return Chart(_title(year), bars, series, y_label=_(PEOPLE_A_YEAR), kind="stacked")


def causes_over_years(results: Results, years: Sequence[int]) -> Chart:
    """A stacked bar for each year, with both periods together."""
    by_cause, others = _infections(results, years)
    projected = first_projected_year([results])
    return Chart(
        _("Child infections by cause"),
        years,
        _series(by_cause.sum(axis=1), others),
        _("Year"),
        _(PEOPLE_A_YEAR),
        "stacked",
        projected_from=projected if projected <= years[-1] else None,
    )


def causes_table(results: Results, year: int) -> Table:
    by_cause, others = (array[..., 0] for array in _infections(results, [year]))
    everyone = float(by_cause.sum() + others)

    def row(label: str, periods: Sequence[float] | Array, total: float) -> list[Cell]:
        share = Number(100 * total / everyone if everyone else np.nan, 1)
        return [label, *map(Number, periods), Number(total), share]

    rows = [row(_(cause), n, n.sum()) for cause, n in zip(CAUSES.values(), by_cause, strict=True)]
    if others:
        rows.append(row(_(INDICATORS[OTHER_CAUSES].label), [np.nan] * len(PERIODS), float(others)))
    rows.append(row(_("Total"), by_cause.sum(axis=0), everyone))
    header = [_("Cause"), *(_(label) for label in PERIODS.values()), _("Total"), _("% of all")]
    return Table(_title(year), header, rows)
