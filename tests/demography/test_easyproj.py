import numpy as np
import pytest

from spectrum_py.ages import FEMALE, MALE
from spectrum_py.demography.components import Demography, project
from spectrum_py.demography.countries import all_countries, find_country
from spectrum_py.demography.easyproj import easyproj
from spectrum_py.demography.life_table import life_expectancy
from spectrum_py.demography.un_data import read_country
from spectrum_py.demography.un_mortality import survival_from_rates
from spectrum_py.errors import InputError
from spectrum_py.projection import Projection


def population(values, first_year, last_year):
    return project(Demography.of(Projection._build("", first_year, last_year, values)))


def test_every_country_is_valid_and_stays_positive_from_1950_to_2100():
    for country in all_countries():
        values = easyproj(country.iso3, 1950, 2100, "low")
        assert population(values, 1950, 2100).min() >= 0
        implied = life_expectancy(values["mortality_pattern"], axis=1)
        assert np.abs(implied - values["life_expectancy"]).max() < 0.001


def test_the_embedded_migration_still_fits_the_yearly_step():
    """It was solved to match these populations, so this checks only the arithmetic."""
    for country in all_countries()[::8]:
        un = read_country(country.iso3)
        if not un.aids_hump:
            ours = population(easyproj(country.iso3, 1980, 2020), 1980, 2020)[-1]
            assert ours.sum() == pytest.approx(un.population[..., 7].sum(), rel=0.01), country


def test_a_constant_death_rate_gives_its_own_survival_and_life_expectancy():
    survival = survival_from_rates(np.full((2, 22, 1), 0.05))[0, :, 0]
    assert survival[2:] == pytest.approx(np.exp(-0.05))
    assert life_expectancy(survival) == pytest.approx(1 / 0.05)


def test_the_bridge_removes_the_aids_hump_and_nothing_outside_it():
    without, all_cause = (
        easyproj("BWA", 1970, 2040, all_cause=flag)["life_expectancy"] for flag in (False, True)
    )
    assert (np.diff(without[FEMALE, :50]) > 0).all()
    assert (without - all_cause)[FEMALE, 2000 - 1970] > 10
    assert (without >= all_cause).all()
    outside = np.r_[:11, 60:71]
    assert np.array_equal(without[:, outside], all_cause[:, outside])


@pytest.mark.parametrize("iso3", ["RUS", "NER", "FRA"])
def test_other_countries_keep_the_uns_mortality(iso3):
    without, all_cause = (easyproj(iso3, 1980, 2030, all_cause=flag) for flag in (False, True))
    assert np.array_equal(without["mortality_pattern"], all_cause["mortality_pattern"])


@pytest.mark.parametrize(("iso3", "crisis"), [("MEX", [2020, 2021]), ("HTI", [2010])])
def test_a_crisis_keeps_to_its_own_years(iso3, crisis):
    before, *during, after = easyproj(iso3, crisis[0] - 1, crisis[-1] + 1)["life_expectancy"][MALE]
    assert max(during) < before - 4
    assert before < after < before + 1.5


@pytest.mark.parametrize(("iso3", "year"), [("ZWE", 2009), ("QAT", 2019), ("BRA", 1959)])
def test_a_first_year_between_decades_leads_to_the_uns_next_population(iso3, year):
    values = easyproj(iso3, year, year + 1)
    un = read_country(iso3).population[..., (year + 1 - 1950) // 10].sum()
    assert population(values, year, year + 1)[-1].sum() == pytest.approx(un, rel=0.015)


def test_rwandas_flight_and_return_fall_in_their_years():
    people = population(easyproj("RWA", 1990, 2000, all_cause=True), 1990, 2000).sum((1, 2))
    assert people[5] < 0.85 * min(people[0], people[10])


def test_a_future_first_year_follows_the_variant():
    low, medium, high = (
        easyproj("KEN", 2050, 2060, variant)["base_population"].sum()
        for variant in ("low", "medium", "high")
    )
    assert low * 1.05 < medium < high / 1.05


def test_changing_what_it_gave_does_not_change_the_next_call():
    easyproj(find_country("Peru").iso3, 2000, 2001)["migration"][:] = 0
    assert easyproj("PER", 2000, 2001)["migration"].any()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("BWA", 2000, 1990), "must come after"),
        (("BWA", 1949, 1990), "1950 to 2100"),
        (("BWA", 1990, 2000, "middle"), "low, medium, high"),
        (("XXX", 1990, 2000), "No country"),
    ],
)
def test_impossible_requests(arguments, cause):
    with pytest.raises(InputError, match=cause):
        easyproj(*arguments)
