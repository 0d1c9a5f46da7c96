"""The likelihood against a slow, direct evaluation with full covariance matrices."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import expon, invgamma, multivariate_normal, norm

from spectrum_py.fitting.likelihood import Expected, Likelihood
from spectrum_py.projection.surveillance import Group, Observation

FIRST = 2000


def some_group(random):
    def value(kind, name, year, tested):
        return Observation(kind, name, year, random.uniform(8, 20), tested)

    values = [
        value(kind, site, year, random.integers(50, 2000))
        for kind, years in (("sentinel", range(2000, 2005)), ("routine", range(2004, 2007)))
        for site in "BAC"
        for year in years
        if random.random() < 0.8
    ]
    values += [value("census", "", year, 30_000) for year in (2005, 2006, 2007)]
    values += [
        Observation("sentinel", "D", 2001, 0.0, 40),
        Observation("sentinel", "Off", 2001, 90.0, 4000, used=False),
        Observation("survey", "One", 2003, 12.0, None, 0.8),
        Observation("survey", "Two", 2006, 11.0, 3000),
        Observation("incidence", "Two", 2006, 1.1, None, 0.3),
    ]
    return Group("Any", tuple(values))


def probit_and_variance(values):
    tested = np.array([each.tested for each in values])
    share = (np.array([each.percent for each in values]) / 100 * tested + 0.5) / (tested + 1)
    probit = norm.ppf(share)
    return probit, share * (1 - share) / tested / norm.pdf(probit) ** 2


def averaged(density, prior, low, high):
    """Over a variance, on forty points that are even in its logarithm."""
    points = np.geomspace(low, high, 40)
    return np.average([density(each) for each in points], weights=prior.pdf(points) * points)


def direct(group, prevalence, incidence, clinics, shift, extra):
    sites, census = group.used("sentinel", "routine"), group.used("census")
    probit, variance = probit_and_variance(sites)
    mean = [norm.ppf(clinics[v.year - FIRST]) + shift * (v.kind == "routine") for v in sites]
    same_site = np.array([[a.name == b.name for a in sites] for b in sites])
    bias = 0 if group.key_population else 0.15
    shared = 1.0 if group.used("survey", "census") else 0.0

    def of_sites(between):
        covariance = np.diag(variance + extra) + between * same_site + shared
        return multivariate_normal(np.add(mean, bias), covariance).pdf(probit)

    total = math.log(averaged(of_sites, invgamma(0.58, scale=1 / 93), 0.0005, 0.3))
    if census:
        seen, spread = probit_and_variance(census)
        middle = norm.ppf([clinics[each.year - FIRST] for each in census])

        def of_census(more):
            return multivariate_normal(middle, np.diag(spread + more)).pdf(seen)

        total += math.log(averaged(of_census, expon(scale=0.015), 1e-7, 0.2))
    for each in group.used("survey"):
        share = each.percent / 100
        error = (each.standard_error or 0) / 100 or math.sqrt(2 * share * (1 - share) / each.tested)
        modelled = norm.ppf(prevalence[each.year - FIRST])
        total += norm.logpdf(norm.ppf(share), modelled, error / norm.pdf(norm.ppf(share)))
    for each in group.used("incidence"):
        modelled = math.log(incidence[each.year - FIRST])
        total += norm.logpdf(
            math.log(each.percent / 100), modelled, each.standard_error / each.percent
        )
    return total + len(group.used()) * math.log(2 * math.pi) / 2


@pytest.mark.parametrize("case", ["everything", "sites alone", "key population"])
def test_it_equals_a_direct_evaluation(case):
    random = np.random.default_rng(len(case))
    group = some_group(random)
    if case != "everything":
        sites = tuple(group.used("sentinel", "routine"))
        group = replace(group, observations=sites, key_population=case == "key population")
    prevalence, clinics = random.uniform(0.1, 0.16, (2, 8, 3))
    incidence = random.uniform(0.005, 0.02, (8, 3))
    shift, extra = random.normal(0, 0.05, 3), random.exponential(0.015, 3)
    found = Likelihood(group)(Expected(FIRST, prevalence, incidence, clinics), shift, extra)
    slow = [
        direct(group, *each)
        for each in zip(prevalence.T, incidence.T, clinics.T, shift, extra, strict=True)
    ]
    assert found == pytest.approx(slow, rel=1e-9)
