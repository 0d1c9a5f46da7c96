"""The commands other than `run`. Each returns its exit status."""

from argparse import Namespace
from pathlib import Path

import numpy as np

from spectrum_py import api
from spectrum_py.cli import outputs, terminal
from spectrum_py.demography.countries import all_countries
from spectrum_py.errors import InputError
from spectrum_py.formats.pjnz.bundles import projections_in
from spectrum_py.i18n import _
from spectrum_py.indicators import INDICATORS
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
        data=arguments.data or (),
        epidemic=arguments.epidemic,
        progression=arguments.progression,
        method=arguments.method,
        title=arguments.title,
    )
    outputs.save(projection, arguments.output)
    if arguments.data and projection.report:
        _tell_report(projection.report)
        return 0
    if arguments.method is None:
        terminal.warn(
            _(
                "This projection is on the classic method, which is for years before mass "
                "treatment. For today's estimates, add --method cd4 or --data."
            )
        )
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


def template(arguments: Namespace) -> int:
    from spectrum_py.formats.published.template import write_programme_template

    if Path(arguments.sheet).exists():
        message = _("{file}: it exists already, and may have been filled in. Choose another name.")
        raise InputError(message.format(file=arguments.sheet))
    write_programme_template(arguments.sheet)
    return 0


def convert(arguments: Namespace) -> int:
    """A zip of several Spectrum files gives one file for each, with its name added."""
    if arguments.into is not None:
        return _convert_back(arguments)
    files, output = projections_in(arguments.file), Path(arguments.output)
    names = [arguments.output]
    if len(files) > 1:
        parts = (Path(file).relative_to(arguments.file).with_suffix("").parts for file in files)
        names = [str(output.with_stem("-".join((output.stem, *part)))) for part in parts]
        outputs.check_files([(name, "projection") for name in names], files)
    for projection, name in list(zip(map(api.load, files), names, strict=True)):
        outputs.save(projection, name)
        if len(files) > 1:
            terminal.tell(_("Saved as “{file}”.").format(file=name))
        if projection.report:
            _tell_report(projection.report)
    return 0


def _convert_back(arguments: Namespace) -> int:
    from spectrum_py.formats.pjnz.writing import write_back

    if Path(arguments.output).suffix.lower() != ".pjnz":
        message = _("{file}: the name of a Spectrum file must end in .PJNZ.")
        raise InputError(message.format(file=arguments.output))
    copy = write_back(api.load(arguments.file), arguments.into)
    outputs.save_bytes(copy.data, arguments.output)
    _tell_lists({_("Written"): copy.written, _("Not written"): copy.not_written})
    for text in copy.warnings:
        terminal.warn(text)
    for text in copy.notes:
        terminal.warn(text, note=True)
    return 0


def _tell_lists(lists: dict[str, tuple[str, ...]]) -> None:
    for heading, lines in lists.items():
        for line in (heading, *(f"  - {line}" for line in lines)) if lines else ():
            terminal.tell(line)


def _tell_report(report: ImportReport) -> None:
    _tell_lists({_("Taken"): report.taken, _("Not taken"): report.not_taken})
    for text in report.warnings:
        terminal.warn(text)


def model(arguments: Namespace) -> int:
    from spectrum_py.companions.command import run_model
    from spectrum_py.reports.writers.plain_text import render_tables

    given = arguments.input
    text, tables = run_model(
        arguments.name,
        api.load(given) if given and api.example_title(given) else given,
        terminal.warn if arguments.csv else None,
    )
    if arguments.csv:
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
