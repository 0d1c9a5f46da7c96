"""A projection's surveillance data, or a template, as a spreadsheet."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from spectrum_py.formats.io.reading import FilePath
from spectrum_py.formats.spreadsheets.numbers import Cell
from spectrum_py.formats.spreadsheets.sheet_writer import write_sheet
from spectrum_py.formats.surveillance_table.words import (
    COLUMNS,
    SETTINGS,
)
from spectrum_py.i18n import _
from spectrum_py.projection.surveillance import (
    KINDS,
    Group,
    Observation,
)

_WRITTEN = ("group", "kind", "name", "year", "percent", "number", "error", "used")


def _rows_of(group: Group) -> Iterator[dict[str, Any]]:
    for each in group.observations:
        figures = {"percent": each.percent, "number": each.tested, "error": each.standard_error}
        used = _("Yes") if each.used else _("No")
        yield {"kind": each.kind, "name": each.name, "year": each.year, "used": used} | figures
    for year, people in group.sizes:
        yield {
            "kind": "key_size" if group.key_population else "size",
            "year": year,
            "number": people,
        }
    if group.percent_male is not None:
        yield {"kind": "men", "percent": group.percent_male}
    if turnover := group.turnover:
        kind = "turnover" if turnover.included else "turnover_added"
        yield {"kind": kind, "name": turnover.destination, "number": turnover.years}
    yield {"kind": "start", "year": group.start_year}
    if group.scaled_to_survey:
        yield {"kind": "scaled", "used": _("Yes")}


def _invented() -> Iterator[Group]:
    for name, level, people in ((_("North"), 1.0, 400_000), (_("South"), 2.0, 650_000)):
        site = _("Clinic {number}").format
        values = [
            Observation(
                "sentinel", site(number=number), year, round(level * share * percent, 1), 400
            )
            for number, share in ((1, 0.8), (2, 1.3))
            for year, percent in ((1994, 3), (1999, 6), (2004, 5.5), (2010, 4.5))
        ]
        values += [
            Observation("routine", site(number=1), 2018, 2.5 * level, 1800),
            Observation("census", "", 2018, 3 * level, people // 25),
            Observation("survey", _("Survey"), 2016, 3.5 * level, None, 0.4),
            Observation("incidence", _("Survey"), 2016, 0.2 * level, None, 0.1),
        ]
        yield Group(name, tuple(values), ((2000, people), (2020, 1.7 * people)))


def write_surveillance_table(path: FilePath, groups: Sequence[Group]) -> None:
    """As .xlsx or .csv. With no groups it is a template, with invented figures."""
    table: list[list[Cell]] = [[_(COLUMNS[role][0]) for role in _WRITTEN]]
    for group in groups or _invented():
        for row in _rows_of(group):
            row |= {"group": group.name, "kind": _((KINDS | SETTINGS)[row["kind"]])}
            table.append([math.nan if row.get(role) is None else row[role] for role in _WRITTEN])
    notes = [
        _("Percentages run from 0 to 100: write 0.4 for 0.4%. Surveys are for ages 15–49."),
        _("Kinds of data: {kinds}.").format(
            kinds=_("; ").join(map(_, (KINDS | SETTINGS).values()))
        ),
    ]
    if not groups:
        notes.insert(
            0, _("The figures above are invented. Replace them with yours, and add rows as needed.")
        )
    write_sheet(path, _("Surveillance data"), table, notes)
