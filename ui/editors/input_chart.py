"""The chart of what is in the grid."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.analysis.filled_in import filled_in
from spectrum_py.content.blocks import GREY, SEX_COLOURS, Chart, Series
from spectrum_py.i18n import _
from spectrum_py.projection import INPUTS, Projection
from spectrum_py.projection.curves import complete_curve
from spectrum_py.projection.declaration import SEX, Input
from spectrum_py.projection.inputs.epidemic import CURVES, driving_curve
from spectrum_py.projection.model import same
from spectrum_py.reports.charts.time_series import is_blank

from ..charts.chart_view import ChartView
from ..charts.trimming import from_first_figure
from ..grid.input_grid import InputGrid

_MOST_LINES = 8
_BOUNDS = ("curve_low", "curve_high")


def show_input(view: ChartView, grid: InputGrid, before: Projection) -> None:
    """Chart the input under the grid's cursor."""
    if (entry := grid.current_input) is None:
        return
    if entry.name in (*CURVES, *_BOUNDS):
        chart = _curve_chart(entry, grid.draft.value, before)
    else:
        now = grid.draft.shown(entry)
        then = now if before[entry.name] is None else before[entry.name]
        if entry.yearly:
            if entry.blank_ok and not np.nan_to_num(now).any():  # Such as a sum of other rows.
                now = then = np.fmax(now, filled_in(grid.draft.value, entry.name))
            chart = _yearly_chart(entry, now, then, grid)
        else:
            at = grid.view.currentIndex()
            part = grid.model.sheet.part_at(at.row(), at.column())
            cursor = (at.column() - part.columns.start) * part.rows.stop + at.row()
            chart = _profile(entry, now, then, cursor)
    if is_blank(chart):
        message = _("{input}: type or paste figures to see them here.")
        view.set_message(message.format(input=chart.title))
    else:
        over_years = entry.yearly and not isinstance(chart.x[0], str)
        view.set_chart(replace(from_first_figure(chart), x_label="") if over_years else chart)


def _yearly_chart(entry: Input, now: Array, then: Array, grid: InputGrid) -> Chart:
    """Of a large input: the selected rows over the years, or else the cursor's year by age."""
    sheet, cursor = grid.model.sheet, grid.view.currentIndex()
    labels, years = entry.row_labels(), list(sheet.years)
    rows, subtitle = list(range(len(labels))), ""
    if len(rows) > _MOST_LINES:
        own_rows = sheet.part_at(cursor.row(), 0).rows
        selected = grid.view.selection()[own_rows]
        if selected.any(axis=0).sum() < 2:
            at = cursor.column()
            chart = _profile(entry, now[..., at], then[..., at], cursor.row() - own_rows.start)
            return replace(chart, subtitle=str(years[at]))
        rows = np.flatnonzero(selected.any(axis=1)).tolist()
        subtitle = _("The first rows selected") if len(rows) > _MOST_LINES else ""
        rows = rows[:_MOST_LINES]
    series = _lines([labels[k] for k in rows], entry.to_grid(now)[rows], entry.to_grid(then)[rows])
    return replace(_chart(entry, years, _("Year"), series), subtitle=subtitle)


def _profile(entry: Input, now: Array, then: Array, cursor: int) -> Chart:
    """An array without years: its last axis across, and a series for each item of the others.

    Of many series, those around the cell at `cursor`, in the flattened array, are drawn.
    """
    across = entry.axes[-1]
    labels = replace(entry, axes=entry.axes[:-1], yearly=True).row_labels()
    shape, shown = (len(labels), len(across.items)), slice(None)
    if len(labels) > _MOST_LINES:
        count = len(entry.axes[-2].items)
        first = cursor // shape[1] // count * count
        shown = slice(first, first + count)
    series = _lines(labels[shown], now.reshape(shape)[shown], then.reshape(shape)[shown])
    chart = _chart(entry, [_(item) for item in across.items], _(across.label), series)
    numbered = across.items[-1][0].isdigit()
    if numbered and len(across.items) >= _MOST_LINES:
        return chart
    kind = "columns" if numbered or len(series) > 2 else "bars"
    return replace(chart, kind=kind, series=[replace(s, points=False) for s in series])


def _curve_chart(entry: Input, projection: Projection, before: Projection) -> Chart:
    """The years entered, with the whole curve as the method completes it."""
    years, curve = list(projection.years), INPUTS[driving_curve(projection)]
    entered = projection[curve.name]
    used = np.full(len(years), np.nan)
    if np.isfinite(entered).any() or projection.shelved.get(curve.name):
        used = complete_curve(projection, curve.name).values[-len(years) :]
    if entry.name in _BOUNDS:
        series = [Series(_(curve.label), used)]
        given = [name for name in _BOUNDS if np.isfinite(projection[name]).any()]
        series += [Series(_(INPUTS[n].label), projection[n], points=True) for n in given]
        return _chart(curve, years, _("Year"), series)
    series = _lines([_(curve.label)], entered[None], before[curve.name][None])
    if np.isnan(entered).any():
        series[:1] = [
            Series(_("Entered"), entered, points=True, colour=0),
            Series(_("With empty years filled"), used, colour=0),
        ]
    return _chart(curve, years, _("Year"), series)


def _lines(labels: Sequence[str], now: Array, then: Array) -> list[Series]:
    """A series a row. Up to two, an edited row is also drawn as it was."""
    of_sexes = list(labels) == [_(sex) for sex in SEX.items]
    colours = list(SEX_COLOURS.values()) if of_sexes else range(len(labels))
    series = [
        Series(label, now[k], points=_has_gaps(now[k]), colour=colours[k])
        for k, label in enumerate(labels)
    ]
    for k, label in enumerate(labels if len(labels) <= 2 else ()):
        if not same(now[k], then[k]) and np.isfinite(then[k]).any():
            lone = len(labels) == 1
            series.append(
                Series(
                    _("Before") if lone else _("{row}, before").format(row=label),
                    then[k],
                    dashed=True,
                    points=_has_gaps(then[k]),
                    colour=GREY if lone else colours[k],
                )
            )
    return series


def _has_gaps(values: Array) -> bool:
    given = np.flatnonzero(np.isfinite(values))
    return len(given) == 1 or bool((np.diff(given) > 1).any())


def _chart(
    entry: Input, x: Sequence[float] | Sequence[str], x_label: str, series: list[Series]
) -> Chart:
    unit = _(entry.unit) if entry.unit else ""
    return Chart(_(entry.label), x, series, x_label, unit, decimals=entry.decimals)
