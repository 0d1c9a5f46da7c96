import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import spectrum_py
from spectrum_py import scenarios
from spectrum_py.ages import FEMALE, MALE
from spectrum_py.companions.testing_and_treatment import MODEL, outcomes
from spectrum_py.companions.testing_and_treatment import equations as model
from spectrum_py.errors import InputError


@pytest.fixture(scope="module")
def inputs():
    return MODEL.assumptions()


@pytest.fixture(scope="module")
def epidemics(inputs):
    return model.simulate_scenarios(inputs)


def by_year(epidemic, *key):
    return dict(zip(epidemic.years, outcomes.yearly_indicators(epidemic)[key], strict=True))


def test_aids_mortality_is_the_papers():
    adult = model.adult_aids_mortality(10, 2.25)
    assert (round(100 * adult[9], 1), round(100 * adult[14])) == (13.6, 22)
    rho = model.aids_mortality(adult, 0.4)
    assert rho[0, 0] == pytest.approx(0.3 + adult[0] / 4)
    assert np.array_equal(rho[3], adult) and np.array_equal(rho[40], adult)


def test_women_have_16_partners_in_a_lifetime_chosen_on_a_triangle(inputs):
    assert inputs["turnover"].sum() / 0.5 == pytest.approx(16, abs=0.01)
    at_30 = model.partner_choice(inputs)[30]
    assert at_30.sum() == pytest.approx(1)
    assert (np.flatnonzero(at_30)[[0, -1]].tolist(), np.argmax(at_30)) == ([28, 45], 33)


def test_the_force_of_infection_by_hand():
    # Women of the first age take two partners a year, all of the second age.
    people, infectious = np.empty((2, 2, 2))
    people[MALE], infectious[MALE] = (10, 50), (9, 5)
    people[FEMALE], infectious[FEMALE] = (100, 100), (20, 70)
    choice, by_sex = np.array([[0, 1.0], [0, 1]]), np.array([0.5, 0.85])
    force = model.force_of_infection(infectious, people, np.array([2.0, 0]), choice, by_sex)
    assert force[FEMALE] == pytest.approx([1 - np.exp(-0.85 * 2 * 5 / 50), 0])
    assert force[MALE] == pytest.approx([0, 1 - np.exp(-0.5 * 2 * 20 / 50)])


def test_the_first_cases_through_testing_treatment_and_dropout_by_hand(inputs):
    alone = inputs.with_values(
        to_men=0, to_child=0, mortality=0.01, testing_start=1986, testing_full=1986, dropout=10
    )
    epidemic = model.simulate(alone, 0.2)
    cases, rho = inputs["births"][0] / 40, model.adult_aids_mortality(10, 2.25)
    assert epidemic.untreated[0, FEMALE, 16] == cases == epidemic.untreated[0].sum()
    alive = cases * 0.99 * (1 - rho[0])
    assert epidemic.on_art[1, FEMALE, 17] == pytest.approx(0.2 * alive)
    # The clock of infection stops on ART, so the treated keep half of the first year's rate.
    untreated, treated = 0.8 * alive * 0.99 * (1 - rho[1]), 0.2 * alive * 0.99 * (1 - rho[0] / 2)
    assert epidemic.on_art[2, FEMALE, 18] == pytest.approx(0.2 * untreated + 0.9 * treated)
    assert epidemic.untreated[2, FEMALE, 18] == pytest.approx(0.8 * untreated + 0.1 * treated)


def test_infected_births_by_hand(inputs):
    epidemic = model.simulate(inputs.with_values(pmtct=50, fertility=[1, 0, 0, 0, 0, 0, 0]), 0)
    among_mothers = epidemic.untreated[0, FEMALE, 16] / inputs["population"][FEMALE, 3]
    assert epidemic.infected_births[0] == pytest.approx(inputs["births"][0] * 0.225 * among_mothers)


@settings(max_examples=10)
@given(*[st.floats(0, 99)] * 4, st.floats(1, 50))
def test_people_are_conserved_and_never_negative(tested, to_women, treated, dropout, median):
    inputs = MODEL.assumptions(
        to_women=to_women, ever_treated=treated, dropout=dropout, median_survival=median
    )
    e = model.simulate(inputs, tested / 100)
    change = inputs["births"] - outcomes.total(e.deaths)
    assert np.diff(outcomes.total(e.population)) == pytest.approx(change[:-1], abs=1e-3)
    assert e.population[0].sum() == pytest.approx(inputs["population"].sum())
    assert min(e.susceptible.min(), e.untreated.min(), e.on_art.min()) >= 0


