"""A projection in a few plain sentences, for the first page of its report."""

from collections.abc import Iterator

import numpy as np

from spectrum_py.content.blocks import Text
from spectrum_py.content.rounding import count_text
from spectrum_py.i18n import _, format_number
from spectrum_py.reports.captions import total_note
from spectrum_py.reports.documents.key_figures import rounded_text, value_in
from spectrum_py.reports.tables.indicator_tables import Line
from spectrum_py.results import Results


def in_brief(results: Results, year: int) -> Text:
    sentences = _on_hiv if results.projection["aim"] else _on_population
    return Text(_("In brief"), [*total_note(results), *sentences(results, year)])


def _on_population(results: Results, year: int) -> Iterator[str]:
    population = results.series("population")
    yield _("The population goes from {start} in {first} to {end} in {last}.").format(
        start=count_text(population[0]),
        first=results.years[0],
        end=count_text(population[-1]),
        last=results.years[-1],
    )
    yield _("AIDS (AIM) is off in this projection, so it has no HIV.")


def _on_hiv(results: Results, year: int) -> Iterator[str]:
    def say(indicator: str, sex: str = "both", age: str = "all", when: int = year) -> str:
        line = Line(indicator, sex, age)
        return rounded_text(line, value_in(results, line, when))

    if not value_in(results, Line("hiv_population"), year) >= 0.5:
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
        coverage=format_number(value_in(results, Line("art_coverage"), year)),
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
                most=count_text(so_far.max()),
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
