"""What a finished run is checked for. Private.

A check that needs a method's inner workings is declared in that method. See `notices`.
"""

from collections.abc import Iterator

from spectrum_py.checks.defaults import cautions
from spectrum_py.checks.programmes import treatment_warnings
from spectrum_py.demography.migration_effect import migration_warnings
from spectrum_py.i18n import _
from spectrum_py.notices import Notice
from spectrum_py.projection.inputs import find_tab
from spectrum_py.results import Outcome, Results

__all__ = ["cautions", "of_run", "treatment_warnings", "where_to_mend"]


def of_run(results: Results, outcome: Outcome) -> Iterator[str]:
    yield from outcome.warnings
    yield from migration_warnings(results.projection, outcome)
    yield from treatment_warnings(results)


def where_to_mend(notice: Notice) -> str:
    """Such as `Epidemiology › Adult ART`, or nothing."""
    return " › ".join(_(part.label) for part in find_tab(notice.tab) or ())
