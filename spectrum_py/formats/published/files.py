"""Telling what kind of data file a user gave, and taking one country's part of it."""

from dataclasses import dataclass, field
from pathlib import Path

from spectrum_py.demography.countries import Country, country_by_number, country_named
from spectrum_py.errors import InputError
from spectrum_py.formats.curves.curve_files import CurveSource
from spectrum_py.formats.io.reading import FilePath, prefix_errors, quoted, read_bytes
from spectrum_py.formats.published import country_defaults, template, upd
from spectrum_py.formats.published.tables import read_published
from spectrum_py.formats.series import TableFile
from spectrum_py.formats.series.choosing import series_for
from spectrum_py.formats.series.table_file import area_label
from spectrum_py.i18n import _
from spectrum_py.scenarios.published import Published


@dataclass(frozen=True)
class Contents:
    """What one file gives a country."""

    name: str
    published: Published = field(default_factory=Published)
    demography: upd.Upd | None = None
    #: A file that the reader of curves takes whole: EPP's, or a table of regions or risk groups.
    curve: CurveSource | None = None
    warnings: tuple[str, ...] = ()


class DataFile:
    """It is parsed once, for any number of countries. Raises InputError, with the file's name."""

    def __init__(self, path: FilePath) -> None:
        self.name = Path(path).name
        #: The country that the file is for, as it names it, unless it is a table.
        self._named = ""
        self._source: CurveSource | None = None
        with prefix_errors(self.name):
            data = read_bytes(path)
            if Path(path).suffix.lower() in (".pjnz", ".spectrum"):
                raise InputError(_("it is a whole projection. Open it instead"))
            if upd.is_upd(data) or Path(path).suffix.lower() == ".upd":
                demography = upd.read_upd(data)
                self._named, self._contents = (
                    demography.country,
                    Contents(self.name, demography=demography),
                )
                return
            if country_defaults.is_country_defaults(data) or Path(path).suffix.lower() == ".json":
                note = _("Spectrum's country defaults (Avenir Health), from {file}.")
                number, published = country_defaults.read_country_defaults(
                    data, note.format(file=self.name)
                )
                country = country_by_number(number)
                self._named = country.name if country else str(number)
                self._contents = Contents(self.name, published)
                return
        self._source = CurveSource(path)

    def contents(self, country: Country) -> Contents:
        with prefix_errors(self.name):
            if self._source is None:
                return self._checked_for(country)
            if self._source.tables is None:
                return Contents(self.name, curve=self._source)
            return self._from_tables(self._source.tables, country)

    def _checked_for(self, country: Country) -> Contents:
        """A name that is not known may be a province's."""
        if country_named(self._named) not in (None, country) or self._named.isdecimal():
            raise _another_country(self._named, country)
        return self._contents

    def _from_tables(self, tables: TableFile, country: Country) -> Contents:
        source = _("From {file}.").format(file=self.name)
        if found := template.find_template(tables.sheets):
            published = template.read_template(*found, source)
            if not (published.figures or published.inputs):
                raise InputError(_("the template has no figures yet"))
            return Contents(self.name, published)
        if len(tables.countries) == 1 and country.iso3 not in tables.countries:
            raise _another_country(area_label(tables.countries[0]), country)
        _area, series, warnings = series_for(tables, country.iso3)
        curves = [each for each in series if each.indicator == "prevalence"]
        if len({each.region for each in curves}) > 1 or (
            curves and all(each.group for each in curves)
        ):
            return Contents(self.name, curve=self._source)
        published, more = read_published(series, source)
        if not (published.figures or published.inputs):
            message = _(
                "it has no prevalence, incidence, ART or PMTCT for {country}. If it does, name "
                "them in its headings"
            )
            raise InputError(message.format(country=country.label))
        return Contents(self.name, published, warnings=(*warnings, *more))


def _another_country(named: str, country: Country) -> InputError:
    message = _("The file is for {theirs}, but the projection is for {ours}.")
    return InputError(message.format(theirs=quoted(named), ours=country.label))
