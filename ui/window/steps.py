"""The steps of a round, and the pages of each. To add a screen, add one `Page` here."""

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module

from spectrum_py.i18n import N_
from spectrum_py.projection import EDITORS, Projection
from spectrum_py.projection.declaration import Tab

from ..app.session import Session
from ..displays.screen import Screen


@dataclass(frozen=True)
class Page:
    #: What `Session.go_to` takes.
    id: str
    label: str
    #: Its `Screen`, as `folder.module.Class` within ui/. It is imported when first opened.
    screen: str
    help_topic: str
    offered: Callable[[Projection], bool] = lambda projection: True
    #: The inputs that it edits, if it is an editor's tab.
    tab: Tab | None = None

    def build(self, session: Session) -> Screen:
        module, _dot, name = self.screen.rpartition(".")
        kind = getattr(import_module(f"..{module}", __package__), name)
        screen: Screen = kind(session, self.tab) if self.tab else kind(session)
        screen.setProperty("help_topic", self.help_topic)
        return screen


@dataclass(frozen=True)
class Step:
    id: str
    label: str
    #: A name in the Phosphor set.
    icon: str
    purpose: str
    pages: tuple[Page, ...]

    def offered(self, projection: Projection) -> list[Page]:
        return [page for page in self.pages if page.offered(projection)]


#: Other tabs have their editor's page of the guide.
_HELP_OF_TAB = {
    "know_status": "cascade",
    "viral_suppression": "cascade",
    "anc_testing": "checks",
    "last_round": "checks",
}


def _tabs(editor_id: str, wanted: Callable[[str], bool] = lambda tab_id: True) -> list[Page]:
    editor = next(editor for editor in EDITORS if editor.id == editor_id)

    def page(tab: Tab) -> Page:
        def offered(projection: Projection) -> bool:
            return (projection["aim"] or not editor.needs_aim) and bool(projection._inputs_of(tab))

        screen = "editors.editor_screen.EditorScreen"
        return Page(tab.id, tab.label, screen, _HELP_OF_TAB.get(tab.id, editor.id), offered, tab)

    return [page(tab) for tab in editor.tabs if wanted(tab.id)]


def _fitting(id: str, label: str, screen: str) -> Page:
    return Page(id, label, f"fitting.{screen}", "fitting", lambda projection: projection["aim"])


#: The Epidemiology editor's tabs that belong to other steps. The rest are programmes.
CURVE_TABS = (
    "prevalence",
    "progression",
    "age_and_sex",
    "fertility_reduction",
    "cd4_transmission",
    "cd4_advanced",
)
CHECK_TABS = ("last_round",)

STEPS = (
    Step(
        "population",
        N_("Population"),
        "users-three",
        N_("DemProj: the people, their births, deaths and migration."),
        (*_tabs("demography"),),
    ),
    Step(
        "programmes",
        N_("Programmes"),
        "first-aid-kit",
        N_("Who is treated, year by year. Paste figures from a spreadsheet."),
        (*_tabs("epidemiology", lambda tab_id: tab_id not in (*CURVE_TABS, *CHECK_TABS)),),
    ),
    Step(
        "curve",
        N_("Epidemic curve"),
        "chart-line",
        N_("How HIV has spread, and how sure we are."),
        (
            *_tabs("epidemiology", lambda tab_id: tab_id == CURVE_TABS[0]),
            _fitting("surveillance", N_("Surveillance data"), "data_screen.DataScreen"),
            _fitting("fit", N_("Fit the curve"), "fit_screen.FitScreen"),
            _fitting("age_surveys", N_("Surveys by age"), "age_screen.AgeScreen"),
            *_tabs("epidemiology", lambda tab_id: tab_id in CURVE_TABS[1:]),
            *_tabs("ranges"),
        ),
    ),
    Step(
        "impacts",
        N_("Impacts"),
        "heartbeat",
        N_("What HIV means for TB, health services and orphans."),
        (*_tabs("impacts"), *_tabs("orphans")),
    ),
    Step(
        "checks",
        N_("Checks"),
        "shield-check",
        N_("What to correct before you use the figures."),
        (
            Page("warnings", N_("Warnings"), "displays.checks_screen.ChecksScreen", "checks"),
            Page(
                "import",
                N_("Import report"),
                "displays.import_screen.ImportScreen",
                "files",
                lambda projection: projection.report is not None,
            ),
            *_tabs("epidemiology", lambda tab_id: tab_id in CHECK_TABS),
        ),
    ),
    Step(
        "results",
        N_("Results"),
        "chart-bar",
        "",
        (Page("displays", N_("Results"), "window.results_screen.ResultsScreen", "displays"),),
    ),
    Step(
        "scenarios",
        N_("Scenarios"),
        "git-fork",
        N_("What would happen if things were different."),
        (
            Page(
                "what_if",
                N_("What if"),
                "scenarios.what_if_screen.WhatIfScreen",
                "scenarios",
                lambda projection: projection["aim"],
            ),
            Page(
                "averted",
                N_("What the programmes have done"),
                "scenarios.programmes_screen.ProgrammesScreen",
                "scenarios",
                lambda projection: projection["aim"],
            ),
            Page("copies", N_("Copies"), "window.copies_screen.CopiesScreen", "projections"),
        ),
    ),
    Step(
        "report",
        N_("Report"),
        "file-text",
        N_("A brief for the minister, the full report, and the figures for Excel."),
        (Page("brief", N_("Report"), "window.report_screen.ReportScreen", "reports"),),
    ),
)


def locate(target: str) -> tuple[Step, Page | None]:
    """The step with that id, or the step and the page with that id."""
    for step in STEPS:
        page = next((page for page in step.pages if page.id == target), None)
        if page or step.id == target:
            return step, page
    raise KeyError(target)
