"""Moving a fitted curve so that it passes through the last survey, as EPP can."""

from dataclasses import replace

import numpy as np
from scipy.special import ndtr, ndtri

from spectrum_py.ages import Array
from spectrum_py.fitting.likelihood import Expected, Values
from spectrum_py.fitting.model import Epidemic


def scaled_to_last_survey(epidemic: Epidemic, expected: Expected, surveys: Values) -> Epidemic:
    """Every draw moves as far on the probit scale, so the median meets the survey.

    Surveys of the same year count by their precision. New infections are those that give the moved
    prevalence, if people with HIV die and age at the same rates as before.
    """
    years = np.array([each.year for each in surveys.observations])
    last = years == years.max()
    measured = np.average(surveys.value[last], weights=1 / surveys.variance[last])
    fitted = np.median(expected.prevalence[years.max() - expected.first_year])
    before = epidemic.prevalence.astype(float)
    after = ndtr(ndtri(before) + measured - ndtri(fitted))
    with_hiv, without_hiv = _ratio(after, before), _ratio(1 - after, 1 - before)
    uninfected, infected = epidemic.uninfected * without_hiv, epidemic.infected * with_hiv
    survivors = epidemic.infected - epidemic.incidence * _year_before(epidemic.uninfected)
    infections = np.maximum(infected - survivors * _year_before(with_hiv), 0)
    return replace(
        epidemic,
        uninfected=uninfected,
        infected=infected,
        incidence=_ratio(infections, _year_before(uninfected)),
        leavers=epidemic.leavers * with_hiv,
        former_members=epidemic.former_members * with_hiv,
    )


def _year_before(values: Array) -> Array:
    return np.concatenate([values[:1], values[:-1]])


def _ratio(after: Array, before: Array) -> Array:
    return np.divide(after, before, out=np.ones_like(after), where=before > 0)
