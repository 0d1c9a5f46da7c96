import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spectrum_py import new_projection, run, scenarios
from spectrum_py.projection.curves import complete_curve, with_points

FIVE_POINTS = {1980: 0, 1990: 9, 1998: 15, 2010: 13, 2019: 11}


def completed(points):
    projection = with_points(scenarios.create("", 1970, 2030), "prevalence", points)
    return complete_curve(projection, "prevalence")


@pytest.mark.parametrize("method", ["classic", "cd4"])
def test_five_points_give_one_wave_and_are_matched_exactly(method):
    results = run(new_projection("ZMB", 1970, 2019, prevalence=FIVE_POINTS, method=method))
    steps = np.diff(results.series("incidence", age="15-49")[10:])
    assert (np.diff(np.sign(steps)) != 0).sum() == 1
    reached = results.series("prevalence", age="15-49")[np.array(list(FIVE_POINTS)) - 1970]
    assert reached == pytest.approx(list(FIVE_POINTS.values()), abs=0.01)


def test_rounded_prevalence_gives_back_the_incidence_that_made_it():
    benin = new_projection("BEN", 1970, 2020)
    since = np.maximum(np.array(benin.years) - 1980, 0)
    incidence = 0.22 * np.exp(-(np.log((since + 1e-9) / 14) ** 2) / 0.7)
    true = run(benin.with_values(driver="incidence", incidence=incidence))
    rounded = true.series("prevalence", age="15-49").round(1)
    again = run(benin.with_values(prevalence=np.where(since >= 10, rounded, np.nan)))
    assert again.series("incidence", age="15-49")[22:] == pytest.approx(incidence[22:], rel=0.15)
    assert again.series("prevalence", age="15-49")[20:] == pytest.approx(rounded[20:], abs=0.0501)
    assert any("within their rounding" in warning for warning in again.warnings)


def test_a_full_and_exact_curve_is_left_as_it_is():
    exact = {year: 10 * np.sin((year - 1980) / 20) ** 2 for year in range(1980, 2031)}
    assert completed(exact).values[10:].tolist() == list(exact.values())


def test_a_level_curve_stays_level():
    values = completed({1990: 10, 2000: 10, 2030: 10}).values
    assert values[20:] == pytest.approx(10)


def test_a_straight_line_typed_by_year_is_not_taken_for_rounding():
    line = {year: min(0.5 * (year - 1980), 10) for year in range(1980, 2031)}
    assert completed(line).values[10:].tolist() == list(line.values())


def test_the_last_year_of_the_projection_does_not_move_the_curve():
    short = with_points(scenarios.create("", 1970, 2005), "prevalence", FIVE_POINTS)
    assert complete_curve(short, "prevalence").values == pytest.approx(
        completed(FIVE_POINTS).values[:36]
    )


@given(
    st.dictionaries(st.integers(1960, 2040), st.floats(0, 100, width=16), min_size=1, max_size=8)
)
def test_any_points_give_a_possible_curve_through_them(points):
    curve = completed(points)
    assert ((curve.values >= 0) & (curve.values <= 100)).all()
    for year, value in points.items():
        if curve.first_year <= year <= 2030:
            assert curve.values[year - curve.first_year] == pytest.approx(value, abs=1e-9)
