"""The current projection at a glance: its key figures, and four of them over the years."""

from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QGridLayout, QWidget

from spectrum_py.content.blocks import Block, Chart, Highlights, Section
from spectrum_py.i18n import _
from spectrum_py.reports.captions import method_name
from spectrum_py.reports.charts.time_series import indicator_chart
from spectrum_py.reports.documents.key_figures import (
    THREE_95S,
    highlights,
    key_lines,
    serious_box,
    value_in,
)
from spectrum_py.reports.tables.indicator_tables import Line
from spectrum_py.reports.years import last_estimate_year

from ..app.findings import findings
from ..app.session import Document, Session
from ..widgets.labels import PlainLabel
from ..widgets.notice_list import mend_label
from ..widgets.style import GAP, SMALL, SUBHEADING, WIDE, scrolling
from . import options
from .indicator_display import IndicatorDisplay
from .key_figure_views import FigureCard, SideCard
from .live_display import LiveDisplay, colours_of, results_of
from .notice import Notice
from .options import Option


class Overview(LiveDisplay):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.setWindowTitle(_("Overview"))
        self.title = PlainLabel(size=SUBHEADING, bold=True)
        self.title.setWordWrap(False)
        self.title.setContentsMargins(0, 0, WIDE, 0)
        self.field_row.addWidget(self.title)
        self.tiles = [FigureCard() for _k in range(4)]
        self.views = [tile.view for tile in self.tiles]
        self.side = SideCard(lambda: session.go_to("know_status"), self._open_cascade)
        self._lines: list[Line] = []
        sheet = QWidget()
        grid = QGridLayout(sheet)
        grid.setContentsMargins(WIDE, SMALL, WIDE, SMALL)
        grid.setSpacing(GAP)
        for k, tile in enumerate(self.tiles):
            grid.addWidget(tile, *divmod(k, 2))
            grid.setColumnStretch(k % 2, 1)
            grid.setRowStretch(k // 2, 1)
            tile.view.setStatusTip(
                _("Double-click to open this chart, with every open projection.")
            )
            tile.view.double_clicked.connect(self._open_chart)
        grid.addWidget(self.side, 0, 2, 2, 1)
        self._page = scrolling(sheet)

    def documents(self) -> list[Document]:
        return [self.session.current] if self.session.current else []

    def options(self) -> list[Option]:
        projection = self.documents()[0].projection
        year = options.year_option(
            "year", _("Year"), projection.years, last_estimate_year(projection)
        )
        return [year, options.stored_option()] if projection.stored else [year]

    def failure(self) -> Notice:
        document = self.documents()[0]
        if not document.error:
            return Notice("")
        self.title.say("")
        (refusal,) = findings(document) or ()
        text = _("“{projection}” cannot be run as it stands. Correct its inputs, or undo the edit.")
        text = f"{refusal}\n\n{text.format(projection=document.projection.title)}"
        return Notice(text, _("Edit the inputs"), lambda: self.session.go_to(refusal.tab))

    def advice(self) -> Notice:
        """The most serious warning, and the way to mend it."""
        results = self.documents()[0].results
        if not (results and results._provisional):
            return Notice("")
        worst = results.warnings[0]
        return Notice(
            worst,
            mend_label(worst.tab) or _("See the checks"),
            lambda: self.session.go_to(worst.tab or "warnings"),
        )

    def build(self, documents: list[Document], values: dict[str, Any]) -> list[Section]:
        results, stored = results_of(documents)[0], values.get("stored", False)
        colours = colours_of(self.session, documents)
        charts = [
            indicator_chart([results], *line, stored=stored, colours=colours)
            for line in list(key_lines(results, values["year"]))[:4]
        ]
        blocks: list[Block] = [
            *serious_box([results]),
            highlights(results, values["year"]),
            *charts,
        ]
        return [Section(results.title, blocks, method_name(results))]

    def draw(self, sections: list[Section]) -> QWidget:
        results, year = results_of(self.documents())[0], self.values()["year"]
        blocks = sections[0].blocks
        figures = next(block for block in blocks if isinstance(block, Highlights))
        self.title.say(figures.title)
        self._lines = list(key_lines(results, year))
        charts = (block for block in blocks if isinstance(block, Chart))
        for tile, figure, chart in zip(self.tiles, figures.items, charts, strict=False):
            tile.set_figure(figure)
            # The card already says what is charted, and the toolbar whose it is.
            series = chart.series if len(chart.series) > 1 else [replace(chart.series[0], label="")]
            words: dict[str, Any] = dict.fromkeys(("title", "subtitle", "x_label", "y_label"), "")
            tile.view.set_chart(replace(chart, series=series, notes=(), **words))
            tile.view.setAccessibleName(chart.title)
        rest = [
            (figure, value_in(results, line, year) if line in THREE_95S else None)
            for figure, line in list(zip(figures.items, self._lines, strict=True))[4:]
        ]
        treats = Line("on_art") in self._lines
        self.side.set_figures(rest, lacks_cascade=treats and not set(THREE_95S) <= set(self._lines))
        return self._page

    def _open_cascade(self) -> None:
        from .breakdown_displays import CascadeDisplay

        self.session.show_display(cascade := CascadeDisplay(self.session))
        cascade.choose(year=self.values()["year"], style="table")

    def _open_chart(self) -> None:
        line = self._lines[self.views.index(self.sender())]  # type: ignore[arg-type]
        self.session.show_display(IndicatorDisplay(self.session, line.indicator, line.age))
