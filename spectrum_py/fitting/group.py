"""Fitting one region or sub-population, as if it were the whole nation."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import ndtr, ndtri

from spectrum_py import engine
from spectrum_py.ages import Array
from spectrum_py.errors import InputError
from spectrum_py.fitting.calibration import scaled_to_last_survey
from spectrum_py.fitting.likelihood import Expected, Values
from spectrum_py.fitting.model import corrections
from spectrum_py.fitting.posterior import Posterior
from spectrum_py.fitting.rates import rates_of
from spectrum_py.fitting.sampler import NoPossibleSet, sample
from spectrum_py.i18n import _
from spectrum_py.projection import Projection
from spectrum_py.projection.curves import with_points
from spectrum_py.projection.fit_record import CONVERGED_SIZE, Outlier
from spectrum_py.projection.surveillance import SITE_KINDS, Group

DRAWS = 3000
#: Enough for the first, rough fit, which only sets how people with HIV age and are treated.
_ROUGH_SIZE = 150
#: The weights can look good before the tails are found, so sampling goes on past convergence.
_FINAL_SIZE = 2 * CONVERGED_SIZE
#: In percent. The full run cannot reach a higher prevalence, as it has no turnover.
_HIGHEST_RUN = 60
_PEOPLE_SERVED = (
    *("cd4_art_number", "cd4_pmtct_number", "cd4_child_art_number", "cd4_child_art_by_age"),
)
#: In standard errors. Clinics give many values, so some are 2 away by chance.
_FAR_FOR_A_SURVEY, _FAR_FOR_A_CLINIC = 2.0, 3.0


@dataclass(frozen=True)
class GroupDraws:
    """Over the projection's years. Proportions at ages 15–49, as (year, draw) unless noted."""

    effective_size: float
    outliers: tuple[Outlier, ...]
    prevalence: Array
    incidence: Array
    #: As shares of the group: people with HIV who left it in the year, and all those still alive.
    leavers: Array
    former_members: Array
    at_sites: Array  # (year,)
    in_census: Array  # (year,)


def typical_prevalence(group: Group) -> float:
    """In percent: the mean of its surveys, or else of its clinics."""
    values = group.used("survey") or group.used(*SITE_KINDS, "census")
    return float(np.clip(np.mean([each.percent or 0 for each in values]), 0.01, _HIGHEST_RUN))


def posterior_for(projection: Projection, group: Group, prevalence: Array) -> Posterior:
    """With the rates of a full run that has this prevalence, in percent by year."""
    points = dict(zip(projection.years, prevalence.tolist(), strict=True))
    projection = with_points(projection, "prevalence", points).with_values(cd4_driver="prevalence")
    outcome = engine.outcome(projection)
    like_the_run = rates_of(projection, outcome, Group("", start_year=group.start_year))
    rates = rates_of(projection, outcome, group)
    return Posterior(group, replace(rates, correction=corrections(like_the_run, outcome)))


def _over_years(projection: Projection, values: Array) -> Array:
    """With zeros for the years before the group's first infections."""
    earlier = np.zeros((len(projection.years) - len(values), *values.shape[1:]))
    return np.concatenate([earlier, values])


def fit_group(
    projection: Projection,
    group: Group,
    relative_prevalence: float,
    random: np.random.Generator,
    progress: Callable[[float], None],
) -> GroupDraws:
    """`projection` is on the CD4 method, and begins before the group's first infections.

    Its numbers of people served are multiplied by the group's prevalence relative to the nation's.
    """
    served = {
        name: np.minimum(projection[name] * relative_prevalence, 1e9) for name in _PEOPLE_SERVED
    }
    projection = projection.with_values(**served)
    rise = np.clip((np.array(projection.years) - group.start_year) / 20, 0, 1)
    guess = typical_prevalence(group) * rise**3 * (4 - 3 * rise)
    try:
        posterior = posterior_for(projection, group, guess)
        rough = sample(posterior, _ROUGH_SIZE, random, progress=lambda share: progress(share / 2))
        curve = posterior.project(rough.resample(300, random), random).prevalence.mean(axis=1)
        posterior = posterior_for(
            projection, group, np.minimum(100 * _over_years(projection, curve), _HIGHEST_RUN)
        )
        final = sample(
            posterior,
            _FINAL_SIZE,
            random,
            rough.proposal,
            lambda share: progress((1 + share) / 2),
        )
    except NoPossibleSet:
        message = _("{group}: no epidemic comes near these data. Check their years and values.")
        raise InputError(message.format(group=group.name)) from None

    sets = final.resample(DRAWS, random)
    epidemic = posterior.project(sets, random)
    people = epidemic.uninfected + epidemic.infected
    expected = posterior.expected(epidemic, sets)
    if group.scaled_to_survey and group.used("survey"):
        epidemic = scaled_to_last_survey(epidemic, expected, posterior.likelihood.surveys)
        # Clinics gave the curve its shape, and are still compared with the curve that they gave.
        expected = replace(posterior.expected(epidemic, sets), at_clinics=expected.at_clinics)
    with np.errstate(divide="ignore"):
        bias, outliers = _compared_with_data(posterior, expected, sets)
        at_sites = np.median(ndtr(ndtri(expected.at_clinics) + bias), axis=1)
    curves = (
        *(epidemic.prevalence, epidemic.incidence),
        *(epidemic.leavers / people, epidemic.former_members / people),
        *(at_sites, np.median(expected.at_clinics, axis=1)),
    )
    return GroupDraws(final.effective_size, outliers, *(_over_years(projection, c) for c in curves))


def _compared_with_data(
    posterior: Posterior, expected: Expected, sets: Array
) -> tuple[Array, tuple[Outlier, ...]]:
    """The sites' bias in each draw, and the values that are far from the fit."""
    likelihood, first = posterior.likelihood, expected.first_year
    surveys, incidence, census = likelihood.surveys, likelihood.incidence, likelihood.census
    outliers = [
        *_far(surveys, ndtri(surveys.rows(expected.prevalence, first)), 0, _FAR_FOR_A_SURVEY),
        *_far(incidence, np.log(incidence.rows(expected.incidence, first)), 0, _FAR_FOR_A_SURVEY),
    ]
    bias = np.zeros(sets.shape[1])
    if census.observations:
        modelled = ndtri(census.rows(expected.at_clinics, first))
        outliers += _far(census, modelled, likelihood.census_error(expected), _FAR_FOR_A_CLINIC)
    if likelihood.sites.observations:
        shift, extra = posterior.site_errors(sets)
        bias, modelled = likelihood.site_effects(expected, shift, extra)
        outliers += _far(likelihood.sites, modelled, float(np.median(extra)), _FAR_FOR_A_CLINIC)
    return bias, tuple(outliers)


def _far(values: Values, modelled: Array, extra_variance: float, limit: float) -> list[Outlier]:
    found = []
    for row, each in enumerate(values.observations):
        middle = np.median(modelled[row])
        if abs(values.value[row, 0] - middle) > limit * np.sqrt(
            values.variance[row, 0] + extra_variance
        ):
            share = np.exp(middle) if each.kind == "incidence" else ndtr(middle)
            found.append(
                Outlier(
                    each.kind, each.name, each.year, each.percent or 0, round(100 * float(share), 3)
                )
            )
    return found
