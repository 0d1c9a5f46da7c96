"""`spectrum-py run`."""

import importlib
import re
from argparse import Namespace
from collections.abc import Iterator
from contextlib import nullcontext
from itertools import chain
from pathlib import Path

from spectrum_py import engine, workers
from spectrum_py.ages import checked_spans
from spectrum_py.cli import batch, terminal
from spectrum_py.cli.outputs import expanded
from spectrum_py.errors import InputError
from spectrum_py.i18n import _
from spectrum_py.notices import Level, Notice
from spectrum_py.reports.writers.long_csv import HEADER
from spectrum_py.results import Results


def run(arguments: Namespace) -> int:
    files = expanded(arguments.files)
    _check(arguments)
    period = _period(arguments.period)
    documents = arguments.xlsx or arguments.pdf or arguments.brief
    prints_summary = not (arguments.csv or documents)
    job = batch.Job(
        arguments.method,
        arguments.draws,
        arguments.seed,
        checked_spans(() if arguments.ages is None else arguments.ages),
        wants_csv=bool(arguments.csv),
        wants_results=bool(prints_summary or documents or arguments.total),
    )
    failed: list[str] = []
    outcomes = _reported(files, job, arguments, failed, warns=not prints_summary)
    first = next(outcomes, None)
    if first is None:
        return 1  # and any earlier output file is left as it was

    kept: list[Results] = []
    with terminal.csv_output(arguments.csv) if arguments.csv else nullcontext() as csv:
        if csv:
            csv.write(HEADER(bool(job.draws)).encode())
        for done in chain([first], outcomes):
            if csv:
                csv.write(done.csv.encode())
            if done.results:
                kept.append(done.results)
    if prints_summary:
        _print_summaries(kept, period)
    if arguments.xlsx:
        from spectrum_py.reports.documents.workbook import write_workbook

        write_workbook(kept, arguments.xlsx, period)
    if arguments.pdf or arguments.brief:
        from spectrum_py.reports.documents.brief import brief
        from spectrum_py.reports.documents.report import full_report

        printing = importlib.import_module("spectrum_py.ui.printing")
        for path, document in ((arguments.pdf, full_report), (arguments.brief, brief)):
            if path:
                printing.write_pdf(document(kept, period), Path(path), arguments.paper.capitalize())
    return int(bool(failed))


def _check(arguments: Namespace) -> None:
    engine.check_draws(arguments.draws, arguments.seed)
    if arguments.jobs is not None and arguments.jobs < 1:
        raise InputError(_("--jobs: it must be 1 or more"))


def _period(text: str | None) -> range | None:
    if text is None:
        return None
    years = re.fullmatch(r"(\d{4})(?:[-–](\d{4}))?", text.strip())
    if not years or not (period := range(int(years[1]), int(years[2] or years[1]) + 1)):
        raise InputError(_("--period: give the first and the last year, such as 2026-2030"))
    return period


def _reported(
    files: list[str], job: batch.Job, arguments: Namespace, failed: list[str], *, warns: bool
) -> Iterator[batch.Done]:
    """The files that ran, then their total. Errors and warnings are printed as they occur."""
    progress, good, cautions = terminal.ProgressBar(), [], set[str]()

    def printed(done: batch.Done) -> batch.Done:
        # A summary prints the run's own warnings beneath its table.
        shown = done.results.warnings if done.results and not warns else ()
        for text in (text for text in done.warnings if text not in shown):
            line = _("{place}: {cause}").format(place=Path(done.file).name, cause=text)
            terminal.warn(line, note=isinstance(text, Notice) and text.level is Level.NOTE)
        cautions.update(done.cautions)
        return done

    for done in batch.run_files(files, job, arguments.jobs or workers.cores(), progress):
        if done.error is not None:
            failed.append(done.file)
            terminal.tell(done.error)
            continue
        if done.results:
            good.append(done.results.projection)
        yield printed(done)
    if arguments.total and good:
        from spectrum_py.analysis.totals import total

        try:
            if failed:
                raise InputError(_("Total: it is left out, since not every file could be run."))
            title = "Total" if all(p.title != "Total" for p in good) else "Total (sum)"
            yield printed(
                batch.finish(
                    title, total(good, title, job.draws, job.seed, progress, job.ages), job
                )
            )
        except InputError as error:
            failed.append("total")
            terminal.tell(str(error))
    if cautions and job.wants_csv:
        message = _(
            "Note: these are based on the manual's example figures, not the country's: {ids}"
        )
        terminal.tell(message.format(ids=", ".join(sorted(cautions))))


def _print_summaries(kept: list[Results], period: range | None) -> None:
    from spectrum_py.reports.scenarios.effects import effect_table, effects
    from spectrum_py.reports.scenarios.programmes import first_treated_scenario, programmes_table
    from spectrum_py.reports.tables.summaries import headline_table
    from spectrum_py.reports.writers.plain_text import render_tables

    tables = [*map(headline_table, kept), *map(programmes_table, first_treated_scenario(kept))]
    print(render_tables([*tables, *map(effect_table, effects(kept, period))]))
