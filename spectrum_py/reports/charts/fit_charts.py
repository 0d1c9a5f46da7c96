"""Surveillance data as points, with the fitted curves over them."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from spectrum_py.ages import FIVE_YEAR_GROUPS, Array
from spectrum_py.content.blocks import GREY, SEX_COLOURS, Chart, Series
from spectrum_py.fitting.likelihood import standard_error
from spectrum_py.i18n import N_, _
from spectrum_py.projection import Projection
from spectrum_py.projection.fit_record import Fit, GroupFit
from spectrum_py.projection.inputs.epidemic import CURVES
from spectrum_py.projection.surveillance import (
    SITE_KINDS,
    SURVEY_KINDS,
    AgeSurvey,
    Group,
    Observation,
)
from spectrum_py.uncertainty.sampling import Z95

_FIT, _EPP, _CENSUS = 0, 1, 2
#: The kinds of data on each curve's chart, in the order drawn, with their labels and colours.
_POINTS = {
    "prevalence": (
        ("sentinel", N_("Sentinel sites"), GREY),
        ("routine", N_("Routine testing at sites"), 5),
        ("census", N_("Routine testing, all sites"), _CENSUS),
        ("survey", N_("Surveys"), 3),
    ),
    "incidence": (("incidence", N_("Surveys"), 3),),
}


class _Years:
    """A chart has one value of a series at each x. So a year is repeated for each of its points."""

    def __init__(self, years: range, kinds: Sequence[Sequence[Observation]]) -> None:
        most = Counter(years)
        for values in kinds:
            most |= Counter(each.year for each in values)
        # The pointer reads a year's first place. One site of many would mislead there.
        self.x = [year for year in years for _place in range(most[year] + 1)]

    def line(self, by_year: Mapping[int, float]) -> Array:
        return np.array([by_year.get(year, math.nan) for year in self.x])

    def points(self, label: str, values: Sequence[Observation], colour: int) -> Series:
        percents, margins = np.full((2, len(self.x)), math.nan)
        for each in values:
            place = self.x.index(each.year) + (each.kind in SITE_KINDS)
            while not math.isnan(percents[place]):
                place += 1
            percents[place] = each.percent
            if each.kind in SURVEY_KINDS and (each.standard_error or each.tested):
                margins[place] = Z95 * standard_error(each)
        lower = np.maximum(percents - margins, 0)
        return Series(label, percents, lower, percents + margins, points=True, colour=colour)


def epp_curve(groups: Sequence[Group], curve: str) -> dict[int, float]:
    """The curve that EPP gave these groups together, if it gave one to each."""
    rows = [{year: figures for year, *figures in group.epp_curve} for group in groups]
    if not groups or (len(groups) > 1 and not all(group.sizes for group in groups)):
        return {}
    years = sorted(set(rows[0]).intersection(*rows))
    if not years:
        return {}
    prevalence, incidence = np.array([[row[year] for year in years] for row in rows]).transpose(
        2, 0, 1
    )
    sizes = np.array([group.size_in(years) for group in groups])
    if curve == "prevalence":
        return dict(zip(years, np.average(prevalence, 0, sizes), strict=True))
    at_risk = (sizes * (100.001 - prevalence))[:, :-1]
    return dict(zip(years[1:], np.average(incidence[:, 1:], 0, at_risk), strict=True))


def fit_chart(projection: Projection, curve: str, group: Group | None) -> Chart:
    """`prevalence` or `incidence`, for a group or else the nation. It needs no fit."""
    fit, groups = projection.fit, [group] if group else projection.surveillance
    fitted: Fit | GroupFit | None = fit
    if fit and group:
        fitted = next((each for each in fit.groups if each.name == group.name), None)
    kinds = [
        (group.used(kind) if group else [], label, colour) for kind, label, colour in _POINTS[curve]
    ]
    with_data = [each.year for member in groups for each in member.used()]
    first = min(
        [*(member.start_year for member in groups), *with_data], default=projection.first_year
    )
    last = max([projection.last_year, *with_data])
    years = _Years(range(first, last + 1), [values for values, _label, _colour in kinds])

    series = []
    if fit and fitted:

        def line(values: Array) -> Array:
            return years.line(dict(zip(fit.years, values, strict=True)))

        median, lower, upper = map(line, getattr(fitted, curve))
        series.append(Series(_("Fit"), median, lower, upper, colour=_FIT))
        if isinstance(fitted, GroupFit) and group and curve == "prevalence":
            for of, label, values, colour in (
                (SITE_KINDS, _("Fit, at sites"), fitted.at_sites, GREY),
                (("census",), _("Fit, routine"), fitted.in_census, _CENSUS),
            ):
                if seen := [each.year for each in group.used(*of)]:
                    inside = (np.array(years.x) >= min(seen)) & (np.array(years.x) <= max(seen))
                    series.append(
                        Series(
                            label,
                            np.where(inside, line(values), math.nan),
                            dashed=True,
                            colour=colour,
                        )
                    )
    if epp := epp_curve(groups, curve):
        series.append(Series("EPP", years.line(epp), dashed=True, colour=_EPP))
    series += [years.points(_(label), values, colour) for values, label, colour in kinds if values]
    failed = fitted is not None and not fitted.converged
    return Chart(
        _("{place}: {cause}").format(
            place=group.name if group else projection.title, cause=_(CURVES[curve])
        ),
        years.x,
        series,
        y_label=_("Percent, at ages 15–49"),
        decimals=2,
        subtitle=_("The fit did not converge. Do not use these figures.") if failed else "",
        projected_from=max(with_data) + 1 if with_data and fitted else None,
    )


def age_survey_chart(survey: AgeSurvey, sex: int, projected: Mapping[str, Array]) -> Chart:
    """`projected` maps labels to (sex, five-year group). All but the last are dashed."""
    shown = slice(
        3, max(10, int(np.flatnonzero(np.append(1, ~np.isnan(survey.prevalence).all(0)))[-1]))
    )
    colour = SEX_COLOURS[("male", "female")[sex]]
    series = [
        Series(label, values[sex, shown], dashed=not latest, colour=colour if latest else GREY)
        for label, values in projected.items()
        for latest in [label == list(projected)[-1]]
    ]
    figures = (each[sex, shown] for each in (survey.prevalence, survey.lower, survey.upper))
    series.append(
        Series(survey.name, next(figures), next(figures), next(figures), points=True, colour=colour)
    )
    title = (_("Men, {year}"), _("Women, {year}"))[sex].format(year=survey.year)
    return Chart(title, FIVE_YEAR_GROUPS[shown], series, _("Age"), _("Prevalence (%)"), decimals=1)
