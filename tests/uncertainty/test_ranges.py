import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from spectrum_py import InputError, engine, load, new_projection, run
from spectrum_py.analysis.sensitivity import sensitivity
from spectrum_py.errors import Cancelled
from spectrum_py.uncertainty.quantiles import plausibility_range
from spectrum_py.uncertainty.sampling import FACTORS, sample

NO_SPREAD = {f"spread_{name}": 0 for name in FACTORS}


@pytest.fixture(scope="module")
def botswana():
    return load("botswana").with_values(method="classic")


@given(draws=st.integers(2, 1500), chunk=st.integers(1, 300))
def test_the_tails_give_exact_percentiles(draws, chunk):
    values = np.random.default_rng(draws).normal(size=(3, draws))
    central = np.median(values, axis=1)
    found = plausibility_range(
        central, np.split(values, range(chunk, draws, chunk), axis=1), draws, chunk
    )
    assert_allclose(found, np.quantile(values, (0.025, 0.975), axis=1), atol=1e-6)


@pytest.mark.parametrize("chunk", [1, 64, 3000])
def test_the_tails_are_exact_with_ties_and_in_any_order(chunk):
    normal = np.random.default_rng(0).normal(size=10_000)
    rising = np.sort(normal)
    for values in (normal, normal.round(), 0 * normal, rising, rising[::-1]):
        parts = np.split(values[None], range(chunk, len(values), chunk), axis=1)
        found = plausibility_range(np.zeros(1), parts, len(values), chunk)
        assert_allclose(np.ravel(found), np.quantile(values, (0.025, 0.975)), atol=1e-6)


@pytest.mark.parametrize("method", ["classic", "cd4"])
def test_draws_with_no_spread_equal_the_estimate(botswana, method):
    results = run(botswana.with_values(vary_curve=False, **NO_SPREAD), method, draws=3)
    assert_allclose(results.lower, results.values, rtol=1e-9, atol=1e-7)
    assert_allclose(results.upper, results.values, rtol=1e-9, atol=1e-7)


def test_ranges_are_repeatable_and_do_not_depend_on_the_chunk(botswana):
    first, again, other = (run(botswana, draws=24, seed=seed) for seed in (1, 1, 2))
    assert_array_equal(first.upper, again.upper)
    assert not np.allclose(first.upper, other.upper, equal_nan=True)
    chunked = engine.run(botswana, draws=24, seed=1, chunk=5)
    assert_allclose(chunked.lower, first.lower, rtol=1e-9, atol=1e-7)
    assert_allclose(chunked.upper, first.upper, rtol=1e-9, atol=1e-7)
    assert_array_equal(first.values, run(botswana).values)


def test_ranges_do_not_depend_on_the_number_of_cores():
    alone, shared = (engine.run(load("botswana"), draws=6, workers=n) for n in (0, 2))
    assert_array_equal(alone.lower, shared.lower)
    assert_array_equal(alone.upper, shared.upper)


@pytest.mark.parametrize(
    ("factor", "indicator", "age"),
    [
        ("progression", "aids_deaths", "15+"),
        ("transmission", "new_infections", "0-14"),
        ("fertility", "hiv_pregnant_women", "all"),
        ("sex_ratio", "hiv_pregnant_women", "all"),
        ("art_mortality", "aids_deaths", "15+"),
    ],
)
def test_each_spread_widens_what_it_should(botswana, factor, indicator, age):
    alone = botswana.with_values(vary_curve=False, **NO_SPREAD | {f"spread_{factor}": 20})
    lower, upper = run(alone, draws=10).bounds(indicator, age=age)
    assert np.any(upper > 1.1 * lower + 100)


def test_a_draw_is_a_whole_curve(botswana):
    ratios = sample(botswana, 200, 0).curve[25:]
    assert np.corrcoef(ratios[10], ratios[11])[0, 1] > 0.99
    assert np.abs(np.diff(ratios[10:], 2, axis=0)).max() < 0.02


def test_the_band_of_new_infections_has_no_spike_at_the_end(botswana):
    _, upper = run(botswana, draws=40).bounds("new_infections", age="15+")
    assert upper[-1] < 1.1 * upper[-3]


def test_the_users_bounds_are_met(botswana):
    curve = botswana["prevalence"]
    bounded = botswana.with_values(curve_low=0.8 * curve, curve_high=1.1 * curve)
    found = np.quantile(sample(bounded, 20_000, 0).curve[30], (0.025, 0.975))
    assert_allclose(found, (0.8, 1.1), rtol=0.01)
    with pytest.raises(InputError, match=r"Low bound of the curve, 19..: .* is above the curve"):
        run(botswana.with_values(curve_low=1.1 * curve), draws=2)


def test_concentrated_epidemics_and_rising_years_are_less_certain(botswana):
    def spread(projection, year):
        return np.log(sample(projection, 500, 0).curve[year - 1970]).std()

    assert spread(botswana.with_values(epidemic="concentrated"), 2010) > 2 * spread(botswana, 2010)
    assert spread(botswana, 1990) > 2 * spread(botswana, 2010)


def test_progress_can_cancel(botswana):
    def progress(done, total):
        if done:
            raise Cancelled

    with pytest.raises(Cancelled):
        run(botswana, draws=5000, progress=progress)


def test_the_input_that_moves_a_result_most_comes_first(botswana):
    wide = botswana.with_values(spread_transmission=40)
    central, bars = sensitivity(wide, ("new_infections", "both", "0-14"), 2000)
    label, low, high = bars[0]
    assert label == "Transmission to children"
    assert low == pytest.approx(central * np.exp(-1.96 * np.sqrt(np.log(1.16))), rel=1e-3)
    assert high > central


def test_the_range_of_infections_does_not_jump_where_a_falling_curve_ends():
    curve = {1985: 1, 1990: 5, 1997: 10.5, 2005: 6.6, 2015: 5, 2023: 3.2}
    projection = new_projection("KEN", 1980, 2028, method="cd4", prevalence=curve)
    results = run(projection, draws=40)
    upper = results.bounds("new_infections", age="15+")[1][2020 - 1980 :]
    assert (np.diff(upper) < 0).all()
