"""A projection's inputs and source notes as tables, read off their declarations."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import compress

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.content.blocks import Cell, Number, Table
from spectrum_py.content.cells import INDENT, decimals_for, with_unit, without_empty_rows
from spectrum_py.i18n import _
from spectrum_py.projection import EDITORS, INPUTS, Projection
from spectrum_py.projection.curves import entered_points
from spectrum_py.projection.declaration import Axis, Input
from spectrum_py.projection.inputs import SETTINGS
from spectrum_py.projection.inputs.epidemic import SURVEY
from spectrum_py.reports.captions import caption
from spectrum_py.results import Results

# Past these sizes an input is summed up, except in the workbook: in a summary, then in a report.
_MOST_ROWS, _MOST_BRIEF_ROWS = 30, 10
_MOST_CELLS, _MOST_BRIEF_CELLS = 100, 40
_MOST_NAMED_TOGETHER = 4
_CURVES = ("prevalence", "incidence", "curve_low", "curve_high")
# These only affect the window. The draws that results really have are named beside their bounds.
_WINDOW_SETTINGS = ("show_ranges", "range_draws", "range_seed")


def inputs_in_use(results: Results) -> Iterator[tuple[str, list[Input]]]:
    """Each editor tab's translated label, with those of its inputs that affect `results`."""
    projection = results.projection
    if results.parts:  # A total has no inputs of its own.
        return
    yield _("Projection"), list(SETTINGS)
    for editor in EDITORS:
        if editor.needs_aim and not projection["aim"]:
            continue
        if editor.id == "ranges" and not results.draws:
            continue
        for tab in editor.tabs:
            if used := [i for i in projection._inputs_of(tab) if i.name not in _WINDOW_SETTINGS]:
                yield _(tab.label), used
    if projection["aim"] and (survey := [i for i in SURVEY if projection[i.name] is not None]):
        yield _("Survey"), survey


def input_label(entry: Input) -> str:
    return with_unit(_(entry.label), entry.unit)


def single_value(projection: Projection, entry: Input) -> Cell:
    value = projection[entry.name]
    if entry.is_flag:
        return _("Yes") if value else _("No")
    if entry.choices:
        return _(entry.choices[value])
    if entry.whole:
        return int(value)
    typed = len(f"{value:.4f}".rstrip("0").partition(".")[2])
    return Number(value, max(entry.decimals, typed))


def grid_rows(entry: Input, labels: Sequence[str], grid: Array) -> list[list[Cell]]:
    decimals = decimals_for(grid, entry.decimals)
    return [
        [label, *(Number(value, decimals) for value in row)]
        for label, row in zip(labels, grid.tolist(), strict=True)
    ]


def fixed_table(projection: Projection, entry: Input) -> Table:
    """The whole of an array input that does not vary by year."""
    grid, rows = entry.to_grid(projection[entry.name]), entry.row_labels()
    header = [", ".join(_(axis.label) for axis in entry.axes[len(entry.axes) > 1 :])]
    header += entry.column_labels() if len(entry.axes) > 1 else [_("Value")]
    return Table(input_label(entry), header, grid_rows(entry, rows, grid))


def _settings_table(results: Results, brief: bool) -> Table:
    """Every choice and single number, and the yearly inputs that never change."""
    projection = results.projection
    rows: list[list[Cell]] = []
    for tab, entries in inputs_in_use(results):
        found: list[list[Cell]] = []
        for entry in entries:
            value = projection[entry.name]
            if not entry.is_array:
                found.append([input_label(entry), single_value(projection, entry)])
            elif _is_blank(projection, entry):
                found += [] if brief else [[input_label(entry), _("Not entered")]]
            elif _is_constant(projection, entry):
                label = _("{input}, every year").format(input=input_label(entry))
                found += grid_rows(entry, [label], value.reshape(1, -1)[:, :1])
        if found:
            rows += [[tab], *found]
    if results.draws and projection.curve_draws is not None:
        rows.append([_("EPP draws"), projection.curve_draws.source])
    return Table(_("Assumptions"), [_("Input"), _("Value")], rows, caption(results))


def _yearly_table(results: Results, years: Sequence[int], most_rows: int) -> Table:
    """The inputs that change over time, in `years`."""
    projection = results.projection
    columns = [year - projection.first_year for year in years]
    plain: list[list[Cell]] = []
    by_group: list[list[Cell]] = []
    shortened = []
    for _tab, entries in inputs_in_use(results):
        for entry in entries:
            in_settings = _is_blank(projection, entry) if entry.is_array else True
            if (
                in_settings
                or not entry.yearly
                or _is_curve(entry)
                or _is_constant(projection, entry)
            ):
                continue
            value = projection[entry.name][..., columns]
            if not entry.axes:
                plain += grid_rows(entry, [input_label(entry)], value[None])
                continue
            labels, grid = entry.row_labels(), entry.to_grid(value)
            if len(labels) > most_rows:
                shortened.append(entry)
                labels, grid = _summed_up(entry, value)
            if not (entry in shortened and _has_totals(entry, entries)):
                # Such as a regimen that was never used.
                used = map(np.any, np.nan_to_num(grid))
                rows = compress(grid_rows(entry, labels, grid), used)
                by_group += [[input_label(entry)], *rows]
    header = [_("Input"), *map(str, years)]
    notes = _shortened_notes(shortened)
    table = Table(_("Assumptions by year"), header, plain + by_group, caption(results), notes)
    return without_empty_rows(table)


