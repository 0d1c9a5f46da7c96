"""Whether surveillance data can be fitted, and whether a fit can be trusted."""

from collections.abc import Iterator

from spectrum_py.errors import InputError
from spectrum_py.i18n import _, format_exact, format_number
from spectrum_py.notices import Check, Level, Notice
from spectrum_py.projection import INPUTS, Projection
from spectrum_py.projection.fit_record import (
    CONVERGED_SIZE,
    DATA,
    GroupFit,
)
from spectrum_py.projection.fit_status import changed_since_fit, fit_in_use
from spectrum_py.projection.surveillance import (
    EPP_OPTIONS,
    SITE_KINDS,
    SURVEY_KINDS,
    Group,
    Observation,
    check_groups,
)
from spectrum_py.results import Results

#: Where these are mended.
FIT_TAB = "fit"
NOT_CONVERGED = Check("fit_not_converged", Level.SERIOUS, FIT_TAB)
OUT_OF_DATE = Check("fit_out_of_date", Level.CAUTION, FIT_TAB)
REPLACED = Check("fit_replaced", Level.NOTE, FIT_TAB)
WEAK_DATA = Check("fit_weak_data", Level.CAUTION, FIT_TAB)
SURVEY_MISSED = Check("fit_misses_survey", Level.CAUTION, FIT_TAB)
CLINICS_MISSED = Check("fit_misses_clinics", Level.NOTE, FIT_TAB)
NOT_FOLLOWED = Check("fit_not_followed", Level.CAUTION, FIT_TAB)
#: As a share of the highest prevalence.
_APART = 0.1
_FEWEST_YEARS, _MOST_NAMED = 3, 5


def _in(place: str, cause: str) -> str:
    return _("{place}: {cause}").format(place=place, cause=cause)


def _unusable(each: Observation, group: Group, last_year: int) -> str | None:
    if each.year <= group.start_year:
        return _("it is not after the year of the first infections, {year}").format(
            year=group.start_year
        )
    if each.year > last_year:
        return _("it is after the projection's last year. Extend the projection, or switch it off")
    if each.kind not in SURVEY_KINDS:
        return None if each.tested else _("the number tested is missing")
    if each.percent in (0, 100):
        return _("a survey must be above 0% and below 100%")
    if each.kind == "incidence" and not each.standard_error:
        return _("the standard error is missing")
    if not each.standard_error and not each.tested:
        return _("the standard error or the number tested is needed")
    return None


def require_enough_data(projection: Projection) -> None:
    """Raise InputError, with the place and the cause, if the data cannot be fitted."""
    groups = projection.surveillance
    if not groups:
        raise InputError(_("There are no surveillance data. Enter them, or read them from a file."))
    check_groups(groups)
    for group in groups:
        for each in group.used():
            if cause := _unusable(each, group, projection.last_year):
                raise InputError(_in(group.name, _in(each.label, cause)))
        years = {each.year for each in group.used(*SITE_KINDS, "census", "survey")}
        if len(years) < _FEWEST_YEARS:
            cause = _("too few data. Prevalence is needed in at least {fewest} years, not {found}")
            raise InputError(_in(group.name, cause.format(fewest=_FEWEST_YEARS, found=len(years))))
        if group.turnover and len(groups) == 1:
            cause = _("people leave it, so the rest of the population is needed as another group")
            raise InputError(_in(group.name, cause))
        if len(groups) > 1 and not group.sizes:
            raise InputError(
                _in(group.name, _("its population aged 15–49 is needed, to add it to the others"))
            )


def data_warnings(group: Group) -> Iterator[Notice]:
    causes = []
    if not group.used("survey"):
        causes.append(
            _(
                "there is no survey, so its sites are taken to represent the whole group. The true "
                "range is wider than the one shown."
            )
            if group.key_population
            else _(
                "there is no survey, so the level of the epidemic rests on an assumed difference "
                "between pregnant women and all adults. The true range is wider than the one "
                "shown."
            )
        )
    for survey in group.used("survey"):
        if survey.standard_error and survey.standard_error >= (survey.percent or 0):
            cause = _("its standard error is as large as its prevalence, so it counts for little.")
            causes.append(_in(survey.label, cause))
    if group.epp_options:
        options = ", ".join(_(EPP_OPTIONS[option]) for option in group.epp_options)
        causes.append(
            _("EPP's fit also used {options}. This fit does not.").format(options=options)
        )
    return (WEAK_DATA.notice(_in(group.name, cause)) for cause in causes)


def group_warnings(fitted: GroupFit) -> Iterator[Notice]:
    if not fitted.converged:
        cause = _(
            "the fit did not converge: its curves are worth {size} independent ones, and {needed} "
            "are needed. Do not use its figures. Look for data that contradict each other, or try "
            "another seed."
        ).format(size=format_number(fitted.effective_size), needed=format_number(CONVERGED_SIZE))
        yield NOT_CONVERGED.notice(_in(fitted.name, cause))
    for check, of_surveys in ((SURVEY_MISSED, True), (CLINICS_MISSED, False)):
        far = [
            _("{value} is {percent}%, where the fit gives {expected}%").format(
                value=each.label,
                percent=format_exact(round(each.percent, 2)),
                expected=format_number(each.expected, 1 if each.expected > 2 else 2),
            )
            for each in fitted.outliers
            if (each.kind in SURVEY_KINDS) == of_surveys
        ]
        if len(far) > _MOST_NAMED:
            far[_MOST_NAMED:] = [_("and {count} more").format(count=len(far) - _MOST_NAMED)]
        if far:
            cause = _("these data disagree with the fit. {values}.").format(
                values=_("; ").join(far)
            )
            yield check.notice(_in(fitted.name, cause))


def fit_warnings(projection: Projection) -> Iterator[Notice]:
    """Everything to know about the projection's fit, if it has one."""
    if projection.fit is None or not projection["aim"]:
        return
    changed = changed_since_fit(projection)
    in_use = fit_in_use(projection)
    if "incidence" in changed or not in_use:
        yield REPLACED.notice(
            _("The curve has been changed since it was fitted to the surveillance data.")
        )
    if not in_use:
        return
    if stale := [name for name in changed if name != "incidence"]:
        labels = (
            _("Surveillance data") if name == DATA else _(INPUTS[name].label) for name in stale
        )
        message = _("The fit is out of date. Fit again, because these have changed: {inputs}.")
        yield OUT_OF_DATE.notice(message.format(inputs=_("; ").join(labels)))
    for fitted in projection.fit.groups:
        yield from group_warnings(fitted)
    for group in projection.surveillance if DATA not in changed else ():
        yield from data_warnings(group)


def against_the_fit(results: Results) -> Iterator[Notice]:
    """The fit gives incidence, and the projection's prevalence should then be the fit's too."""
    projection, fit = results.projection, results.projection.fit
    if fit is None or projection.changes or not fit_in_use(projection):
        return
    projected = dict(zip(results.years, results.series("prevalence", age="15-49"), strict=True))
    fitted = dict(zip(fit.years, fit.prevalence[0], strict=True))
    year = max(projected.keys() & fitted, key=lambda year: abs(projected[year] - fitted[year]))
    if abs(projected[year] - fitted[year]) > _APART * fit.prevalence[0].max():
        message = _(
            "Prevalence in {year} is {projected}%, but the fit gave {fitted}%. Fit again if the "
            "population has changed, and check the sizes and turnover of the sub-populations."
        )
        figures = {"projected": projected[year], "fitted": fitted[year]}
        yield NOT_FOLLOWED.notice(
            message.format(year=year, **{k: format_number(v, 2) for k, v in figures.items()})
        )
