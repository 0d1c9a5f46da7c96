"""The regions and EPP draws that came with a curve: seeing them, and taking them off."""

import math
from dataclasses import replace

import numpy as np
from PySide6.QtWidgets import QHBoxLayout, QWidget

from spectrum_py.content.blocks import Cell, Chart, Number, Series, Table
from spectrum_py.i18n import _, format_number
from spectrum_py.projection import Projection
from spectrum_py.uncertainty.sampling import weighted_quantile

from ..app.draft import Draft
from ..dialogs.preview import Preview
from ..grid.input_grid import push_button
from ..widgets.labels import PlainLabel


class AttachmentBar(QWidget):
    """Hidden while nothing is attached."""

    def __init__(self, draft: Draft, *, regions: bool) -> None:
        super().__init__()
        self._draft, self._with_regions = draft, regions
        self.regions = push_button("", self._show_regions)
        self.remove_regions = push_button(_("Remove the regions"), self._remove_regions)
        self.draws = push_button("", self._show_draws)
        self.remove_draws = push_button(_("Remove the draws"), self._remove_draws)
        label = PlainLabel()
        label.setWordWrap(False)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        for widget in (label, self.regions, self.remove_regions, self.draws, self.remove_draws):
            row.addWidget(widget)
        row.addStretch()
        label.say(_("Attached to the curve:"))
        draft.changed.connect(self.follow_draft)

    def follow_draft(self) -> None:
        projection: Projection = self._draft.value
        regions = len(projection.regions) if self._with_regions else 0
        draws = projection.curve_draws.weights.sum() if projection.curve_draws else 0
        self.regions.setText(_("Regions ({count})…").format(count=regions))
        self.draws.setText(_("EPP draws ({count})…").format(count=format_number(draws)))
        for button in (self.regions, self.remove_regions):
            button.setVisible(bool(regions))
        for button in (self.draws, self.remove_draws):
            button.setVisible(bool(draws))
        self.setVisible(bool(regions or draws))

    def _remove_regions(self) -> None:
        projection = replace(self._draft.value, regions=())
        self._draft.replace(projection, self.remove_regions.text(), ["prevalence"])

    def _remove_draws(self) -> None:
        projection = replace(self._draft.value, curve_draws=None)
        self._draft.replace(projection, self.remove_draws.text(), ["prevalence"])

    def _show_regions(self) -> None:
        regions = self._draft.value.regions
        years = sorted({year for region in regions for year in region.years})
        series = []
        for region in regions:
            points = dict(zip(region.years, region.prevalence, strict=True))
            values = np.array([points.get(year, math.nan) for year in years])
            series.append(Series(region.name, values))
        summary = _("They give the regional table, and are scaled to add up to the nation.")
        self._preview(_("Regions"), summary, years, series, series)

    def _show_draws(self) -> None:
        draws = self._draft.value.curve_draws
        lower, median, upper = (
            weighted_quantile(draws.prevalence, draws.weights, share)
            for share in (0.025, 0.5, 0.975)
        )
        years = list(range(draws.first_year, draws.first_year + len(median)))
        band = Series(_("Median"), median, lower, upper)
        columns = [band, Series(_("Lower bound"), lower), Series(_("Upper bound"), upper)]
        summary = _("The draws of {file} give the plausibility ranges.").format(file=draws.source)
        self._preview(_("EPP draws"), summary, years, [band], columns)

    def _preview(
        self, title: str, summary: str, years: list[int], lines: list[Series], columns: list[Series]
    ) -> None:
        heading = _("HIV prevalence, ages 15–49")
        rows: list[list[Cell]] = [
            [year, *(Number(column.values[at], 3) for column in columns)]
            for at, year in enumerate(years)
        ]
        table = Table(heading, [_("Year"), *(column.label for column in columns)], rows, "%")
        chart = Chart(heading, years, lines, _("Year"), "%", decimals=2)
        preview = Preview(self, title)
        preview.show_figures(chart, table, [summary])
        preview.exec()
