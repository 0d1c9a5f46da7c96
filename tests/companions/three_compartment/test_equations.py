import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spectrum_py.companions.three_compartment import MODEL
from spectrum_py.companions.three_compartment.equations import simulate
from spectrum_py.errors import InputError


def test_the_sources_parameters_give_the_known_course():
    course = simulate(MODEL.assumptions())
    at_120 = course.uninfected[120], course.latent[120], course.symptomatic[120]
    assert at_120 == pytest.approx((2113.90, 2679.20, 615.91), abs=0.005)
    assert np.argmax(course.latent) == 144
    assert len(course.latent) == 361


def test_a_month_by_hand_leaves_the_symptomatic_out_of_prevalence():
    inputs = MODEL.assumptions(
        transmission_entry="product",
        acts=5,
        partners=2,
        risk_per_act=0.05,
        progression=0.1,
        uninfected=900,
        latent=100,
        symptomatic=500,
    )
    course = simulate(inputs)
    # 0.5 × 10% × 900 = 45 infections, and 10 onsets.
    assert (course.uninfected[1], course.latent[1], course.symptomatic[1]) == (855, 135, 510)


@given(st.floats(0, 1), st.floats(0, 1), st.integers(0, 10**6), st.integers(1, 10**6))
def test_people_are_conserved_and_never_negative(p1, p2, uninfected, latent):
    course = simulate(
        MODEL.assumptions(transmission=p1, progression=p2, uninfected=uninfected, latent=latent)
    )
    people = np.array([course.uninfected, course.latent, course.symptomatic])
    assert people.sum(axis=0) == pytest.approx(uninfected + latent)
    assert people.min() >= 0


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"transmission": 1.2}, "above the maximum of 1"),
        ({"transmission_entry": "product", "acts": 100}, "risk is 2. Above 1"),
        ({"uninfected": 0, "latent": 0}, "group is empty"),
        ({"months": 2.5}, "not a whole number"),
        ({"p3": 1}, "no input named “p3”"),
    ],
)
def test_impossible_input_is_refused_with_the_reason(changes, reason):
    with pytest.raises(InputError, match=reason):
        simulate(MODEL.assumptions(**changes))
