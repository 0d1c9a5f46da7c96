"""The figures typed here are read from the Spectrum files' own blocks."""

import numpy as np
import pytest

import spectrum_py
from spectrum_py.formats.pjnz.container import Container


@pytest.mark.parametrize(
    ("sex", "age", "known", "tested", "suppressed"),
    [
        ("male", "15+", 324346.2906, 30599, 29203),
        ("female", "15+", 569475.0487, 52773, 50432),
        ("both", "0-14", 44169.01418, 2806, 2349),
    ],
)
def test_malawis_three_95s_of_2023_by_hand(spectrum_file, sex, age, known, tested, suppressed):
    projection = spectrum_file("malawi-v6.35")
    results, t = spectrum_py.run(projection), projection.years.index(2023)
    infected, on_art = (results.series(id, sex, age)[t] for id in ("hiv_population", "on_art"))
    found = [
        results.series(id, sex, age)[t] / 100
        for id in ("know_status", "on_art_of_known", "suppressed_of_on_art")
    ]
    assert found == pytest.approx([known / infected, on_art / known, suppressed / tested])


def test_the_layout_of_version_5_8_starts_in_2010(spectrum_file):
    projection = spectrum_file("malawi-north-v5.87")
    # The file is a region's, and has the nation's numbers who know their status.
    assert np.isnan(projection["status_known_number"]).all()
    assert any("far more people know" in line for line in projection.report.warnings)
    assert projection["viral_load_tested"][2, projection.years.index(2012)] == 3601
    assert projection["anc_testing"][0, projection.years.index(2012)] == 82743


@pytest.mark.parametrize("name", ["france-v6.43", "botswana-v5.63", "ethiopia-goals-v6.37"])
def test_a_file_without_data_has_no_cascade(spectrum_file, name):
    projection = spectrum_file(name)
    assert np.isnan([projection["status_known_number"], projection["viral_load_tested"]]).all()
    assert not any("could not be read" in line for line in projection.report.warnings)


def test_malawis_three_95s_are_those_of_spectrums_own_people(spectrum_file):
    projection = spectrum_file("malawi-v6.35")
    results, stored, years = spectrum_py.run(projection), projection.stored.series, slice(40, 54)
    for known, sex in zip(projection["status_known_number"][1:], ("male", "female"), strict=True):
        expected = {
            "know_status": known / stored["hiv_population", sex, "15+"].clip(1),
            "on_art_of_known": stored["on_art", sex, "15+"] / known,
        }
        for id, shares in expected.items():
            assert results.series(id, sex, "15+")[years] == pytest.approx(
                100 * shares[years], rel=0.005
            )


def test_transmission_at_six_weeks_is_spectrums(reference, spectrum_file):
    stored = Container(reference / "data/spectrum/malawi-v6.35.PJNZ").dp.yearly("MTCTRate6Wks")[0]
    found = spectrum_py.run(spectrum_file("malawi-v6.35")).series("mtct_rate_6_weeks")
    assert found[25:54] == pytest.approx(stored[25:54], abs=0.1)
