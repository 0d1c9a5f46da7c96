"""Surveys by age and sex beside the projection, and fitting the ratios to them."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from PySide6.QtWidgets import QHBoxLayout, QLabel, QSpinBox, QVBoxLayout, QWidget

from spectrum_py import engine
from spectrum_py.content.blocks import Chart, Section
from spectrum_py.fitting.age_ratios import fit_age_ratios, prevalence_by_age, survey_errors
from spectrum_py.i18n import _, format_number
from spectrum_py.projection.surveillance import FIRST_DATA_YEAR, LAST_DATA_YEAR, AgeSurvey
from spectrum_py.reports.charts.fit_charts import age_survey_chart
from spectrum_py.results import Results

from ..app.background import in_background
from ..app.session import Session
from ..charts.chart_view import ChartView
from ..widgets.flow import FlowLayout
from ..widgets.style import GAP, WIDE, button, label
from .tables import AgeSurveyTable
from .widgets import DataGrid, ProposingScreen, SwitchList, ask_name, guarded, stacked


class AgeScreen(ProposingScreen):
    def __init__(self, session: Session) -> None:
        super().__init__(session, _("Fit the age and sex ratios"))
        self.setWindowTitle(_("Surveys by age and sex"))
        self._fitted: Results | None = None
        self.start = button(_("Fit the age and sex ratios"), guarded(self, self._fit), "play")
        self.year = QSpinBox(minimum=FIRST_DATA_YEAR, maximum=LAST_DATA_YEAR)
        self.year.setKeyboardTracking(False)
        self._year_label = QLabel(_("Year of the survey"))
        self._year_label.setBuddy(self.year)
        self.verdict = label("", bold=True)
        self.switches = SwitchList(self._add, self._rename, self._remove)
        self.data, self.views = DataGrid(), (ChartView(), ChartView())

        commands, table = FlowLayout(), QWidget()
        for widget in (self.start, self.accept, self.discard, self._year_label, self.year):
            commands.addWidget(widget)
        self._chart_row = QWidget()
        for part, widgets in (
            (self._chart_row, self.views),
            (table, (self.switches, self.data)),
        ):
            row = QHBoxLayout(part)
            row.setContentsMargins(0, 0, 0, 0)
            for each in widgets:
                row.addWidget(each, 1)
        column = QVBoxLayout(self)
        column.setContentsMargins(WIDE, GAP, GAP, GAP)
        column.addLayout(commands)
        column.addWidget(self.verdict)
        column.addWidget(stacked((self._chart_row, 16), (table, 17)), 1)
        self.setFocusProxy(self.switches.list)
        self.switches.chosen.connect(self.refresh)
        self.switches.switched.connect(self._switch)
        self.year.valueChanged.connect(self._set_year)
        self.data.edited.connect(lambda table, text: self._put(self._row, [table.survey], text))

    @property
    def _surveys(self) -> tuple[AgeSurvey, ...]:
        return self.document.projection.age_surveys

    @property
    def _row(self) -> int:
        return self.switches.list.currentRow()

    def may_leave(self) -> bool:
        return self.data.finish_typing() and super().may_leave()

    def _put(self, row: int, surveys: Sequence[AgeSurvey], text: str) -> None:
        """In place of the survey in `row`, or after the last."""
        changed = (*self._surveys[:row], *surveys, *self._surveys[row + 1 :])
        self.document.edit(replace(self.document.projection, age_surveys=changed), text)
        self.refresh()

    def _add(self) -> None:
        text, years, row = (
            _("Prevalence survey"),
            self.document.projection.years,
            len(self._surveys),
        )
        self._put(
            row, [AgeSurvey.empty(ask_name(self, text), min(max(2020, years[0]), years[-1]))], text
        )
        self.switches.list.setCurrentRow(row)
        self.year.setFocus()
        self.year.selectAll()

    def _rename(self, row: int) -> None:
        name = ask_name(self, _("Rename"), self._surveys[row].name)
        self._put(row, [replace(self._surveys[row], name=name)], _("Rename"))

    def _remove(self, row: int) -> None:
        self._put(row, [], _("Remove"))

    def _switch(self, row: int, on: bool) -> None:
        self._put(
            row, [replace(self._surveys[row], used=on)], _("Switch on") if on else _("Switch off")
        )

    def _set_year(self, year: int) -> None:
        if self._surveys and year != self._surveys[self._row].year:
            self._put(
                self._row, [replace(self._surveys[self._row], year=year)], _("Year of the survey")
            )

    def _fit(self) -> None:
        if not self.data.finish_typing():
            return
        before = self.document.projection
        text = _("Fitting the age and sex ratios to the surveys…")
        fitted = in_background(self, text, lambda progress: fit_age_ratios(before, progress))
        self._fitted, errors = in_background(
            self,
            text,
            lambda _progress: (engine.run(fitted), [survey_errors(p) for p in (before, fitted)]),
        )
        was, now = (int((np.abs(each) > 2).sum()) for each in errors)
        message = _(
            "Of {count} surveyed values, {now} are over two standard errors from the fitted "
            "pattern, against {was} before. Nothing changes until you accept it."
        )
        self.verdict.setText(message.format(count=format_number(len(errors[0])), now=now, was=was))
        self.propose(fitted)

    def _charts_of(self, survey: AgeSurvey) -> list[Chart]:
        runs = {_("Projection"): self.document.results, _("Fit"): self.proposed and self._fitted}
        projected = {
            name: prevalence_by_age(results, survey.year)
            for name, results in runs.items()
            if results and survey.year in results.years
        }
        return [age_survey_chart(survey, sex, projected) for sex in range(2)]

    def refresh(self) -> None:
        super().refresh()
        surveys = self._surveys
        self.switches.set_rows([(survey.name, survey.used) for survey in surveys])
        self.start.setEnabled(any(survey.used for survey in surveys))
        self.verdict.setVisible(self.proposed is not None)
        for each in (self.year, self._year_label, self._chart_row):
            each.setVisible(bool(surveys))
        if not surveys:
            self.data.show_text(
                _(
                    "Add a household survey that gives prevalence by age and sex, to see it beside "
                    "the projection."
                )
            )
            return
        survey = surveys[self._row]
        self.year.setValue(survey.year)
        self.data.show_table(AgeSurveyTable(survey), (self.document, self._row))
        for view, chart in zip(self.views, self._charts_of(survey), strict=True):
            view.set_chart(chart)

    def sections(self) -> list[Section]:
        title = self.document.projection.title
        return [Section(survey.name, self._charts_of(survey), title) for survey in self._surveys]
