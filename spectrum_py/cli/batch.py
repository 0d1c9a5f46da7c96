"""Running many files, on every core. One bad file does not stop the rest."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from spectrum_py import api, engine
from spectrum_py.analysis.comparison import with_baseline
from spectrum_py.errors import InputError
from spectrum_py.formats.io.reading import prefix_errors
from spectrum_py.reports.writers.long_csv import csv_rows
from spectrum_py.results import Progress, Results
from spectrum_py.workers import in_order


@dataclass(frozen=True)
class Job:
    """What to do with each file, and what to send back."""

    method: str | None = None
    draws: int = 0
    seed: int = 0
    ages: tuple[str, ...] = ()
    wants_csv: bool = False
    wants_results: bool = True


@dataclass(frozen=True)
class Done:
    file: str
    title: str = ""
    error: str | None = None
    warnings: tuple[str, ...] = ()
    cautions: tuple[str, ...] = ()  # indicators based on the manual's example
    csv: str = ""
    results: Results | None = None


def finish(file: str, results: Results, job: Job) -> Done:
    report = results.projection.report
    return Done(
        file,
        results.title,
        warnings=(*(report.warnings if report else ()), *results.warnings),
        cautions=tuple(results.cautions.keys() & {key[0] for key in results.keys}),
        csv=csv_rows(results, bool(job.draws)) if job.wants_csv else "",
        results=results if job.wants_results else None,
    )


def run_file(
    file: str, job: Job, progress: Progress | None = None, title: str = "", workers: int = 0
) -> Done:
    try:
        projection = api.load(file)
        # The long table is the same in every language, an example's title included.
        fixed = api.example_title(file) if job.wants_csv else None
        projection = projection.with_title(title or fixed or projection.title)
        with prefix_errors(Path(file).name):
            results = engine.run(
                projection,
                job.method,
                job.draws,
                job.seed,
                ages=job.ages,
                progress=progress,
                workers=workers,
            )
            if job.wants_results:
                results = with_baseline(results, progress, workers)
    except InputError as error:
        return Done(file, error=str(error))
    return finish(file, results, job)


def run_files(files: Sequence[str], job: Job, workers: int, progress: Progress) -> Iterator[Done]:
    """Each file's outcome, in order. `progress` counts files, or the draws of a single one."""
    titles: set[str] = set()
    for done in _run_all(files, job, workers, progress):
        if done.error is None:
            # Rows are told apart by their title alone, and scenarios often keep their parent's.
            candidates = (
                f"{done.title} ({Path(done.file).stem}{f' {n}' * (n > 1)})"
                for n in range(1, len(files) + 1)
            )
            if done.title in titles:
                done = _retitled(done, next(t for t in candidates if t not in titles), job)
            titles.add(done.title)
        yield done


def _retitled(done: Done, title: str, job: Job) -> Done:
    if done.results is None:
        return run_file(done.file, job, title=title)
    projection = done.results.projection.with_title(title)
    return finish(done.file, replace(done.results, projection=projection), job)


def _run_all(files: Sequence[str], job: Job, workers: int, progress: Progress) -> Iterator[Done]:
    if len(files) == 1:
        yield run_file(files[0], job, progress, workers=workers if workers > 1 else 0)
        return
    others = min(workers, len(files)) if workers > 1 else 0
    for count, done in enumerate(in_order(partial(run_file, job=job), files, others), 1):
        yield done
        progress(count, len(files))
