"""Every input, gathered into editors. Defaults are filled in this order."""

from spectrum_py.i18n import N_
from spectrum_py.projection.declaration import METHODS, Editor, Input
from spectrum_py.projection.inputs import (
    cd4_programmes,
    classic_programmes,
    demography,
    epidemic,
    impacts,
    ranges,
)

SETTINGS = (
    Input(
        "aim",
        N_("AIDS (AIM)"),
        N_("When off, the projection is demography alone, without HIV. The HIV inputs are kept."),
        default=True,
    ),
    Input(
        "method",
        N_("Method"),
        N_(
            "The classic method follows the AIM 4 manual. The CD4 method is today's model, and "
            "suits the years of mass treatment."
        ),
        default="classic",
        choices=METHODS,
    ),
)

EDITORS = (
    Editor("demography", N_("Demography (DemProj)"), demography.TABS, needs_aim=False),
    Editor(
        "epidemiology",
        N_("Epidemiology"),
        (*epidemic.TABS, *classic_programmes.TABS, *cd4_programmes.TABS),
    ),
    Editor("impacts", N_("Impacts"), impacts.IMPACT_TABS),
    Editor("orphans", N_("Orphans"), impacts.ORPHAN_TABS),
    Editor("ranges", N_("Plausibility ranges"), ranges.TABS),
)

INPUTS = {
    entry.name: entry
    for entry in (
        *SETTINGS,
        *(entry for editor in EDITORS for tab in editor.tabs for entry in tab.inputs),
        *epidemic.SURVEY,
    )
}
