"""What must hold for any country and any curve."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from spectrum_py import engine, new_projection, run
from spectrum_py.demography.components import Demography, project
from spectrum_py.demography.countries import all_countries

CURVE = {1980: 0, 1990: 6, 2000: 27, 2010: 23, 2020: 20}
MAY_BE_NEGATIVE = ("net_migration", "growth_rate", "new_infections_change", "aids_deaths_change")


def check_books(projection):
    outcome, demography = engine.outcome(projection), Demography.of(projection)
    people, hiv = outcome.population[..., 0], outcome.hiv_population[..., 0]
    births = outcome.births.sum(axis=(1, 2))
    change = births - outcome.deaths.sum(axis=(1, 2, 3)) + outcome.net_migration.sum(axis=(1, 2))
    assert_allclose(
        people.sum(axis=(1, 2))[1:], people.sum(axis=(1, 2))[:-1] + change[1:], rtol=1e-9
    )

    # People with HIV, rebuilt from the inputs: they die and migrate at everyone's rates.
    for t in range(1, len(people)):
        stay, infected = (
            demography.survivors(x[t - 1, ..., None], t)[..., 0] for x in (people, hiv)
        )
        new = outcome.new_infections[t, ..., 0].copy()
        stay[:, 0] = births[t] * demography.birth_shares[t] * demography.survival[t, :, 0]
        infected[:, 0], new[:, 0] = new[:, 0] * demography.survival[t, :, 0], 0
        arrivals = np.maximum(demography.migrants[t], -0.95 * stay) * demography.migrant_survival[t]
        expected = infected * (1 + arrivals / (stay + 1e-30)) + new - outcome.aids_deaths[t, ..., 0]
        assert_allclose(hiv[t], expected, rtol=1e-6, atol=1e-6)


@given(
    country=st.sampled_from(["BWA", "QAT", "RWA", "DOM"]),
    first=st.sampled_from([1970, 2005]),
    curve=st.lists(st.floats(0, 40), min_size=3, max_size=3),
    inputs=st.fixed_dictionaries(
        {
            "art_unit": st.sampled_from(["number", "percent"]),
            "art_percent": st.floats(0, 100),
            "art_number": st.floats(0, 1e6),
            "child_art_unit": st.sampled_from(["number", "percent"]),
            "child_art_percent": st.floats(0, 100),
            "child_art_number": st.floats(0, 1e4),
            "cotrimoxazole_percent": st.floats(0, 100),
            "pattern_kind": st.sampled_from(["prevalence", "incidence"]),
            "population_date": st.sampled_from(["mid-year", "year-end"]),
            "early_diagnosis": st.booleans(),
            "fertility_excludes_hiv": st.booleans(),
        }
    ),
)
def test_the_books_balance(country, first, curve, inputs):
    points = dict(zip((1995, 2005, 2015), curve, strict=True))
    check_books(new_projection(country, first, 2020, prevalence=points).with_values(**inputs))


def test_no_country_gives_a_negative_or_missing_number():
    countries, random = all_countries(), np.random.default_rng(1)
    assert len(countries) == 187
    for country in countries:
        peak = random.choice([0, 0.1, 10, 40])
        curve = {1980: 0, 2000: peak, 2030: peak * random.uniform(0.5, 1)}
        projection = new_projection(country.iso3, 1970, 2030, prevalence=curve)
        results = run(projection.with_values(art_percent=np.linspace(0, 60, 61)))
        # Only a rate among people with HIV, or against 2010, may lack a meaning.
        of_nobody = (
            "art_coverage",
            "mtct_rate",
            "incidence_prevalence_ratio",
            *MAY_BE_NEGATIVE[2:],
        )
        ids = np.array([key[0] for key in results.keys])
        assert np.isfinite(results.values[~np.isin(ids, of_nobody)]).all(), country.iso3
        assert not (results.values[~np.isin(ids, MAY_BE_NEGATIVE)] < 0).any(), country.iso3


@pytest.mark.parametrize("inputs", [{"prevalence": 0.0}, {"aim": False}])
def test_without_hiv_the_result_is_demproj(inputs):
    projection = new_projection("KEN", prevalence=CURVE).with_values(**inputs)
    assert_allclose(
        engine.outcome(projection).population[..., 0],
        project(Demography.of(projection)),
        rtol=1e-12,
    )
    results = run(projection)
    assert_allclose(
        results.series("life_expectancy"), results.series("life_expectancy_without_aids")
    )


def test_a_start_in_mid_epidemic_agrees_with_a_start_before_it():
    early, late = (run(new_projection("BWA", y, 2020, prevalence=CURVE)) for y in (1970, 2000))
    assert late.series("prevalence", age="15-49")[0] == pytest.approx(27)
    for indicator, age in (
        ("aids_deaths", "15+"),
        ("new_infections", "15+"),
        ("orphans_aids", "0-17"),
    ):
        assert_allclose(
            late.series(indicator, age=age)[:5], early.series(indicator, age=age)[30:35], rtol=0.15
        )


def test_first_year_flows_are_estimates_not_zeros():
    results = run(new_projection("KEN", 1970, 1980))
    for indicator in ("births", "deaths"):
        first, second = results.series(indicator)[:2]
        assert first == pytest.approx(second, rel=0.05)


@pytest.mark.parametrize("kind", ["prevalence", "incidence"])
def test_even_an_absurd_curve_is_met(kind):
    projection = new_projection("BWA", 1980, 2000, prevalence={1980: 0, 2000: 95})
    results = run(projection.with_values(pattern_kind=kind))
    assert results.series("prevalence", age="15-49")[-1] == pytest.approx(95)
    assert results.series("prevalence", "female", "30-34").max() <= 100 + 1e-9
