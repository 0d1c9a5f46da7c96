"""What clinics and surveys measured: the data to which an epidemic is fitted."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from spectrum_py.ages import FIVE_YEAR_GROUPS, Array
from spectrum_py.errors import InputError
from spectrum_py.i18n import N_, _, format_exact
from spectrum_py.projection.declaration import ProjectionView

KINDS = {
    "sentinel": N_("Sentinel site"),
    "routine": N_("Routine testing at a site"),
    "census": N_("Routine testing, all sites"),
    "survey": N_("Prevalence survey"),
    "incidence": N_("Incidence survey"),
}
SITE_KINDS, SURVEY_KINDS = ("sentinel", "routine"), ("survey", "incidence")
FIRST_DATA_YEAR, LAST_DATA_YEAR = 1970, 2100
#: Options of an EPP workset that the fit lacks.
EPP_OPTIONS = {
    "conditions": N_("limits on prevalence"),
    "calibration": N_("a calibration entered by hand"),
    "external": N_("infections from outside"),
    "injecting": N_("extra deaths of people who inject drugs"),
}


@dataclass(frozen=True)
class Observation:
    """One measured percentage. A survey's is for ages 15–49."""

    kind: str
    #: The site or the survey. A census has no name.
    name: str
    year: int
    #: None while only the number tested or the standard error has been entered.
    percent: float | None
    tested: float | None = None
    #: In percentage points. Surveys only.
    standard_error: float | None = None
    used: bool = True

    @property
    def label(self) -> str:
        parts = dict.fromkeys((_(KINDS[self.kind]), self.name, str(self.year)))
        return ", ".join(filter(None, parts))

    def fault(self) -> str | None:
        """Why these figures are impossible, or None. Missing figures are found when fitting."""
        if not FIRST_DATA_YEAR <= self.year <= LAST_DATA_YEAR:
            message = _("the year must be from {first} to {last}")
            return message.format(first=FIRST_DATA_YEAR, last=LAST_DATA_YEAR)
        if self.percent is not None and not 0 <= self.percent <= 100:
            message = _("{value} is not a percentage from 0 to 100")
            return message.format(value=format_exact(self.percent))
        if self.tested is not None and not 1 <= self.tested <= 1e9:
            return _("the number tested must be at least 1")
        if self.standard_error is not None and not 0 < self.standard_error <= 100:
            return _("the standard error must be above 0 and at most 100")
        return None


@dataclass(frozen=True)
class Turnover:
    """People leave a key population after some years, and uninfected people replace them."""

    years: float
    #: The group that they join, if one is named.
    destination: str = ""
    #: Whether that group's own data already include them.
    included: bool = True


@dataclass(frozen=True)
class Group:
    """A region or a sub-population, which is fitted by itself."""

    name: str
    observations: tuple[Observation, ...] = ()
    #: (year, people aged 15–49). Only its share of all groups is used.
    sizes: tuple[tuple[int, float], ...] = ()
    #: The sites of a key population test its own members. Other sites test pregnant women.
    key_population: bool = False
    #: None: as in the nation.
    percent_male: float | None = None
    turnover: Turnover | None = None
    #: The year of its first infections.
    start_year: int = 1975
    #: (year, prevalence, incidence), in percent: EPP's own fit, to compare with.
    epp_curve: tuple[tuple[int, float, float], ...] = ()
    #: The `EPP_OPTIONS` that EPP's fit used.
    epp_options: tuple[str, ...] = ()
    #: Whether its fitted curve is then moved to pass through its last survey, if it has one.
    scaled_to_survey: bool = False

    def used(self, *kinds: str) -> list[Observation]:
        """The values that are switched on, of these kinds or of any."""
        return [
            each
            for each in self.observations
            if each.used and each.percent is not None and each.kind in (kinds or KINDS)
        ]

    def size_in(self, years: Sequence[int]) -> Array:
        """Between the years entered it follows a line, and beyond them it stays level."""
        return np.interp(years, *np.transpose(sorted(self.sizes) or [(0, 1)]))

    def faults(self) -> Iterator[str]:
        seen = set()
        for each in self.observations:
            key = each.kind, each.name, each.year
            if cause := each.fault() or (key in seen and _("it is given twice")):
                yield _("{place}: {cause}").format(place=each.label, cause=cause)
            seen.add(key)
        if not all(0 < people < 1e15 for _year, people in self.sizes):
            yield _("a population size must be above zero")
        if len(dict(self.sizes)) < len(self.sizes):
            yield _("a year has two population sizes")
        if self.percent_male is not None and not 0 <= self.percent_male <= 100:
            yield _("the percentage of men must be from 0 to 100")
        if self.turnover and not 0.5 <= self.turnover.years <= 100:
            yield _("the years spent in the group must be from 0.5 to 100")
        if not 1960 <= self.start_year <= 2020:
            yield _("the year of the first infections must be from 1960 to 2020")


def new_group(name: str, projection: ProjectionView) -> Group:
    """One with no data. As in EPP, a generalised epidemic begins in 1975."""
    if projection["epidemic"] == "generalised":
        return Group(name)
    return Group(name, start_year=int(np.clip(projection["epidemic_start"], 1960, 2020)))


def with_group(groups: Sequence[Group], index: int, group: Group | None) -> tuple[Group, ...]:
    """One group replaced, or removed. Those whose members join it follow its name."""

    def following(other: Group) -> Group:
        if not other.turnover or other.turnover.destination != (groups[index].name or None):
            return other
        return replace(
            other, turnover=replace(other.turnover, destination=group.name if group else "")
        )

    changed = (*groups[:index], *([group] if group else []), *groups[index + 1 :])
    return tuple(map(following, changed))


def check_groups(groups: Sequence[Group]) -> None:
    """Raise InputError at the first impossible entry, with its place."""
    names = [group.name for group in groups]
    for group in groups:
        if not group.name.strip():
            raise InputError(_("Each region or sub-population needs a name."))
        causes = list(group.faults())
        if names.count(group.name) > 1:
            causes.append(_("it is given twice"))
        joined = group.turnover.destination if group.turnover else ""
        if joined and (joined == group.name or joined not in names):
            causes.append(_("“{name}” is not one of the other groups").format(name=joined))
        if causes:
            raise InputError(_("{place}: {cause}").format(place=group.name, cause=causes[0]))


@dataclass(frozen=True, eq=False)
class AgeSurvey:
    """A national survey's prevalence by sex and age.

    Each array is (sex, five-year group from 0–4 to 80+), with NaN where the survey gives nothing.
    """

    name: str
    year: int
    prevalence: Array  # percent
    lower: Array  # its 95% limits
    upper: Array
    tested: Array
    used: bool = True

    @classmethod
    def empty(cls, name: str, year: int) -> "AgeSurvey":
        blank = np.full((2, len(FIVE_YEAR_GROUPS)), math.nan)
        return cls(name, year, blank, blank, blank, blank)
