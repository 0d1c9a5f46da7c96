"""Clinic and survey data simulated from a known epidemic, for the tests and benchmarks of fitting.

The truth comes from the full CD4 method, and not from the small model that the fit uses.
"""

from dataclasses import replace
from functools import cache

import numpy as np
from scipy.special import ndtr, ndtri

import spectrum_py
from spectrum_py import Projection, engine
from spectrum_py.fitting.group import posterior_for
from spectrum_py.projection.surveillance import Group, Observation

SURVEY_YEARS = (2004, 2010, 2016)


@cache
def country(last_year: int = 2022) -> Projection:
    """Zambia's demography, with invented ART and no curve."""
    projection = spectrum_py.new_projection("ZMB", 1970, last_year, method="cd4")
    coverage = np.interp(projection.years, (2003, 2012, 2016, 2022), (0, 70, 60, 80))
    return projection.with_values(cd4_art_percent=[0.9 * coverage, coverage])


def known_epidemic(projection: Projection, random: np.random.Generator) -> Projection:
    """With the incidence of a curve from the prior, whose prevalence is 2% to 30% in 1995–2010."""
    years = np.array(projection.years)
    some_data = Group(
        "", tuple(Observation("survey", "", y, 10, None, 1) for y in (1992, years[-1]))
    )
    prior = posterior_for(projection, some_data, np.interp(years, (1975, 2000), (0, 10)))
    epidemics = prior.project(prior.draw_prior(1000, random), random)
    middle = epidemics.prevalence[1995 - 1975 : 2011 - 1975]
    chosen = np.flatnonzero(((middle > 0.02) & (middle < 0.3)).all(axis=0))[0]
    incidence = np.append(np.zeros(1975 - years[0]), 100 * epidemics.incidence[:, chosen])
    return projection.with_values(incidence=incidence, cd4_driver="incidence")


def measured(
    truth: Projection,
    random: np.random.Generator,
    sites: int = 10,
    name: str = "A",
    sentinel_size: int = 400,
) -> Group:
    """Sentinel sites every other year, then routine testing, and three surveys."""
    outcome = engine.outcome(truth)
    adults, infected = (
        each[:, :, 15:50].sum(axis=(1, 2, 3))
        for each in (outcome.population, outcome.hiv_population)
    )
    prevalence = dict(zip(truth.years, infected / adults, strict=True))
    mothers = outcome.hiv_births.sum(axis=(1, 2)) / outcome.births.sum(axis=(1, 2))
    pregnant = dict(zip(truth.years, ndtri(mothers), strict=True))

    def sample(kind: str, site: str, year: int, probit: float, tested: int) -> Observation:
        percent = 100 * random.binomial(tested, ndtr(probit)) / tested
        return Observation(kind, site, year, percent, tested)

    values = []
    bias, shift = random.normal(0.15, 0.1), random.normal(0, 0.05)
    noise, census_noise = np.sqrt(random.exponential(0.015, 2))
    rounds = [("sentinel", year, 0.0, sentinel_size) for year in range(1990, 2013, 2)]
    rounds += [("routine", year, shift, 1500) for year in (2014, 2016, 2018)]
    for site in range(sites):
        effect = bias + random.normal(0, 0.17)
        for kind, year, offset, tested in rounds:
            if year <= truth.last_year and random.random() < 0.8:
                probit = pregnant[year] + effect + offset + random.normal(0, noise)
                values.append(sample(kind, f"Site {site + 1}", year, probit, tested))
    for year in range(2014, min(2020, truth.last_year) + 1):
        values.append(
            sample("census", "", year, pregnant[year] + random.normal(0, census_noise), 50_000)
        )
    for year in (year for year in SURVEY_YEARS if year <= truth.last_year):
        survey = sample("survey", str(year), year, ndtri(prevalence[year]), 4000)
        error = np.sqrt(survey.percent * (100 - survey.percent) / 4000)
        values.append(replace(survey, tested=None, standard_error=float(error)))
    return Group(name, tuple(values), ((2000, 1e6),))
