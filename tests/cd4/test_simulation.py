from dataclasses import fields, replace

import numpy as np
import pytest

import spectrum_py
from spectrum_py import cd4, engine, scenarios
from spectrum_py.cd4.bands import SINGLE_AGES
from spectrum_py.results import Variation
from spectrum_py.uncertainty.sampling import sample

outcome = engine.outcome


def by_year(people, ages=slice(None)):
    return people[:, :, ages].sum(axis=(1, 2, 3))


def adults(people):
    return by_year(people, slice(15, None))


def prevalence(found):
    return (
        100
        * by_year(found.hiv_population, slice(15, 50))
        / by_year(found.population, slice(15, 50))
    )


@pytest.mark.parametrize("date", ["mid-year", "year-end"])
def test_without_hiv_it_is_the_classic_demography(classic, date):
    healthy = classic.with_values(prevalence=0, population_date=date)
    ours, theirs = outcome(cd4.prepare(healthy)), outcome(healthy)
    assert not ours.hiv_population.any()
    for name in ("population", "births", "deaths", "net_migration"):
        assert getattr(ours, name)[1:] == pytest.approx(getattr(theirs, name)[1:], rel=1e-9), name


def test_incidence_is_a_share_of_last_years_uninfected(treated):
    found = outcome(treated)
    uninfected = by_year(found.population - found.hiv_population, slice(15, 50))
    incidence = 100 * by_year(found.new_infections, slice(15, 50))[1:] / uninfected[:-1]
    assert incidence == pytest.approx(treated["incidence"][1:])


@pytest.mark.parametrize("date", ["mid-year", "year-end"])
def test_prevalence_is_met(treated, date):
    curve = np.linspace(0, 12, 16)
    found = outcome(
        treated.with_values(cd4_driver="prevalence", prevalence=curve, population_date=date)
    )
    assert prevalence(found) == pytest.approx(curve, abs=0.01)


def test_a_fall_faster_than_deaths_gives_no_infections_and_a_warning(treated):
    curve = np.interp(treated.years, (2000, 2012, 2013), (0, 12.001, 3.001))
    found = outcome(treated.with_values(cd4_driver="prevalence", prevalence=curve))
    assert not adults(found.new_infections)[13:].any()
    assert any("faster than deaths allow in 2013–2015" in line for line in found.warnings)


@pytest.mark.parametrize("driver", ["incidence", "prevalence"])
def test_a_start_in_mid_epidemic_is_close_to_the_whole_history(treated, driver):
    whole = treated.with_values(cd4_driver=driver)
    late, full = outcome(scenarios.change_years(whole, 2010, 2015)), outcome(whole)
    assert len(late.earlier.population) == 10
    for name in ("hiv_population", "aids_deaths", "new_infections", "on_art"):
        expected = by_year(getattr(full, name))[10:]
        assert by_year(getattr(late, name)) == pytest.approx(expected, rel=0.05), name


@pytest.mark.parametrize(("first", "last"), [(1950, 1990), (2020, 2021), (2090, 2100)])
def test_any_first_year_runs(first, last):
    projection = spectrum_py.new_projection("KEN", first, last, prevalence={last: 4})
    found = outcome(cd4.prepare(projection.with_values(epidemic_start=last - 12, art_percent=50)))
    assert prevalence(found)[-1] == pytest.approx(4, abs=0.01)
    assert found.population[0, ..., 0] == pytest.approx(projection["base_population"])


def test_more_cotrimoxazole_than_need_is_full_coverage(treated):
    flooded = treated.with_values(cd4_cotrimoxazole_percent=np.nan, cd4_cotrimoxazole_number=1e8)
    full = treated.with_values(cd4_cotrimoxazole_percent=100)
    assert outcome(flooded).aids_deaths == pytest.approx(outcome(full).aids_deaths)


