"""What the Excel workbook contains. Projections share each sheet, so a filter compares them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from importlib.metadata import version

from spectrum_py.ages import FIVE_YEAR_GROUPS
from spectrum_py.analysis.comparison import with_baseline
from spectrum_py.content.blocks import Cell, Chart, Number, Table
from spectrum_py.formats.io.reading import FilePath
from spectrum_py.formats.io.safe_write import write_atomically
from spectrum_py.i18n import _
from spectrum_py.indicators import GROUPS, INDICATORS, SEX_LABELS, entries
from spectrum_py.reports.captions import (
    NOT_OFFICIAL,
    caption,
    indicator_notes,
    method_name,
    methods_of,
    names_of,
    range_note,
    warning_notes,
)
from spectrum_py.reports.charts.cascade import cascade_chart
from spectrum_py.reports.charts.main_charts import causes_chart, main_charts, report_charts
from spectrum_py.reports.charts.time_series import is_blank
from spectrum_py.reports.scenarios.effects import (
    Effect,
    effect_table,
    effects,
    first_charted,
    with_baselines,
)
from spectrum_py.reports.scenarios.programmes import (
    first_treated_scenario,
    programmes_charts,
    programmes_table,
)
from spectrum_py.reports.tables import assumptions
from spectrum_py.reports.tables.comparison import comparison_tables
from spectrum_py.reports.tables.indicator_tables import Line, figures
from spectrum_py.reports.tables.input_differences import input_difference_tables
from spectrum_py.reports.tables.regional_table import (
    MEASURES,
    regional_cells,
    regional_notes,
    regional_series,
)
from spectrum_py.reports.tables.summaries import headlines
from spectrum_py.reports.writers.excel import Sheet, excel_bytes
from spectrum_py.reports.writers.excel_charts import Plot
from spectrum_py.reports.writers.spreadsheets import chart_as_table
from spectrum_py.reports.years import last_estimate_year
from spectrum_py.results import Results

Rows = list[list[Cell]]


def write_workbook(
    all_results: Sequence[Results], path: FilePath, period: range | None = None
) -> None:
    """Every indicator, input and source of the projections, as one Excel file."""
    write_atomically(path, excel_bytes(workbook_sheets(all_results, period)))


def workbook_sheets(all_results: Sequence[Results], period: range | None = None) -> list[Sheet]:
    all_results = list(map(with_baseline, all_results))
    book = _Book(all_results)
    with_hiv = any(results.projection["aim"] for results in all_results)
    key_lines = list(dict.fromkeys(line for each in all_results for line in headlines(each)))
    tables = [book.about(), book.indicators(_("Key figures"), key_lines)]
    for group, label in GROUPS.items():
        lines = _group_lines(group)
        given = any(results._has(*line) for results in all_results for line in lines)
        if given and (with_hiv or group == "demography"):
            tables.append(book.indicators(_(label), lines))
    tables += [book.orphans_by_age(), book.regions(), book.settings(), book.yearly_inputs()]
    sheets: list[Sheet] = [(table.title, [table]) for table in tables if table.rows]
    compared, shown = effects(all_results, period), with_baselines(all_results)
    plots = [Plot(chart, chart_as_table(chart)) for chart in _charts(shown, compared)]
    sheets.insert(2, (_("Charts"), plots))
    if len(shown) > 1:
        side_by_side = [
            *map(effect_table, compared),
            *map(programmes_table, first_treated_scenario(shown)),
            *comparison_tables(shown),
            *input_difference_tables(all_results),
        ]
        sheets[1:1] = [(_("Comparison"), side_by_side)] * bool(side_by_side)
    if fixed := book.fixed_inputs():
        sheets.append((_("Input tables"), fixed))
    return sheets + [(table.title, [table]) for table in (book.sources(), _definitions())]


def _charts(all_results: Sequence[Results], compared: Sequence[Effect]) -> list[Chart]:
    first = all_results[0]
    charts = (
        main_charts(all_results, first_charted(compared))
        if all_results[1:]
        else report_charts(first)
    )
    year = last_estimate_year(first.projection)
    charts += [cascade_chart(first, year), *causes_chart(first, year)]
    for scenario in first_treated_scenario(all_results):
        charts += programmes_charts(scenario)
    return [chart for chart in charts if not is_blank(chart)]


def _group_lines(group: str) -> list[Line]:
    """An indicator's own group has all its ages, five-year groups last; others have their own."""
    lines = [
        Line(indicator.id, sex, age)
        for indicator, usual in entries(group)
        for age in (indicator.ages if indicator.groups[0] == group else (usual,))
        for sex in indicator.sexes
    ]
    return sorted(
        lines, key=lambda line: line.age in FIVE_YEAR_GROUPS and "80+" in INDICATORS[line[0]].ages
    )


