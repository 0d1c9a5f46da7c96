import csv
import io
import math
import re
from dataclasses import replace

import numpy as np
import pandas
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spectrum_py import i18n
from spectrum_py.reports.writers.long_csv import HEADER, csv_rows


def written(results, numbers):
    values = np.full((1, len(results.years)), np.nan)
    values[0, : len(numbers)] = numbers
    text = csv_rows(replace(results, keys=results.keys[:1], values=values), False)
    return [line.split(",")[-1] for line in text.splitlines()]


@pytest.mark.parametrize("with_bounds", [False, True])
def test_rows_are_those_of_the_frame(central, ranged, with_bounds):
    results = ranged if with_bounds else central
    read = pandas.read_csv(io.StringIO(HEADER(with_bounds) + csv_rows(results, with_bounds)))
    pandas.testing.assert_frame_equal(
        read, results.to_frame(), check_dtype=False, rtol=1e-9, atol=1e-14
    )


def test_numbers_by_hand(central):
    cases = {
        0.0: "0",
        -1e-20: "0",
        27.0: "27",
        -0.5: "-0.5",
        10_000.0: "10000",
        100_000_001.0: "100000001",
        1234.56789012: "1234.56789",
        0.000012345678912: "0.00001234567891",
        0.99999999999: "1",
        1.00001: "1.00001",
        1.2e12: "1200000000000",
    }
    assert written(central, list(cases)) == list(cases.values())
    assert written(central, [1e20, math.nan, 0.25]) == ["1" + "0" * 20, "0.25"]


@settings(max_examples=200)
@given(st.lists(st.floats(-1e18, 1e18) | st.floats(-10, 10), min_size=1, max_size=30))
def test_any_number_is_plain_and_has_ten_digits(central, numbers):
    for number, text in zip(numbers, written(central, numbers), strict=True):
        assert re.fullmatch(r"-?(0|[1-9]\d*)(\.\d*[1-9])?", text)
        assert float(text) == pytest.approx(number, rel=5.1e-10, abs=1e-15)


def test_bounds_are_empty_without_draws(central):
    assert csv_rows(central, True) == csv_rows(central, False).replace("\n", ",,\n")


def test_french_changes_nothing(central):
    english = csv_rows(central, False)
    i18n.set_language("fr")
    assert csv_rows(central, False) == english


@pytest.mark.parametrize(
    ("title", "field"),
    [
        ("=1+1", "'=1+1"),
        ("\t@SUM(A1)", "' @SUM(A1)"),
        ("-20% ART", "'-20% ART"),
        ('Côte d\'Ivoire, "low"', 'Côte d\'Ivoire, "low"'),
        ("two\r\nlines\0\ud800", "two lines"),
        ("", ""),
    ],
)
def test_titles_stay_text(central, title, field):
    text = csv_rows(replace(central, projection=central.projection.with_title(title)), False)
    assert {(row[0], len(row)) for row in csv.reader(io.StringIO(text))} == {(field, 6)}
