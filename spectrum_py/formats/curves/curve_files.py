"""Reading a prevalence file of any kind, saying what was understood, and applying it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from pathlib import Path

from spectrum_py.demography.countries import find_country
from spectrum_py.errors import InputError
from spectrum_py.formats.curves.curve_tables import layout_of, read_national, read_regional
from spectrum_py.formats.curves.epp import is_epp, read_epp
from spectrum_py.formats.curves.given_curves import GivenCurves, start_of
from spectrum_py.formats.curves.risk_groups import read_workbook
from spectrum_py.formats.curves.workbook_curve import workbook_curve
from spectrum_py.formats.io.reading import FilePath, decode, prefix_errors, quoted, read_bytes
from spectrum_py.formats.spreadsheets.records import find_records
from spectrum_py.formats.spreadsheets.sheets import SHEET_SIZE_LIMIT, is_office_file, read_sheets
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
        return replace(projection, regions=given.regions).with_values(**changes)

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
        if _is_another_country(given.country, projection.country):
            lines.append(
                _("The file is for {theirs}, but the projection is for {ours}.").format(
                    theirs=quoted(given.country), ours=find_country(projection.country or "").label
                )
            )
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
        return tuple(lines)


def _is_another_country(name: str, iso3: str | None) -> bool:
    """A name that is not known may be a province's, or another spelling."""
    try:
        return bool(name and iso3) and find_country(name) != find_country(iso3 or "")
    except InputError:
        return False


def read_curve_file(path: FilePath, projection: Projection) -> CurveFile:
    """An .SPT, an .SPU, or a spreadsheet in any of the three layouts. Raises InputError."""
    name = Path(path).name
    with prefix_errors(name):
        data = read_bytes(path, SHEET_SIZE_LIMIT)
        named_epp = Path(path).suffix.lower() in (".spt", ".spu")
        text = "" if is_office_file(data) else decode(data)
        if named_epp or is_epp(text):
            given = read_epp(text, name)
            return CurveFile(name, "spu" if given.draws else "spt", given, projection)
        table = find_records(read_sheets(data))
        layout = layout_of(table)
        if layout == "workbook":
            given = workbook_curve(
                read_workbook(table),
                projection,
                lambda fitted: CurveFile(name, layout, fitted, projection).apply(),
            )
        else:
            given = read_regional(table) if layout == "regional" else read_national(table)
        return CurveFile(name, layout, given, projection)