def _definitions() -> Table:
    header = [_("Indicator"), _("Id in CSV files"), _("Unit"), _("Definition")]
    rows = [[_(i.label), i.id, _(i.unit), _(i.definition)] for i in INDICATORS.values()]
    return Table(_("Definitions"), header, rows)


class _Book:
    def __init__(self, all_results: Sequence[Results]) -> None:
        self.named = list(zip(names_of(all_results), all_results, strict=True))
        self.years = sorted({year for results in all_results for year in results.years})
        self.ranges = range_note(all_results)
        self.several = len(all_results) > 1
        methods = methods_of(all_results)
        self.subtitle = methods if self.several else caption(all_results[0])

    def _table(
        self,
        title: str,
        labels: Sequence[str],
        columns: Sequence[object],
        parts: Sequence[tuple[Sequence[Sequence[Cell]], Sequence[str]]],
    ) -> Table:
        """Each projection's rows and notes in turn, led by its name if there are several."""
        rows: Rows = []
        notes: list[str] = []
        for (name, _results), (own_rows, own_notes) in zip(self.named, parts, strict=True):
            lead = [name] * self.several
            rows += [[*lead, *row] for row in own_rows]
            notes += [" — ".join([*lead, note]) for note in own_notes]
        labels = [_("Projection")] * self.several + list(labels)
        return Table(title, [*labels, *map(str, columns)], rows, self.subtitle, notes, len(labels))

    def _placed(self, results: Results, cells: Sequence[Cell]) -> list[Cell]:
        """A projection's own years, under the workbook's."""
        return [Number(math.nan)] * self.years.index(results.years[0]) + list(cells)

    def about(self) -> Table:
        def facts(results: Results) -> Iterator[list[str]]:
            yield [_("Title"), results.title]
            yield [_("Method"), method_name(results)]
            yield [_("Years"), f"{results.years[0]}–{results.years[-1]}"]
            yield from ([_("What was changed"), c.words()] for c in results.projection.changes)
            yield from ([_("Included in this total"), title] for title in results.parts)
            yield from ([_("Ranges"), note] for note in range_note([results]))
            yield from ([_("Warning"), warning] for warning in results.warnings)
            yield from ([_("Note"), note] for note in indicator_notes(results, INDICATORS))

        parts = [(list(facts(results)), ()) for _name, results in self.named]
        table = self._table(_("About"), [_("Item")], [_("Details")], parts)
        return replace(table, notes=[_(NOT_OFFICIAL), f"Spectrum-Py {version('spectrum-py')}"])

    def indicators(self, title: str, lines: Sequence[Line]) -> Table:
        measures = (
            [[_("Estimate")], [_("Lower bound")], [_("Upper bound")]] if self.ranges else [[]]
        )

        def rows(results: Results) -> Iterator[list[Cell]]:
            for line in lines:
                indicator = INDICATORS[line.indicator]
                age = _("All") if line.age == "all" else line.age.replace("-", "–")
                labels = [_(indicator.label), _(indicator.unit), _(SEX_LABELS[line.sex]), age]
                found = figures(results, line, self.years)
                for measure, cells in zip(measures, found, strict=False):
                    yield [*labels, *measure, *cells]

        ids = [line.indicator for line in lines]
        parts = [
            (list(rows(results)), warning_notes(results) + indicator_notes(results, ids))
            for _name, results in self.named
        ]
        labels = [_("Indicator"), _("Unit"), _("Sex"), _("Age")] + [_("Figure")] * bool(self.ranges)
        table = self._table(title, labels, self.years, parts)
        return replace(table, notes=[*table.notes, *self.ranges])

    def orphans_by_age(self) -> Table:
        def rows(results: Results) -> Rows:
            return [
                [_(indicator.label), age, *self._placed(results, list(map(Number, counts)))]
                for indicator, _age in entries("orphans")
                if indicator.id in results.orphans_by_age and results.projection["aim"]
                for age, counts in enumerate(results.orphans_by_age[indicator.id].T.tolist())
            ]

        parts = [
            (rows(each), indicator_notes(each, each.orphans_by_age)) for _n, each in self.named
        ]
        return self._table(_("Orphans by age"), [_("Indicator"), _("Age")], self.years, parts)

    def regions(self) -> Table:
        def part(results: Results) -> tuple[Rows, list[str]]:
            if not (results.projection.regions and results.projection["aim"]):
                return [], []
            columns = list(range(len(results.years)))
            return [
                [name, _(label), *self._placed(results, regional_cells(measure, series, columns))]
                for name, all_series in regional_series(results)
                for (measure, (label, _d)), series in zip(MEASURES.items(), all_series, strict=True)
            ], regional_notes(results)

        parts = [part(results) for _name, results in self.named]
        return self._table(_("Regions"), [_("Region"), _("Indicator")], self.years, parts)

    def settings(self) -> Table:
        def rows(results: Results) -> Rows:
            return [
                [tab, assumptions.input_label(i), assumptions.single_value(results.projection, i)]
                for tab, inputs in assumptions.inputs_in_use(results)
                for i in inputs
                if not i.is_array
            ]

        parts = [(rows(results), ()) for _name, results in self.named]
        return self._table(_("Inputs"), [_("Section"), _("Input")], [_("Value")], parts)

    def yearly_inputs(self) -> Table:
        def rows(results: Results) -> Iterator[list[Cell]]:
            for _tab, inputs in assumptions.inputs_in_use(results):
                for entry in (entry for entry in inputs if entry.yearly):
                    grid = entry.to_grid(results.projection[entry.name])
                    labels = entry.row_labels() if entry.axes else [""]
                    for label, *cells in assumptions.grid_rows(entry, labels, grid):
                        yield [assumptions.input_label(entry), label, *self._placed(results, cells)]

        parts = [(list(rows(results)), ()) for _name, results in self.named]
        return self._table(_("Inputs by year"), [_("Input"), _("Group")], self.years, parts)

    def fixed_inputs(self) -> list[Table]:
        """Arrays that do not vary by year, and the curves as they were entered."""
        tables = []
        for name, results in self.named:
            own = assumptions.curve_tables(results) + [
                assumptions.fixed_table(results.projection, entry)
                for _tab, inputs in assumptions.inputs_in_use(results)
                for entry in inputs
                if entry.axes and not entry.yearly
            ]
            for region in results.projection.regions:
                rows: Rows = [
                    [_(label), *(Number(value, decimals) for value in values)]
                    for label, values, decimals in (
                        (MEASURES["prevalence"][0], region.prevalence, 3),
                        (MEASURES["population"][0], region.population, 0),
                    )
                ]
                own.append(Table(region.name, [_("Year"), *map(str, region.years)], rows))
            tables += [replace(table, subtitle=name) for table in own]
        return tables

    def sources(self) -> Table:
        tables = [assumptions.sources_table(results) for _name, results in self.named]
        parts = [(table.rows, table.notes) for table in tables]
        return self._table(_("Sources"), [_("Input")], [_("Source")], parts)
