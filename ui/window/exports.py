"""The File menu's exports of every open projection: the report, the workbook and the CSV."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from PySide6.QtWidgets import QMainWindow

from spectrum_py.content.blocks import Section
from spectrum_py.engine import run
from spectrum_py.formats.io.reading import prefix_errors
from spectrum_py.formats.io.safe_write import write_atomically
from spectrum_py.i18n import _
from spectrum_py.projection import Projection
from spectrum_py.results import Progress, Results
from spectrum_py.workers import cores

from ..app.background import in_background, in_foreground
from ..app.session import Session
from ..dialogs.file_dialogs import choose_to_save
from ..widgets.messages import errors_shown

T = TypeVar("T")


class Exports:
    def __init__(self, window: QMainWindow, session: Session) -> None:
        self._window, self._session = window, session

    def report(self, paper: str) -> None:
        from ..printing import write_pdf

        def write(path: Path, text: str) -> None:
            sections = self._report()
            in_foreground(
                self._window, text, lambda step: write_pdf(sections, path, paper, progress=step)
            )

        self._export({".pdf": _("PDF document")}, write)

    def preview_report(self) -> None:
        from ..printing import preview

        with errors_shown(self._window):
            preview(self._report(), self._window)

    def workbook(self) -> None:
        from spectrum_py.reports.documents.workbook import write_workbook

        def write(path: Path, text: str) -> None:
            self._with_results(text, lambda results: write_workbook(results, path))

        self._export({".xlsx": _("Excel workbook")}, write)

    def long_csv(self) -> None:
        def write(path: Path, text: str) -> None:
            self._with_results(text, lambda results: _write_long_csv(results, path))

        self._export({".csv": _("CSV file")}, write)

    def _report(self) -> list[Section]:
        from spectrum_py.reports.documents.report import full_report

        return self._with_results(_("Preparing the report…"), full_report)

    def _export(self, kinds: dict[str, str], write: Callable[[Path, str], None]) -> None:
        title = self._session.documents[0].projection.title
        if path := choose_to_save(self._window, _("Export every open projection"), title, kinds):
            with errors_shown(self._window):
                write(path, _("Saving {file}…").format(file=path.name))
                self._window.statusBar().showMessage(_("Saved {file}").format(file=path), 10_000)

    def _with_results(self, text: str, use: Callable[[list[Results]], T]) -> T:
        so_far = [(document.projection, document.results) for document in self._session.documents]

        def work(progress: Progress) -> T:
            results = [_complete(projection, had, progress) for projection, had in so_far]
            progress(0, 0)
            return use(results)

        return in_background(self._window, text, work)


def _complete(projection: Projection, results: Results | None, progress: Progress) -> Results:
    """The window's results if they are all there, ranges included. Otherwise a run of our own."""
    draws = projection["range_draws"] if projection["show_ranges"] and projection["aim"] else 0
    if results is not None and results.draws == draws:
        return results
    with prefix_errors(projection.title):
        seed = projection["range_seed"]
        return run(projection, draws=draws, seed=seed, progress=progress, workers=cores())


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
