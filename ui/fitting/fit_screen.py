"""Fitting the curve, and looking at the fit region by region before accepting it."""

from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QHBoxLayout,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from spectrum_py import workers
from spectrum_py.checks.fit import data_warnings, fit_warnings, require_enough_data
from spectrum_py.content.blocks import Section, Text
from spectrum_py.errors import InputError
from spectrum_py.fitting.curve import fit_curve
from spectrum_py.i18n import _
from spectrum_py.notices import Notice, most_serious_first
from spectrum_py.projection import Projection
from spectrum_py.projection.fit_status import changed_since_fit, fit_in_use
from spectrum_py.projection.surveillance import Group
from spectrum_py.reports.charts.fit_charts import fit_chart
from spectrum_py.reports.tables.fit_tables import convergence_table, curve_table

from ..app.background import in_background
from ..app.session import Session
from ..charts.chart_view import ChartView
from ..displays.comparing import add_copy_as_opened, compare_on_a_chart
from ..tables.table_view import TableView
from ..widgets.flow import FlowLayout
from ..widgets.notice_list import NoticeList
from ..widgets.style import GAP, WIDE, button, label, primary, scrolling
from .widgets import ProposingScreen, fill_choices, guarded

_CURVES = ("prevalence", "incidence")


class FitScreen(ProposingScreen):
    def __init__(self, session: Session) -> None:
        super().__init__(session, _("Fit the curve"))
        self.setWindowTitle(_("Fit the curve"))
        self.start = button(_("Fit the curve"), guarded(self, self._fit), "play")
        self.enter = button(_("Enter surveillance data"), lambda: session.go_to("surveillance"))
        primary(self.enter)
        self.compare = button(_("Compare with the file as it was"), self._compare, "chart-line")
        self.groups, self.seed = QComboBox(), QSpinBox(maximum=999_999)
        self.groups.setAccessibleName(_("Region or sub-population"))
        self.groups.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.seed.setToolTip(_("The same seed gives the same fit."))
        self.seed.setPrefix(_("Seed:") + " ")
        self.seed.setAccessibleName(_("Seed:"))
        self.as_table = QCheckBox(_("Show as a table"))
        self.verdict, self.notices = label("", bold=True), NoticeList()
        self.views, self.table = [ChartView() for _curve in _CURVES], TableView()

        commands = FlowLayout()
        for widget in (
            self.start,
            self.accept,
            self.discard,
            self.enter,
            self.compare,
            self.groups,
            self.as_table,
            self.seed,
        ):
            commands.addWidget(widget)
        figures, page = QWidget(), QWidget()
        figures.setMinimumHeight(15 * self.fontMetrics().height())
        row, notes = QHBoxLayout(figures), QVBoxLayout(page)
        for figure, stretch in zip((*self.views, self.table), (3, 2, 1), strict=True):
            row.addWidget(figure, stretch)
        notes.addWidget(figures, 1)
        notes.addWidget(self.notices)
        column = QVBoxLayout(self)
        column.setContentsMargins(WIDE, GAP, GAP, GAP)
        column.addLayout(commands)
        column.addWidget(self.verdict)
        column.addWidget(scrolling(page), 1)
        for layout in (row, notes):
            layout.setContentsMargins(0, 0, 0, 0)
        self.setFocusProxy(self.start)
        self.groups.activated.connect(self.refresh)
        self.as_table.toggled.connect(self.refresh)

    @property
    def _shown(self) -> Projection:
        return self.proposed or self.document.projection

    def _subjects(self) -> list[Group | None]:
        """Each group, and then the nation if there are several."""
        groups = self._shown.surveillance
        return [*groups, None] if len(groups) != 1 else [*groups]

    def _fit(self) -> None:
        projection, seed = self.document.projection, self.seed.value()
        text = _("Fitting the curve to the surveillance data…")
        self.propose(
            in_background(
                self, text, lambda progress: fit_curve(projection, seed, progress, workers.cores())
            )
        )

    def _compare(self) -> None:
        add_copy_as_opened(self.session)
        compare_on_a_chart(self.session)

    def _obstacle(self) -> str:
        try:
            require_enough_data(self.document.projection)
        except InputError as error:
            return str(error)
        return ""

    def _verdict(self) -> str:
        fit = self._shown.fit
        if fit is None:
            return _("The curve has not been fitted to these data yet.")
        if not fit.converged:
            return _("The fit did not converge. Do not use these figures.")
        if self.proposed:
            moves = self.document.projection["method"] != "cd4"
            return _("The fit converged. Nothing changes until you accept it.") + (
                " " + _("The projection will then use the CD4 method.") if moves else ""
            )
        if changed_since_fit(self._shown) or not fit_in_use(self._shown):
            return _("The projection has changed since this fit.")
        return _("The fit converged, and it is the projection's curve.")

    def _findings(self) -> tuple[Notice, ...]:
        of_data = (notice for group in self._shown.surveillance for notice in data_warnings(group))
        return most_serious_first([*fit_warnings(self._shown), *of_data])

    def refresh(self) -> None:
        super().refresh()
        projection, subjects, obstacle = self._shown, self._subjects(), self._obstacle()
        fit = projection.fit
        fill_choices(self.groups, [group.name if group else _("Nation") for group in subjects])
        self.groups.setVisible(len(subjects) > 1)
        self.start.setEnabled(not obstacle)
        self.enter.setVisible(bool(obstacle))
        self.seed.setVisible(not obstacle)
        self.setFocusProxy(self.enter if obstacle else self.start)
        self.compare.setVisible(not self.proposed and fit is not self.document.draft.first.fit)
        self.as_table.setVisible(fit is not None)
        self.notices.set_notices(self._findings())
        more = _("Read the notes under the charts.") if self.notices.notices else ""
        self.verdict.say(obstacle or f"{self._verdict()} {more}".strip())
        group, as_table = (
            subjects[self.groups.currentIndex()],
            bool(fit and self.as_table.isChecked()),
        )
        self.table.setVisible(as_table)
        for view, curve in zip(self.views, _CURVES, strict=True):
            chart = fit_chart(projection, curve, group)
            view.setVisible(bool(chart.series) and not as_table)
            view.set_chart(chart)
        if fit and as_table:
            names = [each.name for each in fit.groups]
            index = names.index(group.name) if group and group.name in names else None
            self.table.set_tables([convergence_table(fit), curve_table(projection, index)])

    def sections(self) -> list[Section]:
        projection = self._shown
        if projection.fit is None:
            return []
        summary = Text(self._verdict(), self._findings())
        charts = [
            fit_chart(projection, curve, group) for group in self._subjects() for curve in _CURVES
        ]
        tables = convergence_table(projection.fit), curve_table(projection, every=5)
        return [Section(_("The fit"), [summary, *tables, *charts], projection.title)]
