"""Reading a prevalence file of any kind, saying what was understood, and applying it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from pathlib import Path

from spectrum_py.demography.countries import country_by_code, country_named
from spectrum_py.formats.curves.curve_tables import read_national
from spectrum_py.formats.curves.epp import is_epp, read_epp
from spectrum_py.formats.curves.given_curves import GivenCurves, start_of
from spectrum_py.formats.curves.regional_tables import SIZES, read_regional
from spectrum_py.formats.curves.risk_groups import is_workbook, read_workbook
from spectrum_py.formats.curves.workbook_curve import workbook_curve
from spectrum_py.formats.io.reading import FilePath, decode, prefix_errors, quoted, read_bytes
from spectrum_py.formats.series.choosing import Choice, another_country, national, series_for
from spectrum_py.formats.series.series import Series
from spectrum_py.formats.series.table_file import TableFile, area_label
from spectrum_py.formats.spreadsheets.figures import numbers_in
from spectrum_py.formats.spreadsheets.numbers import is_number, parse_number
from spectrum_py.formats.spreadsheets.sheets import (
    SHEET_SIZE_LIMIT,
    as_text,
    is_office_file,
    read_sheets,
)
from spectrum_py.i18n import N_, _, format_exact, format_number, format_years
from spectrum_py.projection import Projection
from spectrum_py.projection.curves import entered_points, with_points
from spectrum_py.projection.inputs.epidemic import CURVES, driving_curve

_KINDS = {
    "spt": N_("EPP curves, from {file}."),
    "spu": N_("EPP posterior draws, from {file}."),
    "national": N_("National table, from {file}."),
    "regional": N_("Regional table, from {file}."),
    "workbook": N_("Curve fitted to a Workbook, from {file}."),
}
_BOUNDS = ("curve_low", "curve_high")


@dataclass(frozen=True, eq=False)
class CurveFile:
    """A file's curves, read for one projection. Nothing changes until `apply`."""

    name: str
    #: `spt`, `spu`, `national`, `regional` or `workbook`.
    kind: str
    given: GivenCurves
    projection: Projection

    @property
    def _keeps_curve(self) -> bool:
        """Draws vary the projection's own curve, and supply one only where none is entered."""
        own = entered_points(self.projection, driving_curve(self.projection))
        return self.given.draws is not None and bool(own)

    @property
    def _source(self) -> str:
        return _(_KINDS[self.kind]).format(file=self.name)

    def apply(self) -> Projection:
        """The projection with the file's curves, regions and draws."""
        projection, given = self.projection, self.given
        if given.draws:
            projection = replace(projection, curve_draws=given.draws)
        if self._keeps_curve:
            return projection
        changes: dict[str, object] = {
            "driver": "prevalence" if "prevalence" in given.curves else "incidence",
            "cd4_driver": "incidence" if "incidence" in given.curves else "prevalence",
        }
        for name, points in given.curves.items():
            projection = with_points(projection, name, points).with_source(name, self._source)
        if start := start_of(next(iter(given.curves.values()))):
            changes["epidemic_start"] = start
        if given.includes_art is not None:
            changes["prevalence_includes_art"] = given.includes_art
        projection = replace(projection, regions=given.regions).with_values(**changes)
        # The old bounds were those of the old curve.
        bounds = given.bounds.get(driving_curve(projection), ({}, {}))
        for name, points in zip(_BOUNDS, bounds, strict=True):
            projection = with_points(projection, name, points)
            projection = projection.with_source(name, self._source if points else "")
        return projection

    @property
    def summary(self) -> tuple[str, ...]:
        """What was understood, a sentence a line."""
        given = self.given
        lines = [self._source]
        if given.country:
            lines.append(_("Country: {name}.").format(name=quoted(given.country)))
        for name, points in given.curves.items():
            peak = max(points, key=points.__getitem__)
            lines.append(
                _("{curve} for {years}, highest in {year} at {value}%.").format(
                    curve=_(CURVES[name]),
                    years=format_years(points),
                    year=peak,
                    value=format_number(points[peak], 2),
                )
            )
        if given.regions:
            names = ", ".join(quoted(region.name) for region in given.regions)
            lines.append(_("Regions or sub-populations: {names}.").format(names=names))
        lines += given.notes
        if given.bounds:
            lines.append(_("The low and high bounds are kept for the ranges."))
        if given.draws:
            lines.append(
                _("{curves} curves represent {draws} draws, and give the ranges.").format(
                    curves=format_number(len(given.draws.weights)),
                    draws=format_exact(given.draws.weights.sum()),
                )
            )
            lines.append(
                _("The projection's own curve stays the central estimate.")
                if self._keeps_curve
                else _("The projection has no curve yet, so it takes the file's median.")
            )
        if given.includes_art and not self._keeps_curve:
            lines.append(_("This prevalence already includes the effect of ART."))
        return tuple(lines)

    @property
    def warnings(self) -> tuple[str, ...]:
        """What the user should check before accepting."""
        given, projection = self.given, self.projection
        lines = list(given.warnings)
        if self._keeps_curve:
            return tuple(lines)
        if not any(year in projection.years for points in given.curves.values() for year in points):
            lines.append(_("None of the file's years is in the projection."))
        if given.key_populations and projection["epidemic"] == "generalised":
            lines.append(
                _("The file has key populations, but the type of epidemic is generalised.")
            )
        if projection.regions and not given.regions:
            lines.append(_("The regions of the old curve are removed."))
        if not given.bounds and any(entered_points(projection, name) for name in _BOUNDS):
            lines.append(_("The bounds of the old curve are removed."))
        return tuple(lines)


