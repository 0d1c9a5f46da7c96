import numpy as np
import pytest

from spectrum_py.fitting.logistic import fit_curve


def test_the_fit_finds_a_known_curve_from_a_few_points():
    years = np.arange(1975.0, 2021)
    logistic = 6 / (1 + np.exp(-0.45 * (years - 1996)))
    fallen = logistic * (1 - 0.4 / (1 + np.exp(-0.35 * (years - 2007))))
    for curve, is_double in ((logistic, False), (fallen, True)):
        points = {int(year): value for year, value in zip(years[15::5], curve[15::5], strict=True)}
        fitted, double = fit_curve(points, 1975, years)
        assert double == is_double and fitted[0] == 0
        np.testing.assert_allclose(fitted, curve, atol=0.06)


@pytest.mark.parametrize("points", [{2000: 2.0}, {1990: 3.0, 2005: 1.0}, {1985: 0.0, 2003: 95.0}])
def test_one_or_two_points_are_matched(points):
    fitted, _double = fit_curve(points, 1980, np.arange(1980.0, 2031))
    for year, value in points.items():
        assert fitted[year - 1980] == pytest.approx(value, abs=0.02 * max(points.values()))
    assert 0 <= fitted.min() <= fitted.max() <= 100
