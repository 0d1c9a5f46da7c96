import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spectrum_py.companions.modes_of_transmission import MODEL
from spectrum_py.companions.modes_of_transmission.blood_safety import WHO_REGIONS, region_of
from spectrum_py.companions.modes_of_transmission.equations import distribute, inconsistencies
from spectrum_py.companions.modes_of_transmission.risk_groups import INDEX
from spectrum_py.errors import InputError


def with_row(inputs, group, **cells):
    changes = {name: inputs[name].copy() for name in cells}
    for name, value in cells.items():
        changes[name][INDEX[group]] = value
    return inputs.with_values(**changes)


def infections(inputs, group):
    return distribute(inputs).infections[INDEX[group]]


def press(inputs, label):
    (button,) = (b for page in MODEL.pages for b in page.buttons if b.label == label)
    return inputs.with_values(**button.changes(inputs))


ROW = {"size": 1000, "prevalence": 20, "partners": 2, "acts": 4, "protected": 50, "risk": 0.1}


def test_shared_needles_by_hand_ignore_stis():
    inputs = with_row(MODEL.assumptions(), "injectors", **ROW, sti_prevalence=90)
    # One partner: 0.2 × 0.9² + 0.8 = 0.962. Two: 0.925444.
    assert infections(inputs, "injectors") == pytest.approx(800 * 0.074556)


def test_sex_between_men_by_hand():
    inputs = with_row(MODEL.assumptions(), "msm", **ROW, sti_prevalence=25, risk_with_sti=0.5)
    # 0.2 × 0.25 × 0.5² + 0.2 × 0.75 × 0.9² + 0.8 = 0.934, and 0.934² = 0.872356.
    assert infections(inputs, "msm") == pytest.approx(800 * 0.127644)


@pytest.mark.parametrize(
    ("group", "partners"),
    [
        ("injectors_partners", "injectors"),
        ("sex_workers", "clients"),
        ("clients", "sex_workers"),
        ("clients_partners", "clients"),
        ("msm_partners", "msm"),
        ("casual_partners", "casual"),
    ],
)
@pytest.mark.parametrize(("own_sti", "their_sti"), [(25, 5), (np.nan, 25)])
def test_heterosexual_rows_meet_their_partners_prevalence_and_the_higher_sti(
    group, partners, own_sti, their_sti
):
    inputs = with_row(MODEL.assumptions(), group, **ROW, sti_prevalence=own_sti, risk_with_sti=0.5)
    inputs = with_row(inputs, partners, prevalence=50, sti_prevalence=their_sti)
    # 0.5 × 0.25 × 0.5² + 0.5 × 0.75 × 0.9² + 0.5 = 0.835, and 0.835² = 0.697225.
    assert infections(inputs, group) == pytest.approx(800 * 0.302775)


def test_injections_and_transfusions_by_hand_take_the_adult_prevalence():
    inputs = MODEL.assumptions(prevalence=[10] * 11 + [np.nan] * 2)
    inputs = with_row(inputs, "injections", size=1000, partners=2, protected=0, risk=0.01)
    inputs = with_row(inputs, "transfusions", size=1000, partners=1, protected=50, risk=0.91)
    assert infections(inputs, "injections") == pytest.approx(900 * (1 - 0.999**2))
    # √0.09 = 0.3, so an infected donor infects 70%; unit by unit it is half of 91%.
    assert infections(inputs, "transfusions") == pytest.approx(900 * 0.1 * 0.7)
    assert distribute(inputs).by_unscreened_units == pytest.approx(900 * 0.1 * 0.455)
    assert infections(inputs, "no_risk") == 0


@given(st.floats(0, 100), st.floats(0, 100))
def test_more_protection_never_adds_infections(low, high):
    low, high = sorted((low, high))
    at_risk = np.where(np.arange(13) == INDEX["no_risk"], np.nan, 1)
    inputs = MODEL.assumptions(protected=low * at_risk, what_if_protected=high * at_risk)
    result = distribute(inputs)
    assert (result.what_if_infections >= 0).all()
    assert (result.what_if_infections <= result.infections + 1e-9).all()


def test_a_what_if_changes_its_own_groups_and_leaves_the_baseline():
    inputs = MODEL.assumptions()
    baseline = distribute(inputs).infections
    result = distribute(press(press(inputs, "Clean needles for all"), "Screen all blood"))
    stopped = [INDEX[group] for group in ("injectors", "injections", "transfusions")]
    assert np.array_equal(result.infections, baseline)
    assert not result.what_if_infections[stopped].any()
    assert np.array_equal(
        np.delete(result.what_if_infections, stopped), np.delete(baseline, stopped)
    )
    condoms = press(inputs, "Halve sex without condoms")["what_if_protected"]
    assert condoms[INDEX["sex_workers"]] == 82.5


def test_sizes_that_miss_the_population_are_reported_and_can_be_mended():
    def reported(inputs):
        return " ".join(inconsistencies(inputs, distribute(inputs)))

    inputs = MODEL.assumptions(adults=2e6, national_prevalence=9)
    assert "contain 1,000,000 people, but there are 2,000,000" in reported(inputs)
    assert "prevalence of 5.05%, against 9.00%" in reported(inputs)
    for label in ("Scale groups to all adults", "Put the rest at low risk"):
        assert "exclusive" not in reported(press(inputs, label))
    begun = with_row(press(inputs, "Scale groups to all adults"), "msm", size=5, prevalence=3)
    assert "of no real country: Size, HIV prevalence," in reported(begun)
    assert "paid acts" in reported(with_row(inputs, "clients", partners=100))


def test_a_share_sets_the_size_and_never_undoes_an_edited_size():
    inputs = with_row(MODEL.assumptions(), "msm", share=2)
    assert inputs["size"][INDEX["msm"]] == 20_000
    both = inputs.with_values(size=inputs["size"] * 2, share=inputs["share"] * (1 + 1e-15))
    assert both["size"][INDEX["msm"]] == 40_000


def test_a_regions_figures_fill_the_transfusion_row():
    label = "Use the region's figures for transfusions"
    inputs = press(MODEL.assumptions(who_region="AMR D", test_sensitivity=90), label)
    assert (inputs["size"][-1], inputs["protected"][-1]) == pytest.approx((7000, 60.3))
    with pytest.raises(InputError, match="No published study covers AFR D"):
        press(MODEL.assumptions(who_region="AFR D", screening_estimate="studies"), label)
    assert [region_of(code) for code in ("BWA", "DOM", None)] == ["AFR E", "AMR B", None]
    codes = " ".join(region.countries for region in WHO_REGIONS.values()).split()
    assert len(codes) == len(set(codes))


@pytest.mark.parametrize(
    ("group", "cells", "reason"),
    [
        ("clients", {"prevalence": 120}, "Clients of sex workers: 120 is above"),
        ("clients", {"partners": np.nan}, "“Clients of sex workers” needs a number"),
        ("no_risk", {"partners": 2}, "does not apply to “No risk”"),
        ("transfusions", {"acts": 3}, "always 1"),
        ("msm", {"size": -1}, "below the minimum"),
    ],
)
def test_impossible_input_is_refused_with_the_reason(group, cells, reason):
    with pytest.raises(InputError, match=reason):
        with_row(MODEL.assumptions(), group, **cells)
