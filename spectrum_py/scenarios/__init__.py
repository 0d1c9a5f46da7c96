"""Making a projection, and making one projection from another. Private."""

from spectrum_py.scenarios.builder import READY_MADE, baseline_of, protected_pmtct, with_changes
from spectrum_py.scenarios.creation import (
    create,
    duplicate,
    ready_to_run,
    with_easyproj,
    with_marriage_figures,
    with_mortality_pattern,
    with_regional_start,
    without_aids,
    without_demography,
)
from spectrum_py.scenarios.mortality import with_mortality_matched
from spectrum_py.scenarios.year_change import change_years

__all__ = [
    "READY_MADE",
    "baseline_of",
    "change_years",
    "create",
    "duplicate",
    "protected_pmtct",
    "ready_to_run",
    "with_changes",
    "with_easyproj",
    "with_marriage_figures",
    "with_mortality_matched",
    "with_mortality_pattern",
    "with_regional_start",
    "without_aids",
    "without_demography",
]
