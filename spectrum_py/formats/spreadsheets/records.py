"""Finding a table of years in a sheet, with its titles, notes and blank rows around it."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import compress

from spectrum_py.errors import InputError
from spectrum_py.formats.io.reading import prefix_errors, quoted
from spectrum_py.formats.spreadsheets.headings import (
    LABELS,
    MEASURES,
    names_a_multiple,
    names_another_unit,
    names_other_people,
    role_of,
    year_of,
)
from spectrum_py.formats.spreadsheets.numbers import Cell, Notation, is_number
from spectrum_py.formats.spreadsheets.sheets import CELL_LIMIT, Sheet, as_text, plain
from spectrum_py.i18n import _, format_exact
from spectrum_py.projection.inputs import INPUTS
from spectrum_py.projection.model import EARLIEST_YEAR, LATEST_YEAR

Position = tuple[int, int]
#: Where one year's cells are, by the role of their heading.
Record = dict[str, Position]


_NOTHING = re.compile(r"(?i)[-–—.…]*|#?n[./]?[ad]\.?|nan|null|none")
_WIDEST = 1000


@dataclass(eq=False)
class Records:
    """A table's rows, or its columns if the years run across."""

    sheet: Sheet
    headings: dict[str, Position]
    records: list[Record] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    _notations: dict[str, Notation] = field(default_factory=dict)

    def cell(self, record: Record, role: str) -> Cell:
        return self.sheet.cell(*record[role])

    def place(self, record: Record, role: str) -> str:
        return self.sheet.place(*record[role])

    def error(self, record: Record, role: str, cause: str) -> InputError:
        return InputError(_("{place}: {cause}").format(place=self.place(record, role), cause=cause))

    def add_heading(self, role: str, position: Position) -> None:
        heading = self.sheet.cell(*position)
        text = quoted(as_text(heading))
        if role in self.headings:
            cause = _(
                "“{second}” and “{first}” are headings for the same thing; keep only one"
            ).format(second=text, first=quoted(as_text(self.cell(self.headings, role))))
            raise self.error({role: position}, role, cause)
        if role in MEASURES and names_another_unit(heading):
            cause = _("“{heading}” is not in percent; give percentages").format(heading=text)
            raise self.error({role: position}, role, cause)
        if role in MEASURES and "15 +" in plain(heading):
            self.warnings.append(
                _("“{heading}” is taken to be for ages 15–49.").format(heading=text)
            )
        self.headings[role] = position

    def add_record(self, record: Record, among_years: bool) -> None:
        """Keep a line, unless it is a note or a subheading."""
        when = as_text(self.cell(record, "year"))
        values = [self.cell(record, role) for role in record.keys() - LABELS]
        if not any(map(is_number, values)) and not (year_of(when) and any(values)):
            return
        if when and not when[0].isdigit() and not among_years:
            message = _("“{text}” ({place}) is taken as a note, and its figures are not used.")
            self.warnings.append(
                message.format(text=quoted(when), place=self.place(record, "year"))
            )
            return
        if self.records and record.keys() & {"region", "group"}:
            # One label may be merged over several rows, or typed only in the first.
            blank = [
                role for role in sorted(LABELS & record.keys()) if self.cell(record, role) == ""
            ]
            record |= {role: self.records[-1][role] for role in blank[:1]}
        self.records.append(record)

    def warn_unused(self, position: Position) -> None:
        heading, place = quoted(as_text(self.sheet.cell(*position))), self.sheet.place(*position)
        message = (
            _("The figures under “{heading}” ({place}) are not used.")
            if heading
            else _("Figures with no heading ({place}) are not used.")
        )
        self.warnings.append(message.format(heading=heading, place=place))

    def warn_of_other_people(self, positions: Iterable[Position]) -> None:
        """A column such as “Sex” may say that the figures are not those of all adults."""
        for position in positions:
            if names_other_people(cell := self.sheet.cell(*position)):
                message = _("Despite “{text}” ({place}), figures are taken as all adults', 15–49.")
                place = self.sheet.place(*position)
                self.warnings.append(message.format(text=quoted(cell), place=place))
                return

    def use_only(self, *roles: str) -> None:
        """Warn of other columns' figures, and of fractions that may have lost a percent format."""
        for role, position in self.headings.items():
            figures = [record for record in self.records if is_number(self.cell(record, role))]
            bare = [record for record in figures if "%" not in as_text(self.cell(record, role))]
            if role not in (*roles, *LABELS):
                if figures:
                    self.warn_unused(position)
            elif role in MEASURES and len(bare) < len(figures):
                for record in [record for record in bare if 0 < self.percent(record, role) < 1][:1]:
                    message = _(
                        "Unlike others, the cell at {place} has no % sign. It is read as {value}%."
                    )
                    value = format_exact(self.percent(record, role))
                    self.warnings.append(
                        message.format(place=self.place(record, role), value=value)
                    )

    def year(self, record: Record) -> int:
        cell = self.cell(record, "year")
        year = year_of(cell)
        if year is None:
            cause = _("“{text}” is not a year from {earliest} to {latest}").format(
                text=quoted(as_text(cell)), earliest=EARLIEST_YEAR, latest=LATEST_YEAR
            )
            raise self.error(record, "year", cause if cell != "" else _("the year is missing"))
        return year

    def name(self, record: Record, role: str) -> str:
        name = " ".join(as_text(self.cell(record, role)).split())
        if not name:
            raise self.error(record, role, _("the name is missing"))
        return name

    def percent(self, record: Record, role: str) -> float:
        """NaN where nothing is given. A value is never guessed to be a fraction."""
        value = self._number(record, role, Notation(decimal=".,"))
        if cause := INPUTS["incidence" if role == "incidence" else "prevalence"].refusal(value):
            raise self.error(record, role, cause)
        return value

    def people(self, record: Record, role: str) -> float:
        if role not in self._notations:
            if names_a_multiple(heading := self.cell(self.headings, role)):
                cause = _("“{heading}” is in thousands or millions; give numbers of people")
                raise self.error(self.headings, role, cause.format(heading=quoted(heading)))
            cells = [self.cell(each, role) for each in self.records]
            self._notations[role] = Notation.of(cells, self.sheet.usual_mark(), count=True)
        value = self._number(record, role, self._notations[role])
        text = as_text(self.cell(record, role))
        if value < 0 or value > 1e10 or "%" in text:
            cause = _("“{text}” is not a number of people").format(text=quoted(text))
            raise self.error(record, role, cause)
        return value

    def _number(self, record: Record, role: str, notation: Notation) -> float:
        cell = self.cell(record, role)
        if isinstance(cell, str) and _NOTHING.fullmatch(cell):
            return math.nan
        with prefix_errors(self.place(record, role)):
            return notation.read(cell)


