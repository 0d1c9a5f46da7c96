"""How likely a group's data are under each of many epidemics. docs/methods/fitting.md has the
equations. Prevalence is compared on the probit scale, and epidemics are the last axis.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import logsumexp, ndtri, softmax

from spectrum_py.ages import Array
from spectrum_py.projection.surveillance import SITE_KINDS, Group, Observation

#: The mean of the exponential prior on a variance beyond sampling error.
EXTRA_VARIANCE = 0.015
#: The mean and the standard deviation of the prior on the bias of antenatal sites.
SITE_BIAS = 0.15, 1.0
#: How many times a simple random sample's variance a survey has, if it gives no standard error.
DESIGN_EFFECT = 2.0


def _grid(variances: Array, log_density: Array) -> tuple[Array, Array]:
    """Points that are even in the logarithm, and their log weights, as columns."""
    weights = log_density + np.log(variances)
    return variances[:, None], (weights - logsumexp(weights))[:, None]


_between = np.geomspace(0.0005, 0.3, 40)
#: The variance between sites has an inverse gamma prior.
BETWEEN_SITES = _grid(_between, -1.58 * np.log(_between) - 1 / (93 * _between))
_extra = np.geomspace(1e-7, 0.2, 40)
CENSUS_EXTRA = _grid(_extra, -_extra / EXTRA_VARIANCE)


@dataclass(frozen=True)
class Expected:
    """What epidemics give for the data to measure, as (year, epidemic) proportions."""

    first_year: int
    prevalence: Array
    incidence: Array
    #: Among those whom clinics test.
    at_clinics: Array


@dataclass(frozen=True)
class Values:
    """Observations on the scale where their errors are normal. Arrays are (observation, 1)."""

    observations: Sequence[Observation]
    value: Array
    variance: Array

    @classmethod
    def of(cls, observations: Sequence[Observation]) -> "Values":
        pairs = np.array([_transformed(each) for each in observations]).reshape(-1, 2)
        return cls(observations, pairs[:, :1], pairs[:, 1:])

    def rows(self, by_year: Array, first_year: int) -> Array:
        return by_year[[each.year - first_year for each in self.observations]]


def standard_error(survey: Observation) -> float:
    """In percentage points."""
    if survey.standard_error is not None:
        return survey.standard_error
    assert survey.percent is not None and survey.tested
    return float(np.sqrt(DESIGN_EFFECT * survey.percent * (100 - survey.percent) / survey.tested))


def _transformed(each: Observation) -> tuple[float, float]:
    assert each.percent is not None
    share = each.percent / 100
    if each.kind == "incidence":
        return np.log(share), (standard_error(each) / each.percent) ** 2
    if each.kind == "survey":
        variance = (standard_error(each) / 100) ** 2
    else:
        assert each.tested
        share = (share * each.tested + 0.5) / (each.tested + 1)
        variance = share * (1 - share) / each.tested
    probit = ndtri(share)
    return probit, 2 * np.pi * np.exp(probit**2) * variance


def _log_normal(residual: Array, variance: Array) -> Array:
    """Summed over observations, without the constant."""
    return -0.5 * (np.log(variance) + residual**2 / variance).sum(axis=-2)


def _without_shared_effect(variance: Array | float, weight: Array, pull: Array) -> Array:
    """What integrating out a normal effect, which some residuals share, adds to a log likelihood.

    `weight` is their Σ 1/variance, and `pull` their Σ residual/variance.
    """
    spread = 1 + variance * weight
    return 0.5 * (variance * pull**2 / spread - np.log(spread))


class Likelihood:
    def __init__(self, group: Group) -> None:
        at_sites = sorted(group.used(*SITE_KINDS), key=lambda each: each.name)
        self.sites = Values.of(at_sites)
        self.census, self.surveys, self.incidence = (
            Values.of(group.used(kind)) for kind in ("census", "survey", "incidence")
        )
        _names, self._site_starts, self._site_of = np.unique(
            [each.name for each in at_sites], return_index=True, return_inverse=True
        )
        self.is_routine = np.array([each.kind == "routine" for each in at_sites])[:, None]
        # With nothing else to set the epidemic's level, the sites' bias cannot be told from it.
        self.bias_mean = 0.0 if group.key_population else SITE_BIAS[0]
        self.bias_variance = SITE_BIAS[1] ** 2 if group.used("survey", "census") else 0.0

    def __call__(self, expected: Expected, routine_shift: Array, extra_variance: Array) -> Array:
        """The log likelihood of each epidemic. It is NaN or −∞ for an impossible one."""
        first = expected.first_year
        surveyed = ndtri(self.surveys.rows(expected.prevalence, first))
        total = _log_normal(self.surveys.value - surveyed, self.surveys.variance)
        infected = np.log(self.incidence.rows(expected.incidence, first))
        total += _log_normal(self.incidence.value - infected, self.incidence.variance)
        if self.census.observations:
            total += logsumexp(self._census_by_variance(expected), axis=0)
        if self.sites.observations:
            residual = self._site_residuals(expected, routine_shift)
            by_variance = self._sites_by_variance(residual, self.sites.variance + extra_variance)
            total += logsumexp(by_variance[0], axis=0)
        return total

    def _census_by_variance(self, expected: Expected) -> Array:
        extra, prior = CENSUS_EXTRA
        residual = self.census.value - ndtri(
            self.census.rows(expected.at_clinics, expected.first_year)
        )
        return prior + _log_normal(residual, self.census.variance + extra[..., None])

    def census_error(self, expected: Expected) -> float:
        """The census's mean variance beyond sampling."""
        return float(
            (softmax(self._census_by_variance(expected), axis=0) * CENSUS_EXTRA[0])
            .sum(axis=0)
            .mean()
        )

    def _site_residuals(self, expected: Expected, routine_shift: Array) -> Array:
        modelled = self.sites.rows(ndtri(expected.at_clinics), expected.first_year)
        return self.sites.value - modelled - self.bias_mean - self.is_routine * routine_shift

    def _by_site(self, values: Array) -> Array:
        return np.add.reduceat(values, self._site_starts, axis=0)

    def _sites_by_variance(self, residual: Array, variance: Array) -> tuple[Array, Array]:
        """(variance between sites, epidemic): the log likelihood, and the mean extra bias."""
        weight, pull = self._by_site(1 / variance), self._by_site(residual / variance)
        between, prior = BETWEEN_SITES
        total = prior + _log_normal(residual, variance)
        all_weight, all_pull = np.empty_like(total), np.empty_like(total)
        for row, each in enumerate(between):
            total[row] += _without_shared_effect(each, weight, pull).sum(axis=0)
            left = 1 / (1 + each * weight)
            all_weight[row], all_pull[row] = (weight * left).sum(axis=0), (pull * left).sum(axis=0)
        total += _without_shared_effect(self.bias_variance, all_weight, all_pull)
        return total, self.bias_variance * all_pull / (1 + self.bias_variance * all_weight)

    def site_effects(
        self, expected: Expected, routine_shift: Array, extra_variance: Array
    ) -> tuple[Array, Array]:
        """The bias of all sites (epidemic,), and what each value should be (value, epidemic)."""
        residual = self._site_residuals(expected, routine_shift)
        variance = self.sites.variance + extra_variance
        by_variance, biases = self._sites_by_variance(residual, variance)
        chances = softmax(by_variance, axis=0)
        bias, between = (chances * biases).sum(axis=0), (chances * BETWEEN_SITES[0]).sum(axis=0)
        weight, pull = self._by_site(1 / variance), self._by_site((residual - bias) / variance)
        own = (between * pull / (1 + between * weight))[self._site_of]
        return self.bias_mean + bias, self.sites.value - residual + bias + own