def test_the_epidemic_has_the_papers_shape(epidemics):
    prevalence = by_year(epidemics[0], "prevalence", "15-49")
    assert prevalence[1990] < 1.5 and prevalence[2000] > 10
    assert all(15 < prevalence[year] < 20 for year in range(2003, 2013))
    incidence = [by_year(epidemic, "incidence", "15+") for epidemic in epidemics]
    for scenario in incidence:
        assert all(scenario[year + 1] < scenario[year] for year in range(2005, 2030))
    assert incidence[0][2020] > incidence[1][2020] > incidence[2][2020]
    men = outcomes.incidence_by_age(epidemics[0])[:, MALE]
    assert 25 <= np.argmax(men[2000 - 1986]) <= 30
    assert 33 <= np.argmax(men[2010 - 1986]) <= 37


@pytest.mark.xfail(
    strict=True, reason="a known miss: 0.43%, see docs/methods/companions/test-and-treat.md"
)
def test_incidence_is_still_above_half_a_percent_in_2020_as_in_the_paper(epidemics):
    assert by_year(epidemics[0], "incidence", "15+")[2020] > 0.5


@pytest.mark.parametrize(
    ("scenario", "paper"), [(1, (850e3, 1e6, 14e6, 14e3)), (2, (1.4e6, 1.5e6, 22e6, 15e3))]
)
def test_gains_are_within_15_percent_of_the_papers(inputs, epidemics, scenario, paper):
    g = outcomes.gain(inputs, epidemics[0], epidemics[scenario])
    ours = g.infections_averted, g.deaths_averted, g.added_art_years, g.cost_per_death_averted
    assert ours == pytest.approx(paper, rel=0.15)
    priced = outcomes.gain(inputs.with_values(test_cost=5), epidemics[0], epidemics[scenario])
    assert priced.added_cost == pytest.approx(g.added_cost + 5 * g.added_tests)


def test_years_taken_away_come_back_as_they_were(inputs):
    later = inputs.with_values(first_year=2000, last_year=2040)
    assert later["condoms"][-1] == 80 and np.isnan(later["observed_prevalence"]).all()
    assert later.with_values(first_year=1986, last_year=2030) == inputs


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"last_year": 1980}, "must come after the first"),
        ({"last_year": 2015}, "within the model's years"),
        ({"testing_full": 2005}, "before it starts"),
        ({"preferred": 90}, "women aged 14: the preferred age"),
        ({"population": 1}, "outnumber the women aged 16"),
        ({"tested": [0, 20, 150]}, "Third scenario: 150 is above"),
    ],
)
def test_impossible_input_is_refused_with_the_reason(inputs, changes, reason):
    with pytest.raises(InputError, match=reason):
        model.simulate_scenarios(inputs.with_values(**changes))


def test_a_projection_takes_the_moving_age_pattern_and_keeps_its_prevalence(epidemics):
    projection = scenarios.create("South Africa", 1980, 2020, "ZAF")
    curve = np.interp(projection.years, (1985, 1995, 2005), (0, 4, 17))
    sent = outcomes.with_incidence_pattern(projection.with_values(prevalence=curve), epidemics[0])
    ratios = sent["incidence_ratios"]
    assert (ratios[:, 2] == 1).all()
    assert ratios[MALE, 4, 2011 - 1980] > 1 > ratios[MALE, 4, 1995 - 1980]
    in_2000 = outcomes.incidence_by_group(epidemics[0])[2000 - 1986, FEMALE]
    assert ratios[FEMALE, :, 2001 - 1980] == pytest.approx(in_2000 / in_2000[2])
    assert spectrum_py.run(sent).series("prevalence", age="15-49")[25] == pytest.approx(17)
    assert "Bacaër" in sent.sources["incidence_ratios"]


def test_no_epidemic_gives_no_pattern(inputs):
    projection = scenarios.create("Empty", 1980, 2020)
    with pytest.raises(InputError, match="no new infections"):
        outcomes.with_incidence_pattern(projection, model.simulate(inputs.with_values(to_men=0), 0))
