"""The examples look like their countries, and pass their own checks."""

from functools import cache

import numpy as np
import pytest
from example_figures import COUNTRIES, CURVE_YEARS

from spectrum_py import api, load, run


@cache
def results(name):
    return run(load(name))


@pytest.mark.parametrize("name", api.examples())
def test_no_serious_check_fails(name):
    assert not [warning for warning in results(name).warnings if warning.level == "serious"]


@pytest.mark.parametrize("name", COUNTRIES)
def test_prevalence_is_the_published_one(name):
    ours = results(name).series("prevalence", age="15-49")[np.array(CURVE_YEARS[1:]) - 1970]
    assert ours == pytest.approx(COUNTRIES[name].prevalence[1:], rel=0.08)


def test_kenyas_deaths_are_those_that_its_ministry_reported_for_2023():
    assert results("kenya").series("aids_deaths")[2023 - 1970] == pytest.approx(20_480, rel=0.2)


def test_half_of_dominican_adults_with_hiv_are_women():
    women, adults = (
        results("dominican-republic").series("hiv_population", sex, "15+")[2018 - 1970]
        for sex in ("female", "both")
    )
    assert women / adults == pytest.approx(0.5, abs=0.02)


def test_the_classic_example_has_its_own_figures_for_every_display():
    classic = results("classic-with-regions")
    assert len(classic.projection.regions) == 3 and not classic.cautions
