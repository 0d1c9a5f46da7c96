"""What a projection keeps of the fit that made its curve."""

from collections.abc import Mapping
from dataclasses import dataclass

from spectrum_py.ages import Array
from spectrum_py.projection.surveillance import Observation

#: A fit has converged when its weighted curves are worth this many independent ones.
CONVERGED_SIZE = 1000
DATA = "surveillance"
#: The fit depends on these and on the data. It also sets `incidence`.
FITTED_WITH = (
    *("cd4_art_number", "cd4_art_percent", "cd4_art_threshold", "cd4_art_dropout"),
    *("cd4_art_mortality", "cd4_art_mortality_trend", "cd4_art_priority", "cd4_after_dropout"),
    *("cd4_initial_stage", "cd4_progression", "cd4_mortality", "cd4_untreated_mortality"),
    *("cd4_fertility_by_age", "cd4_fertility_by_stage", "cd4_fertility_on_art"),
    *("cd4_art_percent_of", "cd4_art_stops_from", "cd4_art_allocation", "cd4_art_adjustment"),
    *("cd4_eligible_from", "cd4_eligible_share", "cd4_art_median_count", "cd4_art_start_rate"),
    *("cd4_art_infectiousness_reduction", "cd4_excess_mortality"),
    *("viral_load_tested", "viral_load_suppressed", "suppressed_percent"),
    *("incidence_ratios", "incidence_sex_ratio"),
)


@dataclass(frozen=True)
class Outlier:
    """A value that the fit does not explain."""

    kind: str
    name: str
    year: int
    percent: float
    expected: float

    @property
    def label(self) -> str:
        return Observation(self.kind, self.name, self.year, self.percent).label


@dataclass(frozen=True, eq=False)
class GroupFit:
    """In percent. A band is (3, year): the median, and its lower and upper 95% bounds."""

    name: str
    prevalence: Array  # a band
    incidence: Array  # a band
    #: (year,): the median that the fit gives for a typical site, and for all routine testing.
    at_sites: Array
    in_census: Array
    effective_size: float
    outliers: tuple[Outlier, ...]

    @property
    def converged(self) -> bool:
        return self.effective_size >= CONVERGED_SIZE


@dataclass(frozen=True, eq=False)
class Fit:
    seed: int
    first_year: int
    prevalence: Array  # the nation's band
    incidence: Array
    groups: tuple[GroupFit, ...]
    #: `DATA` or an input's name, to a digest of what it was when fitted.
    digests: Mapping[str, str]

    @property
    def years(self) -> range:
        return range(self.first_year, self.first_year + self.prevalence.shape[1])

    @property
    def converged(self) -> bool:
        return all(group.converged for group in self.groups)
