"""One tab of an editor: its inputs, its buttons and its two charts."""

import math
from functools import partial

from PySide6.QtCore import QEvent, QObject, QSize, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QBoxLayout, QScrollArea, QSizePolicy, QSplitter, QVBoxLayout, QWidget

from spectrum_py.indicators import INDICATORS, usual_age
from spectrum_py.projection import Projection
from spectrum_py.projection.declaration import Preset, Tab

from ..app.draft import Draft
from ..charts.chart_view import ChartView
from ..grid.layout import GridLayout, group_inputs
from .effect import Effect
from .input_chart import show_input
from .input_panel import InputPanel
from .tab_tools import add_tools

_FEW_ROWS = 8


def _has_few_rows(projection: Projection, tab: Tab) -> bool:
    """Whether the tab has years across and few lines, so that the charts can go underneath."""
    inputs = projection._inputs_of(tab)
    sheets = [GridLayout(group, projection.years) for group in group_inputs(inputs)]
    fields = sum(not entry.is_array for entry in inputs)
    rows = max((sheet.shape[0] for sheet in sheets), default=0)
    return any(sheet.yearly for sheet in sheets) and rows + math.ceil(fields / 2) <= _FEW_ROWS


class _PanelArea(QScrollArea):
    """Asks for the panel's whole height, and scrolls only on a screen that cannot give it."""

    def __init__(self, panel: InputPanel) -> None:
        super().__init__(widgetResizable=True)
        self._panel = panel
        self.setFrameShape(QScrollArea.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setWidget(panel)
        panel.setAutoFillBackground(False)
        self.viewport().setAutoFillBackground(False)

    def sizeHint(self) -> QSize:
        return QSize(self._panel.sizeHint().width(), self._panel.heightForWidth(self.width()))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.LayoutRequest, QEvent.Type.Resize):
            self.updateGeometry()
        return super().eventFilter(watched, event)


class Page(QWidget):
    def __init__(self, draft: Draft, tab: Tab, effect: Effect, before: Projection) -> None:
        super().__init__()
        self.tab, self._draft, self._effect, self._before = tab, draft, effect, before
        self._charted = tab.effect
        method = before["method"]
        self._charts_below = _has_few_rows(before, tab)
        self.panel = InputPanel(
            draft,
            [entry for entry in tab.inputs if method in entry.methods],
            lambda: draft.value._inputs_of(tab),
            form_columns=2 if self._charts_below else 1,
        )
        self._preset_buttons = {
            preset: self.panel.add_button("", partial(self._apply, preset))
            for preset in tab.presets
            if method in preset.methods
        }
        self._name_presets()
        draft.changed.connect(self._name_presets)
        add_tools(tab.id, self.panel)
        self.input_chart, self.effect_chart = ChartView(), ChartView()
        self._lay_out()
        self.panel.moved.connect(self._chart_input)
        draft.changed.connect(self._chart_input)
        self.panel.moved.connect(self._follow_cursor)
        effect.changed.connect(self._chart_effect)

    def _lay_out(self) -> None:
        directions = QBoxLayout.Direction
        charts = QWidget()
        box = QBoxLayout(
            directions.LeftToRight if self._charts_below else directions.TopToBottom, charts
        )
        box.setContentsMargins(0, 0, 0, 0)
        box.addWidget(self.input_chart, 1)
        box.addWidget(self.effect_chart, 1)
        self.scroll_area = _PanelArea(self.panel)
        layout = QVBoxLayout(self)
        if self._charts_below:
            layout.addWidget(self.scroll_area)
            layout.addWidget(charts, 1)
            charts.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Ignored)
            charts.setMinimumHeight(self.effect_chart.minimumSizeHint().height())
        else:
            splitter = QSplitter(childrenCollapsible=False, handleWidth=8)
            splitter.addWidget(self.scroll_area)
            splitter.addWidget(charts)
            splitter.setSizes([6200, 3800])
            layout.addWidget(splitter)

    def _name_presets(self) -> None:
        for preset, button in self._preset_buttons.items():
            button.setText(preset.title(self._draft.value))

    def _apply(self, preset: Preset) -> None:
        projection = self._draft.value
        changes = preset.changes(projection)
        self._draft.apply(changes, preset.title(projection), preset.notes(projection))
        self.panel.bring_into_view(list(changes))

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._chart_input()
        self._chart_effect()

    def _chart_input(self) -> None:
        if self.isVisible():
            self.input_chart.setVisible(self.panel.grid.current_input is not None)
            show_input(self.input_chart, self.panel.grid, self._before)

    @property
    def charted(self) -> tuple[str, str]:
        """The tab's indicator and age, unless the cursor's input affects only another."""
        entry, inputs = self.panel.grid.current_input, self.tab.inputs
        # Inputs that work together are declared together, the one that an indicator names first.
        for lead in inputs[inputs.index(entry) :: -1] if entry else ():
            moved = [i for i in INDICATORS.values() if lead.name in i.needs]
            if INDICATORS[self.tab.effect[0]] in moved:
                break
            if moved:
                return moved[0].id, usual_age(moved[0])
        return self.tab.effect

    def _follow_cursor(self) -> None:
        if self.charted != self._charted:
            self._effect.changed.emit()

    def _chart_effect(self) -> None:
        if self.isVisible():
            self._charted = self.charted
            self._effect.show_in(self.effect_chart, *self._charted)
