"""The CD4 method's defaults, by region. docs/methods/cd4-defaults.md gives each source in full.

Most figures are rounded from Spectrum's default data, which Avenir Health publishes under the
MIT licence in AvenirHealth-org/SpectrumWebDefaultData.
"""

from typing import Any

from spectrum_py.i18n import N_, _
from spectrum_py.projection.declaration import ProjectionView
from spectrum_py.projection.defaults.cd4 import adults, child_art, children, mothers
from spectrum_py.projection.defaults.cd4.regions import Region, region_for
from spectrum_py.projection.defaults.cd4.tables import every_year

#: A source note, translated, to the values of the inputs that it covers.
BySource = dict[str, dict[str, Any]]

_PUBLISHED = N_("Default ({region}): Spectrum's published rates, Avenir Health, AM_Global_V7.")
_IN_FILES = N_("Default ({region}): as in public Spectrum 6 files, the same in every region.")
_COUNTRY = N_("Default ({region}): this country's, from Spectrum's published EasyAIM data.")
_REGIONAL = N_("Default ({region}): the median of countries in Spectrum's published EasyAIM data.")
_UNADJUSTED = N_("Default ({region}): no adjustment, until it is fitted to antenatal data.")


def region_name(projection: ProjectionView) -> str:
    """The region whose defaults `projection` takes, in the current language."""
    return _(_region(projection).value)


def natural_history(projection: ProjectionView) -> BySource:
    """Every rate of the Advanced tab."""
    region, years, country = _region(projection), projection.years, projection.country
    by_note = {
        _PUBLISHED: {
            **adults.published(region, years),
            **mothers.published(region, years),
            **children.published(),
            **child_art.published(region, years),
        },
        _IN_FILES: {
            "cd4_art_priority": 20,
            "cd4_untreated_mortality": "falls",
            "cd4_after_dropout": "higher",
            **mothers.from_spectrum_files(),
            **children.from_spectrum_files(),
        },
        _COUNTRY if country in mothers.COUNTRIES else _UNADJUSTED: {
            "cd4_fertility_factor": mothers.fertility_factor(country)
        },
    }
    return _naming_the_region(by_note, projection)


def mother_and_child_care(projection: ProjectionView) -> BySource:
    """Breastfeeding, and how many mothers stay on ARVs."""
    years, country = projection.years, projection.country
    weaned = mothers.not_breastfeeding(country, _region(projection))
    by_note: BySource = {
        _COUNTRY if country in mothers.COUNTRIES else _REGIONAL: {
            "cd4_not_breastfeeding": every_year(weaned, years)
        },
        _IN_FILES: {"cd4_pmtct_retention": 80, "cd4_pmtct_dropout": every_year((1.2, 0.7), years)},
    }
    return _naming_the_region(by_note, projection)


def values_in(by_source: BySource) -> dict[str, Any]:
    return {name: value for values in by_source.values() for name, value in values.items()}


def notes_in(by_source: BySource) -> dict[str, str]:
    return {name: note for note, values in by_source.items() for name in values}


def _region(projection: ProjectionView) -> Region:
    return region_for(projection.country, projection["epidemic"])


def _naming_the_region(by_note: BySource, projection: ProjectionView) -> BySource:
    region = region_name(projection)
    return {_(note).format(region=region): values for note, values in by_note.items()}
