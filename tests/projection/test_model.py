import numpy as np
import pytest
from numpy.testing import assert_allclose
from toy import series, toy

from spectrum_py import InputError, load, new_projection, run
from spectrum_py.projection import EDITORS, INPUTS
from spectrum_py.projection.curves import complete_curve, with_points
from spectrum_py.projection.defaults.aim_manual import MARRIAGE


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"prevalence": series(0, 120)}, "15–49, 2001: 120 is above the maximum of 100"),
        ({"base_population": -5}, "Male, 0: -5 is below the minimum of 0"),
        ({"total_fertility": np.nan}, "2000: a number is needed"),
        ({"total_fertility": [1, 2]}, "31 values are needed, not 2"),
        ({"total_fertility": "many"}, "numbers only"),
        ({"child_progression": [50, 40, *[100] * 18]}, "cannot fall, as it does in year 2"),
        ({"epidemic": "huge"}, "not one of generalised, concentrated"),
        ({"aim": 1}, "true or false"),
        ({"prevelance": 1}, "Near names: prevalence"),
    ],
)
def test_impossible_input_names_the_place_and_the_cause(changes, message):
    with pytest.raises(InputError, match=message):
        toy().with_values(**changes)


def test_a_projection_is_a_value():
    before = toy()
    after = before.with_values(art_survival=98)
    assert before["art_survival"][0] == 80
    assert after != before
    assert after.with_values(art_survival=80) == before
    with pytest.raises(ValueError, match="read-only"):
        before["art_survival"][0] = 1


def test_default_patterns_follow_the_epidemics_start_until_they_are_edited():
    projection = new_projection("KEN", 1970, 2000).with_values(epidemic_start=1975)
    assert_allclose(projection["incidence_sex_ratio"][[5, 15, 25]], [0.25, 1.1, 1.4])
    edited = projection.with_values(incidence_sex_ratio=2).with_values(epidemic_start=1985)
    assert_allclose(edited["incidence_sex_ratio"], 2)


def test_every_input_goes_to_a_grid_and_back():
    projection = load("botswana")
    for entry in INPUTS.values():
        if entry.is_array and (value := projection[entry.name]) is not None:
            grid = entry.to_grid(value)
            assert grid.shape == (
                len(entry.row_labels()),
                len(entry.column_labels(projection.years)),
            )
            np.testing.assert_array_equal(entry.from_grid(grid, projection.years), value)


def test_every_tabs_effect_is_a_result():
    example = load("botswana").with_values(status_known_percent=90, suppressed_percent=90)
    results = {method: run(example, method) for method in ("classic", "cd4")}
    for tab in (tab for editor in EDITORS for tab in editor.tabs):
        assert all(results[m]._has(tab.effect[0], age=tab.effect[1]) for m in tab.methods), tab.id


def test_the_marriage_defaults_are_the_tables_medians():
    columns = list(zip(*MARRIAGE.values(), strict=True))[1:]
    medians = [np.median([x for x in column if x is not None]) for column in columns]
    assert len(MARRIAGE) == 32
    assert_allclose([toy()["never_married"], toy()["monogamous"]], medians, atol=0.05)


def test_a_short_curve_is_filled_and_the_years_are_named():
    curve = complete_curve(with_points(toy(), "prevalence", {2010: 4, 2012: 6}), "prevalence")
    assert_allclose(curve.values[[0, 10, 12, 30]], [0, 4, 6, 6])
    assert np.all(np.diff(curve.values[:13]) > 0)
    assert np.abs(np.diff(curve.values[:13], 2)).max() < 0.2
    for warning, years in zip(curve.warnings, ("2001–2009", "2011", "2013–2030"), strict=True):
        assert years in warning


def test_an_older_epidemic_is_extended_back_to_its_start():
    curve = complete_curve(toy(epidemic_start=1985, prevalence=10), "prevalence")
    assert (curve.first_year, curve.values[0], curve.values[15]) == (1985, 0, 10)
    assert "1986–1999" in curve.warnings[0]


@pytest.mark.parametrize("points", [{2010: 6, 2020: 27, 2025: 23}, {2005: 0, 2015: 9, 2022: 15}])
def test_a_filled_curve_has_no_kink_where_the_points_begin(points):
    values = complete_curve(with_points(toy(), "prevalence", points), "prevalence").values
    steps = np.diff(values)
    before, after = steps[min(points) - 2001], steps[min(points) - 2000]
    assert abs(after - before) < 0.25 * steps.max()
