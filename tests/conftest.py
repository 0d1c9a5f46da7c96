import os

import numpy as np
import pytest
from hypothesis import settings

from spectrum_py import i18n

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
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
