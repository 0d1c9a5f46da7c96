"""A projection at a glance: a year's headline figures, the main charts and any warnings."""

from collections.abc import Sequence

from spectrum_py.content.blocks import Cell, Chart, Number, Section, Table, Text
from spectrum_py.content.cells import decimals_for
from spectrum_py.i18n import _
from spectrum_py.indicators import INDICATORS, age_label
from spectrum_py.projection import Projection
from spectrum_py.projection.curves import entered_points
from spectrum_py.projection.inputs.epidemic import driving_curve
from spectrum_py.reports.captions import caption, method_name, range_note
from spectrum_py.reports.charts.time_series import indicator_chart
from spectrum_py.results import Results

#: (indicator, age). The first four are also charted.
_EPIDEMIC = (
    ("hiv_population", "all"),
    ("prevalence", "15-49"),
    ("new_infections", "all"),
    ("aids_deaths", "all"),
    ("on_art", "all"),
    ("orphans_aids", "0-17"),
)
_DEMOGRAPHY = (
    ("population", "all"),
    ("life_expectancy", "all"),
    ("births", "all"),
    ("deaths", "all"),
    ("total_fertility", "all"),
    ("growth_rate", "all"),
)


def lacks_curve(projection: Projection) -> bool:
    return projection["aim"] and not entered_points(projection, driving_curve(projection))


def headline_keys(projection: Projection) -> Sequence[tuple[str, str]]:
    return _EPIDEMIC if projection["aim"] and not lacks_curve(projection) else _DEMOGRAPHY


def _headlines(results: Results, shown: Sequence[tuple[str, str]], year: int) -> Table:
    header = [_("Indicator"), _("Ages"), _("Unit"), _("Estimate")]
    header += [_("Lower"), _("Upper")] if results.draws else []
    rows: list[list[Cell]] = []
    for indicator_id, age in shown:
        indicator = INDICATORS[indicator_id]
        at = results._row((indicator_id, "both", age)), results.years.index(year)
        decimals = decimals_for(results.values[at[0]], indicator.decimals)
        figures = (Number(float(v[at]), decimals) for _name, v in results._measures())
        rows.append([_(indicator.label), age_label(age), _(indicator.unit), *figures])
    title = _("Headline figures, {year}").format(year=year)
    subtitle = caption(results)
    return Table(title, header, rows, subtitle, range_note([results]), label_columns=3)


def overview_section(
    results: Results, year: int, *, stored: bool = False, colour: int = 0
) -> Section:
    """The headline table, the warnings if there are any, then the charts."""
    projection = results.projection
    shown = headline_keys(projection)
    warnings: list[str] = list(results.warnings)
    if projection.report and projection.report.warnings:
        # They quote figures from when the file was opened, which an edit would outdate.
        warnings.append(_("The import gave warnings: see its report, in the File menu."))
    warnings += [results.cautions[name] for name, _age in shown if name in results.cautions]
    blocks: list[Table | Chart | Text] = [_headlines(results, shown, year)]
    if warnings:
        blocks.append(Text(_("Warnings"), list(dict.fromkeys(warnings))))
    blocks += [
        indicator_chart([results], name, "both", age, stored=stored, colours=[colour])
        for name, age in shown[:4]
    ]
    about = [f"{projection.first_year}–{projection.last_year}", method_name(results)]
    about += [] if projection["aim"] else [_("Demography alone: AIDS (AIM) is off")]
    return Section(results.title, blocks, " · ".join(about))