def find_records(sheets: list[Sheet]) -> Records:
    """The one table that the file holds. Raises InputError if there is none, or several."""
    tables = [t for sheet in sheets for t in list(_down(sheet)) or list(_across(sheet))]
    tables = tables or [table for sheet in sheets for table in _bare(sheet)]
    if not tables:
        raise InputError(
            _(
                "no table was found. It needs the headings “Year” and “Prevalence” or “Incidence”, "
                "with figures under them; a template shows how"
            )
        )

    def content(table: Records) -> list[dict[str, Cell]]:
        return [{role: table.cell(record, role) for role in record} for record in table.records]

    first = tables[0]
    for other in tables[1:]:
        if content(other) != content(first):
            raise InputError(
                _("there are two tables, at {first} and at {second}; keep only one").format(
                    first=first.place(first.records[0], "year"),
                    second=other.place(other.records[0], "year"),
                )
            )
    return first


def _down(sheet: Sheet) -> Iterator[Records]:
    """Tables with a year in each row. A title may look like headings, but has no years under it."""
    sections: list[tuple[int, list[int]]] = []
    for index, row in sheet.rows.items():
        roles = set() if any(map(is_number, row)) else set(map(role_of, row))
        if "year" not in roles or not roles & MEASURES:
            if sections:
                sections[-1][1].append(index)
        elif not sections or row != sheet.rows[sections[-1][0]]:  # not a new page's repeat
            sections.append((index, []))
    for top, rows in sections:
        columns = range(max(len(sheet.rows[row]) for row in (top, *rows)))
        if table := _table(sheet, [top, *rows], columns, across=False):
            used = {max(row for row, _column in record.values()) for record in table.records}
            sheet.refuse_split_numbers(top, sorted(used))
            yield table


