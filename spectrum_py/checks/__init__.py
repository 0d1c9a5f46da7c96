"""What a finished run is checked for. Private.

A check that needs a method's inner workings is declared in that method. See `notices`.
"""

from collections.abc import Iterator

from spectrum_py.checks import (
    antenatal,
    cascade,
    defaults,
    demography,
    epidemic,
    incidence,
    last_round,
    programmes,
    surveys,
)
from spectrum_py.checks.defaults import cautions
from spectrum_py.checks.fit import FIT_TAB, against_the_fit, fit_warnings
from spectrum_py.demography.migration_effect import migration_warnings
from spectrum_py.i18n import _
from spectrum_py.notices import Notice
from spectrum_py.projection.inputs import find_tab
from spectrum_py.results import Outcome, Results

__all__ = ["cautions", "of_run", "where_to_mend"]

_OF_AN_EPIDEMIC = (
    against_the_fit,
    programmes.missing_programmes,
    programmes.above_need,
    epidemic.flat_prevalence,
    epidemic.jumps,
    incidence.impossible_incidence,
    cascade.knowledge,
    cascade.suppression,
    antenatal.against_antenatal_testing,
    last_round.revisions,
    defaults.in_epidemic,
)


def of_run(results: Results, outcome: Outcome) -> Iterator[str]:
    projection = results.projection
    yield from defaults.in_demography(projection)
    yield from outcome.warnings
    yield from fit_warnings(projection)
    yield from demography.against_the_un(results, outcome)
    yield from migration_warnings(projection, outcome)
    if projection["aim"] and outcome.hiv_population.any():
        yield from surveys.against_surveys(projection, outcome)
        for check in _OF_AN_EPIDEMIC:
            yield from check(results)


def where_to_mend(notice: Notice) -> str:
    """Such as `Epidemiology › Adult ART`, or nothing."""
    if notice.tab == FIT_TAB:
        return _("Fit the curve")
    return " › ".join(_(part.label) for part in find_tab(notice.tab) or ())
