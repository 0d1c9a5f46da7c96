import math
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from toy import MALE, toy

from spectrum_py import engine, load, new_projection, run
from spectrum_py.impacts.orphans import count_orphans, dual_share_by_regression


def steady(aids=0.0):
    """Adults die at 2% a year, and children not at all."""
    projection = toy(total_fertility=2.0)
    outcome = engine.outcome(projection)
    people = np.full_like(outcome.population, 980)
    deaths = np.zeros_like(people)
    deaths[:, :, 15:] = 20
    survival = np.ones_like(outcome.survival)
    changes = {"population": people, "deaths": deaths, "aids_deaths": aids * deaths}
    return projection, replace(outcome, survival=survival, **changes)


def test_parents_are_followed_through_their_death_rates():
    orphans = count_orphans(*steady())
    age = np.arange(18)
    for kind, exposed in (("maternal", 0.5), ("paternal", 1.25)):
        expected = 1960 * (1 - (1 - 0.02 * exposed) * 0.98**age)
        assert_allclose(orphans[f"orphans_{kind}"][..., 0], np.tile(expected, (31, 1)))
    assert not orphans["orphans_aids"].any()


def test_from_deaths_each_adult_leaves_the_usual_children_by_mid_year():
    """20 of 990 die a year. In the year that a child turns 3, 2.5 years' deaths become 3.5."""
    projection, outcome = steady()
    orphans = count_orphans(projection.with_values(orphan_method="deaths"), outcome)
    expected = 1960 * 20 / 990 * np.array([0.5, *range(1, 18)])
    for kind in ("maternal", "paternal"):
        assert_allclose(orphans[f"orphans_{kind}"][17:, :, 0], np.tile(expected, (14, 1)))


@pytest.mark.parametrize(("method", "left"), [("cohorts", [1, 1, 1]), ("deaths", [0.5, 1, 1])])
def test_one_years_deaths_leave_orphans_who_grow_up(method, left):
    """2% die in 2010, and nobody in other years. Their children are 5 in that year."""
    projection, outcome = steady()
    deaths = outcome.deaths * (np.arange(31) == 10)[:, None, None, None]
    outcome = replace(outcome, deaths=deaths, population=np.full_like(deaths, 1000))
    outcome.population[10:] = 980
    orphans = count_orphans(projection.with_values(orphan_method=method), outcome)
    maternal = orphans["orphans_maternal"][..., 0]
    assert_allclose(maternal[:10], 0, atol=1e-9)
    assert_allclose(maternal[[10, 11, 22], [5, 6, 17]], 0.02 * 1960 * np.array(left))


@pytest.mark.parametrize(("method", "share"), [("cohorts", 1), ("deaths", 0.5)])
def test_only_following_parents_counts_fathers_who_die_abroad(method, share):
    """Half of the men leave in 2010. They begin to die in 2011."""
    projection, outcome = steady()
    deaths = outcome.deaths * (np.arange(31) > 10)[:, None, None, None]

    def paternal(staying):
        present = np.ones_like(deaths)
        present[10:, MALE, 18:] = staying
        here = replace(outcome, deaths=deaths * present, population=outcome.population * present)
        orphans = count_orphans(projection.with_values(orphan_method=method), here)
        return orphans["orphans_paternal"][15, 10, 0]

    assert paternal(0.5) == pytest.approx(share * paternal(1))


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("method", ["cohorts", "deaths"])
def test_wild_populations_leave_a_possible_table_of_parents(method, seed):
    random = np.random.default_rng(seed)
    projection, outcome = steady()
    shape = outcome.population.shape
    people = 1000 * random.random(shape) * (random.random(shape) > 0.05 * (seed % 2))
    deaths = people * random.random(shape) * random.choice([0.001, 0.05, 0.5])
    aids = deaths * random.random(shape) * random.choice([0, 0.1, 1], (2, 1, 1))
    infected = people * random.random(shape) * random.choice([0, 0.1, 0.9])
    outcome = replace(
        outcome, population=people, deaths=deaths, aids_deaths=aids, hiv_population=infected
    )
    n = count_orphans(projection.with_values(orphan_method=method), outcome)
    assert all(np.all(count > -1e-6) for count in n.values())
    assert np.all(n["orphans"] < people[:, :, :18].sum(axis=1) + 1e-6)
    for parent in ("maternal", "paternal"):
        for dual, cause in (("", ""), ("_both_aids", "_aids"), ("_non_aids", "_non_aids")):
            assert np.all(n[f"orphans_dual{dual}"] < n[f"orphans_{parent}{cause}"] + 1e-6)


def test_orphans_are_split_by_the_cause_of_death():
    orphans = count_orphans(*steady(aids=0.25))
    assert_allclose(orphans["orphans_maternal_aids"], orphans["orphans_maternal"] / 4)


def test_the_dual_regression():
    expected = math.exp(
        1.3478
        + 0.7539 * math.log(2)
        - 0.02108 * 10
        + (0.007225 * 10 - 0.1506) * math.log(25)
        + 0.09887 * math.log(12)
    )
    assert 100 * dual_share_by_regression(0.02, 10, 25, 12) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("dual_method", ["regression", "couples"])
