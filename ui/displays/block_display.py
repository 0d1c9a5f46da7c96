"""A display of one chart or one table."""

from functools import cached_property

from PySide6.QtWidgets import QWidget

from spectrum_py.content.blocks import Chart, Section, Table

from ..charts.chart_view import ChartView
from ..tables.table_view import TableView
from .live_display import LiveDisplay


class BlockDisplay(LiveDisplay):
    @cached_property
    def chart_view(self) -> ChartView:
        return ChartView()

    @cached_property
    def table_view(self) -> TableView:
        return TableView()

    def draw(self, sections: list[Section]) -> QWidget:
        block = sections[0].blocks[0]
        if isinstance(block, Chart):
            self.chart_view.set_chart(block)
            return self.chart_view
        assert isinstance(block, Table)
        self.table_view.set_tables([block])
        return self.table_view
