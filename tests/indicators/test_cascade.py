"""In the toy, 7,000 adults are infected in 2001, half of each sex, and all live ten years."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from toy import dying_after, one_cohort, series

from spectrum_py import run
from spectrum_py.analysis.totals import total
from spectrum_py.indicators import INDICATORS, why_lacking
from spectrum_py.projection.suppression import adult_suppression
from spectrum_py.reports.charts.cascade import cascade_chart, cascade_table

THREE = ("know_status", "on_art_of_known", "suppressed_of_on_art")


def entered(**years):
    """From `y2003=(children, men, women)` to the input's array."""
    values = np.full((3, 31), np.nan)
    for year, groups in years.items():
        values[:, int(year[1:]) - 2000] = groups
    return values


def cohort(on_art=series(0, 0, rest=2800), **inputs):  # noqa: B008
    usual = {
        "status_known_number": entered(y2003=(0, 1750, 2800)),
        "viral_load_tested": entered(y2003=(10, 100, 400)),
        "viral_load_suppressed": entered(y2003=(5, 80, 360)),
    }
    return one_cohort(
        adult_progression=dying_after(10),
        art_unit="number",
        art_number=on_art,
        art_survival=100,
        **usual | inputs,
    )


def at(results, year, ids=THREE, sex="both", age="15+"):
    return [results.series(id, sex, age)[year - 2000] for id in ids]


def test_the_three_95s_by_hand():
    results = run(cohort())
    assert_allclose(at(results, 2003, sex="male"), (50, 80, 80))
    assert_allclose(at(results, 2003, sex="female"), (80, 50, 90))
    # The sexes are weighted by their people on ART, and not by their tests.
    assert_allclose(at(results, 2003), (65, 100 * 2800 / 4550, 85))
    ids = ("suppressed", "suppressed_number", "know_status_number")
    assert_allclose(at(results, 2003, ids, age="all"), (34, 2380, 4550))


def test_nothing_is_shown_before_the_data_or_without_any():
    assert np.isnan(at(run(cohort()), 2002)).all()
    bare = run(one_cohort())
    assert not {*THREE, "suppressed"} & set(bare.to_frame().indicator)
    assert "No data" in why_lacking(bare, INDICATORS["know_status"])
    chart = cascade_chart(bare, 2005)
    assert np.isnan([s.values for s in chart.series]).all() and "no data" in chart.notes[0]
    assert not cascade_table(bare, 2005).rows


def test_a_group_without_data_leaves_the_total_empty():
    results = run(cohort(status_known_number=entered(y2003=(0, 1750, np.nan))))
    assert at(results, 2003, sex="male")[0] == pytest.approx(50)
    assert np.isnan(at(results, 2003)[0])


def test_the_threshold_correction_gives_the_papers_example():
    results = run(cohort(viral_load_threshold=200))
    assert at(results, 2003, sex="male")[2] == pytest.approx(88.3, abs=0.05)


def test_a_percentage_replaces_counts_and_gaps_are_straight_lines():
    targets = entered(y2007=95)
    projection = cohort(status_known_percent=targets, suppressed_percent=targets)
    results = run(projection.with_values(viral_load_threshold=1000))
    assert_allclose(at(results, 2005, sex="male")[::2], (72.5, 87.5))
    assert_allclose(at(results, 2009)[::2], (95, 95))
    assert_allclose(adult_suppression(projection)[[0, 3, 5, 30]], (0.85, 0.85, 0.9, 0.95))
    assert adult_suppression(one_cohort()) is None


def test_after_the_data_a_cut_keeps_knowledge_and_more_art_raises_it():
    cut, raised = (run(cohort(series(0, 0, 2800, 2800, rest=n))) for n in (2000, 5600))
    assert at(cut, 2004)[0] == pytest.approx(65)
    # Of the 700 men still untreated, a sixth know, as in 2003.
    assert at(raised, 2004, sex="male")[0] == pytest.approx(100 * (2800 + 700 / 6) / 3500)


@settings(max_examples=15, deadline=None, derandomize=True)
@given(st.floats(0, 9000), st.floats(0, 9000), st.floats(0, 900))
def test_each_step_is_within_the_one_before(on_art, known, suppressed):
    inputs = {"status_known_number": known, "viral_load_suppressed": suppressed}
    results = run(cohort(series(0, 0, rest=on_art), **inputs), draws=3)
    for id in (*THREE, "suppressed"):
        shares = np.nan_to_num(results.bounds(id, age="15+"))
        assert 0 <= shares.min() <= shares.max() <= 100 + 1e-4


def test_the_chart_gives_the_gap_in_people():
    chart = cascade_chart(run(cohort()), 2003)
    assert_allclose(chart.series[0].values, (7000, 4550, 2800, 2380))
    assert_allclose(chart.series[1].values, (0, 2100, 3517.5, 3621.625))
    assert "Know their status: 2,100" in chart.notes[0]


def test_a_total_adds_the_people_and_needs_data_from_every_part():
    other = cohort(status_known_percent=95)
    assert at(total([cohort(), other], "Sum"), 2003)[0] == pytest.approx(80)
    assert not total([cohort(), one_cohort()], "Sum")._has("know_status")
