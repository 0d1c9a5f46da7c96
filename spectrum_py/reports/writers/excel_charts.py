"""Charts that Excel draws itself from cells, so that users can edit them."""

from typing import Any, NamedTuple

from xlsxwriter.color import Color

from spectrum_py.content.blocks import Chart, Table

CHART_ROWS = 19
_WIDTH, _HEIGHT = 600, 360  # pixels
_KINDS = {
    "lines": {"type": "line"},
    "columns": {"type": "column"},
    "stacked": {"type": "column", "subtype": "stacked"},
}


class Plot(NamedTuple):
    chart: Chart
    #: The x, then a column for each series and each of its bounds.
    table: Table


def insert_chart(
    book: Any, sheet: Any, row: int, across: int, plot: Plot, data_sheet: str, header_row: int
) -> None:
    chart = plot.chart
    drawn = book.add_chart(_KINDS[chart.kind])
    first, last = header_row + 1, header_row + len(chart.x)
    bounds, column = [], 0
    for index, series in enumerate(chart.series):
        colour = Color((4 + index % 6, 0))  # the six accents of the workbook's theme
        ranged = series.lower is not None and series.upper is not None
        for is_bound in (False, True, True) if ranged else (False,):
            column += 1
            style: dict[str, Any]
            if chart.kind != "lines":
                if is_bound:
                    continue
                style = {"fill": {"color": colour, "transparency": 70 * series.dashed}, "gap": 40}
            elif is_bound:
                bounds.append(column - 1)
                style = {"line": {"color": colour, "width": 0.75, "dash_type": "round_dot"}}
            else:
                dash = "dash" if series.dashed else "solid"
                style = {"line": {"color": colour, "width": 2.25, "dash_type": dash}}
            drawn.add_series(
                {
                    "name": [data_sheet, header_row, column],
                    "categories": [data_sheet, first, 0, last, 0],
                    "values": [data_sheet, first, column, last, column],
                    **style,
                }
            )
    every = {} if len(chart.x) <= 15 else {"interval_unit": 5, "interval_tick": 5}
    drawn.set_title({"name": chart.title, "name_font": {"size": 12}})
    drawn.set_x_axis({**every, "label_position": "low"})
    drawn.set_y_axis(
        {
            "name": chart.y_label,
            "num_format": "General" if chart.decimals else "#,##0",
            # Excel would start a column chart above zero.
            "min": None if any((series.values < 0).any() for series in chart.series) else 0,
            "name_font": {"bold": False},
            "major_gridlines": {"visible": True, "line": {"color": "#E0E0E0"}},
        }
    )
    drawn.set_legend({"position": "bottom", "delete_series": bounds})
    drawn.set_size({"width": _WIDTH, "height": _HEIGHT})
    sheet.insert_chart(row, 0, drawn, {"x_offset": across * (_WIDTH + 20)})
