import math

import numpy as np
import pytest

from spectrum_py.companions.demographic_impact import MODEL
from spectrum_py.companions.demographic_impact import equations as impact
from spectrum_py.companions.demographic_impact.age_mixing import ANY_AGE, OWN_AGE, steady_state
from spectrum_py.errors import InputError

NO_DEATHS_BEFORE_80 = [0] * 80 + [0.9]


def test_the_papers_life_expectancies():
    inputs = MODEL.assumptions()
    assert round(impact.median_incubation(inputs), 1) == 9.9
    # The life table was set to 42 and 14. The paper's own is unknown; 9.7 and 8.1 follow.
    assert impact.life_expectancies(inputs, 20) == pytest.approx((42, 9.7), abs=0.1)
    assert impact.life_expectancies(inputs, 60) == pytest.approx((14, 8.1), abs=0.1)


def test_with_no_other_cause_the_infected_live_the_weibull_mean():
    inputs = MODEL.assumptions(mortality=NO_DEATHS_BEFORE_80, aids_survival=2)
    mean = math.gamma(1 + 1 / 3.07) / 0.08928
    assert impact.life_expectancies(inputs, 20)[1] == pytest.approx(mean + 2, abs=0.001)


def test_constant_risks_add():
    inputs = MODEL.assumptions(
        mortality=1 - math.exp(-0.1), incubation_shape=1, incubation_rate=0.15
    )
    assert impact.life_expectancies(inputs, 20) == pytest.approx((10, 4), abs=0.002)


def test_life_expectancy_at_birth_agrees_with_simulated_lives():
    inputs = MODEL.assumptions(
        mortality=NO_DEATHS_BEFORE_80, incidence_pattern=1, mother_to_child=0
    )
    random, count = np.random.default_rng(1), 400_000
    infected = 15 + random.exponential(1 / 0.02, count)
    death = np.minimum(
        infected + random.weibull(3.07, count) / 0.08928,
        80 + random.exponential(1 / math.log(10), count),
    )
    adult_end = np.minimum(death, 50)
    prevalence = np.maximum(adult_end - infected, 0).sum() / (adult_end - 15).sum()
    ours = impact.life_expectancy_at_birth(inputs, np.array([100 * prevalence]))
    assert ours == pytest.approx(death.mean(), abs=0.15)


def test_infected_children_count_by_their_share_of_births():
    inputs, at = MODEL.assumptions(mortality=NO_DEATHS_BEFORE_80), np.array([20.0])
    adults_only = impact.life_expectancy_at_birth(inputs.with_values(mother_to_child=0), at)
    assert impact.life_expectancy_at_birth(inputs, at) == pytest.approx(
        0.94 * adults_only + 0.06 * 5
    )


def test_own_age_partners_by_hand():
    state = steady_state(MODEL.assumptions(), [OWN_AGE], np.array([1.5]))
    # Of 100 at 15, 0.15 × 4% × 96 = 0.576 are infected and 0.4 leave.
    assert state.prevalence[0, 0, :2] == pytest.approx([4, 100 * 4.176 / 99.6])


def test_a_wider_spread_raises_an_epidemic_but_cannot_start_one():
    state = steady_state(MODEL.assumptions(), [OWN_AGE, 2, 10, ANY_AGE], np.array([0.5, 1, 2]))
    assert state.prevalence[:, 0].max() <= 4
    assert state.prevalence[:, 1] == pytest.approx(4, abs=1e-4)
    assert (np.diff(state.mean_prevalence[:, 2]) > 0).all()


def test_people_leave_only_by_death_or_aids():
    inputs = MODEL.assumptions()
    state = steady_state(inputs, [5], np.array([2.0]))
    people, infected = (state.uninfected + state.infected)[0, 0], state.infected[0, 0]
    staying = (people - 0.1 * infected) * (1 - inputs["mortality"][15:61])
    assert people[1:] == pytest.approx(staying[:-1], abs=1e-6)


def test_impossible_input_is_refused_with_the_reason():
    with pytest.raises(InputError, match="is 2"):
        steady_state(MODEL.assumptions(), [5], np.array([20.0]))
    with pytest.raises(InputError, match="cannot stay above"):
        late = MODEL.assumptions(incidence_pattern=[0] * 6 + [1] * 8)
        impact.life_expectancy_at_birth(late, np.array([40.0]), required=40)
    with pytest.raises(InputError, match="at 80"):
        MODEL.assumptions(mortality=0)
