import numpy as np
import pytest

from spectrum_py.cd4.coverage import complete

_ = np.nan


def completed(numbers, percents):
    years = range(2000, 2000 + len(numbers))
    return complete(np.array([numbers]), np.array([percents]), years, "cd4_art_number")


@pytest.mark.parametrize(
    ("numbers", "percents", "values", "is_percent"),
    [
        ([_, 10, _, 30, _], [_, _, _, _, _], [0, 10, 20, 30, 30], [0, 0, 0, 0, 0]),
        ([5, _, _, _, _], [_, _, 60, _, 80], [5, 5, 60, 70, 80], [0, 0, 1, 1, 1]),
        ([0, _, _, _, _], [_, _, _, _, 80], [0, 20, 40, 60, 80], [0, 1, 1, 1, 1]),
        ([_, _, _, _, _], [_, _, _, _, _], [0, 0, 0, 0, 0], [0, 0, 0, 0, 0]),
        ([7, 7, 7, 7, 7], [0, 0, _, 50, 50], [7, 7, 7, 50, 50], [0, 0, 0, 1, 1]),
    ],
)
def test_numbers_and_percentages_are_joined(numbers, percents, values, is_percent):
    coverage = completed(numbers, percents)
    assert coverage.values[0].tolist() == values
    assert coverage.is_percent.tolist() == is_percent


def test_filled_and_overruled_years_are_named():
    overruled, filled = completed([10, _, 30, 40], [_, _, _, 50]).warnings
    assert "2003" in overruled
    assert "2001" in filled
