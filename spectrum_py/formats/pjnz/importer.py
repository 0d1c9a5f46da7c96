"""A PJNZ file as a projection, with a report of what was taken and what was not."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from spectrum_py.demography.countries import country_by_number
from spectrum_py.errors import InputError
from spectrum_py.formats.curves.epp import read_epp
from spectrum_py.formats.curves.given_curves import GivenCurves
from spectrum_py.formats.io.reading import FilePath, decode, prefix_errors, quoted
from spectrum_py.formats.pjnz import classic_inputs, demography, stored, testing
from spectrum_py.formats.pjnz.cd4_import import with_cd4_inputs
from spectrum_py.formats.pjnz.container import Container
from spectrum_py.formats.pjnz.dp import TaggedFile
from spectrum_py.formats.pjnz.off_art import as_written_back
from spectrum_py.formats.pjnz.surveys import read_age_surveys, read_surveillance
from spectrum_py.i18n import N_, _, format_number
from spectrum_py.projection import INPUTS, Projection
from spectrum_py.projection.attachments import ImportReport, Region, StoredResults
from spectrum_py.projection.model import same
from spectrum_py.scenarios import with_marriage_figures

OLDEST_VERSION, FIRST_UNKNOWN_VERSION = 5.5, 6.5
#: In percent. Files that are read correctly differ by much less.
_POPULATION_GAP = 1.0

# How each part is read, its name, and what the report says once it is taken.
_CLASSIC_PARTS = (
    (
        classic_inputs.prevalence,
        N_("Adult prevalence"),
        N_("Prevalence at 15–49, as stored. The classic method uses slow progression."),
    ),
    (classic_inputs.epidemic, N_("Type of epidemic"), ""),
    (classic_inputs.patterns, N_("Age and sex"), N_("Incidence ratios by age and sex.")),
    (
        classic_inputs.adult_art,
        N_("Adult ART"),
        N_("Adults on ART, as stored. The classic method gives them 98% survival a year."),
    ),
    (
        classic_inputs.pmtct,
        N_("Mother-to-child"),
        N_(
            "PMTCT coverage, as stored. The classic method has only the regimens of 2005, so it "
            "overstates children's infections in later years."
        ),
    ),
    (classic_inputs.breastfeeding, N_("Usual length of breastfeeding"), ""),
    (
        classic_inputs.child_treatment,
        N_("Child treatment"),
        N_("Children on ART and cotrimoxazole, as stored."),
    ),
    (
        classic_inputs.fertility_ratio,
        N_("Fertility ratio"),
        N_("Fertility ratios by age, scaled to Spectrum's births to women with HIV."),
    ),
)
#: Spectrum's numbers for two of its modules.
_AIM, _GOALS = "4", "13"
_OTHER_MODULES = {
    ".hv": "Goals",
    ".rn": "Resource Needs",
    ".fp": "FamPlan",
    ".cs": "LiST",
    ".tb": "TIME",
}


def read_pjnz(path: FilePath) -> Projection:
    """Open a Spectrum file of version 5.5 to 6.4. Raises InputError."""
    name = Path(path).name
    with prefix_errors(name):
        return read_container(Container(path), name)


def read_container(container: Container, name: str) -> Projection:
    return _Import(container, name).finished()


def goals_of(container: Container) -> TaggedFile | None:
    """That module's file, where it ran."""
    ran = _GOALS in _modules(TaggedFile(container.read(".pjn") or b""))
    return TaggedFile(container.read(".hv") or b"") if ran else None


def _modules(pjn: TaggedFile) -> set[str]:
    listed = pjn.find("Projection Modules", (0,))
    return {row[0].strip() for row in listed.cells} if listed else set()


