"""What a projection keeps of the fit that made its curve, and whether that fit is still current."""

import hashlib
from collections.abc import Mapping
from dataclasses import astuple, dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.projection.inputs import INPUTS
from spectrum_py.projection.inputs.epidemic import driving_curve
from spectrum_py.projection.surveillance import Observation

if TYPE_CHECKING:
    from spectrum_py.projection.model import Projection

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


def _data(projection: "Projection") -> object:
    """What is switched off, the order of the values and EPP's own curve do not affect a fit."""
    return [
        (
            astuple(replace(group, observations=(), epp_curve=(), epp_options=())),
            sorted((astuple(each) for each in group.used()), key=lambda row: row[:3]),
        )
        for group in projection.surveillance
    ]


def _text(value: object) -> str:
    """The same for 5 and 5.0, and on every system."""
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return f"[{','.join(map(_text, value))}]"
    return f"{value + 0.0:.10g}" if isinstance(value, int | float) else str(value)


def digest(projection: "Projection", name: str, years: range) -> str:
    """Of the data, or of an input over `years`, which the projection may since have dropped."""
    value: Any = _data(projection) if name == DATA else projection[name]
    if name != DATA and projection._is_default(name):
        value = [projection[other] for other in INPUTS[name].follows]
    elif name != DATA and value is not None and INPUTS[name].yearly:
        known = dict(zip(projection.years, np.moveaxis(value, -1, 0), strict=True))
        known = {**projection.shelved.get(name, {}), **known}
        value = [(y, known[y]) for y in years if y in known and not np.isnan(known[y]).all()]
    return hashlib.sha256(_text(value).encode("utf-8", "replace")).hexdigest()[:16]


def changed_since_fit(projection: "Projection") -> list[str]:
    """`DATA` and the names of inputs, where they differ from what the fit used or gave."""
    fit = projection.fit
    digests = fit.digests if fit else {}
    return [n for n, then in digests.items() if fit and digest(projection, n, fit.years) != then]


def fit_in_use(projection: "Projection") -> bool:
    """Whether the curve that drives the projection is still the fitted one, in most years."""
    if (fit := projection.fit) is None:
        return False
    name = driving_curve(projection)
    entered = dict(zip(projection.years, projection[name], strict=True))
    fitted = zip(fit.years, getattr(fit, name)[0], strict=True)
    same = [entered[year] == value for year, value in fitted if value and year in entered]
    return 2 * sum(same) > len(same)
