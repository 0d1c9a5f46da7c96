"""The `fit` command."""

from argparse import Namespace
from dataclasses import replace

from spectrum_py import api, workers
from spectrum_py.checks.fit import fit_warnings
from spectrum_py.cli import outputs, terminal
from spectrum_py.fitting.parts import fit_parts
from spectrum_py.formats.surveillance_table import read_surveillance_table
from spectrum_py.reports.tables.fit_tables import convergence_table, curve_table, ratios_table
from spectrum_py.reports.writers.plain_text import render_tables


def fit(arguments: Namespace) -> int:
    """The status is 1 if the fit did not converge. It is saved all the same, with that warning."""
    before = api.load(arguments.file)
    if arguments.data:
        table = read_surveillance_table(arguments.data, before)
        before = replace(before, surveillance=table.groups)
        for text in table.warnings:
            terminal.warn(text)
    fitted = fit_parts(
        before, arguments.part, arguments.seed, terminal.ProgressBar(), workers.cores()
    )
    outputs.save(fitted, arguments.output)
    curve = fitted.fit if arguments.part != "ratios" else None
    tables = [convergence_table(curve), curve_table(fitted, every=5)] if curve else []
    if arguments.part != "curve":
        tables.append(ratios_table(before, fitted))
    print(render_tables(tables))
    for text in fit_warnings(fitted):
        terminal.warn(text)
    return 1 if curve and not curve.converged else 0
