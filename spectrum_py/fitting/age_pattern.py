"""Rescaling the age and sex pattern to a survey. The curve still sets the level."""

import numpy as np

from spectrum_py import engine
from spectrum_py.ages import FEMALE, MALE, Array, sum_groups
from spectrum_py.errors import InputError
from spectrum_py.i18n import _
from spectrum_py.projection import Projection
from spectrum_py.projection.inputs.epidemic import pattern_kind

_AGES_25_29, _UNDER_50 = 2, slice(0, 7)
_ROUNDS = 25  # ratios of incidence reach prevalence only through a run, so they are fitted
_WIDEST_CHANGE = 5.0  # of a fitted ratio: prevalence at older ages barely answers to their own


def rescale_to_survey(projection: Projection) -> Projection:
    """Every year's ratios change by the factors that meet the survey in its year."""
    year, survey = projection["survey_year"], projection["survey_prevalence"]
    if year not in projection.years:
        raise InputError(_("Year of the survey: it must be one of the projection's years"))
    if survey is None or not (survey[:, _UNDER_50] > 0).any(axis=1).all():
        raise InputError(_("Survey prevalence: each sex needs a value above zero at ages 15–49"))
    t, kind = projection.years.index(year), pattern_kind(projection)
    by_age, by_sex = projection[f"{kind}_ratios"], projection[f"{kind}_sex_ratio"]

    def scaled(age_factors: Array, sex_factor: float) -> Projection:
        ratios = np.where(survey[..., None] > 0, np.maximum(by_age, 1e-3), by_age)
        ratios = ratios * age_factors[..., None]
        reference = ratios[:, _AGES_25_29, None]
        ratios = np.minimum(ratios / np.where(reference > 0, reference, 1), 100)
        changes = {
            f"{kind}_ratios": ratios,
            f"{kind}_sex_ratio": np.minimum(by_sex * sex_factor, 100),
        }
        return projection.with_values(**changes)

    if kind == "prevalence":
        adults = _by_group(projection, t)[0]
        shape = np.maximum(by_age[..., t], 1e-3)
        level = (adults * shape)[:, _UNDER_50].sum(axis=1) / adults[:, _UNDER_50].sum(axis=1)
        asked = shape / level[:, None] * np.array([[1], [max(by_sex[t], 1e-3)]])
        return scaled(*_factors(survey, asked, adults))

    age_factors, sex_factor = np.ones_like(survey), 1.0
    for _round in range(_ROUNDS):
        adults, infected = _by_group(scaled(age_factors, sex_factor), t)
        if not infected[:, _UNDER_50].any(axis=1).all():
            raise InputError(_("Year of the survey: the projection has no HIV in that year"))
        ages, sexes = _factors(survey, np.maximum(infected / adults, 1e-9), adults)
        age_factors = np.clip(age_factors * ages, 1 / _WIDEST_CHANGE, _WIDEST_CHANGE)
        sex_factor *= sexes
    return scaled(age_factors, sex_factor)


def _by_group(projection: Projection, t: int) -> tuple[Array, Array]:
    """Adults, and those with HIV, as (sex, 14 groups) in year `t`."""
    outcome = engine.outcome(engine.on_method(projection, None))
    adults, infected = (
        sum_groups(people[t, :, 15:, 0], axis=1)
        for people in (outcome.population, outcome.hiv_population)
    )
    return adults + 1e-9, infected


def _factors(survey: Array, prevalence: Array, adults: Array) -> tuple[Array, float]:
    """What takes `prevalence` to the survey's shape: by age within each sex, and women to men."""
    weights = np.where(np.isnan(survey), 0, adults)[:, _UNDER_50]
    surveyed, modelled = (
        (weights * np.nan_to_num(values[:, _UNDER_50])).sum(axis=1)
        for values in (survey, prevalence)
    )
    level = surveyed / modelled
    return np.nan_to_num(survey / prevalence / level[:, None], nan=1), level[FEMALE] / level[MALE]
