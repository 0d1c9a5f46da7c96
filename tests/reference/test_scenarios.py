"""Scenarios on a real national file."""

import numpy as np
import pytest

from spectrum_py import run, scenario

MALAWI, FROM_2026 = "malawi-v6.35", slice(2026 - 1970, None)


def test_no_change_gives_the_files_results(spectrum_file):
    ones = dict.fromkeys(("adult-art", "child-art", "pmtct", "transmission"), 1)
    same, usual = run(scenario(spectrum_file(MALAWI), 2026, scale=ones)), run(spectrum_file(MALAWI))
    assert same.values == pytest.approx(usual.values, rel=1e-3, nan_ok=True)


def test_a_cut_of_30_percent(spectrum_file):
    base = run(spectrum_file(MALAWI))
    cut = run(scenario(base.projection, 2026, scale={"adult-art": 0.7}))
    assert np.array_equal(
        cut.values[:, : FROM_2026.start], base.values[:, : FROM_2026.start], equal_nan=True
    )

    def ratio(indicator, age="15+"):
        return (
            cut.series(indicator, age=age)[FROM_2026] / base.series(indicator, age=age)[FROM_2026]
        )

    assert ratio("on_art") == pytest.approx(0.7, abs=0.01)
    for rises in (ratio("aids_deaths"), ratio("tb_cases"), ratio("new_infections", "0-14")):
        assert (rises > 1).all()
    # 95% on ART with ω = 0.87 leave 0.17 of the infectiousness, and 0.7 of them leave 0.42.
    assert ratio("new_infections")[1] == pytest.approx(0.42 / 0.17, rel=0.1)
