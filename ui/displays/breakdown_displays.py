"""One projection's cascade of care, and its child infections by cause."""

from dataclasses import replace
from typing import Any

from spectrum_py.content.blocks import Chart, Section, Table
from spectrum_py.i18n import _
from spectrum_py.reports.captions import caption
from spectrum_py.reports.charts import cascade, child_infections
from spectrum_py.reports.charts.time_series import is_blank
from spectrum_py.reports.years import epidemic_start, last_estimate_year
from spectrum_py.results import Results

from ..app.session import Document, Session
from . import options
from .block_display import BlockDisplay
from .live_display import results_of
from .notice import Notice
from .options import Option


class _Breakdown(BlockDisplay):
    """Shows the current projection."""

    def __init__(self, session: Session, title: str) -> None:
        super().__init__(session)
        self.setWindowTitle(title)

    def documents(self) -> list[Document]:
        return [self.session.current] if self.session.current else []

    def year_option(self) -> Option:
        projection = self.documents()[0].projection
        return options.year_option(
            "year", _("Year"), projection.years, last_estimate_year(projection)
        )

    def block(self, results: Results, values: dict[str, Any]) -> Chart | Table | Notice:
        raise NotImplementedError

    def build(self, documents: list[Document], values: dict[str, Any]) -> list[Section] | Notice:
        results = results_of(documents)[0]
        block = self.block(results, values)
        if isinstance(block, Notice):
            return block
        subtitle = " · ".join(filter(None, (block.subtitle, caption(results))))
        return [Section(block.title, [replace(block, subtitle=subtitle)])]


class CascadeDisplay(_Breakdown):
    def __init__(self, session: Session) -> None:
        super().__init__(session, _("Cascade of care"))

    def options(self) -> list[Option]:
        styles = {"chart": _("Chart"), "table": _("Table")}
        offered = [Option("style", _("Type of display"), styles, "chart", True), self.year_option()]
        if self.settings.get("style") != "table":
            groups = {group: _(label) for group, label in cascade.GROUPS.items()}
            offered.append(Option("group", _("Group"), groups, self._first_with_data(), True))
        return offered

    def _first_with_data(self) -> tuple[str, str]:
        year = self.year_option().resolve(self.settings)
        with_data = (
            group
            for results in results_of(self.documents())
            for group in cascade.GROUPS
            if cascade.Cascade.of(results, year, *group).has_data
        )
        return next(with_data, ("both", "all"))

    def block(self, results: Results, values: dict[str, Any]) -> Chart | Table | Notice:
        if not results.projection["aim"]:
            return Notice(_("Demography alone: AIDS (AIM) is off"))
        year = values["year"]
        if values["style"] == "table":
            if (table := cascade.cascade_table(results, year)).rows:
                return table
        elif not is_blank(chart := cascade.cascade_chart(results, year, *values["group"])):
            return chart
        return Notice(
            cascade.no_data_note(year),
            _("Enter the data…"),
            lambda: self.session.go_to("know_status"),
        )


class ChildInfectionsDisplay(_Breakdown):
    def __init__(self, session: Session) -> None:
        super().__init__(session, _("Child infections by cause"))

    def options(self) -> list[Option]:
        styles = {"year": _("One year"), "years": _("Over the years"), "table": _("Table")}
        style = Option("style", _("Type of display"), styles, "year", True)
        return [style] if self.settings.get("style") == "years" else [style, self.year_option()]

    def block(self, results: Results, values: dict[str, Any]) -> Chart | Table | Notice:
        if not child_infections.has_causes(results):
            return Notice(_("Only a projection with HIV on the CD4 method gives these causes."))
        if values["style"] == "years":
            years = range(epidemic_start([results]), results.years.stop)
            return child_infections.causes_over_years(results, years)
        if values["style"] == "table":
            return child_infections.causes_table(results, values["year"])
        return child_infections.causes_in_year(results, values["year"])
