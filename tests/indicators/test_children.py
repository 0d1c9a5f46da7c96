import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from spectrum_py import engine, new_projection, run
from spectrum_py.analysis.totals import total
from spectrum_py.indicators import entries
from spectrum_py.reports.charts.child_infections import (
    causes_in_year,
    causes_over_years,
    causes_table,
)

YEARS = np.arange(1980, 2006)


@pytest.fixture(scope="module")
def untreated():
    projection = new_projection("ZMB", 1980, 2005, method="cd4")
    return projection.with_values(cd4_driver="incidence", incidence=1.5 * (YEARS > 1982))


def on_regimen(projection, row):
    percent = np.zeros(projection["cd4_pmtct_percent"].shape)
    percent[row] = 100
    return projection.with_values(
        cd4_pmtct_percent=percent, cd4_pmtct_retention=100, cd4_pmtct_dropout=0
    )


def causes(results):
    return {
        each.id.removeprefix("child_infections_"): results.series(each.id, age=age)
        for each, age in entries("causes")
    }


def test_the_causes_sum_to_all_child_infections_in_every_output(untreated):
    projection = on_regimen(untreated, 5).with_values(
        cd4_pmtct_retention=70, cd4_child_other_infections=40
    )
    results = run(projection)
    everyone = results.series("new_infections", age="0-14")
    assert_allclose(sum(causes(results).values()), everyone)
    assert causes(results)["other"][-1] == pytest.approx(120)
    assert np.sum([s.values for s in causes_in_year(results, 2005).series]) == pytest.approx(
        everyone[-1]
    )
    assert_allclose(
        sum(s.values for s in causes_over_years(results, results.years).series), everyone
    )
    assert causes_table(results, 2005).rows[-1][3].value == pytest.approx(everyone[-1])
    assert_allclose(sum(causes(total([projection] * 2, "Sum")).values()), 2 * everyone)


@pytest.mark.parametrize(
    ("row", "cause"), [(0, "no_art"), (4, "art_before"), (5, "art_during"), (6, "art_late")]
)
def test_with_one_regimen_the_rate_at_six_weeks_is_its_own_plus_new_infections(
    untreated, row, cause
):
    projection = on_regimen(untreated, row)
    results = run(projection)
    found = {
        name: values[-1] for name, values in causes(results).items() if name.startswith("pregnancy")
    }
    assert {name for name, value in found.items() if value > 1e-6} == {
        f"pregnancy_{cause}",
        "pregnancy_mother_infected",
    }
    births = results.series("hiv_pregnant_women")[-1]
    expected = (
        projection["cd4_birth_transmission"][4 + row]
        + 100 * found["pregnancy_mother_infected"] / births
    )
    assert results.series("mtct_rate_6_weeks")[-1] == pytest.approx(expected)


@settings(max_examples=6)
@given(st.floats(0.01, 20), st.integers(1981, 2000), st.floats(0, 1e4))
def test_the_transmission_rate_never_passes_100(untreated, incidence, start, others):
    results = run(
        untreated.with_values(
            incidence=incidence * (start <= YEARS), cd4_child_other_infections=others
        )
    )
    final, early = (np.nan_to_num(results.series(id)) for id in ("mtct_rate", "mtct_rate_6_weeks"))
    assert (final <= 100).all() and (early <= final).all()
    assert 0 < final[-1] < 60


def test_the_incidence_to_mortality_ratio_says_whether_the_number_with_hiv_grows(untreated):
    falling = untreated.with_values(
        incidence=untreated["incidence"] * np.interp(YEARS, (1992, 1998), (1, 0.1)), migration=0
    )
    results = run(falling)
    ratio, change = (
        results.series("incidence_mortality_ratio")[6:],
        np.diff(results.series("hiv_population"))[5:],
    )
    assert ratio.min() < 1 < ratio.max()
    assert_allclose(results.series("new_infections")[6:] * (1 - 1 / ratio), change, rtol=1e-6)


def test_exposed_children_are_summed_by_sex_and_age(untreated):
    results, children = run(untreated), engine.outcome(untreated).exposed_uninfected[-1, ..., 0]
    assert results.series("exposed_uninfected", "female", "5-9")[-1] == pytest.approx(
        children[1, 5:10].sum()
    )
    assert results.series("exposed_uninfected", age="0-14")[-1] == pytest.approx(children.sum())
