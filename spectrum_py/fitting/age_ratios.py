"""Fitting the age and sex ratios to all the surveys by age and sex. The curve sets the level."""

from dataclasses import replace

import numpy as np

from spectrum_py import engine
from spectrum_py.ages import FIVE_YEAR_GROUPS, Array
from spectrum_py.errors import InputError
from spectrum_py.fitting.likelihood import DESIGN_EFFECT
from spectrum_py.i18n import _
from spectrum_py.projection import Projection
from spectrum_py.projection.inputs.epidemic import pattern_kind
from spectrum_py.projection.surveillance import AgeSurvey
from spectrum_py.results import Progress, Results

_AGES_15_64 = np.s_[:, 3:13]
#: Adult age groups with a factor of their own: 15–19, 20–24, 25–29, 35–39, 45–49 and 60–64.
_KNOTS, _AGES_25_29 = (0, 1, 2, 4, 6, 9), 2
_FACTORS = 2 * (len(_KNOTS) - 1) + 1
#: The prior's standard deviation: of the change in a log factor from one knot to the next, and of
#: the log factor on the sex ratio.
_SPREAD = 0.5
#: For a value that has neither limits nor a number tested.
_ASSUMED_SIZE = 200
_MOST_STEPS = 6


def prevalence_by_age(results: Results, year: int) -> Array:
    """(sex, five-year group), in percent, at the middle of the year."""
    t = results.years.index(year)
    around = slice(max(t - (results.projection["population_date"] == "year-end"), 0), t + 1)
    by_year = [
        [results.series("prevalence", sex, age) for age in FIVE_YEAR_GROUPS]
        for sex in ("male", "female")
    ]
    return np.nan_to_num(by_year)[..., around].mean(axis=-1)


def _effective_sizes(survey: AgeSurvey) -> Array:
    """The size of a simple random sample that is as precise as each value; zero for no value."""
    share, width = survey.prevalence / 100, (survey.upper - survey.lower) / 100
    with np.errstate(all="ignore"):
        from_limits = np.where(share > 0, share * (1 - share) * (3.92 / width) ** 2, 3 / width)
    from_tested = np.where(survey.tested > 0, survey.tested / DESIGN_EFFECT, _ASSUMED_SIZE)
    return np.where(np.isnan(share), 0, np.where(width > 0, from_limits, from_tested))


def usable_surveys(projection: Projection) -> list[AgeSurvey]:
    surveys = [
        s for s in projection.age_surveys if s.used and (s.prevalence[_AGES_15_64] > 0).any()
    ]
    if not surveys:
        raise InputError(_("No survey by age and sex is entered and switched on."))
    for survey in surveys:
        if survey.year not in projection.years:
            cause = _("{year} is not one of the projection's years").format(year=survey.year)
            raise InputError(_("{place}: {cause}").format(place=survey.name, cause=cause))
    return surveys


def survey_errors(projection: Projection) -> Array:
    """Each value's distance from the projection, in standard errors, at its survey's level."""
    surveys = usable_surveys(projection)
    errors = []
    results = engine.run(projection)
    for survey in surveys:
        modelled = prevalence_by_age(results, survey.year)
        sizes = _effective_sizes(survey)[_AGES_15_64]
        sizes, found, modelled = (
            each[sizes > 0]
            for each in (sizes, survey.prevalence[_AGES_15_64], modelled[_AGES_15_64])
        )
        if not modelled.any():
            cause = _("the projection has no HIV in {year}").format(year=survey.year)
            raise InputError(_("{place}: {cause}").format(place=survey.name, cause=cause))
        modelled = np.clip(modelled * (sizes @ found) / (sizes @ modelled), 0, 100)
        # On this scale a proportion's standard error is the same at every prevalence, even zero.
        angles = np.arcsin(np.sqrt([found / 100, modelled / 100]))
        errors.append(2 * np.sqrt(sizes) * (angles[0] - angles[1]))
    return np.concatenate(errors)


def _at_knots(log_factors: Array) -> Array:
    """(sex, knot). The ratios are relative to ages 25–29."""
    return np.insert(log_factors[:-1].reshape(2, -1), _AGES_25_29, 0, axis=1)


def _scaled(projection: Projection, log_factors: Array) -> Projection:
    kind = pattern_kind(projection)
    by_age = np.exp([np.interp(range(14), _KNOTS, each) for each in _at_knots(log_factors)])
    changes = {
        f"{kind}_ratios": projection[f"{kind}_ratios"] * by_age[..., None],
        f"{kind}_sex_ratio": projection[f"{kind}_sex_ratio"] * np.exp(log_factors[-1]),
    }
    return projection.with_values(**{name: np.minimum(v, 100) for name, v in changes.items()})


def fit_age_ratios(projection: Projection, progress: Progress | None = None) -> Projection:
    """Every year's ratios are multiplied by the factors that best match the surveys."""
    from scipy.optimize import approx_fprime, least_squares

    names = ", ".join(survey.name for survey in usable_surveys(projection))
    projection = engine.on_method(projection, None)
    bare = replace(projection, curve_draws=None, stored=None, changes=())
    runs, most = 0, _MOST_STEPS * (_FACTORS + 2)

    def errors(log_factors: Array) -> Array:
        nonlocal runs
        if progress:
            progress(min(runs := runs + 1, most - 1), most)
        prior = np.append(np.diff(_at_knots(log_factors)), log_factors[-1]) / _SPREAD
        return np.append(survey_errors(_scaled(bare, log_factors)), prior)

    best = least_squares(
        errors,
        np.zeros(_FACTORS),
        lambda at: approx_fprime(at, errors, 0.02),
        ftol=0.01,
        max_nfev=_MOST_STEPS,
    )
    if progress:
        progress(most, most)
    fitted, kind = _scaled(projection, best.x), pattern_kind(projection)
    source = _("Fitted to surveys by age and sex: {names}.").format(names=names)
    return fitted.with_source(f"{kind}_ratios", source).with_source(f"{kind}_sex_ratio", source)
