"""Tables on their way to a spreadsheet: as CSV, as Excel, or through the clipboard."""

import csv
import io
import os
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from spectrum_py.content.blocks import Cell, Chart, Number, Table
from spectrum_py.content.cells import cell_text, decimals_for, escape_formula
from spectrum_py.errors import InputError
from spectrum_py.formats.io.safe_write import write_atomically
from spectrum_py.i18n import _, decimal_mark


def write_tables(tables: Sequence[Table], path: str | os.PathLike[str]) -> None:
    """As .csv, one table under another, or as .xlsx with a sheet each. Raises InputError."""
    suffix = Path(path).suffix.lower()
    if suffix == ".xlsx":
        from spectrum_py.reports.writers.excel import excel_bytes

        data = excel_bytes([(table.title, [table]) for table in tables])
    elif suffix == ".csv":
        # Excel expects its own language's separator, and reads UTF-8 only after the mark.
        delimiter = ";" if decimal_mark() == "," else ","
        data = "\r\n".join(_delimited(t, delimiter, "\r\n") for t in tables).encode("utf-8-sig")
    else:
        raise InputError(_("{file}: tables are saved as .csv or .xlsx").format(file=path))
    write_atomically(path, data)


def table_as_text(table: Table) -> str:
    """Tab-separated, with the figures as they are shown but for the thousands separators."""
    return _delimited(table, "\t", "\n")


def chart_as_table(chart: Chart) -> Table:
    """A row for each x, and a column for each series and each of its bounds."""
    header, columns = [chart.x_label], []
    for series in chart.series:
        label = series.label or chart.title
        measures = (
            (label, series.values),
            (_("{series}, lower bound").format(series=label), series.lower),
            (_("{series}, upper bound").format(series=label), series.upper),
        )
        decimals = decimals_for(series.values, chart.decimals)
        for name, values in measures:
            if values is not None:
                header.append(name)
                columns.append([Number(float(value), decimals) for value in values])
    rows = [[_position(x), *cells] for x, *cells in zip(chart.x, *columns, strict=True)]
    subtitle = " · ".join(filter(None, (chart.subtitle, chart.y_label)))
    return Table(chart.title, header, rows, subtitle, chart.notes)


def _position(x: float | str) -> Cell:
    if isinstance(x, str):
        return x
    return int(x) if x == int(x) else Number(float(x), len(f"{x:.6f}".rstrip("0").split(".")[1]))


def _field(cell: Cell) -> str:
    if not isinstance(cell, str):
        return cell_text(cell, grouped=False)
    # Excel would turn the age group 5-9 into a date.
    return escape_formula(cell.replace("-", "–") if re.fullmatch(r"\d+-\d+", cell) else cell)


def _records(table: Table) -> Iterator[Sequence[Cell]]:
    yield from ([text] for text in (table.title, table.subtitle) if text)
    yield table.header
    yield from table.rows
    yield from ([note] for note in table.notes)


def _delimited(table: Table, delimiter: str, line_end: str) -> str:
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter, lineterminator=line_end)
    writer.writerows(map(_field, record) for record in _records(table))
    return text.getvalue()
