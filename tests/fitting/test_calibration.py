"""Scaling a fitted curve to the last survey."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.special import ndtri

import spectrum_py
from spectrum_py.checks.fit import fit_warnings
from spectrum_py.fitting.calibration import scaled_to_last_survey
from spectrum_py.fitting.likelihood import Expected, Values
from spectrum_py.fitting.model import Epidemic
from spectrum_py.projection.surveillance import Observation

#: (year from 2000, draw): people with HIV, of 100.
INFECTED = np.array([[0, 0, 0], [4, 5, 6], [8, 10, 13.0]])


def scaled(*surveys):
    incidence = np.full((3, 3), 6 / 95)
    before = Epidemic(100 - INFECTED, INFECTED, incidence, INFECTED / 10, INFECTED / 2, None, None)
    values = [Observation("survey", "", year, percent, None, e) for year, percent, e in surveys]
    expected = Expected(2000, before.prevalence, incidence, None)
    return scaled_to_last_survey(before, expected, Values.of(values))


def test_every_draw_and_year_moves_as_far_and_infections_follow():
    after = scaled((2002, 20, 3), (2001, 1, 0.01))
    shifts = ndtri(after.prevalence[1:]) - ndtri(INFECTED[1:] / 100)
    assert shifts == pytest.approx(ndtri(0.2) - ndtri(0.1))
    assert not after.infected[0].any()
    assert after.infected + after.uninfected == pytest.approx(100)
    # Of the 5 with HIV in 2001, 4 were left in 2002, and 6 more were infected.
    infections = after.incidence[2, 1] * after.uninfected[1, 1]
    assert 0.8 * after.infected[1, 1] + infections == pytest.approx(20)
    assert (after.leavers[2, 1], after.former_members[2, 1]) == pytest.approx((2, 10))


def test_surveys_of_one_year_count_by_their_precision():
    # They are 0.2533 either side of zero on the probit scale, with weights of 4 and 1.
    after = scaled((2002, 60, 1), (2002, 40, 2))
    assert ndtri(after.prevalence[2, 1]) == pytest.approx(0.6 * ndtri(0.6))


def test_a_scaled_fit_meets_its_last_survey_and_names_those_that_it_then_misses(fitted, with_data):
    (group,) = with_data.surveillance
    level = float(fitted.fit.prevalence[0, 2017 - 1970])
    low = Observation("survey", "Small", 2017, 0.8 * level, None, 5)
    group = replace(group, observations=(*group.observations, low), scaled_to_survey=True)
    projection = spectrum_py.fit(replace(with_data, surveillance=(group,)))
    fit = projection.fit
    assert fit.prevalence[0, 2017 - 1970] == pytest.approx(low.percent, rel=1e-3)
    assert {(each.kind, each.year) for each in fit.groups[0].outliers} == {
        ("survey", year) for year in (2004, 2010, 2016)
    }
    projected = spectrum_py.run(projection).series("prevalence", age="15-49")
    assert projected == pytest.approx(fit.prevalence[0], abs=0.3)
    unscaled = replace(projection, surveillance=(replace(group, scaled_to_survey=False),))
    assert "fit_out_of_date" in {notice.check for notice in fit_warnings(unscaled)}
