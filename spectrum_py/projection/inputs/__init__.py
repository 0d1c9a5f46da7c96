"""Every input, gathered into editors. Defaults are filled in this order."""

from spectrum_py.i18n import N_
from spectrum_py.projection.declaration import METHODS, Editor, Input, Tab
from spectrum_py.projection.inputs import (
    cascade,
    cd4_programmes,
    classic_programmes,
    demography,
    epidemic,
    impacts,
    ranges,
    validation,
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
        (
            *epidemic.TABS,
            *classic_programmes.TABS,
            *cd4_programmes.TABS,
            *cascade.TABS,
            *validation.TABS,
        ),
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


def tab_of(name: str) -> str:
    """The id of the tab that has this input, or nothing."""
    tabs = (tab for editor in EDITORS for tab in editor.tabs)
    return next((tab.id for tab in tabs if INPUTS[name] in tab.inputs), "")


def find_tab(id: str) -> tuple[Editor, Tab] | None:
    return next(((e, tab) for e in EDITORS for tab in e.tabs if tab.id == id), None)
