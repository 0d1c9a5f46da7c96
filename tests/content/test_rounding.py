import math

import pytest

from spectrum_py import i18n
from spectrum_py.content.rounding import change_text, count_text, percent_text


@pytest.mark.parametrize(
    ("count", "text"),
    [
        (0, "0"),
        (3, "<100"),
        (100, "<200"),
        (499, "<500"),
        (744, "740"),
        (1049, "1,000"),
        (8650, "8,700"),
        (12_499, "12,000"),
        (996_000, "1,000,000"),
        (7_749_000, "7,700,000"),
        (37_940_000, "37,900,000"),
        (math.nan, "n/a"),
    ],
)
def test_counts(count, text):
    assert count_text(count) == text


def test_a_change_keeps_its_sign_and_nothing_has_none():
    assert [*map(change_text, (8649, -123, 7.4, -0.3))] == ["+8,600", "−120", "+7", "0"]


def test_a_low_rate_is_not_shown_as_zero():
    assert [percent_text(0.04), percent_text(0), percent_text(94.6, 0)] == ["<0.1", "0.0", "95"]
    i18n.set_language("fr")
    assert percent_text(0.004, 2) == "<0,01"
