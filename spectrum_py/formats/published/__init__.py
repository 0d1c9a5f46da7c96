"""Starting a projection from data files: `new --data`, and the New projection dialog.

`files` tells their kinds apart. `scenarios.published` turns their figures into inputs.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import reduce

from spectrum_py import scenarios
from spectrum_py.demography.countries import Country, with_un_data
from spectrum_py.errors import InputError
from spectrum_py.formats.io.reading import prefix_errors
from spectrum_py.formats.published import summary
from spectrum_py.formats.published.files import Contents, DataFile
from spectrum_py.formats.published.upd import with_upd
from spectrum_py.i18n import _
from spectrum_py.projection import Projection
from spectrum_py.projection.attachments import ImportReport
from spectrum_py.projection.curves import entered_points
from spectrum_py.projection.model import LATEST_YEAR, check_years
from spectrum_py.scenarios.published import Published, with_published

__all__ = ["DataFile", "from_data", "type_of_epidemic"]

#: The projection is first made over at least these years, so that it holds the whole epidemic.
_WHOLE_EPIDEMIC = (1970, 2030)
#: An epidemic whose prevalence ever reached this percentage is taken as generalised.
_GENERALISED_FROM = 1.0


def from_data(
    files: Sequence[DataFile],
    country: Country,
    years: tuple[int, int],
    *,
    variant: str = "medium",
    method: str = "cd4",
    epidemic: str | None = None,
    own_inputs: Callable[[Projection], Projection] = lambda projection: projection,
) -> Projection:
    """Raises InputError. A curve that `own_inputs` enters is used in place of the files'."""
    check_years(*years)
    contents = [file.contents(country) for file in files]
    published = reduce(Published.updated, (each.published for each in contents), Published())
    last_year = min(max(years[1], _WHOLE_EPIDEMIC[1], published.last_year + 2), LATEST_YEAR)
    projection = _demography(
        contents, country, min(years[0], _WHOLE_EPIDEMIC[0]), last_year, variant
    )

    warnings = [line for each in contents for line in each.warnings]
    for source in filter(None, (each.curve for each in contents)):
        curve = source.read(projection)
        projection = curve.apply()
        warnings += curve.given.warnings
    projection = own_inputs(projection)
    warnings += projection.report.warnings if projection.report else ()
    if entered_points(projection, "prevalence") or entered_points(projection, "incidence"):
        published = published.without_curve()
    elif not published.has_curve and (published.figures or published.inputs):
        message = _(
            "The data have programmes, but no prevalence or incidence, for {country}. Add a file "
            "that has one of them."
        )
        raise InputError(message.format(country=country.label))

    projection = projection.with_values(
        epidemic=epidemic or type_of_epidemic(projection, published)
    )
    names = ", ".join(each.name for each in contents)
    with prefix_errors(names):
        projection = with_published(projection, published)
    report = ImportReport(
        _("From {file}.").format(file=names),
        tuple(f"{each.name}: {subject}" for each in contents for subject in summary.subjects(each)),
        tuple(summary.still_missing(projection)),
        tuple(dict.fromkeys([*summary.doubts(projection, published), *warnings])),
    )
    if method != "cd4":
        projection = scenarios.ready_to_run(projection, method)
    return replace(scenarios.change_years(projection, *years), report=report)


def _demography(
    contents: Sequence[Contents], country: Country, first_year: int, last_year: int, variant: str
) -> Projection:
    own = [(each.name, each.demography) for each in contents if each.demography]
    if not own:
        return scenarios.create(
            country.label, first_year, last_year, with_un_data(country), variant
        )
    name, upd = own[-1]
    note = _("United Nations, World Population Prospects {revision}, from {file}.")
    with prefix_errors(name):
        blank = scenarios.without_demography(country.label, first_year, last_year, country)
        return with_upd(blank, upd, note.format(revision=upd.revision, file=name))


def type_of_epidemic(projection: Projection, published: Published | None = None) -> str:
    """Without prevalence, it is taken as ten times the highest incidence."""
    peaks = []
    for name, factor in (("prevalence", 1), ("incidence", 10)):
        reported = published.figures.get(name) if published else None
        if points := reported.values if reported else entered_points(projection, name):
            peaks.append(factor * max(points.values()))
    return "concentrated" if peaks and peaks[0] < _GENERALISED_FROM else "generalised"
