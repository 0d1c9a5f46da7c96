"""Every input acts, and no edit reaches the engine unchecked."""

import numpy as np
import pytest
from hypothesis import given, reject, settings
from hypothesis import strategies as st

from spectrum_py import engine
from spectrum_py.cd4 import native
from spectrum_py.cd4.parameters import Setup
from spectrum_py.errors import InputError
from spectrum_py.projection import INPUTS
from spectrum_py.projection.inputs.cd4_programmes import NAMES

SHARED = ("incidence", "incidence_ratios", "incidence_sex_ratio", "base_population", "migration")
NUMERIC = [name for name in (*NAMES, *SHARED, "total_fertility") if not INPUTS[name].choices]

#: For an input that is empty or zero, a value and whatever must make way for it.
TRIALS = {
    "cd4_art_number": {"cd4_art_number": 1000, "cd4_art_percent": np.nan},
    "cd4_pmtct_percent": {"cd4_pmtct_percent": 10},
    "cd4_child_art_number": {"cd4_child_art_number": 100, "cd4_child_art_percent": np.nan},
    "cd4_child_art_by_age": {"cd4_child_art_by_age": 100, "cd4_child_art_percent": np.nan},
    "cd4_cotrimoxazole_number": {
        "cd4_cotrimoxazole_number": 100,
        "cd4_cotrimoxazole_percent": np.nan,
    },
    "cd4_abortion": {"cd4_abortion": 10},
    "cd4_child_other_infections": {"cd4_child_other_infections": 100},
    "cd4_excess_mortality": {"cd4_excess_mortality": 0.01},
    "cd4_untreated_mortality": {"cd4_untreated_mortality": "fixed"},
    "cd4_after_dropout": {"cd4_after_dropout": "same"},
}


def test_every_input_has_an_effect(treated):
    def deaths(changes):
        return engine.outcome(treated.with_values(**changes)).aids_deaths.sum()

    unedited = deaths({})
    for name in NAMES:
        if name in TRIALS:
            without = {other: value for other, value in TRIALS[name].items() if other != name}
            assert deaths(TRIALS[name]) != (deaths(without) if without else unedited), name
        else:
            # Unevenly, since some inputs are rescaled to a total.
            value = np.asarray(treated[name])
            uneven = np.linspace(0.4, 0.7, value.size).reshape(value.shape)
            assert deaths({name: value * uneven}) != unedited, name


@settings(max_examples=60)
@given(
    names=st.lists(st.sampled_from(NUMERIC), min_size=1, max_size=8, unique=True),
    seed=st.integers(0, 1000),
    date=st.sampled_from(["mid-year", "year-end"]),
)
def test_any_edit_gives_possible_people_or_a_message(treated, names, seed, date):
    random = np.random.default_rng(seed)
    changes = {"population_date": date}
    for name in names:
        entry = INPUTS[name]
        shape = entry.shape(treated.years)
        inside = np.maximum(entry.maximum * random.random(shape) ** 8, entry.minimum)
        blank = np.nan if entry.blank_ok else entry.minimum
        choices = [entry.minimum, entry.maximum, blank, inside, treated[name]]
        changes[name] = np.choose(random.choice(5, shape, p=[0.1, 0.02, 0.1, 0.28, 0.5]), choices)
    try:
        edited = treated.with_values(**changes)
    except InputError:
        reject()
    try:
        found = engine.outcome(edited)
    except InputError as error:
        assert "impossible number of people" in str(error)
        return
    for people in (found.aids_deaths, found.new_infections, found.births, found.on_art):
        assert np.isfinite(people).all()
    assert (found.hiv_population <= found.population + 0.01).all()


@pytest.mark.parametrize(
    ("name", "value", "error"),
    [
        ("cd4_mort", np.zeros((2, 66, 7)), ValueError),
        ("incidinput", np.zeros(3), ValueError),
        ("artcd4elig_idx", np.full(16, 7), InputError),
        ("hc_art_elig_age", np.full(16, -1), InputError),
        ("tfr", np.full(16, np.nan), InputError),
    ],
)
def test_the_engine_never_sees_a_wrong_shape_or_index(treated, name, value, error):
    setup = Setup.of(treated)
    with pytest.raises(error, match=name):
        native.checked(setup.parameters | {name: value}, setup.years)


def test_regimens_cannot_cover_more_than_everyone(treated):
    with pytest.raises(InputError, match="2000 add up to more than 100"):
        treated.with_values(cd4_pmtct_percent=20)


def test_empty_cohorts_and_mass_emigration_run(treated):
    people = treated["base_population"].copy()
    people[:, 20:25] = people[:, 70:] = 0
    migration = treated["migration"].copy()
    migration[:, 12:, 5] = -1e7
    found = engine.outcome(treated.with_values(base_population=people, migration=migration))
    assert 0 < found.population[5, :, 62:].sum() < 0.1 * found.population[4, :, 62:].sum()
