import os

# Each test process has a core to itself, so threads in the linear algebra would only compete.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np
import pytest
from hypothesis import settings

from spectrum_py import engine, i18n
from spectrum_py.cd4.bands import SINGLE_AGES

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
if os.name == "nt":  # There, Qt finds no font off screen unless it is told where they are.
    os.environ.setdefault("QT_QPA_FONTDIR", os.environ["WINDIR"] + "/Fonts")
settings.register_profile("quick", derandomize=True, deadline=None, max_examples=25, database=None)
settings.load_profile("quick")


@pytest.fixture(autouse=True)
def english():
    yield
    i18n.set_language("en")


@pytest.fixture(scope="session")
def like_leapfrog():
    """Asserts that adults are within 0.5% of leapfrog's, and children within 1%."""
    pytest.importorskip("leapfrog_py", reason="leapfrog has no wheel for this system")
    import leapfrog_reference

    def check(projection, years):
        for (name, ages), gaps in leapfrog_reference.gaps(projection).items():
            worst = np.abs(gaps[np.isin(projection.years, years)]).max()
            assert worst <= (0.005 if ages == "15+" else 0.01), (name, ages)

    return check


@pytest.fixture
def like_single_ages(monkeypatch):
    """Asserts that the bounds from wide age bands are within 2% of those from single ages."""

    def check(projection):
        quick = engine.run(projection, draws=24)
        monkeypatch.setattr("spectrum_py.cd4.draws.WIDE_BANDS", SINGLE_AGES)
        exact = engine.run(projection, draws=24)
        counts = ("hiv_population", "new_infections", "aids_deaths", "on_art", "art_need")
        rows = np.array([key[0] in counts for key in exact.keys])[:, None] & (exact.values > 200)
        for ours, theirs in ((quick.lower, exact.lower), (quick.upper, exact.upper)):
            assert (np.abs(ours - theirs) <= 0.02 * np.maximum(theirs, exact.values))[rows].all()

    return check
