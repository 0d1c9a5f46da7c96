import numpy as np
import pytest

from spectrum_py import new_projection, run


@pytest.fixture(scope="module")
def until_2015():
    kenya = new_projection("KEN", 1980, 2020, prevalence={1980: 0, 1996: 10, 2020: 5})
    share = np.interp(kenya.years, (2003, 2015), (0, 1), right=0)
    return kenya.with_values(art_unit="number", art_number=4e5 * share, pmtct_percent=60 * share)


def test_a_programme_carries_on_and_says_so(until_2015):
    results = run(until_2015)
    assert results.series("on_art", age="15+")[-6:] == pytest.approx(4e5)
    reached = results.series("on_pmtct") / np.maximum(results.series("hiv_pregnant_women"), 1)
    assert reached[-6:] == pytest.approx(0.6)
    assert sum("2015 carries on" in warning for warning in results.warnings) == 2


def test_it_carries_on_after_a_move_to_the_cd4_method(until_2015):
    assert run(until_2015, "cd4").series("on_art", age="15+")[-4:].min() > 3.8e5


def test_it_ends_if_the_user_says_so(until_2015):
    ended = run(until_2015.with_values(programmes_carry_on=False))
    assert not ended.series("on_art")[-5:].any()
