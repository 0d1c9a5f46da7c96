"""The current projection at a glance."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QPalette, QResizeEvent
from PySide6.QtWidgets import (
    QFrame,
    QGridLayout,
    QScrollArea,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from spectrum_py.content.blocks import Cell, Chart, Number, Section, Table, Text
from spectrum_py.i18n import _, format_number
from spectrum_py.projection import EDITORS
from spectrum_py.projection.declaration import PERCENT
from spectrum_py.reports.documents.overview import headline_keys, lacks_curve, overview_section

from ..app.session import Document, Session
from ..charts.chart_view import ChartView
from ..widgets.labels import PlainLabel
from . import options
from .display import Display
from .indicator_display import IndicatorDisplay
from .live_display import LiveDisplay, colours_of, results_of
from .notice import Notice
from .options import Option


class _Tile(QFrame):
    """A headline figure."""

    def __init__(self) -> None:
        super().__init__()
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAutoFillBackground(True)
        self.label, self.value = PlainLabel(), PlainLabel(size=1.7, bold=True)
        self.detail = PlainLabel("muted", 0.92)
        column = QVBoxLayout(self)
        column.setContentsMargins(10, 6, 6, 6)
        column.setSpacing(0)
        for label in (self.value, self.label, self.detail):
            column.addWidget(label)
        column.addStretch()

    def set_row(self, row: Sequence[Cell]) -> None:
        label, ages, unit = map(str, row[:3])
        value, *bounds = (format_number(n.value, n.decimals) for n in row if isinstance(n, Number))
        percent = _(PERCENT) == unit
        self.value.say((_("{value}%").format(value=value) if percent and value else value) or "–")
        self.label.say(label)
        lines = [ages if percent or ages != _("All ages") else unit]
        if bounds and all(bounds):
            lines.append(_("{lower} to {upper}").format(lower=bounds[0], upper=bounds[1]))
        self.detail.say("\n".join(lines))


class _Warnings(QScrollArea):
    """As tall as its text up to a few lines, so that the charts stay in view."""

    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.label = PlainLabel("warning")
        self.label.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.setWidget(self.label)

    def say(self, warnings: Sequence[str]) -> None:
        self.label.say("\n".join(f"⚠ {warning}" for warning in warnings))
        self.setVisible(bool(warnings))
        self._fit()

    def _fit(self) -> None:
        most = round(5.6 * self.fontMetrics().lineSpacing())
        self.setFixedHeight(min(max(self.label.heightForWidth(self.width()), 0) + 2, most))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()


class Overview(LiveDisplay):
    #: The ids of an editor and of its tab, which may be empty.
    edit_requested = Signal(str, str)

    def __init__(self, session: Session, show: Callable[[Display], None]) -> None:
        super().__init__(session)
        self.setWindowTitle(_("Overview"))
        self._show = show
        self.title, self.subtitle = PlainLabel(size=1.4, bold=True), PlainLabel("muted")
        self.tiles = [_Tile() for _k in range(6)]
        self.warnings = _Warnings()
        self.views = [ChartView() for _k in range(4)]
        sheet = QWidget()
        column, row, grid = QVBoxLayout(sheet), QGridLayout(), QGridLayout()
        column.setContentsMargins(8, 2, 8, 8)
        for layout in (column, row, grid):
            layout.setSpacing(6)
        heading = QVBoxLayout()
        heading.setSpacing(0)
        heading.addWidget(self.title)
        heading.addWidget(self.subtitle)
        for view in self.views:
            view.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
            view.setMinimumSize(200, 160)
            view.setStatusTip(_("Double-click to open this chart, with every open projection."))
            view.double_clicked.connect(self._open_chart)
        self._tile_grid, self._chart_grid, self._narrow = row, grid, False
        self._arrange()
        column.addLayout(heading)
        column.addLayout(row)
        column.addWidget(self.warnings)
        column.addLayout(grid, 1)
        self._page = QScrollArea(widgetResizable=True)
        self._page.setFrameShape(QFrame.Shape.NoFrame)
        self._page.setWidget(sheet)

    def _arrange(self) -> None:
        for grid, widgets, across in (
            (self._tile_grid, self.tiles, 3 if self._narrow else 6),
            (self._chart_grid, self.views, 2),
        ):
            for k, widget in enumerate(widgets):
                grid.removeWidget(widget)
                grid.addWidget(widget, *divmod(k, across))
                grid.setColumnStretch(k, k < across)

    def resizeEvent(self, event: QResizeEvent) -> None:
        if (narrow := self.width() < 66 * self.fontInfo().pixelSize()) != self._narrow:
            self._narrow = narrow
            self._arrange()

    def documents(self) -> list[Document]:
        return [self.session.current] if self.session.current else []

    def options(self) -> list[Option]:
        years = options.years_of(self.documents())
        offered = [
            options.year_option("year", _("Year"), years, options.usual_year(self.documents()))
        ]
        return offered + [options.stored_option() for d in self.documents() if d.projection.stored]

    def failure(self) -> Notice:
        document = self.documents()[0]
        if not (error := document.error):
            return Notice("")
        # A refusal names the input or the tab at fault.
        tabs = (
            (editor.id, tab.id)
            for editor in EDITORS
            for tab in editor.tabs
            for entry in document.projection._inputs_of(tab)
            if error.startswith((_(entry.label), _(tab.label)))
        )
        place = next(tabs, ("epidemiology" if document.projection["aim"] else "demography", ""))
        text = _("“{projection}” cannot be run as it stands. Correct its inputs, or undo the edit.")
        text = text.format(projection=document.projection.title)
        return Notice(
            f"{error}\n\n{text}", _("Edit the inputs…"), lambda: self.edit_requested.emit(*place)
        )

    def advice(self) -> Notice:
        document = self.documents()[0]
        if not lacks_curve(document.projection):
            return self._advice_on_treatment(document)
        return Notice(
            _(
                "The demography is ready. To project the epidemic, enter adult HIV prevalence or "
                "incidence, or read it from an EPP file or a spreadsheet."
            ),
            _("Enter prevalence…"),
            lambda: self.edit_requested.emit("epidemiology", "prevalence"),
        )

    def _advice_on_treatment(self, document: Document) -> Notice:
        found = document.results.warnings if document.results else ()
        if not (warnings := [warning for warning in found if warning.check == "no_art"]):
            return Notice("")
        tab = "cd4_adult_art" if document.projection["method"] == "cd4" else "adult_art"
        return Notice(
            warnings[0],
            _("Enter ART…"),
            lambda: self.edit_requested.emit("epidemiology", tab),
        )

    def build(self, documents: list[Document], values: dict[str, Any]) -> list[Section]:
        colour, stored = colours_of(self.session, documents)[0], values.get("stored", False)
        results = results_of(documents)[0]
        return [overview_section(results, values["year"], stored=stored, colour=colour)]

    def draw(self, sections: list[Section]) -> QWidget:
        section = sections[0]
        headlines = section.blocks[0]
        assert isinstance(headlines, Table)
        self.title.say(section.title)
        self.subtitle.say(" · ".join([headlines.title, section.subtitle, *headlines.notes]))
        for tile, row in zip(self.tiles, headlines.rows, strict=True):
            tile.set_row(row)
        self.warnings.say([p for b in section.blocks if isinstance(b, Text) for p in b.paragraphs])
        charts = (block for block in section.blocks if isinstance(block, Chart))
        for view, chart, row in zip(self.views, charts, headlines.rows, strict=False):
            # The page already says whose figures these are, and by which method.
            title = chart.title if row[1] == _("All ages") else f"{chart.title} · {row[1]}"
            series = chart.series if len(chart.series) > 1 else [replace(chart.series[0], label="")]
            view.set_chart(
                Chart(f"{title} ({chart.y_label})", chart.x, series, decimals=chart.decimals)
            )
        return self._page

    def _open_chart(self) -> None:
        if documents := self.documents():
            shown = headline_keys(documents[0].projection)
            indicator_id, age = shown[self.views.index(self.sender())]  # type: ignore[arg-type]
            self._show(IndicatorDisplay(self.session, indicator_id, age))
