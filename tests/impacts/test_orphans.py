import math
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from toy import toy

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
@pytest.mark.parametrize("method", ["classic", "cd4"])
def test_no_child_counts_twice_or_not_at_all(method, dual_method):
    results = run(load("botswana").with_values(dual_orphan_method=dual_method), method)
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


def test_there_is_no_false_rise_at_the_start():
    results = run(new_projection("KEN", 1970, 1990))
    share = results.series("orphans", age="0-14") / results.series("population", age="0-14")
    assert share[0] > 0.05
    assert np.all(np.diff(share) < 0.001)


def test_the_last_year_does_not_change_earlier_ones():
    curve = {1980: 0, 2000: 20, 2010: 18}
    short, long = (run(new_projection("ZMB", 1970, y, prevalence=curve)) for y in (2010, 2030))
    assert_allclose(short.orphans_by_age["orphans_aids"], long.orphans_by_age["orphans_aids"][:41])


def test_early_marriage_and_monogamy_raise_dual_orphans():
    couples = load("botswana").with_values(dual_orphan_method="couples", method="classic")

    def dual(**inputs):
        return run(couples.with_values(**inputs)).series("orphans_dual_aids", age="0-17")[33]

    assert dual(never_married=40) > dual() > dual(monogamous=40)
