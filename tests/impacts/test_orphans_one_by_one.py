"""The orphan model sees only yearly totals. Here its answer is known, from whole life histories."""

from dataclasses import replace

import numpy as np
import pytest
from toy import FEMALE, MALE, toy

from spectrum_py import engine
from spectrum_py.impacts.orphans import count_orphans
from spectrum_py.projection.defaults.aim_manual import ADULT_PROGRESSION, CHILD_PROGRESSION

YEARS, PARENTS, GAP = 51, 300_000, 7
# Yearly incidence at the riskiest age: the epidemic starts in year 10, peaks in 25, then falls.
INCIDENCE = {10: 0, 17: 0.01, 25: 0.06, 35: 0.025, 50: 0.015}
# Of those with HIV, by the child's age when they will die of it. See docs/methods/classic.md.
FERTILITY_WHEN_ILL = np.array([0.38, 0.61, 0.61, 0.78, 0.88, 1])


def year_of(time):
    return np.ceil(np.minimum(time, 1000)).astype(int)


def by_year_and_age(born, year):
    """A count of events, at the age reached by the end of their year."""
    kept = (year >= 0) & (year < YEARS)
    age = np.minimum(year - year_of(born), 80)
    cells = np.bincount((81 * year + age)[kept], minlength=81 * YEARS)
    return cells.reshape(YEARS, 81).astype(float)


def living(born, since, until):
    """By year and age, those who are between two events at the year's end."""
    count = np.zeros((YEARS, 81))
    for year in range(YEARS):
        ages = year - year_of(born[(since <= year) & (until > year)])
        count[year] = np.bincount(np.minimum(ages, 80), minlength=81)
    return count


def survival_times(random, cumulative_percent, size):
    dead = [0, *cumulative_percent, 100]
    return np.interp(random.uniform(0, 100, size), dead, np.arange(len(dead)))


def adults(random, sex, older_by):
    """When each is born, is infected, and dies of AIDS or would die of another cause."""
    born = random.uniform(-80, YEARS - 18, PARENTS)
    infected = np.full(PARENTS, np.inf)
    for year in range(YEARS):
        time = year - random.random(PARENTS)
        age = time - born - older_by
        incidence = np.interp(time, list(INCIDENCE), list(INCIDENCE.values()))
        risk = incidence * np.interp(age, [18, 22, 50], [0, 1, 0])
        infected = np.minimum(infected, np.where(random.random(PARENTS) < risk, time, np.inf))
    aids = infected + survival_times(random, ADULT_PROGRESSION["slow"][sex], PARENTS)
    return born, infected, aids, born + 18 + random.exponential(200, PARENTS)


def life_histories(sex):
    """The totals that a method would give, and the true AIDS orphans of parents of that sex."""
    random = np.random.default_rng(1)
    older_by, pregnancy = (0, 0) if sex == FEMALE else (GAP, 0.75)
    born, infected, aids, other = adults(random, sex, older_by)
    died = np.minimum(aids, other)

    parent = np.repeat(np.arange(PARENTS), 8)
    birth = born[parent] + older_by + random.triangular(18, 24, 45, len(parent))
    exposed = infected[parent] < birth
    ill = FERTILITY_WHEN_ILL[np.clip(year_of(aids[parent]) - year_of(birth), 0, 5)]
    fertility = np.where(exposed, ill * (0.85 if sex == FEMALE else 1), 1)
    happens = (birth - pregnancy < died[parent]) & (random.random(len(birth)) < fertility)
    parent, birth, exposed = parent[happens], birth[happens], exposed[happens] & (sex == FEMALE)
    from_mother = exposed & (random.random(len(birth)) < 0.35)
    lives_for = survival_times(random, CHILD_PROGRESSION, len(birth))
    child_dies = np.where(from_mother, birth + lives_for, np.inf)

    def both(grown_up, children=0.0):
        counts = np.zeros((YEARS, 2, 81))
        counts[:, :, 18:] = grown_up[:, None, 18:] * (np.arange(2) == sex)[:, None]
        counts[:, :, :18] = (children + np.zeros((YEARS, 81)))[:, None, :18] / 2
        return counts[..., None]

    def births(which):
        counts = by_year_and_age(born[parent[which]] + older_by, year_of(birth[which]))
        return counts[:, 15:50, None]

    child_deaths = by_year_and_age(birth, year_of(child_dies))
    totals = {
        "population": both(living(born, born, died), living(birth, birth, child_dies)),
        "deaths": both(by_year_and_age(born, year_of(died)), child_deaths),
        "aids_deaths": both(
            by_year_and_age(born[aids < other], year_of(aids[aids < other])), child_deaths
        ),
        "hiv_population": both(living(born, infected, died)),
        "new_infections": both(
            by_year_and_age(born[infected < died], year_of(infected[infected < died]))
        ),
        "births": births(slice(None)),
        "hiv_births": births(exposed),
    }
    orphaned = np.where(aids < other, aids, np.inf)[parent]
    return totals, living(birth, np.maximum(birth, orphaned), child_dies)[:, :18]


@pytest.mark.parametrize(("sex", "kind"), [(FEMALE, "maternal"), (MALE, "paternal")])
def test_aids_orphans_as_an_epidemic_rises_and_falls(sex, kind):
    totals, counted = life_histories(sex)
    projection = toy(2000, 2000 + YEARS - 1, father_age_gap=GAP)
    outcome = replace(engine.outcome(projection), **totals)
    modelled = count_orphans(projection, outcome)[f"orphans_{kind}_aids"][..., 0]
    np.testing.assert_allclose(modelled[25:].sum(axis=1), counted[25:].sum(axis=1), rtol=0.05)