def _code_of(name: str) -> str:
    """A name that is not known may be a province's, or another spelling."""
    country = country_named(name) or country_by_code(name)
    return country.iso3 if country else ""


class CurveSource:
    """A file that is parsed once, and can be read again with the user's corrections."""

    def __init__(self, path: FilePath) -> None:
        """An .SPT, an .SPU, or a spreadsheet in any layout. Raises InputError."""
        self.name = Path(path).name
        self.tables: TableFile | None = None
        with prefix_errors(self.name):
            data = read_bytes(path, SHEET_SIZE_LIMIT)
            text = "" if is_office_file(data) else decode(data)
            if Path(path).suffix.lower() in (".spt", ".spu") or is_epp(text):
                self._epp = read_epp(text, self.name)
            else:
                self.tables = TableFile(read_sheets(data), self.name)

    def read(self, projection: Projection, choice: Choice | None = None) -> CurveFile:
        """Raises InputError, with the cell and the cause, for what stays ambiguous."""
        if self.tables is None:
            warnings = another_country(_code_of(self._epp.country), projection.country)
            given = replace(self._epp, warnings=(*self._epp.warnings, *warnings))
            return CurveFile(self.name, "spu" if given.draws else "spt", given, projection)
        with prefix_errors(self.name):
            return self._from_tables(self.tables, projection, choice or Choice())

    def _from_tables(self, tables: TableFile, projection: Projection, choice: Choice) -> CurveFile:
        area, found, warnings = series_for(tables, projection.country, choice.area)
        kind = _layout_of(found) if choice.column is None else "national"
        if kind == "workbook":
            given = workbook_curve(
                read_workbook(found, choice.unit),
                projection,
                lambda fitted: CurveFile(self.name, kind, fitted, projection).apply(),
            )
        elif kind == "regional":
            given = read_regional(found, choice.unit)
        else:
            given = read_national(found, choice)
        if not choice.unit and _may_be_proportions(given, projection) and not _passes_one(tables):
            warnings.append(
                _(
                    "Prevalence never passes 1%, yet the epidemic is generalised. If 0.145 means "
                    "14.5%, the unit is a proportion: choose it, or write it in the heading."
                )
            )
        given = replace(
            given,
            country=area_label(area),
            choice=replace(given.choice, area=area),
            warnings=(*warnings, *given.warnings),
        )
        return CurveFile(self.name, kind, given, projection)


def _layout_of(found: list[Series]) -> str:
    if is_workbook(found):
        return "workbook"
    if (
        len({s.region.casefold() for s in found if s.indicator in ("prevalence", *SIZES)} - {""})
        < 2
    ):
        return "national"
    has_sizes = any(series.indicator in SIZES for series in found)
    return "national" if national(found) and not has_sizes else "regional"


def _may_be_proportions(given: GivenCurves, projection: Projection) -> bool:
    peak = max(given.curves.get("prevalence", {}).values(), default=0)
    as_written = not given.observed and given.choice.unit in ("", "percent")
    return as_written and 0 < peak <= 1 and projection["epidemic"] == "generalised"


def _passes_one(tables: TableFile) -> bool:
    """Another country's prevalence can show that the table is in percent."""
    found = (
        s for area in tables.countries for s in tables.series(area) if s.indicator == "prevalence"
    )
    numbers = (n for s in found for cell in s.cells() for n in numbers_in(cell) or [cell])
    return any(is_number(n) and parse_number(as_text(n), count=False) > 1 for n in numbers)


def read_curve_file(path: FilePath, projection: Projection) -> CurveFile:
    """A file's curves as the reader understands them. Raises InputError."""
    return CurveSource(path).read(projection)
