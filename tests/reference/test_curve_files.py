"""EPP's real output, and the sample tables."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from spectrum_py import engine, new_projection, run, scenarios
from spectrum_py.formats.curves.curve_files import read_curve_file
from spectrum_py.formats.curves.curve_preview import curve_chart
from spectrum_py.uncertainty.sampling import FACTORS, sample


@pytest.fixture(scope="module")
def benin():
    return scenarios.create("Benin", 1980, 2015, "BEN")


def test_the_three_national_samples_give_identical_projections(reference, benin):
    projections = [
        replace(read_curve_file(path, benin).apply(), sources={})
        for path in (reference / "samples").glob("national*.csv")
    ]
    assert len(projections) == 3 and projections[0] == projections[1] == projections[2]
    assert projections[0]["prevalence"][[5, 10, 30]].tolist() == [0.06, 0.5, 7.99]


def test_the_regional_sample_by_hand(reference, benin):
    applied = read_curve_file(reference / "samples/regional.csv", benin).apply()
    assert applied["prevalence"][5] == pytest.approx((0.12 * 5 + 0.03 * 7 + 0.01 * 6) / 18)
    assert applied["prevalence"][15] == pytest.approx((5.5 * 5 + 2.02 * 7 + 0.57 * 6) / 18)
    assert [region.name for region in applied.regions] == ["Littoral", "Plateaux", "Région du Nord"]


def test_the_workbook_sample_by_hand(reference, benin):
    file = read_curve_file(reference / "samples/workbook.csv", benin)
    results = engine.run(file.apply())
    # 1995: 15,000 × 3% + 200,000 × 0.4% + 22,500 × 2% + 4,000 × 3% + 250,000 × 0.1%.
    for year, infected in {1995: 2070, 2000: 10150, 2005: 15550}.items():
        adults = results.series("population", age="15-49")[year - 1980]
        assert file.given.observed[year] == pytest.approx(100 * infected / adults, rel=1e-4)
        fitted = results.series("hiv_population", age="15-49")[year - 1980]
        assert fitted == pytest.approx(infected, rel=0.01)
    assert [series.points for series in curve_chart(file).series] == [False, True]


def test_real_curves(reference):
    projection = scenarios.create("", 1970, 2025, "DOM")
    file = read_curve_file(reference / "data/epp/dominican-republic.SPT", projection)
    applied = file.apply()
    assert (applied["prevalence"][20], applied["incidence"][20]) == (0.6308, 0.24402)
    assert np.isnan(applied["prevalence"][-4:]).all() and applied["epidemic_start"] == 1982
    # The sub-populations' weighted mean is the nation's curve.
    mean = np.average(
        [r.prevalence for r in applied.regions],
        weights=[r.population for r in applied.regions],
        axis=0,
    )
    np.testing.assert_allclose(mean, applied["prevalence"][:-4], atol=0.02)
    assert len(applied.regions) == 5 and "key populations" in file.warnings[0]


def test_real_draws(reference):
    file = read_curve_file(
        reference / "data/epp/botswana-draws.SPU", scenarios.create("", 1970, 2025)
    )
    draws = file.apply().curve_draws
    assert draws.prevalence.shape == (2998, 56) and draws.weights.sum() == 3000
    assert (draws.prevalence[0, 10], draws.incidence[0, 10]) == (0.0617, 0.0267)
    assert (draws.prevalence[-1, -1], file.apply()["prevalence"][-1]) == (17.0781, 16.2923)
    band = curve_chart(file).series[0]
    assert band.lower[30] < band.values[30] < band.upper[30]


NO_SPREAD = {f"spread_{name}": 0 for name in FACTORS}


def test_the_band_matches_epps_weighted_quantiles(reference):
    file = reference / "data/epp/botswana-draws.SPU"
    projection = new_projection("BWA", 1970, 2020, prevalence_draws=file).with_values(**NO_SPREAD)
    posterior = projection.curve_draws
    every_draw = np.repeat(posterior.prevalence, posterior.weights.astype(int), axis=0)[:, :51]
    assert len(every_draw) == 3000
    results = run(projection, draws=8)
    assert not any("another fit" in warning for warning in results.warnings)
    own = results.series("prevalence", age="15-49")[:, None]
    few, all_drawn = (own * sample(projection, draws, 0).curve for draws in (8, 3000))
    ends = (0.025, 0.975)
    assert_allclose(np.quantile(all_drawn, ends, 1), np.quantile(every_draw, ends, 0), atol=0.01)
    lower, upper = np.quantile(few, ends, 1)
    expected = np.minimum(lower, own[:, 0]), np.maximum(upper, own[:, 0])
    assert_allclose(results.bounds("prevalence", age="15-49"), expected, atol=0.01)


def test_draws_from_another_fit_are_warned_of_and_leave_the_estimate(reference):
    epp = reference / "data/epp"
    projection = new_projection(
        "BWA",
        1970,
        2020,
        prevalence=epp / "botswana.SPT",
        prevalence_draws=epp / "botswana-draws.SPU",
    )
    results = run(projection, draws=20)
    assert results.series("prevalence", age="15-49")[30] == pytest.approx(27.07136)
    assert any("another fit" in warning for warning in results.warnings)
