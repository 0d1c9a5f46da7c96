"""An indicator by age and sex: two pyramids side by side, or tables."""

from typing import Any

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QFocusEvent
from PySide6.QtWidgets import (
    QDialog,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QSlider,
    QWidget,
)

from spectrum_py.content.blocks import Chart, Section, Table
from spectrum_py.i18n import _
from spectrum_py.indicators import PYRAMIDS
from spectrum_py.reports.charts.pyramid import age_table, on_one_scale, pyramid_chart, pyramid_reach

from ..app.session import Document, Session
from ..charts.chart_view import ChartView
from ..tables.table_view import TableView
from . import options
from .live_display import LiveDisplay, document_names, results_of
from .options import Option


class PyramidDisplay(LiveDisplay):
    """One projection shows a fixed year beside the chosen year; two share the chosen year."""

    def __init__(self, session: Session, indicator_id: str) -> None:
        super().__init__(session, indicator_id)
        self.indicator_id = indicator_id
        self.setWindowTitle(_(PYRAMIDS[indicator_id][1]))
        self.views, self.table_view, self._pair = (ChartView(), ChartView()), TableView(), QWidget()
        row = QHBoxLayout(self._pair)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(1)
        for view in self.views:
            row.addWidget(view, 1)
        self.column.addWidget(self._year_bar())

    def _year_bar(self) -> QWidget:
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setPageStep(5)
        self.slider.setAccessibleName(_("Year"))
        self.slider.valueChanged.connect(self._slid)
        self._year = QLabel()
        step = QSlider.SliderAction
        self._steps = {
            "first": (_("First"), step.SliderToMinimum),
            "previous": (_("Previous"), step.SliderSingleStepSub),
            "next": (_("Next"), step.SliderSingleStepAdd),
            "last": (_("Last"), step.SliderToMaximum),
        }
        self.buttons = {name: QPushButton(step[0]) for name, step in self._steps.items()}
        self._years = QWidget()
        row = QHBoxLayout(self._years)
        for name, button in self.buttons.items():
            button.setObjectName(name)
            button.setAutoRepeat(name in ("previous", "next"))
            button.clicked.connect(self._step)
            row.addWidget(button)
        row.insertWidget(2, self.slider, 1)
        row.insertWidget(3, self._year)
        self.setTabOrder(self.buttons["previous"], self.slider)
        return self._years

    def focusInEvent(self, event: QFocusEvent) -> None:
        # Not a focus proxy, which would make Tab skip the controls before the slider.
        self.slider.setFocus()

    def _step(self) -> None:
        self.slider.triggerAction(self._steps[self.sender().objectName()][1])

    def _slid(self, year: int) -> None:
        self.choose(year=year)

    def ask_which(self, parent: QWidget | None) -> bool:
        """Among more than two projections, the user picks the pair. False if they cancel."""
        if len(self.session.documents) <= 2:
            return True
        dialog = options.ConfigureDialog(self._side_options(), self.settings, parent)
        dialog.setWindowTitle(_("Which two projections?"))
        accepted = dialog.exec() == QDialog.DialogCode.Accepted
        if accepted:
            self.choose(**dialog.values())
        dialog.deleteLater()
        return accepted

    def _side_options(self) -> list[Option]:
        documents = self.session.documents
        names, on_toolbar = document_names(documents), len(documents) > 2
        left = Option("left", _("On the left"), names, documents[0], on_toolbar)
        other = next((d for d in documents if d is not left.resolve(self.settings)), documents[0])
        return [left, Option("right", _("On the right"), names, other, on_toolbar)]

    def documents(self) -> list[Document]:
        if self.settings.get("style") == "table":
            return self.session.documents
        return list(dict.fromkeys(o.resolve(self.settings) for o in self._side_options()))

    def options(self) -> list[Option]:
        documents = self.documents()
        years, table = options.years_of(documents), self.settings.get("style") == "table"
        styles = {
            "numbers": _("Pyramid (numbers)"),
            "percent": _("Pyramid (percent)"),
            "table": _("Table"),
        }
        left_year = year = years[0]
        if PYRAMIDS[self.indicator_id][0] != "demography":
            # The base year comes before the epidemic, and would show nothing.
            year = options.usual_year(documents)
            left_year = (years[0] + year) // 2
        offered = [
            Option("style", _("Type of display"), styles, "numbers", on_toolbar=True),
            options.year_option("year", _("Year"), years, year, on_toolbar=False),
        ]
        if table:
            return offered
        if len(documents) == 1:
            label = _("Year on the left")
            offered.append(options.year_option("left_year", label, years, left_year))
        stores = [d.projection.stored for d in documents if d.projection.stored]
        if any((self.indicator_id, "male", "0-4") in stored.series for stored in stores):
            offered.append(options.stored_option())
        return offered + self._side_options()

    def show_options(self) -> None:
        super().show_options()
        self._years.setVisible(bool(self.session.documents))
        if not self.session.documents:
            return
        years, year = options.years_of(self.documents()), self.values()["year"]
        self.slider.blockSignals(True)
        self.slider.setRange(years[0], years[-1])
        self.slider.setValue(year)
        self.slider.blockSignals(False)
        self._year.setText(str(year))
        for name, button in self.buttons.items():
            button.setEnabled(year != years[0 if name in ("first", "previous") else -1])

    def build(self, documents: list[Document], values: dict[str, Any]) -> list[Section]:
        names, year = document_names(self.session.documents), values["year"]
        named = list(zip(results_of(documents), map(names.get, documents), strict=True))
        if values["style"] == "table":
            tables = [age_table(results, self.indicator_id, year, name) for results, name in named]
            return [Section(self.windowTitle(), tables)]
        percent, stored = values["style"] == "percent", values.get("stored", False)
        sides = (named[0], values.get("left_year", year)), (named[-1], year)
        # Percentages fit their year: the first few cases can all be of one age.
        reach = 0.0 if percent else max(pyramid_reach(r, self.indicator_id) for r, _name in named)
        charts = [
            pyramid_chart(results, self.indicator_id, at, percent, name=name, stored=stored)
            for (results, name), at in sides
        ]
        return [Section(self.windowTitle(), on_one_scale(charts, reach))]

    def draw(self, sections: list[Section]) -> QWidget:
        blocks = sections[0].blocks
        if tables := [block for block in blocks if isinstance(block, Table)]:
            self.table_view.set_tables(tables)
            return self.table_view
        for view, chart in zip(self.views, blocks, strict=True):
            assert isinstance(chart, Chart)
            if not any(np.nansum(series.values) for series in chart.series):
                view.set_message("\n".join([chart.title, chart.subtitle, "", *chart.notes]))
            else:
                view.set_chart(chart)
        return self._pair
