"""What to know about a written file: how its results differ, and what Spectrum will do with it."""

from collections.abc import Iterator

import numpy as np

from spectrum_py import engine
from spectrum_py.formats.pjnz.container import Container
from spectrum_py.formats.pjnz.demography import rescaled_until
from spectrum_py.formats.pjnz.importer import goals_of
from spectrum_py.formats.pjnz.rerun import kept_on_art
from spectrum_py.formats.pjnz.writing.cd4_curve import CURVE
from spectrum_py.formats.pjnz.writing.cd4_programmes import ADULT_ART
from spectrum_py.formats.pjnz.writing.demography import MORTALITY
from spectrum_py.formats.pjnz.writing.origin import has_fingerprint
from spectrum_py.formats.pjnz.writing.plan import Plan
from spectrum_py.i18n import _, format_number, format_years
from spectrum_py.indicators import INDICATORS
from spectrum_py.projection import INPUTS, Projection
from spectrum_py.projection.inputs.cd4_options import NEVER

CLOSE_ENOUGH = 0.001
_COMPARED = [
    (indicator, age)
    for indicator in (
        *("population", "hiv_population", "new_infections", "aids_deaths", "on_art"),
        *("know_status_number", "suppressed_number"),
    )
    for age in ("15+", "0-14")
]
#: A gap is measured against this share of a series' peak at least, and against this many people.
_SLIGHT, _FEW = 0.01, 100
#: Avenir Health's importer clears the adults on ART before this year.
_FIRST_YEAR_OF_ART = 1995
_EPP = 1


def widest_gap(projection: Projection, reopened: Projection) -> tuple[float, str]:
    """As a share, over the years that both have, and in words."""
    ours, theirs = engine.run(projection), engine.run(reopened)
    years = [year for year in ours.years if year in theirs.years]
    found = [(0.0, "")]
    for indicator, age in _COMPARED:
        if not (years and ours._has(indicator, age=age)):
            continue
        wanted, got = (
            np.nan_to_num(results.series(indicator, age=age)[np.isin(results.years, years)])
            if results._has(indicator, age=age)
            else np.zeros(len(years))
            for results in (ours, theirs)
        )
        gaps = np.abs(got - wanted) / np.maximum(wanted, max(_SLIGHT * wanted.max(), _FEW))
        worst = int(gaps.argmax())
        words = _(
            "The widest gap is in “{indicator}”, ages {ages}, in {year}: {got} in place of "
            "{wanted}."
        ).format(
            indicator=_(INDICATORS[indicator].label),
            ages=age.replace("-", "–"),
            year=years[worst],
            got=format_number(got[worst]),
            wanted=format_number(wanted[worst]),
        )
        found.append((float(gaps[worst]), words))
    return max(found)


def about_the_gap(projection: Projection, words: str) -> Iterator[str]:
    yield _("The new file does not give this projection's results.") + f" {words}"
    if not has_fingerprint(projection):
        yield _(
            "An earlier version of Spectrum-Py opened this file, and did not read all of its "
            "rules and data. Those stay as they are in the file."
        )


def years_off_art(projection: Projection, reopened: Projection) -> list[int]:
    """Those in which the projection takes people off ART, and Spectrum would keep them on."""
    if not all(p["method"] == "cd4" and p["aim"] for p in (projection, reopened)):
        return []
    kept_on, years = kept_on_art(engine.outcome(reopened)), np.array(reopened.years)
    return years[kept_on & (years >= projection["cd4_art_stops_from"])].tolist()


def about_stopping_art(
    projection: Projection, as_in_spectrum: Projection, years: list[int]
) -> Iterator[str]:
    gap, words = widest_gap(projection, as_in_spectrum)
    if gap <= CLOSE_ENOUGH:
        return
    yield _("Spectrum will not give this projection's results.") + f" {words}"
    yield _(
        "In {years} this projection takes people off ART to meet the figures entered. "
        "Spectrum takes nobody off: to get its results, set “{input}” to {never}. If they "
        "did leave, raise the loss to follow-up."
    ).format(years=format_years(years), input=_(INPUTS["cd4_art_stops_from"].label), never=NEVER)


def about_spectrum(plan: Plan, container: Container) -> Iterator[str]:
    """Where Spectrum's own run of the new file may differ from ours."""
    dp, parts = container.dp, plan.edited_parts()
    if not parts:
        return
    if CURVE in parts:
        yield _(
            "The curve is written as Spectrum's direct input of incidence. Any fit of EPP or "
            "CSAVR stays in the file, unused."
        )
    elif goals_of(container):
        yield _("Spectrum's Goals module will work out incidence again.")
    elif plan.has_hiv and dp.option("EPPPrevAdj", 0) and dp.option("IncidenceOptions", 0) == _EPP:
        yield _("Spectrum will adjust incidence to EPP's prevalence again, which is not done here.")
    if MORTALITY in parts:
        yield _(
            "Spectrum may work out survival again from life expectancy, with the age pattern of "
            "its own life table."
        )
    if until := rescaled_until(dp):
        message = _("Spectrum will rescale the population to its targets until {year}.")
        yield message.format(year=until)
    if ADULT_ART in parts:
        early = plan.edited_years(ADULT_ART) & (np.array(dp.years) < _FIRST_YEAR_OF_ART)
        if early.any():
            yield _("Spectrum may ignore adult ART before {year}.").format(year=_FIRST_YEAR_OF_ART)
