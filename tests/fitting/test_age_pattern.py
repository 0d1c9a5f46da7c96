import numpy as np
import pytest
from numpy.testing import assert_allclose

from spectrum_py import InputError, new_projection, run
from spectrum_py.ages import FIVE_YEAR_GROUPS
from spectrum_py.fitting.age_pattern import rescale_to_survey

SURVEY = np.full((2, 14), np.nan)
SURVEY[:, :7] = [[1, 3, 7, 9, 9, 8, 6], [3, 9, 13, 13, 11, 9, 6]]


def surveyed(**inputs):
    projection = new_projection("KEN", 1975, 2005, prevalence={1980: 0, 1995: 5, 2005: 9})
    return projection.with_values(**{"survey_year": 2003, "survey_prevalence": SURVEY} | inputs)


@pytest.mark.parametrize("kind", ["prevalence", "incidence"])
def test_the_pattern_meets_the_survey_in_its_year(kind):
    results = run(rescale_to_survey(surveyed(pattern_kind=kind)))
    found = np.array(
        [
            [results.series("prevalence", sex, age)[28] for age in FIVE_YEAR_GROUPS[3:10]]
            for sex in ("male", "female")
        ]
    )
    assert_allclose(found / found[0, 2], SURVEY[:, :7] / 7, rtol=0.03)


def test_other_years_change_in_proportion():
    before = surveyed()
    change = (
        rescale_to_survey(before)["prevalence_ratios"][:, :7] / before["prevalence_ratios"][:, :7]
    )
    assert_allclose(change[..., 10], change[..., 28])


def test_a_survey_outside_the_years_or_empty_is_refused():
    with pytest.raises(InputError, match="projection's years"):
        rescale_to_survey(surveyed(survey_year=2020))
    with pytest.raises(InputError, match="each sex"):
        rescale_to_survey(surveyed(survey_prevalence=np.nan))
