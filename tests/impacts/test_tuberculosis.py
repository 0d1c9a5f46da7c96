"""In 2002, 7,000 adults have HIV, of 133,500."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from toy import dying_after, one_cohort, series

from spectrum_py import run, scenarios


def tb(projection, id="tb_cases"):
    return run(projection).series(id, age="15+")


def figures(**years):
    return [years.get(f"y{year}", np.nan) for year in range(2000, 2031)]


COHORT = one_cohort(adult_progression=dying_after(10))


def test_art_lowers_the_risk_by_65_percent():
    treated = COHORT.with_values(art_unit="number", art_number=series(0, 0, rest=2000))
    assert tb(treated, "tb_cases_hiv")[2] == pytest.approx((5000 + 2000 * 0.35) * 0.04)
    assert tb(treated.with_values(tb_art_effect=0), "tb_cases_hiv")[2] == pytest.approx(280)


def test_one_year_of_the_countrys_figure_scales_every_year_and_lifts_the_caution():
    scaled = COHORT.with_values(tb_country_cases=figures(y2002=150))
    assert_allclose(tb(scaled), tb(COHORT) * 150 / (133_500 * 0.0024 + 280))
    assert "not scaled" in run(COHORT).cautions["tb_cases"]
    assert "tb_cases" not in run(scaled).cautions


def test_several_years_are_each_matched():
    scaled = COHORT.with_values(tb_country_cases=figures(y2002=150, y2006=900))
    assert_allclose(tb(scaled)[[2, 6]], (150, 900))


def test_the_copy_without_aids_keeps_the_scale_and_not_the_cases_due_to_hiv():
    scaled = COHORT.with_values(tb_country_cases=figures(y2002=150))
    assert tb(scenarios.without_aids(scaled))[2] == pytest.approx(tb(scaled, "tb_cases_non_hiv")[2])
