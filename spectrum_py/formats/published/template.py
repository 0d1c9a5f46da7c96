"""One spreadsheet for all of a team's programme data, and reading it back.

The last column names each row's input, so the file reads in any language and in any order.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import islice
from typing import NamedTuple

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.errors import InputError
from spectrum_py.formats.io.reading import FilePath, prefix_errors, quoted
from spectrum_py.formats.spreadsheets.figures import is_nothing
from spectrum_py.formats.spreadsheets.numbers import (
    Cell,
    Notation,
    is_number,
    refuse_parts_of_people,
)
from spectrum_py.formats.spreadsheets.sheet_writer import write_sheet
from spectrum_py.formats.spreadsheets.sheets import Sheet, as_text, plain
from spectrum_py.formats.spreadsheets.years import year_of
from spectrum_py.i18n import N_, _
from spectrum_py.projection import INPUTS
from spectrum_py.projection.declaration import PERCENT, Input
from spectrum_py.scenarios.published import Given, Published, Reported

_CODE = "spectrum-py"
_FIRST_YEAR = 2000
#: For teams that have only a total: its name in `Published`, and the input whose limits it has.
_TOTALS = {
    "art_adults_number": (N_("Adults on ART on 31 December, both sexes"), "cd4_art_number"),
    "pmtct_number": (N_("Women receiving PMTCT, all regimens"), "cd4_pmtct_number"),
}
_ORDER = (
    "art_adults_number",
    "cd4_art_number",
    "cd4_art_dropout",
    "cd4_child_art_number",
    "cd4_child_art_dropout",
    "cd4_cotrimoxazole_number",
    "pmtct_number",
    "cd4_pmtct_number",
    "cd4_pmtct_retention",
    "status_known_number",
    "viral_load_tested",
    "viral_load_suppressed",
    "anc_testing",
)


class _Row(NamedTuple):
    name: str
    position: int
    label: str
    entry: Input


def _rows() -> Iterator[tuple[str, _Row]]:
    """Each row's code, and what it is."""
    for name in _ORDER:
        if name in _TOTALS:
            yield name, _Row(name, 0, _(_TOTALS[name][0]), INPUTS[_TOTALS[name][1]])
            continue
        entry = INPUTS[name]
        for k, row in enumerate(entry.row_labels()):
            label = (
                _("{place}: {cause}").format(place=_(entry.label), cause=row) if entry.axes else row
            )
            yield f"{name}/{k + 1}", _Row(name, k, label + " (%)" * (entry.unit == PERCENT), entry)


def write_programme_template(path: FilePath) -> None:
    """Save it empty, in the current language, as .xlsx or .csv. Raises InputError."""
    years = range(_FIRST_YEAR, date.today().year + 1)
    table: list[list[Cell]] = [[_("Year"), *years, _CODE]]
    table += [[row.label, *[""] * len(years), code] for code, row in _rows()]
    notes = (
        _("Fill in what you have, and leave the rest empty. Zero means that nobody was served."),
        _("A total is needed only in years that lack its parts. Percentages run from 0 to 100."),
        _("Keep the last column: it tells Spectrum-Py what each row is."),
    )
    write_sheet(path, _("Programme data"), table, notes)


def _column_of_codes(cells: Sequence[Cell]) -> int | None:
    return next((c for c, cell in enumerate(cells) if plain(cell) == plain(_CODE)), None)


def find_template(sheets: Sequence[Sheet]) -> tuple[Sheet, int, int] | None:
    """The sheet, the row of its headings, and the column of its codes."""
    for sheet in sheets:
        for row, cells in islice(sheet.rows.items(), 20):
            if (column := _column_of_codes(cells)) is not None and any(map(year_of, cells)):
                return sheet, row, column
    return None


def read_template(sheet: Sheet, header: int, codes: int, source: str) -> Published:
    """Raises InputError, with the cell."""
    rows = dict(_rows())
    columns = {c: year for c, cell in enumerate(sheet.rows[header]) if (year := year_of(cell))}
    found: dict[str, dict[int, Array]] = defaultdict(dict)
    for r, cells in sheet.rows.items():
        # Words outside the years' columns are labels and comments. A number there is a mistake.
        wanted = (c for c, cell in enumerate(cells) if c in columns or is_number(cell))
        filled = [c for c in wanted if not is_nothing(cells[c])]
        if r <= header or not filled:
            continue
        if (row := rows.get(as_text(sheet.cell(r, codes)))) is None:
            cause = _("“{text}” is not one of the template's codes, so this row cannot be read")
            raise sheet.error(r, codes, cause.format(text=quoted(as_text(sheet.cell(r, codes)))))
        notation = Notation.of((cells[c] for c in filled), "", row.entry.unit != PERCENT)
        for c in filled:
            with prefix_errors(sheet.place(r, c)):
                if c not in columns:
                    raise InputError(_("the year is missing"))
                values = found[row.name].setdefault(
                    columns[c], np.full(len(row.entry.row_labels()), np.nan)
                )
                if not np.isnan(values[row.position]):
                    raise InputError(_("this row and year are given twice"))
                values[row.position] = _checked(row.entry, notation.read(cells[c]))
    return Published(
        {
            n: Reported({y: v[0] for y, v in sorted(found[n].items())}, source)
            for n in _TOTALS
            if n in found
        },
        {name: Given(by_year, source) for name, by_year in found.items() if name not in _TOTALS},
    )


def _checked(entry: Input, number: float) -> float:
    if cause := entry.refusal(number):
        raise InputError(cause)
    if entry.unit != PERCENT:
        refuse_parts_of_people(number, [number])
    return number
