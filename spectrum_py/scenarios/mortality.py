"""Taking a projection's own AIDS deaths out of the UN's mortality."""

from dataclasses import replace

from spectrum_py import engine
from spectrum_py.demography.countries import find_country, with_un_data
from spectrum_py.demography.easyproj import credited
from spectrum_py.demography.without_aids import mortality_without_aids
from spectrum_py.errors import InputError
from spectrum_py.i18n import _
from spectrum_py.projection import Projection
from spectrum_py.results import Outcome


def with_mortality_matched(projection: Projection, outcome: Outcome | None = None) -> Projection:
    """Replace mortality without AIDS, so that deaths of all causes match the UN's.

    `outcome` saves a run, if the caller has one. Raises InputError without a country.
    """
    if projection.country is None:
        raise InputError(_("This projection has no country. Choose one with EasyProj."))
    iso3 = with_un_data(find_country(projection.country)).iso3
    outcome = outcome or engine.outcome(engine.on_method(projection, None))
    values = mortality_without_aids(iso3, outcome, projection.years)
    method = _("Death rates of every tenth year, less this projection's own AIDS deaths.")
    return replace(
        projection.with_values(**values),
        sources={
            **projection.sources,
            **dict.fromkeys(values, credited(iso3, method)),
        },
        shelved={name: years for name, years in projection.shelved.items() if name not in values},
    )
