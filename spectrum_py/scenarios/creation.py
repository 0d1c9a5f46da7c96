"""Starting a projection, and making one projection from another."""

from dataclasses import replace

import numpy as np

from spectrum_py import engine
from spectrum_py.demography.countries import Country, find_country
from spectrum_py.demography.easyproj import easyproj, source_notes
from spectrum_py.errors import InputError
from spectrum_py.i18n import _
from spectrum_py.indicators.group_sums import GroupSums
from spectrum_py.projection import Projection
from spectrum_py.projection.curves import entered_points
from spectrum_py.projection.defaults.aim_manual import EPIDEMIC_START, MARRIAGE
from spectrum_py.projection.inputs.epidemic import driving_curve
from spectrum_py.scenarios.mortality import with_mortality_matched


def create(
    title: str,
    first_year: int,
    last_year: int,
    country: Country | str | None = None,
    variant: str = "medium",
    aim: bool = True,
) -> Projection:
    """A new projection: a country's from EasyProj, or with no country, one to be filled in."""
    if country is None:
        return Projection._build(title, first_year, last_year, {"aim": aim})
    found = _country(country)
    projection = without_demography(title, first_year, last_year, found).with_values(aim=aim)
    return with_easyproj(projection, found, variant)


def without_demography(title: str, first_year: int, last_year: int, country: Country) -> Projection:
    """A new projection with the country's defaults for HIV, whose demography is still to come."""
    projection = Projection._build(title, first_year, last_year, {}, country=country.iso3)
    projection = with_regional_start(projection, country.region)
    return with_marriage_figures(projection, country) if country.iso3 in MARRIAGE else projection


def ready_to_run(projection: Projection, method: str) -> Projection:
    """A new projection on `method`, with any AIDS deaths taken out of EasyProj's mortality."""
    projection = engine.on_method(projection, method)
    curve = entered_points(projection, driving_curve(projection))
    has_hiv = projection["aim"] and any(curve.values())
    return with_mortality_matched(projection) if has_hiv and projection.variant else projection


def with_easyproj(
    projection: Projection, country: Country | str, variant: str = "medium"
) -> Projection:
    """Replace the whole demography by the UN's. The HIV inputs stay as they are."""
    iso3 = _country(country).iso3
    values = easyproj(iso3, projection.first_year, projection.last_year, variant)
    notes = source_notes(iso3, variant)
    return replace(
        projection.with_values(**values),
        country=iso3,
        variant=variant,
        sources={**projection.sources, **notes},
        shelved={name: years for name, years in projection.shelved.items() if name not in values},
    )


def with_regional_start(projection: Projection, region: str) -> Projection:
    """Take the epidemic's first year from the manual's table of regions."""
    note = _("AIM 4 manual, table 1 (UNAIDS and WHO, 1996): {region}.").format(region=_(region))
    started = projection.with_values(epidemic_start=EPIDEMIC_START[region])
    return started.with_source("epidemic_start", note)


def with_mortality_pattern(projection: Projection, country: Country | str) -> Projection:
    """Borrow a country's age pattern of mortality. Life expectancy still sets the level."""
    name, iso3 = "mortality_pattern", _country(country).iso3
    pattern = easyproj(iso3, projection.first_year, projection.last_year)[name]
    borrowed = projection.with_values(mortality_pattern=pattern)
    shelved = {key: years for key, years in projection.shelved.items() if key != name}
    return replace(borrowed.with_source(name, source_notes(iso3)[name]), shelved=shelved)


def with_marriage_figures(projection: Projection, country: Country | str) -> Projection:
    """Take a country's row of the manual's DHS table. A figure that it lacks is left as it is."""
    found = _country(country)
    if found.iso3 not in MARRIAGE:
        message = _("The DHS marriage table has no row for {country}.")
        raise InputError(message.format(country=found.label))
    survey, never_married, monogamous = MARRIAGE[found.iso3]
    note = _("Demographic and Health Survey, {country} {year} (AIM 4 manual, table 6).")
    for name, value in {"never_married": never_married, "monogamous": monogamous}.items():
        if value is not None:
            projection = projection.with_values(**{name: value}).with_source(
                name, note.format(country=found.label, year=survey)
            )
    return projection


def duplicate(projection: Projection, title: str) -> Projection:
    """A copy to edit. It keeps an imported file's cautions, but not Spectrum's stored results."""
    return replace(projection.with_title(title), stored=None)


def without_aids(projection: Projection) -> Projection:
    """A copy with the same demography and no HIV."""
    title = _("{title} without AIDS").format(title=projection.title)
    copy = replace(duplicate(projection, title), report=None)
    return _with_tb_scale_fixed(copy).with_values(aim=False)


def _with_tb_scale_fixed(projection: Projection) -> Projection:
    """The country's TB cases include those due to HIV. Keep the scale that they give."""
    if projection._is_default("tb_country_cases") or not projection["aim"]:
        return projection
    ready = engine.on_method(projection, None)
    scale = GroupSums(ready, engine.outcome(ready)).tb_cases.scale[:, 0]
    return projection.with_values(tb_incidence=np.minimum(projection["tb_incidence"] * scale, 1000))


def _country(country: Country | str) -> Country:
    return country if isinstance(country, Country) else find_country(country)
