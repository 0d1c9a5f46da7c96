"""Entering a survey's prevalence by age and sex, to rescale the pattern to it."""

import math

from PySide6.QtWidgets import QHBoxLayout, QWidget

from spectrum_py.errors import Cancelled, InputError
from spectrum_py.fitting.age_pattern import rescale_to_survey
from spectrum_py.i18n import _
from spectrum_py.projection import Projection
from spectrum_py.projection.inputs.epidemic import SURVEY

from ..app.background import in_background
from ..charts.chart_view import ChartView
from ..widgets.messages import plain_label
from ..widgets.screen_size import fit_to_screen
from .draft_dialog import DraftDialog
from .input_chart import show_input
from .input_panel import InputPanel


class SurveyDialog(DraftDialog):
    """Once it is accepted, `rescaled` is the projection that matches the survey."""

    def __init__(self, projection: Projection, parent: QWidget) -> None:
        if projection["survey_prevalence"] is None:
            projection = projection.with_values(survey_prevalence=math.nan)
        super().__init__(projection, parent)
        self.setWindowTitle(_("Survey (DHS) data"))
        self.setProperty("help_topic", "epidemiology")
        self.rescaled = self._before = projection
        self.panel, self.chart = InputPanel(self.draft, SURVEY), ChartView()
        self.panels.append(self.panel)
        purpose = _(
            "OK rescales the age and sex pattern to match the survey in its year, and the other "
            "years in proportion. Prevalence at 15–49 stays that of your curve."
        )
        row = QHBoxLayout()
        row.addWidget(self.panel, 1)
        row.addWidget(self.chart, 1)
        self.body.addWidget(plain_label(purpose))
        self.body.addLayout(row, 1)
        self.panel.follow_in_tab_order(self.cancel_button)
        self._year = self.panel.form.fields["survey_year"].control
        self._year.setFocus()
        self.draft.changed.connect(self._chart_survey)
        self._chart_survey()
        fit_to_screen(self, 1080, 660)

    def _chart_survey(self) -> None:
        show_input(self.chart, self.panel.grid, self._before)

    def keep(self) -> bool:
        entered, text = self.draft.value, _("Rescaling the pattern to the survey…")
        try:
            if entered["survey_year"] is None:
                self._year.setFocus()
                raise InputError(_("Enter the year of the survey."))
            self.rescaled = in_background(self, text, lambda _progress: rescale_to_survey(entered))
        except Cancelled:
            return False
        except InputError as error:
            self.panel.notice.refuse(str(error))
            return False
        return True
