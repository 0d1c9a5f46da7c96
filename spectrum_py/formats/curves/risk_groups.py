"""The Workbook: the size and prevalence of each risk group, and the infections that they give."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

from spectrum_py.formats.curves.curve_tables import percentages, unused
from spectrum_py.formats.curves.given_curves import Points
from spectrum_py.formats.curves.regional_tables import SIZES, by_name, column_of
from spectrum_py.formats.io.reading import quoted
from spectrum_py.formats.series.meaning import meaning_of
from spectrum_py.formats.series.series import Figures, Series
from spectrum_py.i18n import _, format_years
from spectrum_py.text import plain_words

_EVERYONE_ELSE = re.compile(
    r"ge[nr]e?ral|remain|rest|low risk|faible|bajo|baixo|other|autre|otr|outr"
)


@dataclass(frozen=True)
class Workbook:
    #: Year to adults with HIV, summed over the groups.
    infections: Points
    groups: tuple[str, ...]
    warnings: tuple[str, ...]


def is_workbook(found: Sequence[Series]) -> bool:
    """Sizes with a low and a high figure, or key populations that do not add up to a nation."""
    sizes = [series for series in found if series.indicator in SIZES]
    names = {series.region for series in sizes}
    return any(series.has("low") or series.has("high") for series in sizes if not series.has()) or (
        any(meaning_of(name).group for name in names)
        and not any(_EVERYONE_ELSE.search(plain_words(name)) for name in names)
    )


def read_workbook(found: Sequence[Series], unit: str = "") -> Workbook:
    if not any(series.region for series in found):
        cause = _("the table also needs a column “{heading}”").format(heading=_("Risk group"))
        raise found[0].error(cause)
    notes = unused(found, ())
    groups = {
        name: _infected(name, part, unit, notes) for name, part in by_name(found, notes).items()
    }
    years = sorted({year for points in groups.values() for year in points})
    missing = _("“{group}” has no row for {years}, and adds no infections there.")
    warnings = [
        missing.format(group=quoted(name), years=format_years(years - points.keys()))
        for name, points in groups.items()
        if len(points) < len(years)
    ]
    totals = {year: math.fsum(group.get(year, 0) for group in groups.values()) for year in years}
    return Workbook(totals, tuple(groups), (*dict.fromkeys(notes), *warnings))


def _infected(name: str, part: list[Series], unit: str, warnings: list[str]) -> Points:
    """The mean of the four size × prevalence products, which is the product of the means."""
    sizes = column_of(name, part, SIZES, _("Size, low"))
    rates = column_of(name, part, ["prevalence"], _("Prevalence, low (%)"))
    people, percent = sizes.people(), percentages(rates, "prevalence", unit)
    warnings += percent.warnings
    return {
        year: 0.01 * _middle(sizes, people, year) * _middle(rates, percent, year)
        for year in sorted({year for _bound, year in (*people.cells, *percent.cells)})
    }


def _middle(series: Series, figures: Figures, year: int) -> float:
    if year in figures.values:
        return figures.values[year]
    for bound, points in (("low", figures.low), ("high", figures.high)):
        if year not in points:
            raise series.error(_("a number is needed"), series.position(bound, year))
    if figures.low[year] > figures.high[year]:
        raise series.error(_("the low value is above the high"), figures.cells["low", year])
    return (figures.low[year] + figures.high[year]) / 2
