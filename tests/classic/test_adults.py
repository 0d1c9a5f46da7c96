"""Hand-worked cases for the adult equations of the AIM manual's chapter VI."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from toy import FEMALE, MALE, counts, dying_after, one_cohort, series, toy

from spectrum_py import run

ADULTS, AGED_15_49 = slice(15, None), slice(15, 50)

TABLE_2 = {
    ("fast", MALE): "0 3 7 12 19 27 36 45 54 62 69 76 82 86 90 93 95 97 98 99",
    ("fast", FEMALE): "0 1 3 7 12 19 27 36 46 56 65 73 81 86 91 94 96 98 99 99",
    ("slow", MALE): "0 2 5 10 15 22 29 37 45 53 61 68 74 79 84 88 91 93 95 97",
    ("slow", FEMALE): "0 1 3 5 10 15 22 30 38 47 56 64 72 79 84 89 93 95 97 98",
}


@pytest.mark.parametrize(("speed", "sex"), TABLE_2)
def test_one_cohort_dies_on_the_schedule_of_table_2(speed, sex):
    from spectrum_py.projection.defaults.aim_manual import ADULT_PROGRESSION

    projection = one_cohort(adult_progression=ADULT_PROGRESSION[speed])
    dead = counts(projection, "aids_deaths", sex=sex).cumsum() / 35
    table = [float(x) for x in TABLE_2[speed, sex].split()]
    assert_allclose(dead, [0, 0, *table, *[table[-1]] * 9], atol=1e-9)


def test_adults_with_hiv_are_adults_times_prevalence():
    projection = toy(prevalence=series(0, rest=2))
    assert counts(projection, "hiv_population", AGED_15_49)[1] == pytest.approx(70_000 * 0.02)


def test_new_infections_replace_deaths_and_those_who_turn_50():
    projection = toy(survival=0.99, prevalence=series(0, 2, 3), adult_progression=10.0)
    first, second = 70_000 * 0.99 * 0.02, 70_000 * 0.99**2
    staying = first * 34 / 35 * 0.99
    deaths = 0.1 * staying
    expected = (second - deaths) * 0.03 - (staying - deaths)
    assert_allclose(counts(projection, "new_infections", AGED_15_49)[1:3], [first, expected])


def test_the_sex_ratio_is_one_of_prevalences():
    population = np.array([[3000.0], [1000.0]]).repeat(81, axis=1)
    results = run(toy(base_population=population, prevalence=series(0, 5), prevalence_sex_ratio=2))
    assert results.series("prevalence", "male", "15-49")[1] == pytest.approx(4)
    assert results.series("prevalence", "female", "15-49")[1] == pytest.approx(8)


def test_infections_are_shared_by_the_age_ratios():
    by_age = np.array([0.5, 1, 1, 2, 1, 1, 0.5, 0.25, *[0] * 6])
    ratios = np.broadcast_to(by_age[:, None], (2, 14, 31))
    results = run(toy(prevalence=series(0, 4), prevalence_ratios=ratios))
    found = [results.series("prevalence", "male", age)[1] for age in ("15-19", "30-34", "50-54")]
    assert_allclose(found, [2, 8, 1])


def test_a_group_that_holds_too_many_gets_none_and_the_total_holds():
    ratios = np.ones((2, 14, 31))
    ratios[:, 3, 2:] = 0.01
    projection = toy(prevalence=series(0, 4, rest=5), prevalence_ratios=ratios)
    results = run(projection)
    assert results.series("new_infections", age="30-34")[2] == 0
    assert results.series("prevalence", age="15-49")[2] == pytest.approx(5)


def test_incidence_ratios_set_incidence_by_sex():
    projection = toy(
        driver="incidence", incidence=series(0, 2), pattern_kind="incidence", incidence_sex_ratio=3
    )
    results = run(projection)
    found = [results.series("incidence", sex, "15-49")[1] for sex in ("both", "male", "female")]
    assert_allclose(found, [2, 1, 3])


def test_incidence_found_from_prevalence_gives_that_prevalence_back():
    by_prevalence = toy(survival=0.995, prevalence=np.linspace(0, 15, 31))
    incidence = run(by_prevalence).series("incidence", age="15-49")
    back = run(by_prevalence.with_values(driver="incidence", incidence=incidence))
    assert_allclose(back.series("prevalence", age="15-49"), np.linspace(0, 15, 31), atol=1e-9)


def test_a_fall_that_deaths_cannot_give_is_warned_of():
    results = run(toy(prevalence=series(0, 10, 5, rest=30)))
    assert results.series("new_infections", age="15+")[2] == 0
    assert "in 2002: 9.71% instead of 5.00%" in " ".join(results.warnings)


def test_aids_cases_are_next_years_deaths():
    projection = one_cohort()
    assert_allclose(counts(projection, "aids_cases")[:-1], counts(projection, "aids_deaths")[1:])


def test_need_is_the_last_two_years_of_life():
    projection = one_cohort(adult_progression=dying_after(5))
    assert_allclose(counts(projection, "new_art_need")[3:8], [0, 0, 7000, 0, 0])
    assert_allclose(counts(projection, "art_need")[3:8], [0, 0, 7000, 7000, 0])


def test_deaths_and_need_under_art():
    projection = one_cohort(adult_progression=dying_after(5), art_percent=series(*[0] * 6, rest=50))
    # 2006: half of the 7,000 due are treated. 2007: a fifth of them die; half the rest must stop.
    assert_allclose(counts(projection, "on_art")[6:8], [3500, 1400])
    assert_allclose(counts(projection, "art_need")[6:8], [7000, 2800])
    # 2008: those 1,400 die, with a fifth of the 1,400 treated, but for the 140 places vacant.
    assert_allclose(counts(projection, "aids_deaths")[6:9], [3500, 700, 280 + 1400 - 140])


def test_places_beyond_need_go_to_those_closest_to_death():
    progression = (dying_after(6) + dying_after(9)) / 2
    projection = one_cohort(
        adult_progression=progression,
        art_unit="number",
        art_number=series(0, 0, rest=3500),
        art_survival=100.0,
    )
    deaths = counts(projection, "aids_deaths")
    assert_allclose([deaths[7], deaths[10]], [0, 3500], atol=1e-6)


def test_places_beyond_everyone_infected_are_warned_of():
    results = run(one_cohort(art_unit="number", art_number=series(0, 0, 9000)))
    assert results.series("on_art")[2] == pytest.approx(7000)
    assert any("In 2002–2030, more adults" in warning for warning in results.warnings)


def test_art_adds_to_a_curve_that_does_not_count_it():
    projection = toy(
        prevalence=series(0, rest=10),
        art_unit="number",
        art_number=series(*[0] * 5, 100, rest=400),
        prevalence_includes_art=False,
    )
    adults, infected, on_art = (
        counts(projection, name, AGED_15_49)[8]
        for name in ("population", "hiv_population", "on_art")
    )
    assert infected == pytest.approx(0.1 * adults + (1 - 100 / 400) * on_art)
    assert any("kept alive by ART" in warning for warning in run(projection).warnings)


@pytest.mark.parametrize("name", ["art", "pmtct", "child_art"])
def test_coverage_entered_in_the_unit_not_chosen_is_warned_of(name):
    def warned(**inputs):
        return any("it is not used" in text for text in run(one_cohort(**inputs)).warnings)

    assert warned(**{f"{name}_number": 10})
    assert warned(**{f"{name}_percent": 10, f"{name}_unit": "number"})
    assert not warned(**{f"{name}_number": 10, f"{name}_unit": "number"})
