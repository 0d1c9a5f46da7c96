"""Every display on offer, in the manual's order, for the menu and the searchable list."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from PySide6.QtWidgets import QApplication

from spectrum_py.i18n import _
from spectrum_py.indicators import GROUPS, INDICATORS, PYRAMIDS, entries
from spectrum_py.indicators.declaration import Indicator
from spectrum_py.projection.declaration import METHODS
from spectrum_py.reports.tables.summaries import SUMMARIES

from ..app.session import Session
from .display import Display

Show = Callable[[Display], None]


@dataclass(frozen=True)
class Entry:
    kind: Literal["indicator", "pyramid", "summary", "tornado", "breakdown", "page"]
    id: str
    #: A key of GROUPS, or None for the top of the menu.
    group: str | None
    label: str
    definition: str
    age: str | None = None

    def is_offered(self, session: Session) -> bool:
        """False if the methods of the open projections all lack it."""
        indicators = [INDICATORS[self.id]] if self.kind in ("indicator", "pyramid") else []
        if self.kind == "breakdown":
            indicators = [indicator for indicator, _age in entries(self.id)]
        methods = {document.projection["method"] for document in session.documents}
        lacking = indicators and all(methods.isdisjoint(each.methods) for each in indicators)
        return not (methods and lacking)

    def open(self, session: Session, show: Show) -> None:
        # Imported here, so that the window opens without waiting for the charts' library.
        from .breakdown_displays import CascadeDisplay, ChildInfectionsDisplay
        from .indicator_display import IndicatorDisplay
        from .pyramid_display import PyramidDisplay
        from .summary_display import SummaryDisplay
        from .tornado_display import TornadoDisplay

        if self.kind == "indicator":
            show(IndicatorDisplay(session, self.id, self.age))
        elif self.kind == "summary":
            show(SummaryDisplay(session, self.id))
        elif self.kind == "breakdown":
            show(
                CascadeDisplay(session) if self.id == "cascade" else ChildInfectionsDisplay(session)
            )
        elif self.kind == "page":
            session.go_to(self.id)
        elif self.kind == "tornado":
            show(tornado := TornadoDisplay(session))
            tornado.calculate()
        elif (pyramids := PyramidDisplay(session, self.id)).ask_which(QApplication.activeWindow()):
            show(pyramids)
        else:
            pyramids.deleteLater()


def _definition(indicator: Indicator) -> str:
    sentences = [_(indicator.definition), _("Unit: {unit}.").format(unit=_(indicator.unit))]
    if len(indicator.methods) == 1:
        sentences.append(_("{method} only.").format(method=_(METHODS[indicator.methods[0]])))
    return " ".join(sentences)


def _summaries(group: str | None) -> list[Entry]:
    definitions = {
        True: _("A table for the year that you choose, one projection after another."),
        False: _("A table for the years that you choose, one projection after another."),
    }
    return [
        Entry("summary", name, group, _(summary.label), definitions[summary.needs_year])
        for name, summary in SUMMARIES.items()
        if summary.group == group
    ]


def _breakdowns(group: str) -> list[Entry]:
    displays = {
        "cascade": (
            _("Cascade of care"),
            _(
                "People who know their status, are on ART and are virally suppressed, with the gap "
                "to the 95-95-95 targets."
            ),
        ),
        "causes": (
            _("Child infections by cause"),
            _("When and why children were infected, as stacked bars or a table. CD4 method only."),
        ),
    }
    return [Entry("breakdown", group, group, *displays[group])] if group in displays else []


def _pages(group: str) -> list[Entry]:
    """Results that have a page of their own, in the Scenarios step."""
    pages = {
        "averted": (
            _("Deaths and infections averted so far"),
            _("What ART and PMTCT have done: deaths averted, and child infections averted."),
        ),
        "what_if": (
            _("Deaths and infections averted by a scenario"),
            _("What a cut, or a target such as 95-95-95, would cost or save."),
        ),
    }
    return [Entry("page", id, group, *words) for id, words in pages.items() if group == "impacts"]


def _group(group: str) -> list[Entry]:
    found = _breakdowns(group) + _pages(group)
    for indicator, age in entries(group):
        name, definition = indicator.id, _definition(indicator)
        found.append(Entry("indicator", name, group, _(indicator.label), definition, age))
        if name in PYRAMIDS and PYRAMIDS[name][0] == group:
            by_age = _("By age and sex, as pyramids or a table.")
            found.append(
                Entry("pyramid", name, group, _(PYRAMIDS[name][1]), f"{by_age} {definition}")
            )
    return found + _summaries(group)


def catalogue() -> list[Entry]:
    found = []
    for group in GROUPS:
        if group == "impacts":
            purpose = _("Which uncertain inputs move a chosen result most, as a tornado chart.")
            found += _summaries(None)
            found.append(Entry("tornado", "tornado", None, _("Inputs that matter most"), purpose))
        found += _group(group)
    return found
