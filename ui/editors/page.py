"""One tab of an editor: its inputs, its buttons and its two charts."""

import math
from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QBoxLayout, QSizePolicy, QVBoxLayout, QWidget

from spectrum_py.indicators import INDICATORS, usual_age
from spectrum_py.notices import Notice
from spectrum_py.projection import Projection
from spectrum_py.projection.declaration import Preset, Tab
from spectrum_py.projection.model import EARLIEST_YEAR
from spectrum_py.results import Results

from ..app.findings import warnings_among
from ..app.session import Document
from ..charts.chart_view import ChartView
from ..displays.live_display import STALE_DELAY
from ..grid.layout import GridLayout, group_inputs
from ..widgets.notice_list import NoticeList
from ..widgets.style import GAP, SMALL, WIDE, Card, scrolling
from .draft_dialog import ProblemBar
from .effect import show_effect
from .input_chart import show_input
from .input_panel import InputPanel
from .tab_tools import add_tools

_FEW_ROWS = 8


def _arrangement(projection: Projection, tab: Tab, narrow: bool) -> tuple[bool, bool]:
    """Whether the tab has few lines, and whether its charts go below it and not beside it."""
    inputs = projection._inputs_of(tab)
    sheets = [GridLayout(group, projection.years) for group in group_inputs(inputs)]
    fields = sum(not entry.is_array for entry in inputs)
    rows = max((sheet.shape[0] for sheet in sheets), default=0)
    wide = not sheets or any(sheet.yearly for sheet in sheets)
    few_rows = wide and rows + math.ceil(fields / 2) <= _FEW_ROWS
    return few_rows, few_rows or (narrow and (wide or fields > 1))


class Page(QWidget):
    def __init__(self, document: Document, tab: Tab, *, narrow: bool) -> None:
        super().__init__()
        self.tab, self._document = tab, document
        draft, method = document.draft, document.projection["method"]
        self._charted = tab.effect
        few_rows, self._charts_below = _arrangement(document.projection, tab, narrow)
        self.panel = InputPanel(
            draft,
            [entry for entry in tab.inputs if method in entry.methods],
            lambda: draft.value._inputs_of(tab),
            form_columns=2 if few_rows and not narrow else 1,
        )
        self._preset_buttons = {
            preset: self.panel.add_button("", partial(self._apply, preset))
            for preset in tab.presets
            if method in preset.methods
        }
        self._name_presets()
        draft.changed.connect(self._name_presets)
        add_tools(tab.id, self.panel)
        if not few_rows:
            self.panel.grid.view.setMinimumHeight(_FEW_ROWS * self.fontMetrics().height())
        self.problems, self.warnings = ProblemBar(draft), NoticeList()
        self.input_chart, self.effect_chart = ChartView(), ChartView()
        self._stale_timer = QTimer(self, singleShot=True, interval=STALE_DELAY)
        self._stale_timer.timeout.connect(self._chart_effect)
        # Enter both edits and moves the cursor. The input's chart is made once for the two.
        self._input_timer = QTimer(self, singleShot=True, interval=0)
        self._input_timer.timeout.connect(self._chart_input)
        self._lay_out()
        self.start_comparing()
        self.panel.moved.connect(self._follow_cursor)
        draft.changed.connect(self._follow_draft)
        document.results_changed.connect(self._follow_results)

    def start_comparing(self) -> None:
        """The charts show the projection as it is now beside what the next edits make of it."""
        self._before, self._results_before = self._document.projection, self._document.results

    def _lay_out(self) -> None:
        inputs, charts, sheet = Card(GAP), Card(SMALL), QWidget()
        inputs.column.addWidget(self.panel, 1)
        inputs.column.addWidget(self.problems)
        ways = QBoxLayout.Direction
        across, down = ways.LeftToRight, ways.TopToBottom
        pair = QBoxLayout(across if self._charts_below else down)
        for view in (self.input_chart, self.effect_chart):
            view.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
            view.setMinimumSize(view.minimumSizeHint())
            pair.addWidget(view, 1)
        charts.column.addLayout(pair)
        cards = QBoxLayout(down if self._charts_below else across)
        cards.addWidget(inputs, 0 if self._charts_below else 62)
        cards.addWidget(charts, 38)
        column = QVBoxLayout(sheet)
        column.setContentsMargins(WIDE, GAP, WIDE, SMALL)
        column.setSpacing(GAP)
        if self._charts_below:
            cards.insertWidget(1, self.warnings)
        column.addLayout(cards, 1)
        if not self._charts_below:
            column.addWidget(self.warnings)
        self.scroll_area = scrolling(sheet)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.scroll_area)

    def _name_presets(self) -> None:
        for preset, button in self._preset_buttons.items():
            button.setText(preset.title(self._document.draft.value))

    def _apply(self, preset: Preset) -> None:
        projection = self._document.draft.value
        changes = preset.changes(projection)
        self._document.draft.apply(changes, preset.title(projection), preset.notes(projection))
        self.panel.bring_into_view(list(changes))

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._chart_input()
        self._chart_effect()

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

    def _follow_draft(self) -> None:
        self._input_timer.start()
        self._follow_results()

    def _follow_results(self) -> None:
        # Most runs end within the delay, and a chart that blanked for each would flicker.
        document = self._document
        if document.results or document.error or document.draft.problems:
            self._stale_timer.stop()
            self._chart_effect()
        elif not self._stale_timer.isActive():
            self._stale_timer.start()

    def _follow_cursor(self) -> None:
        self._input_timer.start()
        if self.charted != self._charted:
            self._chart_effect()

    def _chart_input(self) -> None:
        if self.isVisible():
            entry, view = self.panel.grid.current_input, self.input_chart
            # A table of years has no chart worth drawing.
            view.setVisible(entry is not None and entry.minimum < EARLIEST_YEAR)
            show_input(view, self.panel.grid, self._before)
            legend = max(len(view.chart.series) - 3, 0) if view.chart else 0
            view.setMinimumHeight(
                view.minimumSizeHint().height() + legend * self.fontMetrics().height()
            )

    def _chart_effect(self) -> None:
        document = self._document
        if document.projection is self._before:
            self._results_before = document.results or self._results_before
        if not self.isVisible():
            return
        self._charted = self.charted
        unedited = document.projection is self._before and document.results
        before = None if unedited else self._results_before
        show_effect(self.effect_chart, document, before, *self._charted)
        if document.results:
            self.warnings.set_notices(self._notices(document.results))

    def _notices(self, results: Results) -> list[Notice]:
        """What the edits have brought about, then what this tab can mend."""
        old = (self._results_before or results).warnings
        new = [notice for notice in results.warnings if notice not in old]
        own = [notice for notice in results.warnings if notice.tab == self.tab.id]
        caution = results.cautions.get(self._charted[0])
        return warnings_among(dict.fromkeys([*new, *own, *([caution] if caution else [])]))
