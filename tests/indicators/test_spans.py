import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from toy import dying_after, one_cohort

import spectrum_py
from spectrum_py import InputError, run
from spectrum_py.analysis.totals import total


@pytest.fixture(scope="module")
def epidemic():
    curve = {1985: 0, 1995: 9, 2005: 12}
    projection = spectrum_py.new_projection("ZMB", 1980, 2005, prevalence=curve)
    return projection.with_values(art_percent=30)


def test_by_hand():
    """In 2001, 100 of the 1,000 people of each sex and age from 15 to 49 are infected."""
    results = run(one_cohort(adult_progression=dying_after(10)))
    assert results.series("hiv_population", age="10-19")[1:3] == pytest.approx([1000, 800])
    assert results.series("hiv_population", "female", "47+")[1:3] == pytest.approx([300, 400])
    assert results.series("prevalence", age="13-16")[1] == pytest.approx(5)
    assert results.series("incidence", "male", "17")[1] == pytest.approx(10)


def test_spans_add_up_and_agree_with_the_usual_rows(epidemic):
    results = run(epidemic, ages="0-9, 10–19,20+,0+,0-6,7-17")
    for id in ("population", "new_infections", "on_art", "cumulative_aids_deaths"):
        parts = sum(results.series(id, "male", span) for span in ("0-9", "10-19", "20+"))
        assert_allclose(parts, results.series(id, "male"))
    for id in ("incidence", "art_coverage", "incidence_prevalence_ratio"):
        assert_allclose(results.series(id, age="0+"), results.series(id))
    orphans = [results.series("orphans", age=span) for span in ("0-6", "7-17", "0-17")]
    assert_allclose(orphans[0] + orphans[1], orphans[2])


def test_bounds_are_those_of_the_spans_own_draws_whether_asked_for_or_not(epidemic):
    asked, unasked = (run(epidemic, draws=40, seed=3, ages=ages) for ages in (["15-24"], ()))
    unasked = pickle.loads(pickle.dumps(unasked))
    bounds = asked.bounds("aids_deaths", age="15-24")
    assert_array_equal(bounds, unasked.bounds("aids_deaths", age="15-24"))
    assert (bounds[0][15:] < bounds[1][15:]).all()
    assert "15-24" not in set(unasked.to_frame().age)


def test_no_row_is_there_twice(epidemic):
    frame = run(epidemic, ages=["15-49", "20-24", "20-24"]).to_frame()
    assert not frame.duplicated(["indicator", "sex", "age", "year"]).any()
    assert len(frame.query("indicator == 'on_art' and age == '20-24'"))


def test_a_total_has_spans(epidemic):
    both = total([epidemic, epidemic], "Sum").series("hiv_population", age="50+")
    assert_allclose(both, 2 * np.array(run(epidemic).series("hiv_population", age="50+")))


@pytest.mark.parametrize("span", ["", "19-10", "10-80", "81+", "-5", "ten", "10-19-24", "1.5"])
def test_a_bad_span_is_named(epidemic, span):
    with pytest.raises(InputError, match="not a span"):
        run(epidemic, ages=[span])


@pytest.mark.parametrize(
    ("id", "span"), [("births", "10-19"), ("orphans", "10-19"), ("deaths", "9-")]
)
def test_what_has_no_such_span_is_refused(epidemic, id, span):
    with pytest.raises(InputError, match="have no"):
        run(epidemic).series(id, age=span)
