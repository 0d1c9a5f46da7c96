"""The import report: Spectrum's figures beside ours, what differs, and what was taken."""

import math

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QVBoxLayout, QWidget

from spectrum_py.content.blocks import Block, Cell, Number, Section, Table, Text
from spectrum_py.content.cells import cell_text
from spectrum_py.i18n import _
from spectrum_py.indicators import INDICATORS
from spectrum_py.reports.charts.time_series import stored_series
from spectrum_py.reports.documents.key_figures import value_in
from spectrum_py.reports.tables.indicator_tables import Line
from spectrum_py.reports.years import last_estimate_year
from spectrum_py.results import Results

from ..app.session import Session
from ..widgets.style import GAP, WIDE, Card, bulleted, button, heading, label, primary, scrolling
from .screen import Screen

_COMPARED = (
    Line("population"),
    Line("hiv_population"),
    Line("prevalence", age="15-49"),
    Line("new_infections"),
    Line("aids_deaths"),
    Line("on_art"),
    Line("hiv_population", age="0-14"),
    Line("orphans_aids", age="0-17"),
)


def beside_spectrum(results: Results) -> Table | None:
    """In the last year with data for which Spectrum stored its results."""
    years = results.years[: results.years.index(last_estimate_year(results.projection)) + 1]
    stored = {line: stored_series(results, line, years) for line in _COMPARED}
    series = {line: s for line, s in stored.items() if s is not None and results._has(*line)}
    known = [k for values in series.values() for k in range(len(years)) if values[k] > 0]
    if not known:
        return None
    at = max(known)
    rows: list[list[Cell]] = []
    for line, values in series.items():
        if (theirs := float(values[at])) > 0 and math.isfinite(theirs):
            ours, decimals = value_in(results, line, years[at]), INDICATORS[line.indicator].decimals
            gap = Number(100 * (ours / theirs - 1), 1)
            rows.append([line.label(), Number(theirs, decimals), Number(ours, decimals), gap])
    header = [_("Indicator"), "Spectrum", "Spectrum-Py", _("Difference (%)")]
    return Table(_("Spectrum's figures beside ours, {year}").format(year=years[at]), header, rows)


class ImportScreen(Screen):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.setWindowTitle(_("Import report"))
        self.source = label("")
        self.onward = primary(button(_("See the results"), lambda: session.go_to("results")))
        self._area = scrolling(QWidget())
        self._area.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        row = QHBoxLayout()
        row.setContentsMargins(WIDE, GAP, WIDE, 0)
        row.addWidget(self.source, 1)
        row.addWidget(self.onward)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addLayout(row)
        column.addWidget(self._area)
        self.setFocusProxy(self.onward)
        self._shown: list[Block] = []

    def sections(self) -> list[Section]:
        document = self.session.current
        if not (document and (report := document.projection.report)):
            return []
        table = beside_spectrum(document.results) if document.results else None
        lists = {
            _("What differed when the file was opened"): report.warnings,
            _("Not taken"): report.not_taken,
            _("Taken"): report.taken,
        }
        blocks: list[Block] = [table] if table else []
        blocks += [Text(title, lines) for title, lines in lists.items() if lines]
        return [Section(self.windowTitle(), blocks, report.source)]

    def refresh(self) -> None:
        for section in self.sections():
            kept = _("That file is never changed: your work is saved in a .spectrum file.")
            self.source.say(f"{section.subtitle.rstrip('.')}. {kept}")
            if list(section.blocks) != self._shown:
                self._shown = list(section.blocks)
                self._area.setWidget(_sheet(self._shown))


def _sheet(blocks: list[Block]) -> QWidget:
    sheet = QWidget()
    column = QVBoxLayout(sheet)
    column.setContentsMargins(WIDE, 0, WIDE, GAP)
    column.setSpacing(GAP)
    for block in blocks:
        if isinstance(block, Table):
            column.addWidget(card := Card())
            card.column.addWidget(heading(block.title))
            card.column.addLayout(_cells(block))
        elif isinstance(block, Text):
            column.addWidget(bulleted(block.title, block.paragraphs))
    column.addStretch()
    return sheet


def _cells(table: Table) -> QGridLayout:
    grid = QGridLayout()
    grid.setHorizontalSpacing(2 * WIDE)
    for row, cells in enumerate([table.header, *table.rows]):
        for column, cell in enumerate(cells):
            text = label(cell_text(cell), muted=row == 0)
            text.setWordWrap(False)
            side = Qt.AlignmentFlag.AlignRight if column else Qt.AlignmentFlag.AlignLeft
            grid.addWidget(text, row, column, side)
    grid.setColumnStretch(len(table.header), 1)
    return grid
