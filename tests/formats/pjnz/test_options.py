"""The blocks that choose how Spectrum ran a file."""

import numpy as np
import pjnz_builder
import pytest
from pjnz_builder import YEARS, ramp

import spectrum_py


@pytest.fixture
def opened(tmp_path):
    def open_with(changes, without=(), modules=(), goals=None):
        blocks = pjnz_builder.blocks() | pjnz_builder.cd4_blocks() | changes
        blocks = {tag: rows for tag, rows in blocks.items() if tag not in without}
        pjn = {"Projection Name": [["Essai"]], "Projection Parameters": [[204]]}
        pjn["Projection Modules"] = [[number, "Essai"] for number in modules]
        path = tmp_path / "essai.PJNZ"
        others = {"Essai.PJN": pjnz_builder.tagged(pjn)}
        if goals:
            others["Essai.HV"] = pjnz_builder.tagged(goals)
        path.write_bytes(pjnz_builder.pjnz(blocks, others=others))
        return spectrum_py.load(path)

    return open_with


def test_each_rule_is_read_from_its_block(opened):
    projection = opened(
        {
            "PopsEligTreat MV": [[k % 2, 10 + k, 1990 + k] for k in range(7)],
            "NewARTPatAllocationMethod MV2": [[4]],
            "MedCD4CountInit MV": [[0] * 15 + [210]],
            "ARTCoverageSelection MV": [[5]],
            "ARTInitiationRate": ramp(1, 4, 2),
            "PrEPForPregnantWomen MV": ramp(10, 90, 2),
            "PrEPParameters MV": [[0.7], [0.8], [1.5], [0.5], [0.6]],
            "AdultInfectReduc MV": [[0.83]],
            "PropIDU_WB MV": ramp(0, 0.3, 2),
            "EPPIDUMortality MV": [[0, 3.5, 0]],
        }
    )
    expected = {
        "cd4_eligible_from": [np.nan, 1991, np.nan, 1993, np.nan, 1995, np.nan],
        "cd4_eligible_share": range(11, 17),
        "cd4_art_median_count": [np.nan] * 15 + [210],
        "cd4_art_start_rate": ramp(1, 4, 2),
        "cd4_art_adjustment": ramp(0.9, 1, 2),
        "cd4_prep_number": ramp(10, 90, 2),
        "cd4_prep_adherence": [70, 80],
        "cd4_prep_risk_ratio": 1.5,
        "cd4_prep_years": [0.5, 0.6],
        "cd4_art_infectiousness_reduction": 83,
        "cd4_injecting_share": 100 * np.array(ramp(0, 0.3, 2)[0]),
        "cd4_injecting_mortality": 3.5,
    }
    for name, value in expected.items():
        assert projection[name] == pytest.approx(np.array(value), nan_ok=True), name
    assert projection["cd4_art_allocation"] == "lowest_first"
    assert not any("lacks this" in line for line in projection.report.warnings)


@pytest.mark.parametrize(("method", "weight"), [(1, 100), (2, 0), (3, 30)])
def test_the_allocation_method_sets_the_weight_on_risk(opened, method, weight):
    assert opened({"NewARTPatAllocationMethod MV2": [[method]]})["cd4_art_priority"] == weight


@pytest.mark.parametrize(
    ("version", "rules"),
    [("5.87", ["year_end", "numbers", "counted"]), ("6.13", ["spread", "always", "left_out"])],
)
def test_the_version_sets_its_own_rules(opened, version, rules):
    projection = opened({"ValidVers MV": [[version]]})
    names = ("cd4_infection_timing", "cd4_retention_applies", "cd4_postnatal_options")
    assert [projection[name] for name in names] == rules


def test_the_blocks_of_version_5_8(opened):
    blocks = {
        "SexRatioByEpidPatt MV": ramp(0.5, 1.5, 6),
        "IncEpidemicRGIdx MV": [[4]],
        "ChildMortalityRates MV": ramp(2, 1),
    }
    projection = opened(blocks, without=("HIVSexRatio MV", "ChildMortalityRates MV2"))
    assert projection["incidence_sex_ratio"] == pytest.approx(ramp(0.5, 1.5, 6)[4])
    assert (projection["cd4_child_art_mortality_trend"] == ramp(2, 1)[0]).all()


def test_without_aim_in_its_modules_a_file_has_no_hiv(opened):
    assert opened({}, modules=(1, 4))["aim"]
    assert not spectrum_py.run(opened({}, modules=(1,))).series("hiv_population").any()


def test_with_goals_the_stored_incidence_is_used_even_if_out_of_date(opened):
    changes = {"IncidenceByFit MV4": ramp(5, 9, 6), "ProjectionValid MV2": [[0]]}
    projection = opened(changes, modules=(1, 4, 13))
    assert projection["incidence"] == pytest.approx(opened({})["incidence"], abs=1e-5)
    assert any("Goals" in line for line in projection.report.warnings)


def test_goals_lowers_mortality_on_art_as_infectiousness_falls(opened):
    goals = {"InfectMultiplierOnART MV": [[0.25] * (len(YEARS) - 4) + [0.3, 0.15, 0.05, 0.01]]}
    with_goals, without = (
        opened({}, modules=modules, goals=goals)["cd4_art_mortality_trend"]
        for modules in ((1, 4, 13), (1, 4))
    )
    assert with_goals[:, -5:] == pytest.approx(without[:, -5:] * [1, 1, 0.75, 0.5, 0.4])


def test_a_year_without_fertility_shares_has_no_births(opened):
    shares = pjnz_builder.blocks()["ASFR MV"]
    for row in shares[1:]:
        row[5] = 0
    births = spectrum_py.run(opened({"ASFR MV": shares})).series("births")
    assert [year for year, born in zip(YEARS, births, strict=True) if not born] == [YEARS[5]]


def test_a_block_that_is_not_used_is_named(opened):
    warnings = opened(
        {"ARTCoverageSelection MV": [[1]], "EnterCOVID19Deaths MV": [[1]]}
    ).report.warnings
    assert any("by CD4 count" in line for line in warnings)
    assert any("COVID-19" in line for line in warnings)
