from dataclasses import replace

import numpy as np
import pytest
from simulated_surveillance import country, measured

import spectrum_py


class NoChance:
    """A random generator that always gives the expected value, so that the data are exact."""

    def normal(self, mean, spread):
        return mean

    def exponential(self, mean, size):
        return np.zeros(size)

    def binomial(self, tested, share):
        return tested * share

    def random(self):
        return 0.5


@pytest.fixture(scope="session")
def truth():
    """An epidemic that no r-hybrid curve made."""
    projection = country(2018)
    years = np.array(projection.years)
    rise = 1 / (1 + np.exp(-0.45 * (years - 1989))) * (years > 1975)
    incidence = rise * np.interp(years, (1992, 2000, 2010, 2018), (3.4, 1.7, 1.0, 0.55))
    return projection.with_values(incidence=incidence, cd4_driver="incidence")


@pytest.fixture(scope="session")
def with_data(truth):
    return replace(country(2018), surveillance=(measured(truth, NoChance(), 6),))


@pytest.fixture(scope="session")
def fitted(with_data):
    return spectrum_py.fit(with_data)
