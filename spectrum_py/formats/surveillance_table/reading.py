"""From a spreadsheet to the groups and their data."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from spectrum_py.errors import InputError
from spectrum_py.formats.io.reading import FilePath, prefix_errors, quoted, read_bytes
from spectrum_py.formats.spreadsheets.figures import is_figure
from spectrum_py.formats.spreadsheets.numbers import Cell, Notation
from spectrum_py.formats.spreadsheets.sheets import (
    SHEET_SIZE_LIMIT,
    Sheet,
    as_text,
    plain,
    read_sheets,
)
from spectrum_py.formats.surveillance_table.words import (
    NO,
    SETTINGS,
    SHORT_KINDS,
    TOTALS,
    YES,
    role_of,
)
from spectrum_py.i18n import _, format_exact, in_every_language
from spectrum_py.projection import Projection
from spectrum_py.projection.surveillance import (
    KINDS,
    SITE_KINDS,
    Group,
    Observation,
    Turnover,
    check_groups,
    new_group,
)


@dataclass(frozen=True)
class SurveillanceTable:
    groups: tuple[Group, ...]
    warnings: tuple[str, ...]


def _rows_of_data(sheet: Sheet, header: int) -> list[int]:
    """Without notes, which have one cell, and without the headings where they are repeated."""
    rows: list[int] = []
    for row, cells in reversed(sheet.rows.items()):
        if row <= header or cells == sheet.rows[header]:
            continue
        is_note = not any(cell != "" for cell in cells[:-1]) and not is_figure(cells[-1])
        # Above an empty cell it may be a label. Skipping it would give that row another's label.
        if not is_note or (rows and sheet.cell(rows[-1], len(cells) - 1) == ""):
            rows.append(row)
    return rows[::-1]


class _Spellings:
    """“NORTH” and “North.” are “North”, or a slip would make another region or site."""

    def __init__(self, known: Iterable[str]) -> None:
        self._known = list(known)
        self._first = {plain(name): name for name in self._known}

    def of(self, name: str) -> str:
        if name in self._known or not plain(name):
            return name
        return self._first.setdefault(plain(name), name)


class _Table:
    """One sheet's rows, under the headings that were found in it."""

    def __init__(self, sheet: Sheet, header: int) -> None:
        self.sheet, self.header, self.columns = sheet, header, dict[str, int]()
        self.unknown = []
        for column, heading in enumerate(sheet.rows[header]):
            role = role_of(heading)
            if role in self.columns:
                raise sheet.error(header, column, _("another column means the same"))
            if role:
                self.columns[role] = column
            elif heading != "":
                self.unknown.append(quoted(heading))
        self.rows = _rows_of_data(sheet, header)
        sheet.refuse_split_numbers(header, self.rows)
        self._notations = {
            role: Notation.of(
                [self.cell(row, role) for row in self.rows], sheet.usual_mark(), count
            )
            for role, count in (
                ("year", True),
                ("percent", False),
                ("error", False),
                ("number", True),
                ("positive", True),
            )
        }

    def cell(self, row: int, role: str) -> Cell:
        return self.sheet.cell(row, self.columns[role]) if role in self.columns else ""

    def text(self, row: int, role: str) -> str:
        """Without the apostrophe that keeps a spreadsheet from running it."""
        return re.sub(r"^'(?=[=+@-])", "", as_text(self.cell(row, role)))

    def error(self, row: int, role: str, cause: str) -> InputError:
        return self.sheet.error(row, self.columns.get(role, 0), cause)

    def number(self, row: int, role: str) -> float | None:
        if plain(self.cell(row, role)) in ("", "n a", "na", "nd"):
            return None
        try:
            return self._notations[role].read(self.cell(row, role))
        except InputError as error:
            raise self.error(row, role, str(error)) from None

    def needed(self, row: int, role: str) -> float:
        number = self.number(row, role)
        if number is None or (role == "year" and (number % 1 or not 1900 <= number <= 2200)):
            raise self.error(
                row, role, _("a year is needed") if role == "year" else _("a number is needed")
            )
        return number

    def is_used(self, row: int) -> bool:
        if plain(self.cell(row, "used")) not in (*YES, *NO):
            raise self.error(row, "used", _("write yes or no"))
        return plain(self.cell(row, "used")) in YES

    def observation(self, row: int, kind: str, name: str) -> Observation:
        percent, tested, positive = (self.number(row, r) for r in ("percent", "number", "positive"))
        if positive is not None and tested:
            counted = 100 * positive / tested
            percent = counted if percent is None else percent
            # Weights and rounding part them a little. A proportion, or another share, does so more.
            if max(percent, counted) > 2 * min(percent, counted) + 0.5:
                message = _("{percent}% does not agree with {positive} positive of {tested} tested")
                figures = {"percent": percent, "positive": positive, "tested": tested}
                shown = {role: format_exact(figure) for role, figure in figures.items()}
                raise self.error(row, "percent", message.format(**shown))
        used = self.is_used(row)
        if kind in SITE_KINDS and not name:
            raise self.error(row, "name", _("the site's name is needed"))
        if tested is not None and tested % 1 and kind in (*SITE_KINDS, "census"):
            raise self.error(row, "number", _("the number tested must be a whole number"))
        year = int(self.needed(row, "year"))
        name = "" if kind == "census" else name or str(year)
        found = Observation(kind, name, year, percent, tested, self.number(row, "error"), used)
        if cause := found.fault():
            raise InputError(
                _("row {row}: {cause}").format(row=row + 1, cause=f"{found.label}: {cause}")
            )
        return found

    def setting(self, row: int, kind: str, name: str, given: dict[str, Any]) -> dict[str, Any]:
        if kind in ("size", "key_size"):
            size = int(self.needed(row, "year")), self.needed(row, "number")
            return {"sizes": (*given.get("sizes", ()), size), "key_population": kind == "key_size"}
        if kind == "men":
            return {"percent_male": self.needed(row, "percent")}
        if kind == "start":
            return {"start_year": int(self.needed(row, "year"))}
        if kind == "scaled":
            return {"scaled_to_survey": self.is_used(row)}
        return {"turnover": Turnover(self.needed(row, "number"), name, kind == "turnover")}


