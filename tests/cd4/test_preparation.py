from dataclasses import replace

import numpy as np
import pytest

from spectrum_py import cd4, scenarios
from spectrum_py.errors import InputError
from spectrum_py.projection.inputs.cd4_programmes import NAMES


def test_a_classic_projection_gains_every_input_once(classic):
    assert all(classic[name] is None for name in NAMES)
    prepared = cd4.prepare(classic)
    assert prepared["method"] == "cd4"
    assert all(prepared[name] is not None for name in NAMES)
    assert "East Africa" in prepared.sources["cd4_birth_transmission"]

    edited = prepared.with_values(cd4_art_dropout=9)
    assert cd4.prepare(edited) is edited
    assert cd4.prepare(edited.with_values(method="classic")) == edited


def test_classic_coverage_is_carried_over(classic):
    numbers = np.linspace(0, 150_000, 16)
    prepared = cd4.prepare(
        classic.with_values(
            art_unit="number", art_number=numbers, pmtct_percent=40, pmtct_regimen="azt_nevirapine"
        )
    )
    assert prepared["cd4_art_number"].sum(axis=0) == pytest.approx(numbers)
    assert np.isnan(prepared["cd4_art_percent"]).all()
    assert prepared["cd4_pmtct_percent"][:, -1].tolist() == [0, 40, 0, 0, 0, 0, 0]


def test_the_curve_that_was_entered_drives_it(classic):
    assert cd4.prepare(classic)["cd4_driver"] == "prevalence"
    by_incidence = classic.with_values(driver="incidence", incidence=1)
    assert cd4.prepare(by_incidence)["cd4_driver"] == "incidence"


def test_default_survival_is_near_the_published_medians(classic):
    """Glaubius and others (2021): 12.5 years if infected at 15–24, and 7.2 at the oldest ages."""
    prepared = cd4.prepare(classic)
    for age_group, median in ((0, 12.5), (3, 7.2)):
        people, years = prepared["cd4_initial_stage"][0, age_group] / 100, 0.0
        while people.sum() > 0.5:
            # Someone infected at 20 passes through the older groups' rates.
            group = min(age_group + int((years + 5) // 10), 3)
            moving = people[:6] * prepared["cd4_progression"][0, group] * 0.01
            people = people * (1 - prepared["cd4_mortality"][0, group] * 0.01)
            people += np.append(0, moving) - np.append(moving, 0)
            years += 0.01
        assert years == pytest.approx(median, rel=0.2)


def test_borrowing_aligns_years_and_keeps_the_programmes(treated):
    trend = np.tile(np.arange(1, 17) / 10, (2, 1))
    donor = treated.with_values(cd4_art_mortality_trend=trend, cd4_fertility_factor=2)
    donor = replace(scenarios.change_years(donor, 2003, 2010), country="ZMB", title="Zambia")
    borrowed = cd4.borrow(treated, donor)
    assert borrowed["cd4_art_mortality_trend"][0] == pytest.approx(np.clip(trend[0], 0.4, 1.1))
    assert borrowed["cd4_fertility_factor"] == treated["cd4_fertility_factor"] != 2
    assert np.array_equal(borrowed["cd4_art_percent"], treated["cd4_art_percent"])
    assert "Zambia" in borrowed.sources["cd4_mortality"]


def test_a_classic_projection_has_nothing_to_lend(classic):
    with pytest.raises(InputError, match="no CD4 parameters"):
        cd4.borrow(classic, classic)