@pytest.mark.parametrize("count", ["cohorts", "deaths"])
@pytest.mark.parametrize("method", ["classic", "cd4"])
def test_no_child_counts_twice_or_not_at_all(method, count, dual_method):
    projection = load("botswana").with_values(orphan_method=count, dual_orphan_method=dual_method)
    results = run(projection, method)
    n = {kind.removeprefix("orphans"): x for kind, x in results.orphans_by_age.items()}
    assert_allclose(n[""], n["_maternal"] + n["_paternal"] - n["_dual"])
    assert_allclose(n[""], n["_aids"] + n["_non_aids"])
    for kind in ("_maternal", "_paternal", "_dual"):
        assert_allclose(n[kind], n[f"{kind}_aids"] + n[f"{kind}_non_aids"])
    children = engine.outcome(results.projection).population[:, :, :18, 0].sum(axis=1)
    assert np.all(n["_dual"] >= n["_maternal"] * n["_paternal"] / children - 1e-6)
    assert np.all(n["_dual"] <= np.minimum(n["_maternal"], n["_paternal"]) + 1e-6)
    assert np.all(n["_dual_both_aids"] <= n["_dual_aids"])
    assert_allclose(n[""].sum(axis=1), results.series("orphans", age="0-17"))


def test_prevalence_alone_changes_no_orphans_of_other_causes():
    """Nobody dies of AIDS here, so the regression's prevalence terms have nothing to explain."""
    projection, outcome = steady()
    rising = np.linspace(0, 0.3, 31)[:, None, None, None]
    with_hiv = count_orphans(
        projection, replace(outcome, hiv_population=rising * outcome.population)
    )
    for kind, without in count_orphans(projection, outcome).items():
        assert_allclose(with_hiv[kind], without, atol=1e-9, err_msg=kind)


@pytest.mark.parametrize("dual_method", ["regression", "couples"])
def test_an_epidemic_adds_dual_orphans_but_none_of_other_causes(dual_method):
    curve = {1980: 0, 1985: 3, 1990: 10, 1995: 15, 2000: 15, 2030: 10}
    epidemic = new_projection("ZMB", 1970, 2030, prevalence=curve)
    epidemic = epidemic.with_values(dual_orphan_method=dual_method)
    ill, well = run(epidemic), run(epidemic.with_values(prevalence=np.zeros(61)))

    def ratio(kind):
        return ill.series(kind, age="0-17") / well.series(kind, age="0-17")

    assert ratio("orphans_dual").min() > 0.9999
    assert ratio("orphans_dual_non_aids").max() < 1.0001


@pytest.mark.parametrize("count", ["cohorts", "deaths"])
def test_there_is_no_false_rise_at_the_start(count):
    results = run(new_projection("KEN", 1970, 1990).with_values(orphan_method=count))
    share = results.series("orphans", age="0-14") / results.series("population", age="0-14")
    assert share[0] > 0.05
    assert np.all(np.diff(share) < 0.001)


@pytest.mark.parametrize("count", ["cohorts", "deaths"])
def test_steady_rates_give_a_steady_share_from_the_first_year(count):
    """The population is growing, so its first year's ages are not one cohort's."""
    young = np.tile(1000 * 0.96 ** np.arange(81), (2, 1))
    projection = toy(survival=0.99, total_fertility=6.0, base_population=young, orphan_method=count)
    outcome = engine.outcome(projection)
    outcome = replace(outcome, deaths=outcome.population / 99)  # The first year's are estimates.
    share = count_orphans(projection, outcome)["orphans"] / outcome.population[:, :, :18].sum(1)
    assert_allclose(share, np.broadcast_to(share[-1], share.shape), rtol=0.005)


@pytest.mark.parametrize("count", ["cohorts", "deaths"])
def test_the_last_year_does_not_change_earlier_ones(count):
    curve = {1980: 0, 2000: 20, 2010: 18}
    short, long = (
        run(new_projection("ZMB", 1970, year, prevalence=curve).with_values(orphan_method=count))
        for year in (2010, 2030)
    )
    assert_allclose(short.orphans_by_age["orphans_aids"], long.orphans_by_age["orphans_aids"][:41])


def test_early_marriage_and_monogamy_raise_dual_orphans():
    couples = load("botswana").with_values(dual_orphan_method="couples", method="classic")

    def dual(**inputs):
        return run(couples.with_values(**inputs)).series("orphans_dual_aids", age="0-17")[33]

    assert dual(never_married=40) > dual() > dual(monogamous=40)


def test_on_art_those_who_will_soon_die_have_as_many_children_as_others():
    """A tenth of adults have HIV, and they alone die of AIDS."""
    projection, outcome = steady(aids=0.5)
    infected = 0.1 * outcome.population
    outcome = replace(outcome, hiv_population=infected)

    def aged_1(coverage):
        treated = replace(outcome, on_art=coverage * infected)
        return count_orphans(projection, treated)["orphans_paternal_aids"][25, 1, 0]

    # Untreated, their fertility is 0.38 for the first 1.25 years of deaths, and then 0.61.
    assert aged_1(0) / aged_1(1) == pytest.approx((1.25 * 0.38 + 0.61) / 2.25, rel=0.01)
    assert aged_1(0.5) == pytest.approx((aged_1(0) + aged_1(1)) / 2)
