import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spectrum_py import i18n
from spectrum_py.errors import InputError
from spectrum_py.formats.spreadsheets.numbers import Notation, parse_number


@pytest.mark.parametrize("language", i18n.LANGUAGES)
@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("0,4", 0.4),
        ("0,123", 0.123),
        (" .5 ", 0.5),
        ("12,5\u00a0%", 12.5),
        ("1,234%", 1.234),
        ("1 234", 1234),
        ("1\u202f234,5", 1234.5),
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("1.234.567", 1234567),
        ("1'234", 1234),
        ("1234,567", 1234.567),
        ("−3", -3),
        ("1,5E-3", 0.0015),
    ],
)
def test_plain_forms_read_alike_in_both_languages(language, text, value):
    i18n.set_language(language)
    assert parse_number(text) == value


@pytest.mark.parametrize(
    "text",
    ["abc", "1,2,3", "1 23", "1.2.3", "inf", "nan", "1e999", "-", "%", "1_000", "<0.1", "5-9"],
)
def test_what_is_not_a_number_is_refused(text):
    with pytest.raises(InputError):
        parse_number(text)


def test_an_ambiguous_number_is_settled_by_what_is_counted():
    assert parse_number("1,234") == parse_number("1,234", count=True) == 1234
    assert parse_number("1,234", count=False) == 1.234
    i18n.set_language("fr")
    assert parse_number("1,234") == parse_number("1.234", count=False) == 1.234
    assert parse_number("87,017", count=True) == parse_number("87.017", count=True) == 87017


def test_other_cells_settle_an_ambiguous_one():
    def read(*cells):
        return [Notation.of(cells, ".", None).read(cell) for cell in cells]

    assert read("1,234", "2,5") == [1.234, 2.5]
    assert read("1.234", "1.234.567") == [1234, 1234567]
    with pytest.raises(InputError, match="may mean 1234"):
        read("1.5", "2,5", "1,234")
    assert math.isnan(parse_number("  "))


@given(st.floats(-1e9, 1e9), st.integers(0, 5), st.sampled_from(list(i18n.LANGUAGES)))
def test_what_the_product_shows_reads_back(value, decimals, language):
    i18n.set_language(language)
    assert parse_number(i18n.format_number(value, decimals)) == round(value, decimals)