def _across(sheet: Sheet) -> Iterator[Records]:
    """Tables with the years along a row, and each later row's heading on its left."""
    sections: list[dict[int, int]] = []  # row to its first figure's column
    for index, row in sheet.rows.items():
        figures = [column for column, cell in enumerate(row) if is_number(cell) or year_of(cell)]
        years = [column for column in figures if year_of(row[column])]
        if len(years) >= max(2, 0.8 * len(figures)) and role_of(row[0]) not in MEASURES:
            sections.append({index: figures[0]})
        elif sections and figures:
            # A number before the row's heading is a code, such as the country's.
            heading = next((c for c, cell in enumerate(row) if role_of(cell) in MEASURES), -1)
            sections[-1][index] = next((c for c in figures if c > heading), figures[0])
    for section in sections:
        left = min(section.values())
        # Of several columns of labels, the one that names prevalence or incidence.
        labels = (c for c in range(left) for r in section if role_of(sheet.cell(r, c)) in MEASURES)
        if (label := max(labels, default=None)) is not None:
            columns = range(left, max(len(sheet.rows[row]) for row in section))
            if table := _table(sheet, [label, *columns], list(section), across=True):
                top, *rows = section
                used = [r for r, _column in table.headings.values() if r != top]
                table.warn_of_other_people((r, c) for r in used for c in range(label))
                sheet.refuse_split_numbers(top, rows)
                yield table


def _bare(sheet: Sheet) -> Iterator[Records]:
    """Nothing but years and one figure for each, down or across, with no heading at all."""
    rows = list(sheet.rows)
    if not all(is_number(cell) for row in sheet.rows.values() for cell in row):
        return
    if {len(row) for row in sheet.rows.values()} == {2} and year_of(sheet.cell(rows[-1], 0)):
        records = [{"year": (row, 0), "unnamed": (row, 1)} for row in rows]
    elif len(rows) == 2 and year_of(sheet.cell(rows[0], 0)):
        columns = range(max(map(len, sheet.rows.values())))
        records = [{"year": (rows[0], c), "unnamed": (rows[1], c)} for c in columns]
    else:
        return
    yield Records(sheet, records[0], records)


def _table(sheet: Sheet, lines: list[int], slots: Sequence[int], across: bool) -> Records | None:
    """Lines are rows and slots are columns, or the reverse. The first line holds the headings."""
    if len(slots) > _WIDEST or len(slots) * len(lines) > CELL_LIMIT:
        return None
    header, *body = [[(s, line) if across else (line, s) for s in slots] for line in lines]
    roles = [role_of(sheet.cell(*position)) for position in header]
    if across:
        roles = ["year", *(role if role in MEASURES else None for role in roles[1:])]
    if set(roles) & (MEASURES - {"unnamed"}):
        roles = [None if role == "unnamed" else role for role in roles]
    filled = [any(is_number(sheet.cell(*line[k])) for line in body) for k in range(len(roles))]
    dated = [k for k, line in enumerate(body) if year_of(sheet.cell(*line[roles.index("year")]))]
    if not dated or not MEASURES.intersection(compress(roles, filled)):
        return None

    table = Records(sheet, {})
    for slot, (role, position) in enumerate(zip(roles, header, strict=True)):
        if role:
            table.add_heading(role, position)
        elif filled[slot]:
            table.warn_unused(position)
        elif "group" not in roles:
            table.warn_of_other_people(body[k][slot] for k in dated)
    for k, line in enumerate(body):
        record = {role: position for role, position in zip(roles, line, strict=True) if role}
        table.add_record(record, among_years=dated[0] <= k <= dated[-1])
    return table if table.records else None
