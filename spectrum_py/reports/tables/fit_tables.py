"""A fit's figures as tables."""

import math

from spectrum_py.content.blocks import Cell, Number, Table
from spectrum_py.i18n import _
from spectrum_py.projection import INPUTS, Projection
from spectrum_py.projection.declaration import ADULT_AGE_GROUP, SEX
from spectrum_py.projection.fit_record import Fit
from spectrum_py.projection.inputs.epidemic import pattern_kind


def convergence_table(fit: Fit) -> Table:
    rows: list[list[Cell]] = [
        [
            g.name,
            _("Yes") if g.converged else _("No"),
            Number(g.effective_size),
            Number(len(g.outliers)),
        ]
        for g in fit.groups
    ]
    header = [
        _("Region or sub-population"),
        _("Converged"),
        _("Effective sample size"),
        _("Values that disagree"),
    ]
    return Table(_("The fit"), header, rows)


def curve_table(projection: Projection, group: int | None = None, every: int = 1) -> Table:
    """The nation's fitted curves, or those of the group with this index."""
    fit = projection.fit
    assert fit is not None
    curves = fit if group is None else fit.groups[group]
    name = projection.title if group is None else fit.groups[group].name
    rows: list[list[Cell]] = [
        [
            year,
            *(Number(v, 2) for v in curves.prevalence[:, t]),
            *(Number(v, 3) for v in curves.incidence[:, t]),
        ]
        for t, year in enumerate(fit.years)
        if year % every == 0 and curves.prevalence[2, t] > 0
    ]
    bounds = _("Lower 95%"), _("Upper 95%")
    header = [_("Year"), _("Prevalence"), *bounds, _("Incidence"), *bounds]
    converged = fit.converged if group is None else fit.groups[group].converged
    notes = () if converged else (_("The fit did not converge. Do not use these figures."),)
    return Table(name, header, rows, _("Percent, at ages 15–49"), notes)


def ratios_table(before: Projection, after: Projection) -> Table:
    """The age and sex ratios in the year of the last survey, before and after their fit."""
    kind = pattern_kind(after)
    year = max(
        survey.year for survey in after.age_surveys if survey.used and survey.year in after.years
    )
    t, both = after.years.index(year), (before, after)
    rows: list[list[Cell]] = [
        [
            age,
            *(Number(each[f"{kind}_ratios"][sex, row, t], 2) for sex in range(2) for each in both),
        ]
        for row, age in enumerate(ADULT_AGE_GROUP.items[:10])
    ]
    blank = Number(math.nan)
    by_sex = (Number(each[f"{kind}_sex_ratio"][t], 2) for each in both)
    rows.append([_(INPUTS[f"{kind}_sex_ratio"].label), blank, blank, *by_sex])
    labels = _("{sex}, before"), _("{sex}, fitted")
    header = [_("Age"), *(label.format(sex=_(sex)) for sex in SEX.items for label in labels)]
    return Table(_(INPUTS[f"{kind}_ratios"].label), header, rows, str(year))
