"""The shares of each birth cohort's mothers and fathers who are dead, by cause.

Unless noted, arrays are (child's age, year of birth, draw), and births start 17 years early.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from spectrum_py.ages import FEMALE, MALE, TINY, Array
from spectrum_py.projection.defaults.aim_manual import ADULT_PROGRESSION
from spectrum_py.results import Outcome

CHILD_AGES = 18
_EARLY = CHILD_AGES - 1
# Years from when a parent is known to be alive to the end of the child's birth year. A father
# need only have been alive at conception.
_EXPOSED_BY_AGE_0 = {FEMALE: 0.5, MALE: 1.25}
# Fertility of those who will die of AIDS when the child is 0, 1, 2... against that of others with
# HIV. These are Spectrum's ratios by CD4 count, at the stage usual that long before death.
_FERTILITY_WHEN_ILL = np.array([0.38, 0.61, 0.61, 0.78, 0.88, *[1] * 13])[:, None, None]
# A child's risk of death in the two years around its mother's (Zaba et al., Epidemiology 2005).
_RISK_WHEN_MOTHER_DIES = 3.9
#: What is needed of the adults. The last three are the events that happen to parents.
_COUNTS = ("population", "deaths", "aids_deaths", "new_infections")


@dataclass(frozen=True)
class DeadShares:
    """Shares of one parent dead, as (year, child's age, draw)."""

    aids: Array
    other: Array
    #: Dead of AIDS, among parents who had HIV when the child was born.
    aids_if_infected: Array

    @property
    def dead(self) -> Array:
        return self.aids + self.other


def with_past(
    outcome: Outcome,
    read: Callable[[Outcome], Array],
    years: int = _EARLY,
    out: Array | None = None,
) -> Array:
    """What `read` takes from an outcome, from `years` before its first year.

    The years that are not known repeat the earliest.
    """
    parts = [read(part) for part in (outcome.earlier, outcome) if part]
    known = len(parts[0]) if outcome.earlier else 0
    if known > years:
        parts[0] = parts[0][known - years :]
    return np.concatenate([np.repeat(parts[0][:1], max(years - known, 0), axis=0), *parts], out=out)


def total_with_past(outcome: Outcome, name: str, ages: slice, years: int = _EARLY) -> Array:
    """(year, draw): the sum of an Outcome array over both sexes at `ages`."""
    return with_past(outcome, lambda o: np.einsum("ysad->yd", getattr(o, name)[:, :, ages]), years)


def _by_birth_year(by_year: Array) -> Array:
    """From (year, child's age, draw). Ages not reached by the last year are never read."""
    age = np.arange(CHILD_AGES)[:, None]
    return by_year[np.minimum(np.arange(len(by_year)) + age, len(by_year) - 1), age]


def _by_year_reached(by_birth_year: Array) -> Array:
    """To (projection year, child's age, draw)."""
    age = np.arange(CHILD_AGES)
    return by_birth_year[age, np.arange(_EARLY, by_birth_year.shape[1])[:, None] - age]


def _accumulated(by_age: Array, step: np.ufunc = np.add) -> Array:
    """`cumsum` or `cumprod` over the first axis, at which numpy's own is several times slower."""
    total = by_age.copy()
    for age in range(1, CHILD_AGES):
        step(total[age], total[age - 1], out=total[age])
    return total


@dataclass(frozen=True)
class _Adults:
    """Adults of the ages of a birth cohort's mothers, or fathers, whether parents or not."""

    prevalence: Array  # (year of birth, draw)
    #: Shares who die in each year of the child's life: of AIDS, having had HIV at its birth or
    #: caught it since, and of other causes.
    infected_before: Array
    infected_since: Array
    other: Array
    #: The fertility of `infected_before`, against that of all with HIV.
    fertility: Array
    #: Counted as Spectrum does. docs/methods/classic.md lists the differences.
    from_deaths: bool

    @classmethod
    def of(
        cls, outcome: Outcome, births: Array, sex: int, older_by: int, *, from_deaths: bool
    ) -> "_Adults":
        """`births` are (year, mother's age, draw), in shares of each year's."""
        years, parents_ages, draws = births.shape
        ages = slice(15 + older_by, 50 + older_by + _EARLY)
        counts = np.empty((len(_COUNTS), years, parents_ages + _EARLY, draws))
        for name, array in zip(_COUNTS, counts, strict=True):
            with_past(outcome, lambda o, name=name: getattr(o, name)[:, sex, ages], out=array)  # type: ignore[misc]
        per_adult = births / (counts[0, :, :parents_ages] + TINY)

        def share_of_parents(name: str) -> Array:
            people = with_past(outcome, lambda o: getattr(o, name)[:, sex, ages][:, :parents_ages])
            return np.einsum("bmd,bmd->bd", per_adult, people)

        at_year_end = share_of_parents("hiv_population")
        # A year's children are born, on average, halfway through it.
        year_before = np.concatenate([at_year_end[:1], at_year_end[:-1]])
        prevalence = np.clip((year_before + at_year_end) / 2, TINY, 0.999)
        if from_deaths:
            dead, aids, infections = _left_by_deaths(births, counts)
            fertility = np.ones(())
        else:
            dead, aids, infections = _follow(births, counts, _EXPOSED_BY_AGE_0[sex])
            infections[0] *= 0.5 / _EXPOSED_BY_AGE_0[sex]
            # On ART, fertility no longer falls with the CD4 count.
            treated = np.minimum(share_of_parents("on_art") / (at_year_end + TINY), 1)
            fertility = _FERTILITY_WHEN_ILL + treated * (1 - _FERTILITY_WHEN_ILL)
        earlier = _accumulated(aids * _share_infected_before(outcome, sex, prevalence, infections))
        earlier = np.diff(np.minimum(earlier, prevalence), axis=0, prepend=0)
        since, other = np.maximum(aids - earlier, 0), np.maximum(dead - aids, 0)
        return cls(prevalence, earlier, since, other, fertility, from_deaths)

    def dead_shares(
        self, infected: Array, child_survival: Array | float, *, births_known: bool
    ) -> DeadShares:
        """Of the parents of living children, of whom the share `infected` had HIV at the birth.

        `child_survival` is relative, by the child's age at the parent's death. If the births of
        those with HIV are known, then the births that the ill do not have go to the others.
        """
        before = self.infected_before * self.fertility
        unborn = _accumulated(self.infected_before - before) if births_known else 0
        if_infected = _accumulated(before * child_survival) / (self.prevalence - unborn + TINY)
        if_not = _accumulated(self.infected_since * child_survival) / (1 - self.prevalence)
        dying = self.infected_before + self.infected_since + self.other
        living = np.maximum(1 - _accumulated(dying * (1 - child_survival)), TINY)
        aids = np.minimum((if_not + infected * (if_infected - if_not)) / living, 1)
        other = np.minimum(_accumulated(self.other * child_survival) / living, 1 - aids)
        shares = (aids, other, np.minimum(if_infected, 1))
        if self.from_deaths:
            for share in shares:  # At mid-year, only half of the year's deaths have happened.
                share[1:] = (share[1:] + share[:-1]) / 2
        return DeadShares(*map(_by_year_reached, shares))


def _follow(births: Array, counts: Array, exposed: float) -> Array:
    """The shares of parents who have each event, in each year of the child's life.

    `counts` are those of _COUNTS, by year and by age from the youngest parent's. They are changed.
    """
    ages, rates = births.shape[1], counts[1:]
    rates /= counts[0] + rates[0] + TINY
    surviving = np.subtract(1, rates[0], out=counts[0])
    had = np.zeros((len(rates), CHILD_AGES, len(births), births.shape[-1]))
    had[:, 0] = exposed * np.einsum("bmd,ebmd->ebd", births, rates[:, :, :ages])
    alive = births * np.maximum(1 - exposed * rates[0, :, :ages], 0)
    had[0, 0] = 1 - alive.sum(axis=1)
    for age in range(1, CHILD_AGES):
        alive, now = alive[:-1], (slice(age, None), slice(age, age + ages))
        np.einsum("bmd,ebmd->ebd", alive, rates[:, *now], out=had[:, age, :-age])
        alive *= surviving[now]
    return had


def _left_by_deaths(births: Array, counts: Array) -> Array:
    """As `_follow`, but every adult who dies here leaves the children usual for that age.

    So, as in the AIM manual, emigrants leave no orphans and immigrants do. As in Spectrum, a father
    is alive at the birth.
    """
    (people, deaths), events, ages = counts[:2], counts[1:], births.shape[1]
    # The years before the first have rates but no true cohorts: trace them back, without migrants.
    for year in reversed(range(_EARLY)):
        year_after = people[year + 1, 1:] + deaths[year + 1, 1:]
        counts[:, year, :-1] *= year_after / (people[year, :-1] + TINY)
    per_adult = births / (people[:, :ages] + deaths[:, :ages] / 2 + TINY)
    had = np.zeros((len(events), CHILD_AGES, len(births), births.shape[-1]))
    for age in range(CHILD_AGES):
        born, now = slice(len(births) - age), (slice(age, None), slice(age, age + ages))
        np.einsum("bmd,ebmd->ebd", per_adult[born], events[:, *now], out=had[:, age, born])
    had[:, 0] /= 2
    return had


def _share_infected_before(outcome: Outcome, sex: int, prevalence: Array, since: Array) -> Array:
    """Of the AIDS deaths in each year of the child's life, those of people infected before it.

    `since` are the infections in each year of its life. Deaths are dated back to infections by the
    manual's slow progression, whatever the method.
    """
    dead = np.array([0, *ADULT_PROGRESSION["slow"][sex]]) / 100  # by years since infection
    dying = np.concatenate([np.diff(dead, prepend=0), np.zeros(CHILD_AGES)])
    age, years_ago = np.arange(CHILD_AGES)[:, None], np.arange(21)
    infections = with_past(
        outcome, lambda o: np.einsum("yad->yd", o.new_infections[:, sex, 15:]), _EARLY + 20
    )
    past = (infections + TINY)[np.arange(20, len(infections))[:, None] - years_ago]
    past[:, 0] /= 2
    before = np.moveaxis(dying[age + years_ago] @ past, 1, 0) * (prevalence / ((1 - dead) @ past))
    # Many small products: one large one would start threads, and stall on a busy computer.
    later = (dying[np.maximum(age - age.T, 0)] @ since.swapaxes(0, 1)).swapaxes(0, 1)
    return (before + TINY) / (before + later + TINY)


def _exposed_share(outcome: Outcome, births: Array) -> Array:
    """The share of living children who were born to mothers with HIV."""
    at_birth = with_past(outcome, lambda o: o.hiv_births.sum(axis=1)) / births.sum(axis=1)
    children = with_past(outcome, lambda o: o.population[:, :, :CHILD_AGES].sum(axis=1))
    aids_deaths = with_past(outcome, lambda o: o.aids_deaths[:, :, :CHILD_AGES].sum(axis=1))
    yearly = aids_deaths / (children + aids_deaths + TINY)
    yearly[:, 15:] = 0  # by then, AIDS deaths are mostly from later infections
    survived = _accumulated(_by_birth_year(1 - yearly), np.multiply)
    return np.clip((at_birth - (1 - survived)) / (survived + TINY), 0, 1)


def _survival_if_mother_dies(outcome: Outcome) -> Array:
    """Against other children's, by the child's age at her death; the last axis is one."""
    survival = with_past(outcome, lambda o: o.survival[:, :, :CHILD_AGES].mean(axis=1))
    two_years = _by_birth_year(survival[..., None])
    two_years[1:] = two_years[1:] * two_years[:-1]
    return two_years ** (_RISK_WHEN_MOTHER_DIES - 1)


def dead_parents(
    outcome: Outcome, father_age_gap: int, sharing: float, *, from_deaths: bool = False
) -> tuple[DeadShares, DeadShares]:
    """The mothers and the fathers of living children.

    People with HIV have fewer children and more of those die, so they are rarer among the parents
    of living children than among adults. `sharing` is the chance that a mother's infection is
    shared by the father, beyond what prevalence alone would give.
    """
    births = with_past(outcome, lambda o: o.births) + TINY
    exposed = _exposed_share(outcome, births)
    births /= births.sum(axis=1, keepdims=True)
    mothers = _Adults.of(outcome, births, FEMALE, 0, from_deaths=from_deaths)
    fathers = _Adults.of(outcome, births, MALE, father_age_gap, from_deaths=from_deaths)
    women, men = mothers.prevalence, fathers.prevalence
    if_mother_infected = np.minimum(men + sharing * (1 - men), men / women)
    if_not = np.clip((men - women * if_mother_infected) / (1 - women), 0, 1)
    return (
        mothers.dead_shares(exposed, _survival_if_mother_dies(outcome), births_known=True),
        fathers.dead_shares(
            if_not + exposed * (if_mother_infected - if_not), 1.0, births_known=False
        ),
    )
