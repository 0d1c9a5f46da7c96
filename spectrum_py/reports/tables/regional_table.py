"""The regional table of the manual's chapter IV.D."""

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.content.blocks import Cell, Number, Table
from spectrum_py.content.cells import decimals_for
from spectrum_py.i18n import N_, _
from spectrum_py.reports.captions import caption, indicator_notes
from spectrum_py.results import Results

#: Indicator to its heading and decimals. Each is also a field of a region's results.
MEASURES = {
    "population": (N_("Population"), 0),
    "prevalence": (N_("HIV prevalence (%)"), 2),
    "hiv_population": (N_("Living with HIV"), 0),
    "new_infections": (N_("New HIV infections"), 0),
    "aids_deaths": (N_("AIDS deaths"), 0),
    "art_need": (N_("Needing ART"), 0),
}
_AGE = "15-49"


def regional_series(results: Results) -> list[tuple[str, list[Array | None]]]:
    """Each region and then the nation, with every measure by year, or None if it is missing."""
    from spectrum_py.analysis.regions import regional_results

    regions = [
        (region.name, [getattr(region, measure) for measure in MEASURES])
        for region in regional_results(results)
    ]
    nation = [
        results.series(measure, age=_AGE) if results._has(measure, age=_AGE) else None
        for measure in MEASURES
    ]
    return [*regions, (_("All regions"), nation)]


def regional_cells(measure: str, series: Array | None, columns: list[int]) -> list[Cell]:
    if series is None:
        return [_("n/a")] * len(columns)
    decimals = decimals_for(series, MEASURES[measure][1])
    return [Number(value, decimals) for value in np.take(series, columns).tolist()]


def regional_notes(results: Results) -> list[str]:
    notes = [
        _("Adults aged 15–49. Each region follows its own curve, scaled to sum to the nation."),
        *indicator_notes(results, MEASURES),
    ]
    if results.draws:
        notes.append(_("Regions have central estimates only, with no ranges."))
    return notes


def regional_table(results: Results, year: int) -> Table:
    title = _("Regional table for {year}").format(year=year)
    header = [_("Region"), *(_(label) for label, _decimals in MEASURES.values())]
    if not results.projection.regions:
        advice = _(
            "This projection has no regions. In the Adult prevalence editor, read an EPP file or "
            "an EPP CSV that contains prevalence by region."
        )
        return Table(title, header, [], caption(results), [advice])
    column = [results.years.index(year)]
    rows = [
        [name, *(regional_cells(*pair, column)[0] for pair in zip(MEASURES, series, strict=True))]
        for name, series in regional_series(results)
    ]
    return Table(title, header, rows, caption(results), regional_notes(results))
