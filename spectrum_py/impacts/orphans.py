"""Orphans, read from one table of mother by father: alive, dead of AIDS, dead of another cause."""

from typing import NamedTuple

import numpy as np

from spectrum_py.ages import TINY, Array
from spectrum_py.impacts.parents import CHILD_AGES, DeadShares, dead_parents, total_with_past
from spectrum_py.projection import Projection
from spectrum_py.results import Outcome

# In percent. The regression's prevalence terms vanish here, and have no bound towards zero. The
# floor is approached smoothly, so that it leaves no kink.
_PREVALENCE_FLOOR = 1.0
_AGE = np.arange(float(CHILD_AGES))[:, None]


class BothDead(NamedTuple):
    """Shares of children with both parents dead, by the causes: the mother's, then the father's."""

    aids_aids: Array
    aids_other: Array
    other_aids: Array
    other_other: Array


def count_orphans(projection: Projection, outcome: Outcome) -> dict[str, Array]:
    """Each orphan indicator, as (year, age 0 to 17, draw)."""
    by_couples = projection["dual_orphan_method"] == "couples"
    sharing = shared_infection(projection) if by_couples else _USUAL_SHARING
    from_deaths = projection["orphan_method"] == "deaths"
    mother, father = dead_parents(
        outcome, projection["father_age_gap"], sharing, from_deaths=from_deaths
    )
    if by_couples:
        both = _through_couples(mother, father, sharing)
    else:
        both = _through_regression(mother, father, _adult_prevalence(outcome))

    dual_aids = both.aids_aids + both.aids_other + both.other_aids
    aids = mother.aids + father.aids - both.aids_aids
    non_aids = mother.other + father.other - both.aids_other - both.other_aids - both.other_other
    shares = {
        "orphans_maternal_aids": mother.aids,
        "orphans_paternal_aids": father.aids,
        "orphans_dual_aids": dual_aids,
        "orphans_dual_both_aids": both.aids_aids,
        "orphans_aids": aids,
        "orphans_maternal_non_aids": mother.other,
        "orphans_paternal_non_aids": father.other,
        "orphans_dual_non_aids": both.other_other,
        "orphans_non_aids": np.maximum(non_aids, 0),
        "orphans_maternal": mother.dead,
        "orphans_paternal": father.dead,
        "orphans_dual": dual_aids + both.other_other,
        "orphans": aids + non_aids,
    }
    children = outcome.population[:, :, :CHILD_AGES].sum(axis=1)
    return {kind: share * children for kind, share in shares.items()}


def _independent(mother: DeadShares, father: DeadShares) -> BothDead:
    return BothDead(
        *(m * f for m in (mother.aids, mother.other) for f in (father.aids, father.other))
    )


def _adult_prevalence(outcome: Outcome) -> Array:
    """(year, draw), in percent at 15–49, from 12 years before the first."""
    infected, adults = (
        total_with_past(outcome, name, slice(15, 50), years=12)
        for name in ("hiv_population", "population")
    )
    return 100 * infected / (adults + TINY)


def dual_share_by_regression(independent: Array, age: Array, last: Array, earlier: Array) -> Array:
    """From a regression on DHS surveys in mainland Africa (Sexually Transmitted Infections).

    `last` and `earlier` are adult prevalence in percent, 1 and 12 years before.
    """
    last, earlier = (np.log(np.hypot(p, _PREVALENCE_FLOOR)) for p in (last, earlier))
    log_percent = (
        1.3478
        + 0.7539 * np.log(100 * independent + TINY)
        - 0.02108 * age
        + (0.007225 * age - 0.1506) * last
        + 0.09887 * earlier
    )
    return np.exp(log_percent) / 100


def _through_regression(mother: DeadShares, father: DeadShares, prevalence: Array) -> BothDead:
    """A blend of two tables with the same margins: independent deaths, and deaths most alike."""
    least, most = mother.dead * father.dead, np.minimum(mother.dead, father.dead)
    dual = dual_share_by_regression(least, _AGE, prevalence[11:-1, None], prevalence[:-12, None])
    weight = np.clip((dual - least) / (most - least + TINY), 0, 1)
    aids, other = np.minimum(mother.aids, father.aids), np.minimum(mother.other, father.other)
    alike = BothDead(
        aids,
        np.minimum(mother.aids - aids, father.other - other),
        np.minimum(mother.other - other, father.aids - aids),
        other,
    )
    pairs = zip(_independent(mother, father), alike, strict=True)
    both = BothDead(*(apart + weight * (together - apart) for apart, together in pairs))
    return _with_other_causes_as_without_hiv(both, mother, father)


def _with_other_causes_as_without_hiv(
    both: BothDead, mother: DeadShares, father: DeadShares
) -> BothDead:
    """HIV cannot change how often parents' deaths of other causes go together.

    What the blend has beyond that goes to parents dead of AIDS, to both where it can.
    """
    apart, no_hiv = mother.other * father.other, np.zeros(())
    other = np.minimum(
        np.maximum(dual_share_by_regression(apart, _AGE, no_hiv, no_hiv), apart),
        np.minimum(mother.other - both.other_aids, father.other - both.aids_other),
    )
    excess = np.maximum(both.other_other - other, 0)
    mothers = np.clip(mother.aids - both.aids_aids - both.aids_other, 0, excess)
    fathers = np.clip(father.aids - both.aids_aids - both.other_aids, 0, excess)
    couples = np.minimum(mothers, fathers)
    return BothDead(
        both.aids_aids + couples,
        both.aids_other + (mothers - couples),
        both.other_aids + (fathers - couples),
        other,
    )


_USUAL_SHARING = 0.4


def shared_infection(projection: Projection) -> float:
    """This project's own rule: late marriage and polygamy each halve, at most, a chance of 0.7."""
    late, monogamous = projection["never_married"] / 100, projection["monogamous"] / 100
    return 0.7 * (1 - late / 2) * (1 + monogamous) / 2


def _through_couples(mother: DeadShares, father: DeadShares, sharing: float) -> BothDead:
    """Where a parent who died of AIDS shared the infection, the other dies as the infected do."""
    apart = _independent(mother, father)
    together = sharing * np.minimum(
        mother.aids * (1 - father.dead) * father.aids_if_infected,
        father.aids * (1 - mother.dead) * mother.aids_if_infected,
    )
    return apart._replace(aids_aids=apart.aids_aids + together)
