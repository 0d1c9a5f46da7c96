"""Fits to the data in Spectrum files, beside EPP's. benchmarks/fitting.py tries more seeds."""

import numpy as np
import pytest

import spectrum_py
from spectrum_py.reports.charts.fit_charts import epp_curve


def against_epp(projection, years):
    """Our prevalence less EPP's, and our incidence over EPP's."""
    fit = spectrum_py.fit(projection).fit
    assert fit.converged
    columns = np.array(years) - fit.first_year
    prevalence, incidence = (
        [epp_curve(projection.surveillance, curve)[year] for year in years]
        for curve in ("prevalence", "incidence")
    )
    return fit.prevalence[0, columns] - prevalence, fit.incidence[0, columns] / incidence


def test_the_worksets_have_all_their_values(spectrum_file):
    groups = spectrum_file("botswana-v5.63").surveillance
    counts = [[len(g.used(kind)) for kind in ("sentinel", "census", "survey")] for g in groups]
    assert counts == [[118, 4, 3], [126, 4, 3]]
    workers = spectrum_file("dominican-republic-v5.56").surveillance[1]
    assert (workers.turnover.years, workers.turnover.destination) == (15, "Remanente Femenina")
    assert [s.year for s in spectrum_file("malawi-v6.35").age_surveys] == [
        2004,
        2010,
        2016,
        2016,
        2020,
    ]


def test_botswana_is_near_epp(spectrum_file):
    prevalence, incidence = against_epp(spectrum_file("botswana-v5.63"), (1995, 2000, 2005, 2010))
    assert prevalence == pytest.approx(0, abs=1.5)
    assert incidence[:3] == pytest.approx(1, abs=0.12)


def test_malawi_north_is_near_epp(spectrum_file):
    prevalence, _incidence = against_epp(spectrum_file("malawi-north-v5.87"), range(1980, 2026))
    assert prevalence == pytest.approx(0, abs=2)
