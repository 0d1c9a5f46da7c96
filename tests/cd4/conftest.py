import numpy as np
import pytest

import spectrum_py
from spectrum_py import cd4


@pytest.fixture(scope="session")
def classic():
    """An invented epidemic on Malawi's demography, short so that it runs fast."""
    curve = {2000: 0, 2004: 3, 2008: 9, 2012: 11, 2015: 11.5}
    return spectrum_py.new_projection("MWI", 2000, 2015, prevalence=curve)


@pytest.fixture(scope="session")
def treated(classic):
    """The same country driven by incidence, with every programme under way."""
    growth = np.interp(classic.years, (2004, 2015), (0, 1))
    return cd4.prepare(classic).with_values(
        cd4_driver="incidence",
        incidence=np.interp(classic.years, (2000, 2005, 2015), (0, 2, 1)),
        cd4_art_percent=[50 * growth, 60 * growth],
        cd4_pmtct_number=np.tile(3000 * growth, (7, 1)),
        cd4_child_art_percent=40 * growth,
        cd4_cotrimoxazole_percent=50 * growth,
    )
