"""Every input acts, and no edit gives an impossible number."""

import numpy as np
import pytest
from hypothesis import given, reject, settings
from hypothesis import strategies as st

import spectrum_py
from spectrum_py import engine
from spectrum_py.errors import InputError
from spectrum_py.projection import INPUTS
from spectrum_py.projection.inputs.cd4_programmes import NAMES

SHARED = ("incidence", "incidence_ratios", "incidence_sex_ratio", "base_population", "migration")
NUMERIC = [name for name in (*NAMES, *SHARED, "total_fertility") if INPUTS[name].is_array]
CHOICES = [name for name in (*NAMES, "population_date", "cd4_driver") if INPUTS[name].choices]
YEARS = np.arange(2000, 2016)

_ART_NUMBERS = {"cd4_art_number": 1000, "cd4_art_percent": np.nan}
_CHILD_NUMBERS = {"cd4_child_art_number": 100, "cd4_child_art_percent": np.nan}
_FALLING = np.outer((1, 1), np.interp(YEARS, (2004, 2012, 2013), (0, 80, 10)))
#: For an input that is empty, zero or idle: a value, and whatever must make way for it.
TRIALS = {
    "cd4_art_number": (1000, {"cd4_art_percent": np.nan}),
    "cd4_pmtct_percent": (10, {}),
    "cd4_child_art_number": (100, {"cd4_child_art_percent": np.nan}),
    "cd4_child_art_by_age": (100, {"cd4_child_art_percent": np.nan}),
    "cd4_cotrimoxazole_number": (100, {"cd4_cotrimoxazole_percent": np.nan}),
    "cd4_abortion": (10, {}),
    "cd4_child_other_infections": (100, {}),
    "cd4_excess_mortality": (0.01, {}),
    "cd4_art_stops_from": (2101, {"cd4_art_percent": _FALLING}),
    "cd4_eligible_from": (2005, {}),
    "cd4_eligible_share": (20, {"cd4_eligible_from": 2005}),
    "cd4_art_median_count": (100, {}),
    "cd4_art_start_rate": (3, {}),
    "cd4_art_adjustment": (0.5, _ART_NUMBERS),
    "cd4_child_art_adjustment": (0.5, _CHILD_NUMBERS),
    "cd4_retention_applies": ("numbers", {"cd4_pmtct_percent": 10}),
    "cd4_postnatal_number": (20_000, {}),
    "cd4_postnatal_percent": (30, {}),
    "cd4_prep_number": (10_000, {}),
    "cd4_prep_adherence": (10, {"cd4_prep_number": 10_000}),
    "cd4_prep_years": (2, {"cd4_prep_number": 10_000}),
    "cd4_prep_risk_ratio": (2, {"cd4_prep_number": 10_000}),
    "cd4_art_infectiousness_reduction": (10, {"incidence": np.where(YEARS < 2010, 1, np.nan)}),
    "cd4_injecting_share": (20, {}),
    "cd4_injecting_mortality": (10, {"cd4_injecting_share": 20}),
}


def test_every_input_has_an_effect(treated):
    def deaths(**changes):
        return engine.outcome(treated.with_values(**changes)).aids_deaths.sum()

    unedited = deaths()
    for name in NAMES:
        beside = {}
        if name in TRIALS:
            value, beside = TRIALS[name]
        elif INPUTS[name].choices:
            value = next(choice for choice in INPUTS[name].choices if choice != treated[name])
        else:
            # Unevenly, since some inputs are rescaled to a total.
            value = np.asarray(treated[name])
            value = value * np.linspace(0.4, 0.7, value.size).reshape(value.shape)
        before = deaths(**beside) if beside else unedited
        assert deaths(**beside, **{name: value}) != pytest.approx(before, rel=1e-9), name


def total(array):
    return array.reshape(len(array), -1).sum(axis=1)


def assert_possible(found):
    """Nobody is lost or invented, and each group is within the one that contains it."""
    rounding = 1e-9 * found.population.max()
    change = total(found.births) - total(found.deaths) + total(found.net_migration)
    assert np.diff(total(found.population)) == pytest.approx(change[1:], abs=100 * rounding)
    change = total(found.new_infections) - total(found.hiv_deaths) + total(found.hiv_net_migration)
    assert np.diff(total(found.hiv_population)) == pytest.approx(change[1:], abs=100 * rounding)
    for part, whole in (
        (0, found.on_art),
        (found.on_art, found.art_need),
        (found.art_need, found.hiv_population),
        (found.hiv_population, found.population),
        (0, found.new_infections),
        (0, found.aids_deaths),
        (0, found.untreated_by_cd4),
        (0, found.child_infections_by_cause),
        (found.hiv_births, found.births),
        (found.on_pmtct, found.hiv_births.sum(axis=1)),
        (found.on_cotrimoxazole, found.cotrimoxazole_need),
        (
            total(found.child_infections_by_cause),
            total(found.hiv_births) + total(found.mothers_infected),
        ),
    ):
        assert np.all(part <= whole + rounding)


@settings(max_examples=60, derandomize=True, deadline=None)
@given(
    names=st.lists(st.sampled_from(NUMERIC), min_size=1, max_size=8, unique=True),
    seed=st.integers(0, 1000),
)
def test_any_edit_keeps_both_balances_and_gives_possible_people(treated, names, seed):
    random = np.random.default_rng(seed)
    changes = {name: str(random.choice(list(INPUTS[name].choices))) for name in CHOICES}
    for name in names:
        entry = INPUTS[name]
        shape, highest = entry.shape(treated.years), min(entry.maximum, 1e9)
        inside = np.maximum(highest * random.random(shape) ** 8, max(entry.minimum, -1e6))
        blank = np.nan if entry.blank_ok else entry.minimum
        choices = [max(entry.minimum, -1e9), highest, blank, inside, treated[name]]
        changes[name] = np.choose(random.choice(5, shape, p=[0.1, 0.02, 0.1, 0.28, 0.5]), choices)
    try:
        edited = treated.with_values(**changes)
    except InputError:
        reject()
    assert_possible(engine.outcome(edited))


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
    assert_possible(found)


def test_zero_fertility_runs(treated):
    barren = treated.with_values(total_fertility=0)
    assert_possible(engine.outcome(barren))
    results = spectrum_py.run(barren)
    assert not results.series("new_infections", age="0-14").any()
    assert results.series("hiv_population")[-1] > 0
