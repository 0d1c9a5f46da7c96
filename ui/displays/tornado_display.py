"""Which inputs move a chosen result of one projection most."""

from typing import Any
from unicodedata import normalize

from PySide6.QtWidgets import QWidget

from spectrum_py.analysis.sensitivity import sensitivity
from spectrum_py.content.blocks import Chart, Section
from spectrum_py.i18n import _
from spectrum_py.indicators import INDICATORS, usual_age, why_lacking
from spectrum_py.projection import Projection
from spectrum_py.reports.charts.time_series import is_blank
from spectrum_py.reports.charts.tornado import tornado_chart
from spectrum_py.workers import cores

from ..app.background import in_background
from ..app.session import Document, Session
from ..charts.chart_view import ChartView
from ..widgets.messages import errors_shown
from . import options
from .live_display import LiveDisplay, document_names
from .notice import Notice
from .options import Option

_Question = tuple[Projection, tuple[str, str, str], int]


class TornadoDisplay(LiveDisplay):
    """It takes a dozen runs, so an edit to the inputs does not start it again unasked."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.setWindowTitle(_("Inputs that matter most"))
        self.settings["projection"] = session.current
        self.chart_view = ChartView()
        self._answer: tuple[_Question, Chart] | None = None

    def _projection_option(self) -> Option:
        names = document_names(self.session.documents)
        return Option("projection", _("Projection"), names, self.session.current, on_toolbar=True)

    def documents(self) -> list[Document]:
        return [self._projection_option().resolve(self.settings)]

    def options(self) -> list[Option]:
        method = self.documents()[0].projection["method"]
        labels = {
            name: _(each.label) for name, each in INDICATORS.items() if method in each.methods
        }
        # Taken apart, É sorts with E.
        choices = dict(sorted(labels.items(), key=lambda item: normalize("NFD", item[1])))
        which = Option("indicator", _("Indicator"), choices, "aids_deaths", on_toolbar=True)
        indicator, years = (
            INDICATORS[which.resolve(self.settings)],
            options.years_of(self.documents()),
        )
        return [
            which,
            *options.breakdown_options(indicator, usual_age(indicator)),
            options.year_option("year", _("Year"), years, options.usual_year(self.documents())),
            self._projection_option(),
        ]

    def choose(self, **settings: Any) -> None:
        super().choose(**settings)
        self.calculate()

    def _question(self) -> _Question:
        values = self.values()
        key = (values["indicator"], values["sex"], values["age"])
        return values["projection"].projection, key, values["year"]

    def _obstacle(self) -> str | None:
        document = self.documents()[0]
        if not document.projection["aim"]:
            return _("AIDS (AIM) is off in this projection, so it has no uncertain inputs.")
        indicator = INDICATORS[self.values()["indicator"]]
        return why_lacking(document.results, indicator) if document.results else document.error

    def calculate(self) -> None:
        if not self.session.documents or self._obstacle():
            return
        question = self._question()
        with errors_shown(self):
            found = in_background(
                self,
                _("Varying each input in turn…"),
                lambda progress: sensitivity(*question, progress=progress, workers=cores()),
            )
            self._answer = question, tornado_chart(*question, *found)
        self.refresh()

    def build(self, documents: list[Document], values: dict[str, Any]) -> list[Section] | Notice:
        if obstacle := self._obstacle():
            return Notice(obstacle)
        if self._answer is None or self._answer[0] != self._question():
            text = _("This chart has not been calculated for the current inputs.")
            return Notice(text, _("Calculate"), self.calculate)
        chart = self._answer[1]
        if is_blank(chart):
            return Notice("\n".join([chart.title, "", *chart.notes]))
        return [Section(self.windowTitle(), [chart])]

    def draw(self, sections: list[Section]) -> QWidget:
        assert self._answer
        self.chart_view.set_chart(self._answer[1])
        return self.chart_view
