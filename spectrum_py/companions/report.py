"""A companion model's printed report."""

from collections.abc import Iterator
from itertools import groupby

import numpy as np

from spectrum_py.companions.model import Assumptions, Findings, Page
from spectrum_py.content.blocks import Cell, Number, Section, Table, Text
from spectrum_py.content.cells import with_unit
from spectrum_py.i18n import _
from spectrum_py.projection.declaration import Input


def about(inputs: Assumptions) -> list[str]:
    model = inputs.model
    return [_(text) for text in (*model.cautions, model.credit)]


def report(inputs: Assumptions, found: Findings) -> list[Section]:
    title = _(inputs.model.label)
    summary = Text(_("Summary"), [*found.headline.splitlines(), *found.warnings])
    tables = [table for page in inputs.model.pages for table in _assumptions(inputs, page)]
    return [
        Section(title, [summary, Text(_("Cautions"), about(inputs)), *found.blocks]),
        Section(title, tables, _("Assumptions")),
    ]


def _heading(entry: Input) -> str:
    return with_unit(_(entry.label), entry.unit)


def _cell(entry: Input, value: float | str) -> Cell:
    if isinstance(value, str):
        return _(entry.choices[value])
    if entry.whole:
        return int(value)
    # A typed figure is printed as it was typed, even with more decimals than are usual.
    typed = (n for n in range(entry.decimals, entry.decimals + 4) if round(value, n) == value)
    return Number(value, next(typed, entry.decimals))


def _assumptions(inputs: Assumptions, page: Page) -> Iterator[Table]:
    def notes(entries: list[Input]) -> list[str]:
        note = _("Source of “{label}”: {note}")
        sourced = [entry for entry in entries if entry.name in inputs.sources]
        return [note.format(label=_(e.label), note=inputs.sources[e.name]) for e in sourced]

    used = [e for e in inputs.in_use(page) if e.choices or not np.isnan(inputs[e.name]).all()]
    if single := [entry for entry in used if not entry.is_array]:
        rows = [[_heading(entry), _cell(entry, inputs[entry.name])] for entry in single]
        yield Table(_(page.label), [_("Input"), _("Value")], rows, notes=notes(single))
    for _axes, group in groupby((e for e in used if e.is_array), lambda entry: entry.axes):
        arrays = list(group)
        first = arrays[0]
        header = [_("Year") if first.yearly else _(first.axes[-1].label)]
        columns: list[list[Cell]] = [
            [*inputs.years] if first.yearly else [*map(_, first.axes[-1].items)]
        ]
        for entry in arrays:
            by_sex = len(entry.axes) > 1
            header += entry.column_labels() if by_sex else [_heading(entry)]
            for values in np.atleast_2d(inputs[entry.name]).tolist():
                columns.append([_cell(entry, value) for value in values])
        title = _heading(first) if len(arrays) == 1 else _(page.label)
        yield Table(title, header, list(zip(*columns, strict=True)), notes=notes(arrays))