def _tables(sheets: Sequence[Sheet]) -> Iterator[_Table]:
    for sheet in sheets:
        for row in list(sheet.rows)[:30]:
            roles = set(map(role_of, sheet.rows[row][:50]))
            if {"kind", "year"} <= roles and roles & {"percent", "positive"}:
                yield _Table(sheet, row)
                break


def _read_rows(
    table: _Table, groups: dict[str, dict[str, Any]], nation: str, spellings: _Spellings
) -> None:
    kinds = dict(SHORT_KINDS)
    for each in in_every_language(lambda: {plain(_(v)): k for k, v in (KINDS | SETTINGS).items()}):
        kinds |= each
    group, kind, name = "" if "group" in table.columns else nation, "", ""
    for row in table.rows:
        # An empty label is that of the row above, as in merged cells.
        above = group, kind
        group = spellings.of(table.text(row, "group")) or group
        if not group:
            raise table.error(row, "group", _("Each region or sub-population needs a name."))
        if written := table.text(row, "kind"):
            kind = kinds.get(plain(written), "")
        if not kind:
            cause = _("“{value}” is not one of {choices}")
            choices = _("; ").join(map(_, (KINDS | SETTINGS).values()))
            raise table.error(row, "kind", cause.format(value=quoted(written), choices=choices))
        name = spellings.of(table.text(row, "name")) or (
            name if (group, kind) == above and kind in SITE_KINDS else ""
        )
        given = groups.setdefault(group, {"observations": ()})
        if kind in SETTINGS:
            given |= table.setting(row, kind, name, given)
        else:
            given["observations"] += (table.observation(row, kind, name),)


def _without_totals(groups: Sequence[Group], known: Sequence[str]) -> tuple[list[Group], list[str]]:
    """And the totals' names. Beside their parts, a fit would count the same people twice."""

    def is_total(name: str) -> bool:
        return plain(name) in TOTALS and name not in known

    several = sum(not is_total(group.name) and not group.key_population for group in groups) > 1
    kept, totals = [], []
    for group in groups:
        if several and is_total(group.name):
            totals.append(group.name)
            continue
        sites = [each for each in group.observations if each.kind in SITE_KINDS]
        parts = {(each.kind, each.year) for each in sites if not is_total(each.name)}
        sums = [each for each in sites if is_total(each.name) and (each.kind, each.year) in parts]
        totals += (each.name for each in sums)
        others = tuple(each for each in group.observations if each not in sums)
        kept.append(replace(group, observations=others))
    return kept, list(dict.fromkeys(totals))


def _may_be_proportions(groups: Sequence[Group], projection: Projection) -> bool:
    peak = max((each.percent or 0 for group in groups for each in group.observations), default=0)
    return 0 < peak <= 1 and projection["epidemic"] == "generalised"


def read_surveillance_table(path: FilePath, projection: Projection) -> SurveillanceTable:
    """The table's groups. One that the projection has keeps the settings that the table omits."""
    found: dict[str, dict[str, Any]] = {}
    warnings: list[str] = []
    known = {group.name: group for group in projection.surveillance}
    sites = (each.name for group in known.values() for each in group.observations)
    names = (*sites, *known)
    spellings = _Spellings(names)
    with prefix_errors(Path(path).name):
        for table in _tables(read_sheets(read_bytes(path, SHEET_SIZE_LIMIT))):
            _read_rows(table, found, projection.title.strip() or _("Nation"), spellings)
            warnings += table.sheet.warnings
            if table.unknown:
                message = _("These columns are not used: {names}.")
                warnings.append(message.format(names=", ".join(table.unknown)))
        if not found:
            raise InputError(
                _(
                    "no table of surveillance data was found. It needs the columns Kind of data, "
                    "Year and Percent, as in the template"
                )
            )
        read = [
            replace(known.get(name) or new_group(name, projection), **given)
            for name, given in found.items()
        ]
        groups, totals = _without_totals(read, names)
        check_groups(groups)
    warnings += (_("“{name}” is taken as a total and left out.").format(name=n) for n in totals)
    if _may_be_proportions(groups, projection):
        warnings.append(
            _(
                "Prevalence never passes 1%, yet the epidemic is generalised. If 0.145 means "
                "14.5%, multiply the figures by 100."
            )
        )
    if dropped := [name for name in known if name not in found]:
        message = _("The table does not have these groups, so their data are removed: {names}.")
        warnings.append(message.format(names=", ".join(dropped)))
    return SurveillanceTable(tuple(groups), tuple(warnings))
