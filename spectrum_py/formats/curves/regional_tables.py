"""A table of regions: the nation's prevalence is their mean, weighted by population."""

from collections.abc import Sequence

import numpy as np

from spectrum_py.formats.curves.curve_tables import distance, other_people, percentages, unused
from spectrum_py.formats.curves.given_curves import GivenCurves
from spectrum_py.formats.io.reading import quoted
from spectrum_py.formats.series.choosing import first_by
from spectrum_py.formats.series.labels import is_total
from spectrum_py.formats.series.series import Series
from spectrum_py.i18n import _, format_years
from spectrum_py.projection.attachments import Region
from spectrum_py.projection.curves import smooth_through
from spectrum_py.text import plain_words

SIZES = ("population", "size")


def _left_out(name: str) -> str:
    return _("“{name}” is taken as a total and left out.").format(name=name)


def by_name(found: Sequence[Series], warnings: list[str]) -> dict[str, list[Series]]:
    """Each region's or group's series, under its first spelling. Totals would count twice."""
    parts: dict[str, list[Series]] = {}
    spellings: dict[str, str] = {}
    for series in found:
        if not series.region:
            raise series.error(_("the name is missing"))
        name = spellings.setdefault(plain_words(series.region), series.region)
        # Two names may differ only by an accent. They then both have figures for one year.
        if name.casefold() != series.region.casefold() and series.years & parts[name][0].years:
            name = series.region
        parts.setdefault(name, []).append(series)
    for name in [name for name in parts if is_total(name)][: len(parts) - 1]:
        del parts[name]
        warnings.append(_left_out(name))
    if len(parts) > 1000:
        raise found[0].error(_("there must be 1 to 1000 names under it"))
    return parts


def column_of(name: str, part: Sequence[Series], indicators: Sequence[str], heading: str) -> Series:
    """One region's or group's series. Raises InputError, with the heading that it lacks."""
    if series := first_by([s for s in part if s.indicator in indicators], distance):
        return series
    cause = _("“{name}” needs figures under “{heading}”")
    raise part[0].error(cause.format(name=quoted(name), heading=heading))


def read_regional(found: Sequence[Series], unit: str = "") -> GivenCurves:
    if not any(series.indicator in SIZES for series in found):
        cause = _("the table also needs a column “{heading}”").format(heading=_("Population"))
        raise found[0].error(cause)
    warnings = unused(found, ())
    parts = by_name(found, warnings)
    regions = [_region(name, part, unit, warnings) for name, part in parts.items()]
    for whole in [region for region in regions if _is_sum_of_others(region, regions)][:1]:
        regions.remove(whole)
        warnings.append(_left_out(whole.name))
    given = sorted({year for region in regions for year in region.years})
    latest = max(regions, key=lambda region: region.years[0])
    earliest = min(regions, key=lambda region: region.years[-1])
    years = [year for year in given if latest.years[0] <= year <= earliest.years[-1]]
    if not years:
        cause = _("“{name}” ends in {year}, before “{other}” begins; check their spelling").format(
            name=quoted(earliest.name), year=earliest.years[-1], other=quoted(latest.name)
        )
        raise parts[earliest.name][0].error(cause)

    if len(years) < len(given):
        message = _("Some regions have no data for {years}, so the nation has no value there.")
        warnings.append(message.format(years=format_years(set(given) - set(years))))
    at = np.array(years, dtype=float)
    prevalence, people = [], []
    for region in regions:
        if gaps := set(years) - set(region.years):
            message = _("{input}: {years} filled by interpolation.")
            warnings.append(message.format(input=quoted(region.name), years=format_years(gaps)))
        known = np.array(region.years, dtype=float)
        prevalence.append(smooth_through(known, np.array(region.prevalence), at))
        people.append(np.interp(at, known, region.population))
    nation = np.average(prevalence, axis=0, weights=people).clip(0, 100)
    return GivenCurves(
        {"prevalence": dict(zip(years, nation.tolist(), strict=True))},
        tuple(regions),
        notes=(_("The nation's prevalence is the regions' mean, weighted by population."),),
        warnings=tuple(dict.fromkeys(warnings)),
    )


def _is_sum_of_others(whole: Region, regions: list[Region]) -> bool:
    """The nation under its own name, which would count everyone twice."""
    others = [region for region in regions if region is not whole]
    if len(others) < 2 or max(whole.population) <= max(max(r.population) for r in others):
        return False
    people = np.array([np.interp(whole.years, r.years, r.population) for r in others])
    rates = np.array([np.interp(whole.years, r.years, r.prevalence) for r in others])
    mean = np.average(rates, axis=0, weights=people)
    # Prevalence is often rounded to one decimal.
    return np.allclose(whole.population, people.sum(axis=0), rtol=0.005) and np.allclose(
        whole.prevalence, mean, atol=0.1
    )


def _region(name: str, part: list[Series], unit: str, warnings: list[str]) -> Region:
    rates = column_of(name, part, ["prevalence"], _("Prevalence"))
    sizes = column_of(name, part, SIZES, _("Population"))
    read = percentages(rates, "prevalence", unit), sizes.people()
    prevalence, people = (figures.values for figures in read)
    for series, points in ((rates, prevalence), (sizes, people)):
        if not points:
            raise series.error(_("“{name}” has no value in this column").format(name=quoted(name)))
    for year in (year for year, count in people.items() if not count):
        raise sizes.error(_("a region's population cannot be zero"), read[1].cells["", year])
    warnings += [*read[0].warnings, *other_people(rates)]
    if gaps := prevalence.keys() - people.keys():
        message = _("{region}: the population in {years} is taken from the nearest years given.")
        warnings.append(message.format(region=quoted(name), years=format_years(gaps)))
    filled = np.interp(list(prevalence), list(people), list(people.values()))
    return Region(name, tuple(prevalence), tuple(prevalence.values()), tuple(filled.tolist()))