class _Import:
    """The projection so far, and the report's lines. Only the demography is required."""

    def __init__(self, container: Container, name: str) -> None:
        self.container, self.dp, self.name = container, container.dp, name
        self.taken = [_("Demography: base population, fertility, survival and migration.")]
        self.not_taken: list[str] = []
        self.warnings: list[str] = []
        self.modules: set[str] = set()
        self.source = _("From {file} (Spectrum {version}).").format(
            file=name, version=self.dp.version_text
        )
        values = demography.demography_inputs(self.dp)
        self.projection = Projection._build(
            Path(name).stem, self.dp.first_year, self.dp.last_year, values
        ).with_values(orphan_method="deaths")
        self._note_sources(values)

    def finished(self) -> Projection:
        self._cautions()
        with self._part(_("Title and country")):
            self._title_and_country()
        with self._part(_("Population targets")):
            self._rescaling()
            self._check_demography()
        self._stored_results()
        without_aim = self.modules and _AIM not in self.modules
        if without_aim or not (self.dp.has("HIVBySingleAge") or self.dp.has("DistOfHIV")):
            self.not_taken.append(_("HIV: the file has demography alone."))
            return self._reported().with_values(aim=False)

        self.projection = self.projection.with_values(**classic_inputs.PRESETS)
        for read, label, line in _CLASSIC_PARTS:
            with self._part(_(label)):
                self._take(read(self.dp))
                self.taken += [_(line)] if line else []
        self._testing()
        self._epp()
        self._surveillance()
        self._what_is_left()
        return self._cd4_inputs()

    @contextmanager
    def _part(self, label: str) -> Iterator[None]:
        """A part that cannot be read is left out, and the user is warned."""
        try:
            yield
        except InputError as error:
            message = _("{part} could not be read, and is not taken: {cause}.")
            self.warnings.append(message.format(part=label, cause=str(error).rstrip(".")))

    def _reported(self) -> Projection:
        taken, not_taken, warnings = map(tuple, (self.taken, self.not_taken, self.warnings))
        report = ImportReport(self.source, taken, not_taken, warnings, self.container.fingerprint)
        return replace(self.projection, report=report)

    def _take(self, values: dict[str, Any]) -> None:
        self.projection = self.projection.with_values(**values)
        self._note_sources(values)

    def _note_sources(self, values: dict[str, Any]) -> None:
        for name in values:
            if INPUTS[name].is_array:
                self.projection = self.projection.with_source(name, self.source)

    def _cautions(self) -> None:
        if not OLDEST_VERSION <= self.dp.version < FIRST_UNKNOWN_VERSION:
            message = _("Spectrum {version} is outside versions 5.5 to 6.4. Check the inputs.")
            self.warnings.append(message.format(version=self.dp.version_text))
        with self._part("ProjectionValid"):
            if not self.dp.option("ProjectionValid", 1, (1, 2)):
                self.warnings.append(
                    _(
                        "The inputs were changed after Spectrum last ran, so the stored results "
                        "may be out of date. Display a result in Spectrum, then save."
                    )
                )

    def _title_and_country(self) -> None:
        data = self.container.read(".pjn")
        if data is None:
            raise InputError(_("the file contains no .PJN"))
        pjn = TaggedFile(data)
        self.modules = _modules(pjn)
        title = pjn.block("Projection Name", (0,)).text()
        self.projection = self.projection.with_title(title or self.projection.title)
        code = int(pjn.block("Projection Parameters", (0,)).number())
        if country := country_by_number(code):
            self.projection = replace(self.projection, country=country.iso3)
            with suppress(InputError):  # Most countries are not in the manual's table.
                self.projection = with_marriage_figures(self.projection, country)
        area = pjn.find("Projection Parameters - Subnational Region Name2", (0,))
        if area and len(area.raw) > 1 and (name := "".join(area.raw[1][3:4]).strip()):
            self.taken.append(_("A sub-national projection, for {area}.").format(area=quoted(name)))

    def _rescaling(self) -> None:
        if until := demography.rescaled_until(self.dp):
            self.projection = demography.with_rescaling_as_migration(
                self.projection, self.dp, until
            )
            line = _(
                "Spectrum rescaled the population to targets until {year}. The people added or "
                "removed are counted here as migrants."
            ).format(year=until)
            self.projection = self.projection.with_source("migration", f"{self.source} {line}")
            self.warnings.append(line)

    def _check_demography(self) -> None:
        year, gap = demography.widest_gap(self.projection, self.dp)
        if gap > _POPULATION_GAP:
            message = _(
                "The demographic inputs give a population {gap}% away from Spectrum's in {year}. "
                "The file may use an option that is not read here."
            )
            self.warnings.append(message.format(gap=format_number(gap, 1), year=year))

    def _stored_results(self) -> None:
        series: stored.Series = {}
        for tag, read in stored.READERS.items():
            with self._part(_("A stored result")):
                rows = read(self.dp) if self.dp.has(tag) else {}
                # All zeros mean that Spectrum did not calculate this result.
                if any(np.nansum(values) for values in rows.values()):
                    series |= rows
        series = stored.without_years_never_run(series)
        series = {key: values.round(6) for key, values in (series | stored.rates(series)).items()}
        results = StoredResults(self.dp.version_text, self.dp.first_year, series)
        self.projection = replace(self.projection, stored=results)
        self.taken.append(_("Spectrum's stored results, which can be laid over the charts."))

    def _cd4_inputs(self) -> Projection:
        before = projection = self._reported()
        with self._part(_("CD4 method")):
            projection = with_cd4_inputs(before, self.dp, goals_of(self.container))
        if projection is before:
            return self._reported()
        for name, value in projection.values.items():
            changed = INPUTS[name].is_array and not same(value, before[name])
            if changed and name not in projection.sources:
                projection = projection.with_source(name, self.source)
        if np.isnan(projection["prevalence"]).all():
            projection = projection.with_values(driver="incidence")
        return as_written_back(projection, self.container)

    def _testing(self) -> None:
        for label, read in testing.READERS.items():
            with self._part(_(label)):
                if values := read(self.dp):
                    self._take(values)
                    self.taken.append(f"{_(label)}.")

    def _epp_file(self, suffix: str) -> GivenCurves | None:
        data = self.container.read(suffix)
        return read_epp(decode(data), self.name) if data else None

    def _epp(self) -> None:
        with self._part(_("EPP's regions")):
            regions = self._regions_in_dp()
            # The .SPT has the full names of regions that are divided further.
            distinct = 0 < len({region.name for region in regions}) == len(regions)
            if not distinct and (curves := self._epp_file(".spt")):
                regions = curves.regions
            if len(regions) > 1:
                self.projection = replace(self.projection, regions=regions)
                names = ", ".join(quoted(region.name) for region in regions)
                self.taken.append(_("Regions or sub-populations: {names}.").format(names=names))
        with self._part(_("EPP's posterior draws")):
            if (curves := self._epp_file(".spu")) and curves.draws:
                self.projection = replace(self.projection, curve_draws=curves.draws)
                self.taken.append(_("EPP's posterior draws, for the ranges."))
                self.warnings += curves.warnings

    def _surveillance(self) -> None:
        with self._part(_("Surveillance data")):
            if groups := read_surveillance(self.container):
                self.projection = replace(self.projection, surveillance=groups)
                self.taken.append(_("The clinic and survey data of EPP's workset, for fitting."))
        with self._part(_("Surveys by age and sex")):
            if surveys := read_age_surveys(self.dp):
                self.projection = replace(self.projection, age_surveys=surveys)
                self.taken.append(_("Surveys of prevalence by age and sex."))

    def _regions_in_dp(self) -> tuple[Region, ...]:
        """Spectrum's copy of the .SPT that it last read."""
        names = self.dp.find("EPPEpiName")
        if not names or not names.cells:
            return ()
        years, count = self.dp.years, len(names.cells)
        prevalence = self.dp.block("EPPPrevData").table(len(years), count)
        people = self.dp.block("EPPPopData").table(len(years), count)
        regions = []
        for row in range(count):
            # A projection extended since EPP was run has no population in its last years.
            known = (people[row] > 0) & (prevalence[row] >= 0) & (prevalence[row] <= 100)
            if not known.any():
                return ()
            columns = (np.array(years), prevalence[row], people[row])
            regions.append(Region(names.text(row), *(tuple(c[known].tolist()) for c in columns)))
        return tuple(regions)

    def _what_is_left(self) -> None:
        self.not_taken += [
            _("The data and the fit of CSAVR."),
            _("Numbers of HIV tests, Shiny90's fit and Spectrum's own ranges."),
            _("TB, health-sector and orphan assumptions: the AIM 4 manual's are used."),
            _(
                "Spectrum's own orphan model. Orphans are counted from adult deaths, as it does, "
                "but can differ from its figures by a fifth or more."
            ),
        ]
        if modules := [name for end, name in _OTHER_MODULES.items() if self.container.has(end)]:
            self.not_taken.append(_("Other modules: {names}.").format(names=", ".join(modules)))
