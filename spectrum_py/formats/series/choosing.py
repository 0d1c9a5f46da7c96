"""Choosing among a file's series and countries. What two could equally be is asked."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

from spectrum_py.errors import InputError
from spectrum_py.formats.io.reading import quoted
from spectrum_py.formats.series.labels import is_total
from spectrum_py.formats.series.series import Series
from spectrum_py.formats.series.table_file import TableFile, area_label
from spectrum_py.i18n import _


@dataclass(frozen=True)
class Choice:
    """The user's corrections to what was understood. Empty fields are left to the reader."""

    area: str = ""
    #: The index among the area's series.
    column: int | None = None
    unit: str = ""
    #: What the figures are to be used as: an input's name, or a grid's row.
    target: str = ""


def series_for(
    file: TableFile, country: str | None, chosen: str = ""
) -> tuple[str, list[Series], list[str]]:
    """The area to read, its series, and any warning of another country. Raises InputError."""
    areas = file.areas
    area = chosen or (country if country in areas else "")
    if not area and len(areas) > 1:
        cause = (
            _("the file has {count} countries or areas, but not {country}")
            if country
            else _("the file has {count} countries or areas, and the projection names no country")
        )
        raise InputError(cause.format(count=len(areas), country=area_label(country or "")))
    area = area or "".join(areas)
    if found := file.series(area):
        return area, found, [*file.warnings, *another_country(area, country)]
    if area:
        raise InputError(
            _("the file has no figures for {country}").format(country=area_label(area))
        )
    raise InputError(
        _(
            "no table was found. It needs years, down a column or along a row, with figures beside "
            "them; a template shows how"
        )
    )


def another_country(area: str, country: str | None) -> list[str]:
    if not area or not country or area == country:
        return []
    message = _("The file is for {theirs}, but the projection is for {ours}.")
    return [message.format(theirs=quoted(area_label(area)), ours=area_label(country))]


def national(found: Sequence[Series]) -> list[Series]:
    """Without the regions, where there are several."""
    if len({series.region for series in found}) == 1:
        return list(found)
    return [series for series in found if not series.region or is_total(series.region)]


def best(
    found: Sequence[Series],
    indicator: str,
    unit: str = "",
    sex: str = "both",
    ages: Sequence[str] = (),
) -> Series | None:
    """The general population's national series, for the first of `ages` that there is.

    `unit` is `percent` or `people`. Raises InputError if two fit equally and disagree.
    """
    fitting = [
        series
        for series in national([s for s in found if s.indicator == indicator and s.has()])
        if (series.sex, series.group) == (sex, "")
        and (not ages or series.age in ages)
        and (not unit or series.unit == unit)
    ]
    return first_by(fitting, lambda series: ages.index(series.age) if ages else 0)


def first_by(found: Iterable[Series], distance: Callable[[Series], float]) -> Series | None:
    """Among the nearest, the one whose labels say least else. Raises InputError on a tie."""

    def rank(series: Series) -> tuple[float, bool, bool]:
        return (
            distance(series),
            bool(series.meaning.rest) and not series.meaning.total,
            not series.area,
        )

    ranked = sorted(found, key=rank)
    tied = [series for series in ranked if rank(series) == rank(ranked[0])]
    return joined(tied) if tied else None


def joined(tied: Sequence[Series]) -> Series:
    """Series that say the same, or that continue one another, as one."""
    first, *others = tied
    for other in others:
        if other.sheet is first.sheet and (other.meaning, other.doubt) == (
            first.meaning,
            first.doubt,
        ):
            bounds = first.entries.keys() | other.entries.keys()
            entries = {
                b: first.entries.get(b, []) + other.entries.get(b, []) for b in sorted(bounds)
            }
            if first.stated_unit == other.stated_unit and not first.years & other.years:
                first = replace(first, entries=entries)
                continue
        ours, theirs = (series.read(usual=first.written_unit).values for series in (first, other))
        if ours.items() < theirs.items():
            first = other
        elif not theirs.items() <= ours.items():
            cause = _("“{second}” here and “{first}” at {place} could both be meant; keep only one")
            names = {"second": quoted(other.label), "first": quoted(first.label)}
            raise other.error(cause.format(place=first.place, **names))
    return first
