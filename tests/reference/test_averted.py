import pytest

import spectrum_py
from spectrum_py.analysis.averted import averted
from spectrum_py.formats.pjnz.container import Container


@pytest.mark.parametrize(
    ("tag", "name"),
    [("DeathsAvertART", "deaths_by_art"), ("InfectAvertPMTCT", "child_infections_by_pmtct")],
)
def test_malawis_totals_are_near_those_that_spectrum_stored(reference, spectrum_file, tag, name):
    stored = Container(reference / "data" / "spectrum" / "malawi-v6.35.PJNZ").dp.yearly(tag, rows=1)
    ours = getattr(averted(spectrum_py.run(spectrum_file("malawi-v6.35")), responds=False), name)
    up_to_2023 = slice(2024 - 1970)
    assert ours[up_to_2023].sum() == pytest.approx(stored[0, up_to_2023].sum(), rel=0.1)
