"""The commands other than `run`. Each returns its exit status."""

from argparse import Namespace
from pathlib import Path

import numpy as np

from spectrum_py import api
from spectrum_py.cli import terminal
from spectrum_py.demography.countries import all_countries
from spectrum_py.formats.io.safe_write import write_atomically
from spectrum_py.i18n import _
from spectrum_py.indicators import INDICATORS
from spectrum_py.projection import Projection
from spectrum_py.projection.attachments import ImportReport

_GENERALISED_FROM = 3.0  # peak prevalence, in percent, below which the type may be wrong


def new(arguments: Namespace) -> int:
    projection = api.new_projection(
        arguments.country,
        arguments.first_year,
        arguments.last_year,
        variant=arguments.variant,
        prevalence=arguments.prevalence,
        prevalence_draws=arguments.prevalence_draws,
        epidemic=arguments.epidemic or "generalised",
        progression=arguments.progression,
        method=arguments.method,
        title=arguments.title,
    )
    _save(projection, arguments.output)
    for text in projection.report.warnings if projection.report else ():
        terminal.warn(text)
    peak = np.nan_to_num(projection["prevalence"]).max()
    if arguments.epidemic is None and 0 < peak < _GENERALISED_FROM:
        terminal.warn(
            _(
                "Prevalence stays under 3%, yet the patterns of a generalised epidemic are used. "
                "If it is concentrated, add --epidemic concentrated."
            )
        )
    return 0


def convert(arguments: Namespace) -> int:
    projection = api.load(arguments.file)
    _save(projection, arguments.output)
    if projection.report:
        _tell_report(projection.report)
    return 0


def _save(projection: Projection, output: str) -> None:
    """A command run a second time must not destroy the edits made to its file since."""
    path = Path(output)
    try:
        before = path.read_bytes() if path.is_file() else b""
    except OSError:
        before = b""
    api.save(projection, path)
    if before and before != path.read_bytes():
        write_atomically(backup := f"{output}.bak", before)
        terminal.tell(_("The file that was there is kept as {file}.").format(file=backup))


def _tell_report(report: ImportReport) -> None:
    for heading, lines in ((_("Taken"), report.taken), (_("Not taken"), report.not_taken)):
        for line in (heading, *(f"  - {line}" for line in lines)) if lines else ():
            terminal.tell(line)
    for text in report.warnings:
        terminal.warn(text)


def model(arguments: Namespace) -> int:
    from spectrum_py.companions.command import run_model
    from spectrum_py.reports.writers.plain_text import render_tables

    text, tables = run_model(
        arguments.name, arguments.input, terminal.warn if arguments.csv else None
    )
    if arguments.csv:
        terminal.refuse_to_replace([arguments.input] if arguments.input else [], arguments.csv)
        with terminal.csv_output(arguments.csv) as csv:
            csv.write(text.encode())
    else:
        print(render_tables(tables))
    return 0


def _listed(rows: list[tuple[str, str]]) -> int:
    width = max(len(id) for id, _label in rows)
    print("\n".join(f"{id:{width}}  {label}" for id, label in rows))
    return 0


def countries(arguments: Namespace) -> int:
    return _listed([(country.iso3, country.label) for country in all_countries()])


def indicators(arguments: Namespace) -> int:
    return _listed(
        [(i.id, f"{_(i.label)} ({_(i.unit)}). {_(i.definition)}") for i in INDICATORS.values()]
    )


def examples(arguments: Namespace) -> int:
    return _listed(list(api.examples().items()))
