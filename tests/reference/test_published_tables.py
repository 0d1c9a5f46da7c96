"""Downloads as their publishers give them out."""

import pytest

from spectrum_py import scenarios
from spectrum_py.formats.curves.curve_files import CurveSource
from spectrum_py.formats.series import best, read_tables


@pytest.mark.parametrize(
    ("name", "year", "prevalence"),
    [
        ("unaids-estimates-2019.xlsx", 2000, 26.3),
        ("world-bank-prevalence.csv", 2000, 25.8),
        ("our-world-in-data-prevalence.csv", 1990, 8.01687),
    ],
)
def test_prevalence(reference, name, year, prevalence):
    file = CurveSource(reference / "data/public" / name).read(
        scenarios.create("", 1970, 2030, "BWA")
    )
    assert file.given.curves["prevalence"][year] == prevalence and not file.warnings


def test_aidsinfos_coverage_with_its_bounds(reference):
    found = read_tables(reference / "data/public/aidsinfo-art-coverage.csv").series("BWA")
    figures = best(found, "art", "percent").read()
    assert (figures.values[2018], figures.low[2018], figures.high[2018]) == (83, 75, 90)
