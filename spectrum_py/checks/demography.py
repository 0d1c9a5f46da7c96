"""Checks of a projection whose demography is EasyProj's."""

from collections.abc import Iterator

import numpy as np

from spectrum_py.demography.easyproj import un_life_expectancy
from spectrum_py.demography.un_mortality import MISSED_CATASTROPHES
from spectrum_py.demography.without_aids import LAST_YEAR_WITHOUT_ART, mortality_without_aids
from spectrum_py.i18n import _, format_number, format_years
from spectrum_py.notices import Check, Level, Notice
from spectrum_py.results import Outcome, Results

_CATASTROPHE = Check("missed_catastrophe", Level.CAUTION, "life_expectancy")
_UNLIKE_THE_UN = Check("mortality_unlike_un", Level.CAUTION, "life_expectancy")
_YEARS_APART = 3


def against_the_un(results: Results, outcome: Outcome) -> Iterator[Notice]:
    iso3 = results.projection.country
    if iso3 is not None and results.projection.variant is not None:
        yield from _missed_catastrophes(results, iso3)
        yield from _unlike_the_un(results, outcome, iso3)


def _missed_catastrophes(results: Results, iso3: str) -> Iterator[Notice]:
    """Silent about a year whose life expectancy the user has already lowered."""
    ours = results.projection["life_expectancy"].mean(axis=0)
    missed = [
        year
        for year in MISSED_CATASTROPHES.get(iso3, ())
        if year in results.years
        and ours[results.years.index(year)] > un_life_expectancy(iso3, year).mean() - _YEARS_APART
    ]
    if missed:
        message = _(
            "The UN's estimates have a sharp rise in deaths in {years}. EasyProj has death rates "
            "for every tenth year only, and misses it, so deaths and orphans are too few. Enter "
            "life expectancy for those years, or read a .upd file."
        )
        yield _CATASTROPHE.notice(message.format(years=format_years(np.array(missed))))


def _unlike_the_un(results: Results, outcome: Outcome, iso3: str) -> Iterator[Notice]:
    """Only if solving mortality again would mend it."""
    years, ours = results.years, results.series("life_expectancy")
    last = 2020 if outcome.on_art.any() else LAST_YEAR_WITHOUT_ART
    un = {y: un_life_expectancy(iso3, y).mean() for y in range(1990, last + 1, 10) if y in years}
    far = [year for year in un if abs(ours[years.index(year)] - un[year]) > _YEARS_APART]
    if not far or not outcome.aids_deaths.any():
        return
    solved = mortality_without_aids(iso3, outcome, years)["life_expectancy"]
    change = np.abs(solved - results.projection["life_expectancy"]).mean(axis=0)
    year = max(far, key=lambda year: change[years.index(year)])
    if change[years.index(year)] > 1:
        message = _(
            "Life expectancy in {year} is {ours} years, and the UN's is {theirs}. If the curve or "
            "ART has changed, use “Match the UN's mortality”."
        )
        figures = {"ours": ours[years.index(year)], "theirs": un[year]}
        shown = {name: format_number(value, 1) for name, value in figures.items()}
        yield _UNLIKE_THE_UN.notice(message.format(year=year, **shown))
