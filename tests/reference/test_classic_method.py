"""EPP's curves on UN demography, against what Spectrum stored on an older UN revision."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from spectrum_py import new_projection, run


@pytest.fixture(scope="module")
def botswana(reference):
    curve = reference / "data/epp/botswana.SPT"
    return run(new_projection("BWA", 1970, 2025, prevalence=curve, progression="slow"))


def test_prevalence_comes_back(botswana):
    assert not any("Prevalence falls" in warning for warning in botswana.warnings)
    found = botswana.series("prevalence", age="15-49")
    assert_allclose(found, botswana.projection["prevalence"], atol=0.01)
    assert found[30] == pytest.approx(27.07136)


@pytest.mark.parametrize(
    ("indicator", "age", "year", "within"),
    [
        *(("hiv_population", "15+", year, 0.12) for year in (1995, 2000)),
        *(("aids_deaths", "15+", year, 0.3) for year in (1995, 2000)),
        *((f"orphans_{kind}", "0-17", 2003, 0.4) for kind in ("maternal", "paternal", "dual")),
        *((f"orphans_{kind}_aids", "0-17", 2003, 0.4) for kind in ("maternal", "paternal", "dual")),
    ],
)
def test_botswana(botswana, reference, indicator, age, year, within):
    stored = pd.read_csv(reference / "data/spectrum/botswana-v5.63.results.csv")
    expected = stored.set_index(["indicator", "sex", "age", "year"]).value[
        indicator, "both", age, year
    ]
    assert botswana.series(indicator, age=age)[year - 1970] == pytest.approx(expected, rel=within)


def test_the_dominican_republic_runs_as_a_concentrated_epidemic(reference):
    curve = reference / "data/epp/dominican-republic.SPT"
    results = run(new_projection("DOM", 1970, 2020, prevalence=curve, epidemic="concentrated"))
    assert_allclose(
        results.series("prevalence", age="15-49"), results.projection["prevalence"], atol=0.01
    )
    men, women = (results.series("hiv_population", sex, "15+")[20:] for sex in ("male", "female"))
    assert np.all(men > women)
