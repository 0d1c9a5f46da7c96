"""A projection in a few figures and plain sentences, for the first page of its report."""

import math
from collections.abc import Iterator

import numpy as np

from spectrum_py.content.blocks import Highlights, Text
from spectrum_py.content.cells import decimals_for
from spectrum_py.i18n import _, format_number
from spectrum_py.indicators import INDICATORS
from spectrum_py.reports.captions import total_note
from spectrum_py.reports.tables.indicator_tables import Line
from spectrum_py.results import Results

_HIV = (
    Line("hiv_population"),
    Line("prevalence", age="15-49"),
    Line("new_infections"),
    Line("aids_deaths"),
    Line("on_art"),
    Line("orphans_aids", age="0-17"),
)
_DEMOGRAPHY = tuple(
    map(
        Line,
        ("population", "births", "deaths", "growth_rate", "total_fertility", "life_expectancy"),
    )
)


def rounded(count: float) -> str:
    """To three significant digits: a projection knows no more."""
    digits = math.floor(math.log10(abs(count))) if abs(count) >= 1 else 0
    return format_number(round(count, min(2 - digits, 0)))


def _shown(line: Line, value: float) -> str:
    decimals = min(INDICATORS[line.indicator].decimals, 1)
    if math.isnan(value):
        return _("n/a")
    return format_number(value, decimals_for(np.array(value), 1)) if decimals else rounded(value)


def _value(results: Results, line: Line, year: int) -> float:
    has = results._has(*line)
    return float(results.series(*line)[results.years.index(year)]) if has else math.nan


def highlights(results: Results, year: int) -> Highlights:
    items = []
    for line in _HIV if results.projection["aim"] else _DEMOGRAPHY:
        value, span = _value(results, line, year), ""
        if not math.isnan(value) and (bounds := results.bounds(*line)):
            low, high = (_shown(line, bound[results.years.index(year)]) for bound in bounds)
            span = _("95% range: {low} to {high}").format(low=low, high=high) * (low != high)
        items.append((_shown(line, value), line.label(), span))
    return Highlights(_("Key figures for {year}").format(year=year), items)


def in_brief(results: Results, year: int) -> Text:
    sentences = _on_hiv if results.projection["aim"] else _on_population
    return Text(_("In brief"), [*total_note(results), *sentences(results, year)])


def _on_population(results: Results, year: int) -> Iterator[str]:
    population = results.series("population")
    yield _("The population goes from {start} in {first} to {end} in {last}.").format(
        start=rounded(population[0]),
        first=results.years[0],
        end=rounded(population[-1]),
        last=results.years[-1],
    )
    yield _("AIDS (AIM) is off in this projection, so it has no HIV.")


def _on_hiv(results: Results, year: int) -> Iterator[str]:
    def say(indicator: str, sex: str = "both", age: str = "all", when: int = year) -> str:
        line = Line(indicator, sex, age)
        return _shown(line, _value(results, line, when))

    if not _value(results, Line("hiv_population"), year) >= 0.5:
        yield _("In {year}, nobody lives with HIV in this projection.").format(year=year)
        return
    yield _(
        "In {year}, the projection has {people} people living with HIV, of whom {women} are women "
        "aged 15 or over and {children} are children. ART reaches {coverage}% of everyone with HIV."
    ).format(
        year=year,
        people=say("hiv_population"),
        women=say("hiv_population", "female", "15+"),
        children=say("hiv_population", age="0-14"),
        coverage=format_number(_value(results, Line("art_coverage"), year)),
    )
    trends = {
        "new_infections": (
            _("New infections peaked in {peak}, at {most}. In {year} they are {fall}% lower."),
            _("New infections in {year} are at or near their highest so far."),
        ),
        "aids_deaths": (
            _("AIDS deaths peaked in {peak}, at {most}. In {year} they are {fall}% lower."),
            _("AIDS deaths in {year} are at or near their highest so far."),
        ),
    }
    sentences = []
    for indicator, (fallen, highest) in trends.items():
        so_far = np.nan_to_num(results.series(indicator)[: results.years.index(year) + 1])
        if so_far.max() >= 0.5:
            fall = 100 * (1 - so_far[-1] / so_far.max())
            sentence = (fallen if fall >= 2 else highest).format(
                peak=results.years[so_far.argmax()],
                most=rounded(so_far.max()),
                year=year,
                fall=format_number(fall),
            )
            sentences.append(sentence)
    if sentences:
        yield " ".join(sentences)
    yield _(
        "AIDS deaths from {first} to {year} total {deaths}. Life expectancy at birth in {year} is "
        "{with_aids} years, against {without_aids} without AIDS."
    ).format(
        first=results.years[0],
        year=year,
        deaths=say("cumulative_aids_deaths"),
        with_aids=say("life_expectancy"),
        without_aids=say("life_expectancy_without_aids"),
    )
    if year < (last := results.years[-1]):
        yield _(
            "For {last}, the projection gives {people} people living with HIV, {infections} "
            "new infections and {deaths} AIDS deaths."
        ).format(
            last=last,
            people=say("hiv_population", when=last),
            infections=say("new_infections", when=last),
            deaths=say("aids_deaths", when=last),
        )