def curve_tables(results: Results) -> list[Table]:
    """Curves in every year that was entered, since those may be few and far from round."""
    tables = []
    for _tab, entries in inputs_in_use(results):
        for entry in filter(_is_curve, entries):
            if points := entered_points(results.projection, entry.name):
                rows = grid_rows(entry, [_("As entered")], np.array([list(points.values())]))
                header = [_("Year"), *map(str, points)]
                tables.append(Table(input_label(entry), header, rows, caption(results)))
    return tables


def _fixed_tables(results: Results, most_cells: int) -> list[Table]:
    """The array inputs that do not vary by year. The large ones share a table of extremes."""
    projection = results.projection
    tables, large = [], []
    for _tab, entries in inputs_in_use(results):
        for entry in entries:
            if entry.yearly or not entry.axes or _is_blank(projection, entry):
                continue
            if projection[entry.name].size <= most_cells:
                table = fixed_table(projection, entry)
                narrow = len(table.header) <= 3 and all(len(str(r[0])) < 8 for r in table.rows)
                tables.append(_turned(table) if narrow else table)
            elif not _has_totals(entry, entries):
                extremes = _extremes(projection[entry.name].reshape(-1, 1)).T
                large += grid_rows(entry, [input_label(entry)], extremes)
    header = [_("Input"), _("Lowest"), _("Highest")]
    tables.append(
        Table(_("Larger inputs"), header, large, "", [_("The Excel workbook has them in full.")])
    )
    return [replace(table, subtitle=caption(results)) for table in tables]


def sources_table(results: Results) -> Table:
    """Every source note, on unused inputs too. Inputs that share a note share a row."""
    projection = results.projection
    inputs_of_note: dict[str, list[str]] = {}
    for name, entry in INPUTS.items():
        if note := projection.sources.get(name):
            inputs_of_note.setdefault(note, []).append(_(entry.label))
    rows = []
    for note, labels in inputs_of_note.items():
        if len(labels) <= _MOST_NAMED_TOGETHER:
            rows.append([_("; ").join(labels), note])
        else:
            rows.append([_("{count} inputs").format(count=len(labels)), note])
            rows.append([INDENT + _("namely"), _("; ").join(labels)])
    rows += [[_("Included in this total"), title] for title in results.parts]
    if report := projection.report:
        rows.append([_("Imported file"), report.source])
        rows += [[_("Not taken from that file"), line] for line in report.not_taken]
        rows += [[_("Warning on import"), line] for line in report.warnings]
    notes = [] if rows else [_("No source notes were entered. Each editor has a Source button.")]
    return Table(_("Sources"), [_("Input"), _("Source")], rows, caption(results), notes)


def assumption_tables(
    results: Results, years: Sequence[int], *, brief: bool = False
) -> list[Table]:
    tables = [
        _settings_table(results, brief),
        *curve_tables(results),
        _yearly_table(results, years, _MOST_BRIEF_ROWS if brief else _MOST_ROWS),
        *_fixed_tables(results, _MOST_BRIEF_CELLS if brief else _MOST_CELLS),
    ]
    return [*(table for table in tables if table.rows), sources_table(results)]


def _is_curve(entry: Input) -> bool:
    return entry.name in _CURVES


def _is_constant(projection: Projection, entry: Input) -> bool:
    if _is_curve(entry) or not entry.yearly:
        return False
    return bool(np.ptp(projection[entry.name]) == 0)


def _is_blank(projection: Projection, entry: Input) -> bool:
    if _is_curve(entry):
        return not entered_points(projection, entry.name)
    return bool(np.isnan(projection[entry.name]).all())


def _has_totals(entry: Input, tab: Sequence[Input]) -> bool:
    """Whether the tab already shows these people summed, as it does the base population."""
    return entry.read is None and any(
        other.read and other.is_array and other.unit == entry.unit == "people" for other in tab
    )


def _extremes(grid: Array) -> Array:
    return np.array([np.fmin.reduce(grid), np.fmax.reduce(grid)])


def _summed_up(entry: Input, value: Array) -> tuple[list[str], Array]:
    """Some five evenly spaced items of the last axis, or the extremes if that is still many."""
    *first, ages = entry.axes
    if np.prod(value.shape[:-2]) > 2:
        return [_("Lowest"), _("Highest")], _extremes(entry.to_grid(value))
    step = max((len(ages.items) - 1) // 4, 1)
    sampled = replace(entry, axes=(*first, Axis(ages.label, ages.items[::step])))
    return sampled.row_labels(), entry.to_grid(value[..., ::step, :])


def _shortened_notes(entries: Sequence[Input]) -> list[str]:
    note = _("Shortened here, and given in full in the Excel workbook: {inputs}.")
    return (
        [note.format(inputs=_("; ").join(_(entry.label) for entry in entries))] if entries else []
    )


def _turned(table: Table) -> Table:
    """Rows become columns, which suits a long and narrow table."""
    header, *rows = zip(table.header, *table.rows, strict=True)
    return replace(table, header=list(map(str, header)), rows=rows)
