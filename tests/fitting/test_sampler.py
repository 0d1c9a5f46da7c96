"""The sampler on posteriors whose answers are known."""

import numpy as np
import pytest
from scipy.stats import multivariate_t, norm

from spectrum_py.fitting import sampler
from spectrum_py.fitting.mixture import Mixture


class Normal:
    """A standard normal prior, with any likelihood."""

    def __init__(self, size, likelihood):
        self.size, self.likelihood = size, likelihood

    def draw_prior(self, count, random):
        return random.standard_normal((self.size, count))

    def log_densities(self, sets):
        return norm.logpdf(sets).sum(axis=0), self.likelihood(sets)


def drawn(target, seed=0):
    random = np.random.default_rng(seed)
    found = sampler.sample(target, 1000, random)
    assert found.effective_size >= 1000
    return found.resample(4000, random)


def test_a_narrow_posterior_far_out_in_the_prior():
    sets = drawn(Normal(10, lambda x: -0.5 * (((x - 2) / 0.05) ** 2).sum(axis=0)))
    assert sets.mean(axis=1) == pytest.approx(2 / 1.0025, abs=0.006)
    assert sets.std(axis=1) == pytest.approx(0.05, rel=0.1)


def test_a_thin_curved_ridge():
    sets = drawn(Normal(4, lambda x: -0.5 * ((x[1] - x[0] ** 2 + 1) / 0.05) ** 2))
    x = np.linspace(-3, 3, 2001)
    variance = np.average(x**2, weights=norm.pdf(x) * norm.pdf(x**2 - 1))
    assert (sets[0].mean(), sets[0].var()) == pytest.approx((0, variance), abs=0.08)


def test_two_modes_keep_their_shares():
    def two(x):
        return np.logaddexp(norm.logpdf(x[0], -1, 0.05), norm.logpdf(x[0], 1, 0.05) + np.log(3))

    assert (drawn(Normal(3, two))[0] > 0).mean() == pytest.approx(0.75, abs=0.04)


def test_running_out_of_rounds_is_not_convergence(monkeypatch):
    monkeypatch.setattr(sampler, "MOST_ROUNDS", 2)
    target = Normal(10, lambda x: -1e5 * (x**2).sum(axis=0))
    assert sampler.sample(target, 1000, np.random.default_rng(0)).effective_size == 0


def test_a_mixtures_density_is_that_of_its_parts():
    random = np.random.default_rng(0)
    roots = np.tril(random.uniform(0.5, 1, (2, 3, 3)))
    mixture = Mixture(np.array([0.3, 0.7]), random.normal(size=(2, 3, 1)), roots)
    sets = mixture.draw(5, random)
    parts = zip(mixture.shares, mixture.centres, roots, strict=True)
    known = sum(s * multivariate_t(c[:, 0], r @ r.T, df=8).pdf(sets.T) for s, c, r in parts)
    assert np.exp(mixture.log_density(sets)) == pytest.approx(known)
