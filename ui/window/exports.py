"""Exports of the open projections: the brief, the report, the workbook and the CSV."""

import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QWidget

from spectrum_py.content.blocks import Section
from spectrum_py.errors import InputError
from spectrum_py.formats.io.safe_write import write_atomically
from spectrum_py.i18n import _
from spectrum_py.results import Progress, Results

from ..app.background import in_background, in_foreground
from ..app.session import Document, Session
from ..dialogs.file_dialogs import choose_to_save
from ..widgets.messages import errors_shown

T = TypeVar("T")


Report = Callable[[list[Results]], list[Section]]


class Exports:
    def __init__(self, window: QWidget, session: Session) -> None:
        self._window, self._session = window, session

    def brief(self) -> None:
        from spectrum_py.reports.documents.brief import brief

        self._pdf(brief, "")

    def print_brief(self) -> None:
        from spectrum_py.reports.documents.brief import brief

        from ..printing import print_sections

        with errors_shown(self._window):
            print_sections(self._sections(brief), self._window)

    def report(self, paper: str) -> None:
        """Without `paper`, on that which is usual where the user lives."""
        from spectrum_py.reports.documents.report import full_report

        self._pdf(full_report, paper)

    def preview_report(self) -> None:
        from spectrum_py.reports.documents.report import full_report

        from ..printing import preview

        with errors_shown(self._window):
            preview(self._sections(full_report), self._window)

    def workbook(self) -> None:
        from spectrum_py.reports.documents.workbook import write_workbook

        def write(path: Path, text: str) -> None:
            self._with_results(text, lambda results: write_workbook(results, path))

        self._export({".xlsx": _("Excel workbook")}, write)

    def long_csv(self) -> None:
        def write(path: Path, text: str) -> None:
            self._with_results(text, lambda results: _write_long_csv(results, path))

        self._export({".csv": _("CSV file")}, write)

    def _sections(self, report: Report) -> list[Section]:
        return self._with_results(_("Preparing the report…"), report)

    def _pdf(self, report: Report, paper: str) -> None:
        from ..printing import write_pdf

        american = (
            QLocale.system().measurementSystem() == QLocale.MeasurementSystem.ImperialUSSystem
        )
        paper = paper or ("Letter" if american else "A4")

        def write(path: Path, text: str) -> None:
            sections = self._sections(report)
            in_foreground(
                self._window, text, lambda step: write_pdf(sections, path, paper, progress=step)
            )

        self._export({".pdf": _("PDF document")}, write)

    def _export(self, kinds: dict[str, str], write: Callable[[Path, str], None]) -> None:
        title = self._session.reported[0].projection.title
        if path := choose_to_save(self._window, _("Export"), title, kinds):
            with errors_shown(self._window):
                write(path, _("Saving {file}…").format(file=path.name))
                self._session.message_given.emit(_("Saved {file}").format(file=path))

    def _with_results(self, text: str, use: Callable[[list[Results]], T]) -> T:
        documents = self._session.reported

        def work(progress: Progress) -> T:
            results = [_when_ready(document, progress) for document in documents]
            progress(0, 0)
            return use(results)

        return in_background(self._window, text, work)


def _when_ready(document: Document, progress: Progress) -> Results:
    """Waits, off the interface thread, for the results and for any ranges that are under way."""
    runner = document.runner
    while not runner.error:
        if runner.results and not runner.awaits_ranges:
            return runner.results
        progress(*runner.count)
        time.sleep(0.02)
    message = _("{projection}: {cause}")
    raise InputError(message.format(projection=document.projection.title, cause=runner.error))


def _write_long_csv(results: list[Results], path: Path) -> None:
    from spectrum_py.reports.captions import distinct
    from spectrum_py.reports.writers.long_csv import HEADER, csv_rows

    # Rows are told apart by their title alone, and two files may share one.
    titles = distinct([each.title for each in results])
    results = [
        replace(each, projection=each.projection.with_title(title))
        for each, title in zip(results, titles, strict=True)
    ]
    bounds = any(each.draws for each in results)
    text = HEADER(bounds) + "".join(csv_rows(each, bounds) for each in results)
    write_atomically(path, text.encode("utf-8"))
