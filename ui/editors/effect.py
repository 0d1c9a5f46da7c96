"""The chart of what the edits do to a result."""

from dataclasses import replace

from spectrum_py.content.blocks import GREY, Chart
from spectrum_py.i18n import _
from spectrum_py.indicators import INDICATORS
from spectrum_py.reports.charts.time_series import breakdown, indicator_chart, is_blank
from spectrum_py.results import Results

from ..app.session import Document
from ..charts.chart_view import ChartView
from ..charts.trimming import from_first_figure


def show_effect(
    view: ChartView, document: Document, before: Results | None, indicator: str, age: str
) -> None:
    """`before` are the results from before the edits, or None if there are no edits."""
    if document.draft.problems:
        view.set_message(_("The effect is shown again once the table is valid."))
    elif document.error:
        view.set_message(document.error)
    elif (chart := _chart(before, document.results, indicator, age)) is None:
        view.set_message(_("Calculating the results…"))
    elif is_blank(chart):
        view.set_message("\n".join([chart.title, *chart.notes]))
    else:
        view.set_chart(from_first_figure(chart))


def _chart(before: Results | None, after: Results | None, indicator: str, age: str) -> Chart | None:
    """While the new results are on their way, only the line from before the edits is drawn."""
    if (newest := after or before) is None:
        return None
    chart = indicator_chart([newest], indicator, age=age)
    series = []
    if before:
        old = indicator_chart([before], indicator, age=age, first_year=int(chart.x[0])).series[0]
        plain = replace(old, lower=None, upper=None, dashed=True, colour=GREY)
        series.append(replace(plain, label=_("Before")))
    if after:
        series.append(replace(chart.series[0], label=_("Now") if before else ""))
        series += chart.series[1:]  # The figures that it is compared with.
    about = [*breakdown(INDICATORS[indicator], "both", age)[-1:], chart.y_label]
    return replace(
        chart,
        title=_("Effect: {indicator}").format(indicator=chart.title),
        series=series,
        x_label="",
        # On one line, so that the plot is level with that of the input beside it.
        subtitle="",
        y_label=" · ".join(filter(None, about)) if after else _("Calculating the results…"),
        # Cautions go in the page's own list: under a small chart they would leave no plot.
        notes=chart.notes if is_blank(chart) else (),
    )
