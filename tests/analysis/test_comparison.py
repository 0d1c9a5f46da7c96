from dataclasses import replace

import numpy as np
import pytest
from toy import treated_epidemic

import spectrum_py
from spectrum_py import engine, scenarios
from spectrum_py.analysis.averted import averted, has_averted
from spectrum_py.analysis.comparison import (
    DEATHS,
    INFECTIONS,
    ORPHANS,
    TREATMENT_YEARS,
    Comparison,
    comparisons,
)
from spectrum_py.errors import InputError
from spectrum_py.projection.changes import Change
from spectrum_py.results import COMPARED, Results


def made(values, draws=None, seed=0, cost=0):
    """From 2000, with `values` as (measure, year)."""
    projection = scenarios.create("A", 2000, 2003).with_values(art_cost=cost)
    count = 0 if draws is None else draws.shape[-1]
    return Results(projection, COMPARED, values, draws=count, each_draw=draws, seed=seed)


BASE = np.array([[10.0] * 4, [5] * 4, [1] * 4, [40] * 4, [100] * 4])
MORE_ART = np.array(
    [[10.0, 10, 8, 7], [5, 5, 4, 2], [1] * 4, [40, 40, 39, 37], [100, 100, 120, 160]]
)


def test_totals_spending_and_cost_per_death_by_hand():
    comparison = Comparison(made(BASE), made(MORE_ART, cost=50))
    period = comparison.usual_period
    assert period == range(2002, 2004)
    assert comparison.over(period, INFECTIONS)[:2] == (20, 15)
    assert comparison.over(period, ORPHANS)[:2] == (40, 37)
    assert comparison.over(period, TREATMENT_YEARS)[:2] == (200, 110 + 140)
    assert comparison.spending(period).change == 2500
    assert comparison.spending_per_death(period) == 2500 / 4
    assert np.isnan(comparison.spending_per_death(range(2000, 2002)))
    with pytest.raises(InputError, match="within 2000–2003"):
        comparison.over(range(2002, 2005), DEATHS)


def test_what_two_runs_share_in_a_draw_leaves_no_trace_in_the_range():
    shared, own = np.linspace(-4, 90, 41), np.linspace(-1, 1, 41)
    base, other = made(BASE, BASE.T[..., None] + shared), MORE_ART.T[..., None] + shared + own
    deaths = Comparison(base, made(MORE_ART, other)).over(range(2002, 2004), DEATHS)
    assert (deaths.low, deaths.change, deaths.high) == pytest.approx((-4 - 1.9, -4, -4 + 1.9))
    assert Comparison(base, made(MORE_ART, other, seed=1)).draws == 0


def test_a_cut_costs_lives_in_every_draw_and_nothing_before_it():
    cut = scenarios.with_changes(treated_epidemic(), [Change("adult-art", "scale", 0.7, 2011)])
    (comparison,) = comparisons([engine.run(cut, draws=6, seed=3, chunk=4)])
    assert (comparison.usual_period, comparison.draws) == (range(2011, 2016), 6)
    for measure in (DEATHS, INFECTIONS):
        during = comparison.over(comparison.usual_period, measure)
        assert 0 < during.low < during.high
        before = comparison.over(range(1995, 2011), measure)
        assert (before.low, before.high) == pytest.approx((0, 0), abs=1e-6 * before.base)


def test_two_countries_are_not_compared():
    other = replace(made(BASE), projection=replace(made(BASE).projection, country="NAM"))
    assert comparisons([made(BASE), other]) == []


def test_deaths_averted_are_those_of_a_projection_in_which_nobody_is_treated():
    results = spectrum_py.run(treated_epidemic())
    untreated = spectrum_py.run(treated_epidemic(art=0))
    same, responds = (averted(results, responds=each) for each in (False, True))
    more = untreated.series("aids_deaths") - results.series("aids_deaths")
    assert same.deaths_by_art.sum() == pytest.approx(more.sum(), rel=0.02)
    assert responds.deaths_by_art.sum() > same.deaths_by_art.sum() > 0
    assert abs(same.adult_infections_by_art.sum()) < 0.02 * responds.adult_infections_by_art.sum()
    no_pmtct = spectrum_py.run(treated_epidemic(pmtct=0))
    children = [each.series("new_infections", age="0-14").sum() for each in (no_pmtct, results)]
    assert same.child_infections_by_pmtct.sum() == pytest.approx(np.subtract(*children), rel=0.02)
    assert not has_averted(spectrum_py.run(treated_epidemic(art=0, pmtct=0)))
