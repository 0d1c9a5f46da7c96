"""The projection against household surveys."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from spectrum_py.ages import FIVE_YEAR_GROUPS, Array, sum_groups
from spectrum_py.i18n import N_, _, format_number
from spectrum_py.notices import Check, Level, Notice
from spectrum_py.projection import Projection
from spectrum_py.projection.surveillance import AgeSurvey, Observation
from spectrum_py.results import Outcome
from spectrum_py.uncertainty.sampling import Z95

_LEVEL = Check("survey_prevalence", Level.CAUTION, "prevalence")
_PATTERN = Check("survey_age_and_sex", Level.CAUTION, "age_and_sex")

#: A gap is reported if it is outside the survey's 95% limits and also above this share.
_ALLOWED = 0.1
#: Clustering multiplies a survey's variance by about this. It is used where limits are missing.
_DESIGN_EFFECT = 2
_AGED_15_49 = slice(3, 10)
_WHO = (
    (N_("adults aged 15–49"), slice(None), _LEVEL),
    (N_("men aged 15–49"), slice(0, 1), _PATTERN),
    (N_("women aged 15–49"), slice(1, 2), _PATTERN),
)


def against_surveys(projection: Projection, outcome: Outcome) -> Iterator[Notice]:
    def in_year(year: int) -> tuple[Array, Array]:
        """The people, and their prevalence, as (sex, five-year group)."""
        t = projection.years.index(year)
        people, infected = (
            sum_groups(counts[t, ..., 0], 1)
            for counts in (outcome.population, outcome.hiv_population)
        )
        return people + 1e-9, 100 * infected / (people + 1e-9)

    compared = set()
    for survey in _age_surveys(projection):
        if survey.used and survey.year in projection.years:
            compared.add(survey.year)
            yield from _by_age_and_sex(survey, *in_year(survey.year))
    for name, year, percent, error in _surveys_of_groups(projection):
        if year in projection.years and year not in compared:
            people, prevalence = (array[:, _AGED_15_49] for array in in_year(year))
            projected = float(np.average(prevalence, weights=people))
            if _is_far(projected, percent, error):
                yield _LEVEL.notice(_gap(name, year, _WHO[0][0], projected, percent))


def _is_far(
    projected: Array | float, found: Array | float, error: Array | float
) -> NDArray[np.bool_]:
    return np.abs(projected - found) > np.maximum(Z95 * error, _ALLOWED * found)


def _gap(name: str, year: int, who: str, projected: float, found: float) -> str:
    return _(
        "{survey} gives a prevalence of {found}% in {who}. In {year} the projection has "
        "{projected}%."
    ).format(
        survey=name or _("A survey"),
        year=year,
        who=_(who),
        found=format_number(found, 1 + (found < 1)),
        projected=format_number(projected, 1 + (found < 1)),
    )


def _sampling_error(percent: Array | float, tested: Array | float) -> Array:
    return np.sqrt(_DESIGN_EFFECT * percent * (100 - percent) / np.where(tested, tested, np.nan))


def _by_age_and_sex(survey: AgeSurvey, people: Array, prevalence: Array) -> Iterator[Notice]:
    """Only the first gap is reported: a wrong level would also show in each sex and age."""
    found = survey.prevalence
    error = (survey.upper - survey.lower) / (2 * Z95)
    error = np.nan_to_num(np.where(error > 0, error, _sampling_error(found, survey.tested)))
    for who, sexes, check in _WHO:
        cells = sexes, _AGED_15_49
        if np.isnan(found[cells]).any():
            continue
        weights = people[cells] / people[cells].sum()
        projected, surveyed = ((weights * each[cells]).sum() for each in (prevalence, found))
        if _is_far(projected, surveyed, np.linalg.norm(weights * error[cells]).item()):
            # The published total has other weights, and so can differ.
            name = _("{survey}, weighted to the projection's ages,")
            name = name.format(survey=survey.name or _("A survey"))
            yield check.notice(_gap(name, survey.year, who, projected, surveyed))
            return
    has_limits = ~np.isnan(found) & (error > 0)
    far = _is_far(prevalence, found, error) & has_limits
    # By chance alone, one group in twenty is outside its limits.
    if far.sum() > max(has_limits.sum() / 3, 2):
        message = _(
            "{survey}, {year}: the projection is outside the survey's limits in {count} of its "
            "{groups} groups of age and sex."
        )
        name = survey.name or _("A survey")
        yield _PATTERN.notice(
            message.format(survey=name, year=survey.year, count=far.sum(), groups=has_limits.sum())
        )


def _age_surveys(projection: Projection) -> Iterator[AgeSurvey]:
    """With the one that the age pattern was rescaled to, which has no limits."""
    yield from projection.age_surveys
    year, adults = projection["survey_year"], projection["survey_prevalence"]
    if year and adults is not None and all(s.year != year for s in projection.age_surveys):
        blank = np.full((2, len(FIVE_YEAR_GROUPS)), np.nan)
        yield AgeSurvey("", year, np.hstack([blank[:, :3], adults]), blank, blank, blank)


def _surveys_of_groups(projection: Projection) -> Iterator[tuple[str, int, float, float]]:
    """The name, year, national prevalence and its error, of surveys that cover every region."""
    groups = projection.surveillance
    by_year: list[dict[int, Observation]] = [{s.year: s for s in g.used("survey")} for g in groups]
    if not groups or (len(groups) > 1 and not all(group.sizes for group in groups)):
        return
    for year in sorted(set(by_year[0]).intersection(*by_year)):
        surveys = [each[year] for each in by_year]
        sizes = np.array(
            [np.interp(year, *np.transpose(sorted(g.sizes or [(0, 1)]))) for g in groups]
        )
        percents = np.array([survey.percent for survey in surveys])
        errors = [
            survey.standard_error or np.nan_to_num(_sampling_error(percent, survey.tested or 0))
            for survey, percent in zip(surveys, percents, strict=True)
        ]
        weights = sizes / sizes.sum()
        yield surveys[0].name, year, weights @ percents, np.linalg.norm(weights * errors).item()
