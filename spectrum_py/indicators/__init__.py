"""Every indicator, declared once, and the menu groups that list them. Private."""

from spectrum_py.i18n import N_, _
from spectrum_py.indicators import cascade, children, demographic, epidemic, impact
from spectrum_py.indicators.declaration import Indicator
from spectrum_py.projection.declaration import METHODS
from spectrum_py.results import Results

INDICATORS = {
    indicator.id: indicator
    for indicator in (
        *epidemic.INDICATORS,
        *children.INDICATORS,
        *cascade.INDICATORS,
        *demographic.INDICATORS,
        *impact.INDICATORS,
    )
}

GROUPS = {
    "total": N_("Total population"),
    "adults": N_("Adults (15–49)"),
    "children": N_("Children (0–14)"),
    "causes": N_("Causes of child infections"),
    "cascade": N_("Cascade (95-95-95)"),
    "cd4": N_("CD4 stages"),
    "impacts": N_("AIDS impacts"),
    "orphans": N_("Orphans"),
    "demography": N_("Demography (DemProj)"),
}

#: Indicators shown by age and sex, with the menu group and the label of that display.
PYRAMIDS = {
    "population": ("demography", N_("Population by age")),
    "deaths": ("demography", N_("Deaths by age")),
    "hiv_population": ("total", N_("HIV by age")),
    "new_infections": ("total", N_("New infections by age")),
    "aids_cases": ("total", N_("AIDS by age")),
    "aids_deaths": ("total", N_("AIDS deaths by age")),
}

SEX_LABELS = {"both": N_("Both sexes"), "male": N_("Male"), "female": N_("Female")}


def age_label(age: str) -> str:
    return _("All ages") if age == "all" else _("Ages {ages}").format(ages=age.replace("-", "–"))


def usual_age(indicator: Indicator, group: str | None = None) -> str:
    """The age that a menu group shows first. Incidence is the adults' in every group."""
    group = "adults" if indicator.id == "incidence" else group or indicator.groups[0]
    age = {"adults": "15-49", "children": "0-14"}.get(group)
    return age if age in indicator.ages else indicator.ages[0]


def entries(group: str) -> list[tuple[Indicator, str]]:
    """A menu group's indicators, each with the age that the group shows."""
    return [(i, usual_age(i, group)) for i in INDICATORS.values() if group in i.groups]


def why_lacking(results: Results, indicator: Indicator) -> str | None:
    """Why `results` have no figures for `indicator`, or None if they have."""
    if results._has(*indicator.keys[0]):
        return None
    if indicator.without_data:
        return _(indicator.without_data)
    if results.parts and indicator.needs:
        return _("It depends on each projection's own inputs, so the total does not have it.")
    return _("{method}: it does not give this indicator.").format(method=_(METHODS[results.method]))