def test_transmission_at_birth_is_the_rate_entered(treated):
    simple = treated.with_values(
        cd4_birth_transmission=[25, 25, 25, 0, *[5] * 7],
        cd4_not_breastfeeding=100,
        cd4_pmtct_retention=100,
        cd4_pmtct_percent=np.outer([0, 0, 0, 0, 50, 0, 0], np.ones(16)),
    )
    found = outcome(simple)
    expected = (0.5 * 0.25 + 0.5 * 0.05) * found.hiv_births.sum(axis=(1, 2))
    assert by_year(found.new_infections, slice(15)) == pytest.approx(expected)
    assert found.on_pmtct == pytest.approx(found.hiv_births.sum(axis=1) / 2)


@pytest.mark.parametrize(
    ("field", "raises"),
    [
        ("curve", lambda found: found.new_infections),
        ("progression", lambda found: found.aids_deaths),
        ("transmission", lambda found: found.new_infections[:, :, :15]),
        ("fertility", lambda found: found.hiv_births),
        ("sex_ratio", lambda found: found.hiv_population[:, 1:]),
        ("art_mortality", lambda found: found.aids_deaths),
    ],
)
def test_each_variation_moves_its_own_draw(treated, field, raises):
    variation = Variation.none(16, draws=2)
    varied = replace(variation, **{field: getattr(variation, field) * [1.2, 1]})
    found = raises(cd4.simulate(treated, varied))
    assert found[..., 1] == pytest.approx(raises(outcome(treated))[..., 0], rel=1e-10)
    assert found[..., 0].sum() > 1.001 * found[..., 1].sum()


def test_extreme_draws_still_give_people(treated):
    extremes = np.array([0.05, 20])
    found = cd4.simulate(treated, Variation(np.ones((16, 2)), *[extremes] * 5))
    for field in fields(found):
        if isinstance(array := getattr(found, field.name), np.ndarray):
            assert np.isfinite(array).all(), field.name


def test_solved_incidence_gives_the_same_epidemic_back(treated):
    solved = outcome(
        treated.with_values(cd4_driver="prevalence", prevalence=np.linspace(0, 12, 16))
    )
    uninfected = by_year(solved.population - solved.hiv_population, slice(15, 50))
    incidence = 100 * by_year(solved.new_infections, slice(15, 50))[1:] / uninfected[:-1]
    again = outcome(treated.with_values(incidence=np.append(0, incidence)))
    assert adults(again.hiv_population) == pytest.approx(adults(solved.hiv_population), rel=1e-3)
    assert adults(again.aids_deaths)[5:] == pytest.approx(adults(solved.aids_deaths)[5:], rel=0.01)


def test_ranges_on_wide_bands_are_those_of_single_ages(treated, like_single_ages):
    like_single_ages(treated)


def test_draws_on_single_ages_are_plain_runs(treated, monkeypatch):
    monkeypatch.setattr("spectrum_py.cd4.draws.WIDE_BANDS", SINGLE_AGES)
    variation = sample(treated, 3, seed=1)
    quick, plain = cd4.QuickDraws(treated)(variation), outcome(treated, variation)
    assert quick.aids_deaths == pytest.approx(plain.aids_deaths, rel=1e-6, abs=1e-6)


def test_ranges_widen_gradually_where_numbers_on_art_give_way_to_percentages(treated):
    counted = np.array(treated.years) <= 2009
    results = spectrum_py.run(treated)
    numbers = [results.series("on_art", sex, "15+") for sex in ("male", "female")]
    mixed = treated.with_values(
        cd4_art_number=np.where(counted, numbers, np.nan),
        cd4_art_percent=np.where(counted, np.nan, treated["cd4_art_percent"]),
    )

    def width(projection):
        low, high = spectrum_py.run(projection, draws=40).bounds("on_art", age="15+")
        return (high - low)[9:]

    assert width(mixed) / width(treated) == pytest.approx([0, 0.2, 0.4, 0.6, 0.8, 1, 1], abs=0.1)
