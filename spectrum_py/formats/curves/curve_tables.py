"""The national and regional layouts of a prevalence spreadsheet."""

import math
from collections.abc import Callable, Iterable

import numpy as np

from spectrum_py.formats.curves.given_curves import GivenCurves, Points
from spectrum_py.formats.io.reading import quoted
from spectrum_py.formats.spreadsheets.records import Record, Records
from spectrum_py.formats.spreadsheets.sheets import plain
from spectrum_py.i18n import _, format_exact, format_years
from spectrum_py.projection.attachments import Region
from spectrum_py.projection.curves import smooth_through

_TOTALS = {
    *("total", "totals", "totaux", "grand total", "total general", "sous total", "subtotal"),
    *("national", "nation", "total national", "national total", "ensemble", "all", "tous"),
    *("country", "pays", "all regions", "all groups", "ensemble du pays"),
}


def _parts(table: Records) -> str | None:
    """`region` or `group`, if several are named."""
    for role in ("region", "group"):
        if role in table.headings and len({plain(table.cell(r, role)) for r in table.records}) > 1:
            return role
    return None


def layout_of(table: Records) -> str:
    if table.headings.keys() & {"size_low", "size_high"}:
        return "workbook"
    return "regional" if _parts(table) else "national"


def require(table: Records, headings: dict[str, str]) -> None:
    """Refuse a table that lacks one of these roles, naming the heading to add."""
    for role, heading in headings.items():
        if role not in table.headings:
            cause = _("the table also needs a column “{heading}”").format(heading=heading)
            raise table.error(table.headings, "year", cause)


def by_name(table: Records, role: str) -> dict[str, list[Record]]:
    """Each region's or group's rows, under its first spelling. Totals would count twice."""
    names: dict[str, str] = {}
    parts: dict[str, list[Record]] = {}
    for record in table.records:
        name = table.name(record, role)
        parts.setdefault(names.setdefault(plain(name), name), []).append(record)
    for name in [name for name in parts if plain(name) in _TOTALS and len(parts) > 1]:
        del parts[name]
        table.warnings.append(_("“{name}” is taken as a total and left out.").format(name=name))
    if not parts or len(parts) > 1000:
        raise table.error(table.headings, role, _("there must be 1 to 1000 names under it"))
    return parts


def by_year(
    table: Records, records: Iterable[Record], role: str, read: Callable[[Record, str], float]
) -> Points:
    """One column's values. A year may be repeated only with the same value."""
    found: dict[int, tuple[float, Record]] = {}
    for record in records:
        year, value = table.year(record), read(record, role)
        if math.isnan(value):
            continue
        first, earlier = found.setdefault(year, (value, record))
        if first != value:
            cause = _("{year} is given twice, as {value} here and as {first} at {place}").format(
                year=year,
                value=format_exact(value),
                first=format_exact(first),
                place=table.place(earlier, role),
            )
            raise table.error(record, role, cause)
    return {year: found[year][0] for year in sorted(found)}


def read_national(table: Records) -> GivenCurves:
    curves: dict[str, Points] = {}
    roles = ("prevalence", "incidence", "unnamed")
    table.use_only(*roles)
    for role in roles:
        if role in table.headings and (
            points := by_year(table, table.records, role, table.percent)
        ):
            curves["prevalence" if role == "unnamed" else role] = points
    if not curves:
        cause = _("no prevalence or incidence is given, other than low and high bounds")
        raise table.error(table.headings, "year", cause)
    warnings = list(table.warnings)
    if "unnamed" in table.headings:
        warnings.append(_("No heading names the figures. They are taken as prevalence."))
    return GivenCurves(curves, warnings=tuple(warnings))


def read_regional(table: Records) -> GivenCurves:
    """The nation's prevalence is the regions' mean, weighted by population."""
    require(table, {"prevalence": _("Prevalence"), "population": _("Population")})
    table.use_only("prevalence", "population")
    parts = by_name(table, _parts(table) or "region")
    regions = [_region(table, name, rows) for name, rows in parts.items()]
    for whole in [region for region in regions if _is_sum_of_others(region, regions)][:1]:
        regions.remove(whole)
        message = _("“{name}” is taken as a total and left out.")
        table.warnings.append(message.format(name=whole.name))
    given = sorted({year for region in regions for year in region.years})
    latest = max(regions, key=lambda region: region.years[0])
    earliest = min(regions, key=lambda region: region.years[-1])
    years = [year for year in given if latest.years[0] <= year <= earliest.years[-1]]
    if not years:
        cause = _("“{name}” ends in {year}, before “{other}” begins; check their spelling").format(
            name=quoted(earliest.name), year=earliest.years[-1], other=quoted(latest.name)
        )
        raise table.error(parts[earliest.name][-1], "year", cause)

    warnings = list(table.warnings)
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
        warnings=tuple(warnings),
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


def _region(table: Records, name: str, records: list[Record]) -> Region:
    def population(record: Record, role: str) -> float:
        people = table.people(record, role)
        if people == 0:
            raise table.error(record, role, _("a region's population cannot be zero"))
        return people

    prevalence = by_year(table, records, "prevalence", table.percent)
    people = by_year(table, records, "population", population)
    for role, points in (("prevalence", prevalence), ("population", people)):
        if not points:
            cause = _("“{name}” has no value in this column").format(name=quoted(name))
            raise table.error(records[0], role, cause)
    if gaps := prevalence.keys() - people.keys():
        message = _("{region}: the population in {years} is taken from the nearest years given.")
        table.warnings.append(message.format(region=quoted(name), years=format_years(gaps)))
    filled = np.interp(list(prevalence), list(people), list(people.values()))
    return Region(name, tuple(prevalence), tuple(prevalence.values()), tuple(filled.tolist()))
